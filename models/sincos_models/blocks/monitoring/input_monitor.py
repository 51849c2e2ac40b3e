"""sincos_input_monitor: what the raw codes say about the cable, whatever the calibration."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record, size
from sincos_models.blocks.monitoring.dead_channel import DEAD_CHANNEL, is_dead

INPUT_MONITOR = record(
    "sin_negative cos_negative sin_flipped_last lost clipped turned repeated broken",
    watch=DEAD_CHANNEL,
)


@register_jitable
def monitor_input(state: Record, build: Record, settings: Record, sin: int, cos: int) -> None:
    coarse = build.adc_bits - 9
    sin_alive = size(sin) >> coarse >= settings.limit_signal
    cos_alive = size(cos) >> coarse >= settings.limit_signal
    state.lost = not (sin_alive or cos_alive)
    # One code of slack: some converters stop one short of the most negative code.
    state.clipped = max(size(sin), size(cos)) >= ((settings.limit_clip + 1) << coarse) - 2

    # A turning shaft flips the two signs alternately; a dead channel never flips.
    sin_flips = sin_alive and (sin < 0) != state.sin_negative
    cos_flips = cos_alive and (cos < 0) != state.cos_negative
    state.sin_negative ^= sin_flips
    state.cos_negative ^= cos_flips
    one_flips = sin_flips != cos_flips
    state.turned = one_flips and sin_flips != state.sin_flipped_last
    state.repeated = one_flips and sin_flips == state.sin_flipped_last
    if one_flips:
        state.sin_flipped_last = sin_flips

    state.broken = is_dead(
        state.watch, sin >> (coarse + 1), cos >> (coarse + 1), sin_alive, cos_alive
    )
