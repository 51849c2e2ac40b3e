"""Every expectation that the cores are known to miss, and by how much at most.

`python -m sincos_tools.targets --known-misses` measures them.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase

from sincos_models.judging.evaluate import Measurement


@dataclass(frozen=True)
class KnownMiss:
    """Each of the last three is a list with spaces between. In a name, `*` is any text.

    A draw that is as bad as no learning gets an entry with `pinned` alone, to excuse no other.
    """

    reason: str
    ceilings: Mapping[str, float]  # by figure; a floor where the figure has a lower limit
    stated: str = ""  # the scenarios that must miss with the stated numbers
    drawn: str = ""  # those that may miss with any other seed
    pinned: str = ""  # "name@seed": the worst draws found, which must miss

    @property
    def pins(self) -> list[tuple[str, int]]:
        pairs = (each.split("@") for each in self.pinned.split())
        return [(name, int(seed)) for name, seed in pairs]

    def covers(self, name: str, seed: int) -> bool:
        patterns = self.drawn if seed else self.stated
        matches = any(fnmatchcase(name, pattern) for pattern in patterns.split())
        return matches or (name, seed) in self.pins

    def demands(self, name: str, seed: int) -> bool:
        return (name, seed) in self.pins if seed else self.covers(name, seed)

    def concerns(self, miss: Measurement) -> bool:
        return miss.expectation.figure in self.ceilings

    def excuses(self, miss: Measurement) -> bool:
        return self.concerns(miss) and miss.within(self.ceilings[miss.expectation.figure])


_FOLLOWS = "S3: the estimates follow a part of what they should average"
_EARLY_LOCK = "After a change of encoder or gain, lock can return before the angle is good"

KNOWN_MISSES = (
    KnownMiss(
        "A1: near 4 samples per line, rounding and noise can add up to 4 % to the floor",
        {"rms": 1.035},
        drawn="A1-hec-3.99-* A1-hec-4.01-*",
        pinned="A1-hec-3.99-forward@22",
    ),
    KnownMiss(
        "A2: some discs leave a little more than the limit at 64 samples per line",
        {"rms": 0.3},
        drawn="A2-hec-64*",
        pinned="A2-hec-64.3-forward@4",
    ),
    KnownMiss(
        "R2: a fast start in a corner of the range loses counts, and flags that",
        {"lost_counts": 12},
        stated="R2-*_0_3.3-* R2-*_7_3.3-*",
        drawn="R2-*-corner_*_3.3-*",
    ),
    KnownMiss(
        "R2: a fast start in a corner of the range settles or locks late",
        {"peak": 0.125, "locked": 0},
        stated="R2-hec-corner_[07]_3.3-* R2-hec-corner_10_3.3-forward "
        "R2-hec-corner_13_3.3-backward",
        drawn="R2-hec-corner_*_3.3-*",
        pinned="R2-hec-corner_10_3.3-backward@9",
    ),
    KnownMiss(
        "R2: near 4 samples per line, such a start waits for the samples to drift along the line",
        {"peak": 43, "locked": 0, "faulty": 1},
        stated="R2-hec-corner_*_3.97-*",
        drawn="R2-*-corner_*_3.97-*",
        pinned="R2-hec-corner_10_3.97-forward@3",
    ),
    KnownMiss(
        "S1: in a few draws, supply ripple leaks in at a reversal",
        {"rms": 1.8},
        drawn="S1-*-supply_reversing-*",
        pinned="S1-hec-supply_reversing-forward@1",
    ),
    KnownMiss(
        _FOLLOWS,
        {"rms": 1.19},
        stated="S3-hec-all_32_reversing-backward",
    ),
    KnownMiss(
        _FOLLOWS,
        {"rms": 2.7},
        drawn="S3-hec-all_32_reversing-*",
        pinned="S3-hec-all_32_reversing-forward@10",
    ),
    KnownMiss(
        _FOLLOWS,
        {"rms": 1.6},
        drawn="S3-ihec-all_3_* S3-ihec-offsets_2_*",
        pinned="S3-ihec-offsets_2_slow-forward@15",
    ),
    KnownMiss(
        "S5: on short strokes, a ripple of the level can end the lock for a while",
        {"locked": 0.55},
        drawn="S5-*-supply_reversing-*",
        pinned="S5-hec-supply_reversing-forward@13",
    ),
    KnownMiss(
        "S6: a few drawn skews on a swinging shaft leave a little more than the limit",
        {"rms_less_delay": 0.1028},
        drawn="S6-ihec-slightly_swinging-*",
        pinned="S6-ihec-slightly_swinging-forward@15",
    ),
    KnownMiss(
        "A cold start on errors near limit_residual can flag a few samples",
        {"faulty": 3e-4},
        drawn="L1-* L2-* N8-* N10-* S6-ihec-slightly_swinging-*",
        pinned="N10-ihec-forward@16",
    ),
    KnownMiss(
        "N1: in a few draws, lock comes up to 3 lines after the 12 that are allowed",
        {"locked": 0.84},
        drawn="N1-*_300-* N1-*_3000-*",
        pinned="N1-hec-ringing_3000-backward@2",
    ),
    KnownMiss(
        "N4: with almost no delay the fixed ellipse is at the floor, and learning adds a little",
        {"rms": 1.3},
        drawn="N4-*",
        pinned="N4-hec-filters_short-forward@30",
    ),
    KnownMiss(
        "At high speed, lock outlasts a change that stays within limit_residual by a few lines",
        {"locked": 0.48},
        drawn="found-*-change_in_*",
        pinned="found-ihec-change_in_3-backward@16",
    ),
    KnownMiss(
        "Parameters that are held under dirt do not follow a drift",
        {"rms": 1.35},
        drawn="found-hec-drift_under_dirt-*",
        pinned="found-hec-drift_under_dirt-forward@3",
    ),
    KnownMiss(
        "A table learns a little of a supply ripple that comes once per line",
        {"rms": 2.5},
        drawn="found-ihec-supply_at_every_speed-*",
        pinned="found-ihec-supply_at_every_speed-forward@14",
    ),
    KnownMiss(
        _EARLY_LOCK,
        {"peak_while_locked": 1.4},
        stated="change-ihec-other_encoder-*",
        drawn="change-ihec-gain_*",
    ),
    KnownMiss(
        _EARLY_LOCK,
        {"peak_while_locked": 2.4},
        drawn="change-ihec-other_encoder-* change-ihec-small_step-*",
        pinned="change-ihec-other_encoder-backward@13",
    ),
    KnownMiss(
        _EARLY_LOCK,
        {"peak_while_locked": 0.96},
        drawn="change-hec-gain_*",
        pinned="change-hec-gain_up-backward@6",
    ),
    KnownMiss(
        "After a change of the disc, a few draws of IHEC settle again a little late",
        {"rms": 0.0155},
        drawn="converged-ihec-*",
        pinned="converged-ihec-forward@3",
    ),
    KnownMiss(
        "The saved global set is near the mean of the disc, but not always within 10 %",
        {"rms": 1.3},
        drawn="restore-*",
        pinned="restore-ihec-19.4-forward@2",
    ),
)

PINS = sorted({pin for entry in KNOWN_MISSES for pin in entry.pins})


def is_listed(name: str, seed: int) -> bool:
    return any(entry.covers(name, seed) for entry in KNOWN_MISSES)
