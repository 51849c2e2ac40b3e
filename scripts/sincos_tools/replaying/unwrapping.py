"""Unwrap a reference, whatever value it wraps at."""

from math import floor, log2, log10, tau

import numpy as np

from sincos_models.signal.motion import Floats
from sincos_tools.captures.capture import Capture
from sincos_tools.replaying.survey import Survey, picks_in

_MOST_JUMPS = 1000  # that are measured


def unwrap_reference(
    capture: Capture, survey: Survey, lines: int | None
) -> tuple[Floats, Floats, float | None]:
    """At the picks, its values and their steps from the sample before; and what it wraps at."""
    low, high = survey.extremes["ref"]
    wraps, steps, jumps, last, total, done = [], [], [], None, 0.0, 0
    measured = np.empty((3, 0))
    for chunk in capture.readers["ref"]():
        values = chunk.astype(np.float64)
        step = np.diff(values, prepend=values[0] if last is None else last)
        jump = np.sign(step) * (np.abs(step) > (high - low) / 2)
        turns, here = total - np.cumsum(jump), picks_in(survey.picks, done, len(values))
        wraps.append(turns[here])
        steps.append(step[here])
        jumps.append(jump[here])
        if measured.shape[1] < _MOST_JUMPS:
            at = np.flatnonzero(jump[2:-1])[:_MOST_JUMPS] + 2
            measured = np.hstack([measured, jump[at] * step[[at - 1, at, at + 1]]])
        last, total, done = values[-1], turns[-1], done + len(values)
    wrapped, step, jump = map(np.concatenate, (wraps, steps, jumps))
    moves = np.abs(step[(jump == 0) & (step != 0)])
    period = _period(high - low, measured, moves, lines) if wrapped.any() else 0.0
    if period < 0.9 * (high - low):  # any jump was a glitch
        return survey.values["ref"], step, None
    return survey.values["ref"] + period * wrapped, step - period * jump, period


def _period(span: float, jumps: Floats, moves: Floats, lines: int | None) -> float:
    """A jump falls short of the period by one ordinary step. The answer is a round number."""
    before, jump, after = jumps
    resolution = float(moves.min()) if len(moves) else 0.0
    ordinary = np.abs(before + after) / 2
    alone = ordinary < span / 2  # a shaft that dithers on the wrap jumps again at once
    rough = span + resolution
    if alone.any():
        rough = float(np.median((jump + np.maximum(ordinary, resolution))[alone]))
    unsteady = float(np.median(np.abs(before - after)[alone])) if alone.any() else 0.0
    digit = 10.0 ** floor(log10(rough))
    familiar = [1.0, 360.0, tau, lines or 1.0, 2.0 ** round(log2(rough))]
    decimal = [round(rough * scale / digit) * digit / scale for scale in (1, 10, 100, 1000)]
    for tolerance in (unsteady + 1e-5 * rough, unsteady + 1.5 * resolution + 1e-3 * rough):
        near = [p for p in familiar + decimal if abs(p - rough) <= tolerance and p > 0.99999 * span]
        if near:
            return min(near[:2], key=lambda p: abs(p - rough) - tolerance / 2 * (p in familiar))
    return rough
