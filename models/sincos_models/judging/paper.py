"""HEC and IHEC in floating point, as published by Albrecht, Klöck, Martens and Schumacher.

"Online Estimation and Correction of Systematic Encoder Line Errors", Machines, 2017. Names follow
the paper: A is the sine, B the cosine, and their nominal amplitude is 1. Neither method corrects
the phase error.
"""

from math import atan2, cos, sin
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import convolve1d

from sincos_models.cores.jit import cached_njit
from sincos_models.signal.motion import Floats

NAMES = ("Oa", "Ua", "Ob", "Ub")  # the order of equation 7
NOMINAL = (0.0, 1.0, 0.0, 1.0)


class Estimates(NamedTuple):
    angle: Floats  # in lines, -1/2 to 1/2
    parameters: Floats  # shape (4, samples): what each sample was corrected with


@cached_njit(error_model="numpy")
def _observe(a: Floats, b: Floats, rates: Floats, state: Floats) -> tuple[Floats, Floats]:
    angles, history = np.empty(len(a)), np.empty((4, len(a)))
    for n in range(len(a)):
        history[:, n] = state
        o_a, u_a, o_b, u_b = state
        angle = atan2((a[n] - o_a) / u_a, (b[n] - o_b) / u_b)  # equations 8 and 9
        e_a = a[n] - o_a - u_a * sin(angle)  # equation 10
        e_b = b[n] - o_b - u_b * cos(angle)
        state[0] += rates[0] * e_a  # the integrators of figure 4
        state[1] += rates[1] * e_a * sin(angle)
        state[2] += rates[2] * e_b
        state[3] += rates[3] * e_b * cos(angle)
        angles[n] = angle
    return angles / (2 * np.pi), history


class PaperHec:
    """Section 3. `rate` is lambda times the sample period: one number, or one for each of NAMES."""

    def __init__(self, rate: ArrayLike) -> None:
        self.rates = np.full(4, rate, dtype=np.float64)
        self.parameters = np.array(NOMINAL)

    def run(self, a: ArrayLike, b: ArrayLike) -> Estimates:
        a, b = np.asarray(a, dtype=np.float64), np.asarray(b, dtype=np.float64)
        if a.shape != b.shape:
            raise ValueError(f"the channels differ in length: {a.shape} and {b.shape}")
        return Estimates(*_observe(a, b, self.rates, self.parameters))


class PaperIhec:
    """Section 4, which needs a constant speed and a whole number of samples per line.

    The table has an entry for each sample of a pass over `lines` lines, and is updated after each
    pass until no entry changes by `threshold`. A `closed` pass is one revolution and joins its
    own start; otherwise the error outside it is zero, as in the paper's figure 8.
    """

    def __init__(
        self,
        lines: int,
        samples_per_line: int,
        rate: ArrayLike = 1.0,
        threshold: float = 0.0,
        closed: bool = True,
    ) -> None:
        self.window = samples_per_line  # T_F
        self.rates = np.full(4, rate, dtype=np.float64)
        self.threshold = threshold
        self.closed = closed
        self.table = np.outer(NOMINAL, np.ones(lines * samples_per_line))
        self.iterations = 0
        self.stopped = False
        self._weighted_errors = np.zeros_like(self.table)
        self._entry = 0

    def run(self, a: ArrayLike, b: ArrayLike) -> Estimates:
        signals = np.array([a, b], dtype=np.float64)
        length = self.table.shape[1]
        pass_ends = range(length - self._entry, signals.shape[1], length)
        parts = [self._within_pass(*part) for part in np.split(signals, pass_ends, axis=1)]
        return Estimates(*(np.concatenate(each, axis=-1) for each in zip(*parts, strict=True)))

    def _within_pass(self, a: Floats, b: Floats) -> Estimates:
        entries = slice(self._entry, self._entry + len(a))
        o_a, u_a, o_b, u_b = used = self.table[:, entries].copy()
        corrected_a, corrected_b = (a - o_a) / u_a, (b - o_b) / u_b
        angle = np.arctan2(corrected_a, corrected_b)
        e_a, e_b = corrected_a - np.sin(angle), corrected_b - np.cos(angle)  # equation 16
        # Equations 19 to 22, but for the factor lambda / T_F that they share.
        weighted = (e_a, 2 * np.sin(angle) * e_a, e_b, 2 * np.cos(angle) * e_b)
        self._weighted_errors[:, entries] = weighted
        self._entry = entries.stop % self.table.shape[1]
        if entries.stop == self.table.shape[1] and not self.stopped:
            self._update()
        return Estimates(angle / (2 * np.pi), used)

    def _update(self) -> None:
        # The double sum of equation 17 is a convolution with a triangle two lines wide.
        box = np.full(self.window, 1 / self.window)
        edges = "wrap" if self.closed else "constant"
        filtered = convolve1d(self._weighted_errors, np.convolve(box, box), mode=edges)
        change = self.rates[:, np.newaxis] * filtered
        self.table += change  # equation 18
        self.iterations += 1
        self.stopped = bool(np.abs(change).max() < self.threshold)
