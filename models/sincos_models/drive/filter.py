"""sincos_filter: bridge single spikes, smooth with the tracking loop, and lead."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.blocks.fixed import Words
from sincos_models.cores.jit import cached_njit
from sincos_models.drive.velocity import VELOCITY_FRACTION, VelocityModel

LATENCY = 7  # clocks
DEFAULT_FILTER = 5
DEFAULT_WINDOW = 10
WINDOW_FRACTION = 12  # the window is in 2^-12 line
LEAD_FRACTION = 10  # the lead is in 2^-10 sample
LEAD_BITS = 17
_SUM_FRACTION = 25
_TRUST_SAMPLES = 4


class Filtered(NamedTuple):
    offset: Words  # to add to the position, in the angle's LSB
    velocity: Words
    bridged: Words
    smoothed: Words
    spikes: Words


def lead_word(samples: float) -> int:
    """The `lead` that moves the position ahead by this many sample periods."""
    word = round(samples * 2**LEAD_FRACTION)
    if not 0 <= word < 1 << LEAD_BITS:
        most = 2 ** (LEAD_BITS - LEAD_FRACTION)
        raise ValueError(f"the lead must be from 0 to under {most} samples, not {samples}")
    return word


@cached_njit()
def _size(value: int) -> int:
    return ~value if value < 0 else value


@cached_njit()
def _bridge(angles: Words, radii: Words, bits: int, window: int, state: Words) -> Words:
    """For each sample: the shift of its angle, whether it is bridged, and the spikes so far."""
    predicted, pace, last_radius, good, was_bridged, spikes = state
    rows, half = np.empty((3, len(angles)), np.int64), 1 << (bits - 1)
    for sample, angle in enumerate(angles):
        miss = (predicted - angle + half) % (2 * half) - half
        swell = radii[sample] - last_radius
        outlier = max(_size(miss >> (bits - WINDOW_FRACTION)), _size(swell)) >= window
        bridged = outlier and good >= _TRUST_SAMPLES and not was_bridged
        shift = miss if bridged else 0
        predicted = angle + shift + (pace >> 2)
        if not bridged:
            last_radius, good = radii[sample], 0 if outlier else good + 1
            if not (outlier and was_bridged):
                pace = (pace - miss) % (8 * half)
        spikes += was_bridged and not outlier
        was_bridged = int(bridged)
        rows[0, sample], rows[1, sample], rows[2, sample] = shift, was_bridged, spikes
    state[:] = predicted, pace, last_radius, good, was_bridged, spikes
    return rows


@cached_njit()
def _smoothed(errors: Words, window: int, shift: int, state: Words) -> Words:
    smoothed = np.zeros_like(errors)
    for sample, error in enumerate(errors):
        if _size(error >> (VELOCITY_FRACTION - WINDOW_FRACTION + 1)) >= window:
            state[0] = 0
        elif state[0] >> (shift + 3) & 1:
            smoothed[sample] = 1
        else:
            state[0] += 1
    return smoothed


class FilterModel:
    def __init__(
        self, angle_bits: int, filter_code: int = DEFAULT_FILTER, travel_bits: int = 0
    ) -> None:
        self._angle_bits, self._travel_bits = angle_bits, travel_bits
        self._loop = VelocityModel(angle_bits + travel_bits, filter_code)
        self._bridge_state = np.zeros(6, np.int64)
        self._close_for = np.zeros(1, np.int64)
        self.window, self.lead = DEFAULT_WINDOW, 0

    def retune(self, filter_code: int) -> None:
        self._loop.retune(filter_code)

    def run(self, angle: ArrayLike, residual: ArrayLike = 0) -> Filtered:
        """`angle` has `travel_bits` of the count on top."""
        angle, bits = np.asarray(angle, np.int64), self._angle_bits
        radius = np.broadcast_to(np.asarray(residual, np.int64), angle.shape) >> 6
        shift, bridged, spikes = _bridge(
            angle % (1 << bits), radius, bits, self.window, self._bridge_state
        )
        velocity, error = self._loop.track(angle + shift)
        error <<= self._travel_bits
        smoothed = _smoothed(error, self.window, self._loop.shift, self._close_for)
        ahead = velocity * self.lead >> (VELOCITY_FRACTION + LEAD_FRACTION - _SUM_FRACTION)
        ahead <<= self._travel_bits
        trail = smoothed * error >> (VELOCITY_FRACTION - _SUM_FRACTION)
        guard = _SUM_FRACTION - bits
        offset = shift + ((ahead - trail + (1 << guard >> 1)) >> guard)
        return Filtered(offset, velocity, bridged, smoothed, spikes & 0xFFFFFFFF)
