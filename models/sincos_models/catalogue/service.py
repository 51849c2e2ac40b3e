"""Targets N1, N2, N4, N6 and N7: signals and motion as a drive has them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import Any

from sincos_models.catalogue.accuracy import twelve_revolutions
from sincos_models.catalogue.hazards import NO_WORSE
from sincos_models.catalogue.variant import CORES, HEALTHY, REVOLUTION, Variant, with_headroom
from sincos_models.judging.expectations import (
    FIXED_ELLIPSE,
    FLOOR,
    always,
    at_least,
    at_most,
    never,
)
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.amplitude import Dirt, Modulation, RollOff, Runout
from sincos_models.signal.defects import Spike
from sincos_models.signal.encoder import Encoder
from sincos_models.signal.motion import Chain, Leg, Ramp, Steady, rest, swing
from sincos_models.signal.noise import Bursts, Interference, Switching, WhiteNoise

_COUNTED = never("lost_counts")
_LOCKED = at_least("locked", 0.95)
RINGING = (1, -0.8, 0.6, -0.4)


def _perfect(v: Variant, **effects: Any) -> Encoder:
    amplitude = v.number(0.8, 0.5, 0.85)
    return with_headroom(replace(Encoder(REVOLUTION, amplitude, noise=1), **effects))


def slow_and_noisy(v: Variant) -> Iterator[Scenario]:
    """Noise that is not round throws a sample forward and outward together."""
    paces = ((300, 300, 1000), (3000, 1000, 5000), (20_000, 5000, 20_000))
    for core, (stated, *pace_range) in product(CORES, paces):
        seed = int(v.rng.integers(1 << 31))
        kinds: dict[str, Interference] = {
            "one_channel": WhiteNoise(0.02, 0, seed),
            "common": WhiteNoise(0.02, 0.02, seed),
            "spikes_20": Switching(0.1, 0.06, round(v.number(20, 20, 35))),
            "spikes_50": Switching(0.1, 0.06, round(v.number(50, 35, 50))),
            "ringing": Switching(0.1, v.number(0.1, -0.1, 0.1), 20, RINGING),
        }
        for number, (case, kind) in enumerate(kinds.items()):
            pace = v.pace(stated, *pace_range)
            noisy = v.imperfect(0.7, interference=(kind,))
            encoder = _perfect(v, interference=(kind,)) if number % 2 else noisy
            yield v.scenario(
                "N1", core, f"{case}_{stated}", encoder,
                Step(v.travel(12, pace), "learning", (NO_WORSE, _COUNTED)),
                Step(v.travel(max(8, 30_000 / pace), pace), "settled",
                     (at_most("rms", 1.1, per=FLOOR), _LOCKED, *HEALTHY)),
            )  # fmt: skip


def lock_through_noise(v: Variant) -> Iterator[Scenario]:
    for core in CORES:
        for case, duty in (("sparse", 0.05), ("dense", 0.6)):
            bursts = Bursts(0.02, v.number(0.3, 0, 1), v.number(0.2, 0.05, 0.5), duty, v.seed)
            pace = v.pace(1000, 500, 1500)
            yield v.scenario(
                "N2", core, f"{case}_bursts", v.imperfect(0.7, interference=(bursts,)),
                Step(v.travel(12, pace), "learning", (_COUNTED,)),
                Step(v.travel(60, pace), "settled", (_LOCKED, *HEALTHY)),
            )  # fmt: skip
        for stated, *paces in ((9, 9, 16), (200, 16, 300)):
            pace, steps = v.pace(stated, *paces), []
            for size in (0.05, -0.2, 0.5, -1, 2, -2):
                wild = Spike(*v.rng.permutation([size, 0]))
                steps += [
                    Step(Steady(v.direction / pace, 1), "wild", defect=wild),
                    Step(v.travel(20.3, pace), "settled", (_LOCKED, at_most("rms", 0.03))),
                ]
            encoder = v.constant()
            yield v.scenario("N2", core, f"lock_{stated}", encoder, *v.converge(core, pace), *steps)


def _move(speed: float, cruise: float) -> Leg:
    """With ramps of 5 lines, and then 64 samples of rest."""
    ramp = round(10 / abs(speed))
    cruising = Steady(speed, round(cruise / abs(speed)))
    return Chain((Ramp(0, speed, ramp), cruising, Ramp(speed, 0, ramp), rest(64)))


def unequal_delays(v: Variant) -> Iterator[Scenario]:
    """The phase error is in proportion to speed. Behind filters, the ratio changes a little too."""
    lengths = {"short": (20, 5, 40), "long": (300, 40, 500)}
    for core, (length, cruise) in product(CORES, lengths.items()):
        delay = v.number(0.05, -0.06, 0.06)
        encoders = {
            "delay": v.imperfect(0.8, skew=delay),
            "filters": v.imperfect(0.8, filters=(0.5, 0.5 + delay)),
        }
        for case, encoder in encoders.items():
            moves = [_move(v.direction * 0.1 * (-1) ** n, v.number(*cruise)) for n in range(17)]
            steps = [Step(Chain(tuple(moves[:9])), "learning", (_COUNTED,))]
            for move in moves[9:13]:
                steps += [Step(move), Step(rest(100), "at rest", (at_most("peak", 0.15),))]
            no_worse = (at_most("rms", 1, per=FIXED_ELLIPSE), *HEALTHY)
            steps.append(Step(Chain(tuple(moves[13:])), "moving", no_worse))
            yield v.scenario("N4", core, f"{case}_{length}", encoder, *steps)


def short_strokes_from_reset(v: Variant) -> Iterator[Scenario]:
    """No longer stroke has shown the ellipse, so there is nothing better to hold."""
    for core, (stated, *strokes) in product(CORES, ((1.05, 1, 1.2), (1.4, 1.2, 2), (3.3, 2, 4))):
        pace, stroke = v.pace(37.1, 12, 300), v.number(stated, *strokes)
        levels: dict[str, Modulation] = {
            "tilt": Runout(0.1 * 20 / 6.283, 20, v.number(0, -0.3, 0.3)),
            "dip": Dirt(v.number(0.5, 0.05, 0.5), v.number(3, 3, 6), v.number(0.9, -3, 3)),
            "roll_off": RollOff(v.number(0.28, 0.02, 0.3), 1 / pace),
        }
        leg = swing(v.direction * stroke / 2, pace, 100)
        for case, level in levels.items():
            step = Step(leg, "cold", (NO_WORSE, _COUNTED))
            encoder, start = _perfect(v, common=(level,)), v.number(0.3, 0, 1)
            yield v.scenario("N6", core, f"{case}_{stated}", encoder, step, start=start)
    for core in CORES:
        leg = swing(v.direction * 0.6, v.pace(37.1, 12, 300), 200)
        yield v.scenario(
            "N6", core, "flat", v.imperfect(v.number(0.8, 0.5, 0.85)),
            Step(leg, "learning", (NO_WORSE, *HEALTHY)),
            Step(leg, "settled", (at_most("rms", 1.1, per=FLOOR), always("locked"), *HEALTHY)),
        )  # fmt: skip


def weak_and_good(v: Variant) -> Iterator[Scenario]:
    """It is round long before the level has come up, and the radius limits must wait for that."""
    for core, stated in product(CORES, (9.3, 14.1, 64.3)):
        encoder = replace(_perfect(v), amplitude=v.number(0.15, 0.12, 0.3))
        leg = v.travel(150, v.pace(stated, 0.9 * stated, 1.5 * stated))
        yield v.scenario("weak", core, f"{stated}", encoder, Step(leg, "cold", HEALTHY))


def offsets_that_drift(v: Variant) -> Iterator[Scenario]:
    for stated, *paces in ((11.3, 9, 30), (64.3, 30, 300)):
        encoder, pace = v.paper(), v.pace(stated, *paces)
        drift = v.rng.choice([-0.004, 0.004]) / (REVOLUTION * pace)
        yield v.scenario(
            "N7", "ihec", f"{stated}", encoder,
            *twelve_revolutions(v, pace),
            Step(v.travel(20 * REVOLUTION, pace), "drifting",
                 (at_most("peak", 0.2), always("locked"), *HEALTHY),
                 encoder=replace(encoder, offset_drift=drift)),
        )  # fmt: skip


FAMILIES = (
    slow_and_noisy,
    lock_through_noise,
    unequal_delays,
    short_strokes_from_reset,
    weak_and_good,
    offsets_that_drift,
)
