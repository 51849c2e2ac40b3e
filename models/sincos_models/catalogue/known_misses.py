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


_SETTLES_LATE = "R2: a fast start in a corner of the range settles or locks late"
_NEAR_FOUR = "R2: near 4 samples per line, a start in a corner of the range can fail to settle"
_FOLLOWS = "S3: the estimates follow a part of what they should average"
_EARLY_LOCK = "After a change of encoder or gain, lock can return before the angle is good"
_FILTERS = "N4: unequal filters also change the gains' ratio with speed, which is not fed forward"

KNOWN_MISSES = (
    KnownMiss(
        "A1: near 4 samples per line, rounding and noise can add up to 4 % to the floor",
        {"rms": 1.043},
        drawn="A1-hec-3.99-* A1-hec-4.01-*",
        pinned="A1-hec-4.01-backward@1",
    ),
    KnownMiss(
        "A2: some discs leave a little more than the limit at 64 samples per line",
        {"rms": 0.3},
        drawn="A2-hec-64*",
        pinned="A2-hec-64.3-forward@4",
    ),
    KnownMiss(
        "A2: at 32 samples per line, some discs change faster than the loop follows",
        {"rms": 0.88},
        drawn="A2-hec-32.3-*",
        pinned="A2-hec-32.3-forward@3",
    ),
    KnownMiss(
        "R2: a fast start in a corner of the range loses counts, and flags that",
        {"lost_counts": 12},
        stated="R2-*_0_3.3-* R2-*_7_3.3-*",
        drawn="R2-*-corner_*_3.3-*",
    ),
    KnownMiss(
        _SETTLES_LATE,
        {"peak": 0.62, "locked": 0},
        stated="R2-hec-corner_*_3.3-* R2-hec-corner_0_3.97-* R2-hec-corner_10_3.97-* "
        "R2-hec-corner_7_3.97-backward R2-hec-corner_13_3.97-backward",
        drawn="R2-hec-corner_*_3.3-*",
        pinned="R2-hec-corner_13_3.3-backward@10",
    ),
    KnownMiss(
        _NEAR_FOUR,
        {"peak": 31, "locked": 0, "faulty": 1},
        drawn="R2-*-corner_*_3.97-*",
        pinned="R2-hec-corner_0_3.97-forward@14",
    ),
    KnownMiss(
        _NEAR_FOUR,
        {"peak": 95, "locked": 0, "faulty": 1, "lost_counts": 48},
        pinned="R2-ihec-corner_7_3.97-forward@15 R2-ihec-corner_0_3.97-backward@2",
    ),
    KnownMiss(
        "S1: in a few draws, supply ripple leaks in at a reversal",
        {"rms": 2.1},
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
        "S5: on short strokes with harmonics, lock can vouch for estimates that are still off",
        {"misfit_while_locked": 5.2},
        pinned="S5-ihec-harmonics_reversing-backward@9",
    ),
    KnownMiss(
        "S6: a few drawn skews on a swinging shaft leave a little more than the limit",
        {"rms_less_delay": 0.1028},
        drawn="S6-ihec-slightly_swinging-*",
        pinned="S6-ihec-slightly_swinging-forward@15",
    ),
    KnownMiss(
        "A cold start on errors near limit_residual can flag a few samples",
        {"faulty": 1.3e-4},
        drawn="L1-* L2-* S6-ihec-slightly_swinging-*",
        pinned="L2-hec-swinging_16-forward@3",
    ),
    KnownMiss(
        "L3: at 11 samples per line, the line table can learn a little of a long swing",
        {"rms_less_mean": 0.12},
        pinned="L3-hec-swinging_11.3-backward@3",
    ),
    KnownMiss(
        "N1: in a few draws, lock comes up to 3 lines after the 12 that are allowed",
        {"locked": 0.84},
        drawn="N1-*-ringing_3000-* N1-ihec-*_300-*",
        pinned="N1-hec-ringing_3000-backward@2",
    ),
    KnownMiss(
        "N3: in service, a break that begins like a reversal can cost one line before it is marked",
        {"unflagged_lost_counts": 1},
        pinned="N3-hec-offset_binary_in_service-forward@7",
    ),
    KnownMiss(
        _FILTERS,
        {"peak": 0.21},
        stated="N4-*-filters_long-*",
    ),
    KnownMiss(
        _FILTERS,
        {"peak": 0.43},
        drawn="N4-*-filters_*",
        pinned="N4-ihec-filters_short-forward@5",
    ),
    KnownMiss(
        "N4: on short moves, IHEC can need more than ten to learn the delay",
        {"peak": 0.34},
        drawn="N4-ihec-delay_short-*",
        pinned="N4-ihec-delay_short-backward@10",
    ),
    KnownMiss(
        "N6: on strokes of just over a line, a roll-off with speed can pass for offset",
        {"rms": 13},
        pinned="N6-ihec-roll_off_1.05-forward@3",
    ),
    KnownMiss(
        "N8, N10: in a few draws, the line table keeps a little of a vibration or of cogging",
        {"rms_less_mean": 0.135},
        drawn="N8-ihec-high-* N10-*",
        pinned="N8-ihec-high-backward@1",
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
