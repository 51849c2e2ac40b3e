"""sincos_index_vote: checks each index pulse against the one before."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record

INDEX_VOTE = record("since over fresh seconded")


@register_jitable
def step_line(line: int, move: int, lines: int) -> int:
    """sincos_line_counter."""
    line += move
    return 0 if line == lines else lines - 1 if line < 0 else line


@register_jitable
def vote(state: Record, lines: int, move: int, in_window: bool, index: bool) -> bool:
    """Whether this sample is in a pulse. One is over once another line's window has shown none."""
    state.since = step_line(state.since, move, lines)
    pulse, elsewhere = in_window and index, state.since != 0
    state.fresh = pulse and (state.over != 0 or elsewhere)
    state.seconded = state.fresh and not elsewhere
    if pulse:
        state.since = state.over = 0
    elif in_window and elsewhere:
        state.over = True
    return pulse
