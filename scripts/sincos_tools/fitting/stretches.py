"""The parts of a capture that can be compared with something: a reference, or smooth motion."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields, replace
from functools import cached_property
from math import ceil, tau
from typing import Any, Self

import numpy as np
from scipy import ndimage, sparse
from scipy.interpolate import make_interp_spline

from sincos_models.signal.motion import Floats
from sincos_tools.fitting.coverage import WIDEST_GAP, arc_of, widest_gap
from sincos_tools.fitting.periodic import Integers, Matrix, Smoother, spline
from sincos_tools.fitting.strays import Mask

LEAST_PERIODS = 4  # of steady motion: three to fit and one to judge
_HELD_OUT = 0.25
PER_KNOT = 24  # samples, at least
_JERK = 0.2  # relative change of the time that a period takes, from one to the next
_KINK = 1e-3
_MOST_STRETCHES, _MOST_PIECES = 3, 16
_TAPER = 10  # periods
_TONE_PERIODS = (6, 500)  # in fewer, no tone stands out; in more, none leaks
_TONE_CELLS = 16  # a period
_MOST_TONES = 3
_LEAST_TONE = 0.05 / 360


@dataclass(frozen=True, eq=False)
class Stretch(ABC):
    """Each array has a value for each sample. Positions are in lines."""

    take: int  # which capture
    rows: Integers  # among its picks
    place: Floats  # the position behind the ellipse, from the start of the index's line
    value: Floats  # what is fitted: its error, plus the nuisance terms
    speed: Floats  # lines per sample
    held: Mask  # out of the fit, to judge it by

    def part(self, chosen: Mask) -> Self:
        whole = {field.name: getattr(self, field.name) for field in fields(self)}
        arrays: dict[str, Any] = {
            n: v[chosen] for n, v in whole.items() if isinstance(v, np.ndarray)
        }
        return replace(self, **arrays)

    @property
    @abstractmethod
    def sampled(self) -> Floats:
        """Where the shaft was. Places that only the error sets apart tell nothing more."""

    def with_ripple(self, explained: Floats) -> Self:
        """With nuisance terms for any speed ripple that shows once `explained` is taken out."""
        return self

    @abstractmethod
    def nuisance(self, period: int) -> Matrix:
        """Terms that take up whatever is too slow to repeat with `period`."""

    @abstractmethod
    def weight(self, period: int) -> Floats: ...

    @abstractmethod
    def cycle(self, period: int) -> Integers: ...


@dataclass(frozen=True, eq=False)
class Referenced(Stretch):
    """`value` is the position less the reference."""

    share: Floats  # small where the shaft rests
    has_delay: bool  # the speed varies enough to show that the reference is early or late
    has_scale: bool  # the reference's scale is not known exactly

    @property
    def sampled(self) -> Floats:
        return self.place - self.value

    def alignment(self) -> Floats:
        """The reference's zero, and perhaps its scale and its delay."""
        columns = [np.ones(len(self.place))]
        columns += [self.sampled - self.place.mean()] * self.has_scale
        return np.column_stack(columns + [self.speed] * self.has_delay)

    def nuisance(self, period: int) -> Matrix:
        true = self.sampled
        if period > 1 or np.ptp(true) < 8:
            return sparse.csr_array(self.alignment())
        slow = spline(true, true.min() + _knots(float(np.ptp(true)), 1, len(true)), 3)
        return sparse.hstack([slow, self.speed[:, None]], "csr") if self.has_delay else slow

    def weight(self, period: int) -> Floats:
        return self.share

    def cycle(self, period: int) -> Integers:
        cycles = max(1, int(np.ptp(self.place) / period))
        return (np.cumsum(self.share) * (cycles / self.share.sum() * (1 - 1e-9))).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Steady(Stretch):
    """`value` is the position itself, and the shaft's motion a spline over `time`."""

    time: Floats
    period: int  # of the longest table
    tones: tuple[float, ...] = ()  # of speed ripple, in cycles per sample

    @cached_property
    def travel(self) -> Floats:
        return np.maximum.accumulate(np.abs(self.place - self.place[0]))

    @cached_property
    def sampled(self) -> Floats:
        # Whole periods apart, the error is the same; between them the speed is taken as even.
        step = self.period * ceil(self.travel[-1] / self.period / len(self.travel))
        marks = np.arange(0, self.travel[-1], step)
        times = np.interp(marks, self.travel, self.time)
        moved = make_interp_spline(times, marks, k=1)(self.time)
        return self.place[0] + np.sign(self.speed) * moved

    def nuisance(self, period: int) -> Matrix:
        # Knots that are whole periods apart cannot follow an error that repeats with the period.
        travel = self.travel
        knots = np.interp(_knots(travel[-1], period, len(travel)), travel, self.time)
        smooth = spline(self.time, knots, 5 if len(knots) >= 5 else 3)
        if period != self.period or not self.tones:
            return smooth
        time = self.time - self.time.mean()
        phases = tau * np.outer(time, self.tones)
        waves = np.hstack([np.cos(phases), np.sin(phases)])
        # The second set allows for a tone that is slightly off, or that swells.
        return sparse.hstack([smooth, waves, waves * (time / time[-1])[:, None]], "csr")

    def with_ripple(self, explained: Floats) -> Self:
        """A belt or a gear adds tones that are too fast for the spline, yet are no whole order."""
        periods = self.travel[-1] / self.period
        if not _TONE_PERIODS[0] <= periods <= _TONE_PERIODS[1]:
            return self
        cells, duration = round(_TONE_CELLS * periods), np.ptp(self.time)
        cell = ((self.time - self.time[0]) * (cells / duration * (1 - 1e-9))).astype(np.int64)
        window = np.hanning(cells) / np.bincount(cell).clip(1)
        orders = np.fft.rfftfreq(32 * cells, periods / cells)
        is_apart = np.abs(orders - np.rint(orders)) * periods > 1.2
        found, even = self, np.ones(len(cell))
        while len(found.tones) < _MOST_TONES:
            left = Smoother(found.nuisance(self.period), even).residual(self.value - explained)
            sizes = np.abs(np.fft.rfft(np.bincount(cell, left) * window, 32 * cells)) * 4 / cells
            is_peak = is_apart & (sizes > np.roll(sizes, 1)) & (sizes >= np.roll(sizes, -1))
            top = int(np.argmax(sizes * is_peak))
            around = np.median(sizes[np.abs(orders - orders[top]) < 1.5])
            if not is_peak[top] or sizes[top] < max(_LEAST_TONE, 8 * around):
                break
            found = replace(found, tones=(*found.tones, orders[top] * periods / duration))
        return found

    def weight(self, period: int) -> Floats:
        """Tapered, as the window of a spectrum is: speed ripple must not leak into the orders."""
        travel = self.travel
        inside = np.minimum(travel, travel[-1] - travel) / min(_TAPER * period, travel[-1] / 2)
        return np.sin(np.pi / 2 * inside.clip(0.02, 1)) ** 2

    def cycle(self, period: int) -> Integers:
        travel = self.travel
        return np.minimum(travel // period, max(round(travel[-1] / period), 1) - 1).astype(np.int64)


def _knots(span: float, period: int, samples: int) -> Floats:
    step = period * ceil(PER_KNOT * span / period / samples)
    return np.arange(step, span - step / 2, step)


def referenced(
    take: int, rows: Integers, place: Floats, true: Floats, time: Floats, has_scale: bool
) -> Referenced:
    """Without the lines that either side has lost, and without the reference's glitches."""
    apart = place - true
    usual = ndimage.median_filter(apart, 9, mode="mirror")
    is_sane = np.abs(apart - usual) < 0.25
    lost = np.cumsum(np.rint(np.diff(usual, prepend=usual[0])))
    apart = np.where(is_sane, apart, usual) - lost
    true = place - apart

    cell_size, moves = min(np.ptp(true), 1) / 16, np.abs(np.diff(true))
    lag = int(np.clip(cell_size * moves.sum() / (moves @ moves), 2, 32))
    later, earlier = ((np.arange(len(true)) + n).clip(0, len(true) - 1) for n in (lag, -lag))
    speed = (true[later] - true[earlier]) / (time[later] - time[earlier])

    _, cell, crowd = np.unique(np.floor(true / cell_size), return_inverse=True, return_counts=True)
    share = np.minimum(1, 2 * np.median(crowd) / crowd)[cell]
    has_delay = bool(np.cov(speed, aweights=share) > 0.04 * np.average(speed**2, weights=share))
    held = np.zeros(len(rows), dtype=bool)
    whole = Referenced(take, rows, place, apart, speed, held, share, has_delay, has_scale)
    return whole.part(is_sane)


def hold_out(stretch: Referenced, period: int, homed: Mask) -> tuple[Referenced, str]:
    """The largest pieces that leave all that was recorded both to the fit and to the judging."""
    place, progress = stretch.place, np.cumsum(stretch.share) / stretch.share.sum()
    shares = _HELD_OUT, np.clip(1.02 * period / np.ptp(place), _HELD_OUT, 0.55)
    ways = [("end", progress > 1 - share) for share in shares]
    ways += [("pieces", (progress * pieces).astype(np.int64) % 4 == 3) for pieces in (28, 116)]
    if period == 1 and (arc := arc_of(place)):
        place = (place - arc[0] + 1e-9) % 1 / (arc[1] + 1e-8)
    whole = widest_gap(place, period)
    for name, held in ways:
        fitted, judged = (widest_gap(place[mask], period) for mask in (~held, held & homed))
        if fitted <= max(3 * whole, 1 / 200) and judged <= max(whole, WIDEST_GAP):
            return replace(stretch, held=held), name
    return replace(stretch, held=np.r_[np.arange(len(place) - 1) % 4 == 3, False]), "samples"


def steady_stretches(
    take: int, rows: Integers, place: Floats, time: Floats, period: int
) -> tuple[list[Steady], int]:
    """The longest runs of steady or coasting motion, and how many periods were travelled in all."""
    step = period * max(1, int(PER_KNOT / 2 * np.median(np.abs(np.diff(place))) / period))
    marks, times = _crossings((place - place[0]) / step, time)
    moves, durations = np.diff(marks), np.diff(times)
    pace = np.log(durations / np.abs(moves) + 1e-30)
    breaks = np.flatnonzero((moves[1:] * moves[:-1] < 0) | (np.abs(np.diff(pace)) > _JERK)) + 1
    runs = []
    for first, end in zip(np.r_[0, breaks], np.r_[breaks, len(moves)], strict=True):
        # Next to a break the motion is already changing; and a run-up is not steady.
        first, end = first + (first > 0), end - (end < len(moves))
        if end - first >= LEAST_PERIODS:
            first += np.argmax(pace[first:end] < pace[first:end].min() + 0.25)
            runs += [(first, end)] * int(end - first >= LEAST_PERIODS)
    runs = sorted(runs, key=lambda run: run[0] - run[1])[:_MOST_STRETCHES]
    if 2 * sum(end - first + 2 for first, end in runs) < len(moves):
        runs = []

    stretches = []
    for first, end in sorted(piece for run in runs for piece in _between_kinks(pace, *run)):
        middles = (times[first:end] + times[first + 1 : end + 1]) / 2
        speed = np.interp(time, middles, step * moves[first:end] / durations[first:end])
        held = time >= times[end - max(1, round(_HELD_OUT * (end - first)))]
        whole = Steady(take, rows, place, place - place[0], speed, held, time, period)
        stretches.append(whole.part((time >= times[first]) & (time <= times[end])))
    return stretches, len(moves) * step // period


def steady_pace(stretches: list[Stretch]) -> float:
    """Samples per line. It is timed over whole lines, so the angle error does not bias it."""
    return float(1 / np.median(np.abs(np.concatenate([each.speed for each in stretches]))))


def _between_kinks(pace: Floats, first: int, end: int) -> list[tuple[int, int]]:
    """A small but sudden change of speed would set a spline ringing, so it ends a run too."""
    bends = np.abs(np.diff(pace[first:end], 2))
    kinks = first + 1 + np.flatnonzero(bends > max(12 * np.median(bends), _KINK))
    pieces = zip(np.r_[first, kinks + 1], np.r_[kinks, end], strict=True)
    kept = [(start, stop) for start, stop in pieces if stop - start >= LEAST_PERIODS]
    is_most = 2 * sum(stop - start for start, stop in kept) > end - first
    return kept if is_most and len(kept) <= _MOST_PIECES else [(first, end)]


def _crossings(position: Floats, time: Floats) -> tuple[Floats, Floats]:
    """Each whole number that the position passes, from its start at 0, and when.

    Noise passes the same one again and again; that counts once.
    """
    cell = np.floor(position)
    at = np.flatnonzero(np.diff(cell))
    marks = np.maximum(cell[at], cell[at + 1])
    share = (marks - position[at]) / (position[at + 1] - position[at])
    marks, times = np.r_[0, marks], np.r_[time[0], time[at] + share * (time[at + 1] - time[at])]
    is_new = np.diff(marks, prepend=np.inf) != 0
    return marks[is_new], times[is_new]
