"""What a drive needs of the line table while it learns, and `sincos replay --linearize`."""

import json
from dataclasses import replace

import numpy as np
import pytest

from sincos_dev.benchmark import closed_loop
from sincos_models.catalogue.linearizing import L1_RMS
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import position
from sincos_models.cores.formats import LINE_PARAM
from sincos_models.cores.settings import Settings
from sincos_models.judging.metrics import angle_error
from sincos_models.signal.motion import Ramp, positions, rest, swing, travel
from sincos_models.signal.presets import DISTORTED, MAGNETIC
from sincos_tb.backends import open_core
from sincos_tb.lockstep import Lockstep
from sincos_tools import InputError, load_calibration, replay
from sincos_tools.cli import main

BUILD = CoreConfig(line_table=True)
on_verilator = pytest.mark.parametrize("sim", ["verilator"])


@pytest.fixture
def core(sim):
    with open_core(BUILD, Settings(), sim=sim) as rtl:
        yield Lockstep(rtl)


def run(core, encoder, *legs, start=0.0):
    samples = encoder.sample(positions(*legs, start=start), 1)
    outputs = core.run(samples.sin, samples.cos)
    return samples.position, position(outputs, BUILD), outputs


@on_verilator
@pytest.mark.parametrize("pace", [9.4, -37.1, 500.3])
@pytest.mark.parametrize("start", [0, 0.2, 0.8])
def test_the_position_is_continuous_and_monotonic_while_it_learns(core, pace, start):
    true, measured, outputs = run(
        core, replace(MAGNETIC, noise=1), travel(np.sign(pace) * 120, abs(pace)), start=start
    )
    learning = outputs["out_line_learning"][1:] != 0
    slopes = (np.diff(measured) / np.diff(true))[learning]
    assert learning.mean() > 0.5
    # A half-learned table has kinks, but none may stall the position or double a step.
    assert 0.25 < slopes.min() < slopes.max() < 2


@on_verilator
def test_the_zero_stays_through_many_starts_and_stops(core):
    speed = 1 / 70.3
    cycle = (Ramp(0, speed, 700), travel(22, 70.3), Ramp(speed, 0, 90), rest(200))
    core.write_words(LINE_PARAM, np.full(64, 2000))
    _, _, outputs = run(core, DISTORTED, *cycle * 40)
    words = core.read_words(LINE_PARAM)
    assert outputs["out_line_settled"][-1] and words.std() > 2000
    assert abs(words.mean() - 2000) * 360 / 2**20 < 0.002


@on_verilator
@pytest.mark.parametrize(
    "settings", [{"line_learn": 0}, {"freeze": 1}, {"line_min_speed": round(2**20 / 45)}]
)
def test_the_table_holds_when_told_to_and_below_the_least_speed(core, settings):
    run(core, DISTORTED, travel(40, 50.3))
    core.settings = Settings(**settings)
    run(core, DISTORTED, travel(2, 50.3))
    before = core.read_words(LINE_PARAM)
    _, _, outputs = run(core, DISTORTED, travel(40, 50.3))
    assert before.any() and not outputs["out_line_learning"].any()
    assert np.array_equal(core.read_words(LINE_PARAM), before)


@on_verilator
def test_a_finished_table_learns_again_when_the_error_changes(core):
    _, _, outputs = run(core, DISTORTED, travel(400, 70.3))
    assert outputs["out_line_settled"][-1] and not outputs["out_line_learning"][-1]
    true, measured, _ = run(core, replace(DISTORTED, angle_errors=()), travel(300, 70.3))
    assert angle_error(measured, true)[-2000:].std() < L1_RMS


@on_verilator
def test_it_learns_inside_a_soft_speed_loop(sim):
    assert closed_loop.measure(0.3, 0.02, True, sim, lines=100).last < L1_RMS


@on_verilator
@pytest.mark.parametrize("bandwidth", [1, pytest.param(2, marks=pytest.mark.slow)])
def test_inside_a_stiff_loop_it_ends_no_worse_than_without_a_table(sim, bandwidth):
    without = closed_loop.measure(bandwidth, 0.02, False, sim, lines=20)
    learning = closed_loop.measure(bandwidth, 0.02, True, sim, lines=100)
    assert learning.last < 1.05 * without.last
    assert learning.worst < 4 * without.last


def capture(*legs):
    samples = MAGNETIC.sample(positions(*legs), 1)
    return {"sin": samples.sin / 8192, "cos": samples.cos / 8192, "ref": samples.position}


@on_verilator
def test_replay_learns_saves_and_restores_the_table(sim, tmp_path):
    steady, saved = capture(travel(100, 300.3)), tmp_path / "cal.json"
    plain = replay(steady, ref="ref", sim="model").summary
    learned = replay(steady, ref="ref", sim=sim, linearize=True, save_cal=saved).summary
    assert plain["linearize"] is None and plain["angle_error_deg"]["hec"]["rms"] > 2
    assert learned["angle_error_deg"]["hec"]["rms"] < 0.4 and learned["linearize"]["settled"]

    held = replay(capture(swing(9, 300, 60)), ref="ref", sim=sim, load_cal=saved)
    assert held.summary["angle_error_deg"]["hec"]["rms"] < 0.4
    assert held.calibration.line_table == load_calibration(saved).line_table
    again = replay(steady, sim=sim, load_cal=saved, linearize=True)
    assert again.calibration.line_table != held.calibration.line_table


@pytest.mark.parametrize(
    ("leg", "said"),
    [(travel(40, 100.3), "inferred from steady motion"), (swing(3, 100, 60), "learned nothing")],
)
def test_replay_claims_no_more_than_it_saw(tmp_path, capsys, leg, said):
    np.savez(tmp_path / "a.npz", **{n: v for n, v in capture(leg).items() if n != "ref"})
    flags = ["replay", str(tmp_path / "a.npz"), "--linearize", "--sim", "model"]
    assert main(flags) == 0
    assert said in capsys.readouterr().out
    assert main([*flags, "--json"]) == 0
    assert not json.loads(capsys.readouterr().out)["linearize"]["settled"]


def test_the_cordic_has_no_line_table():
    with pytest.raises(InputError, match="no line table"):
        replay(capture(travel(3, 50)), core="cordic", linearize=True)
