"""Relate a reference column to the measured position: its wrap, its unit and its direction."""

import re
from dataclasses import dataclass
from math import log, tau
from typing import NamedTuple

import numpy as np

from sincos_models.cores.config import MAX_LINES
from sincos_models.signal.motion import Floats
from sincos_tools.captures import names
from sincos_tools.captures.capture import Capture, Column
from sincos_tools.errors import SMALLEST
from sincos_tools.replaying.options import ReplayOptions
from sincos_tools.replaying.survey import Survey
from sincos_tools.replaying.unwrapping import unwrap_reference

_IN_A_TURN = {"turns": 1.0, "degrees": 360.0, "radians": tau}
_SPELLINGS = {
    "degrees": r"deg(rees?)?|°",
    "radians": r"rad(ians?)?",
    "turns": r"turns?|revs?",
    "counts": r"counts?|cnt|inc|ticks?|steps?",
    "millimetres": r"mm",
    "micrometres": r"[u\u03bc]m",
    "nanometres": r"nm",
}
_ORDERS = 5  # of the angle error within the line
_LEAST_TO_FIT = 1.5  # lines; over fewer, an angle error cannot be told from another scale
_SLACK = 0.25  # lines over the whole stroke, by which an eccentric disc may leave its reference
_FINE = 1e-3  # lines; smaller steps of a reference are mere noise
_ASK = "how much is it per line? --ref-per-line says so"


class UnusableReferenceError(ValueError):
    pass


@dataclass(frozen=True)
class Reference:
    position: Floats  # lines, at the picks, with an arbitrary zero
    speed: Floats  # lines per sample
    unit: str
    lines_per_unit: float  # negative if the reference counts the other way
    lines: int | None  # per revolution, where that is given or follows from the unit
    doubt: str

    @property
    def step(self) -> float:
        """Its resolution in lines, if that shows in its moves from sample to sample; else 0."""
        changes = np.diff(self.speed)
        changes = changes[np.abs(changes) > _FINE]
        if len(changes) < 20 or np.mean(changes[1:] * changes[:-1] < 0) < 0.1:  # as on a ramp
            return 0.0
        step = float(np.median(np.abs(changes)))
        steps = self.speed[self.speed != 0] / step
        is_whole = (np.abs(steps - np.rint(steps)) < 0.05) & (np.abs(steps) > 0.5)
        return step if is_whole.mean() > 0.9 else 0.0


class _Scale(NamedTuple):
    lines_per_unit: float
    unit: str
    lines: int | None  # per revolution
    doubt: str = ""


def relate_reference(
    capture: Capture, survey: Survey, position: Floats, options: ReplayOptions
) -> Reference:
    values, steps, period = unwrap_reference(capture, survey, options.lines)
    span = float(np.ptp(position[~survey.strays]))
    ratio, drift = _measured_ratio((values - values[0])[~survey.strays], position[~survey.strays])
    are_whole = bool(np.all(survey.values["ref"] == np.rint(survey.values["ref"])))
    unit = options.ref_unit or _stated_unit(capture.columns["ref"])
    if options.ref_per_line:
        scale = _Scale(1 / abs(options.ref_per_line), unit or "its own unit", options.lines)
        if not _suits(scale, abs(ratio), span):
            raise UnusableReferenceError(f"it moves {1 / abs(ratio):.6g} per line, not as given")
    else:
        scale = _scale(abs(ratio), span, drift, unit, options.lines, period, are_whole)
    signed = float(np.copysign(scale.lines_per_unit, ratio))
    return Reference(signed * (values - values[0]), signed * steps, scale.unit, signed, *scale[2:])


def _stated_unit(column: Column) -> str | None:
    stated = names.folded(column.unit)
    return next((unit for unit, way in _SPELLINGS.items() if re.fullmatch(way, stated)), None)


def _suits(scale: _Scale, size: float, span: float) -> bool:
    """Whether the measured ratio is near enough to a scale that the user has stated."""
    misfit = abs(log(scale.lines_per_unit / size))
    # The centre of a short arc is a guess, and so is the angle that it sweeps.
    most = 0.05 if span > _LEAST_TO_FIT else 0.25 if span > 0.6 else 0.7
    return misfit * span < _SLACK and misfit < most


def _scale(
    size: float,
    span: float,
    drift: float,
    unit: str | None,
    lines: int | None,
    period: float | None,
    are_whole: bool,
) -> _Scale:
    """A scale that is known to be exact, if the ratio leaves no doubt; else the ratio itself."""

    def is_close(scale: _Scale) -> bool:
        return abs(scale.lines_per_unit / size - 1) * span < drift

    exact = [_Scale(1.0, "lines", lines)]
    exact += [_Scale(1 / _IN_A_TURN[u], f"electrical {u}", lines) for u in ("degrees", "radians")]
    guessed: list[_Scale] = []
    most_lines = MAX_LINES if span > _LEAST_TO_FIT else 1
    for name, turn in _IN_A_TURN.items():
        count = lines or round(size * turn)
        doubt = "" if lines else f"{name} with {count} lines per revolution; --lines settles it"
        # A guess must tell its count from the next.
        if lines or (1 <= count <= most_lines and drift * count < span / 4):
            (exact if lines else guessed).append(_Scale(count / turn, name, count, doubt))
    exact, guessed = ([s for s in way if s.unit.endswith(unit or "")] for way in (exact, guessed))
    exact.sort(key=lambda scale: abs(log(scale.lines_per_unit / size)))
    guessed.sort(key=lambda scale: (period != _IN_A_TURN[scale.unit], scale.lines))

    is_linear = unit not in (None, "lines", *_IN_A_TURN)
    if are_whole and not unit:  # a counter, unless it wraps as degrees do
        unit, guessed = "counts", [s for s in guessed if period == _IN_A_TURN[s.unit]]
    if period and 1 <= (count := round(size * period)) <= most_lines and drift * count < span / 4:
        guessed.append(_Scale(count / period, unit or "an unknown unit", lines))
    is_stated = bool(lines or unit) and unit != "counts"
    if exact and is_stated and _suits(exact[0], size, span):
        return exact[0]
    if close := [scale for scale in exact + guessed if is_close(scale) and span > 0.5]:
        return close[0]
    if span < _LEAST_TO_FIT:
        raise UnusableReferenceError(f"{span:.2f} lines are too few to find its scale: {_ASK}")
    if lines and not is_linear and unit != "counts":
        raise UnusableReferenceError(
            f"the position moves {size:.6g} lines for each of its units, which does not fit "
            f"{unit or 'lines, turns, degrees or radians'} at --lines {lines}: {_ASK}"
        )
    unit = unit or "an unknown unit"
    doubt = f"{unit} with a fitted scale of {1 / size:.6g} per line; --ref-per-line settles it"
    return _Scale(size, unit, lines, doubt)


def _measured_ratio(values: Floats, position: Floats) -> tuple[float, float]:
    """Lines per unit, and by how many lines that may be off over the whole stroke.

    Neither a lost count nor the angle error within the line must bias it.
    """
    lags = {max(1, len(values) // parts) for parts in (3, 7, 23, 101)}
    moved, travelled = (
        np.concatenate([series[lag:] - series[:-lag] for lag in lags])
        for series in (values, position)
    )
    far = np.abs(moved) > max(np.abs(moved).max() / 20, SMALLEST)
    if not far.any() or np.ptp(position) < 0.02:
        raise UnusableReferenceError("there is too little travel to find its direction")
    ratio = float(np.median(travelled[far] / moved[far]))
    values, position = (series[:: len(series) // 20_000 + 1] for series in (values, position))
    phasors = np.exp(1j * tau * (position - ratio * values))
    stroke = abs(ratio) * float(np.ptp(values))
    if abs(phasors.mean()) < 0.5 or stroke < min(0.25, np.ptp(position) / 2):
        raise UnusableReferenceError("it does not follow the position")
    error = np.angle(phasors / phasors.mean()) / tau
    orders = np.arange(_ORDERS + 1 if stroke > 1.1 else 1)
    for _ in range(2):
        lines = ratio * (values - values.mean())
        phases = tau * np.outer(lines, orders)
        basis = np.column_stack([lines / stroke, np.cos(phases), np.sin(phases[:, 1:])])
        terms = np.linalg.lstsq(basis, error)[0]
        ratio *= 1 + terms[0] / stroke
        left, error = error - basis @ terms, error - terms[0] * basis[:, 0]
    typical = float(np.median(np.abs(left)))
    return float(ratio), 1e-4 + (1.5 * typical if stroke > _LEAST_TO_FIT else 8 * typical + 0.02)
