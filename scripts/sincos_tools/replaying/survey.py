"""The first pass over a capture: check every value, and keep an evenly spread few.

Plots and statistics use those few, so that memory does not grow with the capture.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sincos_models.motion import Floats
from sincos_tools.captures.capture import Capture, Values
from sincos_tools.captures.options import ROLES
from sincos_tools.errors import InputError
from sincos_tools.progress import progress
from sincos_tools.replaying.ring import Ring, find_ring

MOST_PICKS = 1 << 17


@dataclass(frozen=True)
class Survey:
    picks: NDArray[np.int64]  # sample numbers, rising
    values: dict[str, Floats]  # at the picks, by role
    extremes: dict[str, tuple[float, float]]  # of all samples

    @cached_property
    def ring(self) -> Ring | None:
        return find_ring(self.values["sin"], self.values["cos"])


def picks_in(picks: NDArray[np.int64], first: int, length: int) -> NDArray[np.int64]:
    """Where the picks are in the chunk that begins at sample `first`."""
    return picks[np.searchsorted(picks, first) : np.searchsorted(picks, first + length)] - first


def survey_capture(capture: Capture, code_bits: int | None) -> Survey:
    """With `code_bits`, sin and cos must be signed ADC codes of that width."""
    picks = _choose_picks(capture.samples)
    roles = [role for role in ROLES if role in capture.readers]
    kept: dict[str, list[Values]] = {role: [] for role in roles}
    extremes = dict.fromkeys(roles, (np.inf, -np.inf))
    done = 0
    with progress("checking", capture.samples) as reach:
        for chunk in capture.chunks(*roles):
            here = picks_in(picks, done, len(chunk["sin"]))
            for role, values in chunk.items():
                capture.check_finite(role, values, done)
                low, high = float(values.min()), float(values.max())
                if code_bits and role in ("sin", "cos"):
                    _check_codes(capture, role, values, (low, high), done, code_bits)
                extremes[role] = min(low, extremes[role][0]), max(high, extremes[role][1])
                kept[role].append(values[here])
            done += len(chunk["sin"])
            reach(done)
    for role, (low, high) in extremes.items():
        if low == high and role != "index":
            label = capture.columns[role].label
            raise InputError(f"{capture.name}: {label} is flat: every value is {low:g}")
    values_at_picks = {role: np.concatenate(kept[role], dtype=np.float64) for role in roles}
    return Survey(picks, values_at_picks, extremes)


def _choose_picks(samples: int) -> NDArray[np.int64]:
    """One at random from each stretch: a fixed stride could fall in step with the signal."""
    if samples <= MOST_PICKS:
        return np.arange(samples)
    edges = np.arange(MOST_PICKS + 1) * samples // MOST_PICKS
    return np.random.default_rng(0).integers(edges[:-1], edges[1:])


def _check_codes(
    capture: Capture, role: str, values: Values, span: tuple[float, float], first: int, bits: int
) -> None:
    top = 1 << (bits - 1)
    if span[0] < -top or span[1] >= top:
        wide = values.astype(np.float64)
        wrong = (wide < -top) | (wide >= top)
        problem = f"is outside {-top} to {top - 1}, the signed codes of --adc-bits {bits}"
    elif values.dtype.kind == "f" and (wrong := values != np.rint(values)).any():
        problem = "is not a whole number"
    else:
        return
    at = int(wrong.argmax())
    problem = f"{float(values[at]):.10g} {problem}; without --codes the values are scaled to fit"
    raise capture.bad_value(role, first + at, problem)
