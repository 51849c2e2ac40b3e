"""The commands and the Python that release 0.2.0 documents still run, by the names that it shows.

They run on the model, which the other tests hold to the RTL bit for bit.
"""

import pkgutil
import subprocess
from pathlib import Path

import pytest

from sincos_tb.uvm.scoreboard import Scoreboard
from sincos_tools.cli import build_parser, main

SESSIONS = (Path(__file__).with_name("examples") / "commands.txt").read_text().split("\n\n")
LONG_COMMANDS = [
    "simulate constant --samples-per-line 80.6 --cogging 24:3 -o slow.npz",
    "calibrate slow.npz --also fast.npz --lines 32 --index index -o cal.json --report cal.html",
    "qualify design.toml --junit qualify.xml --report qualify.html",
    "replay capture.csv --design design.toml --ref ref -o position.csv",
    "replay ch1.csv ch2.csv --waves --waves-range 2000:3000",
    "sweep --laws hec --rates 8 9 10 --samples-per-line 12.5 200 --sizes 1 4 --json -o sweep.png",
]
MAKE_TARGETS = """demo test boards waves synth search signoff formal code-coverage mutation regress
    regress-merge coverage lint"""
NAMES_FOR_BENCHES = {
    "sincos_tools": "qualify InputError",
    "sincos_tb.toolchain": "ToolError",
    "sincos_tb.backends": "Waves",
    "sincos_tb.uvm.drivers": "SampleDriver.feed",
    "sincos_tb.uvm.monitors": "OutputMonitor.when",
}


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "session", SESSIONS, ids=lambda session: session.split("\n")[0].split()[-1]
)
def test_the_commands_of_a_page_run(session):
    for command in session.splitlines():
        on_the_model = ["--sim", "model"] * command.startswith(("replay", "calibrate"))
        assert main([*command.split(), *on_the_model]) == 0, command


@pytest.mark.parametrize("command", LONG_COMMANDS)
def test_a_long_command_keeps_its_flags(command):
    assert callable(build_parser().parse_args(command.split()).run)


def test_the_make_targets_and_the_names_for_benches_exist():
    rules = subprocess.check_output(["make", "-pRrn", "help"], cwd=Path(__file__).parents[3])
    assert [name for name in MAKE_TARGETS.split() if f"\n{name}:".encode() not in rules] == []
    for module, names in NAMES_FOR_BENCHES.items():
        assert all(callable(pkgutil.resolve_name(f"{module}:{name}")) for name in names.split())


def test_replaying_and_calibrating():
    from sincos_tools import (
        calibrate,
        flash_image,
        load_calibration,
        read_capture,
        replay,
        save_calibration,
        simulate,
    )

    capture = simulate("paper", noise=1.0)
    options = {"lines": 32, "index": "index", "ref": "ref", "sim": "model"}
    result = replay(capture, core="ihec", codes=True, **options)
    assert result.summary["verdict"]["text"]
    assert result.summary["angle_error_deg"]["ihec"]["rms"] < 0.05
    assert len(result.columns["position"]) == len(capture["sin"])
    save_calibration(result.calibration, "disc.json")
    saved = load_calibration("disc.json")
    assert flash_image(saved).writes == saved.register_writes()

    simulate("constant", "run.csv", travel=200)
    result = calibrate(read_capture("run.csv", ref="ref", index="index"), **options)
    assert result.summary["angle_error_deg"]["calibrated"]["rms"] < 0.02
    assert result.calibration.register_writes()


def test_the_models():
    from sincos_models.config import CoreConfig
    from sincos_models.cordic import CordicModel
    from sincos_models.cordic_budget import angle_budget
    from sincos_models.encoder import Encoder
    from sincos_models.metrics import angle_error, peak
    from sincos_models.motion import positions, travel
    from sincos_models.presets import CONSTANT

    from sincos_models.drive.encoder import adc_parameters
    from sincos_tb.backends import open_core

    model = CordicModel(in_bits=16, angle_bits=18)
    assert model.run(x=[20000], y=[20000])["out_angle"] == pytest.approx(2**15, abs=1)
    assert angle_budget(model, radius=3000).rms > 0
    assert "ADC_HALF_CLOCKS" in adc_parameters("AD7380", clock_mhz=48)
    assert Encoder(adc_bits=12, offset_sin=0.01).sample(positions(travel(3, 64.3))).sin.max() < 2048
    samples = CONSTANT.sample(positions(travel(50, 64.3)))
    with open_core(CoreConfig("hec"), sim="model", internals=True) as core:
        signals = core.run(samples.sin, samples.cos)
    assert signals["polar_radius"][2000] > 0
    assert peak(angle_error(signals["out_angle"] / 2**18, samples.position)[-100:]) < 0.1


def test_a_scenario_of_ones_own():
    from sincos_models.expectations import at_most, never
    from sincos_models.motion import rest
    from sincos_models.scenario import Step

    from sincos_models.catalogue.variant import CORES, Variant
    from sincos_tools.targets import judge

    v, core = Variant("creep", 0, 1), CORES[0]
    scenario = v.scenario(
        *("creep", core, "", v.typical(core), *v.converge(core, v.pace())),
        Step(rest(10_000), "stopped", (never("faulty"),)),
        Step(v.travel(2, v.pace(5000, 1000, 9000)), "creeping", (at_most("peak", 0.1),)),
    )
    assert scenario.name == "creep-hec-forward" and not judge(scenario, "model").misses


class LockWatcher(Scoreboard):
    def write(self, epoch):
        super().write(epoch)
        self.logger.info(f"locked on {epoch.signals['out_locked'].sum()} samples")


@pytest.mark.parametrize("sim", ["icarus"])
def test_a_bench_with_ones_own_scoreboard(simulate, rng):
    from sincos_models.config import CoreConfig
    from sincos_models.defects import Stuck

    from sincos_tb.stimulus.directed import new_shaft
    from sincos_tb.uvm.launch import run_bench

    config = CoreConfig("hec")
    shaft = new_shaft(config, rng)
    program = [shaft.turn(3), shaft.turn(-1, defect=Stuck(sin=0))]
    folder = run_bench(simulate, config, program, overrides={Scoreboard: LockWatcher})
    assert "locked on" in (folder / "sim.log").read_text()
