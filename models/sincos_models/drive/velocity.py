"""sincos_tracking_loop, a critically damped loop that follows the angle, and sincos_velocity."""

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.blocks.fixed import Words
from sincos_models.cores.jit import cached_njit
from sincos_models.drive.wrap import wrap

VELOCITY_FRACTION = 31  # the output is Q1.31 lines a sample
MIN_FILTER = 3
_GUARD = 16  # further fraction bits of the integrator


@cached_njit()
def _track(steps: Words, shift: int, state: Words) -> tuple[Words, Words]:
    error, proportional, acceleration, velocity = state
    velocities, errors = np.empty_like(steps), np.empty_like(steps)
    for sample, step in enumerate(steps):
        # Each term acts one sample after the error that it comes from.
        error, proportional, acceleration, velocity = (
            error + step - (velocity >> _GUARD) - proportional,
            error >> (shift - 1),
            (error << _GUARD) >> (2 * shift),
            velocity + acceleration,
        )
        velocities[sample], errors[sample] = velocity >> _GUARD, error
    state[:] = error, proportional, acceleration, velocity
    return velocities, errors


class VelocityModel:
    def __init__(self, angle_bits: int, filter_code: int) -> None:
        self._angle_bits = angle_bits
        self._angle: int | None = None
        self._state = np.zeros(4, np.int64)
        self.shift = max(filter_code, MIN_FILTER)
        self.invert = False

    def retune(self, filter_code: int) -> None:
        shift = max(filter_code, MIN_FILTER)
        if shift != self.shift:
            self.shift = shift
            self._state[:3] = 0  # all but the velocity

    def run(self, angle: ArrayLike) -> Words:
        velocity, _ = self.track(angle)
        return -velocity if self.invert else velocity

    def track(self, angle: ArrayLike) -> tuple[Words, Words]:
        """The loop's velocity, and how far it trails the angle, both in 2^-31 line."""
        angle = np.asarray(angle, np.int64)
        before = angle[:1] if self._angle is None else self._angle
        steps = wrap(np.diff(angle, prepend=before), self._angle_bits)
        if len(angle):
            self._angle = int(angle[-1])
        return _track(steps << (VELOCITY_FRACTION - self._angle_bits), self.shift, self._state)
