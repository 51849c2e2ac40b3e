import numpy as np
import pytest
from numpy.testing import assert_array_equal

from sincos_models.drive.velocity import MIN_FILTER, VELOCITY_FRACTION, VelocityModel
from sincos_models.signal.motion import Ramp, Steady, Wander, positions
from sincos_tb.drive.ideal_core import ideal_outputs
from sincos_tb.drive.script import Script

LATENCY = 3
LSB = 2.0**-VELOCITY_FRACTION
FILTERS = range(MIN_FILTER, 16)


def angles(position, angle_bits=18):
    return ideal_outputs(position, angle_bits, 1).angle


def on_rtl(play, position, filter_code):
    script = Script(filter=filter_code)
    script.idle(2)
    clocks = script.samples(in_angle=angles(position))
    script.idle(LATENCY)
    return (
        play("sincos_velocity", {"ANGLE_BITS": 18}, script)["out_velocity"][clocks + LATENCY] * LSB
    )


def on_model(position, filter_code):
    return VelocityModel(18, filter_code).run(angles(position)) * LSB


@pytest.mark.parametrize(
    ("sim", "angle_bits"), [("verilator", 18), ("icarus", 18), ("icarus", 12), ("icarus", 22)]
)
def test_velocity_follows_its_model_with_every_filter_and_any_gaps(play, rng, angle_bits):
    script, runs = Script(filter=5), []
    for _ in range(2):
        script.set(filter=5)
        script.pulse("rst")
        model = VelocityModel(angle_bits, 5)
        for filter_code in [5, 0, 3, 2, *rng.permutation(16)]:
            model.invert = bool(rng.integers(2))
            model.retune(filter_code)
            script.set(filter=filter_code, invert=model.invert)
            script.idle(1)
            angle = angles(positions(Wander(0.5, 80, rng.integers(99), 20), start=0.7), angle_bits)
            gaps = rng.integers(3, size=len(angle)) * rng.integers(2)
            runs.append((script.samples(gaps, in_angle=angle), model.run(angle)))
            script.set(in_angle=rng.integers(1 << angle_bits))  # not a sample
            script.idle(LATENCY)
    out = play("sincos_velocity", {"ANGLE_BITS": angle_bits}, script)
    for clocks, expected in runs:
        out.expect(clocks + LATENCY, out_velocity=expected)


@pytest.mark.parametrize("sim", ["verilator"])
def test_slowest_loop_survives_the_largest_reversal(play):
    top, settle = 0.5 - 2.0**-18, 6 << 15
    position = positions(Steady(-0.5, settle), Steady(top, settle))
    velocity = on_rtl(play, position, 15)
    assert_array_equal(velocity, on_model(position, 15))
    assert np.all(np.diff(velocity[:settle]) <= 0)
    assert -0.5 < velocity.min() < -0.49 and 0.48 < velocity.max() < top


@pytest.mark.parametrize("speed", [0.4371, -0.4371, 1 / 610.35, -1e-4])
def test_constant_speed_is_right_across_every_wrap(play, speed):
    velocity = on_rtl(play, positions(Steady(speed, 3000), start=0.25), 6)[2000:]
    # An angle error of e reaches the velocity as at most 0.8 e / 2^filter.
    assert np.max(np.abs(velocity - speed)) < 0.8 * 2.0**-19 / 64 + LSB


@pytest.mark.parametrize("filter_code", FILTERS)
@pytest.mark.parametrize("step", [100001, -131072, 1, 0])
def test_no_steady_error(filter_code, step):
    velocity = on_model(np.arange(30 << filter_code) * (step / 2**18), filter_code)
    assert abs(velocity[-1] - step / 2**18) <= LSB


@pytest.mark.parametrize("filter_code", FILTERS)
def test_velocity_is_a_weighted_mean_of_steps_with_the_stated_delay(filter_code):
    velocity = on_model(positions(Steady(0.25, 25 << filter_code)), filter_code) / 0.25
    assert np.diff(velocity).min() >= -4 * LSB and velocity.max() <= 1 + 4 * LSB
    # The first step comes with the second sample.
    assert np.sum(1 - velocity) == pytest.approx(2 << filter_code, rel=1e-4, abs=1e-3)


@pytest.mark.parametrize("filter_code", [3, 5, 8, 12])
def test_bandwidth_is_as_stated(filter_code):
    frequency, time = 0.102 / 2**filter_code, np.arange(200 << filter_code)
    swing = 0.05 / frequency
    velocity = on_model(swing * np.sin(2 * np.pi * frequency * time), filter_code)
    gain = np.max(velocity[len(time) // 2 :]) / (2 * np.pi * frequency * swing)
    assert gain == pytest.approx(0.707, abs=0.005 + 0.5 / 2**filter_code)  # the loop delay


def test_acceleration_is_followed_with_a_constant_lag(play):
    velocity = on_rtl(play, positions(Ramp(-0.2, 0.2, 4000)), 5)
    true = -0.2 + 1e-4 * (np.arange(4000) - 63.5)
    assert np.max(np.abs(velocity - true)[1000:]) < 1e-7


@pytest.mark.parametrize("sim", ["verilator"])
def test_creep_is_quiet(play, rng):
    speed, noise = 2e-6, 0.009 / 360  # half an angle LSB a sample, under 1 LSB of ADC noise
    position = positions(Steady(speed, 60000), start=0.95) + noise * rng.standard_normal(60000)
    velocity = on_rtl(play, position, 10)[15000:]
    # White noise of RMS n leaves n / 2 * 2^(-1.5 filter): 1/90000 of what differencing leaves.
    assert np.sqrt(np.mean((velocity - speed) ** 2)) < 1.5 * noise / 2 * 2.0**-15 + LSB


def test_retuning_in_a_transient_does_not_kick(play):
    script = Script(filter=12)
    angle = angles(positions(Steady(0.3, 1500)))
    script.samples(in_angle=angle[:1000])
    script.set(filter=3)
    script.samples(in_angle=angle[1000:])
    velocity = play("sincos_velocity", {"ANGLE_BITS": 18}, script)["out_velocity"] * LSB
    assert velocity.min() >= 0 and velocity.max() == pytest.approx(0.3, abs=1e-5)
