"""sincos_observer: correlates the radius's ripple with each parameter's shape, and integrates."""

import numpy as np
from numba.extending import register_jitable

from sincos_models.blocks.correction.correct import (
    GAIN_CEILING,
    GAIN_COS,
    GAIN_FLOOR,
    GAIN_SIN,
    SHEAR,
)
from sincos_models.blocks.fixed import Record, Words, clamp, record, sine_table, sticky_shift
from sincos_models.blocks.learning import level_control, schedule, stroke_guard
from sincos_models.blocks.learning.correlator import CORRELATOR, correlate, reset_correlator
from sincos_models.blocks.learning.level_control import SCALED
from sincos_models.blocks.learning.update import (
    LEVEL_FRACTION,
    NO_UPDATE,
    PHASE_BITS,
    READ_SAMPLES,
    RING,
    STEP_SAMPLES,
)
from sincos_models.cores.formats import NOMINAL_GAIN, PARAMETER_FRACTION
from sincos_models.cores.rates import FASTEST_PER_SAMPLE

ACCUMULATOR_EXTRA = 8  # an accumulator has signal_bits + 8 fraction bits
RESCALE_HALVINGS = 6  # at rate 10, a round of four updates takes 1/64 of the level away
FASTEST_RESCALE = 5  # keeps the multiplier's operand to 16 bits

OBSERVER = record(
    "trusted_from",
    accumulators=(np.int64, 5),
    correlator=CORRELATOR,
    guard=schedule.SLOPE_GUARD,
    stroke=stroke_guard.STROKE_GUARD,
    schedule=schedule.SCHEDULE,
    level=level_control.LEVEL_CONTROL,
)

# sincos_basis, in 1/16. Each shape is blind to the other parameters, and to the level.
OFFSET_BASIS = np.stack([sine_table(PHASE_BITS, 35, quarters=q) for q in (0, 1)])
RATIO_BASIS = sine_table(PHASE_BITS - 1, 41, quarters=1)
SHEAR_BASIS = sine_table(PHASE_BITS - 1, 63)
# The paper's: -2.5 sin^2 and -2.5 cos^2, which carry the nominal gain.
PAPER_BASIS = np.stack([sine_table(PHASE_BITS - 1, 20, quarters=q, bias=-20) for q in (1, 3)])


@register_jitable
def param_rate(settings: Record, param: int) -> int:
    return (
        settings.rate_offset_sin,
        settings.rate_offset_cos,
        settings.rate_gain_sin,
        settings.rate_gain_cos,
        settings.rate_shear,
    )[param]


@register_jitable
def gradient(error: int, basis: int, shift: int) -> int:
    """sincos_gradient: error x basis x 2^(shift - 8), rounded without bias."""
    return sticky_shift(error * basis << clamp(shift, 0, 15), 8)


@register_jitable
def to_port(build: Record, accumulator: int) -> int:
    return accumulator >> (build.signal_bits + ACCUMULATOR_EXTRA - PARAMETER_FRACTION)


@register_jitable
def from_port(build: Record, word: int) -> int:
    return word << (build.signal_bits + ACCUMULATOR_EXTRA - PARAMETER_FRACTION)


@register_jitable
def bound(build: Record, value: int, low: int, high: int) -> int:
    """sincos_parameter: saturate an accumulator to [low, high), given in 1/16."""
    sixteenth = 1 << (build.signal_bits + ACCUMULATOR_EXTRA - 4)
    return clamp(value, low * sixteenth, high * sixteenth - 1)


@register_jitable
def bound_param(build: Record, param: int, value: int) -> int:
    if param in (GAIN_SIN, GAIN_COS):
        return bound(build, value, GAIN_FLOOR, GAIN_CEILING)
    return bound(build, value, -16, 16)


@register_jitable
def set_nominal(state: Record, build: Record) -> None:
    for param in range(5):
        is_gain = param in (GAIN_SIN, GAIN_COS)
        state.accumulators[param] = from_port(build, NOMINAL_GAIN if is_gain else 0)


@register_jitable
def gain_exponent(state: Record, build: Record, param: int) -> int:
    """floor(log2(gain)), 0 to 3. A gain's steps scale with it, so weak signals learn as fast."""
    whole = to_port(build, state.accumulators[param]) >> PARAMETER_FRACTION
    is_gain = param in (GAIN_SIN, GAIN_COS)
    return (int(whole >= 2) + int(whole >= 4) + int(whole >= 8)) * is_gain


@register_jitable
def drop_updates(state: Record, now: int) -> None:
    """Cancel every update before sample `now`, and the sweep and the round that they were in."""
    state.trusted_from = now
    state.level.rescale = False
    reset_correlator(state.correlator)


@register_jitable
def load(state: Record, build: Record, words: Words, now: int) -> None:
    for param in range(5):
        state.accumulators[param] = bound_param(build, param, from_port(build, words[param]))
    drop_updates(state, now)
    guard = state.guard
    guard.armed = guard.wary = guard.hold = guard.held_lines = guard.gentle_sweeps = 0
    stroke_guard.reset_stroke_guard(state.stroke)
    schedule.restart_schedule(state.schedule, schedule.CAUTIOUS)


@register_jitable
def _basis(update: Record, param: int) -> int:
    if param < GAIN_SIN:
        return OFFSET_BASIS[param, update.first_phase]
    if not update.by_distance:
        return 0 if param == SHEAR else PAPER_BASIS[param - GAIN_SIN, update.second_phase]
    return (SHEAR_BASIS if param == SHEAR else RATIO_BASIS)[update.second_phase]


@register_jitable
def _shift(state: Record, build: Record, settings: Record, update: Record, param: int) -> int:
    rate, exponent = param_rate(settings, param), gain_exponent(state, build, param)
    if not update.by_distance:
        return min(rate, FASTEST_PER_SAMPLE) + exponent
    halvings = clamp(state.schedule.halvings, update.fast, schedule.SLOWEST)
    # The sine's gain takes the whole of the ratio's step. A small circle shows less of its shape.
    weak = update.level < -(1 << (LEVEL_FRACTION - 1))
    return rate + exponent - 2 - halvings + (param == GAIN_SIN) + (weak and param >= GAIN_SIN)


@register_jitable
def _scale(state: Record, build: Record, settings: Record, update: Record, slot: int) -> None:
    """This slot's word times the level's error. The last slot's update carries all four."""
    control = state.level
    word = state.accumulators[slot] >> (ACCUMULATOR_EXTRA + 4)
    shift = min(settings.rate_gain_cos - RESCALE_HALVINGS + control.hurried, FASTEST_RESCALE)
    change = gradient(word, control.factor, shift)
    control.changes[slot] = change if settings.rate_gain_cos and param_rate(settings, slot) else 0
    if slot == SCALED - 1 and control.rescale and update.by_distance:
        update.learn = True
        for param in range(SCALED):
            update.steps[param] += control.changes[param]


@register_jitable
def _begin(state: Record, build: Record, settings: Record, update: Record, slot: int) -> None:
    """Work out the steps of the update that has left the queue."""
    table_active, held = state.schedule.table_active != 0, state.guard.hold != 0
    take = update.take != 0 and not held
    update.run &= table_active
    update.skip &= table_active
    waiting = level_control.level_comes_first(state.level, settings, update)
    left_out = table_active or waiting or state.stroke.held or schedule.is_left_out(state.schedule)
    update.learn = take and not left_out if update.by_distance else update.sample
    update.unsteady = state.schedule.unsteady
    for param in range(5):
        basis = _basis(update, param)
        update.products[param] = update.error * update.weight * basis if update.run else 0
        scaling = update.by_distance and param == GAIN_COS
        used = update.learn and param_rate(settings, param) and not scaling
        shift = _shift(state, build, settings, update, param)
        update.steps[param] = gradient(update.error, basis, shift) if used else 0

    update.exponent_sin = gain_exponent(state, build, GAIN_SIN)
    update.exponent_cos = gain_exponent(state, build, GAIN_COS)
    _scale(state, build, settings, update, slot)
    level_control.control_level(state.level, update, slot, take, table_active)

    found, wary = state.correlator.findings, state.guard.wary != 0
    settled = schedule.is_settled(state.schedule)
    due = correlate(state.correlator, build, settings, update, take, settled)
    level_control.end_wait(state.level, update, take, due and found.large != 0)
    acquiring = update.by_distance and not update.tracking  # such a ripple passes for a slope
    tripped = schedule.guard_slope(state.guard, update, bool(acquiring))
    averaged = settled and state.schedule.halvings >= schedule.AVERAGING
    stroke_guard.guard_stroke(state.stroke, update, averaged)
    if acquiring:
        stroke_guard.reset_stroke_guard(state.stroke)
    schedule.follow_schedule(state.schedule, build, settings, update, found, due, wary, tripped)


@register_jitable
def observe(
    state: Record, build: Record, settings: Record, updates: Record, now: int, cancel: bool
) -> Record:
    """Advance by sample `now`. Returns the update that fell due."""
    number = now - build.update_delay - READ_SAMPLES
    update = updates[number % RING if number >= state.trusted_from else NO_UPDATE]
    _begin(state, build, settings, update, now % SCALED)
    if update.to_nominal and not (cancel or settings.freeze):
        set_nominal(state, build)
        cancel = True
    if cancel:
        drop_updates(state, now + 1)
    elif update.disturbed:
        state.trusted_from = number

    number -= STEP_SAMPLES
    update = updates[number % RING if number >= state.trusted_from else NO_UPDATE]
    if update.learn and not settings.freeze:
        for param in range(5):
            total = state.accumulators[param] + update.steps[param]
            state.accumulators[param] = bound_param(build, param, total)
    return update
