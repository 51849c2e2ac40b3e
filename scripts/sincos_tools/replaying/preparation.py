"""Everything that is settled before a core runs: scaling, index, settings, and what to warn of."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.formats import Parameters
from sincos_models.cores.settings import Settings
from sincos_models.judging import baselines
from sincos_models.signal.motion import Floats
from sincos_tools.calibration import Calibration
from sincos_tools.captures.capture import Capture
from sincos_tools.errors import InputError
from sincos_tools.replaying.conversion import choose_scaling, with_code_width
from sincos_tools.replaying.counter import find_counter
from sincos_tools.replaying.feed import Feed
from sincos_tools.replaying.index_pulse import PHASE_STEPS, WIDEST, IndexPulse, find_index_pulse
from sincos_tools.replaying.options import ReplayOptions
from sincos_tools.replaying.skew import settle_skew
from sincos_tools.replaying.survey import Survey, picks_in, survey_capture


@dataclass(frozen=True)
class Preparation:
    options: ReplayOptions
    loaded: Calibration | None
    config: CoreConfig
    settings: Settings
    survey: Survey
    feed: Feed
    scaling_source: str  # codes, calibration or capture
    pulse: IndexPulse | None
    warnings: list[str]
    skew: dict[str, Any] | None  # as in the summary
    start: Parameters | None = None  # of a core that has settled on the capture

    @property
    def scaling_summary(self) -> dict[str, Any]:
        scaling = self.feed.scaling
        return {"source": self.scaling_source, **asdict(scaling), "bias": scaling.bias.tolist()}

    @property
    def as_recorded(self) -> Floats:
        """At the picks, the angle that a plain atan2 gives, in lines."""
        sin, cos = self.survey.signals - self.feed.scaling.bias[:, None]
        return baselines.angle(sin / self.feed.capture.sin_gain, cos)

    def clock(self, position: Floats) -> Floats:
        """In samples: their numbers, unless the motion is smoother by the capture's time column."""
        numbers, capture = self.survey.picks, self.feed.capture
        clocks = [numbers.astype(np.float64)]
        if "time" in capture.readers:
            parts, done = [], 0
            for chunk in capture.readers["time"]():
                parts.append(chunk[picks_in(numbers, done, len(chunk))].astype(np.float64))
                done += len(chunk)
            time = np.concatenate(parts)
            if np.all(np.diff(time) > 0):
                clocks.append((time - time[0]) / np.median(np.diff(time) / np.diff(numbers)))

        def roughness(clock: Floats) -> float:
            return float(np.square(np.diff(np.diff(position) / np.diff(clock))).mean())

        return min(clocks, key=roughness)


def prepare(
    capture: Capture,
    options: ReplayOptions,
    loaded: Calibration | None,
    survey: Survey | None = None,
) -> Preparation:
    if options.waves and options.waves_range[0] >= capture.samples:
        raise InputError(f"--waves-range begins after the last sample, {capture.samples - 1}")
    survey = survey or survey_capture(capture, options.codes)
    options, width_doubts = with_code_width(options, survey)
    is_counted = "quarters" in capture.readers
    options, skew, skew_doubts = (options, None, []) if is_counted else settle_skew(options, survey)
    config = options.config("index" in capture.readers, is_counted)
    config = loaded.built_into(config) if loaded else config
    source, scaling, doubts = choose_scaling(capture, survey, options, loaded)
    warnings = [*capture.warnings, *width_doubts, *doubts, *skew_doubts]
    if scaling.mix and config.skew:
        warnings.append("the mix comes ahead of the core, so the skew is only partly removed")

    feed, pulse = Feed(capture, scaling, config.adc_bits, options.codes), None
    if is_counted:
        angle = baselines.angle(*feed.codes(*survey.signals))
        counter, doubts = find_counter(capture, survey, angle, options.lines)
        feed, warnings = replace(feed, counter=counter), warnings + doubts
    if "index" in capture.readers:
        pulse = find_index_pulse(feed, survey, options.index_level)
        feed = replace(feed, index=pulse.level if pulse else None)
    settings = options.core_settings(pulse.phase if pulse else None)
    feed = replace(feed, index_centre=settings.index_phase / PHASE_STEPS)
    try:
        settings.ports(config)
    except ValueError as error:
        raise InputError(f"--set: {error}") from error
    if options.core == "cordic":
        if options.harmonics or options.freeze or pulse:
            warnings.append("--core cordic makes no use of --harmonics, --freeze or --index")
    else:
        warnings += _index_warnings(capture, pulse, settings)
        if loaded:
            warnings += _table_warnings(loaded, pulse)
        elif settings.freeze:
            warnings.append("--freeze without --load-cal holds the nominal parameters")
    return Preparation(
        options, loaded, config, settings, survey, feed, source, pulse, warnings, skew
    )


def _index_warnings(capture: Capture, pulse: IndexPulse | None, settings: Settings) -> list[str]:
    if not pulse:
        index = capture.columns.get("index")
        missed = "; at speed it can pass between samples" * ("quarters" in capture.readers)
        return [f"the index ({index.label}) never pulses{missed}"] if index else []
    warnings = []
    if pulse.width > WIDEST + 0.25:  # its edges are known only to a sample
        warnings.append(f"the index pulse is {pulse.width:.1f} lines wide; the limit is {WIDEST}")
    if abs((pulse.centre - settings.index_phase / PHASE_STEPS + 0.5) % 1 - 0.5) > 1 / 8:
        warnings.append(
            f"index_phase is {settings.index_phase}, but this capture's pulse is at {pulse.phase}"
        )
    return warnings


def _table_warnings(loaded: Calibration, pulse: IndexPulse | None) -> list[str]:
    if loaded.needs_index and not pulse:
        return [
            "the revolution table waits for an index pulse (--index); with none it is never used"
        ]
    if not loaded.table or not loaded.table.active:
        return []
    if loaded.table.anchor is None:
        return [
            "the loaded table was learned without an index: it fits only if this capture starts "
            "in the same line of the disc as that one did"
        ]
    if not pulse:
        return ["the loaded table waits for an index pulse (--index); with none it is never used"]
    return []
