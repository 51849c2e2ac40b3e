"""How far `sincos_cordic` may be from the truth, worked out from each rounding in it."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sincos_models.cores.cordic import ANGLE_GUARD, MAGNITUDE_GUARD, CordicModel


@dataclass(frozen=True)
class Budget:
    """Errors in output LSBs: `peak` if all roundings line up, `rms` if they are independent."""

    peak: NDArray[np.float64]
    rms: NDArray[np.float64]


def _total(uniform: list[ArrayLike], fixed: ArrayLike) -> Budget:
    """Sum errors spread evenly over +-each of `uniform`, and one that always has its full size."""
    sizes = np.array(np.broadcast_arrays(fixed, *uniform), dtype=np.float64)
    return Budget(sizes.sum(axis=0), np.sqrt(sizes[0] ** 2 + (sizes[1:] ** 2).sum(axis=0) / 3))


def _gain(steps: int) -> float:
    return math.prod(math.sqrt(1 + 4.0**-step) for step in range(steps))


def angle_budget(model: CordicModel, radius: ArrayLike) -> Budget:
    """The angle's error for vectors of this length, in input LSBs."""
    radian = 2**model.angle_bits / math.tau
    sideways = radian / np.asarray(radius, dtype=np.float64)  # of one input LSB across the vector
    half_y, half_x = 2.0 ** -(model.y_guard + 1), 2.0 ** -(model.x_guard + 1)
    uniform: list[ArrayLike] = [
        0.5,  # the output's own rounding
        radian * 2.0 ** -(model.directions - 1),  # what the last step leaves
        radian * 8.0**-model.last_rotation / 3,  # tan(a) taken for a, once x has stopped
    ]
    uniform += [2.0 ** -(ANGLE_GUARD + 1)] * (len(model.lookups) + 1)
    for step in range(model.angle_bits + 1):
        uniform.append(sideways * half_y / _gain(step + 1))
        if step <= model.last_rotation:
            uniform.append(sideways * half_x * 2.0**-step / _gain(step + 1))
    return _total(uniform, sideways * half_y)  # y enters half a guard LSB too high


def magnitude_budget(model: CordicModel, radius: ArrayLike) -> Budget:
    """The magnitude's error for vectors of this length, in input LSBs."""
    length = np.asarray(radius, dtype=np.float64)
    rotations = range(model.last_rotation + 1)
    uniform: list[ArrayLike] = [0.5, length * 4.0**-model.last_rotation / 3]
    uniform += [2.0 ** -(model.x_guard + 1) / _gain(step + 1) for step in rotations]
    uniform += [2.0 ** -(model.y_guard + 1) * 2.0**-step for step in rotations]
    uniform += [2.0 ** -(MAGNITUDE_GUARD + 1)] * (len(model.gain_terms) + 2)
    return _total(uniform, length * _gain(30) * 2.0 ** -(model.in_bits + 2))  # the gain's rounding
