"""sincos_position: the core's position, in either direction and from any origin."""

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.blocks.fixed import Words
from sincos_models.drive.wrap import wrap


class PositionModel:
    """A position is a count and an angle. Together they may be wider than an int64."""

    def __init__(self, angle_bits: int, count_bits: int) -> None:
        self._angle_bits, self._count_bits = angle_bits, count_bits
        self._offset = self._latest = 0
        self.invert = False

    def shift(self, count: int, angle: int) -> None:
        self._offset += (count << self._angle_bits) + angle

    def preset(self, count: int, angle: int) -> None:
        self._offset = self._latest if self.invert else -self._latest
        self.shift(count, angle)

    def run(self, count: ArrayLike, angle: ArrayLike) -> tuple[Words, Words]:
        count, angle = np.asarray(count, np.int64), np.asarray(angle, np.int64)
        if len(count):
            self._latest = (int(count[-1]) << self._angle_bits) + int(angle[-1])
        sign, line = -1 if self.invert else 1, 1 << self._angle_bits
        whole, fraction = divmod(self._offset % (line << self._count_bits), line)
        carry, angle = np.divmod(sign * angle + fraction, line)
        return wrap(sign * count + whole + carry, self._count_bits), angle
