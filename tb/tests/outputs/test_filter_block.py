import numpy as np
import pytest
from numpy.testing import assert_array_equal

from sincos_models.drive.filter import (
    DEFAULT_FILTER,
    DEFAULT_WINDOW,
    LATENCY,
    FilterModel,
    lead_word,
)
from sincos_models.judging.metrics import peak, rms
from sincos_models.signal.motion import Ramp, Steady, Wander, positions, rest
from sincos_tb.drive.script import Script

WINDOW = DEFAULT_WINDOW / 4096 * 360  # degrees
SETTLED = 700  # samples, from any speed
ORIGIN = 1 << 20  # lines; keeps the position positive


def filtered(play, position, lead=0.0, window=DEFAULT_WINDOW, residual=0):
    """The outputs for each sample, and `error`: how far from `position` it is, in degrees."""
    codes = np.rint((position + ORIGIN) * 2**18).astype(np.int64)
    script = Script(filter=DEFAULT_FILTER, window=window, lead=lead_word(lead))
    clocks = script.samples(in_angle=codes % 2**18, in_position=codes, in_residual=residual)
    script.idle(LATENCY)
    out = play("sincos_filter", {"ANGLE_BITS": 18, "BITS": 50}, script)
    out = {name.removeprefix("out_"): row[clocks + LATENCY] for name, row in out.items()}
    return out | {"error": 360 * (out["position"] - codes) / 2**18}


def rough_ride(rng, samples, window, angle_bits):
    """Angles and residuals, with noise, spikes and steps on both sides of the window."""

    def jolts(share, size):
        sizes = size * rng.choice([1, 1, 3, 100], samples) * rng.uniform(-1.5, 1.5, samples)
        return (rng.random(samples) < share) * sizes

    size = max(window, 1) / 4096
    speed = rng.choice([0, 0.01, 0.49]) * rng.uniform(-1, 1)
    position = positions(Steady(speed, samples), start=rng.random())
    position += positions(Wander(size / 4, samples, rng.integers(99), 200))
    position += rng.normal(0, size / 8, samples) + jolts(0.03, size) + np.cumsum(jolts(0.002, size))
    residual = jolts(0.03, window * 64) + np.cumsum(jolts(0.005, window * 16))
    residual = np.clip(residual, -(1 << 15), (1 << 15) - 1).astype(np.int64)
    return np.rint(position * 2**angle_bits).astype(np.int64) % 2**angle_bits, residual


def kinds_of_sample(run):
    """For each sample but the last."""
    bridged, smoothed, counted = run.bridged[:-1] == 1, run.smoothed[:-1] == 1, np.diff(run.spikes)
    return {
        "spike": bridged & (counted == 1),
        "first of a step": bridged & (counted == 0),
        "smoothed": smoothed,
        "leaves the loop": smoothed & (run.smoothed[1:] == 0),
    }


@pytest.mark.parametrize(
    ("sim", "angle_bits", "bits"),
    [("verilator", 18, 50), ("icarus", 18, 50), ("icarus", 12, 12), ("icarus", 22, 40)],
)
def test_filter_follows_its_model_with_any_settings_and_gaps(
    play, rng, sim, angle_bits, bits, cover
):
    script, runs, resets = Script(), [], []
    for _ in range(20 if sim == "verilator" else 2):
        script.set(filter=3, in_valid=1)
        script.idle(LATENCY)
        script.pulse("rst")  # with samples on their way
        resets.append(script.clocks)
        script.set(in_valid=0, in_position=0)
        script.idle(LATENCY + 1)
        model = FilterModel(angle_bits, 3)
        for filter_code, window in [(3, 10), (0, 255), (4, rng.integers(256)), (5, 40), (2, 0)]:
            model.retune(filter_code)
            model.window, model.lead = window, rng.integers(1 << 17)
            script.set(filter=filter_code, window=window, lead=model.lead)
            script.idle(1)
            angle, residual = rough_ride(rng, 500 if window else 20, window, angle_bits)
            position = rng.integers(1 << bits, size=len(angle))
            gaps = rng.integers(3, size=len(angle)) * rng.integers(2)
            clocks = script.samples(
                gaps, in_angle=angle, in_residual=residual, in_position=position
            )
            runs.append((clocks + LATENCY, position, model.run(angle, residual)))
            script.set(in_angle=rng.integers(1 << angle_bits), in_residual=999)  # not a sample
            script.idle(LATENCY + 1)
    out = play("sincos_filter", {"ANGLE_BITS": angle_bits, "BITS": bits}, script)
    for clocks, position, expected in runs:
        out.expect(
            clocks,
            out_position=(position + expected.offset) % 2**bits,
            out_velocity=expected.velocity % 2**32,
            **{f"out_{n}": getattr(expected, n) for n in ("bridged", "smoothed", "spikes")},
        )
        assert out["out_valid"][clocks[0] - 1 : clocks[-1] + 2].sum() == len(clocks)
        assert out["out_valid"][clocks].all()
        assert out["out_position"][clocks[-1] + 1] == out["out_position"][clocks[-1]]
        for kind, found in kinds_of_sample(expected).items():
            for backward in set(expected.velocity[:-1][found] < 0):
                cover("filter", kind, "backward" if backward else "forward")
    for name, row in out.items():
        assert not row[np.add.outer(resets, range(LATENCY + 1))].any(), name
    assert all(out[f"out_{name}"].any() for name in ("bridged", "smoothed", "spikes"))


@pytest.mark.parametrize("good", [3, 4])
def test_a_spike_after_reset_is_bridged_only_behind_four_good_samples(play, good):
    out = filtered(play, np.array([0] * good + [0.1, 0]))
    assert out["bridged"].tolist() == [0] * good + [good == 4, 0]


@pytest.mark.parametrize("speed", [0, 1 / 200, -0.41])
def test_a_spike_is_bridged_and_counted_in_angle_or_in_radius(play, speed):
    position = positions(Steady(speed, SETTLED + 100), start=0.99)
    spikes, residual = np.zeros(len(position)), np.zeros(len(position), np.int64)
    at = SETTLED + np.array([10, 30, 32, 50, 70])
    spikes[at] = 7, -170, 1.1 * WINDOW, 0.5 * WINDOW, 0
    residual[at[-2:]] = 2000, -2000
    out = filtered(play, position + spikes / 360, residual=residual)
    assert peak((out["error"] + spikes)[SETTLED:]) < 0.005 and out["smoothed"][SETTLED:].all()
    assert_array_equal(np.flatnonzero(out["bridged"]), at)
    assert_array_equal(np.flatnonzero(np.diff(out["spikes"])), at)


@pytest.mark.parametrize("sim", ["verilator"])
@pytest.mark.parametrize(("first", "good"), [(-11, False), (-10, True), (9, True), (10, False)])
def test_bridging_begins_after_four_samples_within_the_window(play, first, good):
    """From reset, which stands for a radius of 1 at an angle of 0."""
    out = filtered(play, np.array([0, 0, 0, 0, 0.1, 0]), residual=64 * first)
    assert out["bridged"].tolist() == [0, 0, 0, 0, good, 0]


@pytest.mark.parametrize("sim", ["verilator"])
def test_a_spike_of_any_size_leaves_little(play):
    sizes = WINDOW * np.linspace(-3, 3, 241)
    spikes = np.zeros(SETTLED + 50 * len(sizes))
    spikes[SETTLED::50] = sizes
    out = filtered(play, positions(Steady(0.005, len(spikes))) + spikes / 360)
    assert peak((out["error"] + spikes)[SETTLED:]) < 0.25 * WINDOW


@pytest.mark.parametrize("sim", ["verilator"])
@pytest.mark.parametrize("step", [2.1 * WINDOW, -7, 90, -179])
def test_a_real_step_shows_on_its_second_sample_and_is_no_spike(play, step):
    position = positions(Steady(-0.005, 3 * SETTLED))
    position[SETTLED:] += step / 360
    out = filtered(play, position)
    assert out["error"][SETTLED] == pytest.approx(-step, abs=0.01)
    assert peak(out["error"][SETTLED + 1 :]) < 0.02
    assert out["bridged"].sum() == 1 and not out["spikes"].any() and out["smoothed"][-1]


@pytest.mark.parametrize("sim", ["verilator"])
def test_a_position_that_a_lost_signal_holds_is_not_carried_on(play):
    out = filtered(play, positions(Steady(0.05, SETTLED), rest(SETTLED)))
    assert peak(out["error"][SETTLED + 2 :]) < 0.02 and not out["spikes"].any()


@pytest.mark.parametrize("sim", ["verilator"])
def test_only_a_bridged_sample_is_ever_two_windows_from_the_input(play, rng):
    ride = positions(Wander(0.4, 60000, 3, 3000), Wander(0.02, 60000, 4, 3000))
    ride[20000:21000] += rng.random(1000)  # a broken cable
    out = filtered(play, ride)
    assert WINDOW < peak(out["error"][out["bridged"] == 0]) < 2 * WINDOW + 0.002
    assert out["bridged"][20000] and not out["bridged"][20001:21000].any()


@pytest.mark.parametrize("sim", ["verilator"])
def test_spikes_are_bridged_while_the_loop_cannot_keep_up(play):
    position = positions(Ramp(-0.3, 0.3, 6000))
    spikes = 7.0 * (np.arange(6000) % 50 == 49)
    out = filtered(play, position + spikes / 360)
    assert not out["smoothed"].any() and peak(out["error"] + spikes) < 0.3


@pytest.mark.parametrize("sim", ["verilator"])
def test_noise_and_lag_are_as_stated(play, rng):
    noise = 0.05 * rng.standard_normal(50000)
    out = filtered(play, positions(Steady(0.005, 50000)) + noise / 360)
    gain = rms((out["error"] + noise)[SETTLED:]) / 0.05
    assert gain == pytest.approx(1.12 / 2 ** (DEFAULT_FILTER / 2), rel=0.1)
    out = filtered(play, positions(Ramp(0, 2e-3, 2000)))
    assert out["error"][-1] == pytest.approx(-360e-6 * 4**DEFAULT_FILTER, rel=0.01)


@pytest.mark.parametrize(("speed", "lead"), [(0.005, 39.5), (-0.49, 127.999), (0.49, 0.25)])
def test_the_lead_alone_moves_the_position_by_the_travel_in_that_time(play, speed, lead):
    out = filtered(play, positions(Steady(speed, SETTLED + 100)), lead, window=0)
    assert out["error"][SETTLED:] == pytest.approx(360 * speed * lead, abs=0.02)
    assert not out["bridged"].any() and not out["smoothed"].any()


@pytest.mark.parametrize("sim", ["verilator"])
@pytest.mark.parametrize(("filter_code", "samples"), [(0, 64), (9, 4096), (15, 1 << 18)])
def test_smoothing_begins_after_eight_time_constants(play, filter_code, samples):
    script = Script(filter=filter_code, window=1)
    clocks = script.samples(in_angle=np.zeros(samples + 9))
    out = play("sincos_filter", {"ANGLE_BITS": 18, "BITS": 50}, script)
    out.expect_high("out_smoothed", clocks[samples + LATENCY :])


@pytest.mark.parametrize("samples", [-0.01, 128])
def test_a_lead_that_does_not_fit_is_refused(samples):
    with pytest.raises(ValueError, match="0 to under 128 samples"):
        lead_word(samples)
