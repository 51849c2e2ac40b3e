"""Fixed-point arithmetic and state records shared by the block models."""

from typing import Any

import numpy as np
from numba.extending import register_jitable
from numpy.typing import NDArray

Record = Any  # a numpy record: numba reads and writes its fields as attributes
Words = NDArray[np.int64]


def record(names: str = "", **nested: Any) -> np.dtype[np.void]:
    """A record type with an int64 for each name, and the nested types or (type, shape) pairs."""
    return np.dtype([(name, np.int64) for name in names.split()] + list(nested.items()), align=True)


def zeros(kind: np.dtype[np.void], length: int = 1) -> Record:
    """Records in their reset state, whose fields plain Python can reach as attributes too."""
    return np.zeros(length, kind).view(np.recarray)


def sine_table(phase_bits: int, amplitude: int, *, quarters: int = 0, bias: int = 0) -> Words:
    """sincos_sine: the wave at the middle of each phase step, `quarters` of a period ahead."""
    turns = (np.arange(1 << phase_bits) + 0.5) / (1 << phase_bits) + quarters / 4
    return bias + np.rint(amplitude * np.sin(2 * np.pi * turns)).astype(np.int64)


@register_jitable
def clamp(value: int, low: int, high: int) -> int:
    return min(max(value, low), high)


@register_jitable
def saturate(value: int, bits: int) -> int:
    return clamp(value, -(1 << (bits - 1)), (1 << (bits - 1)) - 1)


@register_jitable
def signed(value: int, bits: int) -> int:
    """The low `bits` of `value`, read as two's complement."""
    return (value << (64 - bits)) >> (64 - bits)


@register_jitable
def size(value: int) -> int:
    """One's-complement magnitude: it needs no adder, and the most negative code fits."""
    return value ^ (value >> 63)


@register_jitable
def sticky_shift(value: int, bits: int) -> int:
    """A right shift whose dropped bits set the last one: that rounds without bias or adder."""
    return value >> bits | (value & ((1 << bits) - 1) != 0)


@register_jitable
def retrigger(timer: int, start: bool) -> int:
    """sincos_timer, one step on: it runs for 63 steps from the last `start`."""
    return 63 if start else max(timer - 1, 0)


@register_jitable
def line_crossing(before: int, after: int, bits: int) -> int:
    """+1 or -1 if the shorter way from one angle to the next passes zero."""
    return (before + signed(after - before, bits)) >> bits
