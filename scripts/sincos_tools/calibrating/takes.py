"""One capture behind the fixed ellipse, cut into stretches; or the reason why it cannot be."""

from dataclasses import dataclass
from math import degrees, tau

import numpy as np

from sincos_models.cores.formats import RESIDUAL_FRACTION, Fault
from sincos_models.signal.motion import Floats
from sincos_tools.calibrating.periodic import Integers
from sincos_tools.calibrating.stretches import (
    LEAST_PERIODS,
    WIDEST_GAP,
    Mask,
    Stretch,
    hold_out,
    referenced,
    steady_stretches,
    widest_gap,
)
from sincos_tools.errors import InputError
from sincos_tools.replaying.cores import run_core
from sincos_tools.replaying.preparation import Preparation
from sincos_tools.replaying.reference import Reference, UnusableReferenceError, relate_reference
from sincos_tools.replaying.survey import picks_in
from sincos_tools.replaying.trace import Trace
from sincos_tools.replaying.unwrapping import unwrap_reference

LINE_TABLE_ALONE = "--revolution-nodes 0 makes the line table alone"
_NO_SIGNAL = int(Fault.AMPLITUDE_LOW | Fault.AMPLITUDE_HIGH)
_LEAST_SAMPLES = 100


@dataclass(frozen=True, eq=False)
class Take:
    prepared: Preparation
    position: Floats  # at the picks, behind the ellipse alone
    homed: Mask  # where every table applies
    noise: float  # degrees RMS
    stretches: list[Stretch]
    held_out: str  # end, pieces or samples
    reference: Reference | None = None
    reference_step: float = 0.0  # lines, if it moves in steps


def cannot(prepared: Preparation, reason: str) -> InputError:
    return InputError(f"cannot calibrate from {prepared.feed.capture.name}: {reason}")


def make_take(number: int, prepared: Preparation, period: int, sample_time: float) -> Take:
    """`period` is that of the longest table; `sample_time` is in samples of the first capture."""
    trace = run_core(prepared)[0]
    position, span = trace.picked("position"), trace.highest - trace.lowest
    rows = np.flatnonzero(trace.picked("out_fault") & _NO_SIGNAL == 0)
    _check_signal(prepared, trace, rows)
    if period > 1:
        _check_index(prepared, trace, period)
    has_reference = "ref" in prepared.feed.capture.readers
    least = 1 - WIDEST_GAP / 2 if has_reference else LEAST_PERIODS
    if span < least * period:
        raise _too_short(prepared, span / period, period, has_reference)
    homed: Mask = np.ones(len(position), dtype=bool)
    zero = 0
    if period > 1:
        homed = trace.picked("out_homed") != 0
        zero = _lines_from_the_index(prepared, trace, homed)
    place, noise = position + zero, _noise(trace, rows)

    if not has_reference:
        time: Floats = _clock(prepared, position)[rows] * sample_time
        steady, periods = steady_stretches(number, rows, place[rows], time, period)
        if not steady:
            raise _unsteady(prepared, periods, period)
        return Take(prepared, position, homed, noise, [*steady], "end")

    reference = _reference(prepared, place, period)
    if reference.doubt and span < 1.25 * period:
        raise cannot(prepared, "the reference's scale is in doubt; give --ref-per-line")
    true, time = reference.position[rows], prepared.survey.picks[rows].astype(np.float64)
    whole = referenced(number, rows, place[rows], true, time, bool(reference.doubt))
    stretch, held_out = hold_out(whole, period, homed[whole.rows])
    if np.count_nonzero(stretch.held & homed[stretch.rows]) < _LEAST_SAMPLES // 5:
        raise cannot(prepared, "it ends too soon after the index; record a whole turn beyond it")
    return Take(prepared, position, homed, noise, [stretch], held_out, reference, reference.step)


def check_coverage(takes: list[Take], period: int) -> None:
    parts = [each.sampled[~each.held] for take in takes for each in take.stretches]
    place, prepared = np.concatenate(parts), takes[0].prepared
    if len(place) < _LEAST_SAMPLES * 3 // 4:
        raise cannot(prepared, f"too short: only {len(place)} samples can be fitted; record more")
    if (gap := widest_gap(place, 1)) > WIDEST_GAP:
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
    if (gap := widest_gap(place, period)) > WIDEST_GAP:
        raise cannot(prepared, f"{gap:.0%} of the revolution has no usable signal; record it again")


def _check_signal(prepared: Preparation, trace: Trace, rows: Integers) -> None:
    if 2 * len(rows) < len(prepared.survey.picks):
        raise cannot(prepared, "the signal is too small or too large for most of the capture")
    overspeed = trace.faults.get(Fault.OVERSPEED)
    if overspeed and overspeed.samples > 0.01 * trace.samples:
        raise cannot(
            prepared,
            "it is too fast or too noisy for the core to count. Sample faster, or turn more slowly",
        )


def _too_short(prepared: Preparation, periods: float, period: int, has_ref: bool) -> InputError:
    unit = "revolution" if period > 1 else "line"
    problem = f"too short: it spans {periods:.2f} {unit}s"
    if periods < 1:
        problem = f"too short: it spans only part of a {'turn' if period > 1 else 'line'}"
        problem += f" ({periods:.0%})"
    advice = f"at least one whole {unit}, and better three"
    if not has_ref:
        advice = (
            f"at least {LEAST_PERIODS} {unit}s at a steady speed, and better 20; or one with --ref"
        )
    return cannot(prepared, f"{problem}. Record {advice}" + f"; {LINE_TABLE_ALONE}" * (period > 1))


def _unsteady(prepared: Preparation, periods: int, period: int) -> InputError:
    unit = "revolutions" if period > 1 else "lines"
    return cannot(
        prepared,
        f"the motion is unsteady: most of its {periods} whole {unit} are not in a steady or "
        f"coasting run of {LEAST_PERIODS} or more. Record 20 {unit} at one speed and in one "
        "direction, or add a reference with --ref",
    )


def _check_index(prepared: Preparation, trace: Trace, lines: int) -> None:
    if prepared.pulse and prepared.pulse.spacing not in (None, lines):
        raise cannot(
            prepared,
            f"the index pulses are {prepared.pulse.spacing} lines apart, not --lines {lines}",
        )
    if Fault.INDEX_MISMATCH in trace.faults:
        raise cannot(
            prepared,
            f"the index pulses are not always {lines} lines apart: lines were lost, or the index "
            "is noisy. Check --index-level, or record again",
        )


def _lines_from_the_index(prepared: Preparation, trace: Trace, homed: Mask) -> int:
    if not homed.any():
        raise cannot(
            prepared,
            "the index never pulses, and a revolution table is tied to it. Check that column "
            f"and --index-level; {LINE_TABLE_ALONE}",
        )
    first = int(homed.argmax())
    return int(trace.picked("out_line")[first] - np.floor(trace.picked("position")[first]))


def _noise(trace: Trace, rows: Integers) -> float:
    """Degrees RMS, from the radius: how much it jumps, beyond its shape within the line."""
    radius = trace.picked("out_residual")[rows] / (1 << RESIDUAL_FRACTION)
    cell = (trace.picked("position")[rows] % 1 * 128).astype(np.int64)
    shape = np.bincount(cell, radius) / np.bincount(cell).clip(1)
    return degrees(np.median(np.abs(np.diff(radius - shape[cell]))) / 0.954)


def _clock(prepared: Preparation, position: Floats) -> Floats:
    """In samples: their numbers, unless the motion is smoother by the capture's time column."""
    numbers, capture = prepared.survey.picks, prepared.feed.capture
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
