"""Try random mixtures of effects and motions on the bit-true model, and shrink the worst.

As many broken inputs follow, on which a wrong count must be marked.
"""

import argparse
import os
import sys
from collections.abc import Sequence

from sincos_dev.search.broken import search_broken
from sincos_dev.search.findings import failures, search, table, worst_misses
from sincos_dev.search.shrink import as_python


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m sincos_dev.search", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cases", type=int, default=1000, metavar="N")
    parser.add_argument("--only", type=int, metavar="NUMBER", help="one case: the end of its name")
    parser.add_argument("--jobs", type=int, default=os.cpu_count() or 1, metavar="N")
    parser.add_argument("--no-shrink", action="store_true", help="print only the table")
    args = parser.parse_args(argv)
    for name, lowest in {"seed": 0, "cases": 1, "only": 0, "jobs": 1}.items():
        if (value := getattr(args, name)) is not None and value < lowest:
            parser.error(f"--{name} must be at least {lowest}, not {value}")
    numbers = range(args.cases) if args.only is None else [args.only]
    found = search(args.seed, numbers, min(args.jobs, len(numbers)))
    print(table(found), flush=True)
    broken, known = search_broken(args.seed, numbers, min(args.jobs, len(numbers)))
    print(f"\n{len(numbers)} broken inputs: {len(broken)} fail, {len(known)} known", flush=True)
    beyond = failures(args.seed, found) + broken
    for line in beyond:
        print(f"FAILED {line}", flush=True)
    for finding in worst_misses(found):
        print(f"\n# {finding.case.name}, {finding.measurement}")
        if not args.no_shrink:
            least = finding.shrunk()
            print(f"# shrunk, {least.measurement}\n{as_python(least.case.scenario())}", flush=True)
    return int(bool(beyond))


if __name__ == "__main__":
    sys.exit(main())
