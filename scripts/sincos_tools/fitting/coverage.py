"""Which part of a period the samples cover. Places are in lines."""

import numpy as np

from sincos_models.signal.motion import Floats

WIDEST_GAP = 1 / 12  # of a period, between the places that were sampled


def gaps(place: Floats, period: float = 1) -> tuple[Floats, Floats]:
    """Where each part without a sample ends, and its size: in periods, the widest first."""
    phases = np.sort(place / period % 1)
    sizes = np.diff(phases, prepend=phases[-1] - 1)
    order = np.argsort(-sizes)
    return phases[order], sizes[order]


def widest_gap(place: Floats, period: float) -> float:
    return float(gaps(place, period)[1][0]) if len(place) else 1.0


def arc_of(place: Floats) -> tuple[float, float] | None:
    """Its start and its length, if the samples keep to one arc of the line."""
    ends, sizes = gaps(place)
    is_arc = len(sizes) > 1 and sizes[0] > max(2.5 * sizes[1], 0.01)
    return (float(ends[0]), float(1 - sizes[0])) if is_arc else None
