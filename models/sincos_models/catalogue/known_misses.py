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
_SUPPLY_LEAKS = "S1: in a few draws, supply ripple leaks in at a reversal"
_FOLLOWS = "S3: the estimates follow a part of what they should average"
_HELD = "Parameters that are held on short strokes do not follow a drift, which ends lock"
_EARLY_LOCK = "After a change of encoder or gain, lock can return before the angle is good"

KNOWN_MISSES = (
    KnownMiss(
        "A1: near 4 samples per line, rounding and noise can add up to 5 % to the floor",
        {"rms": 1.055},
        drawn="A1-hec-3.99-* A1-hec-4.01-*",
        pinned="A1-hec-4.01-forward@38",
    ),
    KnownMiss(
        "A2: some discs leave a little more than the limit",
        {"rms": 0.38},
        drawn="A2-*",
        pinned="A2-hec-64.3-forward@4",
    ),
    KnownMiss(
        "R2: a fast start in a corner of the range loses counts, and flags that",
        {"lost_counts": 10},
        stated="R2-*_0_3.3-* R2-*_7_3.3-*",
        drawn="R2-*-corner_*_3.3-*",
    ),
    KnownMiss(
        _SETTLES_LATE,
        {"peak": 0.28, "locked": 0},
        stated="R2-hec-corner_*_3.3-*",
    ),
    KnownMiss(
        _SETTLES_LATE,
        {"peak": 0.53, "locked": 0},
        drawn="R2-hec-corner_*_3.3-*",
        pinned="R2-hec-corner_10_3.3-forward@37",
    ),
    KnownMiss(
        _NEAR_FOUR,
        {"locked": 0.5},
        stated="R2-hec-corner_0_3.97-backward R2-hec-corner_7_3.97-backward",
    ),
    KnownMiss(
        _NEAR_FOUR,
        {"peak": 31, "locked": 0, "faulty": 1},
        drawn="R2-hec-corner_*_3.97-*",
        pinned="R2-hec-corner_0_3.97-forward@14",
    ),
    KnownMiss(
        _NEAR_FOUR,
        {"peak": 23.5, "locked": 0},
        drawn="R2-ihec-corner_*_3.97-*",
        pinned="R2-ihec-corner_7_3.97-forward@49",
    ),
    KnownMiss(
        _NEAR_FOUR,
        {"peak": 95, "locked": 0, "faulty": 1},
        pinned="R2-ihec-corner_7_3.97-forward@15",
    ),
    KnownMiss(
        _NEAR_FOUR,
        {"peak": 45, "locked": 0, "faulty": 1, "lost_counts": 48},
        pinned="R2-ihec-corner_0_3.97-backward@2 R2-ihec-corner_0_3.97-forward@38",
    ),
    KnownMiss(
        _SUPPLY_LEAKS,
        {"rms": 2.15},
        drawn="S1-hec-supply_reversing-*",
        pinned="S1-hec-supply_reversing-backward@37",
    ),
    KnownMiss(
        _SUPPLY_LEAKS,
        {"rms": 4.05},
        drawn="S1-ihec-supply_reversing-*",
        pinned="S1-ihec-supply_reversing-backward@29",
    ),
    KnownMiss(
        "S1: in a few draws, the level leaks in while the rates are high",
        {"rms": 1.9},
        drawn="S1-ihec-step_up_reversing-* S1-hec-runout_45_fast-* S1-ihec-runout_32_fast-*",
        pinned="S1-ihec-runout_32_fast-forward@39",
    ),
    KnownMiss(
        _FOLLOWS,
        {"rms": 1.17},
        stated="S3-hec-all_32_reversing-backward",
    ),
    KnownMiss(
        _FOLLOWS,
        {"rms": 2.75},
        drawn="S3-hec-all_32_reversing-*",
        pinned="S3-hec-all_32_reversing-forward@10",
    ),
    KnownMiss(
        _FOLLOWS,
        {"rms": 4.3},
        pinned="S3-hec-all_32_reversing-forward@37",
    ),
    KnownMiss(
        _FOLLOWS,
        {"rms": 1.5},
        drawn="S3-ihec-all_3_medium-* S3-ihec-all_3_reversing-*",
        pinned="S3-ihec-all_3_medium-backward@36",
    ),
    KnownMiss(
        "S5: on short strokes, a ripple of the level can end the lock for a few sweeps",
        {"locked": 0.74},
        drawn="S5-*-supply_reversing-*",
        pinned="S5-hec-supply_reversing-backward@3",
    ),
    KnownMiss(
        "S5: on short strokes with harmonics, lock can vouch for estimates that are still off",
        {"misfit_while_locked": 3.6},
        drawn="S5-ihec-harmonics_reversing-*",
        pinned="S5-ihec-harmonics_reversing-backward@9",
    ),
    KnownMiss(
        "At high speed, lock outlasts a change that stays within limit_residual by a few lines",
        {"locked": 0.48},
        drawn="found-*-change_in_*",
        pinned="found-ihec-change_in_3-backward@16",
    ),
    KnownMiss(
        "S6: a few drawn skews on a swinging shaft leave a little more than the limit",
        {"rms_less_delay": 0.11},
        drawn="S6-hec-late_swinging-* S6-ihec-slightly_swinging-*",
        pinned="S6-hec-late_swinging-backward@32",
    ),
    KnownMiss(
        "N10: a few draws need over 150 lines at the higher speed to unlearn the cogging",
        {"rms_less_mean": 0.105},
        drawn="N10-*",
        pinned="N10-hec-backward@19",
    ),
    KnownMiss(
        "A core that knows only strokes of about a line takes a change of level for offset",
        {"rms": 81},
        stated="found-*-cold_roll_off-*",
        drawn="found-*-cold_roll_off-*",
        pinned="found-ihec-cold_roll_off-backward@27",
    ),
    KnownMiss(
        "On strokes of about a line, the flat of a dip can pass for offset",
        {"rms": 4.0},
        drawn="found-hec-dirt_1_line-*",
        pinned="found-hec-dirt_1_line-forward@44",
    ),
    KnownMiss(
        "At high speed, runout and a disc's errors together can keep the core acquiring",
        {"locked": 0},
        stated="found-ihec-runout_on_a_disc-forward",
        drawn="found-ihec-runout_on_a_disc-*",
    ),
    KnownMiss(
        _HELD,
        {"peak": 2.55, "locked": 0},
        drawn="found-hec-drift-*",
        pinned="found-hec-drift-backward@13",
    ),
    KnownMiss(
        _HELD,
        {"rms": 1.45},
        drawn="found-hec-drift_under_dirt-*",
        pinned="found-hec-drift_under_dirt-backward@39",
    ),
    KnownMiss(
        "A table learns a little of a supply ripple that comes once per line",
        {"rms": 2.55},
        drawn="found-ihec-supply_at_every_speed-*",
        pinned="found-ihec-supply_at_every_speed-forward@14",
    ),
    KnownMiss(
        _EARLY_LOCK,
        {"peak_while_locked": 1.4},
        stated="change-ihec-other_encoder-*",
    ),
    KnownMiss(
        _EARLY_LOCK,
        {"peak_while_locked": 2.9},
        drawn="change-ihec-other_encoder-* change-ihec-small_step-*",
        pinned="change-ihec-other_encoder-backward@19",
    ),
    KnownMiss(
        _EARLY_LOCK,
        {"peak_while_locked": 1.27},
        drawn="change-ihec-gain_*",
        pinned="change-ihec-gain_down-forward@32",
    ),
    KnownMiss(
        _EARLY_LOCK,
        {"peak_while_locked": 0.81},
        drawn="change-hec-gain_up-*",
        pinned="change-hec-gain_up-backward@18",
    ),
    KnownMiss(
        "The saved global set is near the mean of the disc, but not always within 10 %",
        {"rms": 1.3},
        drawn="restore-*",
        pinned="restore-ihec-19.4-backward@29",
    ),
)

PINS = sorted({pin for entry in KNOWN_MISSES for pin in entry.pins})


def is_listed(name: str, seed: int) -> bool:
    return any(entry.covers(name, seed) for entry in KNOWN_MISSES)
