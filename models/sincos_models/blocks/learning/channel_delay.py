"""sincos_speed_tracker and sincos_channel_delay: a delay between the channels is a shear in
proportion to speed. So the shear moves by a learned slope with each step of the speed."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record, retrigger, size

SLOPE_SHIFT = 8  # the slope is the shear at 2^8 steps of speed
NOTICEABLE = 8  # a slope of 2^-8 is a delay of 1/400 sample

SPEED_TRACKER = record("gap tracked")
CHANNEL_DELAY = record("slope backward seen both_ways ramp noticeable")


@register_jitable
def track_speed(state: Record, speed: int) -> int:
    """Its step, -1 to 1. The play keeps noise and an uncorrected angle from moving it."""
    step = 0 if size(state.gap) <= 1 + (size(state.tracked) >> 4) else -1 if state.gap < 0 else 1
    state.gap = speed - state.tracked
    state.tracked += step
    return step


@register_jitable
def is_ramping(state: Record) -> bool:
    """The speed comes a loop's delay late, so while it changes the shear is off by that."""
    return bool(state.ramp and state.noticeable)


@register_jitable
def is_training(state: Record, sheared: bool) -> bool:
    """At a steady speed, the slope has been found wrong."""
    return bool(state.noticeable and state.both_ways and sheared and not state.ramp)


@register_jitable
def watch_direction(state: Record, update: Record, sheared: bool, fraction: int) -> bool:
    """Whether the update trains the slope. One direction alone cannot tell it from the shear."""
    steady = update.brisk and update.slow and not update.speed_step
    trains = state.both_ways and (sheared or state.noticeable) and steady
    state.noticeable = size(state.slope) >> (fraction - NOTICEABLE) != 0
    state.ramp = retrigger(state.ramp, update.speed_step != 0)
    if update.done and update.brisk:
        turned = state.seen and state.backward != update.backward
        state.both_ways = retrigger(state.both_ways, turned)
        state.seen, state.backward = True, update.backward
    return bool(trains)
