"""sincos_unwrap: when an angle passes from one line into the next."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, line_crossing, record, signed, size

STEP_BITS = 6
SLOW, LEAP, JOLT, KINK = 10, 14, 9, 6  # 1/64 line per sample
NEAR = 8  # 1/64 line

UNWRAP = record("seen angle step backward slow earlier earlier_slow jolt kink jumped")


@register_jitable
def unwrap(state: Record, angle: int, bits: int, lost: bool) -> int:
    """The change of line: -1, 0 or 1. While the signal is lost, the angle holds."""
    before, moves = state.angle, state.seen and not lost
    if not lost:
        state.angle, state.seen = angle, True
    if not moves:
        state.step = state.slow = state.earlier_slow = state.jolt = state.kink = state.jumped = 0
        return 0

    move, drop = line_crossing(before, angle, bits), bits - STEP_BITS
    step = signed((angle >> drop) - (before >> drop), STEP_BITS)
    backward, slow = signed(angle - before, bits) < 0, size(step) < SLOW
    leapt, way = state.earlier_slow and size(state.step) >= LEAP, -1 if state.backward else 1

    # One wild sample has led round the far side of the circle: take that line back.
    miss = signed(state.step + step - 2 * state.earlier, STEP_BITS)
    if leapt and size(step) >= LEAP and backward == state.backward and size(miss) < NEAR:
        move -= way
    # No shaft leaps between slow steps that do not go its way. 1 may be rounding alone.
    state.jumped = leapt and slow and max(way * state.earlier, way * step) <= 1
    gained = signed(step - state.step, STEP_BITS)
    state.jolt = 0 if size(gained) < JOLT else 1 if gained > 0 else -1
    state.kink = size(gained) >= KINK

    state.earlier, state.earlier_slow = state.step, state.slow
    state.step, state.slow, state.backward = step, slow, backward
    return move
