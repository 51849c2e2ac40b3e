"""sincos_level_filter and sincos_closure: the level, its change per line, and the ripple on it."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record, saturate, size
from sincos_models.blocks.learning.update import CHANGE_FRACTION, LEVEL_FRACTION, MOST_CHANGE

GUARD = 5  # fraction bits of the two integrators, below the residual's

LEVEL_FILTER = record("first second level_free rippling deviation ripple level slope")
CLOSURE = record("front rear change")


@register_jitable
def filter_level(
    state: Record, build: Record, residual: int, mean: int, shift: int, moved: bool, restart: bool
) -> None:
    """Two high-pass stages over distance. One removes a level, and two a steady slope as well."""
    fraction = build.signal_bits - 2
    state.level_free = saturate(residual, fraction + 1) - (state.first >> GUARD)
    state.deviation = mean - (state.first >> GUARD)
    ripple = state.deviation - (state.second >> GUARD)
    if restart:
        state.first += state.deviation << GUARD
        state.second = 0
    elif moved:
        state.first += state.deviation << (GUARD - shift)
        state.second += ripple << (GUARD - shift)
    state.ripple = saturate(ripple, fraction - 1)
    state.level = state.first >> (GUARD + fraction - LEVEL_FRACTION)
    # The second integrator holds about half the level's change per line.
    state.slope = min(size(state.second) >> (GUARD + fraction - CHANGE_FRACTION - 1), MOST_CHANGE)


@register_jitable
def close_line(
    state: Record,
    radius: int,
    turned: bool,
    onward: bool,
    exact: bool,
    sweep: Record,
    restart: bool,
) -> int:
    """How far the radius was from that at the same angle a line back, as the last line closed.

    An error of the ellipse gives the same radius there, so this is the level's change alone.
    """
    if turned:
        state.front, state.rear = state.rear, state.front
    if sweep.closes:
        state.change = min(size(radius - state.rear), MOST_CHANGE) if exact else 0
    if restart or onward:
        state.front = radius
    if restart or sweep.line:
        state.rear = state.front
    return state.change
