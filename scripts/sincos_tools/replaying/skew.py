"""Measure by how many samples the sine lags the cosine.

Skew is a phase error in proportion to speed, so it adds speed * sin * cos to the radius. That term
is fitted beside the radius's own shape within the line, which holds the ellipse's errors and the
harmonics. The radius is taken against its mean over one line, which removes a common amplitude.
"""

from dataclasses import dataclass, replace
from math import degrees, tau
from typing import Any

import numpy as np

from sincos_models.cores.formats import SKEW_FRACTION, Ellipse, skew_word
from sincos_models.judging import baselines
from sincos_models.signal.motion import Floats
from sincos_tools.replaying.options import ReplayOptions
from sincos_tools.replaying.survey import Survey

_ORDERS = 6  # of the radius's shape
_MOST_POINTS = 16_000
_BLOCKS = 64  # whose scatter gives the standard error
_STEADY = 0.05  # spread of the speed, relative; under it, skew and phase are the same
_VAGUE = 0.1  # samples of standard error
_HARMLESS = 0.02  # samples, and degrees RMS
_FARTHEST = 3.0  # samples; a phase that follows speed more strongly has another cause


@dataclass(frozen=True)
class Skew:
    samples: float
    error: float  # standard error
    speed_spread: float  # radians per sample, RMS about the mean

    @property
    def is_plain(self) -> bool:
        return max(5 * self.error, _HARMLESS) < abs(self.samples) < _FARTHEST

    @property
    def matters(self) -> bool:
        return self.is_plain and self.angle_error > _HARMLESS

    @property
    def angle_error(self) -> float:
        """Degrees RMS that the best fixed ellipse leaves."""
        return degrees(abs(self.samples) * self.speed_spread / 8**0.5)


def aligned(signals: Floats, skew: float) -> Floats:
    """As `sincos_skew` does it, in floating point."""
    back = np.array([[1 + skew], [1 - skew]]) / 2
    return signals - back * np.diff(signals, prepend=signals[:, :1])


def settle_skew(
    options: ReplayOptions, survey: Survey
) -> tuple[ReplayOptions, dict[str, Any] | None, list[str]]:
    """The options with the `skew` setting that applies, what the summary says, and warnings."""
    word, source, warnings = options.settings.get("skew"), "given", []
    if options.skew is None and word is not None:
        source = "calibration" if options.load_cal else source
    elif options.skew is None:
        seen = measure_skew(survey, thorough=False)
        if isinstance(seen, Skew) and seen.matters:
            cure = "--skew auto removes it" if abs(seen.samples) < 1.05 else "are the rows aligned?"
            warnings.append(
                f"the sine seems to be sampled {abs(seen.samples):.2f} samples "
                f"{'after' if seen.samples > 0 else 'before'} the cosine, a skew that leaves about "
                f"{seen.angle_error:.2g}° RMS; {cure}"
            )
    elif options.skew != "auto":
        word = skew_word(float(options.skew))
    elif isinstance(seen := measure_skew(survey, thorough=True), str):
        source, word = "calibration" if word else "undetermined", word or 0
        kept = "the calibration's is kept" if word else "none is applied"
        warnings.append(f"--skew auto: {seen}; {kept}")
    else:
        source, word = "measured", skew_word(float(np.clip(seen.samples, -1, 1)))
        if abs(seen.samples) > 1.05:
            warnings.append(f"the skew is {seen.samples:+.2f} samples, but the core removes only 1")
    if word is None:
        return options, None, warnings
    report = {"source": source, "samples": word / (1 << SKEW_FRACTION), "register": word}
    report["standard_error"] = (
        seen.error if source == "measured" and isinstance(seen, Skew) else None
    )
    return (
        replace(options, skew=None, settings={**options.settings, "skew": word}),
        report,
        warnings,
    )


def measure_skew(survey: Survey, thorough: bool) -> Skew | str:
    """The skew, or why it cannot be told. Unless `thorough`, a first sign of none is enough."""
    if not survey.ring:
        return "the signal never traces a whole circle"
    ellipse, skew, slope = survey.ring.ellipse, 0.0, 1.0
    left = _remaining(survey.bursts, ellipse, skew)
    if isinstance(left, str) or not (thorough or left.is_plain):
        return left
    for _ in range(5):  # the secant method, to where no skew is left
        step = float(np.clip(left.samples / slope, -1, 1))
        if abs(step) < 3e-4:
            break
        before, skew = left.samples, skew + step
        if isinstance(left := _remaining(survey.bursts, ellipse, skew), str):
            return left
        slope = float(np.clip((before - left.samples) / step, 0.3, 3))
    found = Skew(skew + left.samples / slope, left.error / slope, left.speed_spread)
    if (found.error > _VAGUE and not found.is_plain) or abs(found.samples) > _FARTHEST:
        return "the speed varies too little to tell skew from noise and drift; record faster moves"
    return found


def _remaining(bursts: list[Floats], ellipse: Ellipse, skew: float) -> Skew | str:
    step = sum(burst.shape[1] for burst in bursts) // _MOST_POINTS | 1
    points = np.hstack([_points(aligned(burst, skew), ellipse, step) for burst in bursts])
    radius, angle, speed = points
    weight = np.abs(speed)  # by distance, so that a rest has no say
    if len(weight) < 50 or not weight.any():
        return "the capture has too few whole lines, or too much noise, to measure it in"
    spread = float(np.cov(speed, aweights=weight, bias=True)) ** 0.5
    if spread < _STEADY * np.average(weight, weights=weight):
        return (
            "at one constant speed, skew cannot be told from phase, and the core corrects it as "
            "that; record two speeds, or both directions"
        )
    limit = 6 * np.quantile(np.abs(radius), 0.8)
    phases = np.outer(angle, np.arange(1, _ORDERS + 1))
    root = np.sqrt(weight)[:, None]
    shape = root * np.column_stack([np.ones(len(angle)), np.cos(phases), np.sin(phases)])
    pair = root * np.column_stack([radius.clip(-limit, limit), speed / 2 * np.sin(2 * angle)])
    seen, term = (pair - shape @ np.linalg.lstsq(shape.T @ shape, shape.T @ pair)[0]).T
    power = float(term @ term) + 1e-30
    samples = float(seen @ term) / power
    blocks = (np.cumsum(weight) * (_BLOCKS / weight.sum())).astype(np.int64)
    # As a jackknife: a result that hangs on one block of the capture is no result.
    others = np.maximum(1 - np.bincount(blocks, term**2) / power, 1e-6)
    scatter = np.bincount(blocks, term * (seen - samples * term)) / others
    return Skew(samples, float(np.linalg.norm(scatter)) / power, spread)


def _points(burst: Floats, ellipse: Ellipse, step: int) -> Floats:
    """Of every `step`th sample with a healthy line of travel around it: its log radius less that
    line's mean, its angle, and that line's speed, in radians per sample."""
    sin, cos = baselines.correct(burst[0, 1:], burst[1, 1:], ellipse)
    radius, angle = np.hypot(sin, cos), np.arctan2(sin, cos)
    is_lost = (radius < 0.15) | (radius > 2)
    radius = np.log(radius.clip(0.15, 2))
    moves = np.diff(angle, prepend=angle[0])
    moves -= tau * np.rint(moves / tau)
    distance = np.cumsum(np.abs(moves) + 1e-9)
    inside = np.flatnonzero((distance > tau / 2) & (distance < distance[-1] - tau / 2))[::step]

    def over_the_line(amounts: Floats) -> Floats:
        total = np.cumsum(amounts)
        ends = (np.interp(distance[inside] + half, distance, total) for half in (tau / 2, -tau / 2))
        return next(ends) - next(ends)

    level = over_the_line(np.abs(moves) * (radius + np.roll(radius, 1)) / 2) / tau
    net = over_the_line(moves)
    is_healthy = (over_the_line(is_lost / 1) == 0) & (np.abs(net) > tau / 2)  # not noise alone
    speed = net / over_the_line(np.ones(len(moves)))
    return np.array([radius[inside] - level, angle[inside], speed])[:, is_healthy]
