"""A design's angle and count as a position in lines, through any wrap of either."""

import numpy as np

from sincos_models.cores.core import Signals
from sincos_models.signal.motion import Floats
from sincos_tb.backends.device import Row
from sincos_tools.qualifying.wiring import Wiring


def within_line(codes: Row, wiring: Wiring) -> Floats:
    """The angle's pins as 0 to 1."""
    bits = wiring.slices["angle"].bits
    return (codes - wiring.signed * (codes >> bits - 1 << bits)) / wiring.turn % 1


class PositionReader:
    def __init__(self, wiring: Wiring) -> None:
        angle, count = wiring.slices["angle"], wiring.slices.get("count")
        self._wiring = wiring
        self._modulus = 2.0**count.bits if count else 1.0
        # Where in the line the count steps. Beside a signed angle, both places are in use.
        self._carries = [0.0, 0.5] if count and (angle.port.signed or wiring.signed) else [0.0]
        self._first_angle: float | None = None
        self._previous = 0.0

    def read(self, words: Signals) -> Floats:
        """Of consecutive results."""
        angle = within_line(words["out_angle"], self._wiring)
        if not len(angle):
            return angle
        if self._first_angle is None:
            self._first_angle = self._previous = float(angle[0])
        # The readings agree until the angle first passes one of those places.
        passed = (np.floor(angle + c) - np.floor(self._first_angle + c) for c in self._carries)
        readings = [self._unwrapped(words.get("out_count", 0) + angle - each) for each in passed]
        paths = [np.abs(np.diff(each, prepend=self._previous)).sum() for each in readings]
        best = int(np.argmin(paths))
        if max(paths) - min(paths) > 0.5:
            self._carries = [self._carries[best]]
        self._previous = readings[best][-1]
        return readings[best]

    def _unwrapped(self, lines: Floats) -> Floats:
        wraps = np.rint(np.diff(lines, prepend=self._previous) / self._modulus)
        return lines - self._modulus * np.cumsum(wraps)
