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
        {"rms": 1.037},
        drawn="A1-hec-3.99-* A1-hec-4.01-*",
        pinned="A1-hec-3.99-forward@122",
    ),
    KnownMiss(
        "A2: some discs leave a little more than the limit at 64 samples per line",
        {"rms": 0.3},
        drawn="A2-hec-64*",
        pinned="A2-hec-64.3-forward@4",
    ),
    KnownMiss(
        "A3: a rare disc passes for an unsteady level, which slows the table for 63 sweeps",
        {"rms": 0.95},
        pinned="A3-ihec-23.7-forward@195",
    ),
    KnownMiss(
        "R2: a fast start in a corner of the range loses counts, and flags that",
        {"lost_counts": 14},
        stated="R2-*_0_3.3-* R2-*_7_3.3-*",
        drawn="R2-*-corner_*_3.3-*",
    ),
    KnownMiss(
        "R2: a fast start in a corner of the range settles or locks late",
        {"peak": 0.3, "locked": 0},
        stated="R2-hec-corner_[07]_3.3-* R2-hec-corner_10_3.3-forward R2-hec-corner_13_3.3-*",
        drawn="R2-hec-corner_*_3.3-*",
        pinned="R2-hec-corner_13_3.3-forward@103",
    ),
    KnownMiss(
        "R2: near 4 samples per line, such a start waits for the samples to drift along the line",
        {"peak": 48, "locked": 0, "faulty": 1},
        stated="R2-hec-corner_0_3.97-forward R2-hec-corner_13_3.97-* "
        "R2-hec-corner_7_3.97-backward R2-hec-corner_10_3.97-backward",
        drawn="R2-*-corner_*_3.97-*",
        pinned="R2-hec-corner_0_3.97-forward@102",
    ),
    KnownMiss(
        "S1: in a few draws a little of the level is learned, as where it swings once per line",
        {"rms": 2.9},
        drawn="S1-*-supply_reversing-* S1-ihec-fade_* found-ihec-supply_at_every_speed-*",
        pinned="S1-ihec-fade_fast-forward@103 found-ihec-supply_at_every_speed-backward@110",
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
        drawn="S3-ihec-all_3_* S3-ihec-offsets_[25]_*",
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
        drawn="L1-* L2-* N8-* N10-* S6-ihec-slightly_swinging-* awkward-*",
        pinned="N10-ihec-forward@16",
    ),
    KnownMiss(
        "N1: in a few draws, lock comes up to 3 lines after the 12 that are allowed",
        {"locked": 0.84},
        drawn="N1-*_300-* N1-*_3000-* N1-*_20000-*",
        pinned="N1-hec-ringing_3000-backward@2",
    ),
    KnownMiss(
        "N4: a few draws leave a little more at rest, or in motion where there is almost no delay",
        {"rms": 1.25, "peak": 0.19},
        drawn="N4-*",
        pinned="N4-ihec-filters_long-forward@100 N4-hec-filters_short-forward@116",
    ),
    KnownMiss(
        "N7: at high speed, the first revolution of a drift can pass the limit",
        {"peak": 0.23},
        drawn="N7-ihec-11.3-*",
        pinned="N7-ihec-11.3-forward@157",
    ),
    KnownMiss(
        "N8: in a few draws, the table keeps a little of a vibration",
        {"rms_less_mean": 0.13},
        drawn="N8-*",
        pinned="N8-ihec-high-forward@104",
    ),
    KnownMiss(
        "N9: in a few draws, the table fits a little of the noise",
        {"rms_less_mean": 1.1},
        drawn="N9-*",
        pinned="N9-ihec-64.3-backward@107",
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
        "In a few draws, IHEC's table settles a little late",
        {"rms": 0.0155},
        drawn="converged-ihec-* seam-ihec-* A3-ihec-9*",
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
