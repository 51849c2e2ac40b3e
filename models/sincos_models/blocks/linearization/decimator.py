"""sincos_line_decimator: the mean angle of each 2^thinning samples, which is a beat."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record, signed

ANGLE_BITS, SUM_BITS = 18, 32

DECIMATOR = record("beat near_zero sum mean halvings")


@register_jitable
def decimate(state: Record, count: int, thinning: int, angle: int) -> None:
    """A sum is halved once per sample, so it has become the `mean` by the next beat."""
    # Near zero, angles are summed as signed numbers, so that none wraps.
    state.sum += signed(angle, ANGLE_BITS) if state.near_zero else angle
    if state.beat:
        state.mean, state.halvings = state.sum % (1 << SUM_BITS), thinning
        state.sum, state.near_zero = 0, angle >> (ANGLE_BITS - 2) in (0, 3)
    elif state.halvings:
        state.mean, state.halvings = state.mean >> 1, state.halvings - 1
    state.beat = count % (1 << thinning) == 0
