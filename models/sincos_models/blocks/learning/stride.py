"""sincos_stride and sincos_block_mean: the shaft's progress, and the mean residual on the way."""

import numpy as np
from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record, saturate, signed
from sincos_models.blocks.learning.update import PHASE_BITS

# Distances, in 1/64 line per sample.
BRISK, FAST = 2, 4  # the loop's delay spans over a line, or over two
SLOW = 9  # up to here the table takes over, and a line's two ends are at one angle
TABLE_LIMIT = 11  # the largest that the table learns from

LONGEST_BLOCK = 6  # 2^6 samples
LEAP = 8  # steps within a block: the shaft has started, and the block is given up

# By distance. The level filter moves 2^-SHIFT of the gap: two gaps per line, or as near as can be.
FILTER_SHIFT = np.array([5, 5, 4, 3, 3, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2])
# What that filter then does to a ripple once and twice per line: it leads by so many 1/64 line,
# and has a gain above 1, which the table's weight takes out again.
FIRST_LEAD = np.array([0, 6, 6, 8, 7, 5, 9, 8, 7, 6, 5, 5, 4, 4, 4, 3])
SECOND_LEAD = np.array([0, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1, 0, 0])
WEIGHT = np.array([0, 1, 2, 3, 4, 5, 5, 6, 6, 7, 8, 9, 0, 0, 0, 0])

STRIDE = record(
    "phase moved backward reversed distance doublings samples stalled ends single sum mean"
)


@register_jitable
def stride(state: Record, build: Record, phase: int, lost: bool, residual: int) -> None:
    """`backward` and `distance` are those of the last move. `mean` counts as a block `ends`."""
    state.sum = state.sum * (state.samples != 0) + saturate(residual, build.signal_bits - 1)
    state.mean, state.single = state.sum >> state.doublings, state.doublings == 0
    step = 0 if lost else signed(phase - state.phase, PHASE_BITS)
    leap = not (state.single or -LEAP <= step < LEAP)
    state.ends = state.samples == (1 << state.doublings) - 1 and not leap
    state.samples = 0 if state.ends or leap else state.samples + 1
    state.moved = state.ends and step != 0 and step != (1 if state.backward else -1)
    state.reversed = state.moved and (step < 0) != state.backward
    if state.moved:
        state.phase, state.backward, state.distance = phase, step < 0, abs(step)

    # A block is to last for half a step to one.
    if leap:
        state.doublings = 0
    elif state.ends and abs(step) > 1:
        state.doublings = max(state.doublings - 1, 0)
    elif state.ends and state.stalled and not state.moved:
        state.doublings = min(state.doublings + 1, LONGEST_BLOCK)
    if state.ends:
        state.stalled = not (state.moved or state.stalled)


@register_jitable
def pass_over(state: Record) -> None:
    """A sample that takes no part in any block."""
    state.ends = state.moved = state.reversed = False
    state.single = state.doublings == 0


@register_jitable
def row(state: Record) -> int:
    """Where to look in the tables above."""
    return min(state.distance, 15)
