"""Measure the targets on the RTL, and rewrite the tables of docs/ and the README."""

import argparse
import os
import platform
import sys
from collections.abc import Callable
from pathlib import Path

from sincos_dev.benchmark import (
    accuracy,
    calibration,
    closed_loop,
    cold_starts,
    comparisons,
    filtered,
    headline,
    qualifying,
    resolver,
    speed,
)
from sincos_dev.pages import replace_section
from sincos_models.catalogue.accuracy import CORDIC_LIMITS
from sincos_tools import demo
from sincos_tools.targets import audit


def _machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    processor = names[0] if names else platform.machine()
    return f"{os.cpu_count()} cores of {processor}, Python {platform.python_version()}"


def _accuracy() -> tuple[str, bool]:
    results = accuracy.measure("verilator")
    cordic = accuracy.cordic_error("verilator")
    text = accuracy.table([each for seed, each in results if seed == 0], cordic) + "\n"
    met = all(value <= most for value, most in zip(cordic, CORDIC_LIMITS, strict=True))
    run = [(seed, each[accuracy.CORE]) for seed, each in results]
    for stated in (True, False):
        item, as_listed = accuracy.tally(run, stated)
        text += f"\n{item}"
        met &= as_listed
    _, failures = audit(run)
    return text + "".join(f"\n- {failure}" for failure in failures), met and not failures


def _speed() -> tuple[str, bool]:
    measured = speed.measure()
    text = f"{speed.table(measured)}\n\nMeasured on {_machine()}."
    return text, all(all(speeds.checks) for speeds in measured)


def _qualify() -> tuple[str, bool]:
    text, met = qualifying.table()
    return f"{text}\n\nMeasured on {_machine()}.", met


def _calibrate() -> tuple[str, bool]:
    text, met = calibration.table()
    return f"{text}\n\nMeasured on {_machine()}.", met


def main() -> int:
    parts: dict[str, Callable[[], tuple[str, bool]]] = {
        "speed": _speed,
        "qualify": _qualify,
        "calibrate": _calibrate,
        "accuracy": _accuracy,
        "filtered": filtered.table,
        "closed-loop": lambda: closed_loop.table("verilator"),
        "cold-starts": lambda: (cold_starts.table(), True),
        "hec-over-speed": lambda: (comparisons.hec_over_speed("verilator"), True),
        "resolver": lambda: (resolver.table("verilator"), True),
        "readme": lambda: (comparisons.readme_table("verilator"), True),
    }
    parser = argparse.ArgumentParser(prog="python -m sincos_dev.benchmark", description=__doc__)
    parser.add_argument("--only", choices=parts)
    parser.add_argument("--docs", type=Path, default=Path("docs"))
    arguments = parser.parse_args()
    all_met = True
    for name in [arguments.only] if arguments.only else parts:
        print(f"Measuring {name} ...", flush=True)
        text, met = parts[name]()
        print(text, end="\n\n", flush=True)
        page = {"readme": "../README.md", "resolver": "resolver.md"}.get(name, "benchmarks.md")
        replace_section(arguments.docs / page, name, text)
        if name == "accuracy":
            replace_section(arguments.docs / "results.md", "headline", headline.table(text))
        all_met &= met
    if arguments.only in (None, "readme"):
        showings = [demo.show(scenario, "verilator") for scenario in demo.SCENARIOS]
        demo.plot(showings, arguments.docs / "img" / "demo.png")
    if not all_met:
        print("A target is missed beyond what is known, or a known miss is out of date.")
    return int(not all_met)


if __name__ == "__main__":
    sys.exit(main())
