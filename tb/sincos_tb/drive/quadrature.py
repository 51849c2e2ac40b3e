"""A quadrature decoder, as the receiver of the ABZ output has one."""

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.blocks.fixed import Words

_STATE = np.array([[2, 1], [3, 0]])  # by A and B: A leads B, and both are high in state 0


def decode(a: ArrayLike, b: ArrayLike) -> Words:
    """The count on every clock, from 0 in the first. Raises if A and B change together."""
    state = _STATE[np.asarray(a), np.asarray(b)]
    moves = np.diff(state, prepend=state[0]) % 4
    if np.any(moves == 2):
        raise ValueError(f"A and B changed together on clock {np.argmax(moves == 2)}")
    return np.cumsum(np.where(moves == 3, -1, moves))
