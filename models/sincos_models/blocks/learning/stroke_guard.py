"""sincos_stroke_guard: holds the parameters on short strokes over which the level changes."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record

LONG_LINES = 15

STROKE_GUARD = record("armed backward changed sloped lines held")


@register_jitable
def reset_stroke_guard(state: Record) -> None:
    state.armed = state.backward = state.changed = state.sloped = state.lines = state.held = 0


@register_jitable
def guard_stroke(state: Record, update: Record, averaged: bool) -> None:
    """A stroke ends when a line is completed in the other direction, so jitter ends none."""
    turn = update.line and update.backward != state.backward
    leaked = state.changed or (state.sloped and state.lines == 0)
    state.held = state.lines < LONG_LINES and (leaked if turn else state.held)
    if turn:
        state.backward, state.changed, state.sloped, state.lines = update.backward, 0, 0, 0
    else:
        state.changed |= update.changing and state.armed
        state.sloped |= update.sloped and state.armed
        state.lines = min(state.lines + update.line, LONG_LINES)
    state.armed |= averaged
