"""Random inputs on every clock of one block, idle ones too, and its model's state beside it."""

from types import SimpleNamespace

import numpy as np

from sincos_tb.coverage import groups
from sincos_tb.drive.script import Script


def blank(kind):
    """A model's record in its reset state. Plain Python reaches this one far faster."""
    if kind.names:
        return SimpleNamespace(**{name: blank(kind[name]) for name in kind.names})
    return [0] * kind.shape[0] if kind.shape else 0


def spells(rng, clocks, choices, length):
    """One of `choices` for each clock, changing about every `length` clocks."""
    return rng.choice(choices, clocks)[np.cumsum(rng.random(clocks) < 1 / length) % clocks]


def bits(rng, clocks, odds, length):
    """Random bits, with one of these odds in each spell."""
    return (rng.random(clocks) < spells(rng, clocks, odds, length)).astype(np.int64)


def words(rng, clocks, width, length):
    """Random words, under another power of two in each spell."""
    return rng.integers(1 << width, size=clocks) >> spells(rng, clocks, range(width + 1), length)


def script_of(rows):
    script = Script()
    return script, script.samples(**rows)


def each_clock(rows):
    for values in zip(*(row.tolist() for row in rows.values()), strict=True):
        yield SimpleNamespace(**dict(zip(rows, values, strict=True)))


def fields(state, *names):
    return {name: getattr(state, name) for name in names}


def close_group(cover, group, states):
    """`states` say which bins of a coverage group each compared clock was in. All must be hit."""
    hit = {label for state in states for label, holds in state.items() if holds}
    assert hit == set(groups.counts()[group]), f"the stimulus does not close {group}"
    for label in hit:
        cover(group, label)


def assert_outputs(out, expected):
    """`expected` has the values of some outputs, by clock. Each must take more than one value."""
    model = {}
    for name in sorted({name for values in expected.values() for name in values}):
        clocks = [clock for clock, values in expected.items() if name in values]
        model[name] = clocks, np.array([expected[clock][name] for clock in clocks], np.int64)
        assert np.ptp(model[name][1]), f"the stimulus never changes {name}"
    out.compare(model)
