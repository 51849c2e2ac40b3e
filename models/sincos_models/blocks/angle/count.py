"""sincos_count: unwraps the angle to a line count, and checks it against the index."""

from numba.extending import register_jitable

from sincos_models.blocks.angle.index_vote import INDEX_VOTE, step_line, vote
from sincos_models.blocks.angle.unwrap import UNWRAP, unwrap
from sincos_models.blocks.fixed import Record, record, signed, size

STEP_BITS = 10

COUNT = record(
    "angle count line side homed confirmed overspeed step speed obeyed mismatch",
    unwrap=UNWRAP,
    vote=INDEX_VOTE,
)


@register_jitable
def count_lines(
    state: Record,
    build: Record,
    settings: Record,
    angle: int,
    lost: bool,
    index: bool,
    doubtful: bool,
    unhome: bool,
) -> None:
    """`unhome` says that any index so far came at an angle that meant nothing."""
    before = state.angle if state.unwrap.seen or lost else angle
    move = unwrap(state.unwrap, angle, build.angle_bits, lost)
    state.angle = state.unwrap.angle
    drop = build.angle_bits - STEP_BITS
    state.step = signed(state.angle - before, build.angle_bits) >> drop
    state.speed = size(state.step)
    state.overspeed = state.speed >> 1 >= settings.limit_speed
    line = step_line(state.line, move, build.lines)

    # The pulse marks line 0. Half of its window may lie in the line before or after.
    sixteenth = state.angle >> (build.angle_bits - 4)
    in_window = -4 <= signed(sixteenth - settings.index_phase, 4) < 4
    quarters_apart = (settings.index_phase >> 2) - (sixteenth >> 2)
    side = 1 if quarters_apart == 3 else -1 if quarters_apart == -3 else 0
    window_move = signed(move + state.side - side, 2)
    window_move = 0 if window_move == -2 else window_move
    pulse = vote(state.vote, build.lines, window_move, in_window, index)
    marked_line, state.side = step_line(0, side, build.lines), side

    state.mismatch = pulse and state.homed != 0 and marked_line != line
    state.obeyed = pulse and (state.homed == 0 or doubtful or state.vote.seconded != 0)
    # Until a second pulse has confirmed the first, that one is likelier wrong than a sound count.
    if state.mismatch and state.obeyed and (doubtful or state.confirmed):
        move = marked_line - state.line
        if abs(move) > build.lines // 2:
            move += -build.lines if move > 0 else build.lines
    confirms = state.obeyed if state.mismatch else state.vote.fresh
    state.confirmed = state.homed and (state.confirmed or confirms)
    state.homed = (state.homed or state.obeyed) and not unhome

    state.line = marked_line if state.obeyed else line
    state.count = signed(state.count + move, build.count_bits)
