"""Least squares for an error that repeats with the position, beside terms that do not.

    value = error(place) + inertia * cogging(place) + nuisance + noise

Both curves are Fourier series. They are evaluated through a periodic spline, which keeps the
equations sparse, and the nuisance terms are eliminated before they are solved.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import tau
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse
from scipy.interpolate import BSpline
from scipy.sparse.linalg import splu

from sincos_models.signal.motion import Floats

Matrix = Any  # a sparse array, with a row for each sample
Integers = NDArray[np.int64]

_SIGNIFICANT = 4  # times its variance, which the power of an order must exceed for it to be kept
_MOST_BLOCKS = 32
_RIDGE = 1e-11
_STEEPEST = 0.7  # slope of the error; at 1 the position would stand still
_VAGUE = 0.15  # degrees RMS of uncertainty, unless it is small beside the error itself


@dataclass(frozen=True, eq=False)
class Series:
    """The real part of the sum of terms[k] * exp(2 pi i k x / period); all in lines."""

    period: int
    terms: NDArray[np.complex128]

    @cached_property
    def curve(self) -> Floats:
        """Over one period, in even steps."""
        points = 1 << max(12, (32 * len(self.terms)).bit_length())
        return np.fft.irfft(self.terms * (points / 2), points)

    def __call__(self, place: Floats) -> Floats:
        steps = place / self.period % 1 * len(self.curve)
        return np.interp(steps, np.arange(len(self.curve) + 1), np.r_[self.curve, self.curve[0]])

    @property
    def rates(self) -> NDArray[np.complex128]:
        """What differentiating multiplies each term by."""
        return np.arange(len(self.terms), dtype=np.complex128) * (1j * tau / self.period)

    def derivative(self) -> Self:
        return replace(self, terms=self.terms * self.rates)

    def without(self, orders: Sequence[int]) -> Self:
        return replace(self, terms=np.where(np.isin(range(len(self.terms)), orders), 0, self.terms))

    @property
    def rms(self) -> float:
        return float(np.linalg.norm(self.terms) / 2**0.5)


@dataclass(frozen=True, eq=False)
class Equations:
    """One for each sample, in the order of time."""

    place: Floats
    value: Floats
    weight: Floats
    nuisance: Matrix
    cycle: Integers  # rising; the samples of one cycle cover the period
    inertia: Floats | None = None


@dataclass(frozen=True, eq=False)
class Fit:
    error: Series
    cogging: Series
    variance: Floats  # of each term of `error`
    residual: Floats

    @property
    def doubt(self) -> float:
        """Degrees RMS, of the first eight orders."""
        return 360 * float(self.variance[:9].sum() / 2) ** 0.5

    @property
    def is_vague(self) -> bool:
        return self.doubt > max(_VAGUE, 90 * self.error.rms)

    @property
    def is_steep(self) -> bool:
        return bool(np.abs(self.error.derivative().curve).max() > _STEEPEST)


def spline(at: Floats, inner_knots: Floats, degree: int) -> Matrix:
    ends = np.ones(degree + 1)
    knots = np.r_[at.min() * ends, inner_knots, at.max() * ends]
    return BSpline.design_matrix(at, knots, degree, extrapolate=True)


class Smoother:
    """Weighted least squares on the nuisance terms alone."""

    def __init__(self, terms: Matrix, weight: Floats) -> None:
        self.terms, self.weighted = terms, terms.multiply(weight[:, None]).tocsr().T
        normal = self.weighted @ terms
        ridge = _RIDGE * normal.diagonal() + 1e-30  # a knot may have no sample near it
        self.solve = splu((normal + sparse.diags_array(ridge)).tocsc()).solve

    def residual(self, value: Floats) -> Floats:
        for _ in range(2):  # the position is large and its error small: refine once
            value = value - self.terms @ self.solve(self.weighted @ value)
        return value


def fit_periodic(
    equations: Equations, period: int, orders: Integers, select: bool = True, is_thin: bool = False
) -> Fit:
    """With `select`, an order that does not stand out of its own uncertainty stays 0.

    `is_thin` says that the samples are too few, or on too short an arc, to tell the orders apart.
    """
    weight, nodes = equations.weight, 4 * int(orders.max()) + 4
    at = np.minimum(equations.place / period % 1 * nodes, nodes - 1e-9)
    basis = BSpline.design_matrix(at, np.arange(-3.0, nodes + 4), 3, extrapolate=True)
    phases = np.outer(np.arange(-1, nodes + 2), orders) * (tau / nodes)
    waves = np.hstack([np.cos(phases), -np.sin(phases)]) / np.tile(np.sinc(orders / nodes) ** 4, 2)
    if equations.inertia is not None:
        basis = sparse.hstack([basis, basis.multiply(equations.inertia[:, None])], format="csr")
        waves = linalg.block_diag(waves, waves)

    smoother = Smoother(equations.nuisance, weight)
    value, weighted = smoother.residual(equations.value), basis.multiply(weight[:, None]).tocsr()
    overlap = (smoother.weighted @ basis).tocsr()  # far from sparse, and perhaps long
    rows = range(0, overlap.shape[0], 1000)
    shared = np.vstack([overlap[first : first + 1000].toarray() @ waves for first in rows])
    absorbed = smoother.solve(shared)
    normal = waves.T @ ((weighted.T @ basis) @ waves) - shared.T @ absorbed
    normal += np.eye(len(normal)) * (_RIDGE * weight.sum())
    right = waves.T @ (weighted.T @ value)

    by_order = np.zeros((3, orders.max() + 1), dtype=np.complex128)
    if is_thin:
        found, unsure = _smoothest(normal, right, float(weight @ value**2), weight.sum(), orders)
        by_order[0, orders], by_order[2, orders] = [1, 1j] @ found.reshape(2, -1), unsure
        error, cogging = Series(period, by_order[0]), Series(period, by_order[1])
        return Fit(
            error, cogging, by_order[2].real, smoother.residual(value - basis @ (waves @ found))
        )

    inverse = linalg.inv(normal, check_finite=False)
    residual = smoother.residual(value - basis @ (waves @ (inverse @ right)))
    patterns = _slow_patterns(equations.cycle) * residual[:, None]
    disturbances = waves.T @ (weighted.T @ patterns) - absorbed.T @ (smoother.weighted @ patterns)
    noise = _white_noise(residual, weight, patterns.shape[1] >= 3)
    noise /= max(1 - (len(normal) + equations.nuisance.shape[1]) / len(weight), 0.1)

    def solved(kept: NDArray[np.bool_]) -> tuple[Floats, Floats]:
        """The terms by curve, part (real, imaginary) and order; and each order's variance."""
        free = kept.ravel()
        own = inverse if free.all() else np.linalg.inv(normal[np.ix_(free, free)])
        terms, white, slow = np.zeros((3, *kept.shape))
        terms[kept], white[kept] = own @ right[free], noise * own.diagonal()
        slow[kept] = np.square(own @ disturbances[free]).sum(axis=1)
        return terms, np.maximum(white.sum(axis=1), slow.sum(axis=1))

    kept = np.ones((len(normal) // (2 * len(orders)), 2, len(orders)), dtype=bool)
    terms, variances = solved(kept)
    variance = variances[0]
    for curve in reversed(
        range(len(kept) * select)
    ):  # without needless cogging, the error is surer
        kept[curve] = np.square(terms[curve]).sum(axis=0) > _SIGNIFICANT * variances[curve]
        variance = variances[0]
        terms, variances = solved(kept)

    by_order[: len(terms), orders], by_order[2, orders] = terms[:, 0] + 1j * terms[:, 1], variance
    return Fit(Series(period, by_order[0]), Series(period, by_order[1]), by_order[2].real, residual)


def _smoothest(
    normal: Floats, right: Floats, power: float, samples: float, orders: Integers
) -> tuple[Floats, Floats]:
    """The likeliest terms, if errors fall with their order; and each order's variance where there
    are samples. The noise and the size of each order are learned in turn with the terms."""
    noise = power / samples + 1e-16
    sizes = np.tile(noise / orders**3.0, 2)
    for turn in range(20):
        inverse = np.linalg.inv(normal + np.diag(noise / sizes))
        terms, used = inverse @ right, np.einsum("ij,ji->i", inverse, normal)
        # Once its uncertainty stops counting towards it, an order that does not stand out fades.
        powers = terms**2 + noise * inverse.diagonal() * (turn < 3) + 1e-24
        sizes = np.tile(powers.reshape(2, -1).mean(axis=0), 2)
        left = power - float(terms @ (2 * right - normal @ terms))
        noise = max(left / max(samples - float(used.sum()) - 1, 1), 1e-12)
    return terms, 2 * noise / samples * used.reshape(2, -1).sum(axis=0)


def _slow_patterns(cycle: Integers) -> Floats:
    """Slow waves over the cycles, of unit power together, a column each.

    A residual that is multiplied by one shows what lies just beside each order. As much of that
    will have fallen on the order itself, so this is the uncertainty that unsteady motion causes.
    """
    cycles = int(cycle[-1]) + 1
    blocks = min(cycles, _MOST_BLOCKS)
    count = min(blocks - 1, max(3, blocks // 5))
    waves = np.cos(np.outer(np.arange(blocks) + 0.5, np.arange(1, count + 1)) * (np.pi / blocks))
    return (waves * (2 / max(count, 1)) ** 0.5)[cycle * blocks // cycles]


def _white_noise(residual: Floats, weight: Floats, slow_part_is_known: bool) -> float:
    power = np.average(residual**2, weights=weight)
    if slow_part_is_known:
        steps = np.average(np.diff(residual) ** 2, weights=np.minimum(weight[1:], weight[:-1]))
        power = min(power, steps / 2)
    return float(power * (weight @ weight) / weight.sum())
