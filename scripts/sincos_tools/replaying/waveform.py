"""Recognise signals that are no sine and cosine: square waves, and a resolver's carrier."""

from itertools import product

import numpy as np

from sincos_models.signal.motion import Floats
from sincos_tools.replaying.survey import Survey
from sincos_tools.scaling import MOST_MIX

NO_ANGLE = ("square", "carrier", "alternating")
_WINDOWS = (6, 12, 24, 64, 256, 1024, 4096, 16384)  # one should hold about a period of the carrier


def waveform_of(survey: Survey, is_round: bool) -> str:
    """`square`, `carrier`, `alternating`, `in_phase`, or else `analogue`."""
    if _is_square(survey):
        return "square"
    if "quarters" in survey.values:  # lines apart, the samples can take any pattern
        return "analogue"
    if _alternates(survey.bursts):
        return "alternating"
    # The picks show a carrier that is too slow for a burst.
    for bursts, window in () if is_round else product((survey.bursts, [survey.signals]), _WINDOWS):
        axes = np.concatenate([_axes(burst, window) for burst in bursts])
        if len(axes) >= 4 and np.mean(axes != 0) > 0.6:
            if abs(axes[axes != 0].mean()) < 0.95:
                return "carrier"
            is_open = survey.ring and abs(survey.ring.phase or 0) < np.radians(MOST_MIX)
            return "analogue" if is_open else "in_phase"
    return "analogue"


def _alternates(bursts: list[Floats]) -> bool:
    centred = [burst - burst.mean(axis=1, keepdims=True) for burst in bursts]
    likeness = sum(np.sum(each[:, 1:] * each[:, :-1]) for each in centred)
    return bool(likeness < -0.9 * sum(np.sum(each**2) for each in centred))


def _is_square(survey: Survey) -> bool:
    """Each channel keeps to two levels, in all four combinations and for samples on end."""
    signals = survey.signals[:, :: len(survey.picks) // 10_000 | 1]
    middles = np.quantile(signals, [0.002, 0.998], axis=1).mean(axis=0)
    high = signals > middles[:, None]
    corner = 2 * high[0] + high[1]
    visits = np.bincount(corner, minlength=4)
    if visits.min() < 3:
        return False
    at_levels = np.ones(len(corner), dtype=bool)
    for values, is_high in zip(signals, high, strict=True):
        bottom, top = np.median(values[~is_high]), np.median(values[is_high])
        at_levels &= np.abs(values - np.where(is_high, top, bottom)) < (top - bottom) / 10
    if (np.bincount(corner, at_levels) < visits / 2).any():  # one by one: a rest is a level too
        return False
    stays = [(np.diff(burst > middles[:, None]) == 0).all(axis=0) for burst in survey.bursts]
    return bool(np.concatenate(stays).mean() > 0.2)


def _axes(burst: Floats, window: int) -> Floats:
    """For each window in which the point swings to and fro through the centre, the direction of
    that swing, as a unit vector at twice its angle; for any other window, zero."""
    sin, cos = burst - burst.mean(axis=1, keepdims=True)
    points = (cos + 1j * sin)[: len(sin) // window * window].reshape(-1, window)
    radius, axis = np.abs(points), np.mean(points**2, axis=1)
    power = np.mean(radius**2, axis=1)
    swings = (np.abs(axis) > 0.8 * power) & (np.abs(points.mean(axis=1)) ** 2 < 0.2 * power)
    swings &= radius.std(axis=1) > 0.2 * radius.mean(axis=1)
    return np.where(swings, np.exp(1j * np.angle(axis)), 0)
