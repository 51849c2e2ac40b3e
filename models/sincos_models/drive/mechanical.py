"""sincos_mechanical: the paper's equation 1, and a turn count."""

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.blocks.fixed import Words
from sincos_models.drive.wrap import wrap

TURN = 1 << 32  # the mechanical angle's unit


def move_bits(lines: int) -> int:
    """The low bits of the count that tell any one move: a repair is at most half a turn."""
    return (lines - 1).bit_length() + 2


class MechanicalModel:
    def __init__(self, angle_bits: int, lines: int) -> None:
        self._angle_bits, self._lines = angle_bits, lines
        self._lead = self._turns = self._angle = self._turns_offset = 0
        self.invert = False
        self.offset: Words | int = 0  # or one for each sample of the next run

    @property
    def angle(self) -> int:
        """As it is shown now."""
        return int(self._shown(self._turns, self._angle)[1])

    def preset(self, turns: int) -> None:
        self._turns_offset += turns - int(self._shown(self._turns, self._angle)[0])

    def run(self, count: ArrayLike, line: ArrayLike, angle: ArrayLike) -> tuple[Words, Words]:
        """Turns and mechanical angle, from the core's `out_count`, `out_line` and `out_angle`."""
        count, line, angle = (np.asarray(row, np.int64) for row in (count, line, angle))
        line_bits = (self._lines - 1).bit_length()
        place = (line << self._angle_bits) + angle
        fraction = (place << 22) >> (line_bits + self._angle_bits - 12)  # Q0.34 of 2^line_bits
        stretch = (1 << (33 + line_bits)) // self._lines
        # fraction * stretch >> 35, in halves that fit an int64.
        mechanical = (fraction >> 17) * stretch + ((fraction & 0x1FFFF) * stretch >> 17) >> 18

        lead = count - line
        slip = wrap(np.diff(lead, prepend=self._lead), move_bits(self._lines))
        turns = self._turns + np.cumsum(np.sign(slip) * (np.abs(slip) > self._lines // 2))
        if len(lead):
            self._lead, self._turns, self._angle = lead[-1], turns[-1], mechanical[-1]
        return self._shown(turns, mechanical)

    def _shown(self, turns: Words | int, angle: Words | int) -> tuple[Words, Words]:
        sign = -1 if self.invert else 1
        carry, shown = np.divmod(sign * angle + self.offset, TURN)
        return wrap(sign * turns + self._turns_offset + carry, 32), shown
