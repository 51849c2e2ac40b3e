"""Gather what a calibration showed. `Findings.summary` is what `--json` prints."""

from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from sincos_models.cores.formats import to_ellipse
from sincos_models.judging import metrics
from sincos_tools.calibrating.curves import Curves
from sincos_tools.calibrating.judging import SHOWN_ORDERS, Trial
from sincos_tools.calibrating.options import CalibrateOptions
from sincos_tools.calibrating.periodic import Series
from sincos_tools.calibrating.takes import Take
from sincos_tools.calibrating.verdict import doubts, judge, likely_causes
from sincos_tools.calibration import Calibration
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
    curves: Curves
    trial: Trial
    calibration: Calibration

    @property
    def stages(self) -> dict[str, str]:
        """The method of the trial that stands for each."""
        after = "tables_frozen" if self.calibration.freeze else "tables_learning"
        return {"before": "uncorrected", "ellipse": "ellipse", "after": after}

    @cached_property
    def summary(self) -> Summary:
        options, first, calibration = self.options, self.takes[0], self.calibration
        ellipse = calibration.scaling.in_capture_units(to_ellipse(*calibration.parameters[:5]))
        errors = {
            method: {"rms": self.trial.rms(method), "peak": metrics.peak(error)}
            for method, error in self.trial.errors.items()
        }
        summary: Summary = {
            "format": SUMMARY_FORMAT,
            "captures": [self._capture(take) for take in self.takes],
            "sim": options.sim,
            "lines": options.lines,
            "output": options.output and str(options.output),
            "basis": "measured" if first.reference else "inferred",
            "cogging_separated": bool(first.reference or self.curves.slowest),
            "reference": first.reference
            and {
                "unit": first.reference.unit,
                "lines_per_unit": first.reference.lines_per_unit,
                "delay_samples": self.trial.delays[0] if self.trial.delays else None,
            },
            "scaling": {"source": first.prepared.scaling_source, **asdict(calibration.scaling)},
            "ellipse": {name: float(value) for name, value in ellipse.items()},
            "skew": self.skew,
            "freeze": calibration.freeze,
            "parameters": first.prepared.config.parameters,
            "tables": {"line": None, "revolution": None}
            | {table_name(period): self._table(period) for period in self.curves.fits},
            "angle_error_deg": errors | {"calibrated": errors[self.stages["after"]]},
            "warnings": list(dict.fromkeys(w for t in self.takes for w in t.prepared.warnings)),
        }
        summary["warnings"] += doubts(summary)
        summary["causes"] = likely_causes(summary)
        return {"verdict": judge(summary)} | summary

    def _capture(self, take: Take) -> dict[str, Any]:
        capture, stretches = take.prepared.feed.capture, take.stretches
        speed = np.median(np.abs(np.concatenate([each.speed for each in stretches])))
        return {
            "name": capture.name,
            "samples": capture.samples,
            "span_lines": float(np.ptp(take.position)),
            "samples_per_line": float(1 / speed) if speed else None,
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
