"""How the shaft moves. Positions are in lines and speeds in lines per sample.

A leg gives its displacement in closed form, so any part of a long run can be made on its own.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]


class Leg(Protocol):
    @property
    def samples(self) -> int: ...

    def displacement(self, elapsed: Floats) -> Floats:
        """Lines moved after `elapsed` samples, from 0 to `samples`."""


@dataclass(frozen=True)
class Steady:
    speed: float
    samples: int

    def displacement(self, elapsed: Floats) -> Floats:
        return self.speed * elapsed


@dataclass(frozen=True)
class Ramp:
    """Constant acceleration; a reversal if the two speeds differ in sign."""

    start_speed: float
    end_speed: float
    samples: int

    def displacement(self, elapsed: Floats) -> Floats:
        acceleration = (self.end_speed - self.start_speed) / max(self.samples, 1)
        return (self.start_speed + acceleration / 2 * elapsed) * elapsed


@dataclass(frozen=True)
class Dither:
    """A sinusoid of `swing` lines to either side, `period` samples long."""

    swing: float
    period: float
    samples: int

    def displacement(self, elapsed: Floats) -> Floats:
        return self.swing * np.sin(2 * np.pi / self.period * elapsed)


@dataclass(frozen=True)
class Wander:
    """Seeded random motion: every `dwell` samples the speed has ramped to a new random value.

    The values include rest, creep and `top_speed` itself, in both directions.
    """

    top_speed: float
    samples: int
    seed: int = 0
    dwell: int = 2000

    @cached_property
    def _knots(self) -> tuple[Floats, Floats]:
        draws = np.random.default_rng(self.seed).uniform(-1.1, 1.1, self.samples // self.dwell + 2)
        speeds = self.top_speed * np.clip(draws, -1, 1) ** 3
        speeds[0] = 0
        moves = (speeds[:-1] + speeds[1:]) / 2 * self.dwell
        return speeds, np.concatenate([[0], np.cumsum(moves)])

    def displacement(self, elapsed: Floats) -> Floats:
        speeds, places = self._knots
        knot = elapsed.astype(np.int64) // self.dwell
        since = elapsed - knot * self.dwell
        half_acceleration = np.diff(speeds) / (2 * self.dwell)
        return places[knot] + (speeds[knot] + half_acceleration[knot] * since) * since


@dataclass(frozen=True)
class Coast:
    """No drive: viscous drag with a `time_constant` in samples, and dry friction, to a stop."""

    start_speed: float
    time_constant: float
    samples: int
    friction: float = 0.0  # the speed that it takes off in each sample

    def displacement(self, elapsed: Floats) -> Floats:
        speed, dry = abs(self.start_speed), self.friction * self.time_constant
        if dry:
            elapsed = np.minimum(elapsed, self.time_constant * np.log1p(speed / dry))
        decayed = -self.time_constant * np.expm1(-elapsed / self.time_constant)
        return np.sign(self.start_speed) * ((speed + dry) * decayed - dry * elapsed)


@dataclass(frozen=True)
class SpeedRipple:
    """The speed of `leg` swings by the fraction `depth`, once in `period` samples."""

    leg: Leg
    depth: float
    period: float
    phase: float = 0.0

    @property
    def samples(self) -> int:
        return self.leg.samples

    def displacement(self, elapsed: Floats) -> Floats:
        rate = 2 * np.pi / self.period
        gained = np.sin(rate * elapsed + self.phase) - np.sin(self.phase)
        return self.leg.displacement(elapsed + self.depth / rate * gained)


@dataclass(frozen=True)
class Cogging:
    """The shaft runs ahead of `leg` by up to `swing` lines, `cycles` times per line.

    It belongs to the shaft, so give the position at which the leg starts. Behind the same torque,
    inertia makes `swing` fall with the square of the speed.
    """

    leg: Leg
    swing: float
    cycles: float
    phase: float = 0.0
    start: float = 0.0

    @property
    def samples(self) -> int:
        return self.leg.samples

    def displacement(self, elapsed: Floats) -> Floats:
        def ahead(moved: Floats | float) -> Floats:
            turn = 2 * np.pi * self.cycles * np.add(self.start, moved)
            return np.asarray(self.swing * np.sin(turn + self.phase))

        # The leg's own clock starts where the cogging then puts the shaft at `start`.
        behind = 0.0
        for _ in range(20):
            behind = float(ahead(-behind))
        moved = self.leg.displacement(elapsed) - behind
        return moved + ahead(moved)


@dataclass(frozen=True)
class Chain:
    """Several legs as one, so that one step can be judged over them all."""

    legs: tuple[Leg, ...]

    @property
    def samples(self) -> int:
        return sum(leg.samples for leg in self.legs)

    def displacement(self, elapsed: Floats) -> Floats:
        moved, began = np.zeros_like(elapsed), 0
        for number, leg in enumerate(self.legs, 1):
            first = 0 if number > 1 else None
            last = leg.samples if number < len(self.legs) else None
            moved += leg.displacement(np.clip(elapsed - began, first, last))
            began += leg.samples
        return moved


def travel(lines: float, samples_per_line: float) -> Steady:
    """Move by `lines`, backward if negative, to the nearest sample."""
    speed = (1 if lines >= 0 else -1) / samples_per_line
    return Steady(speed, round(abs(lines) * samples_per_line))


def rest(samples: int) -> Steady:
    return Steady(0.0, samples)


def swing(lines: float, samples_per_line: float, travelled: float) -> Dither:
    """To and fro by `lines` to either side, at this pace in the middle, for `travelled` lines."""
    period = 2 * np.pi * abs(lines) * samples_per_line
    return Dither(lines, period, round(period * travelled / (4 * abs(lines))))


def speeds(position: Floats) -> Floats:
    return np.gradient(position) if len(position) > 1 else np.zeros(len(position))


def easing(before: Leg, after: Leg, samples: int = 100) -> Ramp:
    """What joins two legs with no jump in speed, which no shaft could make."""

    def speed(leg: Leg, elapsed: float) -> float:
        return round(float(np.diff(leg.displacement(elapsed + np.array([0, 1e-4])))[0]) * 1e4, 6)

    return Ramp(speed(before, before.samples), speed(after, 0), samples)


def distance(leg: Leg) -> float:
    """Where a leg ends, from where it began."""
    return float(leg.displacement(np.array([float(leg.samples)]))[0])


def positions(*legs: Leg, start: float = 0.0) -> Floats:
    """The position at every sample of these legs, one after the other."""
    parts = [np.empty(0)]
    for leg in legs:
        parts.append(start + leg.displacement(np.arange(leg.samples, dtype=np.float64)))
        start += distance(leg)
    return np.concatenate(parts)
