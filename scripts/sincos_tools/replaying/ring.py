"""Find the ring that sine and cosine trace, and the scaling that fits it into the ADC's range.

Extremes follow spikes and broken cables, and percentiles follow long rests. So the capture is cut
into stretches of several lengths, and only those that go once round a ring have a say.
Heavy noise is averaged first, and a thin ellipse is looked at along its diagonals.
"""

from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np
from numpy.typing import NDArray

from sincos_models.cores.formats import NOMINAL_AMPLITUDE, Ellipse
from sincos_models.judging import baselines
from sincos_models.signal.motion import Floats
from sincos_tools.scaling import UNBIASED, Channel, Scaling

_SHORTEST = 32  # samples in a stretch
_MOST_STRETCHES = 1024  # of one length
_MOST_POINTS = 256  # that stand for a longer stretch
_TRIMMED = 50  # one value in this many, at either end, does not count towards a stretch's range
_RADII = (0.5, 1.5)  # of the ring, where the stretch's range is -1 to 1
_ON_RING = 0.9  # share of a stretch; of pure noise it is about 0.6
_TAN_HALF_OCTANT = np.tan(np.pi / 8)
_HEADROOM = 0.95  # of full scale, for the largest stretch
_RAGGED = 0.18  # spread of the radius; the shortest stretches of noise can pass all else
_NOISY = 0.04  # of the amplitude, from one sample to the next
_TINY = 0.25  # of the largest ring: hum at rest traces rings too


@dataclass(frozen=True)
class Ring:
    """Sine, then cosine, in the capture's units."""

    centre: Floats
    amplitude: Floats
    reach: Floats  # the farthest that a healthy signal strays from the centre
    phase: float | None = None  # radians, if an ellipse fits
    sweep: float = 1.0  # lines; less if it was found from an arc

    @property
    def ellipse(self) -> Ellipse:
        return Ellipse(*map(np.asarray, (*self.centre, *self.amplitude, self.phase or 0.0)))

    @property
    def is_biased(self) -> bool:
        return bool(np.hypot(*self.centre / self.amplitude) > UNBIASED)

    def polar(self, signals: Floats) -> tuple[Floats, Floats]:
        """The radius, about 1, and the angle in lines."""
        sin, cos = baselines.correct(signals[0], signals[1], self.ellipse)
        return np.hypot(sin, cos).clip(0, 3), baselines.angle(sin, cos)

    def scaling(self) -> Scaling:
        """Headroom is the same for both channels, or it would make their amplitudes unequal."""
        reach = np.max(self.reach / self.amplitude)
        full_scale = self.amplitude * max(1 / NOMINAL_AMPLITUDE, reach / _HEADROOM)
        sin, cos = map(Channel, self.centre.tolist(), full_scale.tolist())
        return Scaling(sin, cos)


def find_ring(sin: Floats, cos: Floats) -> Ring | None:
    signals = np.array([sin, cos])
    ring = _any_ring(signals)
    if ring and np.all(np.median(np.abs(np.diff(signals)), axis=1) < _NOISY * ring.amplitude):
        return ring
    low, high = np.quantile(signals, [0.02, 0.98], axis=1, keepdims=True)
    despiked = signals.clip(low - (high - low) / 4, high + (high - low) / 4)  # without its spikes
    if window := _noise_window(despiked):
        blocks = despiked[:, : len(sin) // window * window].reshape(2, -1, window)
        if averaged := _any_ring(blocks.mean(axis=2)):
            reach = np.abs(despiked - averaged.centre[:, None]).max(axis=1)
            return replace(averaged, reach=np.maximum(averaged.reach, reach))
    return ring


def _noise_window(signals: Floats) -> int | None:
    """How many samples can be averaged because noise, not motion, sets them apart."""

    def apart(lag: int) -> float:
        return float(np.mean(((signals[:, lag:] - signals[:, :-lag]) / spread) ** 2) ** 0.5)

    spread = signals.std(axis=1, keepdims=True)
    if not spread.all() or signals.shape[1] < 4 * _SHORTEST or not 0.1 < apart(1) < 1.25:
        return None
    windows = (w for w in (2, 3, 4, 8, 16, 32, 64) if w * _SHORTEST <= signals.shape[1])
    return max(takewhile(lambda window: apart(window) < 1.3 * apart(1), windows), default=None)


def _any_ring(signals: Floats) -> Ring | None:
    return _ring(signals, diagonal=False) or _ring(signals, diagonal=True)


def _ring(signals: Floats, diagonal: bool) -> Ring | None:
    count = signals.shape[1]
    lengths = [_SHORTEST << shift for shift in range(0, 20, 2) if _SHORTEST << shift < count]
    stretches = [_stretches(count, length) for length in (*lengths, count)]
    found = [_round_stretches(signals, samples, diagonal) for samples in stretches]
    low, high = (np.concatenate([level[end] for level in found], axis=1) for end in (1, 2))
    if not low.size:
        return None
    least = _TINY * (high - low).max(axis=1, keepdims=True)
    large = (high - low >= least).all(axis=0)
    if not large.any():
        return None
    low, high = low[:, large], high[:, large]
    centre, amplitude = np.median(high + low, axis=1) / 2, np.median(high - low, axis=1) / 2

    # A range is coarse, and its error would count against the encoder: refine it with a fit.
    moving = np.zeros(count, dtype=bool)
    for samples, level_low, level_high in found:
        moving[samples[(level_high - level_low >= least).all(axis=0)]] = True
    centre, amplitude, phase = refined(signals[:, moving], centre, amplitude)
    reach = np.maximum(high.max(axis=1) - centre, centre - low.min(axis=1))
    return None if diagonal and phase is None else Ring(centre, amplitude, reach, phase)


def bounding_ring(signals: Floats, extremes: list[tuple[float, float]]) -> Ring:
    """For a capture with no ring: each channel's range, spikes aside."""
    low, high = np.quantile(signals, [0.002, 0.998], axis=1, method="nearest")
    low, high = np.where(high > low, [low, high], np.transpose(extremes))
    return Ring((high + low) / 2, (high - low) / 2, (high - low) / 2)


def _stretches(samples: int, length: int) -> NDArray[np.int64]:
    count = min(-(-samples // length), _MOST_STRETCHES)
    starts = np.linspace(0, samples - length, count).astype(np.int64)
    points = np.random.default_rng(0).permutation(length)[:_MOST_POINTS]
    return starts[:, None] + np.sort(points)


def _round_stretches(
    signals: Floats, samples: NDArray[np.int64], diagonal: bool
) -> tuple[NDArray[np.int64], Floats, Floats]:
    """The rows of `samples` that go round a ring, with each channel's low and high in them."""
    with np.errstate(all="ignore"):  # a flat stretch gives NaN, which is on no ring
        (y, x), low, high = _normalised(signals[:, samples])
        if diagonal:
            (y, x), near, far = _normalised(np.array([y + x, y - x]))
            widths = far - near
            y = np.where(widths.min(axis=0) < 0.7 * widths.max(axis=0), y, np.nan)
        squared = x * x + y * y
        # Octants centred on the axes: an arc fills the corners of its range, but not every side.
        x, y = x - _TAN_HALF_OCTANT * y, y + _TAN_HALF_OCTANT * x
    on_ring = (squared > _RADII[0] ** 2) & (squared < _RADII[1] ** 2)
    octant = 4 * (y < 0).view(np.uint8) + 2 * (x < 0).view(np.uint8) + (np.abs(y) > np.abs(x))
    visited = np.bitwise_or.reduce(on_ring.view(np.uint8) << octant, axis=1)
    is_round = (visited == 0xFF) & (on_ring.mean(axis=1) >= _ON_RING)
    if samples.shape[1] <= _SHORTEST:
        is_round[is_round] = (
            np.sqrt(squared[is_round]).std(axis=1, where=on_ring[is_round]) < _RAGGED
        )
    return samples[is_round], low[:, is_round, 0], high[:, is_round, 0]


def _normalised(stretches: Floats) -> tuple[Floats, Floats, Floats]:
    """Scaled to run from -1 to 1, spikes aside; and the low and high that did so."""
    length = stretches.shape[2]
    trimmed = max(length // _TRIMMED, int(length >= _SHORTEST // 2))
    ordered = np.sort(stretches, axis=2)
    low, high = ordered[..., trimmed, None], ordered[..., -1 - trimmed, None]
    return (2 * stretches - high - low) / (high - low), low, high


def refined(
    signals: Floats, centre: Floats, amplitude: Floats
) -> tuple[Floats, Floats, float | None]:
    step = max(1, signals.shape[1] // 20_000)
    picked = np.random.default_rng(0).permutation(signals.shape[1])[::step]
    sin, cos = (signals[:, picked] - centre[:, None]) / amplitude[:, None]
    radius = np.hypot(sin, cos)
    kept = (radius > _RADII[0]) & (radius < _RADII[1])
    try:
        for _ in range(3):
            ellipse = baselines.fit_ellipse(sin[kept], cos[kept])
            error = np.abs(np.hypot(*baselines.correct(sin, cos, ellipse)) - 1)
            kept = error <= 5 * np.median(error) + 1e-3
    except ValueError:
        return centre, amplitude, None
    shift = np.array([ellipse.offset_sin, ellipse.offset_cos])
    stretch = np.array([ellipse.amplitude_sin, ellipse.amplitude_cos])
    if np.abs([shift, stretch - 1]).max() > 0.3:  # not an ellipse after all
        return centre, amplitude, None
    return centre + amplitude * shift, amplitude * stretch, float(ellipse.phase)
