"""Run the scenario catalogue and print each case's figures beside its limits."""

import argparse
import re
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import cache, partial
from multiprocessing import get_context

from sincos_models.catalogue import catalogue
from sincos_models.catalogue.known_misses import KNOWN_MISSES, PINS, is_listed
from sincos_models.catalogue.standing import Run, ceilings, standing
from sincos_models.judging.error_tally import ERROR_FIGURES
from sincos_models.judging.evaluate import Verdict, evaluate
from sincos_models.judging.scenario import Scenario
from sincos_tb.backends import open_core

LONG = 3_000_000  # samples
BENCHMARK_SEEDS = (0, 1, 2)
_LONGEST_DRAWN = 1_500_000  # samples


@cache
def benchmark_cases() -> list[tuple[int, Scenario]]:
    """Each with its seed. Every known miss must occur among them."""
    return [
        (seed, scenario)
        for seed in sorted({*BENCHMARK_SEEDS, *(seed for _, seed in PINS)})
        for scenario in catalogue(seed)
        if (scenario.name, seed) in PINS
        or (seed in BENCHMARK_SEEDS and (seed == 0 or scenario.length <= _LONGEST_DRAWN))
    ]


def audit(run: Run) -> tuple[list[str], list[str]]:
    """Each ceiling against its worst miss, and the lines of that which are failures.

    An entry is left out unless `run` has all of its `benchmark_cases`.
    """
    absent = {(scenario.name, seed) for seed, scenario in benchmark_cases()}
    absent -= {(verdict.scenario.name, seed) for seed, verdict in run}
    lines, failures = [], []
    for entry in KNOWN_MISSES:
        if not any(entry.covers(*case) for case in absent):
            lines.append(entry.reason)
            for ceiling in ceilings(entry, run):
                lines.append(f"  {ceiling.status:5} {ceiling}")
                if ceiling.status != "ok":
                    failures.append(f"{ceiling.status}: {entry.reason}: {ceiling}")
    return lines, failures


def judge(scenario: Scenario, sim: str) -> Verdict:
    with open_core(scenario.config, scenario.settings, sim=sim) as core:
        return evaluate(scenario, core)


def judge_all(scenarios: Sequence[Scenario], sim: str, jobs: int) -> Iterator[Verdict]:
    if jobs == 1:
        yield from (judge(scenario, sim) for scenario in scenarios)
        return
    with ProcessPoolExecutor(jobs, get_context("spawn")) as pool:
        yield from pool.map(partial(judge, sim=sim), scenarios, chunksize=4)


def describe(verdict: Verdict, everything: bool, status: str = "") -> str:
    """The misses if there are any; else the accuracy figures, each at its worst step."""
    shown = list(verdict.measurements) if everything else verdict.misses
    if not shown:
        accuracy = [m for m in verdict.measurements if m.expectation.figure in ERROR_FIGURES]
        shown = list({m.expectation: m for m in sorted(accuracy, key=lambda m: m.value)}.values())
    status = status or ("MISS" if verdict.misses else "ok")
    return f"{status:4} {verdict.scenario.name:44} " + "; ".join(map(str, shown))


def _status(verdict: Verdict, seed: int) -> str:
    found = standing(verdict.scenario.name, seed, verdict.misses)
    if found.failures:
        return "MISS" if found.unexpected else "STALE"
    return "known" if found.known else "ok"


def _summary(verdicts: Sequence[Verdict]) -> str:
    """How many are met, and the worst miss of each expectation."""
    misses = [(miss, verdict.scenario.name) for verdict in verdicts for miss in verdict.misses]
    misses.sort(key=lambda each: each[0].excess)
    worst = {miss.expectation: f"\n    {name}, {miss}" for miss, name in misses}
    met = sum(not verdict.misses for verdict in verdicts)
    return f"{met} of {len(verdicts)} met" + "".join(worst.values())


def _cases(seeds: Sequence[int], with_benchmark: bool) -> list[tuple[int, Scenario]]:
    if not with_benchmark:
        return [(seed, scenario) for seed in seeds or [0] for scenario in catalogue(seed)]
    further = [(seed, scenario) for seed in seeds for scenario in catalogue(seed)]
    return list({(case[0], case[1].name): case for case in benchmark_cases() + further}.values())


def _setting(text: str) -> tuple[str, int]:
    name, value = text.split("=")
    return name, int(value)


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m sincos_tools.targets", description=__doc__)
    parser.add_argument("--sim", choices=("model", "verilator", "icarus"), default="model")
    parser.add_argument("-k", default="", metavar="REGEX", help="only names that match")
    parser.add_argument("--seed", type=int, nargs="+", default=[], help="0, the default: as stated")
    parser.add_argument("--long", action="store_true", help=f"also cases over {LONG} samples")
    parser.add_argument("--misses", action="store_true", help="print only the cases that miss")
    parser.add_argument("--new", action="store_true", help="or only what known_misses.py has wrong")
    parser.add_argument("--summary", action="store_true", help="or one line per target and core")
    parser.add_argument(
        "--known-misses",
        action="store_true",
        help="add the benchmark's seeds and pinned draws; print as --new, then each ceiling",
    )
    parser.add_argument("--listed", action="store_true", help="only what known_misses.py names")
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="processes (default 1)")
    parser.add_argument("--all-figures", action="store_true", help="print every expectation")
    parser.add_argument(
        "--set", type=_setting, nargs="+", default=[], metavar="NAME=N", help="change settings"
    )
    args = parser.parse_args(argv)
    try:
        cases = [
            (seed, replace(scenario, settings=replace(scenario.settings, **dict(args.set))))
            for seed, scenario in _cases(args.seed, args.known_misses)
            if re.search(args.k, scenario.name)
            and (args.long or scenario.length <= LONG)
            and (not args.listed or is_listed(scenario.name, seed))
        ]
    except (re.error, TypeError, ValueError) as error:
        parser.error(str(error))
    if not cases:
        parser.error(f"no scenario matches {args.k!r}; long ones need --long")
    if args.jobs < 1:
        parser.error(f"--jobs must be at least 1, not {args.jobs}")
    counts: Counter[str] = Counter()
    groups: dict[str, list[Verdict]] = {}
    run = []
    only_new = args.new or args.known_misses
    verdicts = judge_all([scenario for _, scenario in cases], args.sim, args.jobs)
    for (seed, scenario), verdict in zip(cases, verdicts, strict=True):
        run.append((seed, verdict))
        status = _status(verdict, seed)
        counts[status] += 1
        groups.setdefault(f"{scenario.group}-{scenario.core}", []).append(verdict)
        hidden = ("ok", "known") if only_new else ("ok",) if args.misses else ()
        if not (args.summary or status in hidden):
            print(f"seed {seed} {describe(verdict, args.all_figures, status)}", flush=True)
    for group, own in groups.items() if args.summary else ():
        print(f"{group:15} {_summary(own)}")
    lines, failures = audit(run) if args.known_misses else ([], [])
    for line in lines:
        print(line)
    met = sum(not verdict.misses for _, verdict in run)
    print(
        f"{met} of {len(cases)} cases met; {counts['known']} known misses, "
        f"{counts['MISS']} others, {counts['STALE']} to strike off the list"
        + f"; {len(failures)} ceilings to correct"
        * args.known_misses
    )
    return int(counts["MISS"] + counts["STALE"] + len(failures) > 0)


if __name__ == "__main__":
    sys.exit(main())
