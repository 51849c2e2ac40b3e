"""A motor with inertia and cogging, under a speed controller that uses a core's position."""

from dataclasses import dataclass
from math import pi, sin

import numpy as np

from sincos_models.cores.core import Core, position
from sincos_models.judging import metrics
from sincos_models.signal.encoder import Encoder
from sincos_models.signal.motion import Floats


@dataclass(frozen=True)
class Drive:
    """Lines and samples are the units, and the inertia is 1."""

    speed: float  # wanted
    bandwidth: float  # of the speed loop, as a share of the line frequency
    cogging: float = 0.0  # degrees by which it would swing a free shaft at this speed
    cogging_order: int = 6  # per line
    corner: float = 0.25  # of the PI controller, as a share of the bandwidth
    period: int = 8  # samples from one update of the torque to the next


def angle_errors(drive: Drive, encoder: Encoder, core: Core, lines: float, seed: int = 0) -> Floats:
    """Run the closed loop, and return the error of each sample in degrees."""
    line_rate = 2 * pi * abs(drive.speed)
    crossover = drive.bandwidth * line_rate
    cogging = drive.cogging / 360 * (drive.cogging_order * line_rate) ** 2
    rng = np.random.default_rng(seed)
    shaft, speed, torque, integral, last = 0.0, drive.speed, 0.0, 0.0, None
    true = np.empty((round(lines / abs(drive.speed) / drive.period), drive.period))
    measured = np.empty_like(true)
    for places, readings in zip(true, measured, strict=True):
        for sample in range(drive.period):
            speed += torque + cogging * sin(2 * pi * drive.cogging_order * shaft)
            places[sample] = shaft = shaft + speed
        codes = encoder.sample(places, rng)
        readings[:] = position(core.run(codes.sin, codes.cos), core.config)
        if last is not None:
            shortfall = drive.speed - (readings[-1] - last) / drive.period
            integral += shortfall * drive.period
            torque = crossover * (shortfall + drive.corner * crossover * integral)
        last = readings[-1]
    return metrics.angle_error(measured.ravel(), true.ravel())
