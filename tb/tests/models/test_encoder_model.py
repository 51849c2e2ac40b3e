"""The encoder, its motion, the metrics and the static baselines, against closed forms."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sincos_models.judging import baselines, metrics
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal import motion
from sincos_models.signal.defects import Spike, Stuck, Swapped
from sincos_models.signal.encoder import AngleError, Bump, Course, Encoder, Harmonic, Index, join
from sincos_models.signal.motion import (
    Dither,
    Ramp,
    Steady,
    Wander,
    distance,
    positions,
    rest,
    travel,
)
from sincos_models.signal.presets import BENCH_SAMPLES_PER_LINE, CONSTANT, PAPER

LINE = positions(travel(1, 360))


def uncorrected_error(samples):
    return metrics.angle_error(baselines.angle(samples.sin, samples.cos), samples.position)


def test_codes_follow_equations_2_and_3():
    samples = replace(CONSTANT, noise=0).sample(LINE)
    angle = np.radians(np.arange(360))
    sin = 0.8 * 8192 * (0.05 + 1.05 * np.sin(angle + np.radians(2)))
    cos = 0.8 * 8192 * (-0.04 + 0.93 * np.cos(angle))
    assert np.abs(samples.sin - sin).max() <= 0.5
    assert np.abs(samples.cos - cos).max() <= 0.5


@pytest.mark.parametrize("bits", [10, 18])
def test_the_adc_clips_at_both_rails(bits):
    codes = Encoder(amplitude=1.3, adc_bits=bits).sample(LINE).sin
    assert (codes.min(), codes.max()) == (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)


def test_the_presets_are_the_signals_of_the_targets():
    samples = PAPER.sample(positions(travel(32, 64)))
    assert metrics.rms(uncorrected_error(samples)) == pytest.approx(2.3, abs=0.05)
    assert np.ptp(samples.ellipse[:4], axis=1) / 0.8 == pytest.approx([0.05] * 4, rel=1e-3)
    assert pytest.approx(610.35, abs=0.01) == BENCH_SAMPLES_PER_LINE


def test_a_bump_continues_across_the_wrap():
    course = Course(0.0, bumps=(Bump(1.0, centre=0.1, sigma=0.2),))
    assert course.at(np.array([0.3, 2 * np.pi - 0.1])) == pytest.approx([np.exp(-0.5)] * 2)


def test_third_and_fifth_harmonics_can_share_a_ripple_with_opposite_angle_errors():
    third = Encoder(harmonics=(Harmonic(3, 0.02, np.pi),)).sample(LINE)
    fifth = Encoder(harmonics=(Harmonic(5, 0.02),)).sample(LINE)
    ripple = 1 + 0.02 * np.cos(8 * np.pi * LINE)
    for samples in (third, fifth):
        assert np.hypot(samples.sin, samples.cos) / 6553.6 == pytest.approx(ripple, abs=5e-4)
    assert metrics.rms(uncorrected_error(third)) == pytest.approx(0.81, abs=0.01)
    assert uncorrected_error(third) == pytest.approx(-uncorrected_error(fifth), abs=0.04)


def test_angle_errors_move_the_angle_and_leave_the_radius():
    errors = AngleError(2, np.radians(0.7), 1.0), AngleError(1, np.radians(8), per="revolution")
    place = positions(travel(5, 100))
    samples = Encoder(lines=5, angle_errors=errors).sample(place)
    expected = 0.7 * np.sin(4 * np.pi * place + 1) + 8 * np.sin(2 * np.pi * place / 5)
    assert uncorrected_error(samples) == pytest.approx(expected, abs=0.01)
    assert np.hypot(samples.sin, samples.cos) == pytest.approx(6553.6, abs=1)


def test_each_pole_lasts_for_its_width():
    widths = (1.1, 0.9, 1.0, 1.05, 0.8, 1.15)
    samples = Encoder(lines=3, poles=widths).sample(positions(travel(6, 2000)))
    lengths = np.diff(np.flatnonzero(np.diff(samples.sin >= 0)))
    assert sorted(lengths[:6]) == pytest.approx(1000 * np.sort(widths), abs=1)
    assert uncorrected_error(samples).mean() == pytest.approx(0, abs=0.01)


def test_a_coasting_shaft_slows_by_drag_and_friction_and_then_stands():
    speed = -np.diff(positions(motion.Coast(-0.1, 1000, 3000, friction=2e-5)))
    assert -np.diff(speed[:1700]) == pytest.approx(speed[:1699] / 1000 + 2e-5, rel=1e-3)
    assert speed[0] == pytest.approx(0.1, rel=1e-3)
    assert not speed[1800:].any()


def test_speed_ripple_has_its_depth():
    speed = np.diff(positions(motion.SpeedRipple(Steady(0.1, 1000), 0.01, 333)))
    assert (speed.min(), speed.max()) == pytest.approx((0.099, 0.101), rel=1e-5)


@pytest.mark.parametrize(("start", "speed"), [(0.3, 0.01), (7.9, -0.01)])
def test_cogging_belongs_to_the_shaft(start, speed):
    place = positions(motion.Cogging(Steady(speed, 1000), 0.002, 0.5, 1.0, start), start=start)
    ahead = place - speed * np.arange(1000)
    assert place[0] == pytest.approx(start)
    assert ahead - ahead.mean() == pytest.approx(0.002 * np.sin(np.pi * place + 1), abs=2e-5)


@pytest.mark.parametrize("direction", [1, -1])
def test_the_index_is_high_once_a_revolution(direction):
    samples = Encoder(lines=5, index=Index(line=2)).sample(positions(travel(15 * direction, 100)))
    high = samples.position[samples.index == 1] % 5
    assert len(high) == 3 * 50
    assert high.mean() == pytest.approx(2.125, abs=0.01)


def test_the_floor_is_the_noise_and_the_quantisation():
    samples = Encoder(noise=3).sample(positions(travel(500, 64.3)))
    assert metrics.floor(samples) == pytest.approx(np.degrees(np.sqrt(9 + 1 / 12) / 6553.6), 0.02)


def test_drift_starts_where_its_encoder_takes_over():
    drifting = Encoder(amplitude_drift=-1e-3, offset_drift=1e-3)
    steps = (Step(rest(500)), Step(rest(101), encoder=drifting))
    true = Scenario("", Encoder(), steps).samples().ellipse
    assert true.amplitude_cos[[0, 500, 600]] == pytest.approx([0.8, 0.8, 0.72])
    assert true.offset_sin[[0, 500, 600]] == pytest.approx([0, 0, 0.08])


@given(st.integers(7, 900))
def test_chunk_size_changes_nothing(size):
    encoder = replace(PAPER, noise=2, amplitude_drift=1e-5, index=Index())
    legs = (Ramp(0.1, -0.2, 300), Wander(0.4, 700, dwell=50), Dither(0.1, 33.3, 100))
    scenario = Scenario("", encoder, tuple(map(Step, legs)), seed=5)
    whole, parts = scenario.samples(), join([samples for _, samples in scenario.chunks(size)])
    for name in ("sin", "cos", "index", "position"):
        assert np.array_equal(getattr(whole, name), getattr(parts, name))


def test_legs_join_without_a_jump():
    place = positions(Steady(0.1, 10), Ramp(0.1, -0.1, 40), rest(5), travel(-2, 10), start=3)
    assert place[0] == 3
    assert np.abs(np.diff(place)).max() == pytest.approx(0.1)
    assert place[-1] == pytest.approx(3 + 1 + 0 - 1.9)
    assert distance(Ramp(0, 0.2, 100)) == pytest.approx(10)


def test_random_motion_reaches_its_top_speed_both_ways_and_no_more():
    speed = np.diff(positions(Wander(0.4, 200_000, seed=3, dwell=100)))
    assert (speed.min(), speed.max()) == pytest.approx((-0.4, 0.4), abs=1e-9)
    assert sum(a != b for a, b in pairwise(speed[::100] > 0)) > 500


def test_defects():
    healthy = CONSTANT.sample(LINE)
    stuck = Stuck(cos=-1).apply(healthy)
    assert set(stuck.cos) == {-8192}
    assert np.array_equal(stuck.sin, healthy.sin)
    assert np.array_equal(Spike(sin=0.5).apply(healthy).sin, np.minimum(healthy.sin + 4096, 8191))
    swapped = Swapped().apply(healthy)
    assert np.all(np.diff(swapped.position) < 0)
    assert metrics.floor(swapped) == pytest.approx(metrics.floor(healthy), rel=0.05)


def test_errors_keep_their_mean_and_counts_are_apart():
    true = np.array([0.0, 0.99, 2.5, 3.0])
    estimate = true + 7 + 1 / 360 + [0, 0, 0, -2]
    assert metrics.angle_error(estimate, true) == pytest.approx([1] * 4)
    assert metrics.count_error(estimate, true).tolist() == [0, 0, 0, -2]


def test_rms_per_revolution_counts_travel_in_either_direction():
    place = positions(travel(2, 10), travel(-4, 10))
    error = np.repeat([1.0, -2.0, 3.0], 20)
    assert metrics.rms_per_revolution(error, place, 2) == pytest.approx([1, 2, 3])


@given(st.floats(-0.3, 0.3), st.floats(-0.3, 0.3), st.floats(0.7, 1.4), st.floats(-0.35, 0.35))
def test_the_ellipse_fit_finds_all_five_parameters(offset_sin, offset_cos, ratio, phase):
    samples = Encoder(1, 0.5, offset_sin, ratio, offset_cos, 1, phase, adc_bits=18).sample(LINE)
    fitted = baselines.fit_ellipse(samples.sin / 2**17, samples.cos / 2**17)
    assert np.array(fitted) == pytest.approx(np.array(samples.ellipse)[:, 0], abs=1e-5)


def test_min_max_leaves_the_phase_error():
    samples = replace(CONSTANT, noise=0).sample(LINE)
    angle = baselines.angle(samples.sin, samples.cos, baselines.min_max(samples.sin, samples.cos))
    assert metrics.peak(metrics.angle_error(angle, LINE)) == pytest.approx(2, abs=0.02)


@pytest.mark.parametrize(
    ("sin", "cos", "cause"),
    [(LINE * 0, LINE, "flat"), (LINE, 2 * LINE, "ellipse"), (LINE + 1, 1 / (LINE + 1), "ellipse")],
)
def test_what_is_no_ellipse_is_refused(sin, cos, cause):
    with pytest.raises(ValueError, match=cause):
        baselines.fit_ellipse(sin, cos)
