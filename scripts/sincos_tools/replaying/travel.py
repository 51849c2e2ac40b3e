"""Measure travel and speed, at the picks, in ways that noise cannot inflate."""

from dataclasses import dataclass
from functools import cached_property
from math import tau
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sincos_models.judging import baselines
from sincos_models.signal.motion import Floats
from sincos_tools.fitting.strays import departure
from sincos_tools.replaying.survey import Survey
from sincos_tools.replaying.trace import Trace

_HEAVY = 0.08  # noise, of the radius: with less, no sample strays to the far side of the centre
_CALM = 0.03  # what averaging aims for
_REST = 20  # times the usual stay between two marks


@dataclass
class Travel:
    survey: Survey
    trace: Trace
    codes: tuple[NDArray[Any], NDArray[Any]]

    @cached_property
    def _phasors(self) -> NDArray[np.complex128]:
        sin, cos = self.codes
        if ring := self.survey.ring:
            sin, cos = self.survey.signals
            sin, cos = baselines.correct(sin, cos, ring.ellipse)
        return cos + 1j * sin

    @cached_property
    def noise(self) -> float:
        """RMS, as a share of the radius: how much it jumps, beyond its shape along the line."""
        radius = np.abs(self._phasors)
        radius = (radius / (np.median(radius) or 1)).clip(0, 3)
        left = departure(radius, np.angle(self._phasors) / tau)[0]
        return float(np.median(np.abs(np.diff(left))) / 0.954)

    @cached_property
    def averaged(self) -> tuple[int, Floats] | None:
        """For heavy noise on a slow signal: a window, in picks, and the position behind it."""
        window = min(round((self.noise / _CALM) ** 2), len(self._phasors) // 16)
        is_needed = self.noise > _HEAVY and not self.trace.config.comparators
        sums = np.cumsum(np.append(0, self._phasors)) if is_needed else None
        while sums is not None and window >= 3:
            means = (sums[window:] - sums[:-window]) / window
            position = baselines.unwrap(np.angle(means) / tau)
            is_slow = np.abs(position[window:] - position[:-window]).max() < 0.3
            if is_slow and np.abs(means).min() > 0.25 * np.median(np.abs(self._phasors)):
                ends = (window - 1) // 2, window // 2
                return window, np.pad(position, ends, "reflect", reflect_type="odd")
            window = window * 2 // 3
        return None

    @cached_property
    def position(self) -> Floats:
        return self.averaged[1] if self.averaged else self.trace.picked("position")

    @property
    def net(self) -> float:
        if self.averaged:
            return float(self.position[-1] - self.position[0])
        return self.trace.end - self.trace.start

    @property
    def span(self) -> float:
        if self.averaged:
            return float(np.ptp(self.position))
        return self.trace.highest - self.trace.lowest

    @cached_property
    def core_slips(self) -> bool:
        """Whether noise made the core gain or lose a line."""
        if not self.averaged:
            return False
        apart = self.trace.picked("position") - self.position
        typical = [np.median(part) for part in np.array_split(apart, min(64, len(apart) // 16))]
        return bool(np.ptp(typical) > 0.7)

    @cached_property
    def _jitter(self) -> float:
        """Lines: about the peak-to-peak noise of `position`."""
        return 10 * self.noise / tau / (self.averaged[0] if self.averaged else 1) ** 0.5

    @cached_property
    def _marks(self) -> Floats:
        """The last mark that was passed. Noise passes one again and again, but never two."""
        spacing = float(np.clip(self._jitter, 0.25, 0.5))
        cell = np.floor(self.position / spacing)
        step = np.diff(cell, prepend=cell[0])
        latest = np.maximum.accumulate(np.where(step != 0, np.arange(len(step)), 0))
        first = int(np.argmax(step != 0))
        return spacing * (cell + (step < 0))[np.maximum(latest, first)]

    @cached_property
    def so_far(self) -> Floats:
        """Lines travelled, either way."""
        steps = np.diff(self._marks, prepend=self._marks[0])
        moves = np.flatnonzero(steps)
        reversals = moves[1:][steps[moves[1:]] * steps[moves[:-1]] < 0]
        lengths = np.abs(steps)
        if len(moves):  # on average, the shaft turns halfway to the next mark
            lengths[reversals] += lengths[moves].min()
        return np.cumsum(lengths)

    @property
    def distance(self) -> float:
        ends = np.abs(self.position[[0, -1]] - self._marks[[0, -1]]).sum()
        return max(float(self.so_far[-1] + ends * bool(self.so_far[-1])), self.span)

    @cached_property
    def moving(self) -> NDArray[np.bool_]:
        stay = np.cumsum(np.diff(self._marks, prepend=np.inf) != 0) - 1
        lengths = np.bincount(stay)
        return (lengths <= _REST * np.median(lengths))[stay]

    def samples_per_line(self, usable: NDArray[np.bool_]) -> float | None:
        """The median, over the shortest time in which the shaft moves more than its noise."""
        if self.distance < 0.9:
            return None
        moved, lag = self.trace.picked("speed")[usable], 1
        samples = np.ones_like(moved)
        position, picks = self.position, self.survey.picks
        is_clear = not self.averaged and np.median(np.abs(moved)) > min(self._jitter, 0.2) + 1e-3
        while not is_clear and (kept := usable[lag:] & usable[:-lag]).any():
            moved, samples = ((each[lag:] - each[:-lag])[kept] for each in (position, picks))
            is_clear, lag = np.median(np.abs(moved)) > min(self._jitter, 0.2) + 0.02, 2 * lag
        speed = float(np.median(np.abs(moved / samples)))
        return 1 / speed if speed else None
