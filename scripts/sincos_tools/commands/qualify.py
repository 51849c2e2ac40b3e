"""`sincos qualify`: run someone's own RTL through the scenarios."""

import argparse
import json
import os
import sys
from pathlib import Path
from typing import Any

from sincos_tools.cli import DESIGN_FAILED


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "qualify",
        help="judge your own RTL against the true angle",
        description="Run your own Verilog, SystemVerilog or VHDL through simulated encoders, and "
        f"judge it against the true angle. The exit status is {DESIGN_FAILED} if it fails.",
    )
    parser.set_defaults(run=run)
    add = parser.add_argument
    add("design", type=Path, metavar="DESIGN.toml", help="names the sources, pins and limits")
    add(
        "--sim",
        choices=("verilator", "icarus", "ghdl"),
        default="verilator",
        help="default: verilator; VHDL always runs on ghdl",
    )
    add("--only", action="append", metavar="NAMES", help="these scenarios, with commas between")
    add("--junit", type=Path, metavar="OUT.xml", help="a test case for each scenario")
    add("--report", type=Path, metavar="OUT.html", help="one page that works offline")
    add("--json", action="store_true", help="print the summary as JSON")
    add("--waves", action="store_true", help="dump each scenario into DESIGN-waves/, and open one")


def run(arguments: argparse.Namespace) -> int:
    # Its idle threads spin, and would take a core from the simulator.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from sincos_tb.viewer import show
    from sincos_tools.qualifying.run import qualify
    from sincos_tools.qualifying.wording import findings, summary_text

    summary = qualify(
        arguments.design,
        sim=arguments.sim,
        only=[name.strip() for names in arguments.only or () for name in names.split(",")],
        junit=arguments.junit,
        report=arguments.report,
        waves=f"{arguments.design.stem}-waves" if arguments.waves else None,
    ).summary
    if arguments.json:
        print(json.dumps(summary, indent=2, allow_nan=False))
        for line in findings(summary):
            print(f"sincos: {line}", file=sys.stderr)
    else:
        print(summary_text(summary))
    if arguments.waves:
        order = ("failed", "passed", "reported")
        first = min(summary["scenarios"].values(), key=lambda each: order.index(each["result"]))
        show(Path(first["waves"]))
    return 0 if summary["passed"] else DESIGN_FAILED
