"""`sincos link`: set up a sincos_encoder through its UART."""

import argparse
import json
import sys
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sincos_tools.atomic import atomic_output, check_outputs
from sincos_tools.commands.flash import setting

if TYPE_CHECKING:
    from sincos_tools.linking.encoder import Encoder

Outcome = tuple[dict[str, Any], str]  # as JSON, and in words


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "link",
        help="talk to a sincos_encoder on a serial port",
        description="Read, set up, calibrate and save a sincos_encoder through its UART.",
    )
    parser.add_argument("port", metavar="PORT", help="a serial port, or demo for a simulated board")
    parser.set_defaults(run=run, output=None, calibration=None)
    actions = parser.add_subparsers(title="actions", metavar="ACTION", required=True)
    adders = {"": parser.add_argument}
    for action, text in (
        (_status, "show the position, the flags, the faults and the settings"),
        (_set, "change settings, until a reset unless they are saved"),
        (_clear, "clear the faults"),
        (_preset, "set the present position"),
        (_capture, "record the ADC's codes, for sincos replay --codes"),
        (_load, "give it a calibration file"),
        (_dump, "write what it has learned to a calibration file"),
        (_save, "have it write its calibration and settings to its flash"),
    ):
        name = action.__name__.lstrip("_")
        own = actions.add_parser(name, help=text, description=text)
        own.set_defaults(action=action)
        adders[name] = own.add_argument
    for add in adders.values():
        add("--baud", type=int, default=argparse.SUPPRESS, help="default: 115200")
        add("--json", action="store_true", default=argparse.SUPPRESS, help="print JSON")
    parser.set_defaults(json=False, baud=115200)
    adders["set"]("settings", type=setting, nargs="+", metavar="NAME=VALUE")
    adders["preset"]("position", type=_position, metavar="POSITION", help="in lines")
    adders["capture"]("-o", "--output", type=_csv, required=True, metavar="FILE.csv")
    adders["capture"]("--skip", type=int, default=0, help="samples left out between two")
    adders["load"]("calibration", type=Path, metavar="CAL.json")
    adders["dump"]("-o", "--output", type=Path, required=True, metavar="CAL.json")


def _position(text: str) -> Fraction:
    try:
        return Fraction(float(text))
    except (ValueError, OverflowError):
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of lines") from None


def _csv(text: str) -> Path:
    if not text.lower().endswith(".csv"):
        raise argparse.ArgumentTypeError(f"{text!r} does not end in .csv")
    return Path(text)


def run(arguments: argparse.Namespace) -> int:
    from sincos_tools.calibration import load_calibration
    from sincos_tools.linking.encoder import link

    check_outputs([arguments.output])
    arguments.calibration = arguments.calibration and load_calibration(arguments.calibration)
    with link(arguments.port, arguments.baud) as encoder:
        figures, words = arguments.action(encoder, arguments)
    print(json.dumps(figures, indent=1) if arguments.json else words)
    return 0


def _status(encoder: "Encoder", _: argparse.Namespace) -> Outcome:
    from sincos_models.drive.register_map import REGISTERS

    status = encoder.status()
    build = status["build"]
    changed = [
        f"{name}={value}"
        for name, value in status["settings"].items()
        if value != (REGISTERS[name].reset if name in REGISTERS else 0)
    ]
    rows = {
        "encoder": f"version {status['version']}, {'IHEC' if build['ihec'] else 'HEC'}, "
        f"{build['lines']} lines, codes of {build['adc_bits']} bits",
        "position": f"{status['position']:.5f} lines, {360 * status['mechanical_angle']:.4f} "
        "degrees in the revolution",
        "speed": f"{status['lines_per_sample']:.6f} lines a sample, at sample {status['samples']}",
        **{
            name.replace("_", " "): ", ".join(status[name]).replace("_", " ") or "none"
            for name in ("flags", "faults", "past_faults", "flash")
        },
        "settings": " ".join(changed) or "the defaults",
    }
    return status, "\n".join(f"{name:12}{text}" for name, text in rows.items())


def _set(encoder: "Encoder", arguments: argparse.Namespace) -> Outcome:
    settings = dict(arguments.settings)
    encoder.set(**settings)
    return {"settings": settings}, f"set {', '.join(settings)}; `save` keeps settings past a reset"


def _clear(encoder: "Encoder", _: argparse.Namespace) -> Outcome:
    encoder.clear()
    return {"cleared": True}, "cleared the faults"


def _preset(encoder: "Encoder", arguments: argparse.Namespace) -> Outcome:
    encoder.preset(arguments.position)
    position = float(arguments.position)
    return {"position": position}, f"the position was set to {position} lines"


def _capture(encoder: "Encoder", arguments: argparse.Namespace) -> Outcome:
    import numpy as np

    columns = encoder.capture(arguments.skip)
    rows, bits = np.column_stack([*columns.values()]), encoder.status()["build"]["adc_bits"]
    with atomic_output(arguments.output) as file:
        np.savetxt(file, rows, "%d", ",", header=",".join(columns), comments="")
    words = f"{arguments.output}: {len(rows)} samples; replay it with --codes --adc-bits {bits}"
    return {"samples": len(rows), "adc_bits": bits}, words


def _load(encoder: "Encoder", arguments: argparse.Namespace) -> Outcome:
    warnings = encoder.load(arguments.calibration)
    for warning in warnings:
        print(f"sincos: warning: {warning}", file=sys.stderr)
    return {"warnings": warnings}, "loaded; `save` keeps it past a reset"


def _dump(encoder: "Encoder", arguments: argparse.Namespace) -> Outcome:
    from sincos_tools.calibration import save_calibration

    calibration = encoder.dump()
    save_calibration(calibration, arguments.output)
    words = f"{arguments.output}: the calibration of {calibration.core.upper()}"
    return {"core": calibration.core, "parameters": calibration.parameters._asdict()}, words


def _save(encoder: "Encoder", _: argparse.Namespace) -> Outcome:
    encoder.save()
    return {"saved": True}, "saved to the flash, and read back"
