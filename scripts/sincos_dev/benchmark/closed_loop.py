"""The line table's learner inside a speed loop, over the loop's bandwidth: target N9."""

from typing import NamedTuple

import numpy as np

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.settings import Settings
from sincos_models.judging.motor import Drive, angle_errors
from sincos_models.signal.presets import DISTORTED
from sincos_tb.backends import open_core
from sincos_tools.markdown import markdown_table

BANDWIDTHS = (0.1, 0.3, 0.5, 0.7, 1, 1.5, 2, 2.3, 4, 8)  # of the line frequency
CORNERS = (0.25, 0.5)  # of the controller: critically damped, and with overshoot
LINES, STRETCH = 300, 5
LOCKING = 10  # lines, in which the ellipse is still being learned
N9_RATIO = 1.2


class Figures(NamedTuple):
    """RMS over stretches of five lines, less the mean, in degrees."""

    no_table: float
    worst: float
    last: float

    @property
    def meets_n9(self) -> bool:
        return self.worst <= N9_RATIO * self.no_table


def _stretches(drive: Drive, learn: bool, sim: str, lines: int) -> list[float]:
    with open_core(CoreConfig(line_table=True), Settings(line_learn=int(learn)), sim=sim) as core:
        errors = angle_errors(drive, DISTORTED, core, lines)
    return [float(each.std()) for each in np.array_split(errors, lines // STRETCH)]


def measure(bandwidth: float, corner: float, sim: str, lines: int = LINES) -> Figures:
    # A stiffer loop is the same controller on a slower shaft.
    drive = Drive(1 / (200.7 * max(bandwidth, 0.5)), bandwidth, 0.02, corner=corner)
    no_table = _stretches(drive, False, sim, 2 * LOCKING)[-1]
    sizes = _stretches(drive, True, sim, lines)[LOCKING // STRETCH :]
    return Figures(no_table, max(sizes), sizes[-1])


def table(sim: str) -> tuple[str, bool]:
    """And whether every row meets N9."""
    runs = {(each, corner): measure(each, corner, sim) for corner in CORNERS for each in BANDWIDTHS}
    rows = [(*loop, *(f"{size:.3g}°" for size in figures)) for loop, figures in runs.items()]
    loop = ("bandwidth / line frequency", "PI corner / bandwidth")
    header = (*loop, "no table", "worst", f"after {LINES} lines")
    return markdown_table(header, rows), all(each.meets_n9 for each in runs.values())
