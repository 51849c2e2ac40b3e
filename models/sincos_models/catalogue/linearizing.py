"""Targets L1 to L4 and N8 to N10: the line table, learned in service."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import pi, radians

from sincos_models.catalogue.hazards import mixed_harmonics
from sincos_models.catalogue.variant import CORES, HEALTHY, Variant, with_headroom
from sincos_models.judging.expectations import FLOOR, always, at_least, at_most, never
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.encoder import AngleError, Encoder, Harmonic
from sincos_models.signal.motion import (
    Chain,
    Cogging,
    Leg,
    Ramp,
    SpeedRipple,
    Wander,
    easing,
    rest,
    swing,
)
from sincos_models.signal.noise import Bursts
from sincos_models.signal.presets import MAGNETIC

L1_RMS = 0.03  # degrees, from 16 samples per line on
_PACES = (
    (9, 9, 16),
    (9.37, 9, 16),
    (16, 16, 32),
    (23.7, 16, 64),
    (64, 32, 128),
    (400.7, 128, 1000),
)


def steady(v: Variant, lines: float, pace: float) -> Leg:
    """With 1 % of slow ripple. It ends with a whole period, at the mean speed."""
    periods = max(1, round(lines / v.number(100, 40, 300)))
    leg = v.travel(lines, pace)
    return SpeedRipple(leg, 0.01, leg.samples / periods)


def _distorted(v: Variant) -> Encoder:
    pure = AngleError(2, radians(0.7), v.angle(0.9))
    return v.imperfect(v.number(0.8, 0.5, 0.85), harmonics=mixed_harmonics(v), angle_errors=(pure,))


def _moves(v: Variant, pace: float) -> dict[str, Leg]:
    """Rests and reversals, and no steady motion."""
    top = v.direction / pace
    strokes: list[Leg] = []
    for size in (1, -0.6, 0.3, -1, 0.8, 0.1, -0.4) * 3:
        peak, samples = top * size, round(v.number(7, 1, 30) * pace / abs(size) ** 0.5)
        strokes += [Ramp(0, peak, samples), Ramp(peak, 0, samples), rest(round(3 * pace))]
    return {
        "strokes": Chain(tuple(strokes)),
        "swinging": swing(v.direction * v.number(30.3, 2, 100), pace, 400),
        "wandering": Wander(
            abs(top), round(800 * pace), int(v.rng.integers(1 << 31)), dwell=round(20 * pace)
        ),
    }


def learning(v: Variant) -> Iterator[Scenario]:
    for core, (stated, *paces) in product(CORES, _PACES):
        pace = v.pace(stated, *paces)
        accurate = at_most("rms_less_mean", L1_RMS if stated >= 16 else 0.1)
        flags = (always("line_settled"),)
        yield v.scenario(
            "L1", core, f"{stated}", _distorted(v),
            Step(v.travel(4, pace), "new", (never("line_learning"), never("line_settled"))),
            Step(steady(v, 996, pace), "learning", (at_least("line_learning", 0.1), *HEALTHY)),
            Step(steady(v, 200, pace), "learned", (accurate, *flags, *HEALTHY)),
            line_table=True,
        )  # fmt: skip


def keeping(v: Variant) -> Iterator[Scenario]:
    for core, stated in product(CORES, (16, 64.3)):
        pace = v.pace(stated, 16, 120)
        learned = steady(v, 1000, pace)
        for case, leg in _moves(v, pace).items():
            yield v.scenario(
                "L2", core, f"{case}_{stated}", _distorted(v),
                Step(learned, "learning", HEALTHY),
                Step(Chain((easing(learned, leg), leg)), "moving",
                     (at_most("rms_less_mean", 0.04), *HEALTHY)),
                line_table=True,
            )  # fmt: skip


def never_steady(v: Variant) -> Iterator[Scenario]:
    for core, stated in product(CORES, (11.3, 64.3)):
        pace = v.pace(stated, 9, 200)
        for case, leg in _moves(v, pace).items():
            yield v.scenario(
                "L3", core, f"{case}_{stated}", v.constant(),
                Step(leg, "at first", HEALTHY),
                Step(Chain((easing(leg, leg), leg)), "later",
                     (at_most("rms_less_mean", 0.03), *HEALTHY)),
                line_table=True,
            )  # fmt: skip


def magnetic(v: Variant, amplitude: float) -> Encoder:
    """It is a model of what L4 describes, and no recording."""
    encoder = replace(
        v.constant(lines=1),
        amplitude=amplitude,
        noise=radians(0.3) * amplitude * 8192,
        harmonics=(Harmonic(2, v.number(0.03, 0, 0.04), v.angle(1.1)),),
        angle_errors=tuple(
            replace(each, size=each.size * v.number(1, 0.3, 1), phase=v.angle(each.phase))
            for each in MAGNETIC.angle_errors
        ),
    )
    return with_headroom(encoder)


def off_centre_magnet(v: Variant) -> Iterator[Scenario]:
    for core, amplitude in product(CORES, (0.4, 0.9)):
        pace = v.pace(1000, 500, 1500)
        yield v.scenario(
            "L4", core, f"{amplitude}", magnetic(v, v.number(amplitude, 0.4, 0.9)),
            Step(steady(v, 40, pace), "learning", HEALTHY),
            Step(steady(v, 40, pace), "learned", (at_most("rms_less_mean", 0.45), *HEALTHY)),
            line_table=True,
        )  # fmt: skip


def vibrating(v: Variant) -> Iterator[Scenario]:
    for core, (case, cycles) in product(CORES, (("near", 2.1), ("half", 0.5), ("high", 3.9))):
        pace = v.pace(64.3, 16, 200)
        cycles = int(v.number(cycles, 0, 5)) + v.number(cycles % 1, 0.1, 0.9)  # per line
        first, then = (
            SpeedRipple(steady(v, lines, pace), 2 * pi * cycles * 0.01, pace / cycles)
            for lines in (1000, 200)
        )
        yield v.scenario(
            "N8", core, case, v.constant() if case == "half" else _distorted(v),
            Step(first, "learning", HEALTHY),
            Step(then, "learned", (at_most("rms_less_mean", 0.1), *HEALTHY)),
            line_table=True,
        )  # fmt: skip


def bursty(v: Variant) -> Iterator[Scenario]:
    """The floor has no table. N9's speed loop is in `sincos_dev.benchmark.closed_loop`."""
    for core, (stated, low, high) in product(CORES, ((64.3, 16, 200), (1000.3, 300, 1500))):
        pace = v.pace(stated, low, high)
        noise = Bursts(
            v.number(0.02, 0.01, 0.03), v.number(0.3, 0, 1), v.number(0.25, 0.1, 0.5),
            v.number(0.3, 0.1, 1), v.seed,
        )  # fmt: skip
        no_worse = (at_most("rms_less_mean", 1.05, FLOOR), *HEALTHY)
        yield v.scenario(
            "N9", core, f"{stated}", v.imperfect(0.7, interference=(noise,)),
            Step(steady(v, 20_000 / pace + 20, pace), "locking"),
            *(Step(steady(v, lines, pace), f"{lines} lines", no_worse) for lines in (40, 160)),
            line_table=True,
        )  # fmt: skip


def cogging(v: Variant) -> Iterator[Scenario]:
    for core in CORES:
        pace, cycles = v.pace(150.3, 50, 400), round(v.number(6, 0.5, 6.5))
        slow = Cogging(steady(v, 300, pace), 0.5 / 360, cycles, v.angle(1))
        fast, judged = (
            replace(slow, leg=steady(v, lines, pace / 3), swing=slow.swing / 9)
            for lines in (150, 50)
        )
        clean = (at_most("rms_less_mean", 0.08), *HEALTHY)
        yield v.scenario(
            "N10", core, "", _distorted(v),
            Step(slow, "slow", HEALTHY),
            Step(Chain((easing(slow, fast), fast)), "speeding up", HEALTHY),
            Step(judged, "fast", clean),
            Step(Chain((easing(judged, slow), slow)), "slow again", clean),
            line_table=True,
        )  # fmt: skip


FAMILIES = (learning, keeping, never_steady, off_centre_magnet, vibrating, bursty, cogging)
