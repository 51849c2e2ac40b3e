"""One capture behind the fixed ellipse, cut into stretches; or the reason why it cannot be."""

from dataclasses import dataclass
from math import tau

import numpy as np

from sincos_models.cores.formats import Fault
from sincos_models.signal.motion import Floats
from sincos_tools.errors import InputError
from sincos_tools.fitting.coverage import WIDEST_GAP, arc_of, widest_gap
from sincos_tools.fitting.curves import hidden, passes_for_motion
from sincos_tools.fitting.periodic import Integers
from sincos_tools.fitting.strays import Mask
from sincos_tools.fitting.stretches import (
    LEAST_PERIODS,
    Stretch,
    hold_out,
    referenced,
    steady_stretches,
)
from sincos_tools.replaying import bad_stretches
from sincos_tools.replaying.cores import run_core
from sincos_tools.replaying.preparation import Preparation
from sincos_tools.replaying.reference import Reference, UnusableReferenceError, relate_reference
from sincos_tools.replaying.trace import Trace
from sincos_tools.replaying.travel import Travel
from sincos_tools.replaying.unwrapping import unwrap_reference
from sincos_tools.replaying.verdict import ALIASED, PAST_THE_COUNT, USE_A_COUNTER

LINE_TABLE_ALONE = "--revolution-nodes 0 makes the line table alone"
_NO_SIGNAL = int(Fault.AMPLITUDE_LOW | Fault.AMPLITUDE_HIGH)
_LEAST_SAMPLES = 75  # to fit, from steady motion
_LEAST_REFERENCED = 12
_LOW_ORDERS = np.arange(1, 7)  # per line
_LEAST_JUDGED = 20  # beyond the index


@dataclass(frozen=True, eq=False)
class Take:
    prepared: Preparation
    position: Floats  # at the picks, behind the ellipse alone
    homed: Mask  # where every table applies
    travel: Travel
    bad: Mask
    stretches: list[Stretch]  # none if only the radius can be judged
    held_out: str | None  # end, pieces or samples
    reference: Reference | None

    @property
    def reference_step(self) -> float:
        """Lines, if it moves in steps."""
        return self.reference.step if self.reference else 0.0


def cannot(prepared: Preparation, reason: str) -> InputError:
    return InputError(f"cannot calibrate from {prepared.feed.capture.name}: {reason}")


def make_take(number: int, prepared: Preparation, period: int, sample_time: float) -> Take:
    """`period` is that of the longest table; `sample_time` is in samples of the first capture."""
    trace = run_core(prepared)[0]
    position, span = trace.picked("position"), trace.highest - trace.lowest
    is_lost = trace.picked("out_fault") & _NO_SIGNAL != 0
    _check_signal(prepared, trace, np.flatnonzero(~is_lost))
    if period > 1:
        _check_index(prepared, trace, period)
    has_reference = "ref" in prepared.feed.capture.readers
    least = 1 - WIDEST_GAP / 2 if has_reference else LEAST_PERIODS
    if period > 1 and span < least * period:
        raise _too_short(prepared, span / period, has_reference)
    homed: Mask = np.ones(len(position), dtype=bool)
    zero = 0
    if period > 1:
        homed = trace.picked("out_homed") != 0
        zero = _lines_from_the_index(prepared, trace, homed)
    survey, place = prepared.survey, position + zero
    reference = _reference(prepared, place, period) if has_reference else None
    bad = is_lost | bad_stretches.bad_picks(survey, place, reference, period)
    prepared.warnings.extend(bad_stretches.warning(survey, bad))
    rows = np.flatnonzero(~bad)

    stretches: list[Stretch] = []
    held_out = None
    if reference:
        if reference.doubt and span < 1.25 * period:
            raise cannot(prepared, "the reference's scale is in doubt; give --ref-per-line")
        if len(rows) < _LEAST_REFERENCED:
            raise cannot(prepared, f"too short: it has only {len(rows)} samples; record more")
        true, time = reference.position[rows], survey.picks[rows].astype(np.float64)
        whole = referenced(number, rows, place[rows], true, time, bool(reference.doubt))
        stretch, held_out = hold_out(whole, period, homed[whole.rows])
        if period > 1 and np.count_nonzero(stretch.held & homed[stretch.rows]) < _LEAST_JUDGED:
            raise cannot(
                prepared, "it ends too soon after the index; record a whole turn beyond it"
            )
        stretches.append(stretch)
    elif span >= LEAST_PERIODS:
        time = prepared.clock(position)[rows] * sample_time
        steady, periods = steady_stretches(number, rows, place[rows], time, period)
        if not steady:
            raise _unsteady(prepared, periods, period)
        stretches, held_out = [*steady], "end"
    travel = Travel(survey, trace, prepared.feed.codes(*survey.signals))
    return Take(prepared, position, homed, travel, bad, stretches, held_out, reference)


def recorded_arc(takes: list[Take]) -> tuple[float, float] | None:
    """Its start and length, if the captures together leave out a part of the line."""
    is_short = all(take.travel.span < 2 for take in takes)  # a bad stretch can add a line
    return arc_of(np.concatenate([t.position[~t.bad] for t in takes])) if is_short else None


def check_coverage(takes: list[Take], period: int) -> None:
    for take in takes:
        if not take.stretches:
            problem = f"too short: it spans {take.travel.span:.2f} lines"
            raise cannot(take.prepared, f"{problem}. Record {LEAST_PERIODS} at a steady speed")
    stretches = [each for take in takes for each in take.stretches]
    place = np.concatenate([each.sampled[~each.held] for each in stretches])
    prepared = takes[0].prepared
    if takes[0].reference and period == 1:
        if recorded_arc(takes):
            return
        place = np.concatenate([each.sampled for each in stretches])
    elif len(place) < _LEAST_SAMPLES:
        raise cannot(prepared, f"too short: only {len(place)} samples can be fitted; record more")
    gap = widest_gap(place, 1)
    if prepared.feed.counter and max(np.abs(each.speed).max() for each in stretches) > 0.4:
        if gap > 1.05 * WIDEST_GAP or passes_for_motion(stretches):
            raise cannot(prepared, ALIASED)
        if len(unseen := _LOW_ORDERS[hidden(stretches, 1, _LOW_ORDERS)]):
            prepared.warnings.append(
                f"at this speed order {unseen[0]} per line passes for motion, so the table "
                "lacks it; add another speed with --also"
            )
    if gap > 1.05 * WIDEST_GAP:
        raise cannot(
            prepared,
            f"{360 * gap:.0f}° of the line are never sampled. Turn more slowly, or at a speed "
            "that is not a whole number of samples per line",
        )
    if gap > 1 / 30 and not takes[0].reference_step > gap / 2:
        prepared.warnings.append(
            f"the samples keep to about {1 / gap:.0f} places in the line, so the error between "
            "them is not seen; a speed that is no whole number of samples per line avoids that"
        )
    if period > 1 and (gap := widest_gap(place, period)) > WIDEST_GAP:
        raise cannot(prepared, f"{gap:.0%} of the revolution has no usable signal; record it again")


def _check_signal(prepared: Preparation, trace: Trace, rows: Integers) -> None:
    if 2 * len(rows) < len(prepared.survey.picks):
        raise cannot(prepared, "the signal is too small or too large for most of the capture")
    overspeed = trace.faults.get(Fault.OVERSPEED)
    if overspeed and overspeed.samples > 0.01 * trace.samples:
        too_fast = f"it is too fast or too noisy for the core to count. {USE_A_COUNTER}"
        raise cannot(prepared, PAST_THE_COUNT if prepared.feed.counter else too_fast)
    if prepared.feed.counter and (doubt := trace.faults.get(Fault.COUNT_DOUBTFUL)):
        prepared.warnings.append(
            f"the core marks the count doubtful from sample {doubt.first}, so lines may be lost"
        )


def _too_short(prepared: Preparation, turns: float, has_ref: bool) -> InputError:
    problem = f"{turns:.2f} revolutions" if turns >= 1 else f"only part of a turn ({turns:.0%})"
    advice = "one whole revolution, and better three"
    if not has_ref:
        advice = f"{LEAST_PERIODS} revolutions at a steady speed, and better 20; or one with --ref"
    return cannot(
        prepared, f"too short: it spans {problem}. Record at least {advice}; {LINE_TABLE_ALONE}"
    )


def _unsteady(prepared: Preparation, periods: int, period: int) -> InputError:
    unit = "revolutions" if period > 1 else "lines"
    return cannot(
        prepared,
        f"the motion is unsteady: most of its {periods} whole {unit} are not in a steady or "
        f"coasting run of {LEAST_PERIODS} or more. Record 20 {unit} at one speed and in one "
        "direction, or add a reference with --ref",
    )


def _check_index(prepared: Preparation, trace: Trace, lines: int) -> None:
    spacing = (prepared.pulse and prepared.pulse.spacing) or lines
    # Samples that are lines apart miss most pulses.
    if spacing % lines if prepared.feed.counter else spacing != lines:
        raise cannot(prepared, f"the index pulses are {spacing} lines apart, not --lines {lines}")
    if Fault.INDEX_MISMATCH in trace.faults:
        raise cannot(
            prepared,
            f"the index pulses are not always {lines} lines apart: lines were lost, or the index "
            "is noisy. Check --index-level, or record again",
        )


def _lines_from_the_index(prepared: Preparation, trace: Trace, homed: Mask) -> int:
    if not homed.any():
        slowly = ", or pass it slowly enough for a sample to meet it" * bool(prepared.feed.counter)
        raise cannot(
            prepared,
            "the index never pulses, and a revolution table is tied to it. Check that column "
            f"and --index-level{slowly}; {LINE_TABLE_ALONE}",
        )
    first = int(homed.argmax())
    return int(trace.picked("out_line")[first] - np.floor(trace.picked("position")[first]))


def _reference(prepared: Preparation, place: Floats, period: int) -> Reference:
    capture, survey, options = prepared.feed.capture, prepared.survey, prepared.options
    label = capture.columns["ref"].label
    try:
        try:
            reference = relate_reference(capture, survey, place, options)
        except UnusableReferenceError:
            if period == 1:
                raise
            # With many lines, eccentricity alone can part the two by half a line.
            values = unwrap_reference(capture, survey, period)[0]
            turns = np.outer(place * (tau / period), [1, 2, 3])
            waves = np.hstack([np.cos(turns), np.sin(turns)])
            trend = np.vander((values - values.mean()) / np.ptp(values), 2)
            terms = np.linalg.lstsq(np.hstack([trend, waves]), place)[0]
            reference = relate_reference(capture, survey, place - waves @ terms[2:], options)
    except UnusableReferenceError as reason:
        raise cannot(prepared, f"the reference ({label}) cannot be used: {reason}") from reason
    if reference.doubt:
        prepared.warnings.append(f"the reference ({label}) was taken as {reference.doubt}")
    return reference
