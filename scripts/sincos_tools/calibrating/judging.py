"""Run the core with and without the tables, and compare on the samples that were held out."""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
from scipy import sparse

from sincos_models.judging import baselines, metrics
from sincos_models.signal.motion import Floats
from sincos_tools.calibrating.curves import Curves, equations, supported_orders
from sincos_tools.calibrating.periodic import Series, Smoother, fit_periodic
from sincos_tools.calibrating.stretches import WIDEST_GAP, Referenced, Stretch, widest_gap
from sincos_tools.calibrating.takes import Take
from sincos_tools.calibration import Calibration
from sincos_tools.captures.capture import CHUNK, Reader
from sincos_tools.replaying.cores import run_core
from sincos_tools.replaying.preparation import Preparation

SHOWN_ORDERS = 12  # per line; per revolution, those of the table
_RUN_UP = 100  # lines
_NOTICEABLE = 0.02  # degrees RMS


@dataclass(frozen=True, eq=False)
class Trial:
    """The held-out samples, and there the error of each method, in degrees and without its mean.

    The methods are `uncorrected`, `ellipse`, `hec`, `tables_frozen` and `tables_learning`.
    """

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
        return moved > max(_NOTICEABLE, 0.3 * noise) ** 2 and gained < moved / 4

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

    def _power(self, error: Floats) -> float:
        return float(np.average(error**2, weights=self.weight))


def run_trial(takes: list[Take], curves: Curves, calibration: Calibration) -> Trial:
    stretches, weights, delays = [], [], []
    errors: dict[str, list[Floats]] = {}
    for take in takes:
        positions = _positions(take, calibration)
        for stretch in take.stretches:
            error, delay = _error_behind_the_ellipse(stretch, curves)
            delays += [delay] if delay is not None else []
            judged = stretch.held & take.homed[stretch.rows]
            held = stretch.part(judged)
            weight = held.share if isinstance(held, Referenced) else np.ones(len(held.rows))
            for method, position in positions.items():
                own = 360 * (error[judged] + (position - take.position)[held.rows])
                if method == "uncorrected" and calibration.skew:  # it is half a sample earlier
                    own -= 180 * held.speed
                errors.setdefault(method, []).append(own - np.average(own, weights=weight))
            stretches.append(held)
            weights.append(weight)
    joined = {method: np.concatenate(parts) for method, parts in errors.items()}
    return Trial(stretches, joined, np.concatenate(weights), delays)


def _positions(take: Take, calibration: Calibration) -> dict[str, Floats]:
    prepared, tail = take.prepared, _from_before_the_held_out(take, calibration.lines or 1)
    raw = baselines.angle(*prepared.feed.codes(*prepared.survey.signals))
    positions = {
        "uncorrected": take.position + metrics.angle_error(raw, take.position) / 360,
        "ellipse": take.position,
    }
    for method, loaded, freeze in (
        ("hec", prepared.loaded, 0),
        ("tables_frozen", calibration, 1),
        ("tables_learning", calibration, 0),
    ):
        run = replace(tail, loaded=loaded, settings=replace(prepared.settings, freeze=freeze))
        seen = run_core(run)[0].picked("position")
        skipped = len(raw) - len(seen)
        start = np.rint(np.median(seen - take.position[skipped:]))  # of its count
        positions[method] = np.r_[np.full(skipped, np.nan), seen - start]
    return positions


def _from_before_the_held_out(take: Take, lines: int) -> Preparation:
    """The capture without the chunks that the core does not need to pass the index and settle."""
    prepared, picks = take.prepared, take.prepared.survey.picks
    first = min(int(each.rows[each.held][0]) for each in take.stretches)
    far = np.abs(take.position[:first] - take.position[first]) > lines + _RUN_UP
    chunks = int(picks[:first][far][-1]) // CHUNK if far.any() else 0

    def later(read: Reader) -> Reader:
        return lambda: islice(read(), chunks, None)

    capture, skipped = prepared.feed.capture, chunks * CHUNK
    readers = {role: later(read) for role, read in capture.readers.items()}
    capture = replace(capture, samples=capture.samples - skipped, readers=readers)
    survey = replace(prepared.survey, picks=picks[picks >= skipped] - skipped)
    return replace(prepared, feed=replace(prepared.feed, capture=capture), survey=survey)


def _error_behind_the_ellipse(stretch: Stretch, curves: Curves) -> tuple[Floats, float | None]:
    """Against the reference; or against the smooth motion that the fit leaves."""
    explained = curves.explained(stretch)
    if isinstance(stretch, Referenced):
        terms, root = stretch.alignment(), np.sqrt(stretch.share * ~stretch.held)
        found = np.linalg.lstsq(terms * root[:, None], (stretch.value - explained) * root)[0]
        return stretch.value - terms @ found, float(found[-1]) if stretch.has_delay else None
    motion = Smoother(stretch.nuisance(max(curves.fits)), np.ones(len(explained)))
    return motion.residual(stretch.value - explained) + explained - curves.cogging(stretch), None
