"""sincos_learner_stage behind its queue: decides what each update may teach, and applies it."""

import numpy as np
from numba.extending import register_jitable

from sincos_models.blocks.correction.correct import SHEAR
from sincos_models.blocks.fixed import Record, Words, clamp, record, size
from sincos_models.blocks.learning import channel_delay, handover, level_guard, observer, schedule
from sincos_models.blocks.learning.correlator import CORRELATOR, correlate, reset_correlator
from sincos_models.blocks.learning.level_control import LEVEL_CONTROL, SCALED, control_level
from sincos_models.blocks.learning.update import NO_UPDATE, READ_SAMPLES, RING, STEP_SAMPLES

FAR_OFF = 32  # a sweep's error, at about 1/32 of the radius

LEARNER = record(
    "trusted_from",
    accumulators=(np.int64, 5),
    guard=level_guard.LEVEL_GUARD,
    correlator=CORRELATOR,
    schedule=schedule.SCHEDULE,
    handover=handover.HANDOVER,
    level=LEVEL_CONTROL,
    delay=channel_delay.CHANNEL_DELAY,
)


@register_jitable
def drop_updates(state: Record, now: int) -> None:
    """Cancel every update before sample `now`, and the sweep and the round that they were in."""
    state.trusted_from = now
    state.level.rescale = False
    reset_correlator(state.correlator)


@register_jitable
def load(state: Record, build: Record, words: Words, now: int) -> None:
    for param in range(5):
        word = observer.from_port(build, words[param])
        state.accumulators[param] = observer.bound_param(build, param, word)
    drop_updates(state, now)
    schedule.restart_schedule(state.schedule, schedule.CAUTIOUS)
    state.delay.slope = state.handover.travel = state.handover.drifting = 0


@register_jitable
def _begin(state: Record, build: Record, settings: Record, update: Record, slot: int) -> None:
    """Work out the steps of the update that has left the queue."""
    rates, guard, delay, found = state.schedule, state.guard, state.delay, state.correlator.findings
    table_active, held = state.handover.table_active != 0, level_guard.is_held(guard)
    ramping = channel_delay.is_ramping(delay)
    update.run &= table_active and guard.released and not ramping
    update.skip &= table_active
    update.unsteady = rates.unsteady != 0
    if table_active and not update.aliased:
        delayed = delay.both_ways and found.sheared and not rates.unsteady
        follows = ramping or (update.run and (state.handover.drifting or delayed))
    else:
        follows = not schedule.is_left_out(rates)
    update.learn = update.take and follows and not held if update.by_distance else update.sample

    # Where the loop's delay spans lines, the full rate would ring, unless the ripple saturates.
    boost = rates.boost != 0 and not update.fast
    halved = update.fast or (update.brisk and not boost)
    far_off = found.error >= FAR_OFF and not update.tracking
    # Near 4 samples per line the ratio and the shear ring even then, unless sweeps agree.
    sure = found.following or update.slow
    halvings = (
        clamp(rates.halvings, halved and not far_off, schedule.SLOWEST),
        clamp(rates.halvings, halved and not (far_off and sure), schedule.SLOWEST),
    )
    boost = boost and update.by_distance != 0 and not table_active
    training = channel_delay.is_training(delay, found.sheared != 0)
    observer.take_gradients(state, build, settings, update, halvings, boost, ramping, training)
    observer.rescale(state, state.level, settings, update, slot)
    fraction = build.signal_bits + observer.ACCUMULATOR_EXTRA
    update.trains_delay = channel_delay.watch_direction(delay, update, found.sheared != 0, fraction)
    update.speed_step *= settings.rate_shear != 0
    update.learn |= update.speed_step != 0
    update.steps[SHEAR] += update.speed_step * (delay.slope >> channel_delay.SLOPE_SHIFT)

    # Each of these reads what the others held before this update.
    error, rescaling = found.error, size(state.level.factor) * state.level.rescale
    repeated = found.repeated != 0
    averaging = handover.is_averaging(state.handover, build, update) and not update.aliased
    control_level(state.level, update, slot, table_active, held)
    settled, strict = schedule.is_settled(rates), schedule.is_strict(rates)
    due = correlate(state.correlator, build, settings, update, held, settled, strict)
    handover.hand_over(state.handover, build, settings, update, found, due, guard, rates)
    schedule.follow_schedule(
        rates, build, settings, update, found, due, guard, averaging, table_active
    )
    level_guard.guard_level(guard, update, error, repeated, rescaling)


@register_jitable
def _queued(state: Record, updates: Record, number: int) -> Record:
    return updates[number % RING if number >= state.trusted_from else NO_UPDATE]


@register_jitable
def learn(state: Record, build: Record, settings: Record, updates: Record, now: int) -> Record:
    """Advance by sample `now`. Returns the update that fell due."""
    number, delay = now - build.update_delay - READ_SAMPLES, state.delay
    update = _queued(state, updates, number)
    _begin(state, build, settings, update, now % SCALED)
    if update.to_nominal and not settings.freeze:
        observer.set_nominal(state, build)
        drop_updates(state, now + 1)
        delay.slope = 0

    update = _queued(state, updates, number - STEP_SAMPLES)
    if update.learn and not settings.freeze:
        for param in range(5):
            total = state.accumulators[param] + update.steps[param]
            state.accumulators[param] = observer.bound_param(build, param, total)
        if update.trains_delay:
            step = ~update.steps[SHEAR] if update.backward else update.steps[SHEAR]
            if observer.bound_param(build, SHEAR, delay.slope + step) == delay.slope + step:
                delay.slope += step
    return update
