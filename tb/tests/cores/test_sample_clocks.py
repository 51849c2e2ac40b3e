"""SAMPLE_CLOCKS changes no result and no latency, and a sample that comes too soon does no harm."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.cordic import CordicModel
from sincos_models.cores.formats import NOMINAL_GAIN, STATUS_FLAGS, Fault
from sincos_models.cores.settings import Settings
from sincos_models.signal.encoder import Index
from sincos_models.signal.motion import positions, travel
from sincos_models.signal.presets import CONSTANT
from sincos_tb.backends import open_core
from sincos_tb.drive.script import Script

pytestmark = pytest.mark.parametrize("sim", ["icarus"])
OVERRUN = 1 << list(STATUS_FLAGS).index("overrun")


def kept(clocks, spacing):
    """The places of the samples that come at least `spacing` clocks after the last one kept."""
    places = [0]
    for place, clock in enumerate(clocks):
        if clock - clocks[places[-1]] >= spacing:
            places.append(place)
    return places


def shaft(config, lines):
    encoder = replace(CONSTANT, lines=config.lines, index=Index(line=1))
    return encoder.sample(positions(travel(lines, 9.3)), 1)


@pytest.mark.parametrize(
    ("in_bits", "angle_bits", "sample_clocks", "spacing"),
    [
        (16, 18, 18, 1),
        (16, 18, 19, 19),
        (16, 16, 66, 17),
        (10, 12, 13, 13),
        (20, 12, 13, 13),
        (10, 21, 32, 22),
        (13, 15, 32, 16),
        (20, 22, 199, 23),
    ],
)
def test_cordic(play, rng, in_bits, angle_bits, sample_clocks, spacing):
    model, top, count = CordicModel(in_bits, angle_bits), 1 << in_bits - 1, 300
    x, y = np.where(
        rng.random((2, count)) < 0.2,
        rng.choice([-top, -1, 0, 0, 1, top - 1], (2, count)),
        rng.integers(-top, top, (2, count)) >> rng.geometric(0.3, count) - 1,
    )
    gaps = np.where(rng.random(count) < 0.5, spacing - 1, rng.integers(spacing + 4, size=count))
    script = Script()
    script.samples(in_x=[top - 1], in_y=[-top])
    script.pulse("rst")  # with that sample in flight
    clocks = script.samples(gaps, in_x=x, in_y=y)
    script.idle(model.latency + 2)
    out = play("sincos_cordic", model.parameters | {"SAMPLE_CLOCKS": sample_clocks}, script)

    places = kept(clocks, spacing)
    assert spacing == 1 or len(places) < count
    for name, values in (model.run(x[places], y[places]) | {"out_valid": 1}).items():
        expected = np.zeros_like(out[name])
        expected[clocks[places] + model.latency] = values
        assert_array_equal(out[name], expected, name)


@pytest.mark.parametrize("core", ["hec", "ihec"])
def test_a_load_on_any_clock_acts_as_in_the_default_build(sim, core):
    """The model cannot follow that, so the two builds are compared."""
    config = CoreConfig(core, lines=4, sample_clocks=7)
    samples = shaft(config, 64)
    taken = config.sample_clocks * np.arange(len(samples))
    clocks = taken[-1] + config.latency + 2
    rows = {name: np.zeros(clocks, np.int64) for name in ("in_valid", "in_sin", "in_cos", "load")}
    rows["in_valid"][taken], rows["in_sin"][taken], rows["in_cos"][taken] = (
        1,
        samples.sin,
        samples.cos,
    )
    rows["load"][taken[150::60][:7] + np.arange(7)] = 1
    outputs = []
    for build in (config, replace(config, sample_clocks=1)):
        with open_core(build, Settings(per_sample=1), sim=sim) as rtl:
            rtl.device.set(load_gain_sin=NOMINAL_GAIN, load_gain_cos=NOMINAL_GAIN)
            outputs.append(rtl.device.play(rows))
    folded, default = outputs
    assert len(np.unique(default["est_offset_sin"])) > 100, "too little was learned"
    for name in ("est_offset_sin", "est_gain_cos", "out_angle", "out_residual", "out_fault"):
        assert_array_equal(folded[name], default[name], name)


def test_a_sample_that_comes_too_soon_is_dropped_and_flagged(sim, rng):
    config = CoreConfig("hec", lines=4, skew=True, line_table=True, sample_clocks=24)
    samples = shaft(config, 12)
    count, first_drop, last_drop, cleared = len(samples), 40, 80, 90
    taken = config.sample_clocks * np.arange(count)
    clocks = taken[-1] + config.latency + 2
    rows = {name: rng.integers(-8192, 8192, clocks) for name in ("in_sin", "in_cos")}
    rows |= {name: np.zeros(clocks, np.int64) for name in ("in_valid", "in_index", "clear_faults")}
    rows["in_sin"][taken], rows["in_cos"][taken] = samples.sin, samples.cos
    rows["in_valid"][taken[first_drop] + config.sample_clocks - 1] = 1
    rows["in_valid"][taken[first_drop + 1] : taken[last_drop]] = 1
    rows["in_valid"][taken] = 1
    rows["clear_faults"][taken[cleared]] = Fault.COUNT_DOUBTFUL
    with open_core(config, sim=sim) as core:
        pins = core.device.play(rows)
    with open_core(config, sim="model") as model:
        expected = model.run(samples.sin, samples.cos)

    (emerged,) = np.nonzero(pins["out_valid"])
    assert_array_equal(emerged, taken + config.latency)
    for name in ("out_angle", "out_count", "out_residual", "out_locked"):
        assert_array_equal(pins[name][emerged], expected[name], name)
    overrun = pins["out_status"][emerged] & OVERRUN != 0
    assert overrun[first_drop + 1 : cleared - 2].all()
    assert not overrun[: first_drop - 1].any() and not overrun[cleared:].any()
    assert_array_equal(pins["out_fault"][emerged] & Fault.COUNT_DOUBTFUL != 0, overrun)
    (sticky,) = np.nonzero(pins["fault_sticky"] & Fault.COUNT_DOUBTFUL)
    assert_array_equal(sticky, np.arange(taken[first_drop + 1], taken[cleared] + 1))
