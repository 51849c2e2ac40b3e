"""Decide whether a logic analyser's buses hold two's complement or unsigned numbers.

The radix is only how the analyser was told to print the bits. Read the wrong way, the circle of
sine against cosine breaks into four pieces in the corners, which is easy to tell.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from sincos_tools.captures.capture import Capture, Reader, Values


def interpret_buses(capture: Capture, bus_format: str | None) -> None:
    bits = {
        role: column.bits
        for role, column in capture.columns.items()
        if role in ("sin", "cos") and column.bits and column.radix not in ("", "signed")
    }
    if not bits:
        return
    signed = bus_format == "signed"
    if not bus_format:
        radix = capture.columns[next(iter(bits))].radix
        signed = radix != "unsigned"
        step = max(1, capture.samples // 20000) | 1
        chunks = [{role: part[role][::step] for role in part} for part in capture.chunks(*bits)]
        raw = {role: np.concatenate([chunk[role] for chunk in chunks]) for role in bits}
        ways = [list(raw.values()), [_signed(raw[role], bits[role]) for role in bits]]
        if len(bits) == 2 and _is_clearly_better(ways[not signed], ways[signed]):
            signed = not signed
            capture.warnings.append(
                f"the {radix} buses were read as {'signed' if signed else 'unsigned'} numbers, "
                "because only so do they trace a circle; --bus-format overrides this"
            )
    if signed:
        for role, width in bits.items():
            capture.readers[role] = partial(_read_signed, capture.readers[role], width)


def _signed(values: Values, bits: int) -> Values:
    return np.where(values >= 2.0 ** (bits - 1), values - 2.0**bits, values)


def _read_signed(reader: Reader, bits: int) -> Iterator[Values]:
    return (_signed(values, bits) for values in reader())


def _is_clearly_better(other: list[Values], assumed: list[Values]) -> bool:
    """A signal read wrongly spans the whole bus; if both ways do, it is the less round."""
    spans = [np.ptp(way, axis=1).sum() for way in (other, assumed)]
    if max(spans) > 1.1 * min(spans):
        return bool(spans[0] < spans[1])
    return _raggedness(other) < _raggedness(assumed) / 2


def _raggedness(signals: list[Values]) -> float:
    sin, cos = ((values - values.min()) / (np.ptp(values) or 1) - 0.5 for values in signals)
    radius = np.hypot(sin, cos)
    return float(radius.std() / (radius.mean() or 1))
