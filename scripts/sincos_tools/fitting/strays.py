"""Find the samples that leave the path which all the others trace, as with a loose wire."""

from collections.abc import Callable
from math import tau
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from sincos_models.signal.motion import Floats

Mask = NDArray[np.bool_]
Fitted = TypeVar("Fitted")

_SECTORS = 128  # a line
_MOST_PASSES = 4000
_ORDERS = 12  # of the shape along the line
_STRAY = 8  # standard deviations
_LEAST_STRAY = 0.02  # of the radius
_MOST_STRAYS = 0.2  # of the travel; more are no exception


def spread(left: Floats) -> float:
    """The standard deviation, whatever a fifth of the values do."""
    return float(np.quantile(np.abs(left), 0.8) / 1.28)


def without_outliers(
    fit: Callable[[Mask], tuple[Fitted, Floats]], kept: Mask, harmless: float = 1e-9
) -> Fitted:
    """`fit` takes the samples to use, and gives its result and the residual of every sample."""
    for _ in range(5):
        result, left = fit(kept)
        kept = np.abs(left) <= 3 * spread(left) + harmless
    return result


def passes(cell: NDArray[Any]) -> NDArray[np.int64]:
    """Some samples that enter a cell, so that neither a rest nor dither on an edge has a say."""
    entries = np.flatnonzero(np.diff(cell, prepend=np.nan))
    entries = entries[2:][cell[entries[2:]] != cell[entries[:-2]]]
    entries = entries if len(entries) >= 20 else np.arange(len(cell))
    return np.random.default_rng(0).permutation(entries)[:_MOST_PASSES]


def waves(place: Floats, orders: int) -> Floats:
    """A row for each place: 1, the cosine of each order, and the sine of each."""
    phases = tau * np.outer(place, np.arange(orders + 1))
    return np.hstack([np.cos(phases), np.sin(phases[:, 1:])])


def departure(values: Floats, angle: Floats) -> tuple[Floats, float]:
    """The values less their own shape along the line, which harmonics give them; and the spread."""
    chosen = passes(np.floor(angle % 1 * _SECTORS))
    orders, own = min(_ORDERS, len(chosen) // 10), values[chosen]
    basis = waves(angle[chosen], orders)
    ridge = np.diag(np.r_[0, 1 : orders + 1, 1 : orders + 1] ** 2 * 1e-3)

    def fit(kept: Mask) -> tuple[Floats, Floats]:
        terms = np.linalg.solve(basis[kept].T @ basis[kept] + ridge, own[kept] @ basis[kept])
        return terms, own - basis @ terms

    centred, grid = own - np.median(own), np.linspace(0, 1, 1025)
    terms = without_outliers(fit, np.abs(centred) <= 3 * spread(centred) + 0.05, _LEAST_STRAY / 4)
    left = values - np.interp(angle % 1, grid, waves(grid, orders) @ terms)
    return left, spread(left[chosen])


def runs_of(flags: Mask) -> NDArray[np.int64]:
    """A row for each run of True: its first sample, and the one after its last."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)


def find_strays(values: Floats, angle: Floats) -> Mask:
    """`values` are the radius, or the angle error in radians; `angle` is in lines."""
    left, usual = departure(values, angle)
    size = np.abs(left) / max(_STRAY * usual, _LEAST_STRAY)
    strays, seeds = np.zeros(len(size), dtype=bool), np.r_[0, np.cumsum(size > 1)]
    runs = runs_of(size > 0.5)
    runs = runs[seeds[runs[:, 1]] > seeds[runs[:, 0]]]
    for first, end in runs:
        strays[first:end] = True
    for _ in range(2):  # a shifted ring crosses the sound one, so short gaps are no recovery
        firsts, ends = runs_of(strays).T
        lengths = ends - firsts
        for gap in np.flatnonzero(firsts[1:] - ends[:-1] < np.maximum(lengths[1:], lengths[:-1])):
            strays[ends[gap] : firsts[gap + 1]] = True

    steps = (np.diff(angle, prepend=angle[0]) + 0.5) % 1 - 0.5
    chosen = passes(np.floor(angle % 1 * _SECTORS))
    speed = np.median(np.abs(steps[chosen]))
    for first, end in runs_of(strays):
        run = slice(first, end)
        if end - first >= 8 and (_is_even(left[run], angle[run]) or _is_fast(steps[run], speed)):
            strays[run] = False
    return strays & (strays[chosen].mean() <= _MOST_STRAYS)


def _is_even(left: Floats, angle: Floats) -> bool:
    """A change of level is alike all round the line, and no fault of the angle."""
    octant = (angle % 1 * 8).astype(np.int64) % 8
    means = np.bincount(octant, left, 8) / np.bincount(octant, minlength=8).clip(1)
    return bool(np.all(means / (means.mean() or 1) > 0.6))


def _is_fast(steps: Floats, usual: float) -> bool:
    """What only a fast move shows, such as skew, is an error of the encoder, and must count."""
    return bool(np.median(np.abs(steps)) > 2 * max(usual, np.median(np.abs(np.diff(steps)))))
