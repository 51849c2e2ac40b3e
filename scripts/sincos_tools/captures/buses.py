"""Decide whether whole numbers, such as a logic analyser's buses, are two's complement or unsigned.

The radix is only how an analyser or a program was told to print the bits. Read the wrong way, the
circle of sine against cosine breaks into four pieces in the corners, which is easy to tell.
"""

from collections.abc import Iterable, Iterator
from functools import partial

import numpy as np

from sincos_tools.captures.capture import Capture, Reader, Values
from sincos_tools.captures.options import WIRES


def interpret_buses(capture: Capture, bus_format: str | None) -> None:
    buses = {
        role: column
        for role, column in capture.columns.items()
        if role in WIRES and column.radix != "signed"
    }
    if not buses or not _are_words(next(capture.readers[role]()) for role in buses):
        return  # the start of most captures settles it, and saves a pass
    raw = capture.thinned(*buses)
    if not _are_words(raw.values()):
        return
    first = next(iter(buses.values()))
    # Where the file gives no width, two's complement has its sign in the highest bit in use.
    in_use = max(int(values.max()) for values in raw.values()).bit_length()
    bits = {role: column.bits or in_use for role, column in buses.items()}
    signed = bus_format == "signed"
    if not bus_format:
        signed = bool(first.bits) and first.radix not in ("", "unsigned")
        ways = [list(raw.values()), [_signed(raw[role], bits[role]) for role in bits]]
        is_doubtful = len(bits) == 2 and (first.radix or first.bits or _is_circle(ways[1]))
        if is_doubtful and _is_clearly_better(ways[not signed], ways[signed]):
            signed = not signed
            capture.warnings.append(
                f"the {first.radix or 'decimal'} buses were read as "
                f"{'signed' if signed else 'unsigned'} numbers, "
                "because only so do they trace a circle; --bus-format overrides this"
            )
    if signed:
        excitation = capture.columns.get("excitation")
        if excitation and excitation.radix != "signed":
            words = capture.thinned("excitation")["excitation"]
            if _are_words([words]) and words.max() > 1:  # and no logic level
                bits["excitation"] = excitation.bits or int(words.max()).bit_length()
        for role, width in bits.items():
            capture.readers[role] = partial(_read_signed, capture.readers[role], width)


def _are_words(signals: Iterable[Values]) -> bool:
    return all(np.all((values >= 0) & (values == np.rint(values))) for values in signals)


def _is_circle(signals: list[Values]) -> bool:
    """Square waves from rail to rail shrink too when read as signed, but only to their noise."""
    return all(len(np.unique(values)) > 20 for values in signals) and _raggedness(signals) < 0.2


def _signed(values: Values, bits: int) -> Values:
    return np.where(values >= 2.0 ** (bits - 1), values - 2.0**bits, values)


def _read_signed(reader: Reader, bits: int) -> Iterator[Values]:
    return (_signed(values, bits) for values in reader())


def _is_clearly_better(other: list[Values], assumed: list[Values]) -> bool:
    """A signal read wrongly spans the whole bus; if both ways do, it is the less round."""
    if all(len(np.unique(values)) < 3 for values in assumed):
        return False  # logic levels
    spans = [np.ptp(way, axis=1).sum() for way in (other, assumed)]
    if max(spans) > 1.1 * min(spans):
        return bool(spans[0] < spans[1])
    return _raggedness(other) < _raggedness(assumed) / 2


def _raggedness(signals: list[Values]) -> float:
    sin, cos = ((values - values.min()) / (np.ptp(values) or 1) - 0.5 for values in signals)
    radius = np.hypot(sin, cos)
    return float(radius.std() / (radius.mean() or 1))
