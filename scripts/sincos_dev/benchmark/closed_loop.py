"""The line table's learner inside a speed loop, over the loop's bandwidth."""

from typing import NamedTuple

import numpy as np

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.settings import Settings
from sincos_models.judging.motor import Drive, angle_errors
from sincos_models.signal.presets import DISTORTED
from sincos_tb.backends import open_core
from sincos_tools.markdown import markdown_table

BANDWIDTHS = (0.1, 0.3, 0.5, 0.7, 1, 2, 4)  # of the line frequency
LINES, STRETCH = 300, 10


class Figures(NamedTuple):
    """RMS over stretches of ten lines, less the mean, in degrees."""

    worst: float  # from the second stretch on
    last: float


def measure(bandwidth: float, cogging: float, learn: bool, sim: str, lines: int = LINES) -> Figures:
    # A stiffer loop is the same controller on a slower shaft.
    drive = Drive(1 / (200.7 * max(bandwidth, 0.5)), bandwidth, cogging)
    settings = Settings(line_learn=int(learn))
    with open_core(CoreConfig(line_table=True), settings, sim=sim) as core:
        errors = angle_errors(drive, DISTORTED, core, lines)
    sizes = [float(stretch.std()) for stretch in np.array_split(errors, lines // STRETCH)]
    return Figures(max(sizes[1:]), sizes[-1])


def table(sim: str) -> str:
    rows = []
    for bandwidth, cogging in (*((each, 0.02) for each in BANDWIDTHS), (0.1, 0.5)):
        held = measure(bandwidth, cogging, False, sim, 4 * STRETCH)
        learning = measure(bandwidth, cogging, True, sim)
        rows.append((bandwidth, *(f"{size:.3g}°" for size in (cogging, held.last, *learning))))
    header = ("bandwidth / line frequency", "cogging", "no table", "worst", f"after {LINES} lines")
    return markdown_table(header, rows)
