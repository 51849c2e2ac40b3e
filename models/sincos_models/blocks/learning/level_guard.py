"""sincos_level_guard: learn only an error that exceeds what the level can have leaked into it."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record

# The tolerance for a changing level doubles with each line of a stroke past this many.
SHORT_LINES, LONG_LINES = 3, 63
MOST_TOLERANCE = 255  # 1/8 per line, as are all changes here in 1/2048
MOST_ONSET = 127
UNSTEADY = 31
OWN_SHIFT = 3  # an error, and learning it, can change the radius by this many doublings of it

LEVEL_GUARD = record("bound lines backward laps started steep released level_moves outweighs")


@register_jitable
def is_held(state: Record) -> bool:
    return bool(state.steep or not state.released)


@register_jitable
def guard_level(state: Record, update: Record, error: int, repeated: bool, rescaling: int) -> None:
    """`error` is half the largest in the last sweep, and `rescaling` the core's own change."""
    doublings = min(max(state.lines - SHORT_LINES, 1), 10)
    tolerance = (1 << doublings) - 1 & (MOST_TOLERANCE if update.tracking else -1)
    change, own = update.closure | rescaling, error << OWN_SHIFT
    counts = change > own or not state.released
    onset = update.tracking and update.slope > max(tolerance & MOST_ONSET, state.bound << 2, own)
    explained = repeated and state.bound <= error
    state.released = state.started and (state.bound <= tolerance or explained)
    state.level_moves = state.bound > max(UNSTEADY, error << 1)
    state.outweighs = error >= state.bound >> 2

    # The bound outlasts a short stroke, and soon fades on a long one.
    state.bound >>= update.line and (state.lines != 0 or state.laps == 3)
    if counts:
        state.bound = max(state.bound, change)
    elif explained and state.lines > SHORT_LINES:
        state.bound = 0  # or it would hold the learning again once the error has shrunk
    if state.steep and counts:  # else it may be a harmonic, and would be steep in every line
        state.lines = 0
    elif update.take and not update.slow and (update.aliased or not update.tracking):
        state.lines = LONG_LINES  # no stroke that fast is short, and its angle is not yet sure
    elif (update.closes or update.line) and update.backward != state.backward:
        state.lines = 0  # a stroke of barely a line closes one, and completes none
    elif update.line:
        state.lines = min(state.lines + 1, LONG_LINES)
    state.steep = onset or (state.steep and not update.line)
    if update.line:
        state.started |= state.laps == 1
        state.backward, state.laps = update.backward, (state.laps + 1) % 4
