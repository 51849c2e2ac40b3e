"""Recognise signals that are no sine and cosine: square waves, and a resolver's carrier."""

import numpy as np

from sincos_models.signal.motion import Floats
from sincos_tools.replaying.survey import Survey

_WINDOWS = (6, 12, 24, 64, 256, 1024)  # samples; one should hold about a period of the carrier


def waveform_of(survey: Survey, is_round: bool) -> str:
    """`square`, `carrier`, `in_phase`, or else `analogue`."""
    if _is_square(survey):
        return "square"
    for window in () if is_round else _WINDOWS:
        axes = np.concatenate([_axes(burst, window) for burst in survey.bursts])
        if len(axes) >= 4 and np.mean(axes != 0) > 0.6:
            if abs(axes[axes != 0].mean()) < 0.95:
                return "carrier"
            return "analogue" if survey.ring else "in_phase"
    return "analogue"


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
