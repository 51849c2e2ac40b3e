"""V1, V2 and P1 for a resolver: from sincos_encoder's `excitation` to the frames of a master."""

import numpy as np
import pytest
from drive_side import ON_VERILATOR

from sincos_models.catalogue.resolvers import TOP_PACE, V1_PEAK
from sincos_models.cores.formats import from_ellipse
from sincos_models.judging.metrics import peak, rms
from sincos_tools.calibration import Calibration
from sincos_tools.flash import flash_image
from sincos_tools.scaling import Scaling

pytestmark = ON_VERILATOR
SLOW = pytest.mark.slow
PERIOD = 10_000
DEFAULT = {"RESOLVER": 1}
ELLIPSE = {"offset_sin": 0.008, "offset_cos": -0.008, "amplitude_sin": 0.804}
ELLIPSE |= {"amplitude_cos": 0.796, "phase": np.radians(0.5)}
WINDINGS = {"winding_sin": 1, "winding_cos": 1, "adc_offset": 0.03, "carrier_third": -0.1}
IMAGE = flash_image(
    Calibration("hec", None, 18, Scaling.of_codes(14), from_ellipse(**ELLIPSE))
).data


def started(board, pace, shift, image=IMAGE, period=PERIOD, **world):
    """`pace` is in carrier periods a line."""
    shifts = dict(zip(("shift_sin", "shift_cos"), np.radians([shift + 1, shift - 1]), strict=True))
    world = ELLIPSE | WINDINGS | shifts | {"trigger_period": 0} | world
    board.start(image, speed=1 / (pace * period), carrier_clocks=period, **world)
    return board


def misses(board, polls):
    """Degrees within the line, in frames that must be free of errors."""
    polled = board.polls(polls)
    assert not polled.error.any()
    return (board.miss(polled) + 180) % 360 - 180


def test_a_restored_resolver_is_right_at_once_and_after_its_excitation_returns(bench, sim):
    board = started(bench(DEFAULT), -40.3, 60)
    board.run(60 * PERIOD)
    board.poll()
    assert peak(misses(board, 30)) <= V1_PEAK
    board.set(level=0)
    board.run(4 * PERIOD)
    assert board.poll().error
    board.set(level=1)
    board.run(25 * PERIOD)
    board.poll()
    assert peak(misses(board, 30)) <= V1_PEAK


@SLOW
@pytest.mark.parametrize(("pace", "shift"), [(TOP_PACE, -74), (-TOP_PACE - 0.3, 74), (25.3, 10)])
def test_v1_from_cold(bench, sim, pace, shift):
    board = started(bench(DEFAULT), pace, shift, image=b"")
    board.run(round((30 * abs(pace) + 700) * PERIOD))
    board.poll()
    miss = misses(board, 1000)
    print(f"peak {60 * peak(miss):.2f}', RMS {60 * rms(miss):.2f}', mean {60 * miss.mean():.2f}'")
    assert board.world.out_locked and peak(miss) <= V1_PEAK


@SLOW
@pytest.mark.parametrize(
    "broken", [{"winding_sin": 0}, {"winding_cos": 0}, {"level": 1.8}], ids=str
)
@pytest.mark.parametrize("pace", [20.3, -11.7])
def test_v2(bench, sim, pace, broken):
    board = started(bench(DEFAULT), pace, -74)
    board.run(int(board.rng.integers(100 * PERIOD, 120 * PERIOD)))
    board.poll()
    assert not board.poll().error
    board.set(**broken)
    board.run(round((4 if "level" in broken else abs(pace) / 2) * PERIOD))
    assert board.poll().error
    board.travel(2.3)
    board.set(**dict.fromkeys(broken, 1))
    board.run(25 * PERIOD)
    board.travel(3)
    board.poll()
    assert peak(misses(board, 30)) < 0.5


@SLOW
def test_the_carrier_follows_a_pwm_on_another_clock(bench, sim):
    """At twice the carrier, and 0.02 % slow. The position stays right while the carrier slips."""
    board = started(bench(DEFAULT), 30.3, 20, trigger_period=PERIOD // 2 + 1)
    board.run(300 * PERIOD)
    board.poll()
    assert peak(misses(board, 100)) <= V1_PEAK


@SLOW
@pytest.mark.parametrize(
    ("samples", "period", "more"),
    [
        (50, 50_000, {"ADC_PIPELINED": 1}),
        (2, 6000, {"CARRIER_CLOCKS": 0, "ADC_PERIOD": 0}),
        (20, 6000, {"CARRIER_CLOCKS": 0, "ADC_PERIOD": 0, "ADC_PIPELINED": 1}),
    ],
    ids=["2 kHz", "both peaks", "a drive's carrier"],
)
def test_p1_allows_for_the_delay_of_each_kind(bench, sim, samples, period, more):
    build = DEFAULT | {"RESOLVER_SAMPLES": samples, "CARRIER_CLOCKS": period} | more
    world = {"shift_sin": 0, "shift_cos": 0, "carrier_third": 0}
    if not build["CARRIER_CLOCKS"]:
        world |= {"drives_samples": samples, "trigger_period": period // samples}
    board = started(bench(build), 20.3, 0, period=period, **world)
    board.run(80 * period)
    board.poll()
    miss, clock = misses(board, 100), 360 * board.world.speed
    print(f"RMS {rms(miss):.4f}, mean {miss.mean():.4f}, a clock {clock:.4f}")
    assert rms(miss) <= 0.03 + clock and abs(miss.mean()) <= 0.01 + 3 * clock
