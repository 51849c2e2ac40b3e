"""sincos_abz: the count that a decoder on A and B reaches, and where Z lies.

The model knows samples only. The RTL sends the same edges, but no faster than its spacing allows.
"""

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.blocks.fixed import Words, clamp
from sincos_models.drive.mechanical import move_bits
from sincos_models.drive.wrap import wrap

_ANGLE_BITS = 16


class AbzModel:
    """One start of the output, with the count at 0 in the state where A and B are high."""

    def __init__(self, angle_bits: int, lines: int, resolution: int, invert: bool = False) -> None:
        self._angle_bits, self._lines = angle_bits, lines
        self._line_length = 4 * resolution  # distances are in 1/lines of an edge
        self._sign = -1 if invert else 1
        self._before: tuple[int, int] | None = None
        self._play = self._travelled = 0
        self.hysteresis = 0
        self.z_count: int | None = None  # Z is high here, and every 4 * resolution from here

    def run(self, count: ArrayLike, line: ArrayLike, angle: ArrayLike, homed: ArrayLike) -> Words:
        """The edge count after each sample, from the core's outputs of these names."""
        marked = (np.equal(line, 0) & np.not_equal(homed, 0)) | (self._lines == 1)
        angle = np.asarray(angle, np.int64) << _ANGLE_BITS >> self._angle_bits
        rows = zip(np.asarray(count).tolist(), angle.tolist(), marked.tolist(), strict=True)
        return np.array([self._edges(*row) for row in rows], np.int64)

    def _edges(self, count: int, angle: int, marked: bool) -> int:
        count_before, angle_before = self._before or (count, angle)
        self._before = count, angle
        step = wrap(angle - angle_before, _ANGLE_BITS)
        move = wrap(count - count_before, move_bits(self._lines))
        self._play = clamp(self._play + step, -self.hysteresis, self.hysteresis)
        self._travelled += self._sign * move * self._line_length
        place = self._sign * (angle - self._play) * self._line_length >> _ANGLE_BITS
        if marked and self.z_count is None and self._line_length:
            # Of the states in which A and B are high, the one that starts nearest the index.
            self.z_count = -4 * ((2 * self._lines - self._travelled) // (4 * self._lines))
        return (self._travelled + place) // self._lines
