"""One calibration from start to finish."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, fields, replace
from math import degrees
from typing import Any

import numpy as np

from sincos_models.cores.angle_tables import line_words, revolution_words
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.formats import LINE_NODES, PARAMETER_BITS, from_ellipse
from sincos_tools.atomic import check_outputs, write_with
from sincos_tools.calibrating.ellipse import (
    choose_skew,
    fit_ellipse,
    levels_at_picks,
    speed_at_picks,
    with_referenced_arc,
)
from sincos_tools.calibrating.findings import Findings
from sincos_tools.calibrating.judging import run_trial
from sincos_tools.calibrating.options import CalibrateOptions
from sincos_tools.calibrating.takes import LINE_TABLE_ALONE, Take, cannot, check_coverage, make_take
from sincos_tools.calibration import Calibration, calibration_text
from sincos_tools.captures import Source, input_paths, open_capture
from sincos_tools.captures.capture import Capture
from sincos_tools.captures.options import ReadOptions
from sincos_tools.demodulating.run import demodulated
from sincos_tools.errors import InputError
from sincos_tools.fitting.curves import LINE_ORDERS, MOST_ORDERS, Curves, fit_curves
from sincos_tools.fitting.trial import Trial
from sincos_tools.replaying.arc import LEAST_ARC
from sincos_tools.replaying.counter import meets_each_quarter
from sincos_tools.replaying.options import ReplayOptions
from sincos_tools.replaying.preparation import Preparation, prepare
from sincos_tools.replaying.survey import survey_capture
from sincos_tools.replaying.verdict import ALIASED, MOST_PHASE, NOT_SINE_AND_COSINE, Summary
from sincos_tools.replaying.waveform import waveform_of

MOST_PICKS = 1 << 18  # of all captures together


@dataclass(frozen=True)
class Calibrated:
    summary: Summary  # what --json prints
    calibration: Calibration  # what -o writes


def calibrate(
    capture: Source,
    cos_capture: Source | None = None,
    *,
    also: Source | Sequence[Source] | None = None,
    **choices: Any,
) -> Calibrated:
    """Fit and judge a calibration. InputError, with what to record instead, if that cannot be done.

    `also` is one or more further captures; in pairs, if there is a `cos_capture`. `choices` are the
    fields of `ReadOptions` and `CalibrateOptions`, which are the command's flags.
    """
    read_names = choices.keys() & {option.name for option in fields(ReadOptions)}
    reading = ReadOptions(**{name: choices.pop(name) for name in read_names})
    options = CalibrateOptions(**choices)
    replaying = options.for_replay(reading.index is not None, reading.quarters is not None)
    sources = [(capture, cos_capture), *_further(also or (), in_pairs=cos_capture is not None)]
    results = replaying.output, replaying.report
    check_outputs(results, input_paths(one for pair in sources for one in pair))

    # The outputs take their places only when the stack closes with nothing having failed.
    with ExitStack() as stack:
        opened = [stack.enter_context(open_capture(sin, reading, cos)) for sin, cos in sources]
        if options.resolver and also and reading.excitation is None:
            raise InputError("--also needs --excitation, or the captures may be 180° apart")
        pairs, behind = zip(*(demodulated(each, replaying, stack) for each in opened), strict=True)
        findings = _calibrate([*pairs], options, behind[0])
        summary = findings.summary
        if replaying.report:
            from sincos_tools.calibrating.page import render_page  # matplotlib is slow to import

            write_with(stack, replaying.report, render_page(findings).encode(errors="replace"))
        if replaying.output:
            write_with(stack, replaying.output, calibration_text(findings.calibration).encode())
    return Calibrated(summary, findings.calibration)


def _further(also: Source | Sequence[Source], in_pairs: bool) -> list[tuple[Source, Source | None]]:
    given = [also] if isinstance(also, str) or not isinstance(also, Sequence) else list(also)
    if not in_pairs:
        return [(each, None) for each in given]
    if len(given) % 2:
        raise InputError("the capture has a file for each channel, so --also needs two as well")
    return list(zip(given[::2], given[1::2], strict=True))


def _calibrate(
    captures: list[Capture], options: CalibrateOptions, replaying: ReplayOptions
) -> Findings:
    prepared, blank, skew, doubt = _behind_the_ellipse(captures, options, replaying)
    periods = [capture.sample_period for capture in captures]
    times = [own / periods[0] if own and periods[0] else 1.0 for own in periods]
    takes = [make_take(n, each, options.period, times[n]) for n, each in enumerate(prepared)]
    if not any(take.stretches for take in takes):
        return Findings(options, takes, skew, replace(blank, line_table=()), doubt)
    limits = _order_limits(takes, prepared[0].config)
    check_coverage(takes, options.period)

    stretches = [each for take in takes for each in take.stretches]
    curves = fit_curves(stretches, limits, is_steady=not takes[0].reference)
    # Short of the whole turn, an error of the encoder could pass for a tone of the motion.
    is_whole = options.period == options.lines
    rippled = [each.with_ripple(curves.explained(each)) if is_whole else each for each in stretches]
    if rippled != stretches:
        curves = fit_curves(rippled, limits, is_steady=True)
        takes = [
            replace(take, stretches=[each for each in rippled if each.take == number])
            for number, take in enumerate(takes)
        ]
    _check_certainty(takes[0], curves)
    calibration = _with_tables(takes[0], blank, curves)
    trial = run_trial(takes, curves, calibration)
    calibration = replace(calibration, freeze=trial.learning_harms(degrees(takes[0].travel.noise)))
    _check_benefit(takes[0], trial, calibration)
    return Findings(options, takes, skew, calibration, None, curves, trial)


def _behind_the_ellipse(
    captures: list[Capture], options: CalibrateOptions, replaying: ReplayOptions
) -> tuple[list[Preparation], Calibration, dict[str, Any], float | None]:
    """Each capture ready for the frozen core; their calibration, with empty tables; the skew; and
    the uncertainty of the ellipse."""
    surveys = [
        survey_capture(each, replaying.codes, MOST_PICKS // len(captures)) for each in captures
    ]
    surveys[0] = with_referenced_arc(captures[0], surveys[0], replaying)
    first = prepare(captures[0], replaying, None, surveys[0])
    _check_shape(first)
    has_index = options.period > 1
    blank = Calibration(
        core="hec",
        lines=options.lines,
        adc_bits=first.config.adc_bits,
        scaling=first.feed.scaling,
        parameters=from_ellipse(0, 0, 1, 1, 0),
        index_phase=first.settings.index_phase if has_index or first.pulse else None,
        line_table=(0,) * LINE_NODES,
        revolution_table=(0,) * options.nodes,
    )
    prepared = [first]
    for capture, survey in zip(captures[1:], surveys[1:], strict=True):
        alike = replace(
            replaying,
            adc_bits=first.options.adc_bits,
            settings={"index_phase": first.settings.index_phase},
        )
        prepared.append(prepare(capture, alike, blank, survey))
        _check_shape(prepared[-1])

    skew = choose_skew(prepared, options.given_skew)
    levels = np.hstack([levels_at_picks(each, skew["samples"]) for each in prepared])
    speed = np.hstack([*map(speed_at_picks, prepared)]) if first.feed.counter else None
    ellipse, doubt = fit_ellipse(first, levels, speed)
    if abs(phase := degrees(ellipse.phase)) > MOST_PHASE:
        raise cannot(first, f"its phase error of {phase:+.0f}° is too large; add --mix auto")
    parameters = from_ellipse(*map(float, ellipse))
    if max(map(abs, parameters)) >= 0.85 * 2 ** (PARAMETER_BITS - 1):
        raise cannot(
            first, "the codes are too small for the core; check --adc-bits, or drop --codes"
        )
    blank = replace(blank, parameters=parameters, skew=skew["register"])
    config = blank.built_into(replace(first.config, skew=bool(blank.skew)))
    settings = replace(first.settings, skew=blank.skew, freeze=1, line_learn=0)
    frozen = [replace(each, loaded=blank, config=config, settings=settings) for each in prepared]
    return frozen, blank, skew, doubt


def _check_shape(prepared: Preparation) -> None:
    if (waveform := waveform_of(prepared.survey, is_round=False)) != "analogue":
        raise cannot(prepared, NOT_SINE_AND_COSINE[waveform].rstrip("."))
    ring, survey = prepared.survey.ring, prepared.survey
    if counter := prepared.feed.counter:
        count = counter.quarters(survey.values["quarters"], survey.picks)
        is_round = ring and ring.sweep >= LEAST_ARC and meets_each_quarter(count)
        if np.ptp(count) / 4 > 2 and not is_round:
            raise cannot(prepared, ALIASED)
    if not ring:
        raise cannot(
            prepared,
            "it is too short, or no sine and cosine: the signal traces neither a circle nor an arc",
        )
    if ring.sweep < 1 and ring.phase is None and "ref" not in prepared.feed.capture.readers:
        raise cannot(
            prepared,
            f"too short: it spans about {ring.sweep:.2f} of a line, and an ellipse fitted to under "
            f"{LEAST_ARC} can be far worse than none. Move further, or add a reference with --ref",
        )


def _order_limits(takes: list[Take], config: CoreConfig) -> dict[int, int]:
    """What the tables can hold, and what a coarse reference can show beside its own steps."""
    limits = {1: LINE_ORDERS}
    if config.revolution_nodes:
        nodes = config.revolution_nodes * config.lines // config.revolution_span
        limits[config.lines] = min(nodes // 3, MOST_ORDERS)
    if step := max(take.reference_step for take in takes):
        limits = {period: min(most, int(period / step / 3)) for period, most in limits.items()}
    if limits[1] < 4:
        raise cannot(
            takes[0].prepared,
            f"the reference moves in steps of {step:.2g} line, too coarse to show an error within "
            "the line. Use a finer one, or steady motion without --ref",
        )
    return limits


def _check_certainty(take: Take, curves: Curves) -> None:
    for period, fit in curves.fits.items():
        unit = "revolution" if period > 1 else "line"
        cause = "the reference does not repeat" if take.reference else "the motion is too unsteady"
        alone = f"; {LINE_TABLE_ALONE}" * (period > 1)
        if fit.is_vague and not (take.reference and take.travel.span < 2):  # the trial will tell
            raise cannot(
                take.prepared,
                f"{cause}: the error over the {unit} is known only to ±{fit.doubt:.2g}°. Record "
                f"more {unit}s, at a higher and steadier speed{alone}",
            )
        if fit.is_steep:
            raise cannot(
                take.prepared,
                f"within each {unit} the position all but stops, or doubles its pace. That is "
                f"unsteady motion or a bad signal, and no error for a table{alone}",
            )


def _with_tables(take: Take, blank: Calibration, curves: Curves) -> Calibration:
    config = take.prepared.config
    try:
        filled = replace(blank, line_table=tuple(line_words(curves.error(1)).tolist()))
        if config.revolution_nodes:
            words = revolution_words(curves.error(config.lines), config)
            filled = replace(filled, revolution_table=tuple(words.tolist()))
    except ValueError as error:
        raise cannot(take.prepared, f"{error}. Align the sensor, or steady the motion") from error
    return filled


def _check_benefit(take: Take, trial: Trial, calibration: Calibration) -> None:
    chosen = "tables_frozen" if calibration.freeze else "tables_learning"
    for rival in ("as_recorded", "hec"):
        if trial.is_worse(chosen, rival):
            raise cannot(
                take.prepared,
                f"the tables would raise the error from {trial.rms(rival):.3g}° to "
                f"{trial.rms(chosen):.3g}° RMS on the part that was held out, so the error does "
                "not repeat. Record a longer run, once the encoder is warm"
                + ", with --lines and --index"
                * (not calibration.revolution_table),
            )
