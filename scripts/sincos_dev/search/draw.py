"""Random cases. Each effect is drawn up to the size that a target states for it alone."""

from dataclasses import replace
from math import exp, log, pi, radians
from typing import Any

import numpy as np

from sincos_dev.search.case import Case
from sincos_models.catalogue.hazards import SETTLING, varying
from sincos_models.catalogue.service import RINGING
from sincos_models.catalogue.variant import CORES, REVOLUTION, with_headroom
from sincos_models.signal.amplitude import Dirt, Fade, Modulation, RollOff, Runout, SupplyRipple
from sincos_models.signal.encoder import Bump, Course, Encoder, Harmonic
from sincos_models.signal.motion import Leg, Ramp, Wander, rest, swing, travel
from sincos_models.signal.noise import Bursts, Interference, Switching, WhiteNoise

_CHANCE = 0.25  # of each effect
_TOP_SPEED = 0.2  # lines per sample
_SKEW_PACE = 60  # so that the fastest move stays within S6's 0.05 line per sample


class Dice:
    def __init__(self, seed: int, number: int) -> None:
        self.rng = np.random.default_rng([seed, number])

    def between(self, low: float, high: float) -> float:
        """Four digits, so that a finding prints briefly and still exactly."""
        return float(f"{self.rng.uniform(low, high):.4g}")

    def spread(self, low: float, high: float) -> float:
        return float(f"{exp(self.rng.uniform(log(low), log(high))):.4g}")

    def size(self, most: float) -> float:
        return self.between(-most, most)

    def angle(self) -> float:
        return self.between(0, 2 * pi)

    def sign(self) -> int:
        return int(self.rng.choice([-1, 1]))

    def happens(self, chance: float = _CHANCE) -> bool:
        return bool(self.rng.random() < chance)


def _leg(dice: Dice, pace: float) -> Leg:
    """From 1.5 times slower to 3 times faster than `pace`."""
    pace = max(1 / _TOP_SPEED + 0.3, dice.spread(pace / 3, pace * 1.5))
    speed, samples = dice.sign() / pace, round(dice.spread(4, 40) * pace)
    legs: list[Leg] = [
        travel(dice.sign() * dice.spread(0.3, 40), pace),
        rest(samples // 2),
        Ramp(speed, -speed * dice.between(0, 1), samples),
        swing(dice.sign() * dice.spread(0.1, 0.5), 2 * pace, dice.spread(4, 30)),
        swing(dice.sign() * dice.spread(0.5, 20), pace, 40),
        swing(dice.sign() * dice.spread(0.5, 2), pace, 40),
        Wander(abs(speed), 2 * samples, int(dice.rng.integers(1000)), dwell=round(5 * pace)),
    ]
    return legs[dice.rng.integers(len(legs))]


def _common(dice: Dice, pace: float, settled: int) -> tuple[Modulation, ...]:
    """None repeats once or twice per line: the radius could not tell that from the ellipse."""
    after = settled + round(dice.between(-REVOLUTION, REVOLUTION) * pace)
    changes: list[Modulation] = [
        Runout(dice.size(0.15), dice.spread(32, 128), dice.angle()),
        Runout(dice.size(0.06), dice.spread(7, 32), dice.angle()),
        SupplyRipple(dice.size(0.02), round(dice.spread(3, 10) * pace, 1), dice.angle()),
        Fade(dice.between(0.8, 1.2), after=after),
        Fade(dice.between(0.25, 1), round(dice.spread(64, 200) * pace), after // 2),
        RollOff(dice.between(0, 0.3), min(round(3 / pace, 4), _TOP_SPEED)),
        Dirt(dice.between(0, 0.5), dice.between(3, 6), dice.between(0, REVOLUTION)),
    ]
    return tuple(change for change in changes if dice.happens())


def _interference(dice: Dice) -> tuple[Interference, ...]:
    seed, sin, cos = int(dice.rng.integers(1000)), dice.size(0.1), dice.size(0.1)
    kinds: list[Interference] = [
        WhiteNoise(dice.size(0.02), dice.size(0.02), seed),
        Switching(sin, cos, dice.between(20, 50)),
        Switching(sin, cos, dice.between(20, 50), RINGING),
        Bursts(0.02, dice.between(0, 1), dice.between(0.05, 0.5), dice.between(0.02, 0.6), seed),
    ]
    return (kinds[dice.rng.integers(len(kinds))],) if dice.happens() else ()


def _encoder(dice: Dice, pace: float, settled: int) -> Encoder:
    ellipse: dict[str, Any] = {
        "offset_sin": dice.size(0.06),
        "offset_cos": dice.size(0.06),
        "amplitude_sin": dice.between(0.92, 1.08),
        "amplitude_cos": dice.between(0.92, 1.08),
    }
    encoder = Encoder(
        lines=REVOLUTION,
        amplitude=dice.between(0.5, 0.85),
        phase=dice.size(radians(3)),
        harmonics=tuple(
            Harmonic(order, dice.between(0.005, 0.02), dice.angle())
            for order in (2, 3, 5)
            if dice.happens()
        ),
        noise=dice.spread(1, 100) if dice.happens() else 1.0,
        common=_common(dice, pace, settled),
        skew=dice.size(0.5) if pace >= _SKEW_PACE and dice.happens(0.5) else 0.0,
        **ellipse,
    )
    if dice.happens():  # a good encoder has the most to lose
        ellipse = {"offset_sin": 0.0, "offset_cos": 0.0, "amplitude_sin": 1.0, "amplitude_cos": 1.0}
        encoder = replace(encoder, phase=0.0, **ellipse)
    drift = float(f"{dice.size(0.004) / (REVOLUTION * pace):.4g}") if dice.happens() else 0.0
    encoder = replace(encoder, interference=_interference(dice), offset_drift=drift)
    if dice.happens():
        phases = {name: dice.angle() for name in ellipse if dice.happens(0.7)}
        encoder = varying(encoder, dice.spread(2, REVOLUTION), dice.between(0, 0.02), **phases)
    elif dice.happens():
        name = str(dice.rng.choice(["offset_sin", "offset_cos"]))
        defect = Bump(dice.size(0.05), dice.angle(), dice.between(0.4, 0.8))
        ellipse[name] = Course(ellipse[name], bumps=(defect,))
        encoder = replace(encoder, **ellipse)
    return replace(encoder, amplitude=round(with_headroom(encoder).amplitude, 3))


def draw(seed: int, number: int) -> Case:
    """A case depends on these two alone, so any one can be made again."""
    dice = Dice(seed, number)
    pace = dice.spread(9, 400)
    cold, later = (
        tuple(_leg(dice, pace) for _ in range(dice.rng.integers(most + 1))) for most in (2, 4)
    )
    settled = sum(leg.samples for leg in cold) + round(SETTLING * pace)
    core = CORES[number % len(CORES)]
    return Case(
        f"search-{core}-{seed}-{number}", core, _encoder(dice, pace, settled), pace, dice.sign(),
        cold, later, start=dice.between(0, REVOLUTION), seed=number,
    )  # fmt: skip
