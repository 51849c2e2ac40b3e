"""sincos_cordic in the pyuvm bench."""

from itertools import product

import numpy as np
import pytest

from sincos_models.cores.cordic import CordicModel
from sincos_tb.stimulus.commands import Abruptly, Feed, Reset
from sincos_tb.stimulus.idle import IDLE_PATTERNS, idle_gaps
from sincos_tb.stimulus.random_program import random_words
from sincos_tb.uvm.launch import run_bench


def circle(core, rng, samples, idle="none"):
    """Vectors of radius 0.8, held to one output LSB and a quarter LSB of the inputs."""
    radius, angle = 0.8 * 2 ** (core.in_bits - 1), rng.uniform(0, 2 * np.pi, samples)
    x, y = np.rint(radius * np.array([np.cos(angle), np.sin(angle)])).astype(np.int64)
    limit = 360 / 2**core.angle_bits + np.degrees(0.25 / radius)
    return Feed((x, y), idle_gaps(idle, samples, rng), np.arctan2(y, x) / (2 * np.pi), limit)


def program(core, rng):
    limit = 1 << core.in_bits - 1
    corners = [-limit, -limit + 1, -3, -1, 0, 1, 3, limit - 1]
    yield Feed(tuple(np.transpose(list(product(corners, corners)))))
    for idle in IDLE_PATTERNS:
        yield circle(core, rng, 64, idle)
    yield Reset()
    for in_flight in (1, core.latency - 1, core.latency, 3 * core.latency):
        yield from (circle(core, rng, in_flight), Abruptly(Reset()))
    yield Feed(
        tuple(random_words(rng, core.in_bits, 200) for _ in "xy"), (np.arange(200) == 99) * 40
    )


def test_cordic(simulate, rng):
    core = CordicModel()
    run_bench(simulate, core, program(core, rng))


@pytest.mark.parametrize("sim", ["icarus", pytest.param("verilator", marks=pytest.mark.slow)])
@pytest.mark.parametrize(("in_bits", "angle_bits"), [(10, 12), (20, 22)])
def test_cordic_widths(simulate, rng, in_bits, angle_bits):
    core = CordicModel(in_bits, angle_bits)
    run_bench(simulate, core, program(core, rng))
