"""sincos_straight_path: one channel stands still while the other swings wide."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record, size

THERE_AND_BACK = 3  # sides visited in turn

STRAIGHT_PATH = record("watch_sin level sides side wide far negative stuck straight")


@register_jitable
def watch_straight(state: Record, sin: int, cos: int) -> None:
    """The codes are in 1/256 of full scale."""
    code, other = (sin, cos) if state.watch_sin else (cos, sin)
    negative = other < 0
    if abs(code - state.level) > 1:
        state.level, state.watch_sin = other, not state.watch_sin
        state.sides = state.wide = state.far = state.straight = 0
    else:
        reach = 32 + 8 * (size(state.level) >> 6)  # far from the centre, a sound path is flatter
        wide, flipped = size(other) >= reach, negative != state.negative
        state.straight = (state.wide != 0 and flipped) if wide else state.far != 0
        # A side counts on its second sample in a row, so one wild sample at rest is no swing.
        if wide and state.wide and not flipped and (state.sides == 0 or negative != state.side):
            state.straight = state.sides > 0
            state.sides, state.side = min(state.sides + 1, THERE_AND_BACK), negative
        state.wide, state.far = wide, wide and (state.far != 0 or size(other) >= 2 * reach)
    state.negative, state.stuck = negative, state.sides == THERE_AND_BACK
