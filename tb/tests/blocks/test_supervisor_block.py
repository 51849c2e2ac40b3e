"""sincos_supervisor with its gate, and sincos_sweep, on inputs that no shaft gives."""

from collections import defaultdict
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

from sincos_models.blocks.learning.supervisor import (
    LASTING_BLOCKS,
    SUPERVISOR,
    begin_again,
    supervise,
)
from sincos_models.blocks.learning.sweep import SWEEP, sweep

CLOCKS = 30_000


def supervisor_stimulus(rng):
    def flag(*odds, length=400):
        return bits(rng, CLOCKS, odds, length)

    troubled = flag(0, 0, 1)
    rows = {"valid": flag(1, 1, 0.8, 0.4), "rst": flag(0, 0, 0.0002, 0.0002, 0.02)}
    rows |= {"load": flag(0, 0, 0.001) & ~rows["valid"], "freeze": flag(0, 0, 0, 1, length=300)}
    for name in ("lost", "clipped", "repeated", "limited", "low", "high", "overspeed", "excess"):
        rows[name] = troubled & flag(0, 0, 0.02, 0.5, length=100) | flag(0.5) & ~rows["valid"]
    rows["no_signal"] = rows["lost"] | troubled & flag(0, 0, 0.01)
    rows |= {"beyond_lock": flag(0, 0.5), "turned": flag(0.3, 0.9), "ends": flag(1, 1, 0.5, 0.1)}
    rows |= {"moved": rows["ends"] & flag(1, 0.5), "line": flag(0, 0.02, 0.2)}
    rows |= {"done": flag(0.01, 0.1), "rippling": flag(0, 0.5), "table_active": flag(0, 1)}
    changed = flag(0, 0, 0, 1, length=250)  # another encoder, which gives no clean line
    rows["line"] &= ~changed
    rows["excess"] |= changed & flag(0, 0.02, 0.2, length=100)
    rows["deviation"] = words(rng, CLOCKS, 8, 300)
    rows["deviation"] <<= flag(0, 0.02, 0.2) * (rows["deviation"] < 32) * 3
    return rows


def judged(state, pins):
    """The outputs on this clock, and those on the next."""
    state.sweep.line, state.sweep.done = pins.line, pins.done
    more = {"broken": pins.no_signal, "reversed": 0, "backward": 0, "distance": 1}
    pins = SimpleNamespace(**vars(pins), **more, phase=0, limit_travel=0)
    troubled = state.off_blocks == LASTING_BLOCKS
    supervise(state, None, *[pins] * 6, pins.limited, True, pins.table_active)
    verdict = state.verdict
    later = fields(verdict, "faulty", "interrupted", "reacquire", "to_nominal")
    later |= {"alarms": verdict.fault, "clean": verdict.locked, "tracking": state.tracking}
    now = fields(verdict, "restart", "left_out") | fields(state.gate, "outlier")
    now["troubled"] = troubled
    return now, {f"out_{name}": value for name, value in later.items()}


def test_supervisor_follows_its_model(play, rng, cover):
    rows = supervisor_stimulus(rng)
    script, clocks = script_of(rows)
    script.idle(1)
    state, expected, states, outliers = blank(SUPERVISOR), defaultdict(dict), [], []
    for clock, pins in zip(clocks, each_clock(rows), strict=True):
        if pins.rst:
            state = blank(SUPERVISOR)
        elif pins.valid:
            now, expected[clock + 1] = judged(state, pins)
            expected[clock] |= now
            states.append(
                fields(state, "tracking", "suspect")
                | {"acquiring": not state.tracking, "reacquire": state.verdict.reacquire}
            )
            outliers.append(fields(state.gate, "spike", "jump"))
        elif pins.load:
            begin_again(state, True)
    assert_outputs(play("sincos_supervisor", {}, script, unreset=["out_faulty"]), expected)
    close_group(cover, "supervisor", states)
    close_group(cover, "outlier", outliers)


def test_sweep_follows_its_model(play, rng):
    def flag(*odds):
        return bits(rng, CLOCKS, odds, 400)

    rows = {"valid": flag(1, 0.6), "rst": flag(0, 0, 0, 0.005), "restart": flag(0, 0, 0.01)}
    rows |= {"moved": flag(1, 0.7), "reversed": flag(0, 0, 0.02, 0.3)}
    rows["backward"] = np.cumsum(rows["valid"] & rows["moved"] & rows["reversed"]) % 2
    rows["distance"] = rng.integers(1, 1 + spells(rng, CLOCKS, [1, 4, 16, 32], 400))
    rows["sector"] = rng.integers(16, size=CLOCKS) & spells(rng, CLOCKS, [15, 12, 14, 8, 13], 200)
    script, clocks = script_of(rows)
    script.idle(1)
    state, expected = blank(SWEEP), {}
    for clock, pins in zip(clocks, each_clock(rows), strict=True):
        pins.phase = 4 * pins.sector
        if pins.rst:
            state = blank(SWEEP)
        elif pins.valid:
            sweep(state, pins, pins.restart)
        expected[clock + 1] = fields(state, "filled", "onward", "take", "closes", "line", "done")
    assert_outputs(play("sincos_sweep", {}, script), expected)
