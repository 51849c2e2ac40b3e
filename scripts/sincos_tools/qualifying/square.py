"""The scenario `square`: is the angle atan2 of the codes, wherever they are?"""

from typing import NamedTuple

import numpy as np

from sincos_models.judging.metrics import angle_error, peak
from sincos_models.signal.motion import Floats
from sincos_tb.backends.device import Row

SQUARE = "square"
ABOUT = "pairs of codes from the whole input square: corners, edges, axes and small radii"
_NOMINAL = 0.8  # of full scale: the radius of the other scenarios
_WIDEST_LIMIT = 5.0  # degrees


class Findings(NamedTuple):
    error: Floats  # weighted; 0 where it is not judged
    limit: float | None  # of the peak, unless the design file has one
    note: str


class Square:
    """The design gets the points twice, each time from power-up and in another order."""

    def __init__(self, adc_bits: int) -> None:
        self._full = full = 1 << adc_bits - 1
        rng = np.random.default_rng(0)
        sizes = np.array([0, 3, full - 1, *(1 << np.arange(adc_bits))])
        marks = np.union1d(sizes, -sizes)
        anywhere = rng.integers(-full, full, (2, 2048))
        small = rng.integers(-full, full, (2, 1024)) >> rng.integers(1, adc_bits - 1, 1024)
        edges = np.array([anywhere[0, :256], rng.choice([-full, full - 1], 256)])
        parts = [
            np.reshape(np.meshgrid(marks, marks), (2, -1)),
            anywhere,
            small,
            edges,
            edges[::-1],
        ]
        points = rng.permutation(np.hstack(parts).clip(-full, full - 1), axis=1)
        self.sin, self.cos = points
        self.truth: Floats = np.arctan2(*points) / (2 * np.pi)
        self.other_order: Row = rng.permutation(len(self.truth))
        self._radius = np.hypot(*points) / full

    def error(self, position: Floats) -> Floats:
        """An LSB is a larger angle near the centre, so an error counts for that much less there."""
        return angle_error(position, self.truth) * np.minimum(1, self._radius / _NOMINAL)

    def judge(self, position: Floats, in_other_order: Floats, step: float) -> Findings:
        """A design that learns, filters or holds is not meant to give atan2 of each pair."""
        error, repeats = self.error(position), np.empty(len(position), bool)
        repeats[self.other_order] = (
            np.abs(angle_error(position[self.other_order], in_other_order)) < 1.5 * step
        )
        share = f"{np.count_nonzero(~repeats)} of its {len(repeats)} points"
        note = f"{SQUARE}: at {share} the angle depends on earlier samples"
        if repeats.mean() < 0.5:
            return Findings(error, None, f"{note}, so it has no limit of its own")
        # Too small to overflow, and large enough to show what the design's precision is.
        easy = repeats & (self._radius > 1 / 4) & (self._radius < 1 / 2)
        usual = peak(angle_error(position, self.truth) * easy)
        least = 2 * step + np.degrees(4 / (_NOMINAL * self._full))
        limit = float(f"{max(least, min(2 * usual, _WIDEST_LIMIT)):.3g}")
        matters = (~repeats & (np.abs(error) > limit)).any()
        return Findings(error * repeats, limit, f"{note}; those are not judged" if matters else "")

    def describe(self, position: Floats, point: int) -> str:
        given, true = (angle_error(each[point], 0) for each in (position, self.truth))
        codes = f"cos {self.cos[point]}, sin {self.sin[point]}"
        return f"{codes} gives {given:.2f} deg for {true:.2f} deg"
