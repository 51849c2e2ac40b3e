"""Figures of an angle error, gathered chunk by chunk in constant memory."""

from collections.abc import Collection
from math import sqrt

import numpy as np

from sincos_models.judging import metrics
from sincos_models.signal.motion import Floats, speeds

ERROR_FIGURES = ("rms", "peak", "non_repeating", "rms_less_delay", "rms_less_mean")
_ORDERS = 24  # per line: beyond these, harmonics of a few percent leave far less than the noise


def _line_shapes(position: Floats) -> Floats:
    turn = np.exp(2j * np.pi * (position % 1))
    powers = np.cumprod(np.broadcast_to(turn, (_ORDERS, len(turn))), axis=0)
    return np.vstack([np.ones(len(turn)), powers.real, powers.imag])


# These figures are the RMS of what a least-squares fit of some shapes leaves.
_SHAPES = {
    "non_repeating": _line_shapes,
    "rms_less_delay": lambda position: speeds(position)[np.newaxis],
    "rms_less_mean": lambda position: np.ones((1, len(position))),
}


class ErrorTally:
    def __init__(self, figures: Collection[str]) -> None:
        self.samples = 0
        self._squares = self._peak = 0.0
        self._normal_equations = {name: np.zeros(()) for name in _SHAPES if name in figures}

    def add(self, estimate: Floats, position: Floats) -> Floats:
        """Return the error of each sample, in degrees."""
        error = metrics.angle_error(estimate, position)
        self.samples += len(error)
        self._squares += float(np.square(error).sum())
        self._peak = float(np.maximum(self._peak, metrics.peak(error)))  # keeps a NaN
        for name, sums in self._normal_equations.items():
            shapes = _SHAPES[name](position)
            self._normal_equations[name] = sums + shapes @ np.vstack([shapes, error]).T
        return error

    def figure(self, name: str) -> float:
        if name == "peak":
            return self._peak
        left = self._squares
        if name != "rms" and np.isfinite(left):
            sums = self._normal_equations[name]
            weights = np.linalg.lstsq(sums[:, :-1], sums[:, -1], rcond=1e-10)[0]
            left = max(0.0, left - float(weights @ sums[:, -1]))
        return sqrt(left / self.samples)
