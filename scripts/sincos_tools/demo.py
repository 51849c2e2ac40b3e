"""Send three faulty encoders through the RTL, and show what each core learns and removes."""

import argparse
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from sincos_models.judging import metrics
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.judging.track import Track
from sincos_models.signal.motion import travel
from sincos_models.signal.presets import CONSTANT, MAGNETIC, PAPER
from sincos_tb.backends import open_core
from sincos_tb.long_steps import announce_long_steps
from sincos_tools.pictures import BLUE, GREEN, GREY, ORANGE, PINK, panels, save_png

_PACE = 64.3  # samples per line
_NAMES = ("sine offset", "sine amplitude", "cosine offset", "cosine amplitude", "phase, degrees")

# The last step is the one that is judged.
SCENARIOS = (
    Scenario(
        "HEC: constant errors and 1 LSB of noise",
        CONSTANT,
        (Step(travel(20, _PACE)), Step(travel(10, _PACE))),
    ),
    Scenario(
        "IHEC: errors that vary over a revolution of 32 lines",
        PAPER,
        (Step(travel(5 * PAPER.lines, _PACE)), Step(travel(PAPER.lines, _PACE))),
        core="ihec",
    ),
    Scenario(
        "Line table: a magnet off centre, with 0.3° of noise",
        MAGNETIC,
        (Step(travel(50, 4 * _PACE)), Step(travel(10, 4 * _PACE))),
        line_table=True,
    ),
)


@dataclass(frozen=True)
class Showing:
    scenario: Scenario
    before: Track
    after: Track
    without_table: Track | None  # HEC alone, beside a line table

    @property
    def judged(self) -> slice:
        return slice(-self.scenario.steps[-1].leg.samples, None)


def show(scenario: Scenario, sim: str) -> Showing:
    samples = scenario.samples()
    with open_core(scenario.config, scenario.settings, sim=sim) as core:
        after = Track.of_core(core, samples)
    alone = show(replace(scenario, line_table=False), sim).after if scenario.line_table else None
    return Showing(scenario, Track.uncorrected(samples), after, alone)


def summary(showing: Showing) -> str:
    before, after = showing.before[showing.judged], showing.after[showing.judged]
    varies = np.ptp(after.true, axis=1).any()

    def span(values: np.ndarray) -> str:
        return f"{values.min():.4f} to {values.max():.4f}" if varies else f"{values.mean():.4f}"

    rows = [("", "true", "estimated")]
    rows += zip(_NAMES, map(span, after.true), map(span, after.estimated), strict=True)
    rows += [("angle error, degrees", "before", "after")]
    for name, figure in (("RMS", metrics.rms), ("peak", metrics.peak)):
        rows += [(name, f"{figure(before.error):.3f}", f"{figure(after.error):.3f}")]
    if alone := showing.without_table:
        rows += [("HEC alone", "", f"{metrics.rms(alone.error[showing.judged]):.3f}")]
    title = f"{showing.scenario.name}, lines {after.position[0]:.0f} to {after.position[-1]:.0f}"
    return "\n".join([title, *("  {:22}{:>20}{:>20}".format(*row) for row in rows)])


def plot(showings: Sequence[Showing], path: Path) -> None:
    figure, axes = panels(len(showings), 2, (11, 3 * len(showings)), sharex="row")
    for showing, (errors, estimates) in zip(showings, axes, strict=True):
        after = showing.after
        tracks = [(showing.before, "uncorrected", GREY), (after, "core", BLUE)]
        if showing.without_table:
            tracks[1:] = [(showing.without_table, "HEC", ORANGE), (after, "linearized", BLUE)]
        for track, name, colour in tracks:
            label = f"{name}: {metrics.rms(track.error[showing.judged]):.3f}° RMS at the end"
            errors.plot(track.position, track.error, colour, linewidth=0.9, label=label)
        errors.set_title(showing.scenario.name, loc="left", fontweight="bold", fontsize=11)
        errors.set(xlabel="lines from reset", ylabel="angle error, electrical degrees")
        for row, colour in enumerate((BLUE, ORANGE, GREEN, PINK)):
            nominal = showing.before.estimated[row]
            estimate, true = (100 * (each[row] - nominal) for each in (after.estimated, after.true))
            estimates.plot(after.position, estimate, colour, linewidth=1.8, label=_NAMES[row])
            estimates.plot(after.position, true, "k:", linewidth=0.9)
        estimates.set_title("The core's estimates; true values dotted", loc="left", fontsize=11)
        estimates.set(xlabel="lines from reset", ylabel="deviation from nominal, %")
        for panel, columns in ((errors, 1), (estimates, 2)):
            panel.set_ylim(top=1.7 * panel.get_ylim()[1])  # room for the legend
            panel.legend(loc="upper right", ncols=columns, frameon=False, fontsize=9)
    save_png(figure, path)


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m sincos_tools.demo", description=__doc__)
    parser.add_argument("--sim", choices=("verilator", "icarus", "model"), default="verilator")
    parser.add_argument("-o", "--output", type=Path, default=Path("build/demo.png"))
    arguments = parser.parse_args(argv)
    announce_long_steps()
    showings = []
    for scenario in SCENARIOS:
        print(f"Running {scenario.config.module} on {arguments.sim} ...", flush=True)
        showings.append(show(scenario, arguments.sim))
        print(summary(showings[-1]), end="\n\n")
    arguments.output.parent.mkdir(parents=True, exist_ok=True)
    plot(showings, arguments.output)
    print(f"Plot: {arguments.output}")


if __name__ == "__main__":
    main()
