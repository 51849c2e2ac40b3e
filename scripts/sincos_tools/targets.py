"""Run the scenario catalogue and print each case's figures beside its limits."""

import argparse
import re
import sys
from collections.abc import Sequence
from dataclasses import replace

from sincos_models.catalogue import catalogue
from sincos_models.evaluate import Verdict, evaluate
from sincos_models.scenario import Scenario
from sincos_tb.backends import open_core

LONG = 3_000_000  # samples


def judge(scenario: Scenario, sim: str) -> Verdict:
    with open_core(scenario.config, scenario.settings, sim=sim) as core:
        return evaluate(scenario, core)


def describe(verdict: Verdict, everything: bool) -> str:
    """The misses if there are any; else the accuracy figures, each at its worst step."""
    shown = list(verdict.measurements) if everything else verdict.misses
    if not shown:
        accuracy = [m for m in verdict.measurements if m.expectation.figure in ("rms", "peak")]
        shown = list({m.expectation: m for m in sorted(accuracy, key=lambda m: m.value)}.values())
    status = "MISS" if verdict.misses else "ok"
    return f"{status:4} {verdict.scenario.name:44} " + "; ".join(map(str, shown))


def _setting(text: str) -> tuple[str, int]:
    name, value = text.split("=")
    return name, int(value)


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m sincos_tools.targets", description=__doc__)
    parser.add_argument("--sim", choices=("model", "verilator", "icarus"), default="model")
    parser.add_argument("-k", default="", metavar="REGEX", help="only names that match")
    parser.add_argument("--seed", type=int, nargs="+", default=[0], help="0: the stated numbers")
    parser.add_argument("--long", action="store_true", help=f"also cases over {LONG} samples")
    parser.add_argument("--misses", action="store_true", help="print only the cases that miss")
    parser.add_argument("--all-figures", action="store_true", help="print every expectation")
    parser.add_argument(
        "--set", type=_setting, nargs="+", default=[], metavar="NAME=N", help="change settings"
    )
    args = parser.parse_args(argv)
    try:
        cases = [
            (seed, replace(scenario, settings=replace(scenario.settings, **dict(args.set))))
            for seed in args.seed
            for scenario in catalogue(seed)
            if re.search(args.k, scenario.name) and (args.long or scenario.length <= LONG)
        ]
    except (re.error, TypeError, ValueError) as error:
        parser.error(str(error))
    if not cases:
        parser.error(f"no scenario matches {args.k!r}; long ones need --long")
    missed = 0
    for seed, scenario in cases:
        verdict = judge(scenario, args.sim)
        missed += bool(verdict.misses)
        if verdict.misses or not args.misses:
            print(f"seed {seed} {describe(verdict, args.all_figures)}", flush=True)
    print(f"{len(cases) - missed} of {len(cases)} cases met")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
