"""What a core with no error would put out, as stimulus for the blocks behind it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.blocks.fixed import Words


class CoreOutputs(NamedTuple):
    count: Words  # type: ignore[assignment]
    line: Words
    angle: Words
    homed: Words


def ideal_outputs(
    position: ArrayLike, angle_bits: int, lines: int, index_line: int | None = None
) -> CoreOutputs:
    """From true positions in lines. The first sample in `index_line`, on any turn, homes it."""
    codes = np.rint(np.multiply(position, 1 << angle_bits)).astype(np.int64)
    count, angle = np.divmod(codes, 1 << angle_bits)
    at_index = np.zeros(len(count), bool) if index_line is None else count % lines == index_line
    homed = np.maximum.accumulate(at_index).astype(np.int64)
    return CoreOutputs(count, (count - homed * (index_line or 0)) % lines, angle, homed)
