"""Targets L5 and L6, and the time and memory that `sincos calibrate` takes on a long capture."""

import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

from sincos_dev.benchmark import stopwatch
from sincos_dev.benchmark.accuracy import verdict_cell
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.motion import Cogging, Leg, SpeedRipple, Wander, travel
from sincos_models.signal.presets import ECCENTRIC
from sincos_tb.toolchain import run_tool
from sincos_tools import replay, simulate
from sincos_tools.markdown import markdown_table

SAMPLES = 10_000_000
MOST_SECONDS, MOST_MEGABYTES = 60, 1000
_LINES = ECCENTRIC.lines


def _scenario(*legs: Leg) -> Scenario:
    return Scenario("calibrate", ECCENTRIC, tuple(map(Step, legs)))


def _cogging(revolutions: float, pace: float, degrees: float) -> Leg:
    steady = SpeedRipple(travel(revolutions * _LINES, pace), 0.01, 120 * pace)
    return Cogging(steady, degrees / 360, 24 / _LINES)


def _calibrate(folder: Path, legs: Sequence[Leg]) -> tuple[float, float, float]:
    """Degrees RMS on other motion; seconds and megabytes of the whole command, report included."""
    captures = [str(folder / f"{number}.npz") for number in range(len(legs))]
    for number, (capture, leg) in enumerate(zip(captures, legs, strict=True)):
        simulate(replace(_scenario(leg), seed=number + 1), capture)
    command = [sys.executable, "-m", "sincos_tools.cli", "calibrate", captures[0]]
    command += ["--also", captures[1]] if len(legs) > 1 else ["--ref", "ref"]
    command += ["--lines", str(_LINES), "--index", "index", "-o", str(folder / "cal.json")]
    command += ["--report", str(folder / "cal.html")]
    printed = run_tool([sys.executable, "-m", stopwatch.__name__, *command])
    seconds, megabytes = map(float, printed.splitlines()[-1].split())

    homing = travel(_LINES + 1, 20.3)
    other = simulate(_scenario(homing, Wander(0.1, 100_000, seed=3)))
    result = replay(other, load_cal=folder / "cal.json", freeze=True)
    error = (result.columns["position"] - other["ref"])[homing.samples :]
    return 360 * float(error.std()), seconds, megabytes


def table(samples: int = SAMPLES) -> tuple[str, bool]:
    """And whether every target is met."""
    turns = samples / _LINES / 64.3
    cases = (  # the first also builds the RTL, so it is not one of those that are timed
        ("L5", "`--ref`, 6 revolutions", [travel(6 * _LINES, 64.3)], 0.05),
        (
            "L6",
            "two speeds, 20 revolutions each",
            [_cogging(20, 128.6, 3), _cogging(20, 64.3, 0.75)],
            0.1,
        ),
        ("", "`--ref`", [travel(turns * _LINES, 64.3)], 0.05),
        ("", "two speeds", [_cogging(turns / 3, 128.6, 3), _cogging(turns / 3, 64.3, 0.75)], 0.1),
    )
    rows, all_met = [], True
    with TemporaryDirectory() as folder:
        for target, name, legs, most in cases:
            error, seconds, megabytes = _calibrate(Path(folder), legs)
            limit, result, met = f"RMS ≤ {most}°", f"{error:.3f}°", error <= most
            if not target:
                name += f", {samples / 1e6:g} million samples"
                limit += f", {MOST_SECONDS} s, {MOST_MEGABYTES} MB"
                result += f", {seconds:.0f} s, {megabytes:.0f} MB"
                met &= seconds <= MOST_SECONDS and megabytes <= MOST_MEGABYTES
            rows.append((target, name, limit, verdict_cell(result, met)))
            all_met &= met
    return markdown_table(("", "calibration", "target", "measured"), rows), all_met
