"""With comparators: what their pins did, and the travel between samples of a locked core."""

import numpy as np

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Signals, position
from sincos_tb.coverage.groups import DIRECTIONS, Group

TRAVELS = ("under 3/8 line", "near whole lines", "near a half line", "any other")
counted_travel = Group("counted_travel", travel=TRAVELS, direction=DIRECTIONS)
comparator_event = Group(
    "comparator_event",
    event=("steady", "chatter", "glitch", "both at once", "index", "skipped"),
    direction=DIRECTIONS,
)


def sample_counted(outputs: Signals, config: CoreConfig) -> None:
    travel = np.diff(position(outputs, config))[outputs["out_locked"][1:] == 1]
    step = np.abs(travel - np.rint(travel))
    kinds = np.select([np.abs(travel) < 3 / 8, step < 0.02, step > 0.43], range(3), 3)
    for kind, backward in np.unique([kinds, travel < 0], axis=1).T:
        counted_travel(TRAVELS[kind], DIRECTIONS[backward])
