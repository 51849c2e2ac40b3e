"""Make the count that a core with comparators takes, of a quadrature counter as a drive logs it."""

from dataclasses import dataclass, replace
from itertools import product
from math import tau
from typing import Any

import numpy as np
from scipy import ndimage

from sincos_models.signal.motion import Floats
from sincos_tools.captures.capture import Capture, Values
from sincos_tools.errors import InputError
from sincos_tools.fitting.periodic import Integers
from sincos_tools.replaying.survey import Survey

_JITTER = 5  # counts, by which a step may differ from those around it
_BLOCK = 32  # changes of the count
_AROUND_A_RESET = 64  # likewise
_FOLLOWS = 0.4  # agreement; ideal comparators give 0.7 or more, and chance 0.16
_USUAL_LAG = 1 / 16  # lines; comparators are late rather than early
_LEAST_CHANGE = 0.05  # of the speed, to tell lag from the zero
_OTHER_SCALES = [1, 2, *(1 << bits for bits in range(3, 17))]


@dataclass(frozen=True)
class Counter:
    restarts: Integers  # the samples at which it has wrapped, or been reset
    leaps: Integers  # by how much
    wraps: Integers  # the size of each leap, or 0 for a reset
    direction: int = 1
    zero: int = 0

    def quarters(self, values: Values, samples: Integers) -> Integers:
        """Unwrapped, and with the angle's quadrant in the lowest two bits."""
        leapt = np.r_[0, np.cumsum(self.leaps)][np.searchsorted(self.restarts, samples, "right")]
        return self.direction * (values.astype(np.int64) - leapt) + self.zero

    @property
    def summary(self) -> dict[str, Any]:
        return {
            "direction": self.direction,
            "zero": self.zero,
            "wraps": np.unique(self.wraps[self.wraps > 0]).tolist(),
            "resets": int(np.count_nonzero(self.wraps == 0)),
        }


def merged(quarters: Integers, angle: Floats) -> Floats:
    """The position with this angle that lies nearest the middle of the quarter."""
    return angle + np.rint((quarters + 0.5) / 4 - angle)


def meets_each_quarter(quarters: Integers) -> bool:
    return len(np.unique(quarters % 4)) == 4


def find_counter(
    capture: Capture, survey: Survey, angle: Floats, lines: int | None
) -> tuple[Counter, list[str]]:
    """With warnings. `angle` is at the picks, in lines."""
    restarts, about = _restarts(capture, *survey.extremes["quarters"])
    wraps = _wraps(np.abs(about), np.ptp(survey.extremes["quarters"]), lines)
    leaps = np.rint(np.where(wraps, np.sign(about) * wraps, about)).astype(np.int64)
    ways = [_Way(Counter(restarts, leaps, wraps, sign), survey, angle) for sign in (-1, 1)]
    other, way = sorted(ways, key=lambda way: way.score + 0.01 * way.counter.direction)

    name = f"--quarters ({capture.columns['quarters'].label})"
    if np.abs(way.lag).mean() < _FOLLOWS:
        raise InputError(f"{capture.name}: {name} {way.objection()}")
    is_sound = np.abs(way.lag) >= _FOLLOWS
    lag = np.unwrap(np.angle(way.lag[is_sound])) / tau
    if np.ptp(lag) > 1:
        raise InputError(
            f"{capture.name}: {name} drifts from the angle by {np.ptp(lag):.1f} lines: "
            "it loses counts, or has not quite four a line"
        )
    doubt = f"at this speed {name} fits the angle either way, so the direction is a guess"
    zero = _zero(lag, way.speed[is_sound])
    return replace(way.counter, zero=zero), [doubt] * (way.score - other.score < 0.05)


def _restarts(capture: Capture, low: float, high: float) -> tuple[Integers, Floats]:
    """Where the count leaps to 0 or to an end of its range, and about how far.

    Any other leap, such as a slip or a gap in the log, stays for the core to flag.
    """
    restarts, leaps, values, done = [], [], np.empty(0), 0
    half = max((high - low + 1) / 2, 2)
    for chunk in capture.readers["quarters"]():
        if (wrong := (chunk != np.rint(chunk)) | (np.abs(chunk / 2**53) > 1)).any():
            at = int(wrong.argmax())
            problem = f"{chunk[at]:.10g} is no count; --quarters takes the counter's own value"
            raise capture.bad_value("quarters", done + at, problem)
        values = np.r_[values[-_BLOCK:], chunk]
        steps = np.diff(values)
        usual = np.zeros(len(steps))
        if len(short := np.flatnonzero(np.abs(steps) <= half)):
            usual = np.interp(np.arange(len(steps)), short, steps[short])
            usual = ndimage.median_filter(usual, 5, mode="mirror")
            usual = np.where(np.abs(steps - usual) > min(_JITTER, half), usual, steps)
            usual = ndimage.uniform_filter(usual, 9, mode="mirror")
        lands = np.abs(values[1:, None] - [low, 0, high]).min(axis=1) <= np.abs(usual) + _JITTER
        samples = np.arange(-len(steps), 0) + done + len(chunk)
        found = lands & (np.abs(steps - usual) > min(_JITTER, half)) & (samples >= done)
        restarts.append(samples[found])
        leaps.append((steps - usual)[found])
        done += len(chunk)
    return np.concatenate(restarts), np.concatenate(leaps)


def _wraps(sizes: Floats, span: float, lines: int | None) -> Integers:
    """A wrap is exact: the counter's width, a revolution, or whole lines that recur."""
    known = [4 * (lines or 0), 1 << int(span).bit_length()]
    if len(sizes) and len(alike := sizes[np.abs(sizes - np.median(sizes)) < _JITTER]) > 1:
        known.append(4 * round(alike.mean() / 4))
    nearest = np.array(known)[np.abs(sizes[:, None] - known).argmin(axis=1)]
    return np.where(np.abs(sizes - nearest) < _JITTER - 1, nearest, 0)


class _Way:
    """The count at the picks, taken in one direction, and how it agrees with the angle.

    Only the picks around a change of the count have a say, so that a rest has none.
    """

    def __init__(self, counter: Counter, survey: Survey, angle: Floats) -> None:
        self._survey, self._angle = survey, angle
        self._count = counter.quarters(survey.values["quarters"], survey.picks)
        self._changes = np.union1d(np.flatnonzero(np.diff(self._count)) + 1, len(angle) - 1)
        self.counter = self._across_resets(counter)
        self._count = self.counter.quarters(survey.values["quarters"], survey.picks)
        self.lag = _block_means(self._lags())
        self.score = float(np.abs(self.lag).mean() + np.abs(self.lag.mean()))

    @property
    def speed(self) -> Floats:
        at = np.r_[0, self._changes]
        return _block_means(np.diff(self._count[at]) / np.diff(self._survey.picks[at]))

    def _lags(self) -> Values:
        """Phasors: by how much the angle leads the middle of the counted quarter."""
        phasors = np.exp(1j * tau * (self._angle - (self._count % 4 + 0.5) / 4))
        return (phasors[self._changes - 1] + phasors[self._changes]) / 2

    def _across_resets(self, counter: Counter) -> Counter:
        """A reset may be any number of counts. The angle tells the last two."""
        is_reset, sums = counter.wraps == 0, np.r_[0, np.cumsum(self._lags())]
        at = np.searchsorted(self._survey.picks[self._changes], counter.restarts[is_reset])
        bounds = np.r_[0, at, len(self._changes)]
        before = sums[at] - sums[np.maximum(at - _AROUND_A_RESET, bounds[:-2])]
        after = sums[np.minimum(at + _AROUND_A_RESET, bounds[2:])] - sums[at]
        shift = np.rint(np.angle(after * before.conj() + 1e-9) * 4 / tau).astype(np.int64)
        leaps = counter.leaps.copy()
        leaps[is_reset] -= counter.direction * shift
        return replace(counter, leaps=leaps)

    def objection(self) -> str:
        if not (self._survey.ring and meets_each_quarter(self._count)):
            return (
                "cannot be held against the angle, since the two do not both go round the line. At "
                "a whole number of lines a sample they stand still: record a change of speed"
            )
        count, angle = self._count[self._changes], self._angle[self._changes]
        fit, scale = max(
            (abs(np.exp(1j * tau * (angle - sign * count / scale)).mean()), scale)
            for scale, sign in product(_OTHER_SCALES, (1, -1))
        )
        if fit > _FOLLOWS and len(count) > _BLOCK:
            return f"has {scale} count{'s' * (scale > 1)} a line, not four"
        return (
            "does not follow the angle at four counts a line. It must count these same signals, "
            "and be latched as they are sampled"
        )


def _block_means(values: Values) -> Values:
    starts = np.arange(0, max(len(values) - _BLOCK // 2, 1), _BLOCK)
    return np.add.reduceat(values, starts) / np.diff(starts, append=len(values))


def _zero(lag: Floats, speed: Floats) -> int:
    """What is left of the lag, in quarters, without hysteresis and without delay."""
    terms = np.column_stack([np.sign(speed), speed / (np.abs(speed).max() or 1)])
    lag = lag - _USUAL_LAG * terms[:, 0]
    varying = terms - terms.mean(axis=0)
    normal = varying.T @ varying + len(lag) * _LEAST_CHANGE**2 * np.eye(2)
    left = lag - terms @ np.linalg.solve(normal, varying.T @ lag)
    return round(4 * float(np.quantile(left, 0.5, method="lower"))) % 4
