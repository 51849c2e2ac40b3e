"""sincos_skew: interpolates the two channels to one instant, half a sample back."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record
from sincos_models.cores.formats import SKEW_FRACTION

SKEW = record("started sin cos lost clipped")  # the raw sample before


@register_jitable
def _between(newer: int, older: int, skew: int) -> int:
    """The code (1 + skew) / 2 samples before `newer`, rounded to nearest."""
    return (newer + older + 1 + ((older - newer) * skew >> SKEW_FRACTION)) >> 1


@register_jitable
def remove_skew(state: Record, skew: int, raw: Record, sin: int, cos: int) -> tuple[int, int]:
    """The aligned codes. `raw` gains the faults of the older sample that went into them."""
    lost, clipped = raw.lost, raw.clipped
    aligned = sin, cos
    if state.started and skew != 0:
        aligned = _between(sin, state.sin, skew), _between(cos, state.cos, -skew)
        raw.lost, raw.clipped = lost | state.lost, clipped | state.clipped
    state.started, state.sin, state.cos, state.lost, state.clipped = 1, sin, cos, lost, clipped
    return aligned
