"""Gather what a replay showed. `Findings.summary` is what `--json` prints."""

from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from math import hypot, radians
from typing import Any

import numpy as np

from sincos_models.cores.formats import LINE_FRACTION, PARAMETER_FRACTION, to_ellipse
from sincos_models.judging import metrics
from sincos_models.signal.motion import Floats
from sincos_tools.calibration import Calibration
from sincos_tools.fitting.coverage import widest_gap
from sincos_tools.fitting.strays import Mask
from sincos_tools.replaying import bad_stretches
from sincos_tools.replaying.arc import fit_channels
from sincos_tools.replaying.cores import rival_of, run_core
from sincos_tools.replaying.line_fit import LineFit, fit_line
from sincos_tools.replaying.preparation import Preparation
from sincos_tools.replaying.quality import Quality
from sincos_tools.replaying.reference import Reference, UnusableReferenceError, relate_reference
from sincos_tools.replaying.settling import WHOLE_LINE, run_settled
from sincos_tools.replaying.trace import ESTIMATES, Trace
from sincos_tools.replaying.travel import Travel
from sincos_tools.replaying.verdict import LEAST_LINES, MARKED, Summary, judge
from sincos_tools.replaying.waveform import waveform_of
from sincos_tools.scaling import Channel, Scaling

SUMMARY_FORMAT = 1
_ROUND = 10  # percent of radius residual; a carrier leaves far more
_TOO_NOISY = 0.08  # of the radius, to infer the angle error
_HARMONICS = 7  # the highest order
_HARMONIC = 0.002  # of the amplitude; a smaller one is not named


@dataclass
class Findings:
    prepared: Preparation
    trace: Trace
    learned: Calibration | None
    reference: Reference | None = None
    errors: dict[str, Floats] = field(default_factory=dict)  # degrees at the picks, by method
    question: str = ""  # why the reference could not be used
    settled: Trace | None = None  # of a short capture, through a core that had settled on it
    settling: dict[str, Any] | None = None
    fit: LineFit | None = None

    @cached_property
    def travel(self) -> Travel:
        sin, cos = self.prepared.feed.codes(*self.prepared.survey.signals)
        return Travel(self.prepared.survey, self.trace, (sin / 1, cos / 1))

    @cached_property
    def quality(self) -> Quality:
        trace, survey = self.settled or self.trace, self.prepared.survey
        bad = bad_stretches.bad_picks(survey, self.travel.position, None, self.lines)
        return Quality(*self.travel.codes, trace, self.travel, bool(self.settled), bad)

    @property
    def judged(self) -> Mask:
        """The picks behind the angle errors."""
        return self.fit.judged if self.fit and not self.reference else self.quality.judged

    @cached_property
    def estimates(self) -> dict[str, Floats]:
        """At the picks, in the capture's units."""
        ellipse = to_ellipse(*map(self.quality.trace.picked, ESTIMATES))
        return self.prepared.feed.scaling.in_capture_units(ellipse)

    @property
    def is_short(self) -> bool:
        return self.travel.span >= WHOLE_LINE and self.travel.distance < LEAST_LINES

    def settle_if_short(self) -> None:
        prepared = self.prepared
        if self.learned and self.is_short and not (prepared.loaded or prepared.settings.freeze):
            self.settled, parameters, self.settling = run_settled(prepared, self.travel)
            self.learned = replace(self.learned, parameters=parameters)

    @property
    def lines(self) -> int | None:
        return self.reference.lines if self.reference else self.prepared.options.lines

    def judge_angle(self) -> None:
        """Against the reference if one was given, or else from any steady motion."""
        prepared, core = self.prepared, self.prepared.options.core
        if "ref" in prepared.feed.capture.readers:
            self._compare_with_reference()
        elif core != "design" and prepared.survey.ring and self.travel.noise < _TOO_NOISY:
            angles = {"as_recorded": prepared.as_recorded} | self.quality.static_angles
            self._fit_line(angles | ({core: self.quality.position} if self.learned else {}))
            self.errors = self.fit.errors if self.fit else {}
        prepared.warnings.extend(bad_stretches.warning(prepared.survey, self.quality.bad))

    def _fit_line(self, angles: dict[str, Floats]) -> None:
        time = self.prepared.clock(self.quality.behind_the_ellipse)
        self.fit = fit_line(self.quality, angles, time, self.reference)

    def _compare_with_reference(self) -> None:
        prepared, quality = self.prepared, self.quality
        options, capture, survey = prepared.options, prepared.feed.capture, prepared.survey
        label = capture.columns["ref"].label
        angles = {"as_recorded": prepared.as_recorded} | quality.static_angles
        try:
            reference = relate_reference(capture, survey, quality.behind_the_ellipse, options)
            coarseness = self._coarseness(reference, angles)
        except UnusableReferenceError as reason:
            self.question = f"the reference ({label}) was not used: {reason}"
            prepared.warnings.append(self.question)
            return
        self.reference = reference
        bad = bad_stretches.bad_picks(survey, quality.behind_the_ellipse, reference, self.lines)
        self.quality = quality = replace(quality, bad=bad)
        if reference.doubt:
            prepared.warnings.append(f"the reference ({label}) was taken as {reference.doubt}")
        if options.design:
            angles["design"] = quality.position
        for core in ("hec", "ihec"):
            if core == options.core:
                angles[core] = quality.position
            elif core == "hec" or reference.lines:
                rival = rival_of(prepared, core, reference.lines)
                run = run_settled(rival, self.travel) if self.is_short else run_core(rival)
                angles[core] = run[0].picked("position")
        for method, angle in angles.items():
            self.errors[method] = self._error(angle, reference, is_core=method in ("hec", "ihec"))
        if coarseness > min(map(self._rms, self.errors.values())) / 2:
            prepared.warnings.append(
                f"the steps of the reference ({label}) alone give {coarseness:.2g}° RMS, which "
                "every angle error includes; a finer reference would show what is really left"
            )
        if slips := _slips(quality.position, reference.position):
            prepared.warnings.append(
                f"the position gains or loses {slips} whole line{'s' * (slips > 1)} against the "
                "reference; the angle errors are those within the line, and do not show that"
            )
        before = min(self._rms(self.errors[method]) for method in ("as_recorded", "uncorrected"))
        if self.learned and self._rms(self.errors[options.core]) > MARKED * before:
            self._fit_line({})

    def _rms(self, error: Floats) -> float:
        return metrics.rms(error[self.judged])

    def _coarseness(self, reference: Reference, angles: dict[str, Floats]) -> float:
        """Degrees RMS that the reference's steps add. They must leave room to see a change."""
        added = 360 * reference.step / 12**0.5
        errors = {name: self._rms(self._error(angles[name], reference, False)) for name in angles}
        if added > MARKED * min(errors.values()):
            return 0.0  # no steps, then, but a shaft that stops and starts at one speed
        if MARKED * added > errors["uncorrected"]:
            raise UnusableReferenceError(
                f"it moves in steps of {360 * reference.step:.3g}°, which hide the angle error"
            )
        return added

    def _error(self, angle: Floats, reference: Reference, is_core: bool) -> Floats:
        """With skew a core is half a sample late, and the reference may have been sampled at any
        instant between the two channels. Either is a constant delay, not an error of angle."""
        if not self.prepared.skew or not (skew := abs(self.prepared.skew["samples"])):
            return self.quality.angle_error(angle, reference.position)
        true, judged = reference.position - 0.5 * is_core * reference.speed, self.quality.judged
        speed = reference.speed[judged] - reference.speed[judged].mean()
        lead = self.quality.angle_error(angle, true)[judged] / 360 @ speed / (speed @ speed + 1e-30)
        most = 0.55 * skew  # a little over half, since a measured skew is not exact
        return self.quality.angle_error(angle, true + np.clip(lead, -most, most) * reference.speed)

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
            "resolver": capture.resolver,
            "quarters": prepared.feed.counter and prepared.feed.counter.summary,
            "core": options.core,
            "design": options.design and str(options.design),
            "sim": options.sim,
            "adc_bits": prepared.config.adc_bits,
            "lines": self.lines,
            "harmonics": prepared.config.harmonics,
            "settings": prepared.settings.ports(prepared.config) if self.learned else None,
            "scaling": prepared.scaling_summary,
            "skew": prepared.skew,
            "index": self._index(),
            "calibration": {
                "loaded": options.load_cal and str(options.load_cal),
                "saved": options.save_cal and str(options.save_cal),
                "line_table": prepared.config.line_table,
                "revolution_nodes": prepared.config.revolution_nodes,
            },
            "travel": {
                "net_lines": self.travel.net,
                "span_lines": self.travel.span,
                "distance_lines": self.travel.distance,
                "samples_per_line": (self.fit and self.fit.samples_per_line)
                or self.travel.samples_per_line(quality.usable),
            },
            "signal": self._signal(),
            "settled": self.settling,
            "locked": asdict(trace.locked) | {"at_end": bool(trace.last["out_locked"])},
            "converged": bool(trace.last["out_converged"]) if prepared.config.has_table else None,
            "linearize": self._linearize(),
            "faults": {
                str(kind.name).lower(): asdict(trace.faults[kind]) for kind in sorted(trace.faults)
            },
            "estimates": self._mean_estimates(),
            "judged": {"first": int(judged[0]), "last": int(judged[-1]), "samples": len(judged)},
            "left_out": bad_stretches.listed(prepared.survey, quality.bad),
            "radius_residual_percent": quality.radius_residual(),
            "spectrum_percent": quality.spectrum(),
            "reference": self.reference
            and {"unit": self.reference.unit, "lines_per_unit": self.reference.lines_per_unit},
            "angle_error_deg": {
                method: {
                    "rms": self._rms(error),
                    "peak": metrics.peak(error[self.judged]),
                }
                for method, error in self.errors.items()
            }
            or None,
            "line_fit": self.fit
            and {"table_deg": self.fit.table, "unrepeated_deg": self.fit.unrepeated},
            "warnings": prepared.warnings + self._saving_warnings(),
        }
        return {"verdict": judge(summary, quality, self.question)} | summary

    def _signal(self) -> dict[str, Any]:
        survey = self.prepared.survey
        is_round = bool(survey.ring) and self.quality.radius_residual()["before"] < _ROUND
        waveform = waveform_of(survey, is_round)
        ring = survey.ring
        signal: dict[str, Any] = {"waveform": waveform, "ellipse": None, "harmonics_percent": None}
        if not ring or ring.phase is None or waveform != "analogue":
            return signal
        if "ellipse_fit" in self.errors:
            true = (self.quality.behind_the_ellipse - self.errors["ellipse_fit"] / 360)[self.judged]
            orders = int(min(_HARMONICS, 0.48 / widest_gap(true, 1), len(true) / 4))
            if orders >= 3:
                own, sizes, chance = fit_channels(survey.signals[:, self.judged], true, orders)
                chance += radians(self.fit.unrepeated if self.fit else 0) / 8  # it is not white
                signal["harmonics_percent"] = {
                    str(order): 100 * size
                    for order, size in enumerate(sizes.tolist(), 2)
                    if size > _HARMONIC + chance
                }
                ring = own if sizes.max() > 0.05 + chance else ring  # they mislead the radius
        fitted = Scaling(Channel(0, 1), Channel(0, 1)).in_capture_units(ring.ellipse)
        return signal | {"ellipse": {name: float(value) for name, value in fitted.items()}}

    def _linearize(self) -> dict[str, Any] | None:
        if not (self.prepared.options.linearize and self.learned):
            return None
        error = 360 * np.ldexp(self.learned.line_table, -LINE_FRACTION)
        return {
            "learning": asdict(self.trace.line_learning),
            "settled": bool(self.trace.last["out_line_settled"]),
            "table_rms_deg": float(error.std()),
        }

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
        if self.settled:
            lines = f"{self.travel.span:.1f} lines"
            warnings.append(
                f"the calibration was learned from only {lines}, played again and again"
            )
        elif not self.trace.last["out_locked"]:
            warnings.append("the calibration was saved while the core was not locked")
        if self.prepared.options.linearize and not self.trace.last["out_line_settled"]:
            warnings.append("the line table was saved before it had settled")
        if table and not table.active:
            warnings.append("the saved table is not in use: the core had not begun to learn it")
        elif table and table.anchor is None:
            warnings.append("the saved table is not tied to the shaft: that needs --index")
        return warnings


def _slips(position: Floats, reference: Floats) -> int:
    apart = position - reference
    fraction = np.angle(np.exp(2j * np.pi * apart).mean()) / (2 * np.pi)
    return round(np.ptp(np.quantile(np.rint(apart - fraction), [0.01, 0.99], method="nearest")))
