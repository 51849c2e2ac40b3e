"""sincos_stray_loop: a path that goes round, but not round the origin."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record

HYSTERESIS = 3  # 1/64 of full scale
RUN, NOISY_RUN = 5, 11  # peaks in turn
NOISY = 15  # peaks out of turn
_SIN, _COS, _ALL_QUADRANTS = 0b10, 0b01, 0b1111

_PEAK = record("extreme falling")
STRAY_LOOP = record("visited run misses moved sin_peaked_last looping", sin=_PEAK, cos=_PEAK)


@register_jitable
def _follow(state: Record, code: int) -> tuple[bool, bool]:
    """Whether the channel has moved on, and whether it has passed a peak."""
    gained = state.extreme - code if state.falling else code - state.extreme
    onward, peaked = gained > 0, gained <= -HYSTERESIS
    if onward or peaked:
        state.extreme, state.falling = code, state.falling ^ peaked
    return onward, peaked


@register_jitable
def watch_loop(state: Record, sin: int, cos: int, quadrant: int, leapt: bool) -> None:
    """On a loop the channels peak in turn, and both move on between two peaks."""
    circled = state.visited == _ALL_QUADRANTS
    needed = NOISY_RUN if state.misses == NOISY else RUN
    state.looping = not circled and (state.looping != 0 or state.run == needed)

    sin_onward, sin_peaked = _follow(state.sin, sin)
    cos_onward, cos_peaked = _follow(state.cos, cos)
    if sin_peaked or cos_peaked:
        alternates = sin_peaked != cos_peaked and sin_peaked != state.sin_peaked_last
        if alternates and state.moved == _SIN | _COS:
            state.run = (state.run + 1) % 16
        else:
            state.run, state.misses = 0, min(state.misses + 1, NOISY)
        state.moved, state.sin_peaked_last = 0, sin_peaked
    state.moved |= _SIN * sin_onward | _COS * cos_onward
    if circled:
        state.run = state.visited = 0
    state.visited |= _ALL_QUADRANTS if leapt else 1 << quadrant
