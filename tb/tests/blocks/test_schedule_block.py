"""What sets the rates: sincos_correlator, the two guards and sincos_schedule, each alone."""

from types import SimpleNamespace

import numpy as np
import pytest
from block_bench import assert_outputs, bits, blank, each_clock, script_of, spells

from sincos_models.blocks.build import build_constants
from sincos_models.blocks.learning import correlator, schedule, stroke_guard
from sincos_models.cores.config import CoreConfig

CLOCKS = 40_000
FINDINGS = {name: name for name in ("significant", "agreeing", "long_agreeing", "shrinking")}
FINDINGS["unsettled"] = "large"
pytestmark = pytest.mark.parametrize("sim", ["verilator"])  # alone, outputs start as X on Icarus


def test_correlator_follows_its_model(play, rng):
    def flag(*odds):
        return bits(rng, CLOCKS, odds, 1500)

    tick = flag(1, 1, 0.7)
    phase = rng.integers(64, size=CLOCKS)
    turns = spells(rng, CLOCKS, [1, 2], 700) * phase / 64 + spells(rng, CLOCKS, range(8), 700) / 8
    ripple = np.sin(2 * np.pi * turns) * spells(rng, CLOCKS, [0, 300, 2000], 700)
    error = (ripple + rng.integers(-2000, 2000, CLOCKS) * flag(0, 1)).astype(np.int64)
    rows = {"tick": tick, "rst": flag(0, 0, 0.001), "take": flag(1, 0.6), "settled": flag(0, 1)}
    rows["done"] = tick & (np.cumsum(tick) % 64 == 0)
    rows |= {"error": error >> spells(rng, CLOCKS, [0, 2, 4, 8], 300), "first_phase": phase}
    rows |= {"second_phase": phase % 32, "limit_lock": spells(rng, CLOCKS, [1, 4, 10, 40], 900)}
    rows["rst"][0] = 1
    script, clocks = script_of(rows)
    state, expected = blank(correlator.CORRELATOR), {}
    build = SimpleNamespace(signal_bits=16)
    for clock, pins in zip(clocks, each_clock(rows), strict=True):
        if pins.rst:
            correlator.reset_correlator(state)
        elif pins.tick:
            due = correlator.correlate(state, build, pins, pins, pins.take, pins.settled)
            found = {pin: getattr(state.findings, name) for pin, name in FINDINGS.items()}
            expected[clock] = {"due": due} | (found if due else {})
    assert_outputs(play("sincos_correlator", {}, script), expected)


def test_slope_guard_follows_its_model(play, rng):
    rows = {"tick": bits(rng, CLOCKS, [1, 0.6], 300), "rst": bits(rng, CLOCKS, [0, 0, 0.003], 300)}
    rows |= {name: bits(rng, CLOCKS, [0.1, 0.5], 300) for name in ("line", "done")}
    rows["steep"] = bits(rng, CLOCKS, [0, 0.01, 0.5], 200)
    script, clocks = script_of(rows)
    script.idle(1)
    state, expected = blank(schedule.SLOPE_GUARD), {}
    for clock, pins in zip(clocks, each_clock(rows), strict=True):
        if pins.rst:
            state = blank(schedule.SLOPE_GUARD)
        elif pins.tick:
            schedule.guard_slope(state, pins, False)
        expected[clock + 1] = {"held": state.hold != 0, "wary": state.wary}
    assert_outputs(play("sincos_slope_guard", {}, script), expected)


def test_stroke_guard_follows_its_model(play, rng):
    rows = {"tick": bits(rng, CLOCKS, [1, 0.6], 300), "rst": bits(rng, CLOCKS, [0, 0, 0.01], 300)}
    rows |= {
        "line": bits(rng, CLOCKS, [0.2, 0.7], 300),
        "changing": bits(rng, CLOCKS, [0, 0.1], 60),
        "sloped": bits(rng, CLOCKS, [0, 0.3], 60),
    }
    rows["averaged"] = bits(rng, CLOCKS, [0, 0.05], 200)
    rows["backward"] = spells(rng, CLOCKS, [0, 1], 20) ^ bits(rng, CLOCKS, [0, 0, 0.5], 300)
    rows["rst"][0] = 1
    script, clocks = script_of(rows)
    script.idle(1)
    state, expected = blank(stroke_guard.STROKE_GUARD), {}
    for clock, pins in zip(clocks, each_clock(rows), strict=True):
        if pins.rst:
            stroke_guard.reset_stroke_guard(state)
        elif pins.tick:
            stroke_guard.guard_stroke(state, pins, pins.averaged)
        expected[clock + 1] = {"held": state.held}
    assert_outputs(play("sincos_stroke_guard", {}, script), expected)


def test_schedule_follows_its_model(play, rng):
    def flag(*odds, length=2500):
        return bits(rng, CLOCKS, odds, length)

    rows = {"tick": flag(1, 1, 0.8), "due": flag(1, 0.7), "line": flag(0.05, 0.3, 1)}
    rows |= {name: flag(0, 0, 0.0005) for name in ("rst", "reacquire")}
    rows |= {name: flag(0, 0, 0.001) & ~rows["tick"] for name in ("load", "load_table")}
    rows |= {name: flag(0, 0, 0.5, 1) for name in ("fast", "wary", "shrinking")}
    rows |= {name: flag(1, 1, 0.5) for name in ("tracking", "slow", "near_level", "significant")}
    rows |= {n: flag(0, 0, 0, 0.02) for n in ("agreeing", "long_agreeing", "tripped", "freeze")}
    rows |= {"unsettled": flag(0, 0.1), "to_nominal": rows["reacquire"] & flag(0.5)}
    rows["sloped"] = flag(0, 0.01, 0.3, length=400)
    rows["significant"] &= flag(1, 1, 0.1, length=800)
    script, clocks = script_of(rows)
    script.idle(1)
    constants = build_constants(CoreConfig("ihec", lines=1000))
    build = SimpleNamespace(averaged_lines=1000, slowest=int(constants.slowest))
    state, expected = None, {}
    for clock, pins in zip(clocks, each_clock(rows), strict=True):
        if pins.rst or state is None:
            state = blank(schedule.SCHEDULE)
            schedule.restart_schedule(state, 0)
        if pins.load and not pins.rst:
            schedule.restart_schedule(state, schedule.CAUTIOUS)
        state.table_active |= pins.load_table and not pins.rst
        if pins.tick and not pins.rst:
            pins.level, pins.large = 0 if pins.near_level else 256, pins.unsettled
            schedule.follow_schedule(
                state, build, pins, pins, pins, pins.due, pins.wary, pins.tripped
            )
        expected[clock + 1] = {
            "halvings": min(state.halvings, schedule.SLOWEST),
            "left_out": schedule.is_left_out(state),
            "settled": schedule.is_settled(state),
            "unsteady": state.unsteady,
            "table_active": state.table_active,
        }
    assert_outputs(play("sincos_schedule", {"AVERAGED_LINES": 1000}, script), expected)
