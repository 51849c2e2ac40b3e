"""sincos_input_monitor: what the raw codes say about the cable, whatever the calibration."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record, size
from sincos_models.blocks.monitoring.straight_path import STRAIGHT_PATH, watch_straight
from sincos_models.blocks.monitoring.stray_loop import STRAY_LOOP, watch_loop

INPUT_MONITOR = record(
    "sin_negative cos_negative sin_flipped_last lost clipped turned repeated railed stuck broken",
    path=STRAIGHT_PATH,
    loop=STRAY_LOOP,
)


@register_jitable
def monitor_input(state: Record, build: Record, settings: Record, sin: int, cos: int) -> None:
    coarse = build.adc_bits - 9
    sin_alive = size(sin) >> coarse >= settings.limit_signal
    cos_alive = size(cos) >> coarse >= settings.limit_signal
    state.lost = not (sin_alive or cos_alive)
    # One code of slack: some converters stop one short of the most negative code.
    rail = ((settings.limit_clip + 1) << coarse) - 2
    state.clipped = max(size(sin), size(cos)) >= rail

    # A turning shaft flips the two signs alternately; a dead channel never flips.
    sin_flips = sin_alive and (sin < 0) != state.sin_negative
    cos_flips = cos_alive and (cos < 0) != state.cos_negative

    # A sound pair bends round the origin. A broken one runs straight, or loops beside it.
    watch_straight(state.path, sin >> coarse, cos >> coarse)
    quadrant, leapt = 2 * state.sin_negative + state.cos_negative, sin_flips and cos_flips
    watch_loop(state.loop, sin >> (coarse + 2), cos >> (coarse + 2), quadrant, leapt)
    state.railed = min(size(sin), size(cos)) >= rail
    state.stuck = state.path.stuck | state.railed

    state.sin_negative ^= sin_flips
    state.cos_negative ^= cos_flips
    one_flips = sin_flips != cos_flips
    state.turned = one_flips and sin_flips != state.sin_flipped_last
    state.repeated = one_flips and sin_flips == state.sin_flipped_last
    if one_flips:
        state.sin_flipped_last = sin_flips


@register_jitable
def forget_path(state: Record) -> None:
    """Samples that are half a line or more apart trace no path."""
    path, loop = state.path, state.loop
    path.watch_sin = path.level = path.sides = path.side = path.wide = path.far = 0
    path.negative = path.stuck = path.straight = 0
    loop.visited = loop.run = loop.misses = loop.moved = loop.sin_peaked_last = loop.looping = 0
    loop.sin.extreme = loop.sin.falling = loop.cos.extreme = loop.cos.falling = 0
    state.stuck = state.railed
