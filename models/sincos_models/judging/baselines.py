"""Static corrections to compare the cores with. Signals may be in any unit; angles are in lines."""

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.cores.formats import Ellipse
from sincos_models.signal.motion import Floats


def correct(sin: ArrayLike, cos: ArrayLike, ellipse: Ellipse) -> tuple[Floats, Floats]:
    """Invert the paper's equations 2 and 3, which maps `ellipse` onto the unit circle."""
    unit_cos = np.subtract(cos, ellipse.offset_cos) / ellipse.amplitude_cos
    shifted_sin = np.subtract(sin, ellipse.offset_sin) / ellipse.amplitude_sin
    return (shifted_sin - unit_cos * np.sin(ellipse.phase)) / np.cos(ellipse.phase), unit_cos


def angle(sin: ArrayLike, cos: ArrayLike, ellipse: Ellipse | None = None) -> Floats:
    """The angle within the line, -1/2 to 1/2; uncorrected if there is no `ellipse`."""
    if ellipse is not None:
        sin, cos = correct(sin, cos, ellipse)
    return np.arctan2(sin, cos, dtype=np.float64) / (2 * np.pi)


def unwrap(angles: ArrayLike) -> Floats:
    """Position from angles that are under half a line apart."""
    return np.unwrap(np.asarray(angles, dtype=np.float64), period=1.0)


def min_max(sin: ArrayLike, cos: ArrayLike) -> Ellipse:
    """Offsets and amplitudes from each channel's extremes. It cannot see a phase error."""
    signals = np.array([sin, cos], dtype=np.float64)
    low, high = signals.min(axis=1), signals.max(axis=1)
    if not np.all(high > low):
        raise ValueError("a channel is flat")
    offset, amplitude = (high + low) / 2, (high - low) / 2
    return Ellipse(offset[0], offset[1], amplitude[0], amplitude[1], np.zeros(()))


def fit_ellipse(sin: ArrayLike, cos: ArrayLike) -> Ellipse:
    """Heydemann's correction: the conic that fits all samples best, by linear least squares."""
    box = min_max(sin, cos)
    y, x = correct(sin, cos, box)  # near the unit circle, so the fit is well conditioned
    terms = np.stack([x * x, x * y, y * y, x, y])
    (xx, xy, yy, *linear), _, rank, _ = np.linalg.lstsq(terms @ terms.T, terms.sum(axis=1))
    determinant = xx * yy - xy * xy / 4
    if rank < len(terms) or determinant <= 0 or xx <= 0:
        raise ValueError("the samples do not lie on an ellipse")
    form = np.array([[xx, xy / 2], [xy / 2, yy]])
    centre = np.linalg.solve(form, -np.array(linear) / 2)
    size = (1 + centre @ form @ centre) / determinant
    return Ellipse(
        offset_sin=box.offset_sin + box.amplitude_sin * centre[1],
        offset_cos=box.offset_cos + box.amplitude_cos * centre[0],
        amplitude_sin=box.amplitude_sin * np.sqrt(size * xx),
        amplitude_cos=box.amplitude_cos * np.sqrt(size * yy),
        phase=np.arcsin(-xy / 2 / np.sqrt(xx * yy)),
    )
