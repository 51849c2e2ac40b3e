"""`sincos flash`: write the image that sincos_encoder restores at power-up."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

from sincos_tools.atomic import atomic_output, check_outputs
from sincos_tools.errors import InputError


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "flash",
        help="write the SPI flash image of a calibration and settings",
        description="Write the image that sincos_encoder restores from its flash at power-up.",
    )
    add = parser.add_argument
    add("calibration", nargs="?", type=Path, metavar="CAL.json", help="without it, settings only")
    add("-o", "--output", type=Path, required=True, metavar="IMAGE.bin")
    add(
        "--set",
        type=setting,
        action="append",
        default=[],
        metavar="NAME=N",
        help="a setting of the core or of an output; may be repeated",
    )
    add("--json", action="store_true", help="print the summary as JSON")
    parser.set_defaults(run=run)


def setting(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    try:
        return name, int(value, 16 if "x" in value.lower() else 10)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=N with a whole number") from None


def run(arguments: argparse.Namespace) -> int:
    if not (arguments.calibration or arguments.set):
        raise InputError("there is nothing to store: give a calibration file, or --set")
    check_outputs([arguments.output], [arguments.calibration])

    from sincos_tools.calibration import load_calibration
    from sincos_tools.flash import flash_image

    calibration = arguments.calibration and load_calibration(arguments.calibration)
    image = flash_image(calibration, **dict(arguments.set))
    with atomic_output(arguments.output, durable=True) as file:
        file.write(image.data)
    for warning in image.warnings:
        print(f"sincos: warning: {warning}", file=sys.stderr)
    if arguments.json:
        sizes = {"bytes": len(image.data), "writes": len(image.writes)}
        print(json.dumps(sizes | {"needs": image.needs, "warnings": image.warnings}, indent=1))
    else:
        needs = ", ".join(f"{name} = {value}" for name, value in image.needs.items())
        print(f"{arguments.output}: {len(image.data)} bytes, {len(image.writes)} register writes")
        print(
            f"It needs a sincos_encoder with {needs}." if needs else "It suits any sincos_encoder."
        )
    return 0
