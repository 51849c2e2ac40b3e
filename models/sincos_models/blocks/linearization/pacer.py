"""sincos_line_pacer: times the lines, and tells when the speed is steady."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, clamp, record

# A duration is a logarithm: 32 for 8 samples a line, and OCTAVE more for each doubling.
OCTAVE = 32
TOO_LONG = 18 * OCTAVE  # 2^20 samples
SAME_SPEED = 8  # durations this close count as one speed: 8, 9 and 10 samples do
BUDGET_BITS = 20
SETTLING_LINES = 2

PACER = record(
    "quadrant armed count due timer budget stale line duration fell spoiled "
    "restart tuned backward gain thinning lines"
)


@register_jitable
def is_steady(state: Record) -> bool:
    return bool(state.lines == SETTLING_LINES)


@register_jitable
def _tune(state: Record, astray: bool) -> None:
    """The loop starts again after a line that is unlike the one that it was tuned to."""
    alike = abs(state.duration - state.tuned) <= SAME_SPEED
    fits = alike and state.fell == state.backward and not state.spoiled
    state.restart = state.line and not fits
    if state.restart:
        octave = state.duration // OCTAVE
        state.tuned, state.backward = state.duration, state.fell
        state.gain, state.thinning = clamp(4 - octave, 0, 3), max(octave - 4, 0)
    if state.restart or state.stale or astray:
        state.lines = 0
    elif state.line and not is_steady(state):
        state.lines += 1


@register_jitable
def pace(state: Record, min_speed: int, quadrant: int, slipped: bool, astray: bool) -> None:
    _tune(state, astray)
    falls = state.quadrant == 0 and quadrant == 3
    state.line = state.armed and (falls or (state.quadrant == 3 and quadrant == 0))
    state.armed = quadrant in (1, 2) or (state.armed and not state.line)
    state.quadrant = quadrant

    octave, due = state.timer // OCTAVE, state.due
    state.due = state.count % (1 << max(octave - 3, 0)) == 0
    state.count += 1
    if state.line:
        state.duration, state.fell, state.spoiled = state.timer, falls, state.stale or octave == 0
        state.timer, state.budget, state.stale = 4, 0, False
    else:
        state.stale |= slipped or state.timer == TOO_LONG or state.budget >> BUDGET_BITS != 0
        state.budget += min_speed
        if state.timer != TOO_LONG:
            state.timer += 4 if octave < 2 else 2 if octave == 2 else due
