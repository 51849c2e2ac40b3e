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
from sincos_models.blocks.fixed import Record, clamp, sine_table, sticky_shift
from sincos_models.blocks.learning.level_control import SCALED
from sincos_models.blocks.learning.update import LEVEL_FRACTION, PHASE_BITS
from sincos_models.cores.formats import NOMINAL_GAIN, PARAMETER_FRACTION
from sincos_models.cores.rates import FASTEST_PER_SAMPLE

ACCUMULATOR_EXTRA = 8  # an accumulator has signal_bits + 8 fraction bits
RESCALE_HALVINGS = 6  # at rate 10, a round of four updates takes 1/64 of the level away
FASTEST_RESCALE = 5  # keeps the multiplier's operand to 16 bits
RAMP_HALVINGS = 4  # of the shear's rate, at least, while it lags the speed

# sincos_basis, in 1/16. Each shape is blind to the other parameters, and to the level.
OFFSET_BASIS = np.array([[sine_table(PHASE_BITS, a, quarters=q) for q in (0, 1)] for a in (35, 52)])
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
    top = high * sixteenth
    return max(value, low * sixteenth) if value < top else top - from_port(build, 1)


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
def _basis(update: Record, param: int, boost: bool) -> int:
    if param < GAIN_SIN:
        return OFFSET_BASIS[int(boost), param, update.first_phase]
    if not update.by_distance:
        return 0 if param == SHEAR else PAPER_BASIS[param - GAIN_SIN, update.second_phase]
    return (SHEAR_BASIS if param == SHEAR else RATIO_BASIS)[update.second_phase]


@register_jitable
def _own_halvings(param: int, scheduled: tuple[int, int], ramping: bool, training: bool) -> int:
    """Unequal filters overrule the schedule: they change the ratio with the speed as well."""
    halvings = scheduled[int(param >= GAIN_SIN)]
    if param == SHEAR:
        return 1 if training else max(halvings, RAMP_HALVINGS * ramping)
    return 0 if param == GAIN_SIN and ramping else halvings


@register_jitable
def take_gradients(
    state: Record,
    build: Record,
    settings: Record,
    update: Record,
    halvings: tuple[int, int],
    boost: bool,
    ramping: bool,
    training: bool,
) -> None:
    """The update's steps, and its products for the table. `halvings`: the offsets', the others'."""
    # A small circle shows less of its shape.
    weak = update.level < -(1 << (LEVEL_FRACTION - 1))
    error = update.error * update.weight if update.run else update.error
    for param in range(5):
        basis, rate = _basis(update, param, boost), param_rate(settings, param)
        exponent = gain_exponent(state, build, param)
        if update.run:
            shift = build.drift_shift
        elif update.by_distance:
            # The sine's gain takes the whole of the ratio's step.
            shift = rate + exponent - 2 + (param == GAIN_SIN) + (weak and param >= GAIN_SIN)
            shift -= _own_halvings(param, halvings, ramping, training)
        else:
            shift = min(rate, FASTEST_PER_SAMPLE) + exponent
        used = update.learn and rate and not (update.by_distance and param == GAIN_COS)
        update.steps[param] = gradient(error, basis, shift) if used else 0
        update.products[param] = error * basis * update.run
    update.exponent_sin = gain_exponent(state, build, GAIN_SIN)
    update.exponent_cos = gain_exponent(state, build, GAIN_COS)


@register_jitable
def rescale(state: Record, control: Record, settings: Record, update: Record, slot: int) -> None:
    """This slot's word times the level's error. The last slot's update carries all four."""
    word = state.accumulators[slot] >> (ACCUMULATOR_EXTRA + 4)
    shift = min(settings.rate_gain_cos - RESCALE_HALVINGS + control.quick, FASTEST_RESCALE)
    control.changes[slot] = gradient(word, control.factor, shift) if settings.rate_gain_cos else 0
    if slot == SCALED - 1 and control.rescale and update.by_distance:
        update.learn = True
        for param in range(SCALED):
            update.steps[param] += control.changes[param]
