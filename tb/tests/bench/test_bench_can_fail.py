"""Each check of the bench must catch the fault that it is there for, and name it."""

import subprocess
import sys
from pathlib import Path

import pytest

from sincos_dev.examples import code_in
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.cordic import CordicModel
from sincos_models.judging.expectations import at_most
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.encoder import Encoder
from sincos_models.signal.motion import travel
from sincos_models.signal.presets import CONSTANT
from sincos_tb.drive.bus import Word
from sincos_tb.mismatch import BenchFailure
from sincos_tb.pinout import cordic_pinout, core_pinout
from sincos_tb.program_check import Diverged, check_program
from sincos_tb.runner import FUNCTIONAL_COVERAGE_FILE, SimulationFailed
from sincos_tb.stimulus.commands import Access, UseTable
from sincos_tb.stimulus.directed import new_shaft
from sincos_tb.stimulus.shaft import Shaft
from sincos_tb.toolchain import ToolError
from sincos_tb.uvm.launch import run_bench
from sincos_tb.uvm.plan import Play

HEC, IHEC = CoreConfig("hec"), CoreConfig("ihec", lines=4)
CORDIC = cordic_pinout(CordicModel())
ONE_LSB = {"out_angle": "sound_out_angle ^ (sample == 20)"}

# module to break, how, and what the failure must say
FAULTS = {
    "one-lsb": (
        CORDIC,
        ONE_LSB,
        r"sample 20 at \d+ ns first differs in stage 'polar'\n"
        r"  polar_angle: RTL [\d.]+ deg \(\d+\), model [\d.]+ deg \(\d+\)",
    ),
    "late": (
        core_pinout(HEC),
        {"out_valid": "late_out_valid"},
        r"wrong latency: out_valid is low at \d+ ns, 32 clocks after sample 0 entered",
    ),
    "x": (
        core_pinout(HEC),
        {"out_locked": "sample == 0 ? 1'bx : sound_out_locked"},
        r"out_locked is X at \d+ ns",
    ),
    "glitch": (
        core_pinout(HEC),
        {"out_line": "out_valid ? sound_out_line : sample == 20"},
        r"out_line became 1 lines at \d+ ns, without out_valid",
    ),
    "status": (
        core_pinout(HEC),
        {"fault_sticky": "sound_fault_sticky | (sample > 5) << 3"},
        r"fault_sticky at \d+ ns: RTL OVERSPEED \(8\), model no fault \(0\)",
    ),
    "table-word": (
        core_pinout(IHEC),
        {"table_rdata": "sound_table_rdata + 1"},
        r"read at \d+ ns from the table, line 1, node 1, gain_sin: RTL -1, model -2",
    ),
}

pytestmark = pytest.mark.parametrize("sim", ["icarus"])


def short_program(config, rng):
    shaft = new_shaft(config, rng)
    shaft.idle = "alternate"
    table = [UseTable([Access(1, 2, -2), Access(1, 2)])] if config.has_table else []
    return [shaft.turn(2), *table]


@pytest.mark.parametrize("fault", FAULTS)
def test_scoreboard_names_the_fault(simulate, break_rtl, rng, fault):
    module, wiring, message = FAULTS[fault]
    config = IHEC if module.module == IHEC.module else HEC
    break_rtl(module, **wiring)
    with pytest.raises(SimulationFailed, match=message):
        run_bench(simulate, config, short_program(config, rng))
    assert not (simulate.folder / FUNCTIONAL_COVERAGE_FILE).exists()


def test_accuracy_is_judged_apart_from_the_model(simulate, rng):
    """The first line is bit-true, but not yet corrected."""
    too_soon = Step(travel(1, 17), "too soon", (at_most("peak", 0.1),))
    program = [
        new_shaft(HEC, rng).turn(1, peak_degrees=0.1),
        Play(Scenario("hasty", CONSTANT, (too_soon,))),
    ]
    message = r"deg from the true angle; the limit is 0.1 deg\nhasty missed too soon: peak"
    with pytest.raises(SimulationFailed, match=message):
        run_bench(simulate, HEC, program)


@pytest.mark.parametrize(
    ("fault", "error", "message"),
    [
        ("one-lsb", Diverged, "sample 20 first differs in stage 'polar'"),
        ("status", Diverged, "fault_sticky: RTL OVERSPEED"),
        ("table-word", Diverged, "line 1, node 1, gain_sin: RTL -1, model -2"),
        ("x", ToolError, "out_locked is X in sample 0"),
    ],
    ids=["one-lsb", "status", "table-word", "x"],
)
def test_program_check_names_the_fault(sim, break_rtl, rng, fault, error, message):
    module, wiring, _ = FAULTS[fault]
    config = IHEC if module.module == IHEC.module else HEC
    break_rtl(module, **wiring)
    with pytest.raises(error, match=message):
        check_program(config, short_program(config, rng), sim)


@pytest.mark.parametrize("bench", ["pyuvm", "harness"])
def test_a_mismatch_is_placed_in_the_table(simulate, break_rtl, rng, bench):
    """The table's lines begin 3/8 of a line before the shaft's, to put an index mid-line."""
    config = CoreConfig("ihec", lines=12, nodes=4)
    break_rtl(core_pinout(config), out_line="sound_out_line + (sample == 72)")
    shaft = Shaft(Encoder(lines=12), rng, 0.1)
    program = [shaft.turn(1, 10), shaft.turn(7, 10), shaft.turn(1, 10)]
    place = r"in line 7, 14\d/256 of the way from node 2 to the next\nin (step|command) 1 "
    with pytest.raises(BenchFailure, match=place):
        run_bench(simulate, config, program) if bench == "pyuvm" else check_program(
            config, program, "icarus"
        )


def test_a_register_shows_as_signed_in_a_message(sim):
    assert (repr(Word(0xFFFFFFFF)), repr(Word(7))) == ("0xffffffff (signed -1)", "7")


@pytest.mark.parametrize(
    "ci", [pytest.param("", marks=pytest.mark.slow), "true"], ids=["desk", "ci"]
)
def test_the_report_leads_with_the_mismatch_and_is_short(sim, break_rtl, tmp_path, monkeypatch, ci):
    monkeypatch.setenv("CI", ci)
    monkeypatch.delenv("BUILD_NUMBER", raising=False)  # pytest takes this for CI too
    break_rtl(CORDIC, **ONE_LSB)
    (tmp_path / "test_it.py").write_text(code_in("testing.md", "python")[0])
    command = [sys.executable, "-m", "pytest", "-p", "sincos_tb.pytest_plugin", "--sim", sim]
    command += ["--seed=5", "--junitxml=junit.xml"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    report = done.stdout.partition("= FAILURES =")[2].splitlines()[2:]
    assert report[0].startswith("sample 20 at") and len(report) < 25
    assert sum(line.startswith("traceback: ") for line in report) == 1
    assert not ci or report[-2].endswith(f"[icarus] - {report[0]}")
    assert "test test_reversing_with_a_cut_wire[icarus], seed 5" in report[:6]
    assert {line.split(" K=")[0] for line in report if "SEED=5" in line} == {
        "make test",
        "make waves",
    }
    assert "make waves K=" in (tmp_path / "junit.xml").read_text()
    traceback = next(line for line in report if line.startswith("traceback: "))
    assert "run_bench(simulate" in Path(traceback.removeprefix("traceback: ")).read_text()
