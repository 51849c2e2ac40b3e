"""sincos_level_control: follows the common level by scaling gains and offsets alike."""

import numpy as np
from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record

SCALED = 4  # the offsets and the gains
NEAR_LEVEL = 64  # 1/16

LEVEL_CONTROL = record("takes pending rescale factor quick", changes=(np.int64, SCALED))


@register_jitable
def _is_near(update: Record) -> bool:
    return bool(-NEAR_LEVEL <= update.level < NEAR_LEVEL)


@register_jitable
def control_level(state: Record, update: Record, slot: int, table_active: bool, held: bool) -> None:
    """One multiplier scales the four words in turn. The last slot decides the next round."""
    if slot == SCALED - 1:
        factor = ~update.level
        state.rescale = state.pending and not (table_active and _is_near(update))
        state.factor = factor - (-NEAR_LEVEL if factor < 0 else NEAR_LEVEL) * table_active
        # What a rescale leaks does no harm while the ellipse is held.
        state.quick, state.pending = held or not update.tracking, False
    if not update.by_distance:
        state.rescale = False
    if update.take:
        state.pending |= state.takes == SCALED - 1
        state.takes = (state.takes + 1) % SCALED
