"""The CORDIC against atan2 and hypot: the model at many widths, and the RTL at the default."""

import itertools

import numpy as np
import pytest

from sincos_models.catalogue.accuracy import CORDIC_LIMITS
from sincos_models.cores.cordic import CordicModel
from sincos_models.cores.cordic_budget import angle_budget, magnitude_budget
from sincos_models.judging.metrics import rms
from sincos_tb.backends import open_cordic

WIDTHS = [(16, 18), (10, 12), (10, 22), (20, 12), (20, 22), (20, 18), (13, 15), (17, 17)]


def errors(outputs, x, y, angle_bits):
    turn = 2**angle_bits
    angle = outputs["out_angle"] - np.arctan2(y, x) / (2 * np.pi) * turn
    return (angle + turn / 2) % turn - turn / 2, outputs["out_magnitude"] - np.hypot(x, y)


def ring(radius):
    """Every pair of codes whose length is within one LSB of `radius`."""
    along = np.arange(-round(radius * 0.71), round(radius * 0.71) + 1)
    across = np.rint(np.sqrt(radius**2 - along**2.0)).astype(int)
    side = np.concatenate([along + 1j * (across + nudge) for nudge in (-2, -1, 0, 1, 2)])
    side = side[abs(abs(side) - radius) <= 1]
    points = np.unique(np.concatenate([side * 1j**quarter for quarter in range(4)]))
    return points.real.astype(int), points.imag.astype(int)


def awkward_pairs(in_bits, count):
    """Corners, axes, diagonals and tiny vectors, then random ones of every size."""
    top, rng = 2 ** (in_bits - 1), np.random.default_rng(in_bits)
    codes = [-top, 1 - top, -top // 2, -3, -2, -1, 0, 1, 2, 3, top // 2, top - 2, top - 1]
    anywhere = rng.integers(-top, top, (count, 2))
    smaller = anywhere >> rng.integers(0, in_bits, (count, 1))
    return np.concatenate([list(itertools.product(codes, codes)), anywhere, smaller]).T


def assert_within_peak_budget(model, x, y):
    x, y = x[(x != 0) | (y != 0)], y[(x != 0) | (y != 0)]
    angle, magnitude = errors(model.run(x, y), x, y, model.angle_bits)
    radii, which = np.unique(np.hypot(x, y), return_inverse=True)
    assert np.all(abs(angle) <= angle_budget(model, radii).peak[which])
    assert np.all(abs(magnitude) <= magnitude_budget(model, radii).peak[which])


def test_rtl_meets_a7_on_every_code_pair_near_radius_0_8():
    x, y = ring(0.8 * 2**15)
    with open_cordic(16, 18, "verilator") as cordic:
        angle, magnitude = errors(cordic.run(x, y), x, y, 18)
    assert len(x) > 300_000
    most_peak, most_rms = CORDIC_LIMITS
    assert abs(angle).max() <= most_peak
    assert rms(angle) <= most_rms
    assert abs(magnitude).max() <= magnitude_budget(CordicModel(), 0.8 * 2**15).peak


def assert_rtl_matches_model(in_bits, angle_bits, sim, x, y):
    with open_cordic(in_bits, angle_bits, sim) as cordic:
        outputs = cordic.run(x, y)
    for name, expected in CordicModel(in_bits, angle_bits).run(x, y).items():
        np.testing.assert_array_equal(outputs[name], expected, err_msg=name)


def test_rtl_matches_the_model_at_every_size_of_vector():
    assert_rtl_matches_model(16, 18, "verilator", *awkward_pairs(16, 200_000))


@pytest.mark.slow
@pytest.mark.parametrize("in_bits", range(10, 21))
@pytest.mark.parametrize("angle_bits", range(12, 23))
def test_rtl_matches_the_model_at_every_legal_width(in_bits, angle_bits):
    assert_rtl_matches_model(in_bits, angle_bits, "icarus", *awkward_pairs(in_bits, 150))


@pytest.mark.parametrize(("in_bits", "angle_bits"), WIDTHS)
def test_awkward_vectors_stay_within_the_budget(in_bits, angle_bits):
    assert_within_peak_budget(CordicModel(in_bits, angle_bits), *awkward_pairs(in_bits, 10_000))


def test_every_pair_of_10_bit_codes_stays_within_the_budget():
    x, y = np.mgrid[-512:512, -512:512].reshape(2, -1)
    assert_within_peak_budget(CordicModel(10, 12), x, y)


@pytest.mark.parametrize(("in_bits", "angle_bits"), WIDTHS)
@pytest.mark.parametrize("amplitude", [0.5, 0.8])
def test_rms_error_is_what_the_budget_predicts_and_has_no_bias(in_bits, angle_bits, amplitude):
    model, rng = CordicModel(in_bits, angle_bits), np.random.default_rng(1)
    radius = amplitude * 2 ** (in_bits - 1)
    points = radius * rng.uniform(0.98, 1.02, 40_000) * np.exp(2j * np.pi * rng.random(40_000))
    x, y = np.rint(points.real), np.rint(points.imag)
    angle, magnitude = errors(model.run(x, y), x, y, angle_bits)
    sampling = 1.02  # five standard errors of an RMS from this many points
    assert rms(angle) <= sampling * angle_budget(model, radius).rms
    assert rms(magnitude) <= sampling * magnitude_budget(model, radius).rms
    assert abs(angle.mean()) <= 1 / 16  # one LSB of the angle sum
    assert abs(magnitude.mean()) <= 1 / 4  # one LSB of x


@pytest.mark.parametrize(("in_bits", "angle_bits"), WIDTHS)
def test_only_the_origin_has_no_magnitude_and_its_angle_is_zero(in_bits, angle_bits):
    x, y = np.mgrid[-2:3, -2:3].reshape(2, -1)
    outputs = CordicModel(in_bits, angle_bits).run(x, y)
    origin = (x == 0) & (y == 0)
    np.testing.assert_array_equal(outputs["out_magnitude"] == 0, origin)
    assert outputs["out_angle"][origin] == 0


def test_full_scale_axes_and_diagonals_are_exact():
    low, high = -32768, 32767
    x = [high, high, 0, -high, low, low, 0, high]
    y = [0, high, high, high, 0, low, low, -high]
    np.testing.assert_array_equal(CordicModel().run(x, y)["out_angle"], np.arange(8) * 2**15)


@pytest.mark.parametrize(
    ("x", "y", "cause"),
    [
        ([32768], [0], "x must be"),
        ([0], [-32769], "y must be"),
        ([0.5], [0], "whole codes"),
        ([np.nan], [0], "whole codes"),
        ([1, 2], [1], "x has 2 samples but y has 1"),
    ],
)
def test_bad_codes_are_refused(x, y, cause):
    with pytest.raises(ValueError, match=cause):
        CordicModel().run(x, y)


@pytest.mark.parametrize("widths", [(9, 18), (21, 18), (16, 11), (16, 23)])
def test_illegal_widths_are_refused(widths):
    with pytest.raises(ValueError, match="_bits must be"):
        CordicModel(*widths)
