"""sincos_resolver, bit for bit. Each function is the module sincos_resolver_<its name>."""

import numpy as np
from numba.extending import register_jitable
from numpy.typing import ArrayLike

from sincos_models.blocks.fixed import Record, Words, record, saturate, size, zeros
from sincos_models.cores.core import Signals
from sincos_models.cores.jit import cached_njit
from sincos_models.resolver.config import (
    PAIR_BITS,
    PAIR_SIGNALS,
    SHIFT_FRACTION,
    ResolverConfig,
    ResolverFault,
    checked_samples,
)

_ARCTANGENTS = np.rint(
    np.arctan(0.5 ** np.arange(14)) / (2 * np.pi) * (1 << SHIFT_FRACTION)
).astype(np.int64)
_FINE_BITS = 7  # of a shift, below those of its port
_FIRST_STRIDE, _LAST_STRIDE = 1 << 21, 1 << 15
_FARTHEST = 15 << 18  # 84 degrees
_TRUSTED = 63
_PATIENCE = 31
_LOST, _JUMPED, _CLIPPED, _SLIPPED, _UNFOUND = map(int, ResolverFault)

_STATE = record(
    window=record("slot missing clipped slipped middle_index index"),
    watch=record("level steady jumps lost jumped askew sin_stronger"),
    shifts=record("sin cos stride"),
    faults=record("lingering patience fault"),
)


def weights(samples: int) -> Words:
    """The window times the carrier's sine, and times its cosine, as the RTL tabulates them."""
    one, pi = 1 << 28, round(np.pi * (1 << 28))
    t = 2 * np.arange(3 * samples) + 1
    t = np.minimum(t, t[::-1])
    spline = t**3 - 2 * np.maximum(t - samples, 0) ** 3 - np.maximum(t - 2 * samples, 0) ** 3
    halves, angle = np.divmod(4 * np.arange(3 * samples) + [[0], [samples]], 2 * samples)
    x, sine = pi * angle // (2 * samples), one
    for power in range(16, 0, -2):
        sine = one - ((x * x >> 28) * sine >> 28) // (power * (power + 1))
    divisor = samples**4 * 161883 >> (samples - 1).bit_length()
    return (-1) ** halves * ((spline * (x * sine >> 28) + divisor // 2) // divisor)


@register_jitable
def window(state: Record, samples: int, clips: bool, first: bool, index: int) -> bool:
    """Whether this sample completes a window."""
    first = first or samples == 1
    state.clipped |= clips
    state.slipped |= first != (state.slot == 0)
    slot = 0 if first else state.slot
    state.slot = (slot + 1) % samples
    if samples <= 2:
        state.index = index
    elif slot == samples // 2:
        state.index, state.middle_index = state.middle_index, index
    full, state.missing = state.missing == 0, max(state.missing - 1, 0)
    return full and (samples <= 2 or state.slot == 0)


@register_jitable
def peaks(codes: Words, positive: bool, adc_bits: int) -> int:
    swing = 2 * codes[0] if len(codes) == 1 else (codes[1] - codes[0]) * (1 if positive else -1)
    return swing << (PAIR_BITS - adc_bits) >> 1


@register_jitable
def phasor(codes: Words, table: Words, dropped_bits: int) -> tuple[int, int]:
    x = y = 0
    for tap in range(len(codes)):
        x += codes[tap] * table[0, tap]
        y += codes[tap] * table[1, tap]
    return x >> dropped_bits, y >> dropped_bits


@register_jitable
def projection(phasor: tuple[int, int], shift: int) -> tuple[int, int]:
    (x, y), angle = phasor, shift >> _FINE_BITS
    for step in range(len(_ARCTANGENTS)):
        way = -1 if angle < 0 else 1
        x, y = x + way * (y >> step), y - way * (x >> step)
        angle -= way * _ARCTANGENTS[step]
    return saturate(x >> 3, PAIR_BITS), saturate(y >> 3, PAIR_BITS)


@register_jitable
def watch(state: Record, sin_power: int, cos_power: int, quadrature_power: int) -> None:
    power = sin_power + cos_power
    state.lost = power < 1 << 10
    state.askew = quadrature_power > power >> 4
    state.sin_stronger = sin_power >= cos_power
    on_axis = min(sin_power, cos_power) < power >> 8
    suspect = state.lost != 0 or on_axis or size(sin_power - cos_power) < power >> 4
    change, trusted = power - state.level, state.steady == _TRUSTED
    jump = size(change) > state.level >> 2
    state.jumped = jump and trusted
    jumps, state.jumps = state.jumps, 0
    if not jump:
        state.steady = min(state.steady + 1, _TRUSTED)
        state.level += 0 if trusted and suspect else change >> 5
    elif trusted and (jumps < 3 or (change < 0 and suspect)):
        state.jumps = min(jumps + 1, 3)
    else:
        state.level, state.steady = power, 0


@register_jitable
def shifts(state: Record, error: int, seen: Record, disturbed: bool) -> bool:
    """Whether the shifts were unfound before this step."""
    searching = state.stride >= _LAST_STRIDE
    astray = seen.askew != 0 or max(size(state.sin), size(state.cos)) >= _FARTHEST
    if disturbed if searching else astray and not disturbed:
        state.sin, state.cos, state.stride = 0, 0, _FIRST_STRIDE
    elif searching:
        state.sin = state.cos = state.sin + (-state.stride if error < 0 else state.stride)
        state.stride >>= 1
    elif not disturbed:
        state.sin += error * seen.sin_stronger
        state.cos += error * (1 - seen.sin_stronger)
    return searching or astray


@register_jitable
def faults(state: Record, troubles: int, unfound: bool) -> bool:
    """Whether the pair is given out."""
    kept = state.fault & ~_UNFOUND if state.lingering else 0
    state.fault = troubles | kept or _UNFOUND * unfound
    state.lingering = 3 if troubles else max(state.lingering - 1, 0)
    given = state.fault == 0 or state.patience == 0
    state.patience = 0 if given else state.patience - 1
    return given


@cached_njit()
def _run(
    states: Record, samples: int, adc_bits: int, table: Words, dropped_bits: int, rows: Words
) -> Words:
    """`rows` start with a window of earlier samples, less one. A row for each pair comes back."""
    state, length = states[0], table.shape[1]
    pairs, count = np.empty((rows.shape[1], len(PAIR_SIGNALS) + 1), np.int64), 0
    for last in range(length - 1, rows.shape[1]):
        clips = max(size(rows[0, last]), size(rows[1, last])) >= (1 << adc_bits - 1) - 2
        first = rows[2, last] != 0
        if not window(state.window, samples, clips, first, rows[3, last]):
            continue
        oldest = last + 1 - length
        sines, cosines = rows[0, oldest : last + 1], rows[1, oldest : last + 1]
        shift_sin, shift_cos = state.shifts.sin, state.shifts.cos
        if samples <= 2:
            sin, cos = peaks(sines, first, adc_bits), peaks(cosines, first, adc_bits)
            sin_across = cos_across = 0
        else:
            sin, sin_across = projection(phasor(sines, table, dropped_bits), shift_sin)
            cos, cos_across = projection(phasor(cosines, table, dropped_bits), shift_cos)

        sin_aside, cos_aside = sin_across * sin_across >> 16, cos_across * cos_across >> 16
        sin_power, cos_power = (sin * sin >> 16) + sin_aside, (cos * cos >> 16) + cos_aside
        watch(state.watch, sin_power, cos_power, sin_aside + cos_aside)
        troubles = _LOST * state.watch.lost | _JUMPED * state.watch.jumped
        troubles |= _CLIPPED * state.window.clipped | _SLIPPED * state.window.slipped
        state.window.clipped = state.window.slipped = 0

        error = (sin * sin_across >> 16) + (cos * cos_across >> 16)
        disturbed = troubles != 0 or state.faults.lingering != 0
        unfound = samples > 2 and shifts(state.shifts, error, state.watch, disturbed)
        if faults(state.faults, troubles, unfound):
            fault, pair = state.faults.fault, pairs[count]
            pair[0], pair[1] = (0, 0) if fault else (sin, cos)
            pair[2], pair[3] = state.window.index, fault
            pair[4], pair[5], pair[6] = shift_sin >> _FINE_BITS, shift_cos >> _FINE_BITS, last
            count += 1
    return pairs[:count]


class ResolverModel:
    """A `Demodulator`."""

    def __init__(self, config: ResolverConfig) -> None:
        self.config = config
        self._state = zeros(_STATE)
        self._state.window.missing = config.window - 1
        self._state.shifts.stride = _FIRST_STRIDE
        self._state.faults.patience = _PATIENCE
        self._table = np.ascontiguousarray(weights(config.samples)[:, : config.window])
        self._earlier = np.zeros((4, config.window - 1), np.int64)
        self._samples = 0

    def run(
        self,
        sin: ArrayLike,
        cos: ArrayLike,
        first: ArrayLike | None = None,
        index: ArrayLike | None = None,
    ) -> Signals:
        config, kept = self.config, self.config.window - 1
        new = checked_samples(config, self._samples, sin, cos, first, index)
        rows = np.ascontiguousarray(np.hstack([self._earlier, new]))
        dropped_bits = config.adc_bits + (config.samples - 1).bit_length() - 7
        state = self._state.view(np.ndarray)
        pairs = _run(state, config.samples, config.adc_bits, self._table, dropped_bits, rows)
        pairs[:, -1] += self._samples - kept
        self._earlier, self._samples = rows[:, new.shape[1] :], self._samples + new.shape[1]
        return dict(zip((*PAIR_SIGNALS, "last"), pairs.T.copy(), strict=True))
