"""What real encoders add to the ellipse, and the figures that judge it, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest

from sincos_models.catalogue import catalogue
from sincos_models.catalogue.hazards import varying
from sincos_models.cores.formats import Ellipse
from sincos_models.judging import baselines, metrics
from sincos_models.judging.evaluate import evaluate_method
from sincos_models.judging.expectations import FIXED_ELLIPSE, FLOOR, UNCORRECTED, at_most
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.amplitude import Dirt, Fade, RollOff, Runout, SupplyRipple
from sincos_models.signal.encoder import Encoder, Harmonic, join
from sincos_models.signal.motion import (
    Chain,
    Dither,
    Ramp,
    Steady,
    easing,
    positions,
    rest,
    swing,
    travel,
)
from sincos_models.signal.noise import Bursts, Switching, WhiteNoise
from sincos_models.signal.presets import CONSTANT, PAPER

OFF_CENTRE = Encoder(lines=32, amplitude=0.5, offset_sin=0.2, offset_cos=-0.1, adc_bits=18)


@pytest.mark.parametrize(
    ("change", "leg", "factors"),
    [
        (Runout(0.15, 7), travel(14, 20), {0: 1, 35: 1.15, 105: 0.85, 175: 1.15}),
        (SupplyRipple(0.02, 60), rest(100), {15: 1.02, 45: 0.98}),
        (Fade(0.8, after=10), travel(2, 20), {10: 1, 11: 0.8, 39: 0.8}),
        (Fade(0.25, 100), travel(9, 20), {0: 1, 50: 0.625, 150: 0.25}),
        (RollOff(0.3, 0.1), Ramp(-0.2, 0.2, 400), {100: 0.7, 200: 1, 300: 0.7}),
        (Dirt(0.5, 3, 1), travel(-40, 20), {10: 1, 605: 0.75, 620: 0.5, 650: 1}),
    ],
)
def test_a_common_change_scales_the_circle_about_a_fixed_centre(change, leg, factors):
    samples = Scenario("", replace(OFF_CENTRE, common=(change,)), (Step(leg),)).samples()
    sin, cos = baselines.correct(
        samples.sin / 2**17, samples.cos / 2**17, Ellipse(0.1, -0.05, 0.5, 0.5, 0)
    )
    assert np.hypot(sin, cos)[list(factors)] == pytest.approx(list(factors.values()), abs=1e-4)
    assert metrics.peak(metrics.angle_error(baselines.angle(sin, cos), samples.position)) < 0.005
    assert np.hypot(sin, cos).max() < change.highest + 1e-4


def test_skew_samples_the_sine_later():
    leg = Dither(3, 500, 1000)
    samples = Scenario("", Encoder(skew=0.4), (Step(leg),)).samples()
    later = Encoder().sample(leg.displacement(np.arange(1000) + 0.4))
    assert np.abs(samples.sin - later.sin).max() <= 1
    assert np.array_equal(samples.cos, Encoder().sample(samples.position).cos)
    assert metrics.floor(samples) < 0.004
    assert np.abs(Encoder(skew=0.4).sample(samples.position).sin - later.sin).max() < 4


def test_unequal_filters_turn_and_shrink_a_channel_with_speed():
    turning = 2 * np.pi * 0.1
    ellipse = Encoder(amplitude=1, filters=(0.55, 0.5)).ellipse(positions(travel(2, 10)))
    *_, amplitude_sin, amplitude_cos, phase = (value[5] for value in ellipse)
    assert phase == pytest.approx(np.arctan(0.5 * turning) - np.arctan(0.55 * turning))
    assert (amplitude_sin, amplitude_cos) == pytest.approx(1 / np.hypot(1, [0.3456, 0.3142]), 1e-4)


def test_interference_has_its_stated_size_and_place():
    def added(kind):
        scenario = Scenario(
            "", Encoder(amplitude=0.5, interference=(kind,)), (Step(travel(20, 1000)),)
        )
        noisy = join([samples for _, samples in scenario.chunks(size=777)])
        np.testing.assert_array_equal(noisy.sin, scenario.samples().sin)
        clean = Encoder(amplitude=0.5).sample(noisy.position)
        return (noisy.sin - clean.sin) / 4096, (noisy.cos - clean.cos) / 4096

    sin, cos = added(WhiteNoise(0.02, 0))
    assert sin.std() == pytest.approx(0.02, rel=0.03) and not cos.any()
    sin, cos = added(Switching(0.1, 0.06, 20, (1, -0.5)))
    np.testing.assert_allclose(
        [sin[40:43], cos[40:43]], [[0.1, -0.05, 0], [0.06, -0.03, 0]], atol=3e-4
    )
    sin = added(Bursts(0.02, start=0.5, width=0.25, duty=0.25))[0].reshape(20, 1000)
    assert sin[:, 501:749].std() == pytest.approx(0.01, rel=0.1) and not sin[:, :499].any()


def test_chunks_of_any_size_give_the_same_codes():
    encoder = replace(CONSTANT, skew=0.5, common=(RollOff(0.3, 0.1), SupplyRipple(0.1, 33)))
    scenario = Scenario("", encoder, (Step(Ramp(0, 0.2, 300)), Step(swing(2, 9, 20))))
    parts = join([samples for _, samples in scenario.chunks(size=7)])
    assert np.array_equal(parts.sin, scenario.samples().sin)


def test_a_chain_moves_as_its_legs_do():
    legs = (Steady(0.1, 30), Ramp(0.1, -0.2, 50), rest(9), Dither(1, 20, 33))
    assert positions(Chain(legs)) == pytest.approx(positions(*legs))
    ramp = easing(legs[1], legs[3])
    assert (ramp.start_speed, ramp.end_speed) == pytest.approx((-0.2, np.pi / 10), abs=1e-5)


def test_errors_that_vary_every_few_lines_and_a_dead_channel():
    true = varying(OFF_CENTRE, 3, 0.02, offset_sin=0).ellipse([0.75, 2.25, 33.75])
    assert true.offset_sin / 0.5 == pytest.approx([0.22, 0.18, 0.22])
    samples = CONSTANT.with_dead("cos", 300 / 8192).sample(positions(travel(50, 20)))
    assert (samples.cos.mean(), samples.cos.std()) == pytest.approx((300, 1), abs=0.15)
    assert np.ptp(samples.sin) > 13_000


def measured(encoder, leg, method, expectation):
    scenario = Scenario("", encoder, (Step(leg, expect=(expectation,)),))
    (measurement,) = evaluate_method(scenario, method).measurements
    return measurement


def test_the_three_references():
    leg = travel(64, 2000)  # two chunks
    samples = PAPER.sample(positions(leg))
    fixed = metrics.ideal_angle(samples, Ellipse(*np.mean(samples.ellipse, axis=1)))
    expected = {
        FLOOR: metrics.floor(samples),
        FIXED_ELLIPSE: metrics.rms(metrics.angle_error(fixed, samples.position)),
        UNCORRECTED: 2.29,
    }
    for name, base in expected.items():
        found = measured(PAPER, leg, lambda s: s.position + 1 / 360, at_most("rms", 1, name, 0.05))
        assert (found.base, found.value) == pytest.approx((base, 1 / (base + 0.05)), rel=1e-3)


@pytest.mark.parametrize("pace", [9, 9.37, pytest.param(700.3, marks=pytest.mark.slow)])
def test_the_non_repeating_part_is_the_noise_and_the_wander_without_the_harmonics(pace):
    harmonics = tuple(Harmonic(order, 0.02, order) for order in (2, 3, 5))
    leg, wanted = travel(200, pace), at_most("non_repeating", 2, FIXED_ELLIPSE)

    def wandering(samples):
        return metrics.ideal_angle(samples) + 0.1 / 360 * np.sin(samples.position * np.pi / 5)

    found = measured(replace(CONSTANT, harmonics=harmonics), leg, wandering, wanted)
    noise = metrics.floor(CONSTANT.sample(positions(leg)))
    assert found.base == pytest.approx(noise, rel=0.05)
    assert found.base * found.value == pytest.approx(np.hypot(noise, 0.1 / 2**0.5), rel=0.02)


def test_only_a_constant_delay_is_set_aside():
    leg, wanted = Dither(5, 1000, 4000), at_most("rms_less_delay", 0.1)
    late = leg.displacement(np.arange(4000) - 0.25)
    assert measured(CONSTANT, leg, lambda _: late, wanted).value < 0.002
    assert measured(CONSTANT, leg, lambda _: late + 1 / 360, wanted).value == pytest.approx(1, 0.01)


def test_misfit_sees_the_estimates_and_not_the_noise():
    samples = Encoder(noise=100).sample(positions(travel(1, 400)))
    misfit = metrics.misfit(samples, Ellipse(0.008, 0, 0.8, 0.8, 0))
    assert metrics.peak(misfit) == pytest.approx(np.degrees(0.01), rel=1e-3)


@pytest.mark.parametrize("drawn", [False, True])
def test_no_hazard_clips_and_each_reverses_where_it_says(drawn, seed):
    hazards = [each for each in catalogue(seed * drawn) if each.group.startswith("S")]
    for scenario in (each for each in hazards if each.length < 15_000):
        samples = scenario.samples()
        assert np.abs([samples.sin, samples.cos]).max() < 8150, scenario.name
        steps = np.diff(samples.position)
        assert steps.min() < 0 < steps.max() or "reversing" not in scenario.name
