"""Two comparators on an encoder's signals, and the quadrature counter behind them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sincos_models.signal.motion import Floats


@dataclass(frozen=True)
class Comparators:
    """All but `delay` are in lines, and include what the encoder's own errors do to the edges."""

    offset_sin: float = 0.0  # by which its high half is shorter at either end
    offset_cos: float = 0.0
    hysteresis: float = 0.0  # by which every edge comes late
    delay: float = 0.0  # samples

    def quarters(self, position: Floats, speed: ArrayLike) -> NDArray[np.int64]:
        """Edges passed, so that quarter 0 of a line has both comparators high."""
        seen = position - np.multiply(speed, self.delay) - self.hysteresis * np.sign(speed)
        edges = (
            self.offset_sin,
            0.25 - self.offset_cos,
            0.5 - self.offset_sin,
            0.75 + self.offset_cos,
        )
        return np.sum([np.floor(seen - edge) for edge in edges], axis=0).astype(np.int64) + 3


def pins(quarters: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The sine's comparator and the cosine's."""
    return 1 - (quarters >> 1 & 1), 1 - (quarters + 1 >> 1 & 1)
