"""The bench as others would use it: in their own cocotb test, and on their own simulator."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from cocotb_tools import runner

from sincos_dev.examples import PAGES
from sincos_models.cores.config import CoreConfig
from sincos_tb.runner import OTHER_SIMULATORS
from sincos_tb.stimulus.directed import new_shaft
from sincos_tb.toolchain import ToolError, verilator_environment
from sincos_tb.uvm.launch import run_bench

EXAMPLE = Path(__file__).parents[3] / "examples" / "cocotb" / "test_plain_atan.py"
HEC = CoreConfig("hec")


def run_pytest(folder, *words, **environment):
    command = [sys.executable, "-m", "pytest", "-q", "-c", os.devnull, "--rootdir", folder, *words]
    environment = verilator_environment() | environment
    environment = {key: value for key, value in environment.items() if "PYTEST" not in key}
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)


@pytest.mark.parametrize("sim", ["icarus", pytest.param("verilator", marks=pytest.mark.slow)])
def test_the_plain_cocotb_example_runs(tmp_path, sim):
    done = run_pytest(tmp_path, "-s", EXAMPLE, SIM=sim)
    assert done.returncode == 0 and "PASS=1" in done.stdout, done.stdout


@pytest.mark.parametrize("sim", ["icarus"])
def test_cocotbs_runner_builds_for_another_simulator(simulate, rng, monkeypatch):
    monkeypatch.setitem(runner.SUPPORTED_RUNNERS, "questa", runner.Icarus)
    simulate.sim = "questa"
    folder = run_bench(simulate, HEC, [new_shaft(HEC, rng).turn(1)])
    assert (folder / "sim.vvp").is_file() and "17 samples compared" in (
        folder / "sim.log"
    ).read_text()
    simulate.sim = "vcs"
    monkeypatch.setenv("PATH", "")
    with pytest.raises(ToolError, match=r"cannot build for vcs.*not found"):
        run_bench(simulate, HEC, [])


@pytest.mark.slow
def test_another_simulator_gets_the_cocotb_tests_alone(tmp_path):
    (tmp_path / "test_it.py").write_text("def test_a(simulate): ...\ndef test_b(sim): ...\n")
    done = run_pytest(tmp_path, "-p", "sincos_tb.pytest_plugin", "--sim=xcelium", "--collect-only")
    assert [line for line in done.stdout.splitlines() if "::" in line] == [
        "test_it.py::test_a[xcelium]"
    ]
    assert all(f"`{name}`" in PAGES["qualify.md"].read_text() for name in OTHER_SIMULATORS)
