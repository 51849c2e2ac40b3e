"""Interference as a drive makes it, in units of the encoder's amplitude."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from sincos_models.signal.amplitude import ShaftState
from sincos_models.signal.motion import Floats


class Interference(Protocol):
    @property
    def highest(self) -> float:
        """About the largest value, for keeping a signal off the rails."""

    def at(self, shaft: ShaftState) -> tuple[Floats, Floats]:
        """What it adds to the sine and to the cosine."""


def _uniform(seed: int, shaft: ShaftState, count: int) -> Floats:
    """Rows of random numbers that depend on each sample's age alone, whatever the chunks."""
    stream = np.random.PCG64(seed).advance(count * int(shaft.age[0]))
    return np.random.Generator(stream).random((len(shaft.age), count)).T


def _normal(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    """Box and Muller's transform. Unlike numpy's own, it uses a fixed count of random numbers."""
    radius = np.sqrt(-2 * np.log1p(-first))
    return radius * np.sin(2 * np.pi * second), radius * np.cos(2 * np.pi * second)


@dataclass(frozen=True)
class _OnBoth:
    """One waveform, which reaches the two channels with these weights."""

    sin: float
    cos: float

    @property
    def highest(self) -> float:
        return max(abs(self.sin), abs(self.cos))

    def _spread(self, waveform: Floats) -> tuple[Floats, Floats]:
        return self.sin * waveform, self.cos * waveform


@dataclass(frozen=True)
class WhiteNoise(_OnBoth):
    """The weights are RMS values."""

    seed: int = 0

    @property
    def highest(self) -> float:
        return 5 * super().highest

    def at(self, shaft: ShaftState) -> tuple[Floats, Floats]:
        return self._spread(_normal(*_uniform(self.seed, shaft, 2))[0])


@dataclass(frozen=True)
class Switching(_OnBoth):
    """The samples of `shape` once in `period`: a spike, or the ringing after an edge."""

    period: float
    shape: tuple[float, ...] = (1.0,)

    def at(self, shaft: ShaftState) -> tuple[Floats, Floats]:
        since = np.minimum(shaft.age % self.period, len(self.shape)).astype(np.int64)
        return self._spread(np.array([*self.shape, 0])[since])


@dataclass(frozen=True)
class Ripple(_OnBoth):
    """A sine of `period` samples: what an input filter leaves of the PWM."""

    period: float

    def at(self, shaft: ShaftState) -> tuple[Floats, Floats]:
        return self._spread(np.cos(2 * np.pi / self.period * shaft.age))


@dataclass(frozen=True)
class Bursts:
    """In `width` of each line from `start` on, `duty` of the samples carry `size` RMS of noise."""

    size: float
    start: float = 0.0
    width: float = 0.25
    duty: float = 0.3
    seed: int = 0

    @property
    def highest(self) -> float:
        return 5 * self.size

    def at(self, shaft: ShaftState) -> tuple[Floats, Floats]:
        chance, *draws = _uniform(self.seed, shaft, 3)
        sin, cos = _normal(*draws)
        size = self.size * (chance < self.duty) * ((shaft.position - self.start) % 1 < self.width)
        return size * sin, size * cos
