"""sincos_count: unwraps the angle to a line count, and checks it against the index."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, line_crossing, record, signed, size

STEP_BITS = 10

COUNT = record("seen angle count line homed overspeed speed marked mismatch")


@register_jitable
def count_lines(
    state: Record, build: Record, settings: Record, angle: int, raw: Record, index: bool
) -> None:
    before, lost = state.angle, raw.lost
    if not lost:
        state.angle = angle
    after = state.angle
    if not state.seen:
        before = after
    state.seen |= not lost

    drop = build.angle_bits - STEP_BITS
    state.speed = size(signed((after >> drop) - (before >> drop), STEP_BITS))
    state.overspeed = state.speed >> 1 >= settings.limit_speed
    move = line_crossing(before, after, build.angle_bits)
    line = state.line + move
    line = 0 if line == build.lines else build.lines - 1 if line < 0 else line

    # The pulse marks line 0. Half of it may lie in the line before or after.
    sixteenth = after >> (build.angle_bits - 4)
    state.marked = index and -4 <= signed(sixteenth - settings.index_phase, 4) < 4
    state.mismatch = False
    if state.marked:
        marked_line = line_crossing(settings.index_phase, sixteenth, 4) % build.lines
        state.mismatch = state.homed and marked_line != line
        if state.mismatch:
            move = marked_line - state.line
            if abs(move) > build.lines // 2:
                move += -build.lines if move > 0 else build.lines
        line = marked_line
        state.homed = True
    state.homed &= not raw.broken  # such an index came at an angle that meant nothing

    state.line = line
    state.count = signed(state.count + move, build.count_bits)
