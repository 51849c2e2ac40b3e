"""Find the ring from less than a turn round it, as on a joint; or from the true position."""

from dataclasses import replace
from math import tau

import numpy as np

from sincos_models.signal.motion import Floats
from sincos_tools.fitting.coverage import arc_of, gaps
from sincos_tools.fitting.strays import Mask, departure, passes, spread, waves, without_outliers
from sincos_tools.replaying.ring import Ring, refined

LEAST_ARC = 0.7  # lines; on less, harmonics spoil an ellipse that has only the radius to go by
_SHORTEST = 0.02  # lines
_CELLS = 48  # across the signal's range


def find_arc(signals: Floats) -> Ring | None:
    """An ellipse if the samples tell it. Else a circle, without a phase: round 0 if that can be."""
    low, high = np.quantile(signals, [0.002, 0.998], axis=1, method="nearest")
    middle, size = (high + low) / 2, float(np.max(high - low))
    if not np.all(high > low):
        return None
    points = np.array([1j, 1]) @ ((signals - middle[:, None]) / size).clip(-2, 2)
    chosen = passes(np.round(_CELLS * points))
    points, signals = points[chosen], signals[:, chosen]
    if len(points) < 8 or not (circle := _circle(points)):
        return None
    centre, radius, on_it = circle
    own = middle + size * np.array([centre.imag, centre.real]), np.full(2, size * radius)

    for start in own, (middle, (high - low) / 2):
        *place, phase = refined(signals, *start)
        ring = Ring(place[0], place[1], place[1], phase)
        radii, angle = ring.polar(signals)
        left, usual = departure(radii, angle)
        sound = np.abs(left) <= 4 * usual + 0.01
        widest, second = gaps(angle[sound])[1][:2]
        if phase is not None and usual < 0.05 and widest <= 1 - LEAST_ARC and second < 0.19:
            reach = np.abs(signals[:, sound] - ring.centre[:, None]).max(axis=1)
            return replace(ring, reach=reach, sweep=1 - widest)

    signals, ring = signals[:, on_it], Ring(own[0], own[1], own[1])
    if not ring.is_biased:
        amplitude = np.full(2, np.quantile(np.hypot(*signals), 0.9))
        ring = Ring(np.zeros(2), amplitude, amplitude)
    arc = arc_of(ring.polar(signals)[1])
    thickness = spread(np.abs(points - centre) / radius - 1)
    if not arc or arc[1] < _SHORTEST or thickness > 0.1 * min(1, tau * arc[1]):
        return None
    return replace(ring, sweep=arc[1])


def _circle(points: Floats) -> tuple[complex, float, Mask] | None:
    """By Taubin's fit, which does not shrink on a short arc: centre, radius and who lies on it."""

    def fit(kept: Mask) -> tuple[tuple[complex, float, Mask], Floats]:
        mean = points[kept].mean()
        z = points[kept] - mean
        power = np.mean(np.abs(z) ** 2) + 1e-30
        terms = np.array([(np.abs(z) ** 2 - power) / (2 * power**0.5), z.real, z.imag])
        bend, x, y = np.linalg.eigh(terms @ terms.T)[1][:, 0]
        offset = -complex(x, y) * power**0.5 / (bend or 1e-9)
        radius = (abs(offset) ** 2 + power) ** 0.5
        return (mean + offset, radius, kept), np.abs(points - mean - offset) - radius

    inside = np.abs(points) < 1
    return without_outliers(fit, inside) if inside.any() else None


def fit_channels(signals: Floats, true: Floats, orders: int = 1) -> tuple[Ring, Floats, float]:
    """Each channel against the true position. The ring of order 1; and as shares of that, the size
    of each higher order and what chance would give."""
    chosen = passes(np.round(true * 256 / min(np.ptp(true), 1)))
    basis, signals = waves(true[chosen], orders), signals[:, chosen].T

    def fit(kept: Mask) -> tuple[tuple[Floats, float], Floats]:
        terms = np.linalg.lstsq(basis[kept], signals[kept])[0].astype(np.float64)
        left = np.hypot(*(signals - basis @ terms).T)
        return (terms, spread(left)), left

    terms, noise = without_outliers(fit, np.ones(len(chosen), dtype=bool))
    phasors = terms[1 : orders + 1] - 1j * terms[orders + 1 :]
    amplitude, phase = np.abs(phasors[0]), np.angle(1j * phasors[0, 0] / phasors[0, 1])
    harmonics = np.mean(np.abs(phasors[1:]) / amplitude, axis=1)
    chance = 4 * noise / amplitude.mean() / len(chosen) ** 0.5
    return Ring(terms[0], amplitude, amplitude, float(phase)), harmonics, float(chance)
