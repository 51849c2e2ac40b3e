"""Whether to learn, and how fast: the correlator, the level guard, the schedule, the handover."""

from collections import defaultdict
from copy import copy
from types import SimpleNamespace

import numpy as np
from block_bench import (
    assert_outputs,
    bits,
    blank,
    close_group,
    each_clock,
    fields,
    script_of,
    spells,
    words,
)

from sincos_models.blocks.build import build_constants
from sincos_models.blocks.learning import correlator, handover, level_guard, schedule
from sincos_models.cores.config import CoreConfig

CLOCKS = 30_000
RUNS = ("significant", "unsheared", "following", "agreeing", "long_agreeing")
FINDINGS = {name: name for name in (*RUNS, "paused", "shrinking")} | {"unsettled": "large"}


def test_correlator_follows_its_model(play, rng):
    def flag(*odds, length=700):
        return bits(rng, CLOCKS, odds, length)

    tick = flag(1, 1, 0.7)
    phase = rng.integers(64, size=CLOCKS)
    turns = spells(rng, CLOCKS, [1, 2], 700) * phase / 64 + spells(rng, CLOCKS, range(8), 700) / 8
    ripple = np.sin(2 * np.pi * turns) * spells(rng, CLOCKS, [0, 300, 2000, 2000], 700)
    error = (ripple + rng.integers(-2000, 2000, CLOCKS) * flag(0, 0, 1)).astype(np.int64)
    rows = {"turning": tick, "turn": 31 * tick, "rst": flag(0, 0, 0.001), "take": flag(1, 0.6)}
    rows |= {"held": flag(0, 0, 0.01), "settled": flag(0, 1), "strict": flag(0, 1)}
    rows["done"] = tick & (np.cumsum(tick) % 64 == 0)
    rows |= {"error": error >> spells(rng, CLOCKS, [0, 2, 4, 8], 300), "first_phase": phase}
    rows |= {"second_phase": phase % 32, "limit_lock": spells(rng, CLOCKS, [1, 4, 10, 40], 900)}
    script, clocks = script_of(rows)
    script.idle(1)
    state, expected = blank(correlator.CORRELATOR), defaultdict(dict)
    build, found = SimpleNamespace(signal_bits=16), state.findings
    for clock, pins in zip(clocks, each_clock(rows), strict=True):
        if pins.rst:
            correlator.reset_correlator(state)
        elif pins.turning:
            due = correlator.correlate(
                state, build, pins, pins, pins.held, pins.settled, pins.strict
            )
            expected[clock]["due"] = due
            if due:
                expected[clock] |= {pin: getattr(found, name) for pin, name in FINDINGS.items()}
        expected[clock + 1] = fields(found, "sheared", "repeated") | {"largest_error": found.error}
    assert_outputs(play("sincos_correlator", {}, script, unreset=FINDINGS), expected)


def test_level_guard_follows_its_model(play, rng, cover):
    def flag(*odds, length=300):
        return bits(rng, CLOCKS, odds, length)

    rows = {"tick": flag(1, 0.6), "rst": flag(0, 0, 0.003), "line": flag(0.05, 0.3, 0.8)}
    rows |= {"take": flag(0.8), "tracking": flag(0, 1, 1), "slow": flag(1, 1, 1, 0.9)}
    rows |= {"backward": spells(rng, CLOCKS, [0, 1], 100) ^ flag(0, 0, 0.5), "repeated": flag(0.5)}
    for name, width in (("closure", 9), ("slope", 9), ("rescaling", 10)):
        rows[name] = words(rng, CLOCKS, width, 40) * flag(0, 0.02, 0.3, length=100)
    rows |= {"aliased": flag(0, 0, 1), "closes": flag(0, 0.05)}
    rows["error"] = words(rng, CLOCKS, 10, 40) >> 3 * flag(0, 1)
    script, clocks = script_of(rows)
    script.idle(1)
    state, expected, states = blank(level_guard.LEVEL_GUARD), {}, []
    for clock, pins in zip(clocks, each_clock(rows), strict=True):
        if pins.rst:
            state = blank(level_guard.LEVEL_GUARD)
        elif pins.tick:
            started, unrepeated = state.started, copy(state)
            level_guard.guard_level(unrepeated, pins, pins.error, False, pins.rescaling)
            level_guard.guard_level(state, pins, pins.error, pins.repeated, pins.rescaling)
            states.append(
                {
                    "released by tolerance": unrepeated.released and not state.steep,
                    "released by error": state.released > unrepeated.released and not state.steep,
                    "held by the bound": started and not (state.released or state.steep),
                    "held by a slope": state.released and state.steep,
                }
            )
        expected[clock + 1] = fields(state, "released", "level_moves", "outweighs", "lines")
        expected[clock + 1]["held"] = level_guard.is_held(state)
    assert_outputs(play("sincos_level_guard", {}, script), expected)
    close_group(cover, "level_guard", states)


def schedule_stimulus(rng):
    def flag(*odds, length=700):
        return bits(rng, CLOCKS, odds, length)

    rows = {"tick": flag(1, 1, 0.8), "due": flag(1, 0.7)}
    # Long calm spells reach the slowest rates, and busy ones the fastest.
    busy = np.arange(CLOCKS) // 2500 % 2
    rows |= {name: busy & flag(0, 0.01, length=200) for name in ("rst", "reacquire")}
    rows |= {"load": flag(0, 0, 0.002) & ~rows["tick"], "to_nominal": rows["reacquire"] & flag(0.5)}
    rows |= {name: flag(0, 0, 0.5, 1) for name in ("fast", "shrinking", "table_active")}
    rows |= {name: flag(1, 1, 0.5) for name in ("tracking", "near_level", "outweighs")}
    rows |= {name: flag(0, 0, 0.1) for name in ("freeze", "paused", "unsettled")}
    rows |= {
        "averaging": np.where(busy, flag(0, 0, 0.5), flag(0, 1, 1)),
        "level_moves": flag(0, 0, 0.02, length=300),
    }
    rows["significant"] = flag(1, 1, 0.1, length=300)
    rows["unsheared"] = rows["significant"] & flag(1, 0.5, length=300)
    rows["following"] = rows["significant"] & busy & flag(0, 0.03, 0.3, 0.8, length=100)
    rows["agreeing"] = rows["following"] & flag(0.2, 0.8, length=100)
    rows["long_agreeing"] = rows["agreeing"] & flag(0.5)
    return rows


def test_schedule_follows_its_model(play, rng, cover):
    rows = schedule_stimulus(rng)
    script, clocks = script_of(rows)
    script.idle(1)
    build = SimpleNamespace(slowest=int(build_constants(CoreConfig("ihec", lines=1000)).slowest))
    state, expected, states = blank(schedule.SCHEDULE), {}, []
    schedule.restart_schedule(state, 0)
    for clock, pins in zip(clocks, each_clock(rows), strict=True):
        if pins.rst:
            state = blank(schedule.SCHEDULE)
            schedule.restart_schedule(state, 0)
        elif pins.load:
            schedule.restart_schedule(state, schedule.CAUTIOUS)
        elif pins.tick:
            pins.level, pins.large = 0 if pins.near_level else 256, pins.unsettled
            before = copy(state)
            schedule.follow_schedule(
                state, build, pins, pins, pins, pins.due, pins, pins.averaging, pins.table_active
            )
            if not pins.reacquire:
                change = state.halvings - before.halvings
                renewed = state.sweeps < before.sweeps and state.halvings < schedule.SLOWEST
                states.append(
                    fields(state, "boost", "unsteady")
                    | {"faster": change < 0, "slower": change > 0}
                    | {"stays": renewed and not (change or pins.agreeing)}
                    | {"settled": schedule.is_settled(state)}
                )
        expected[clock + 1] = {
            "halvings": min(state.halvings, schedule.SLOWEST),
            "boost": state.boost,
            "left_out": schedule.is_left_out(state),
            "settled": schedule.is_settled(state),
            "strict": schedule.is_strict(state),
            "varying": state.varying >= schedule.VARYING_SWEEPS,
            "constant": state.sweeps >= handover.CONSTANT_SWEEPS,
            "unsteady": state.unsteady != 0,
        }
    assert_outputs(play("sincos_schedule", {"AVERAGED_LINES": 1000}, script), expected)
    close_group(cover, "schedule", states)


def test_handover_follows_its_model(play, rng, cover):
    def flag(*odds):
        return bits(rng, CLOCKS, odds, 100)

    rows = {"tick": flag(1, 0.7), "line": flag(0.2, 0.8), "due": flag(0.5, 1)}
    rows |= {name: flag(0, 0.01) for name in ("rst", "reacquire", "found_error", "long_agreeing")}
    rows |= {name: flag(0, 0, 0.02) & ~rows["tick"] for name in ("load", "load_table")}
    rows |= {name: flag(0, 0, 0.5) for name in ("freeze", "held", "varying", "constant")}
    rows |= {"tracking": flag(1, 0.5), "slow": flag(1, 0.3), "unsteady": flag(0, 1)}
    rows["stroke_lines"] = spells(rng, CLOCKS, [0, 3, 4, 31, 62, 63], 10)
    script, clocks = script_of(rows)
    script.idle(1)
    build = SimpleNamespace(averaged_lines=6)
    state, expected, states = blank(handover.HANDOVER), defaultdict(dict), []
    for clock, pins in zip(clocks, each_clock(rows), strict=True):
        averaging = expected[clock]["averaging"] = handover.is_averaging(state, build, pins)
        if pins.rst:
            state = blank(handover.HANDOVER)
        elif pins.tick:
            found = SimpleNamespace(significant=pins.found_error, error=1, **vars(pins))
            guard = SimpleNamespace(lines=pins.stroke_lines, steep=pins.held, released=1)
            pins.aliased = False
            pins.varying *= schedule.VARYING_SWEEPS
            pins.sweeps = pins.constant * handover.CONSTANT_SWEEPS
            was_active = state.table_active
            handover.hand_over(state, build, pins, pins, found, pins.due, guard, pins)
            states.append(
                {"averaging": averaging, "table active": state.table_active > was_active}
                | {"drifting": state.table_active and state.drifting}
            )
        else:
            state.table_active |= pins.load_table
            if pins.load:
                state.travel = state.drifting = 0
        expected[clock + 1] = {"table_active": state.table_active, "drifting": state.drifting != 0}
    assert_outputs(play("sincos_handover", {"LINES": build.averaged_lines}, script), expected)
    close_group(cover, "handover", states)
