"""sincos_radius_monitor: the corrected radius against its limits."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record, saturate, size

RADIUS_MONITOR = record("deviation too_small low high excess beyond_lock")


@register_jitable
def monitor_radius(state: Record, build: Record, settings: Record, residual: int) -> None:
    fraction = build.signal_bits - 2
    radius = 128 + (residual >> (fraction - 7))
    state.low = radius < settings.limit_radius_low
    state.high = radius >= settings.limit_radius_high
    error = saturate(residual, fraction - 1)  # a quarter of the radius at most
    state.deviation = size(error) >> (fraction - 10)
    state.too_small = residual < 0
    state.excess = state.deviation >= settings.limit_residual
    state.beyond_lock = state.deviation >= settings.limit_lock
