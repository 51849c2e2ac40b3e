"""sincos_sweep: takes one sample from each sector of the line, then starts over."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record

ANCHORS = 5  # five parameters need five distinct angles

SWEEP_STATE = record("visited crowded anchors debt")


@register_jitable
def _rotate(mask: int, sectors: int) -> int:
    return (mask << sectors | mask >> (16 - sectors)) & 0xFFFF


@register_jitable
def covered(state: Record) -> bool:
    """Five angles that are not neighbours, and no quarter of the line unseen."""
    pairs = state.visited | _rotate(state.visited, 1)
    return state.anchors == ANCHORS and pairs | _rotate(pairs, 2) == 0xFFFF


@register_jitable
def restart_sweep(state: Record) -> None:
    state.visited = state.crowded = state.anchors = state.debt = 0


@register_jitable
def visit(state: Record, sector: int, moved: bool, cost: int) -> bool:
    """Whether to take this sample. Each take owes `cost` samples, which bounds the loop gain."""
    here = 1 << sector
    if not moved or state.visited & here:
        state.debt = max(state.debt - 1, 0)
        return False
    state.visited |= here
    state.debt += cost - 1
    if not state.crowded & here:
        state.crowded |= here | _rotate(here, 1) | _rotate(here, 15)
        state.anchors = min(state.anchors + 1, ANCHORS)
    return True
