"""Make the sine and cosine: of a file for each, of differential pairs, or of three phases."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from sincos_tools.captures import names
from sincos_tools.captures.capture import Capture, Reader, Values
from sincos_tools.captures.options import PHASES
from sincos_tools.errors import InputError


def join_files(sine: Capture, cosine: Capture) -> Capture:
    if sine.samples != cosine.samples:
        raise InputError(
            f"{sine.name} has {sine.samples} samples, but {cosine.name} has {cosine.samples}"
        )
    if "time" in sine.readers and "time" in cosine.readers:
        _check_same_instants(sine, cosine)
    warnings = [f"{one.name}: {warning}" for one in (sine, cosine) for warning in one.warnings]
    if any(names.mentions(sine.columns["sin"].name, word) for word in ("cos", "i")):
        warnings.append(
            f"the first file is taken as the sine, but holds {sine.columns['sin'].name}"
        )
    return replace(
        sine,
        name=f"{sine.name} and {cosine.name}",
        columns=sine.columns | {r: c for r, c in cosine.columns.items() if r not in sine.columns},
        readers=cosine.readers | sine.readers,
        warnings=warnings,
        locate=lambda sample: f"sample {sample}",
    )


def _check_same_instants(sine: Capture, cosine: Capture) -> None:
    first, second = (
        one.time_offset + one.time_scale * next(one.readers["time"]()).astype(np.float64)
        for one in (sine, cosine)
    )
    at = int(np.abs(first - second).argmax())
    if abs(first[at] - second[at]) > 1.01 * np.ptp(first) / (len(first) - 1):
        raise InputError(
            f"{sine.name} and {cosine.name} were not recorded together: sample {at} is at time "
            f"{first[at]:g} in one and {second[at]:g} in the other"
        )


def form_pair(capture: Capture) -> None:
    """Replace the wires that were read with `sin` and `cos`, which is all that later steps see."""
    readers, columns = capture.readers, capture.columns
    for role in ("sin", "cos"):
        if negative := readers.pop(f"{role}_neg", None):
            readers[role] = partial(_sum, (1, readers[role]), (-1, negative))
    if PHASES[0] in readers:
        # Clarke's transform, as adders and shifts do it, so that codes stay whole.
        a, b, c = map(readers.pop, PHASES)
        readers["sin"] = partial(_sum, (2, b), (-2, c))
        readers["cos"] = partial(_sum, (2, a), (-1, b), (-1, c))
        capture.sin_gain = 2 / 3**0.5
        labels = [columns[role].label for role in PHASES]
        columns["sin"] = replace(columns[PHASES[1]], name="2 ({1} - {2})".format(*labels))
        columns["cos"] = replace(columns[PHASES[0]], name="2 {} - {} - {}".format(*labels))


def _sum(*terms: tuple[int, Reader]) -> Iterator[Values]:
    factors, readers = zip(*terms, strict=True)
    for parts in zip(*(read() for read in readers), strict=True):
        yield np.sum([f * p.astype(np.float64) for f, p in zip(factors, parts, strict=True)], 0)
