"""Changes of amplitude that both channels share. They leave the centre and the true angle alone."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from sincos_models.signal.motion import Floats


class ShaftState(NamedTuple):
    """One value per sample."""

    position: Floats  # lines
    speed: Floats  # lines per sample
    age: Floats  # samples since this encoder took over
    lines: int  # per revolution


class Modulation(Protocol):
    @property
    def highest(self) -> float:
        """The largest factor, for keeping a signal off the rails."""

    def factor(self, shaft: ShaftState) -> Floats: ...


@dataclass(frozen=True)
class _Swing:
    depth: float
    period: float
    phase: float = 0.0

    @property
    def highest(self) -> float:
        return 1 + abs(self.depth)

    def _at(self, place: Floats) -> Floats:
        return 1 + self.depth * np.sin(2 * np.pi / self.period * place + self.phase)


class Runout(_Swing):
    """A swing of `depth` to either side, once in `period` lines, as from a varying gap."""

    def factor(self, shaft: ShaftState) -> Floats:
        return self._at(shaft.position)


class SupplyRipple(_Swing):
    """A swing of `depth` to either side, once in `period` samples, at rest too."""

    def factor(self, shaft: ShaftState) -> Floats:
        return self._at(shaft.age)


@dataclass(frozen=True)
class Fade:
    """From 1 to `to`, steadily over `samples`, starting `after` samples. One sample is a step."""

    to: float
    samples: int = 1
    after: int = 0

    @property
    def highest(self) -> float:
        return max(1, self.to)

    def factor(self, shaft: ShaftState) -> Floats:
        return np.interp(shaft.age, [self.after, self.after + self.samples], [1, self.to])


@dataclass(frozen=True)
class RollOff:
    """The gain of a first-order low-pass that has lost `loss` at `speed` lines per sample."""

    loss: float
    speed: float
    highest = 1.0

    def factor(self, shaft: ShaftState) -> Floats:
        return (1 + ((1 - self.loss) ** -2 - 1) * (shaft.speed / self.speed) ** 2) ** -0.5


@dataclass(frozen=True)
class Dirt:
    """A raised-cosine dip by `depth`, `width` lines from end to end, once per revolution."""

    depth: float
    width: float
    centre: float = 0.0  # lines
    highest = 1.0

    def factor(self, shaft: ShaftState) -> Floats:
        away = (shaft.position - self.centre + shaft.lines / 2) % shaft.lines - shaft.lines / 2
        return 1 - self.depth * np.cos(np.pi * np.clip(away / self.width, -0.5, 0.5)) ** 2
