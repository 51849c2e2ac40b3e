"""Fit the error over the line and the error over the revolution, each without the other."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from sincos_models.signal.motion import Floats
from sincos_tools.fitting.coverage import widest_gap
from sincos_tools.fitting.periodic import Equations, Fit, Integers, Series, fit_periodic
from sincos_tools.fitting.strays import Mask
from sincos_tools.fitting.stretches import PER_KNOT, Steady, Stretch

LINE_ORDERS = 24  # of a table of 64 nodes
MOST_ORDERS = 256  # per revolution
SPEED_RATIO = 1.3  # at least, to tell cogging from the encoder's error
_PASSES = 3
_FEW_PLACES = 1 / 15  # lines apart
_OUTLIER = 9  # times the median residual: six standard deviations
_FIRST_COGGING_ORDER = 10


@dataclass(frozen=True)
class Curves:
    """`fits` is keyed by period: 1 for the line, and the line count for any revolution table."""

    fits: dict[int, Fit]
    slowest: float | None  # the speed that cogging is stated for; None if it is not separated
    suspects: dict[int, list[int]]  # orders that look like the motor's, and stay out of the tables

    def error(self, period: int) -> Series:
        return self.fits[period].error.without(self.suspects.get(period, []))

    def inertia(self, stretch: Stretch) -> Floats | None:
        return np.square(self.slowest / stretch.speed) if self.slowest else None

    def cogging(self, stretch: Stretch) -> Floats:
        """By how much the shaft itself runs ahead of smooth motion."""
        ahead = np.zeros(len(stretch.place))
        inertia = self.inertia(stretch)
        for period, fit in self.fits.items():
            if self.suspects.get(period):
                ahead += fit.error(stretch.place) - self.error(period)(stretch.place)
            if inertia is not None:
                ahead += inertia * fit.cogging(stretch.place)
        if inertia is not None:
            for series in _joined([fit.cogging for fit in self.fits.values()]):
                ahead += inertia**2 * _second_order(series)(stretch.place)
        return ahead

    def explained(self, stretch: Stretch) -> Floats:
        errors = [self.error(period)(stretch.place) for period in self.fits]
        return np.sum(errors, axis=0) + self.cogging(stretch)


def fit_curves(whole: Sequence[Stretch], limits: dict[int, int], is_steady: bool) -> Curves:
    """To what is not held out. `limits` is the highest order to fit, by period."""
    stretches = [each.part(~each.held) for each in whole]
    slowest = _slowest_of_several(stretches) if is_steady else None
    curves = Curves({}, slowest, {})
    orders = {period: _orders(stretches, period, limit) for period, limit in limits.items()}
    sampled = np.concatenate([each.sampled for each in stretches])
    is_thin = len(supported_orders(sampled, 1, limits[1])) < limits[1]
    if is_steady:  # the usual fit also tells how unsteady the motion is, so it goes first
        is_thin = not slowest and widest_gap(sampled, 1) > _FEW_PLACES
    if is_thin:
        every = np.arange(1, limits[1] + 1)
        orders[1] = every[~hidden(stretches, 1, every)] if is_steady else every
    plain = {period: equations(stretches, period) for period in limits}
    trust = dict.fromkeys(limits, np.ones(len(plain[1].place)))
    inertia = np.concatenate([curves.inertia(each) for each in stretches]) if slowest else None
    # Where the shaft dwells, its noise moves the place and the error alike, and passes for a slope.
    quiet = None
    if (
        is_thin
        and not is_steady
        and len(limits) == 1
        and _jitter(plain[1].place) > _jitter(sampled)
    ):
        quiet = np.concatenate([each.sampled + each.value.mean() for each in stretches])
    for _ in range(_PASSES):
        for period, given in plain.items():
            value = given.value
            if curves.fits:
                value = value - np.concatenate([curves.explained(each) for each in stretches])
            if own := curves.fits.get(period):
                value = value + own.error(given.place)
                value += 0 if inertia is None else inertia * own.cogging(given.place)
            now = replace(given, value=value, weight=given.weight * trust[period], inertia=inertia)
            now = now if quiet is None else replace(now, place=quiet)
            fit = fit_periodic(now, period, orders[period], is_thin=is_thin and period == 1)
            curves.fits[period], quiet = fit, None if quiet is None else given.place - fit.residual
            trust[period] = _trust(fit.residual, given.cycle, stretches)
    if is_steady and not slowest:
        curves.suspects.update({p: _suspects(fit.error) for p, fit in curves.fits.items()})
    return curves


def equations(stretches: Sequence[Stretch], period: int) -> Equations:
    cycles = [each.cycle(period) for each in stretches]
    firsts = np.cumsum([0] + [cycle[-1] + 1 for cycle in cycles[:-1]])
    terms = [sparse.csr_array(each.nuisance(period)) for each in stretches]
    return Equations(
        place=np.concatenate([each.place for each in stretches]),
        value=np.concatenate([each.value for each in stretches]),
        weight=np.concatenate([each.weight(period) for each in stretches]),
        nuisance=sparse.block_diag(terms, "csr") if len(terms) > 1 else terms[0],
        cycle=np.concatenate([first + cycle for first, cycle in zip(firsts, cycles, strict=True)]),
    )


def supported_orders(place: Floats, period: int, limit: int) -> Integers:
    """Those that the samples are dense enough for."""
    return np.arange(1, int(min(limit, 0.48 / widest_gap(place, period), len(place) / 12)) + 1)


def _orders(stretches: Sequence[Stretch], period: int, limit: int) -> Integers:
    orders = supported_orders(np.concatenate([each.sampled for each in stretches]), period, limit)
    is_of_the_line = (period > 1) & (orders % period == 0) & (orders <= LINE_ORDERS * period)
    return orders[~is_of_the_line & ~hidden(stretches, period, orders)]


def hidden(stretches: Sequence[Stretch], period: int, orders: Integers) -> Mask:
    """An order that every sample meets at nearly the same phase looks like slow motion."""
    speeds = np.abs(
        np.concatenate([each.speed[:: len(each.speed) // 200 + 1] for each in stretches])
    )
    rates = speeds[:, None] / period  # periods per sample
    slowest = 0.6 * rates / np.ceil(PER_KNOT * rates + 1e-9)  # that the splines do not follow
    beats = np.abs(rates * orders - np.rint(rates * orders)) < slowest
    return np.asarray(beats.mean(axis=0) >= 0.8)


def passes_for_motion(stretches: Sequence[Stretch]) -> bool:
    """Whether order 1 of the line is hidden from the fit; or any up to 4, where motion judges."""
    if hidden([each.part(~each.held) for each in stretches], 1, np.array([1])).any():
        return True
    judged = [each.part(each.held) for each in stretches if isinstance(each, Steady)]
    return bool(judged and hidden(judged, 1, np.arange(1, 5)).any())


def _jitter(position: Floats) -> float:
    return float(np.median(np.abs(np.diff(position, 2))))


def _slowest_of_several(stretches: Sequence[Stretch]) -> float | None:
    speeds = np.array([np.quantile(np.abs(each.speed), [0.1, 0.9]) for each in stretches])
    return float(speeds.min()) if speeds.max() >= SPEED_RATIO * speeds.min() else None


def _trust(residual: Floats, cycle: Integers, stretches: Sequence[Stretch]) -> Floats:
    """Less than 1 for a sample that is an outlier, and for a cycle in which the shaft jerked."""
    ends = np.cumsum([len(each.place) for each in stretches])[:-1]
    parts = []
    for size, own in zip(np.split(np.abs(residual), ends), np.split(cycle, ends), strict=True):
        limit, own = _OUTLIER * np.median(size) + 1e-7, np.cumsum(np.diff(own, prepend=own[0]) > 0)
        power = (np.bincount(own, np.minimum(size, limit) ** 2) / np.bincount(own).clip(1))[own]
        usual = 6 * np.median(power) + 1e-14
        parts.append((limit / np.maximum(size, limit)) ** 4 * usual / np.maximum(power, usual))
    return np.concatenate(parts)


def _joined(parts: list[Series]) -> list[Series]:
    """That of the line and that of the revolution as one, unless it would be too long."""
    if len(parts) < 2 or parts[1].period > MOST_ORDERS:
        return parts
    line, turn = parts
    terms = np.zeros(max(len(turn.terms), len(line.terms) * turn.period), np.complex128)
    terms[:: turn.period][: len(line.terms)] = line.terms
    terms[: len(turn.terms)] += turn.terms
    return [Series(turn.period, terms)]


def _second_order(cogging: Series) -> Series:
    """A free shaft keeps its energy, not its pace: it lingers where cogging has slowed it.

    With u as the relative ripple of the speed, that adds -1.5 u^2 to the slope of the cogging.
    """
    slope = cogging.derivative().curve
    terms = np.fft.rfft(-1.5 * slope**2)[: 2 * len(cogging.terms)] * (2 / len(slope))
    # Slower terms would come from the encoder's error, which stretches the scale of `cogging`.
    first = max(1, int(np.abs(cogging.derivative().terms).argmax()))
    rates = Series(cogging.period, terms).rates
    return Series(cogging.period, np.r_[np.zeros(first), terms[first:] / rates[first:]])


def _suspects(error: Series) -> list[int]:
    """An encoder's errors fall with their order. A lone high one is more likely cogging."""
    sizes, found = np.abs(error.terms), []
    for order in range(_FIRST_COGGING_ORDER, len(sizes)):
        around = np.r_[sizes[order // 2 + 1 : order], sizes[order + 1 : order + order // 4]]
        if sizes[order] > max(4 * around.max(), 0.1 / 360):
            found.append(order)
    return found
