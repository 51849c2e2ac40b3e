"""The scaling finds the signal's own centre and size, whatever else the capture holds."""

import numpy as np
import pytest

from sincos_tools.replaying.ring import find_ring

CENTRE, AMPLITUDE = np.array([[2.5], [2.4]]), np.array([[0.5], [0.45]])


def volts(position, noise=0.001):
    angle = 2 * np.pi * np.asarray(position)
    wave = np.array([np.sin(angle + 0.1), np.cos(angle)])
    return CENTRE + AMPLITUDE * wave + np.random.default_rng(1).normal(0, noise, wave.shape)


def turning(samples=20000, per_line=64.3):
    return volts(np.arange(samples) / per_line)


def spiked(count, size):
    signals, rng = turning(), np.random.default_rng(2)
    signals[rng.integers(2, size=count), rng.integers(20000, size=count)] += size * rng.normal(
        size=count
    )
    return signals


def stuck(channels, level):
    signals = turning()
    signals[channels, 3000:15000] = level + np.random.default_rng(3).normal(0, 0.001, 12000)
    return signals


def hum_at_rest():
    hum = (volts(np.arange(100_000) / 40, 0) - CENTRE) / 50
    return np.hstack([turning(2000), volts(np.zeros(100_000), 0) + hum])


CASES = {
    "steady": turning,
    "fast": lambda: turning(per_line=3.3),
    "slow": lambda: turning(per_line=9000),
    "one_line": lambda: turning(25, 24),
    "overrange_marks": lambda: spiked(3, 9.9e37),
    "many_spikes": lambda: spiked(200, 5),
    "cut_cable": lambda: stuck([0, 1], 0),
    "channel_at_a_rail": lambda: stuck([0], 5),
    "long_rest": lambda: volts(np.minimum(np.arange(130_000), 300) / 30.7),
    "hum_at_rest": hum_at_rest,
}


@pytest.mark.parametrize("name", CASES)
def test_signal_is_centred_and_fills_the_range(name):
    scaling = find_ring(*CASES[name]()).scaling()
    channels = scaling.sin, scaling.cos
    for channel, (centre,), (amplitude,) in zip(channels, CENTRE, AMPLITUDE, strict=True):
        assert channel.centre == pytest.approx(centre, abs=0.003 * amplitude)
        assert 0.6 < amplitude / channel.full_scale < 0.81


def test_a_late_gain_step_does_not_clip():
    signals = turning()
    signals[:, -1000:] = CENTRE + 1.4 * (signals[:, -1000:] - CENTRE)
    scaling = find_ring(*signals).scaling()
    assert np.abs(scaling.sin.codes(signals[0], 14)).max() < 0.97 * 8192


@pytest.mark.parametrize(
    "position",
    [np.zeros(5000), np.linspace(0, 0.5, 5000), 0.1 * np.sin(np.arange(5000) / 9)],
    ids=["noise", "half_a_line", "dither"],
)
def test_no_ring_is_invented(position):
    assert find_ring(*volts(position)) is None
