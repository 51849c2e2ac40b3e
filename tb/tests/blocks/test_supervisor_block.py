"""sincos_supervisor with its gate, and sincos_sweep, on inputs that no shaft gives."""

from types import SimpleNamespace

import pytest
from block_bench import assert_outputs, bits, blank, each_clock, script_of, spells

from sincos_models.blocks.learning.supervisor import SUPERVISOR, begin_again, supervise
from sincos_models.blocks.learning.sweep import SWEEP, sweep

CLOCKS = 40_000
BUILD = SimpleNamespace(signal_bits=13)
pytestmark = pytest.mark.parametrize("sim", ["verilator"])  # alone, outputs start as X on Icarus


def supervisor_stimulus(rng):
    def flag(*odds, length=600):
        return bits(rng, CLOCKS, odds, length)

    troubled = flag(0, 0, 1)
    rows = {"valid": flag(1, 1, 0.8, 0.4), "rst": flag(0, 0, 0.0002, 0.0002, 0.02)}
    rows |= {"load": flag(0, 0, 0.001) & ~rows["valid"], "freeze": flag(0, 0, 0, 1, length=300)}
    for name in ("lost", "clipped", "repeated", "limited", "low", "high", "overspeed", "excess"):
        rows[name] = troubled & flag(0, 0, 0.002, 0.2, length=200) | flag(0.5) & ~rows["valid"]
    rows["no_signal"] = rows["lost"] | troubled & flag(0, 0, 0.01)
    rows |= {"beyond_lock": flag(0, 0.5), "turned": flag(0.3, 0.9)}
    rows |= {"moved": flag(1, 0.5), "line": flag(0, 0.02, 0.2), "done": flag(0.01, 0.1)}
    rows |= {"rippling": flag(0, 0.5), "table_active": flag(0, 1)}
    rows["deviation"] = rng.integers(256, size=CLOCKS) >> spells(rng, CLOCKS, range(9), 300)
    rows["deviation"] <<= flag(0, 0.02, 0.2) * (rows["deviation"] < 32) * 3
    return rows


def judged(state, pins):
    state.sweep.line, state.sweep.done = pins.line, pins.done
    more = {"broken": pins.no_signal, "reversed": 0, "distance": 1}
    pins = SimpleNamespace(**vars(pins), **more, phase=0, limit_residual=1, limit_travel=0)
    level = SimpleNamespace(deviation=pins.rippling)
    supervise(state, BUILD, *[pins] * 5, level, pins.limited, True, pins.table_active)
    verdict = state.verdict
    same = ("suspect", "disturbed", "interrupted", "reacquire", "to_nominal")
    return {f"out_{name}": getattr(verdict, name) for name in same} | {
        "out_alarms": verdict.fault,
        "out_clean": verdict.locked,
        "out_tracking": state.tracking,
        "out_outlier": state.gate.outlier,
        "restart": not state.running,
        "rough": bool(state.excess and not state.tracking),
    }


def test_supervisor_follows_its_model(play, rng):
    rows = supervisor_stimulus(rng)
    script, clocks = script_of(rows)
    script.idle(1)
    state, expected = blank(SUPERVISOR), {}
    for clock, pins in zip(clocks, each_clock(rows), strict=True):
        if pins.rst:
            state = blank(SUPERVISOR)
        elif pins.valid:
            expected[clock + 1] = judged(state, pins)
        elif pins.load:
            begin_again(state, True)
    assert_outputs(play("sincos_supervisor", {}, script), expected)


def test_sweep_follows_its_model(play, rng):
    def flag(*odds):
        return bits(rng, CLOCKS, odds, 400)

    rows = {"valid": flag(1, 0.6), "rst": flag(0, 0, 0, 0.005), "restart": flag(0, 0, 0.01)}
    rows |= {"rough": flag(0, 1), "moved": flag(1, 0.7), "reversed": flag(0, 0, 0.02, 0.3)}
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
            sweep(state, pins, pins.restart, pins.rough)
        expected[clock + 1] = {n: getattr(state, n) for n in ("primed", "take", "line", "done")}
    assert_outputs(play("sincos_sweep", {}, script), expected)
