"""`make synth`: measure the cores' area and speed, and fail on a missed target."""

import argparse
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fnmatch import fnmatch
from pathlib import Path

from sincos_dev.synth.builds import BUILDS, Build
from sincos_dev.synth.flow import DoesNotFitError, synthesise
from sincos_dev.synth.gate_level import simulate_netlist
from sincos_dev.synth.profile import area_profile, timing_profile
from sincos_dev.synth.results import Result, table, update_page
from sincos_tb.toolchain import ToolError

SEEDS = 3


def measure(build: Build, options: argparse.Namespace) -> Result:
    netlist = synthesise(build, options.cache)
    notes = [f"{build.name}: {netlist.area.luts} LUTs, logs in {netlist.folder}"]
    if options.paths:
        notes.append(area_profile(netlist))
    result = Result(build, netlist.area)
    if build.device.placement and not options.area_only:
        try:
            runs = [netlist.place(seed) for seed in range(1, options.seeds + 1)]
        except DoesNotFitError as reason:
            result = Result(build, netlist.area, no_fit=str(reason))
            notes.append(f"{build.name} does not fit: {reason}")
        else:
            speeds = tuple(run.fmax_mhz for run in runs)
            result = Result(build, netlist.area, speeds, runs[0].logic_cells)
            if options.paths:
                notes.append(timing_profile(min(runs, key=lambda run: run.fmax_mhz).report))
    if build.target and build.target.beyond:
        base = synthesise(BUILDS[build.target.beyond], options.cache).area.luts
        result = replace(result, base_luts=base)
        notes.append(f"{build.name}: {netlist.area.luts - base} more than {build.target.beyond}")
    if options.simulate and build.simulated:
        notes.append(f"{build.name} netlist: {simulate_netlist(netlist).strip()}")
    print("\n".join(notes), flush=True)
    return result


def parse(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m sincos_dev.synth", description=__doc__)
    add = parser.add_argument
    add("--only", nargs="+", default=["*"], metavar="BUILD", help="names or patterns of builds")
    add("--seeds", type=int, default=SEEDS, help="placements of each build (default: %(default)s)")
    add("--area-only", action="store_true", help="do not place and route")
    add("--simulate", action="store_true", help="check the netlists against the model")
    add("--paths", action="store_true", help="show where the area and the time go")
    add("--jobs", type=int, default=1, help="builds at a time")
    add("--cache", type=Path, default=Path("build/synth"), help="folder of netlists and logs")
    add("--page", type=Path, help="Markdown page whose table takes the figures")
    options = parser.parse_args(arguments)
    for pattern in options.only:
        if not any(fnmatch(name, pattern) for name in BUILDS):
            parser.error(f"no build is called {pattern}; there are: {', '.join(BUILDS)}")
    if min(options.seeds, options.jobs) < 1:
        parser.error("--seeds and --jobs must be at least 1")
    if options.page and options.seeds != SEEDS:
        parser.error(f"--page takes only the median of {SEEDS} seeds")
    return options


def main(arguments: list[str] | None = None) -> int:
    options = parse(arguments)
    builds = [BUILDS[name] for name in BUILDS if any(fnmatch(name, p) for p in options.only)]
    try:
        with ThreadPoolExecutor(options.jobs) as pool:
            results = list(pool.map(lambda build: measure(build, options), builds))
        print(table(results))
        if options.page:
            update_page(options.page, results)
    except (ToolError, OSError, ValueError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    for result in results:
        if result.build.target and result.misses:
            reasons = "; ".join(result.misses)
            print(f"{result.build.target.name} missed: {reasons}", file=sys.stderr)
    return int(any(result.misses for result in results))


if __name__ == "__main__":
    sys.exit(main())
