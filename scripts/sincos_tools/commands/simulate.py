"""`sincos simulate`: write a synthetic capture with its true position."""

import argparse
import shlex
from dataclasses import replace
from math import radians
from pathlib import Path
from typing import Any

from sincos_tools.errors import InputError

# Options that reach `simulate` under their own names.
_PLAIN = {
    "travel": (float, "lines to move; backward if negative"),
    "samples_per_line": (float, "the speed; need not be whole"),
    "start": (float, "position of the first sample, in lines"),
    "coast": (float, "slow down freely, to this fraction of the speed"),
    "speed_ripple": (float, "a slow swing of the speed, as a fraction of it"),
    "lines": (int, "lines per revolution"),
    "amplitude": (float, "nominal amplitude, as a fraction of full scale"),
    "offset_sin": (float, "as a fraction of the nominal amplitude"),
    "offset_cos": (float, "likewise"),
    "amplitude_sin": (float, "likewise"),
    "amplitude_cos": (float, "likewise"),
    "noise": (float, "in LSB RMS"),
    "adc_bits": (int, "width of the codes"),
    "samples_per_period": (float, "of a resolver's carrier; 1 or 2 are at its peaks"),
}
_HARMONICS = {"third_harmonic": 3, "fifth_harmonic": 5}
_WAVES = {
    "line_error": "an angle error that the radius does not show, ORDER times per line",
    "revolution_error": "likewise per revolution; order 1 is eccentricity",
    "cogging": "the shaft itself runs ahead and behind, ORDER times per revolution",
}


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "simulate",
        help="write a synthetic capture with its true position",
        description="Write the columns sin, cos (signed ADC codes), index and ref (in lines).",
    )
    parser.add_argument(
        "scenario",
        nargs="?",
        default="constant",
        help="ideal, constant (the default), paper, magnetic, bench, resolver, drive; see --list",
    )
    parser.add_argument("-o", "--output", type=Path, metavar="OUT.csv|OUT.npz")
    parser.add_argument("--list", action="store_true", help="print the names of the scenarios")
    parser.add_argument("--seed", type=int, default=0, help="other noise; other drawn numbers")
    changes = parser.add_argument_group("changes to any of those seven")
    for name, (kind, meaning) in _PLAIN.items():
        changes.add_argument(f"--{name.replace('_', '-')}", type=kind, metavar="N", help=meaning)
    changes.add_argument("--phase", type=float, metavar="DEGREES", help="phase error of the sine")
    lead = "how far a resolver's sine and cosine windings lead its excitation"
    changes.add_argument("--shifts", type=float, nargs=2, metavar="DEGREES", help=lead)
    changes.add_argument(
        "--comparators",
        type=float,
        nargs=3,
        metavar=("OFFSET", "HYSTERESIS", "DELAY"),
        help="add the column quarters, their count; in lines, lines and samples",
    )
    for name in _HARMONICS:
        flag = f"--{name.replace('_', '-')}"
        changes.add_argument(flag, type=float, metavar="N", help="as a fraction of the amplitude")
    for name, meaning in _WAVES.items():
        changes.add_argument(
            f"--{name.replace('_', '-')}",
            type=_wave,
            action="append",
            metavar="ORDER:DEGREES[:PHASE]",
            help=meaning,
        )
    changes.add_argument(
        "--poles", type=float, nargs="+", metavar="WIDTH", help="relative; one a line, or two"
    )
    parser.set_defaults(run=run)


def _wave(text: str) -> tuple[int, float, float]:
    order, _, rest = text.partition(":")
    size, _, phase = rest.partition(":")
    try:
        return int(order), radians(float(size)), radians(float(phase or 0))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not ORDER:DEGREES[:PHASE]") from None


def run(arguments: argparse.Namespace) -> int:
    from sincos_models.signal.comparators import Comparators
    from sincos_models.signal.encoder import AngleError, Harmonic
    from sincos_models.signal.resolver import Resolver
    from sincos_tools.simulation import build_scenario, scenario_names, simulate

    if arguments.list:
        print("\n".join(scenario_names()))
        return 0
    if arguments.output is None:
        raise InputError("name the file to write with -o OUT.csv or -o OUT.npz")
    given = {name: value for name, value in vars(arguments).items() if value is not None}
    changes = {name: given[name] for name in _PLAIN if name in given}
    if "phase" in given:
        changes["phase"] = radians(given["phase"])
    changes |= zip(("shift_sin", "shift_cos"), map(radians, given.get("shifts", ())), strict=False)
    if "comparators" in given:
        offset, hysteresis, delay = given["comparators"]
        changes["comparators"] = Comparators(offset, -offset, hysteresis, delay)
    harmonics = [
        Harmonic(order, given[name]) for name, order in _HARMONICS.items() if name in given
    ]
    if harmonics:
        changes["harmonics"] = tuple(harmonics)

    def per_revolution(flag: str) -> list[AngleError]:
        return [replace(AngleError(*wave), per="revolution") for wave in given.get(flag, ())]

    errors = [AngleError(*wave) for wave in given.get("line_error", ())]
    errors += per_revolution("revolution_error")
    cogging = per_revolution("cogging")
    lists = {"angle_errors": errors, "cogging": cogging, "poles": given.get("poles")}
    changes |= {name: tuple(values) for name, values in lists.items() if values}
    scenario = build_scenario(arguments.scenario, seed=arguments.seed, **changes)
    simulate(scenario, arguments.output)

    replay = f"sincos replay {shlex.quote(str(arguments.output))} --codes --ref ref"
    replay += f" --core {scenario.core} --lines {scenario.encoder.lines}"
    replay += " --index index" * (scenario.encoder.index is not None)
    replay += " --resolver --excitation excitation" * isinstance(scenario.encoder, Resolver)
    replay += " --quarters quarters" * (scenario.encoder.comparators is not None)
    replay += " --harmonics" * scenario.harmonics
    replay += " --linearize" * scenario.line_table
    replay += f" --skew {scenario.encoder.skew:g}" * bool(scenario.encoder.skew)
    print(f"Wrote {scenario.length} samples of {scenario.name}. To run them through the RTL:")
    print(f"  {replay} --adc-bits {scenario.encoder.adc_bits}")
    return 0
