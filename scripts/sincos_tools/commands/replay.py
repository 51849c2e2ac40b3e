"""`sincos replay`: run a capture through a core."""

import argparse
import json
import os
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from sincos_tools.errors import InputError


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "replay",
        help="run a capture through a core",
        description="Run a capture through a core and say what it did for the signal.",
        argument_default=argparse.SUPPRESS,  # the defaults are those of the Python API
    )
    parser.set_defaults(run=run)
    add = parser.add_argument_group("core").add_argument
    add("--core", choices=("cordic", "hec", "ihec"), help="default: hec")
    add("--design", type=Path, metavar="DESIGN.toml", help="your own RTL, in place of a core")
    add_signal_flags(add)
    add("--lines", type=int, metavar="N", help="signal periods per revolution; ihec needs it")
    add("--nodes", type=int, metavar="N", help="nodes in ihec's table; default: one per line")
    add("--harmonics", action="store_true", help="correct the third harmonic too")
    add("--linearize", action="store_true", help="learn the angle error within the line")
    add("--freeze", action="store_true", help="learn nothing")
    add("--set", type=_setting, action="append", metavar="NAME=VALUE", help="any run-time setting")
    add("--load-cal", type=Path, metavar="FILE", help="start from this calibration")
    add("--save-cal", type=Path, metavar="FILE", help="save what the core has learned")

    add_capture_flags(parser)

    add = parser.add_argument_group("results").add_argument
    add("-o", "--output", type=Path, metavar="OUT", help=".csv or .npz, one row a sample")
    add("--report", type=Path, metavar="OUT.html", help="one page that works offline")
    add("--json", action="store_true", help="print the summary as JSON")
    add("--waves", action="store_true", help="dump waveforms and open them in GTKWave")
    add("--waves-range", type=_range, metavar="FIRST:END", help="samples to dump; default: 0:10000")


def add_signal_flags(add: Callable[..., object]) -> None:
    add("--sim", choices=("verilator", "icarus", "model"), help="default: verilator")
    add(
        "--codes",
        action="store_true",
        help="the values are ADC codes, signed or not; do not scale them",
    )
    add("--adc-bits", type=int, metavar="N", help="default: 14")
    add("--resolver", action="store_true", help="the channels are a resolver's windings")
    later = "how much later the sine is sampled than the cosine"
    add("--skew", type=_number, metavar="SAMPLES|auto", help=later)
    add("--mix", type=_number, metavar="DEGREES|auto", help="take out a large phase error first")


def add_capture_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "capture", help="a text export or log; a .npy, .npz, .mat, WAV or VCD file; - for a pipe"
    )
    parser.add_argument(
        "cos_capture", nargs="?", default=None, help="the cosine, if it has a file of its own"
    )

    add = parser.add_argument_group("columns, by name or by number counted from 1").add_argument
    add("--sin", metavar="COL")
    add("--cos", metavar="COL")
    add("--sin-neg", metavar="COL", help="the other wire of a differential pair; it is subtracted")
    add("--cos-neg", metavar="COL")
    add("--phases", nargs=3, metavar="COL", help="three signals 120° apart, in the order they peak")
    add("--excitation", metavar="COL", help="with --resolver; it settles the angle's sign")
    add("--quarters", metavar="COL", help="a quadrature counter, for many lines between samples")
    add("--clock", metavar="COL", help="of a VCD file: take a sample at each rising edge")
    add("--valid", metavar="COL", help="of a VCD file: take samples only while this is high")
    add("--index", metavar="COL", help="a pulse once per revolution, logic or analogue")
    add("--index-level", type=float, metavar="VALUE", help="its threshold; default: mid-range")
    add("--ref", metavar="COL", help="a reference angle, to measure the true error against")
    units = "lines", "turns", "degrees", "radians", "counts", "millimetres"
    add("--ref-unit", choices=units, help="default: found")
    add("--ref-per-line", type=float, metavar="VALUE", help="how far it moves per line")

    add = parser.add_argument_group("text files, where the file leaves a doubt").add_argument
    add("--separator", choices=("comma", "semicolon", "tab", "space"))
    add("--decimal", choices=("point", "comma"))
    add("--encoding", metavar="NAME", help="the code page of the column names")
    add("--skip-rows", type=int, metavar="N", help="ignore the first N lines")
    add("--skip-bad-rows", action="store_true", help="leave out, and list, rows that are damaged")
    add("--bus-format", choices=("signed", "unsigned"), help="of a logic analyser's buses")


def print_summary(summary: dict[str, Any], wording: Callable[[dict[str, Any]], str] | None) -> None:
    """Without `wording`, as JSON."""
    for warning in summary["warnings"]:
        print(f"sincos: warning: {warning}", file=sys.stderr)
    print(wording(summary) if wording else json.dumps(summary, indent=2, allow_nan=False))


def _setting(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    try:
        return name.strip(), int(value, 16 if value.lower().startswith("0x") else 10)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=WHOLE_NUMBER") from None


def _number(text: str) -> float | str:
    """Any other word, such as `auto`, is for the options to judge."""
    try:
        return float(text)
    except ValueError:
        return text


def _range(text: str) -> tuple[int, int]:
    if not (match := re.fullmatch(r"(\d+):(\d+)", text)):
        raise argparse.ArgumentTypeError(f"{text!r} is not FIRST:END, two sample numbers")
    return int(match[1]), int(match[2])


def run(arguments: argparse.Namespace) -> int:
    # Its idle threads spin, and would take a core from the simulator.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from sincos_tools.replaying.run import replay
    from sincos_tools.replaying.wording import summary_text

    choices = dict(vars(arguments))
    del choices["run"]
    capture, as_json = choices.pop("capture"), choices.pop("json", False)
    choices["settings"] = dict(choices.pop("set", ()))
    if choices.get("waves") or "waves_range" in choices:
        choices["waves"] = _waves_path(choices.get("output"), Path(capture))

    print_summary(replay(capture, keep=False, **choices).summary, None if as_json else summary_text)
    if "waves" in choices:
        from sincos_tb.viewer import show

        show(choices["waves"])
    return 0


def _waves_path(output: Path | None, capture: Path) -> Path:
    """Beside the output; else in the current folder, since the capture's may be read-only."""
    if not output and capture == Path("-"):
        return Path("capture.fst")
    if not (output or capture).name:
        raise InputError(f"{output or capture} is not the name of a file")
    return (output or Path(capture.name)).with_suffix(".fst")
