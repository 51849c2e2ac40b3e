"""Relate a reference column to the measured position: its wrap, its unit and its direction."""

from dataclasses import dataclass
from math import ceil, tau

import numpy as np

from sincos_models.config import MAX_LINES
from sincos_models.motion import Floats
from sincos_tools.captures.capture import Capture
from sincos_tools.replaying.survey import Survey, picks_in

_IN_A_TURN = {"turns": 1.0, "degrees": 360.0, "radians": tau}
_MISMATCH = 0.02  # between a known unit and the measured ratio


class UnusableReferenceError(ValueError):
    pass


@dataclass(frozen=True)
class Reference:
    position: Floats  # lines, at the picks, with an arbitrary zero
    unit: str
    lines_per_unit: float  # negative if the reference counts the other way
    lines: int | None  # a revolution, where that is given or follows from the unit


def relate_reference(
    capture: Capture, survey: Survey, position: Floats, lines: int | None, unit: str | None
) -> Reference:
    values = _unwrapped(capture, survey, lines)
    ratio, tolerance = _measured_ratio(values - values[0], position)
    size = abs(ratio)

    # Each candidate: lines a unit, its name, and the lines a revolution that it implies.
    candidates: list[tuple[float, str, int | None]] = [
        (1.0, "lines", lines),
        (1 / 360, "electrical degrees", lines),
        (1 / tau, "electrical radians", lines),
    ]
    electrical = len(candidates)
    for name, turn in _IN_A_TURN.items():
        count = lines or round(size * turn)
        if 1 <= count <= MAX_LINES:
            candidates.append((count / turn, name, count))
    allowed = [one for one in candidates if unit is None or one[1].endswith(unit)]

    def misfit(candidate: tuple[float, str, int | None]) -> float:
        return abs(candidate[0] - size) / size

    if lines or unit:
        fitting = sorted((one for one in allowed if misfit(one) < _MISMATCH), key=misfit)
    else:  # many line counts fit roughly, so it must be close, and the simplest wins
        fitting = [one for one in allowed if misfit(one) < tolerance]
        fitting.sort(key=lambda one: one[2] or 0)
        fitting += [one for one in allowed[:electrical] if misfit(one) < _MISMATCH / 4]
        fitting.append((size, "an unknown unit", None))
    if not fitting:
        expected = unit or "lines, turns, degrees or radians"
        raise UnusableReferenceError(
            f"the position moves {size:.6g} lines for each of its units, which does not fit "
            + (f"{expected} at --lines {lines}" if lines else expected)
        )
    scale, name, implied_lines = fitting[0]
    scale = float(np.copysign(scale, ratio))
    return Reference(scale * (values - values[0]), name, scale, implied_lines)


def _unwrapped(capture: Capture, survey: Survey, lines: int | None) -> Floats:
    low, high = survey.extremes["ref"]
    span = high - low
    periods = (*_IN_A_TURN.values(), lines or 1.0)
    period = min((one for one in periods if 0.5 * one < span <= 1.001 * one), default=ceil(span))
    wraps, last, total, done = [], None, 0.0, 0
    for chunk in capture.readers["ref"]():
        values = chunk.astype(np.float64)
        steps = np.diff(values, prepend=values[0] if last is None else last)
        turns = total - np.cumsum(np.rint(steps / period))
        wraps.append(turns[picks_in(survey.picks, done, len(values))])
        last, total, done = values[-1], turns[-1], done + len(values)
    return survey.values["ref"] + period * np.concatenate(wraps)


def _measured_ratio(values: Floats, position: Floats) -> tuple[float, float]:
    """Lines a unit, and how far off that may be, relatively. A lost count must not bias it."""
    lags = {max(1, len(values) // parts) for parts in (7, 23, 101)}
    moved, travelled = (
        np.concatenate([series[lag:] - series[:-lag] for lag in lags])
        for series in (values, position)
    )
    far = np.abs(moved) > np.abs(moved).max() / 20
    if not far.any() or np.ptp(position) < 0.5:
        raise UnusableReferenceError("there is too little travel to find its unit")
    ratio = float(np.median(travelled[far] / moved[far]))
    phasors = np.exp(1j * tau * (position - ratio * values))
    if abs(phasors.mean()) < 0.5 or abs(ratio) * np.ptp(values) < 0.25:
        raise UnusableReferenceError("it does not follow the position")
    error = np.angle(phasors / phasors.mean()) / tau
    lines = ratio * (values - values.mean())
    ratio *= 1 + float(lines @ error / (lines @ lines))
    typical_error = 1.5 * float(np.median(np.abs(error)))
    return ratio, (1e-4 + typical_error) / (abs(ratio) * float(np.ptp(values)))
