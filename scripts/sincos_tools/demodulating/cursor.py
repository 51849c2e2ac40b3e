"""Read a column between its samples, from start to end, with a chunk or two in memory."""

from functools import cache

import numpy as np

from sincos_models.signal.motion import Floats
from sincos_tools.captures.capture import Reader

REACH = 16  # of `smooth`, in means to either side
_TAPS, _PHASES = 2 * REACH, 4096
_OFFSETS = np.arange(_TAPS) - (REACH - 1)


@cache
def _kernel() -> Floats:
    """A sinc under Kaiser's window, flat up to 0.42 of the sample rate."""
    distance = _OFFSETS - np.linspace(0, 1, _PHASES + 1)[:, None]
    kernel = np.sinc(distance) * np.i0(8 * np.sqrt(1 - (distance / REACH) ** 2))
    return kernel / kernel.sum(axis=1, keepdims=True)


class Cursor:
    """No call may reach further back than the one before. Beyond its ends a column holds."""

    def __init__(self, reader: Reader) -> None:
        self._chunks, self._first, self._kept = reader(), 0, np.empty(0)

    def span(self, first: int, end: int) -> Floats:
        parts = [self._kept]
        while self._first + sum(map(len, parts)) < end:
            if (chunk := next(self._chunks, None)) is None:
                break
            parts.append(chunk.astype(np.float64))
        kept = np.concatenate(parts)
        passed = min(max(first - self._first, 0), len(kept) - 1)
        self._first, self._kept = self._first + passed, kept[passed:]
        return self._kept.take(np.arange(first, end) - self._first, mode="clip")

    def _around(self, rows: Floats, offsets: range) -> tuple[Floats, Floats]:
        whole = np.floor(rows).astype(np.int64)
        values = self.span(whole[0] + offsets.start, whole[-1] + offsets.stop)
        return values[(whole - whole[0]) + np.arange(len(offsets))[:, None]], rows - whole

    def nearest(self, rows: Floats) -> Floats:
        return self._around(rows + 0.5, range(1))[0][0]

    def straight(self, rows: Floats, low: float = -np.inf, high: float = np.inf) -> Floats:
        """Linear, and right across a wrap between `low` and `high` too."""
        values, part = self._around(rows, range(-1, 3))
        slope = np.median(np.diff(values, axis=0), axis=0)
        early, late = values[1] + part * slope, values[2] - (1 - part) * slope
        beyond_early, beyond_late = (np.abs(v - v.clip(low, high)) for v in (early, late))
        is_early = np.where(beyond_early == beyond_late, part < 0.5, beyond_early < beyond_late)
        return np.where(is_early, early, late)

    def smooth(self, rows: Floats, averaged: int) -> Floats:
        """Band-limited, between the means of each `averaged` samples."""
        whole, part = np.divmod((rows - (averaged - 1) / 2) / averaged, 1)
        first, end = int(whole[0] + _OFFSETS[0]), int(whole[-1] + _OFFSETS[-1] + 1)
        means = self.span(first * averaged, end * averaged).reshape(-1, averaged).mean(axis=1)
        windows = np.lib.stride_tricks.sliding_window_view(means, _TAPS)
        weights = _kernel()[np.rint(part * _PHASES).astype(np.int64)]
        return np.einsum("ij,ij->i", windows[(whole - whole[0]).astype(np.int64)], weights)
