"""sincos_comparators under pyuvm, and target C2 on the models from its pins."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import position
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import Fault
from sincos_models.drive.comparators import counted
from sincos_models.signal.comparators import Comparators, pins
from sincos_models.signal.presets import CONSTANT
from sincos_tb.uvm.comparators import Stretch

PERIOD, SAMPLES = 100, 4  # clocks between samples; samples in a stretch


def disturbed(event, quarters, rng, filter_clocks=4):
    """The two pins of a counter at `quarters`, with that going on in the middle of the time."""
    sound = np.array(pins(quarters))
    clock, pin = np.arange(len(quarters)), rng.integers(2)
    during = np.abs(clock - len(clock) / 2) < rng.uniform(0.1, 0.4) * len(clock)
    edges = np.diff(sound, prepend=sound[:, :1]) != 0
    after_edge = np.array([np.convolve(row, np.ones(6))[: len(row)] > 0 for row in edges])
    match event:
        case "chatter":
            return sound ^ (after_edge & (rng.random(sound.shape) < 0.5) & during)
        case "glitch":
            return sound ^ (during & (clock % 37 < filter_clocks - 1))
        case "long glitches":
            return sound ^ (
                during & (clock % 331 < rng.integers(4, 60)) * (rng.random((2, 1)) < 0.7)
            )
        case "both at once":
            ahead = quarters | 1 if quarters[-1] > quarters[0] else quarters & ~1
            return np.array(pins(np.where(during, ahead, quarters)))
        case "stuck":
            sound[pin, during] = rng.integers(2)
        case "swapped":
            sound[:, during] = sound[::-1, during]
    return sound


def stretches(rng, filter_clocks):
    start, clock = rng.uniform(0, 1), np.arange(PERIOD * SAMPLES)
    for way in (1, -1):
        for event in ("steady", "chatter", "glitch", "both at once"):
            speed = way / rng.uniform(70, 90)
            path = start + speed * clock
            quarters, start = Comparators(0.02, -0.03).quarters(path, speed), path[-1] + speed
            strobe, valid = clock % PERIOD // 3 == 7, clock % PERIOD == 50
            rows = *disturbed(event, quarters, rng, filter_clocks), path % 3 < 0.7, strobe, valid
            yield Stretch(event, np.array(rows, np.int64), quarters)


@pytest.mark.parametrize(
    ("sim", "strobe", "filter_clocks"), [("icarus", 0, 2), ("icarus", 2, 5), ("verilator", 1, 4)]
)
def test_the_counter(simulate, rng, strobe, filter_clocks):
    simulate(
        "sincos_comparators",
        {"STROBE": strobe, "FILTER_CLOCKS": filter_clocks},
        module="sincos_tb.uvm.comparators",
        arguments=(strobe, filter_clocks, list(stretches(rng, filter_clocks))),
    )


@settings(max_examples=100, derandomize=True, deadline=None)
@given(
    st.sampled_from(["chatter", "glitch", "long glitches", "both at once", "stuck", "swapped"]),
    st.sampled_from([0.05, 0.5, 3, 25.6]),
    st.integers(0, 2**32),
)
def test_c2_a_wrong_count_is_always_marked(event, top_speed, draw):
    rng, config, period = np.random.default_rng(draw), CoreConfig(lines=64, comparators=True), 1500
    speed = rng.uniform(-top_speed, top_speed)
    path = rng.random() + speed / period * np.arange(40 * period)
    comparators = Comparators(*rng.uniform(-0.06, 0.06, 2), 0.02, rng.uniform(0, 0.1) / 25.6)
    strobes = np.arange(20, len(path) - 20, period)
    rows = disturbed(event, comparators.quarters(path, speed), rng)
    made = CONSTANT.sample(path[strobes], rng)
    out = CoreModel(config).run(made.sin, made.cos, counted(*rows, (path % 64 < 0.3) * 1, strobes))
    error = np.rint(position(out, config) - made.position)
    wrong, doubtful = error != error[0], out["out_fault"] & Fault.COUNT_DOUBTFUL != 0
    assert not (wrong & ~doubtful).any()
    assert event not in ("chatter", "glitch") or not wrong.any()
