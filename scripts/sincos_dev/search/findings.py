"""Run cases on the bit-true model, and rank what they show."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

from tqdm import tqdm

from sincos_dev.search.case import Case
from sincos_dev.search.draw import draw
from sincos_dev.search.shrink import shrink
from sincos_models.catalogue.known_misses import KnownMiss
from sincos_models.catalogue.standing import standing
from sincos_models.catalogue.variant import CORES
from sincos_models.judging.evaluate import Measurement
from sincos_models.judging.expectations import FIXED_ELLIPSE, UNCORRECTED
from sincos_tools.markdown import markdown_table
from sincos_tools.targets import judge, judge_all

_KEPT = 0.5  # of its excess over the limit, while a finding is shrunk

KNOWN_MISS = KnownMiss(
    "A few random mixtures miss, such as a drift under a level that keeps the guard shut",
    {"rms": 5.5, "rms_less_delay": 2.1},
    drawn="search-*",
    pinned="search-hec-1-194@1 search-hec-1-1532@1",
)
_FEW = 0.025  # of the cases; the known miss excuses no more


@dataclass(frozen=True)
class Finding:
    case: Case
    measurement: Measurement

    @property
    def kind(self) -> tuple[str, str]:
        return self.case.core, self.measurement.expectation.per

    @property
    def degrees(self) -> float:
        found = self.measurement
        return found.value * (found.base + found.expectation.plus)

    def shrunk(self) -> "Finding":
        """The same step still misses against the same reference, by a good part of as much."""

        def same_in(case: Case) -> Finding | None:
            for miss in judge(case.scenario(), "model").misses:
                other = Finding(case, miss)
                if (miss.step, other.kind) == (self.measurement.step, self.kind):
                    return other if miss.excess >= _KEPT * self.measurement.excess else None
            return None

        return same_in(shrink(self.case, lambda case: same_in(case) is not None)) or self


def search(seed: int, numbers: Sequence[int], jobs: int = 1) -> list[Finding]:
    """Every measurement of these cases, the worst first."""
    cases = [draw(seed, number) for number in numbers]
    verdicts = judge_all([case.scenario() for case in cases], "model", jobs)
    found = [
        Finding(case, measurement)
        for case, verdict in zip(cases, tqdm(verdicts, total=len(cases), disable=None), strict=True)
        for measurement in verdict.measurements
    ]
    return sorted(found, key=lambda finding: -finding.measurement.excess)


def worst_misses(found: Sequence[Finding]) -> list[Finding]:
    """One for each core and reference, and one for each core that loses a count."""
    missed = [finding for finding in reversed(found) if not finding.measurement.met]
    return [worst for _, worst in sorted({finding.kind: finding for finding in missed}.items())]


def failures(seed: int, found: Sequence[Finding]) -> list[str]:
    """What the known miss does not cover."""
    misses: dict[str, list[Measurement]] = {finding.case.name: [] for finding in found}
    for finding in found:
        if not finding.measurement.met:
            misses[finding.case.name].append(finding.measurement)
    lines = [
        f"{name}: {failure}"
        for name, own in misses.items()
        for failure in standing(name, seed, own, [KNOWN_MISS]).failures
    ]
    if (missed := sum(map(bool, misses.values()))) > ceil(_FEW * len(misses)):
        lines.append(f"{missed} of {len(misses)} cases miss, which is over {100 * _FEW:g} %")
    return lines


def table(found: Sequence[Finding]) -> str:
    """Cases with a second harmonic have rows of their own, with and without their allowance."""
    rows = []
    for hidden in (False, True):
        for kind in ((core, per) for core in CORES for per in (UNCORRECTED, FIXED_ELLIPSE)):
            own = [f for f in found if f.kind == kind and bool(f.case.hidden_error) == hidden]
            if not own:
                continue
            worst, limit = own[0], own[0].measurement.expectation.limit
            missed = {f.case.name for f in own if not f.measurement.met}
            bare = max(_without_allowance(finding) for finding in own)
            rows.append((
                "second harmonic" if hidden else "others", *kind,
                f"{len(missed)} of {len({f.case.name for f in own})}",
                f"{worst.measurement.value:.3g} (at most {limit})", f"{bare:.3g}" if hidden else "",
                f"{worst.degrees:.3g}° against {worst.measurement.base:.3g}°",
                f"{worst.case.name}, {worst.measurement.step}",
            ))  # fmt: skip
    header = ("cases", "core", "against", "missed", "worst ratio", "with no allowance", "RMS", "in")
    return markdown_table(header, rows)


def _without_allowance(finding: Finding) -> float:
    margin = finding.measurement.expectation.plus - finding.case.hidden_error
    return finding.degrees / (finding.measurement.base + margin)
