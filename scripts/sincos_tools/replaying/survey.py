"""The first pass over a capture: check every value, and keep an evenly spread few.

Plots and statistics use those few, so that memory does not grow with the capture.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sincos_models.signal.motion import Floats
from sincos_tools.captures.capture import Capture, Values
from sincos_tools.captures.options import ROLES
from sincos_tools.errors import SMALLEST, InputError
from sincos_tools.fitting.strays import Mask, find_strays
from sincos_tools.progress import progress
from sincos_tools.replaying.arc import find_arc
from sincos_tools.replaying.ring import Ring, find_ring

MOST_PICKS = 1 << 17
_BURST = 4096  # samples
_MOST_BURSTS = 32


@dataclass(frozen=True)
class Survey:
    picks: NDArray[np.int64]  # sample numbers, rising
    values: dict[str, Floats]  # at the picks, by role
    extremes: dict[str, tuple[float, float]]  # of all samples
    bursts: list[Floats]  # sine and cosine in unbroken stretches, for what needs neighbours
    ring: Ring | None
    strays: Mask  # the picks that leave the ring

    @cached_property
    def signals(self) -> Floats:
        return np.array([self.values["sin"], self.values["cos"]])


def picks_in(picks: NDArray[np.int64], first: int, length: int) -> NDArray[np.int64]:
    """Where the picks are in the chunk that begins at sample `first`."""
    return picks[np.searchsorted(picks, first) : np.searchsorted(picks, first + length)] - first


def survey_capture(capture: Capture, are_codes: bool, most_picks: int | None = None) -> Survey:
    picks = _choose_picks(capture.samples, most_picks or MOST_PICKS)
    roles = [role for role in ROLES if role in capture.readers]
    kept: dict[str, list[Values]] = {role: [] for role in roles}
    extremes = dict.fromkeys(roles, (np.inf, -np.inf))
    bursts, done = _Bursts(capture.samples), 0
    with progress("checking", capture.samples) as reach:
        for chunk in capture.chunks(*roles):
            here = picks_in(picks, done, len(chunk["sin"]))
            for role, values in chunk.items():
                capture.check_finite(role, values, done)
                low, high = float(values.min()), float(values.max())
                if are_codes and role in ("sin", "cos") and values.dtype.kind == "f":
                    _check_whole(capture, role, values, done)
                extremes[role] = min(low, extremes[role][0]), max(high, extremes[role][1])
                kept[role].append(values[here])
            bursts.offer(chunk["sin"], chunk["cos"], done)
            done += len(chunk["sin"])
            reach(done)
    for role, (low, high) in extremes.items():
        if high - low < SMALLEST and role != "index":
            swing = f"it swings by only {high - low:.3g}; scale it up"
            how = f"every value is {low:g}" if low == high else swing
            raise InputError(f"{capture.name}: {capture.columns[role].label} is flat: {how}")
    values_at_picks = {role: np.concatenate(kept[role], dtype=np.float64) for role in roles}
    whole = [np.array([values_at_picks["sin"], values_at_picks["cos"]])]
    unbroken = whole if len(picks) == capture.samples else bursts.kept() or whole
    return Survey(picks, values_at_picks, extremes, unbroken, *_ring_and_strays(whole[0]))


def _ring_and_strays(signals: Floats) -> tuple[Ring | None, Mask]:
    ring = _ring_or_arc(signals)
    strays = find_strays(*ring.polar(signals)) if ring else np.zeros(signals.shape[1], dtype=bool)
    if strays.any() and not strays.all():
        ring = _ring_or_arc(signals[:, ~strays]) or ring
    return ring, strays


def _ring_or_arc(signals: Floats) -> Ring | None:
    """On a short arc, noise can pass for a small or thin ring that leaves out much of the path."""

    def holds(ring: Ring) -> bool:
        return bool(np.mean(np.abs(ring.polar(signals)[0] - 1) < 0.5) > 0.9)

    if (ring := find_ring(*signals)) and holds(ring):
        return ring
    arc = find_arc(signals)
    return arc if not ring or (arc and arc.phase is None and holds(arc)) else ring


class _Bursts:
    """One from each part of the capture: any in which the signal moves."""

    def __init__(self, samples: int) -> None:
        self._samples = samples
        self._best: dict[int, tuple[float, Floats]] = {}
        self._random = np.random.default_rng(0)
        self._probes = self._random.integers(_BURST, size=16)

    def offer(self, sin: Values, cos: Values, first: int) -> None:
        starts = np.arange(0, len(sin) - _BURST + 1, _BURST)
        probed = sin[starts[:, None] + self._probes].astype(np.float64)
        scores = np.ptp(probed, axis=1) * self._random.uniform(0.5, 1, len(starts))
        for start, score in zip(starts.tolist(), scores.tolist(), strict=True):
            part = (first + start) * _MOST_BURSTS // self._samples
            if part not in self._best or score > self._best[part][0]:
                burst = [values[start : start + _BURST] for values in (sin, cos)]
                self._best[part] = score, np.array(burst, dtype=np.float64)

    def kept(self) -> list[Floats]:
        return [burst for _, burst in self._best.values()]


def _choose_picks(samples: int, most: int) -> NDArray[np.int64]:
    """One at random from each stretch: a fixed stride could fall in step with the signal."""
    if samples <= most:
        return np.arange(samples)
    edges = np.arange(most + 1) * samples // most
    return np.random.default_rng(0).integers(edges[:-1], edges[1:])


def _check_whole(capture: Capture, role: str, values: Values, first: int) -> None:
    if (wrong := values != np.rint(values)).any():
        at = int(wrong.argmax())
        problem = "is not a whole number; without --codes the values are scaled to fit"
        raise capture.bad_value(role, first + at, f"{float(values[at]):.10g} {problem}")
