"""sincos_correlator: how much of a sweep's ripple each parameter explains, and with which sign."""

import numpy as np
from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, Words, record, size

SHAPES = 4
SUM_SHIFT = 9  # an error of 1/1024 adds up to about 512 over a sweep
# Sweeps in a row with one sign. A run proves nothing while learning is held.
HELD, FOLLOWING, AGREEING, LONG_AGREEING = 2, 3, 5, 7
ERROR_SAMPLES, VERDICT_SAMPLES = 7, 9  # from the last sample of a sweep

FINDINGS = record(
    "significant unsheared agreeing long_agreeing large paused "
    "error shrinking sheared repeated following"
)
CORRELATOR = record(
    "age limit settled strict pausing spread threshold largest repeats follows",
    sums=(np.int64, SHAPES),
    runs=(np.int64, SHAPES),  # signed
    findings=FINDINGS,
)


def _three_levels(steps: int, gap: int) -> Words:
    """The sign of a sine, but 0 within 30 degrees of a crossing: blind to its third harmonic."""
    place = np.arange(steps) % (steps // 2)
    return np.where((gap <= place) & (place < steps // 2 - gap), 1, 0) * np.repeat(
        [1, -1], steps // 2
    )


FIRST_SHAPE, SECOND_SHAPE = _three_levels(64, 5), _three_levels(32, 3)


@register_jitable
def reset_correlator(state: Record) -> None:
    state.age = state.spread = state.threshold = state.pausing = 0
    found = state.findings
    found.error = found.sheared = found.repeated = found.following = 0
    for shape in range(SHAPES):
        state.sums[shape] = state.runs[shape] = 0


@register_jitable
def _judge(state: Record, shape: int) -> None:
    total, found = state.sums[shape], state.findings
    sign = 0 if size(total) <= state.threshold else -1 if total < 0 else 1
    length = abs(state.runs[shape]) if sign * state.runs[shape] > 0 else 0
    length = min(length + 1, HELD if found.paused else LONG_AGREEING) if sign else 0
    state.runs[shape] = sign * length
    state.largest = max(state.largest, size(total) >> SUM_SHIFT)
    found.significant |= length >= 1
    found.unsheared |= length >= 1 and shape != SHAPES - 1
    state.repeats |= length >= 2
    state.follows |= length >= FOLLOWING
    found.agreeing |= length >= AGREEING
    found.long_agreeing |= length >= LONG_AGREEING
    # The level leaks into single sweeps, so one alone needs twice the limit, and ends no lock.
    error = size(total) >> (SUM_SHIFT + (length == 1) - state.strict)
    found.large |= length > state.settled and error >= state.limit


@register_jitable
def correlate(
    state: Record,
    build: Record,
    settings: Record,
    update: Record,
    held: bool,
    settled: bool,
    strict: bool,
) -> bool:
    """Whether `state.findings` are due. The sums are read one per sample after a sweep's end."""
    error, found = update.error >> (build.signal_bits - 16) if update.take else 0, state.findings
    first, second = update.first_phase, update.second_phase
    signs = (
        FIRST_SHAPE[first],
        FIRST_SHAPE[(first + 16) % 64],
        SECOND_SHAPE[(second + 8) % 32],
        SECOND_SHAPE[second],
    )
    if state.age == 1:
        found.significant = found.unsheared = False
        found.agreeing = found.long_agreeing = found.large = False
        state.repeats = state.follows = False
        found.paused, state.pausing, state.largest = state.pausing, False, 0
        state.limit, state.settled, state.strict = settings.limit_lock, settled, strict
        state.threshold, state.spread = 3 * state.spread >> 3, 0
    else:
        state.spread += abs(error)
    for shape in range(SHAPES):
        if state.age == shape + 1:
            _judge(state, shape)
            state.sums[shape] = 0
        else:
            state.sums[shape] += signs[shape] * error
    state.pausing |= held and update.take != 0
    if state.age == ERROR_SAMPLES:
        found.shrinking = state.largest + (state.largest >> 2) < found.error
        found.repeated, found.following = state.repeats, state.follows
        found.error, found.sheared = state.largest, state.runs[SHAPES - 1] != 0
    due = state.age == VERDICT_SAMPLES
    state.age = 1 if update.done else 0 if due or state.age == 0 else state.age + 1
    return due
