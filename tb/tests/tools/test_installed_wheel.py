"""A wheel, installed with plain pip far from the checkout, runs the RTL that it carries."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[3]


@pytest.mark.slow
def test_installed_wheel_replays_through_verilator(tmp_path):
    hidden = ("SINCOS_", "PYTHONPATH", "VIRTUAL_ENV", "VERILATOR_", "MAKE")
    environment = {key: value for key, value in os.environ.items() if not key.startswith(hidden)}
    path = [part for part in os.environ["PATH"].split(os.pathsep) if str(CHECKOUT) not in part]
    environment |= {"PATH": os.pathsep.join(path), "SINCOS_CACHE": str(tmp_path / "cache")}

    def run(*command):
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run(sys.executable, "-m", "venv", "venv")
    pip, sincos = (tmp_path / "venv" / "bin" / name for name in ("pip", "sincos"))
    run(pip, "wheel", "--no-deps", CHECKOUT)
    run(pip, "install", *tmp_path.glob("sincos_cores-*.whl"))
    run(sincos, "simulate", "constant", "-o", "in.csv")
    flags = "--codes", "--ref", "ref", "--report", "report.html", "-o", "out.csv", "--json"
    summary = json.loads(run(sincos, "replay", "in.csv", *flags))
    assert summary["sim"] == "verilator" and any((tmp_path / "cache").rglob("*.so"))
    errors = summary["angle_error_deg"]
    assert errors["uncorrected"]["rms"] > 3 and errors["hec"]["rms"] < 0.02
    assert summary["verdict"]["text"] in (tmp_path / "report.html").read_text()
