"""sincos_line_step: smooths the means of a pass into a step, and measures its size."""

import numpy as np
from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record, signed, size

STEP_BITS = 18
# Each stage is the mean of two nodes this far apart. The narrow filter has no side lobe.
SPANS = (1,) * 6 + (2,) * 4
NARROW_STAGES = 6
NARROW_DELAY, WIDE_DELAY = 11, 19  # nodes from a mean to its step

LINE_STEP = record("smooth step total result", taps=(np.int64, (len(SPANS) + 1, 3)))


@register_jitable
def _smooth(state: Record, mean: int, wide: bool) -> None:
    taps = state.taps
    state.smooth = taps[len(SPANS) if wide else NARROW_STAGES, 0]
    for stage in range(len(SPANS) - 1, -1, -1):
        value = taps[stage, 0] if stage else mean
        taps[stage + 1, 0] = value + taps[stage, SPANS[stage]] >> 1
        taps[stage, 1], taps[stage, 2] = value, taps[stage, 1]


@register_jitable
def shape_step(
    state: Record, mean: int, wide: bool, centring: bool, sizing: bool, first: bool
) -> None:
    """A lap's `result` shows in the next: the step's mean, which is taken out, then its size."""
    step, state.step = state.step, signed(state.smooth - state.result, STEP_BITS)
    if first:
        state.result, state.total = state.total >> 6, 0
    else:
        state.total += step if centring else size(step) if sizing else 0
    _smooth(state, mean, wide)
