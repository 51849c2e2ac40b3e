"""A wheel, installed with plain pip far from the checkout, runs the RTL that it carries."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from sincos_dev.examples import code_in

CHECKOUT = Path(__file__).parents[3]

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("elsewhere")


@pytest.fixture(scope="module")
def run(folder):
    """Runs a command in `folder`, in a new environment with only the wheel and what it needs."""
    hidden = ("SINCOS_", "PYTHONPATH", "VIRTUAL_ENV", "VERILATOR_", "MAKE")
    environment = {key: value for key, value in os.environ.items() if not key.startswith(hidden)}
    path = [part for part in os.environ["PATH"].split(os.pathsep) if str(CHECKOUT) not in part]
    environment["PATH"] = os.pathsep.join([str(folder / "venv" / "bin"), *path])
    environment["SINCOS_CACHE"] = str(folder / "cache")

    def run(*command):
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run(sys.executable, "-m", "venv", "venv")
    run("pip", "wheel", "--no-deps", CHECKOUT)
    run("pip", "install", *folder.glob("sincos_cores-*.whl"))
    return run


def test_the_ci_snippet_runs_from_an_installed_wheel(run, folder):
    shutil.copytree(CHECKOUT / "examples" / "qualify", folder, dirs_exist_ok=True)
    shutil.copy(CHECKOUT / "examples" / "sincos_hec_example.v", folder)
    design = folder / "design.toml"
    design.write_text(design.read_text().replace("../", ""))
    (folder / "sincos-cores").symlink_to(CHECKOUT)
    for step in yaml.safe_load(code_in("qualify.md", "yaml")[0])["jobs"]["qualify"]["steps"]:
        run("sh", "-ec", step.get("run", ""))
    assert 'failures="0"' in (folder / "qualify.xml").read_text()
    assert "PASS: my_encoder passed" in (folder / "qualify.html").read_text()


def test_installed_wheel_replays_through_verilator(run, folder):
    run("sincos", "simulate", "constant", "-o", "in.csv")
    flags = "--codes", "--ref", "ref", "--report", "report.html", "-o", "out.csv", "--json"
    summary = json.loads(run("sincos", "replay", "in.csv", *flags))
    assert summary["sim"] == "verilator" and any((folder / "cache").rglob("*.so"))
    errors = summary["angle_error_deg"]
    assert errors["uncorrected"]["rms"] > 3 and errors["hec"]["rms"] < 0.02
    assert summary["verdict"]["text"] in (folder / "report.html").read_text()
