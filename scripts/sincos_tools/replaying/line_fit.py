"""What the fit of `sincos calibrate` tells a replay: the angle error, and a line table's effect."""

from dataclasses import dataclass

import numpy as np

from sincos_models.judging import metrics
from sincos_models.signal.motion import Floats
from sincos_tools.fitting.coverage import widest_gap
from sincos_tools.fitting.curves import LINE_ORDERS, fit_curves, passes_for_motion
from sincos_tools.fitting.strays import Mask
from sincos_tools.fitting.stretches import (
    Stretch,
    hold_out,
    referenced,
    steady_pace,
    steady_stretches,
)
from sincos_tools.fitting.trial import compare
from sincos_tools.replaying.quality import Quality
from sincos_tools.replaying.reference import Reference

_LEAST_SAMPLES = 36
_WIDEST_GAP = 0.18  # lines


@dataclass(frozen=True)
class LineFit:
    errors: dict[str, Floats]  # degrees at the picks, by method; NaN where they are not judged
    judged: Mask
    table: float  # degrees RMS that a line table leaves
    unrepeated: float  # degrees RMS in each of those that do not repeat with the line
    samples_per_line: float | None  # of steady motion


def fit_line(
    quality: Quality, angles: dict[str, Floats], time: Floats, reference: Reference | None
) -> LineFit | None:
    """None unless the reference, or else steady motion, shows the error all round the line."""
    place, rows = quality.behind_the_ellipse, np.flatnonzero(quality.usable)
    stretches: list[Stretch] = []
    if len(rows) < _LEAST_SAMPLES:
        return None
    if reference:
        given = place[rows], reference.position[rows], time[rows], bool(reference.doubt)
        allowed = np.ones(len(place), dtype=bool)
        whole = referenced(0, rows, *given)
        stretches += [hold_out(whole, 1, allowed[whole.rows])[0]]
    else:
        allowed = quality.judged
        stretches += steady_stretches(0, rows, place[rows], time[rows], 1)[0]
    late = [each for each in stretches if np.count_nonzero(allowed[each.rows[each.held]]) >= 8]
    fitted = np.concatenate([[], *(each.sampled[~each.held] for each in stretches)])
    if not late or len(fitted) < _LEAST_SAMPLES or widest_gap(fitted, 1) > _WIDEST_GAP:
        return None
    if passes_for_motion(stretches) or passes_for_motion(late):
        return None
    curves = fit_curves(stretches, {1: LINE_ORDERS}, is_steady=not reference)
    if curves.fits[1].is_vague:
        return None

    leads = {method: metrics.angle_error(angle, place) / 360 for method, angle in angles.items()}
    leads["table"] = -curves.error(1)(place)
    trial = compare(curves, [(each, allowed, leads) for each in late])
    held = np.concatenate([each.rows for each in trial.stretches])
    errors = {method: np.full(len(place), np.nan) for method in angles}
    for method, error in errors.items():
        error[held] = trial.errors[method]
    judged = np.isin(np.arange(len(place)), held)
    pace = None if reference else steady_pace(stretches)
    return LineFit(errors, judged, trial.rms("table"), trial.unrepeated(list(angles)), pace)
