"""Every expectation that the cores are known to miss. Strike a name off once it is met.

With the stated numbers, a scenario named here must miss one of the entry's figures, and must meet
everything else. With drawn numbers it may miss them, and so may those under `drawn`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase

from sincos_models.judging.evaluate import Measurement


@dataclass(frozen=True)
class KnownMiss:
    """Each of the last three is a list with spaces between. In a name, `*` is any text."""

    reason: str
    figures: str
    names: str
    drawn: str = ""

    def covers(self, name: str, stated: bool) -> bool:
        patterns = self.names if stated else f"{self.names} {self.drawn}"
        return any(fnmatchcase(name, pattern) for pattern in patterns.split())

    def explains(self, miss: Measurement) -> bool:
        return miss.expectation.figure in self.figures.split()


KNOWN_MISSES: tuple[KnownMiss, ...] = (
    KnownMiss(
        "A1: where the samples meet few angles, rounding and noise can add up to 4 % to the floor",
        "rms",
        "",
        drawn="A1-*",
    ),
    KnownMiss(
        "A2: some discs leave a little more than 0.33 degrees",
        "rms",
        "",
        drawn="A2-*",
    ),
    KnownMiss(
        "R2: a fast start in a corner of the range loses counts, and flags that",
        "lost_counts",
        "R2-*_0_3.3-* R2-*_7_3.3-*",
        drawn="R2-*-corner_*",
    ),
    KnownMiss(
        "R2: a fast start in a corner of the range settles or locks late",
        "peak locked faulty",
        "R2-hec-corner_*_3.3-* R2-hec-corner_0_3.97-backward R2-hec-corner_7_3.97-backward",
        drawn="R2-*-corner_*_3.*",
    ),
    KnownMiss(
        "S1: in a few draws, the level leaks in at a reversal or while the rates are high",
        "rms",
        "",
        drawn="S1-*-supply_reversing-* S1-ihec-step_up_reversing-* S1-*-runout_*_fast-*",
    ),
    KnownMiss(
        "S3: the estimates follow a little of what they should average",
        "rms",
        "S3-hec-all_32_reversing-backward",
        drawn="S3-*-all_*",
    ),
    KnownMiss(
        "S5: on short strokes, a ripple of the level can end the lock for a few sweeps",
        "locked",
        "",
        drawn="S5-*_reversing-*",
    ),
    KnownMiss(
        "At high speed, lock outlasts a change that stays within limit_residual by a few lines",
        "locked",
        "",
        drawn="found-*-change_in_*",
    ),
    KnownMiss(
        "S6: some drawn skews and motions leave more than 0.1 degrees",
        "rms_less_delay",
        "",
        drawn="S6-*",
    ),
    KnownMiss(
        "L1: between 16 and 32 samples per line, a few draws leave up to 0.05 degrees",
        "rms_less_mean",
        "",
        drawn="L1-*-16-* L1-*-23.7-* L2-*_16-*",
    ),
    KnownMiss(
        "A core that knows only strokes of about a line takes a change of level for offset",
        "rms",
        "found-*-cold_roll_off-*",
    ),
    KnownMiss(
        "On strokes of about a line, the flat of a dip can pass for offset",
        "rms",
        "",
        drawn="found-*-dirt_1_line-*",
    ),
    KnownMiss(
        "At high speed, runout and a disc's errors together can keep the core acquiring",
        "locked",
        "found-ihec-runout_on_a_disc-forward",
        drawn="found-ihec-runout_on_a_disc-*",
    ),
    KnownMiss(
        "Parameters that are held on short strokes do not follow a drift, which ends lock",
        "rms peak locked",
        "",
        drawn="found-hec-drift_under_dirt-* found-hec-drift-*",
    ),
    KnownMiss(
        "A table learns a little of a supply ripple that comes once per line",
        "rms",
        "",
        drawn="found-ihec-supply_at_every_speed-*",
    ),
    KnownMiss(
        "A few random mixtures miss, where the level leaks in while the rates are high",
        "rms rms_less_delay",
        "",
        drawn="search",
    ),
    KnownMiss(
        "After a change of encoder or gain, lock can return before the angle is within its limit",
        "peak_while_locked",
        "change-ihec-other_encoder-*",
        drawn="change-*-gain_* change-ihec-small_step-*",
    ),
    KnownMiss(
        "The saved global set is near the mean of the disc, but not always within 10 %",
        "rms",
        "",
        drawn="restore-*",
    ),
)


@dataclass(frozen=True)
class Standing:
    """A scenario's misses, held against the list."""

    known: list[KnownMiss]  # the entries that came true
    stale: list[KnownMiss]  # those that should have
    unexpected: list[Measurement]

    @property
    def failures(self) -> list[str]:
        stale = [f"now met, so strike it off known_misses.py: {each.reason}" for each in self.stale]
        return [*map(str, self.unexpected), *stale]


def standing(name: str, misses: Sequence[Measurement], stated: bool) -> Standing:
    listed = [entry for entry in KNOWN_MISSES if entry.covers(name, stated)]
    known = [entry for entry in listed if any(map(entry.explains, misses))]
    return Standing(
        known,
        stale=[entry for entry in listed if stated and entry not in known],
        unexpected=[miss for miss in misses if not any(entry.explains(miss) for entry in known)],
    )
