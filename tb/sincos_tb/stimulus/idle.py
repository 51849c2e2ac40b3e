"""Patterns of idle clocks between samples."""

import numpy as np

from sincos_tb.stimulus.commands import Row

IDLE_PATTERNS = ("none", "alternate", "steady", "random", "bursts")
_LONGER_THAN_ANY_PIPELINE = 60


def idle_gaps(pattern: str, samples: int, rng: np.random.Generator) -> Row:
    """The idle clocks before each sample."""
    match pattern:
        case "none":
            return np.zeros(samples, np.int64)
        case "alternate":
            return np.ones(samples, np.int64)
        case "steady":
            return np.full(samples, rng.integers(2, 10))
        case "random":
            return rng.geometric(0.6, samples) - 1
        case "bursts":
            pauses = rng.integers(1, _LONGER_THAN_ANY_PIPELINE + 20, samples)
            return pauses * (rng.random(samples) < 0.02)
    raise ValueError(f"the idle pattern must be one of {', '.join(IDLE_PATTERNS)}, not {pattern!r}")
