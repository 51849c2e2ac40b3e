"""sincos_comparators: from the pins on every clock since reset to the core's in_counter."""

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.blocks.fixed import Words
from sincos_models.cores.formats import counter_words

FILTER_CLOCKS = 4


def _held(values: Words, fresh: ArrayLike) -> Words:
    """The latest of `values` that was fresh, or 0 before the first."""
    latest = np.maximum.accumulate(np.where(fresh, np.arange(1, len(values) + 1), 0))
    return np.append(0, values)[latest]


def _filtered(pin: Words, clocks: int) -> Words:
    ones = np.convolve(pin, np.ones(clocks, np.int64))[: len(pin)]
    return _held(pin, ones % clocks == 0)


def counted(
    cmp_sin: Words,
    cmp_cos: Words,
    index: Words,
    strobes: ArrayLike,
    index_phase: int = 2,
    filter_clocks: int = FILTER_CLOCKS,
) -> Words:
    """A word for each of the clocks on which the strobe rises."""
    below, left, high = (_filtered(pin, filter_clocks) for pin in (1 - cmp_sin, 1 - cmp_cos, index))
    step = np.diff(2 * below + (below ^ left), prepend=0) % 4
    backward = _held(step >> 1, step & 1)
    quarters = np.cumsum(step - 4 * (backward & step >> 1))
    before = np.append(0, quarters[:-1])
    marks = high & (before % 4 != index_phase >> 2 ^ 2)
    taken = np.add(strobes, filter_clocks - 1)
    indexed, skipped = (np.diff(np.cumsum(e)[taken], prepend=0) > 0 for e in (marks, step == 2))
    return counter_words(quarters[taken], _held(before, marks)[taken], indexed, skipped)
