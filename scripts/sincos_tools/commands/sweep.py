"""`sincos sweep`: settling distance, noise and stability over rate, speed and error size."""

import argparse
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from sincos_tools.atomic import check_outputs
from sincos_tools.errors import InputError

_RANGES = {"rates": (1, 15), "samples_per_line": (2.5, 5000), "sizes": (0, 6), "jobs": (1, 1024)}


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "sweep",
        help="measure settling, noise and stability over the learning rate",
        description="Run the bit-true model over rate, speed and error size, on every processor.",
    )
    laws = ("hec", "ihec", "paper")
    parser.add_argument("--laws", nargs="+", choices=laws, default=laws, help="default: all")
    parser.add_argument("--rates", nargs="+", type=int, metavar="CODE")
    parser.add_argument("--samples-per-line", nargs="+", type=float, metavar="N")
    parser.add_argument(
        "--sizes", nargs="+", type=float, metavar="N", help="multiples of the usual errors"
    )
    parser.add_argument("--jobs", type=int, metavar="N", help="default: one for each processor")
    parser.add_argument("-o", "--output", type=Path, default=Path("sweep.png"), metavar="OUT.png")
    parser.add_argument("--json", action="store_true", help="print every point, not the tables")
    parser.set_defaults(run=run)


def _checked(arguments: argparse.Namespace, name: str) -> list[Any]:
    """The option's values in order, each once; none if it was not given."""
    given, (low, high) = getattr(arguments, name), _RANGES[name]
    values = [given] if isinstance(given, int) else given or []
    for value in values:
        if not low <= value <= high:
            raise InputError(f"--{name.replace('_', '-')} must be {low} to {high}, not {value}")
    return sorted(set(values))


def run(arguments: argparse.Namespace) -> int:
    rates, paces, sizes, _ = (_checked(arguments, name) for name in _RANGES)
    if arguments.output.suffix.lower() != ".png":
        raise InputError(f"the plot is a PNG, so {arguments.output} must end in .png")
    check_outputs([arguments.output])

    from sincos_tools.pictures import save_png
    from sincos_tools.sweep import measure, present

    laws = dict.fromkeys(arguments.laws)
    points = measure.sweep(laws, rates, paces, sizes or measure.SIZES, arguments.jobs)
    save_png(present.picture(points), arguments.output)
    if arguments.json:
        print(json.dumps([asdict(point) for point in points], indent=1))
    else:
        print(f"{present.table(points)}\n\nPlot: {arguments.output}")
    return 0
