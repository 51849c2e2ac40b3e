"""Gather what a replay showed. `Findings.summary` is what `--json` prints."""

from dataclasses import asdict, dataclass, field
from functools import cached_property
from math import hypot
from typing import Any

import numpy as np

from sincos_models import metrics
from sincos_models.formats import PARAMETER_FRACTION, to_ellipse
from sincos_models.motion import Floats
from sincos_tools.calibration import Calibration
from sincos_tools.replaying.cores import run_rival
from sincos_tools.replaying.preparation import Preparation
from sincos_tools.replaying.quality import Quality
from sincos_tools.replaying.reference import Reference, UnusableReferenceError, relate_reference
from sincos_tools.replaying.trace import ESTIMATES, Trace
from sincos_tools.replaying.verdict import Summary, judge

SUMMARY_FORMAT = 1


@dataclass
class Findings:
    prepared: Preparation
    trace: Trace
    learned: Calibration | None
    reference: Reference | None = None
    errors: dict[str, Floats] = field(default_factory=dict)  # degrees at the picks, by method

    @cached_property
    def quality(self) -> Quality:
        feed, values = self.prepared.feed, self.prepared.survey.values
        sin, cos = (feed.codes(role, values[role]).astype(np.float64) for role in ("sin", "cos"))
        return Quality(sin, cos, self.trace)

    @cached_property
    def estimates(self) -> dict[str, Floats]:
        """At the picks, in the capture's units."""
        ellipse = to_ellipse(*map(self.trace.picked, ESTIMATES))
        return self.prepared.feed.scaling.in_capture_units(ellipse)

    @property
    def lines(self) -> int | None:
        return self.reference.lines if self.reference else self.prepared.options.lines

    def compare_with_reference(self) -> None:
        prepared, quality = self.prepared, self.quality
        options, capture = prepared.options, prepared.feed.capture
        label = capture.columns["ref"].label
        try:
            reference = self.reference = relate_reference(
                capture, prepared.survey, quality.position, options.lines, options.ref_unit
            )
        except UnusableReferenceError as reason:
            prepared.warnings.append(f"the reference ({label}) was not used: {reason}")
            return
        if not options.lines and not reference.unit.startswith(("lines", "electrical")):
            count = f"{reference.lines} lines a revolution" if reference.lines else "a fitted scale"
            prepared.warnings.append(
                f"the reference ({label}) was taken as {reference.unit} with {count}; "
                "--lines settles it"
            )
        angles = quality.static_angles()
        for core in ("hec", "ihec"):
            if core == options.core:
                angles[core] = quality.position
            elif core == "hec" or reference.lines:
                angles[core] = run_rival(prepared, core, reference.lines).picked("position")
        for method, angle in angles.items():
            self.errors[method] = quality.angle_error(angle, reference.position)

    @cached_property
    def summary(self) -> Summary:
        prepared, trace, quality = self.prepared, self.trace, self.quality
        options, capture = prepared.options, prepared.feed.capture
        judged = prepared.survey.picks[quality.judged]
        summary = {
            "format": SUMMARY_FORMAT,
            "capture": capture.name,
            "samples": capture.samples,
            "sample_period_s": capture.sample_period,
            "columns": {
                role: {"number": column.number, "name": column.name, "unit": column.unit}
                for role, column in capture.columns.items()
            },
            "core": options.core,
            "sim": options.sim,
            "adc_bits": prepared.config.adc_bits,
            "lines": self.lines,
            "harmonics": prepared.config.harmonics,
            "settings": prepared.settings.ports(prepared.config) if self.learned else None,
            "scaling": {"source": prepared.scaling_source, **asdict(prepared.feed.scaling)},
            "index": self._index(),
            "calibration": {
                "loaded": options.load_cal and str(options.load_cal),
                "saved": options.save_cal and str(options.save_cal),
            },
            "travel": {
                "net_lines": trace.end - trace.start,
                "span_lines": trace.highest - trace.lowest,
                "distance_lines": quality.distance,
                "samples_per_line": quality.samples_per_line,
            },
            "locked": asdict(trace.locked) | {"at_end": bool(trace.last["out_locked"])},
            "converged": bool(trace.last["out_converged"]) if prepared.config.has_table else None,
            "faults": {
                str(kind.name).lower(): asdict(trace.faults[kind]) for kind in sorted(trace.faults)
            },
            "estimates": self._mean_estimates(),
            "judged": {"first": int(judged[0]), "last": int(judged[-1]), "samples": len(judged)},
            "radius_residual_percent": quality.radius_residual(),
            "spectrum_percent": quality.spectrum(),
            "reference": self.reference
            and {"unit": self.reference.unit, "lines_per_unit": self.reference.lines_per_unit},
            "angle_error_deg": {
                method: {
                    "rms": metrics.rms(error[quality.judged]),
                    "peak": metrics.peak(error[quality.judged]),
                }
                for method, error in self.errors.items()
            }
            or None,
            "warnings": prepared.warnings + self._saving_warnings(),
        }
        return {"verdict": judge(summary, quality, prepared.survey)} | summary

    def _index(self) -> dict[str, Any] | None:
        if not (pulse := self.prepared.pulse):
            return None
        return {
            **asdict(pulse.level),
            "pulses": pulse.pulses,
            "centre_lines": pulse.centre,
            "width_lines": pulse.width,
        }

    def _mean_estimates(self) -> dict[str, float] | None:
        """Any one sample's estimates carry noise, and the disc's faults at that spot."""
        if not self.learned:
            return None
        judged, parameters = self.quality.judged, self.learned.parameters
        means = {name: float(values[judged].mean()) for name, values in self.estimates.items()}
        if self.learned.harmonics:
            size = hypot(parameters.harmonic_cos, parameters.harmonic_sin)
            means["third_harmonic_percent"] = 100 * size / (1 << PARAMETER_FRACTION)
        return means

    def _saving_warnings(self) -> list[str]:
        if not (self.prepared.options.save_cal and self.learned):
            return []
        warnings, table = [], self.learned.table
        if not self.trace.last["out_locked"]:
            warnings.append("the calibration was saved while the core was not locked")
        if table and not table.active:
            warnings.append("the saved table is not in use: the core had not begun to learn it")
        elif table and table.anchor is None:
            warnings.append("the saved table is not tied to the shaft: that needs --index")
        return warnings
