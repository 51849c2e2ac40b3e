"""Hold what a core missed against the known misses: one scenario, or a whole run."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from sincos_models.catalogue.known_misses import KNOWN_MISSES, KnownMiss
from sincos_models.judging.evaluate import Measurement, Verdict

# A ceiling may be this many times as far from the limit as the worst miss is.
_MOST_SLACK = 2

Run = Sequence[tuple[int, Verdict]]  # each with its seed


@dataclass(frozen=True)
class Standing:
    known: list[KnownMiss]  # the entries that came true
    stale: list[KnownMiss]  # those that should have
    unexpected: list[Measurement]  # not listed, or beyond the ceiling

    @property
    def failures(self) -> list[str]:
        stale = [f"now met, so strike it off the list: {each.reason}" for each in self.stale]
        return [*map(str, self.unexpected), *stale]


def standing(
    name: str, seed: int, misses: Sequence[Measurement], entries: Sequence[KnownMiss] = KNOWN_MISSES
) -> Standing:
    listed = [entry for entry in entries if entry.covers(name, seed)]
    occurring = [entry for entry in listed if any(map(entry.concerns, misses))]
    return Standing(
        known=[entry for entry in listed if any(map(entry.excuses, misses))],
        stale=[each for each in listed if each.demands(name, seed) and each not in occurring],
        unexpected=[miss for miss in misses if not any(entry.excuses(miss) for entry in listed)],
    )


@dataclass(frozen=True)
class Ceiling:
    """One figure of an entry, and its misses over a run."""

    entry: KnownMiss
    figure: str
    misses: dict[str, Measurement]  # the worst of each case, by "name@seed"

    @property
    def worst(self) -> tuple[str, Measurement]:
        return max(self.misses.items(), key=lambda each: each[1].excess)

    @property
    def status(self) -> str:
        if not self.misses:
            return "STALE"
        _, worst = self.worst
        if not all(map(self.entry.excuses, self.misses.values())):
            return "OVER"
        room = abs(self.entry.ceilings[self.figure] - worst.expectation.limit)
        return "LOOSE" if room > _MOST_SLACK * worst.excess else "ok"

    def __str__(self) -> str:
        text = f"{self.figure}, known up to {self.entry.ceilings[self.figure]:g}: "
        if not self.misses:
            return text + "no longer occurs"
        case, worst = self.worst
        return text + f"{len(self.misses)} cases; worst {case}, {worst}"


def ceilings(entry: KnownMiss, run: Run) -> Iterator[Ceiling]:
    """A miss that only another entry excuses is left to that one."""
    own = [
        (f"{verdict.scenario.name}@{seed}", miss)
        for seed, verdict in run
        if entry.covers(verdict.scenario.name, seed)
        for miss in sorted(verdict.misses, key=lambda miss: miss.excess)
        if entry.excuses(miss) or standing(verdict.scenario.name, seed, [miss]).unexpected
    ]
    for figure in entry.ceilings:
        misses = {case: miss for case, miss in own if miss.expectation.figure == figure}
        yield Ceiling(entry, figure, misses)
