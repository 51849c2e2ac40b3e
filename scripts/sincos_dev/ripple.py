"""How much HEC and IHEC cut the speed ripple, measured on the RTL: `make ripple`."""

import argparse
import sys
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np

from sincos_dev.pages import replace_section
from sincos_models.blocks.fixed import Words
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.settings import Settings
from sincos_models.drive.register_map import REGISTERS
from sincos_models.drive.velocity import VELOCITY_FRACTION
from sincos_models.judging.metrics import ideal_angle, rms
from sincos_models.signal.encoder import Encoder, Samples
from sincos_models.signal.presets import BENCH, BENCH_SAMPLES_PER_LINE, CONSTANT, PAPER
from sincos_tb.backends import open_core
from sincos_tb.backends.block import play
from sincos_tb.drive.script import Script
from sincos_tb.toolchain import ToolError
from sincos_tools.markdown import markdown_table

SPEED = 1 / BENCH_SAMPLES_PER_LINE  # lines a sample
FILTER = REGISTERS["velocity_filter"].reset
METHODS = ("uncorrected", "HEC", "IHEC", "floor")
_ANGLE_BITS = CoreConfig().angle_bits
_RUN_IN = 20 << FILTER  # samples after which the loop's start from rest is under its LSB


@dataclass(frozen=True)
class Case:
    encoder: Encoder
    revolution: int  # the one that is measured, counted from 1


CASES = {
    "constant": Case(replace(CONSTANT, lines=32), 12),
    "paper": Case(PAPER, 12),
    "bench": Case(BENCH, 5),
}


def _revolutions(case: Case) -> list[Samples]:
    """The last of them begins early, by the loop's run-in."""
    rng, length = np.random.default_rng(1), case.encoder.lines / SPEED
    ends = np.rint(length * np.arange(case.revolution + 1)).astype(np.int64)
    ends[-2] -= _RUN_IN
    return [case.encoder.sample(np.arange(*span) * SPEED, rng) for span in pairwise(ends)]


def _last_angles(revolutions: list[Samples], config: CoreConfig, settings: Settings) -> Words:
    with open_core(config, settings, sim="verilator") as core:
        for samples in revolutions:
            angle = core.run(samples.sin, samples.cos)["out_angle"]
    return angle


def _ripple(angle: Words) -> float:
    script = Script(filter=FILTER)
    script.samples(in_angle=angle)
    out = play("sincos_velocity", {"ANGLE_BITS": _ANGLE_BITS}, script)
    return 100 * rms(out["out_velocity"][_RUN_IN:] / (SPEED * 2**VELOCITY_FRACTION) - 1)


def measure(case: Case) -> dict[str, float]:
    """RMS error of the velocity output over one revolution, in percent of the true speed."""
    revolutions = _revolutions(case)
    hec, ihec = CoreConfig("hec"), CoreConfig("ihec", lines=case.encoder.lines)
    angles = (
        _last_angles(revolutions[-1:], hec, Settings(freeze=1)),
        _last_angles(revolutions, hec, Settings()),
        _last_angles(revolutions, ihec, Settings()),
        np.rint(ideal_angle(revolutions[-1]) * 2**_ANGLE_BITS).astype(np.int64),
    )
    return dict(zip(METHODS, map(_ripple, angles), strict=True))


def _two_digits(value: float) -> str:
    return np.format_float_positional(value, precision=2, fractional=False, trim="-")


def table(results: dict[str, dict[str, float]]) -> str:
    rows = [
        [name, CASES[name].encoder.lines, CASES[name].revolution]
        + [f"{_two_digits(ripple[method])} %" for method in METHODS]
        + [f"{_two_digits(ripple['uncorrected'] / ripple[core])}-fold" for core in ("HEC", "IHEC")]
        for name, ripple in results.items()
    ]
    return markdown_table(
        ["signal", "lines", "revolution", *METHODS, "HEC's cut", "IHEC's cut"], rows
    )


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--page", type=Path, help="Markdown page whose table takes the figures")
    page = parser.parse_args(arguments).page
    try:
        text = table({name: measure(case) for name, case in CASES.items()})
        print(text)
        if page:
            replace_section(page, "ripple", text)
    except (ToolError, OSError, ValueError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
