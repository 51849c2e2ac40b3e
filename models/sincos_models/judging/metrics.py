"""Errors against the true position: in electrical degrees, and with no mean removed."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sincos_models.cores.formats import Ellipse
from sincos_models.judging import baselines
from sincos_models.signal.encoder import Samples
from sincos_models.signal.motion import Floats


def angle_error(position: ArrayLike, true_position: ArrayLike) -> Floats:
    """Degrees within the line, -180 to 180, from positions in lines."""
    lines = np.subtract(position, true_position)
    return 360 * (lines - np.rint(lines))


def count_error(position: ArrayLike, true_position: ArrayLike) -> NDArray[np.int64]:
    """Whole lines gained or lost since the first sample."""
    lines = np.rint(np.subtract(position, true_position)).astype(np.int64)
    return lines - lines[0]


def rms(error: ArrayLike) -> float:
    return float(np.sqrt(np.mean(np.square(error))))


def peak(error: ArrayLike) -> float:
    return float(np.max(np.abs(error)))


def ideal_angle(samples: Samples, ellipse: Ellipse | None = None) -> Floats:
    """What a floating-point atan2 makes of the codes, given `ellipse` or the true parameters."""
    scale = samples.full_scale
    return baselines.angle(samples.sin / scale, samples.cos / scale, ellipse or samples.ellipse)


def misfit(samples: Samples, estimated: Ellipse) -> Floats:
    """The angle error that these estimates would leave with no noise and no harmonics."""
    true, angle = samples.ellipse, 2 * np.pi * samples.position
    sin = true.offset_sin + true.amplitude_sin * np.sin(angle + true.phase)
    cos = true.offset_cos + true.amplitude_cos * np.cos(angle)
    return angle_error(baselines.angle(sin, cos, estimated), samples.position)


def floor(samples: Samples) -> float:
    """The RMS error that noise and quantisation alone leave."""
    return rms(angle_error(ideal_angle(samples), samples.position))


def rms_per_revolution(error: Floats, true_position: Floats, lines: int) -> Floats:
    """RMS in each revolution's worth of travel, either way; the last may be incomplete."""
    travelled = np.cumsum(np.abs(np.diff(true_position, prepend=true_position[0])))
    # The small term keeps rounding from moving a sample that lies on a boundary.
    revolution = (travelled / lines + 1e-9).astype(np.int64)
    return np.sqrt(np.bincount(revolution, error**2) / np.bincount(revolution))
