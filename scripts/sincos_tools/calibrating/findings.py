"""Gather what a calibration showed. `Findings.summary` is what `--json` prints."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from sincos_models.cores.formats import to_ellipse
from sincos_models.judging import metrics
from sincos_tools.calibrating.options import CalibrateOptions
from sincos_tools.calibrating.takes import Take, recorded_arc
from sincos_tools.calibrating.verdict import doubts, judge, likely_causes
from sincos_tools.calibration import Calibration
from sincos_tools.fitting.curves import Curves
from sincos_tools.fitting.periodic import Series
from sincos_tools.fitting.stretches import steady_pace
from sincos_tools.fitting.trial import SHOWN_ORDERS, Trial
from sincos_tools.replaying import bad_stretches
from sincos_tools.replaying.verdict import Summary

SUMMARY_FORMAT = 1
_SHOWN_PER_REVOLUTION = 32


def table_name(period: int) -> str:
    return "revolution" if period > 1 else "line"


@dataclass(frozen=True)
class Findings:
    options: CalibrateOptions
    takes: list[Take]
    skew: dict[str, Any]
    calibration: Calibration
    ellipse_doubt: float | None  # degrees RMS, where the ellipse is all that could be fitted
    curves: Curves = field(default_factory=lambda: Curves({}, None, {}))
    trial: Trial = field(default_factory=lambda: Trial([], {}, np.empty(0), []))

    @property
    def stages(self) -> dict[str, str]:
        """The method of the trial that stands for each."""
        after = "tables_frozen" if self.calibration.freeze else "tables_learning"
        return {"before": "as_recorded", "ellipse": "ellipse", "after": after}

    @cached_property
    def summary(self) -> Summary:
        options, first, calibration = self.options, self.takes[0], self.calibration
        ellipse = calibration.scaling.in_capture_units(to_ellipse(*calibration.parameters[:5]))
        errors = {
            method: {"rms": self.trial.rms(method), "peak": metrics.peak(error)}
            for method, error in self.trial.errors.items()
        }
        if errors:
            errors |= {
                "uncorrected": errors["as_recorded"],
                "calibrated": errors[self.stages["after"]],
            }
        summary: Summary = {
            "format": SUMMARY_FORMAT,
            "captures": [self._capture(take) for take in self.takes],
            "sim": options.sim,
            "lines": options.lines,
            "output": options.output and str(options.output),
            "basis": "measured" if first.reference else "inferred" if errors else "radius",
            "arc": self._arc(),
            "cogging_separated": bool(first.reference or self.curves.slowest),
            "reference": first.reference
            and {
                "unit": first.reference.unit,
                "lines_per_unit": first.reference.lines_per_unit,
                "delay_samples": self.trial.delays[0] if self.trial.delays else None,
            },
            "scaling": first.prepared.scaling_summary,
            "ellipse": {name: float(value) for name, value in ellipse.items()},
            "ellipse_uncertainty_deg": self.ellipse_doubt,
            "skew": self.skew,
            "freeze": calibration.freeze,
            "parameters": calibration.built_into(
                replace(first.prepared.config, line_table=False)
            ).parameters,
            "tables": {"line": None, "revolution": None}
            | {table_name(period): self._table(period) for period in self.curves.fits},
            "angle_error_deg": errors or None,
            "unrepeated_deg": self.trial.unrepeated([self.stages["after"]])
            if errors and not first.reference
            else None,
            "warnings": list(dict.fromkeys(w for t in self.takes for w in t.prepared.warnings)),
        }
        summary["warnings"] += doubts(summary)
        summary["causes"] = likely_causes(summary, first.prepared.feed.capture.sin_gain)
        return {"verdict": judge(summary)} | summary

    def _arc(self) -> dict[str, Any] | None:
        if not (arc := recorded_arc(self.takes)):
            return None
        start, length = arc
        ends = None
        if self.takes[0].reference:
            along = np.concatenate([(t.position[~t.bad] - start + 1e-9) % 1 for t in self.takes])
            values = np.concatenate([t.prepared.survey.values["ref"][~t.bad] for t in self.takes])
            ends = values[[along.argmin(), along.argmax()]].tolist()
        start = (start + length / 2 + 0.5) % 1 - 0.5 - length / 2
        return {"first_deg": 360 * start, "last_deg": 360 * (start + length), "reference": ends}

    def _capture(self, take: Take) -> dict[str, Any]:
        capture, stretches, travel = take.prepared.feed.capture, take.stretches, take.travel
        pace = travel.samples_per_line(travel.moving & ~take.bad)
        if stretches and not take.reference:
            pace = steady_pace(stretches)
        return {
            "name": capture.name,
            "resolver": take.prepared.feed.capture.resolver,
            "quarters": take.prepared.feed.counter and take.prepared.feed.counter.summary,
            "samples": capture.samples,
            "span_lines": float(np.ptp(take.position)),
            "samples_per_line": pace,
            "left_out": bad_stretches.listed(take.prepared.survey, take.bad),
            "fitted": sum(int(np.count_nonzero(~each.held)) for each in stretches),
            "judged": sum(int(take.homed[each.rows[each.held]].sum()) for each in stretches),
            "held_out": take.held_out,
        }

    def _table(self, period: int) -> dict[str, Any]:
        fit, error = self.curves.fits[period], self.curves.error(period)
        words = self.calibration.revolution_table if period > 1 else self.calibration.line_table
        shown = _SHOWN_PER_REVOLUTION if period > 1 else SHOWN_ORDERS
        held = self.trial.by_order(period, shown, [*self.stages.values()])
        return {
            "nodes": len(words),
            "rms_deg": 360 * error.rms,
            "peak_deg": 360 * metrics.peak(error.curve),
            "uncertainty_deg": 360 * float(fit.variance[error.terms != 0].sum() / 2) ** 0.5,
            "orders_deg": _sizes(error),
            "cogging_deg": _sizes(fit.cogging) if self.curves.slowest else None,
            "left_out": [
                {"order": order, "deg": 360 * float(abs(fit.error.terms[order]))}
                for order in self.curves.suspects.get(period, [])
            ],
            "held_out_deg": held and {stage: _sizes(held[m]) for stage, m in self.stages.items()},
        }


def _sizes(series: Series) -> list[float]:
    """Amplitudes in degrees, from order 1."""
    return [round(size, 5) for size in (360 * np.abs(series.terms[1:])).tolist()]
