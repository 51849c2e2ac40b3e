"""What a drive needs of the line table while it learns, and `sincos replay --linearize`."""

import json
from dataclasses import replace

import numpy as np
import pytest

from sincos_dev.benchmark import closed_loop
from sincos_models.catalogue.linearizing import L1_RMS
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import position
from sincos_models.cores.formats import LINE_PARAM, REVOLUTION_PARAM
from sincos_models.cores.settings import Settings
from sincos_models.judging.metrics import angle_error
from sincos_models.signal.motion import Cogging, Ramp, positions, rest, swing, travel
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
        core, replace(MAGNETIC, noise=1), travel(np.sign(pace) * 150, abs(pace)), start=start
    )
    learning = outputs["out_line_learning"][1:] != 0
    slopes = (np.diff(measured) / np.diff(true))[learning]
    assert learning.mean() > 0.5
    # A half-learned table has kinks, but none may stall the position or double a step.
    assert 0.25 < slopes.min() < slopes.max() < 2


@on_verilator
def test_the_zero_stays_through_many_starts_and_stops(core):
    speed = 1 / 70.3
    cycle = (Ramp(0, speed, 700), travel(32, 70.3), Ramp(speed, 0, 90), rest(200))
    _, _, outputs = run(core, DISTORTED, *cycle * 40)
    words = core.read_words(LINE_PARAM)
    assert outputs["out_line_learning"].any() and words.std() > 2000
    assert abs(words.mean()) * 360 / 2**20 < 0.002


@on_verilator
def test_it_learns_after_a_rest_that_outlasts_the_line_timer(core):
    legs = travel(14, 50.3), rest(2**20 + 2**18), travel(300, 50.3)
    true, measured, _ = run(core, DISTORTED, *legs)
    assert angle_error(measured[-1000:], true[-1000:]).std() < L1_RMS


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
    _, _, outputs = run(core, DISTORTED, travel(1200, 70.3))
    assert outputs["out_line_settled"][-1] and not outputs["out_line_learning"][-1]
    true, measured, _ = run(core, replace(DISTORTED, angle_errors=()), travel(800, 70.3))
    assert angle_error(measured, true)[-2000:].std() < L1_RMS


def loaded_words(core, encoder):
    """The table that this encoder leads to, written again as a restore would."""
    run(core, encoder, travel(150, 70.3))
    words = core.read_words(LINE_PARAM)
    core.write_words(LINE_PARAM, words)
    return words


@on_verilator
@pytest.mark.parametrize("degrees", [0.5, 3])
def test_cogging_at_any_speed_leaves_a_loaded_table_alone(core, degrees):
    words = loaded_words(core, DISTORTED)
    for pace in (200.3, 90.1, 200.3, 40.7):
        run(core, DISTORTED, Cogging(travel(80, pace), degrees / 360 * (pace / 200) ** 2, 2))
    assert np.array_equal(core.read_words(LINE_PARAM), words)


@on_verilator
def test_the_same_error_at_two_speeds_refutes_a_loaded_table(core):
    words = loaded_words(core, replace(DISTORTED, angle_errors=()))
    run(core, DISTORTED, travel(50, 200.3))
    assert np.array_equal(core.read_words(LINE_PARAM), words)
    true, measured, _ = run(core, DISTORTED, travel(200, 70.3))
    assert angle_error(measured, true)[-2000:].std() < L1_RMS


@on_verilator
def test_a_table_of_zeros_is_no_calibration(core):
    loaded_words(core, DISTORTED)
    core.write_words(LINE_PARAM, np.zeros(64, np.int64))
    true, measured, _ = run(core, DISTORTED, travel(150, 70.3))
    assert angle_error(measured, true)[-2000:].std() < L1_RMS


@on_verilator
@pytest.mark.slow
def test_it_learns_with_a_revolution_table_that_shifts_the_angle(sim):
    config = replace(BUILD, revolution_nodes=16)
    with open_core(config, Settings(), sim=sim) as rtl:
        core = Lockstep(rtl)
        core.write_words(REVOLUTION_PARAM, np.full(16, 20_000))
        true, measured, _ = run(core, DISTORTED, travel(200, 70.3))
    assert np.unwrap(angle_error(measured, true), period=360)[-2000:].std() < L1_RMS


@on_verilator
def test_it_learns_inside_a_soft_speed_loop(sim):
    assert closed_loop.measure(0.3, 0.25, sim, lines=150).last < 2 * L1_RMS


@on_verilator
@pytest.mark.parametrize("corner", closed_loop.CORNERS)
@pytest.mark.parametrize(
    "bandwidth",
    [pytest.param(each, marks=[pytest.mark.slow] * (each != 2)) for each in closed_loop.BANDWIDTHS],
)
def test_no_speed_loop_makes_it_much_worse_than_no_table(sim, bandwidth, corner):
    figures = closed_loop.measure(bandwidth, corner, sim, lines=60)
    assert figures.meets_n9, figures


def capture(*legs):
    samples = MAGNETIC.sample(positions(*legs), 1)
    return {"sin": samples.sin / 8192, "cos": samples.cos / 8192, "ref": samples.position}


@on_verilator
def test_replay_learns_saves_and_restores_the_table(sim, tmp_path):
    steady, saved = capture(travel(130, 300.3)), tmp_path / "cal.json"
    plain = replay(steady, ref="ref", sim="model").summary
    learned = replay(steady, ref="ref", sim=sim, linearize=True, save_cal=saved).summary
    assert plain["linearize"] is None and plain["angle_error_deg"]["hec"]["rms"] > 2
    assert learned["angle_error_deg"]["hec"]["rms"] < 0.4 and learned["linearize"]["settled"]

    held = replay(capture(swing(9, 300, 60)), ref="ref", sim=sim, load_cal=saved)
    assert held.summary["angle_error_deg"]["hec"]["rms"] < 0.4
    assert held.calibration.line_table == load_calibration(saved).line_table
    again = replay(steady, sim=sim, load_cal=saved, linearize=True)
    assert again.calibration.line_table == held.calibration.line_table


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
