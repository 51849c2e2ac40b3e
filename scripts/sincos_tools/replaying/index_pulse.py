"""Find the index pulse in a column of logic levels or of volts: threshold, polarity and centre."""

from collections import Counter
from dataclasses import dataclass, field, replace

import numpy as np

from sincos_models.signal.motion import Floats
from sincos_tools.errors import InputError
from sincos_tools.progress import progress
from sincos_tools.replaying.counter import merged
from sincos_tools.replaying.feed import Feed, IndexLevel
from sincos_tools.replaying.survey import Survey

WIDEST = 1.25  # lines; the cores take a wider pulse for two
PHASE_STEPS = 16  # of `index_phase`, a line


@dataclass(frozen=True)
class IndexPulse:
    level: IndexLevel
    pulses: int
    centre: float  # lines, 0 to 1
    width: float  # lines
    spacing: int | None = None  # lines from one pulse to the next, most often

    @property
    def phase(self) -> int:
        return round(self.centre * PHASE_STEPS) % PHASE_STEPS


@dataclass
class _Runs:
    """The stretches during which the column stays at one level."""

    count: int = 0
    widest: float = 0.0
    centres: complex = 0j  # their sum on the unit circle
    last: Floats = field(default_factory=lambda: np.empty(0))  # the latest centre, if any
    spacings: Counter[int] = field(default_factory=Counter)

    def add(self, starts: Floats, ends: Floats, weight: float = 1.0) -> None:
        # Weighting by width silences chatter on an edge, and a reversal inside the pulse.
        widths = np.abs(ends - starts)
        self.count += len(widths)
        self.widest = max(self.widest, float(widths.max(initial=0)))
        self.centres += weight * np.sum((widths + 1e-6) * np.exp(1j * np.pi * (starts + ends)))
        if weight == 1 and len(widths):
            apart = np.rint(np.abs(np.diff(np.r_[self.last, (starts + ends) / 2])))
            self.spacings.update(apart[apart > 0][:100].astype(int).tolist())
            self.last = (starts[-1:] + ends[-1:]) / 2


def find_index_pulse(feed: Feed, survey: Survey, threshold: float | None) -> IndexPulse | None:
    """None if the column never crosses its threshold."""
    low, high = survey.extremes["index"]
    if threshold is None:
        threshold = (low + high) / 2
        if np.mean(np.abs(survey.values["index"] - threshold) < (high - low) / 6) > 0.5:
            raise InputError(
                f"{feed.capture.name}: {feed.capture.columns['index'].label} stays midway between "
                f"{low:g} and {high:g}, unlike an index pulse; if it is one, give --index-level"
            )
    if not low <= threshold < high:
        return None
    below, above = _measure_runs(replace(feed, index=IndexLevel(threshold)))
    # The pulse is the level that covers less travel; time would be fooled by parking on it.
    active_high = not above.widest > max(WIDEST, 2 * below.widest)
    runs = above if active_high else below
    centre = float(np.angle(runs.centres) / (2 * np.pi) % 1)
    spacing = max(runs.spacings, key=runs.spacings.__getitem__, default=None)
    return IndexPulse(IndexLevel(threshold, active_high), runs.count, centre, runs.widest, spacing)


def _measure_runs(feed: Feed) -> tuple[_Runs, _Runs]:
    runs = _Runs(), _Runs()
    cut_short = 1e-3  # the weight of the first and last run, which the capture holds only part of
    run_start = last_position = 0.0
    last_level, edges_seen, done = False, 0, 0
    with progress("finding the index", feed.capture.samples) as reach:
        for (sin, cos, level), count in feed.signals():
            assert level is not None
            angle = np.arctan2(sin.astype(np.float32), cos.astype(np.float32))
            angle *= np.float32(1 / (2 * np.pi))
            if count is not None:
                angle = merged(count, angle)
            if not done:
                run_start = last_position = float(angle[0])
                last_level = bool(level[0])
            if count is None:
                steps = np.diff(angle, prepend=np.float32(last_position % 1))
                steps -= np.rint(steps)
            else:
                steps = np.diff(angle, prepend=last_position)
            position = last_position + np.cumsum(steps, dtype=np.float64)
            changes = np.flatnonzero(np.diff(level, prepend=last_level))
            # A run reaches halfway to the next sample, unless that is lines away.
            reaches = (steps[changes] / 2).clip(-0.25, 0.25)
            starts = np.append(run_start, position[changes] - reaches)
            ends = position[changes] - steps[changes] + reaches
            ended_high = ~level[changes]
            whole = np.arange(edges_seen, edges_seen + len(changes)) > 0
            for is_high in (False, True):
                for weight, chosen in ((1.0, whole), (cut_short, ~whole)):
                    chosen = chosen & (ended_high == is_high)
                    runs[is_high].add(starts[:-1][chosen], ends[chosen], weight)
            run_start, last_position, last_level = starts[-1], position[-1], bool(level[-1])
            edges_seen, done = edges_seen + len(changes), done + len(level)
            reach(done)
    runs[last_level].add(np.array([run_start]), np.array([last_position]), cut_short)
    return runs
