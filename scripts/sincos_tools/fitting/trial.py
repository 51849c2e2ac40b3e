"""Compare methods on the samples that were held out of the fit."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from sincos_models.signal.motion import Floats
from sincos_tools.fitting.coverage import WIDEST_GAP, widest_gap
from sincos_tools.fitting.curves import Curves, equations, supported_orders
from sincos_tools.fitting.periodic import Series, Smoother, fit_periodic
from sincos_tools.fitting.strays import Mask
from sincos_tools.fitting.stretches import Referenced, Stretch

SHOWN_ORDERS = 12  # per line; per revolution, those of the table
_NOTICEABLE = 0.02  # degrees RMS


def noticeable(noise: float) -> float:
    """The least angle error that matters beside this noise; both in degrees RMS."""
    return max(_NOTICEABLE, 0.3 * noise)


@dataclass(frozen=True, eq=False)
class Trial:
    """The held-out samples, and there each method's error, in degrees and without its mean."""

    stretches: list[Stretch]
    errors: dict[str, Floats]
    weight: Floats
    delays: list[float]  # samples by which each reference lags, where that shows

    @property
    def place(self) -> Floats:
        return np.concatenate([each.place for each in self.stretches])

    def rms(self, method: str) -> float:
        return self._power(self.errors[method]) ** 0.5

    def is_worse(self, method: str, than: str) -> bool:
        """By more than chance."""
        margin = max(_NOTICEABLE, 0.5 * self.rms(than)) ** 2
        apart = self._power(self.errors[method] - self.errors[than])
        return min(apart, self.rms(method) ** 2 - self.rms(than) ** 2) > margin

    def learning_harms(self, noise: float) -> bool:
        """Whether learning moves the position noticeably, and not mostly towards the truth."""
        moved = self._power(self.errors["tables_learning"] - self.errors["tables_frozen"])
        gained = self.rms("tables_frozen") ** 2 - self.rms("tables_learning") ** 2
        return moved > noticeable(noise) ** 2 and gained < moved / 4

    def by_order(self, period: int, limit: int, methods: list[str]) -> dict[str, Series] | None:
        """The part of each error, in lines, that repeats with `period`."""
        orders = supported_orders(self.place, period, limit)
        if not len(orders) or widest_gap(self.place, period) > WIDEST_GAP:
            return None
        given = equations(self.stretches, period)
        if min(np.ptp(each.place) for each in self.stretches) < 3.5 * period:
            # A spline and a taper would take up much of so few periods.
            mean = sparse.csr_array(np.ones((len(self.weight), 1)))
            given = replace(given, nuisance=mean, weight=self.weight)
        return {
            name: fit_periodic(
                replace(given, value=self.errors[name] / 360), period, orders, select=False
            ).error
            for name in methods
        }

    def unrepeated(self, methods: list[str]) -> float:
        """Degrees RMS of noise and uneven motion. They are the same in every method, and at most
        what the best has beside the error that repeats with the line. 0 if that is not known."""
        is_dense = len(supported_orders(self.place, 1, SHOWN_ORDERS)) >= SHOWN_ORDERS // 2
        parts = (is_dense and self.by_order(1, SHOWN_ORDERS, methods)) or {}
        left = (self.errors[method] - 360 * part(self.place) for method, part in parts.items())
        return min(map(self._power, left), default=0.0) ** 0.5

    def _power(self, error: Floats) -> float:
        return float(np.average(error**2, weights=self.weight))


def compare(
    curves: Curves, entries: Iterable[tuple[Stretch, Mask, dict[str, Floats]]], delay: float = 0.0
) -> Trial:
    """With each stretch go, at its capture's picks: those that may be judged, and by how many lines
    each method leads the position that was fitted. That is `delay` samples behind the recording."""
    stretches, weights, delays = [], [], []
    errors: dict[str, list[Floats]] = {}
    for stretch, allowed, leads in entries:
        error, lag = _error_behind_the_ellipse(stretch, curves)
        delays += [lag] if lag is not None else []
        judged = stretch.held & allowed[stretch.rows]
        held = stretch.part(judged)
        weight = held.share if isinstance(held, Referenced) else np.ones(len(held.rows))
        for method, lead in leads.items():
            own = 360 * (error[judged] + lead[held.rows])
            own -= 360 * delay * held.speed * (method == "as_recorded")
            errors.setdefault(method, []).append(own - np.average(own, weights=weight))
        stretches.append(held)
        weights.append(weight)
    joined = {method: np.concatenate(parts) for method, parts in errors.items()}
    return Trial(stretches, joined, np.concatenate(weights), delays)


def _error_behind_the_ellipse(stretch: Stretch, curves: Curves) -> tuple[Floats, float | None]:
    """Against the reference; or against the smooth motion that the fit leaves."""
    explained = curves.explained(stretch)
    if isinstance(stretch, Referenced):
        terms, root = stretch.alignment(), np.sqrt(stretch.share * ~stretch.held)
        found = np.linalg.lstsq(terms * root[:, None], (stretch.value - explained) * root)[0]
        return stretch.value - terms @ found, float(found[-1]) if stretch.has_delay else None
    motion = Smoother(stretch.nuisance(max(curves.fits)), np.ones(len(explained)))
    return motion.residual(stretch.value - explained) + explained - curves.cogging(stretch), None
