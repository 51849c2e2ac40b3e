"""Two's-complement wrap for plain integers of any size, and for arrays."""

from typing import TypeVar

from sincos_models.blocks.fixed import Words

Number = TypeVar("Number", int, Words)


def wrap(value: Number, bits: int) -> Number:
    """The low `bits` of `value`, read as signed. For an array, at most 62."""
    half = 1 << (bits - 1)
    return ((value + half) & (2 * half - 1)) - half
