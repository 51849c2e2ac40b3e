"""sincos_level_control: follows the common level by scaling gains and offsets alike."""

import numpy as np
from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record

SCALED = 4  # the offsets and the gains
NEAR_LEVEL = 64  # 1/16

LEVEL_CONTROL = record("takes pending rescale factor hurried started", changes=(np.int64, SCALED))


@register_jitable
def _is_near(update: Record) -> bool:
    return bool(-NEAR_LEVEL <= update.level < NEAR_LEVEL)


@register_jitable
def level_comes_first(state: Record, settings: Record, update: Record) -> bool:
    """A rescale leaks into the ripple, so from reset the ellipse waits for it."""
    return bool(settings.rate_gain_cos and not (state.started or _is_near(update)))


@register_jitable
def end_wait(state: Record, update: Record, take: bool, large_error: bool) -> None:
    """A large error outweighs the leak, and near top speed a line holds little of it."""
    state.started |= update.tracking or large_error or (take and not update.slow)


@register_jitable
def control_level(state: Record, update: Record, slot: int, take: bool, table_active: bool) -> None:
    """One multiplier scales the four words in turn. The last slot decides the next round."""
    if slot == SCALED - 1:
        factor = ~update.level
        state.rescale = state.pending and not (table_active and _is_near(update))
        state.factor = factor - (-NEAR_LEVEL if factor < 0 else NEAR_LEVEL) * table_active
        state.hurried, state.pending = state.started and not update.tracking, False
    if not update.by_distance:
        state.rescale = False
    if take:
        state.pending |= state.takes == SCALED - 1
        state.takes = (state.takes + 1) % SCALED
