"""Number formats at the ports of the cores, and their meaning in the paper's terms."""

from enum import IntFlag
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

PARAMETER_BITS = 24
PARAMETER_FRACTION = 19  # every parameter port is signed Q5.19
TABLE_BITS = 17
TABLE_FRACTION = 15  # a table word is signed Q2.15, added to the global parameter
LINE_NODES = 64
LINE_FRACTION = 20  # a word of the line table is signed, in 2^-20 line
LINE_PARAM, REVOLUTION_PARAM = 5, 6  # `table_param` of the two angle tables
RESIDUAL_BITS = 16
RESIDUAL_FRACTION = 14  # out_residual is signed Q2.14
SKEW_FRACTION = 15  # the skew setting is signed Q1.15, in samples
QUARTER_BITS = 16  # of each count in in_counter
COUNTER_BITS = 2 * QUARTER_BITS + 2
TRAVEL_BITS = 8  # with comparators, of the signed lines from one sample to the next
NOMINAL_AMPLITUDE = 0.8  # of full scale
NOMINAL_GAIN = round((1 << PARAMETER_FRACTION) / NOMINAL_AMPLITUDE)


class Fault(IntFlag):
    """Bits of `out_fault`, `fault_sticky` and `clear_faults`."""

    AMPLITUDE_LOW = 1
    AMPLITUDE_HIGH = 2
    CLIPPING = 4
    OVERSPEED = 8
    PARAMETER_LIMIT = 16
    RESIDUAL = 32
    COUNT_DOUBTFUL = 64
    INDEX_MISMATCH = 128


# The bits of `out_status`, lowest first. `make registers` derives the registers' fields from them.
STATUS_BITS = 24
STATUS_FLAGS = {
    "locked": "the parameters have settled, and the sample is sound",
    "homed": "an index pulse has been seen",
    "converged": "IHEC's table has stopped changing",
    "line_learning": "the line table is learning",
    "line_settled": "the line table has learned enough to be saved",
    "lock_overdue": "the shaft has gone limit_travel without lock",
    "overrun": "a sample came sooner than SAMPLE_CLOCKS allows, and was dropped",
}


def counter_words(
    quarters: ArrayLike, at_index: ArrayLike = 0, indexed: ArrayLike = 0, skipped: ArrayLike = 0
) -> NDArray[np.int64]:
    """The port in_counter: a quadrature count, and its value at the last index pulse; whether that
    came since the sample before, and whether the count skipped a quarter."""
    counts = [np.asarray(each, np.int64) % (1 << QUARTER_BITS) for each in (quarters, at_index)]
    flags = 2 * np.asarray(indexed, np.int64) + np.asarray(skipped, np.int64)
    return np.asarray((flags << QUARTER_BITS | counts[1]) << QUARTER_BITS | counts[0])


class Parameters(NamedTuple):
    """The words of the `load_*` and `cal_*` ports. With inputs in fractions of full scale:

    cos' = gain_cos * cos - offset_cos
    sin' = gain_sin * sin - offset_sin - shear * cos'

    and the radius of (cos', sin') ripples by harmonic_cos * cos 4e + harmonic_sin * sin 4e.
    """

    offset_sin: int = 0
    offset_cos: int = 0
    gain_sin: int = NOMINAL_GAIN
    gain_cos: int = NOMINAL_GAIN
    shear: int = 0
    harmonic_cos: int = 0
    harmonic_sin: int = 0


# The five that the table holds, in the order of `table_param`, and that `est_*` reports.
TABLE_PARAMETERS = Parameters._fields[:5]


class Ellipse(NamedTuple):
    """The paper's equations 2 and 3, in fractions of full scale and in radians."""

    offset_sin: NDArray[np.float64]
    offset_cos: NDArray[np.float64]
    amplitude_sin: NDArray[np.float64]
    amplitude_cos: NDArray[np.float64]
    phase: NDArray[np.float64]


def to_ellipse(
    offset_sin: ArrayLike,
    offset_cos: ArrayLike,
    gain_sin: ArrayLike,
    gain_cos: ArrayLike,
    shear: ArrayLike,
) -> Ellipse:
    """The signal that these parameter words correct exactly."""
    one = float(1 << PARAMETER_FRACTION)
    phase = np.arctan(np.divide(shear, one))
    return Ellipse(
        offset_sin=np.divide(offset_sin, gain_sin),
        offset_cos=np.divide(offset_cos, gain_cos),
        amplitude_sin=np.divide(one / np.cos(phase), gain_sin),
        amplitude_cos=np.divide(one, gain_cos),
        phase=phase,
    )


def skew_word(samples: float) -> int:
    """The `skew` setting for a sine that is sampled this much later than the cosine."""
    if not -1 <= samples <= 1:
        raise ValueError(f"the skew must be -1 to 1 sample, not {samples}")
    return min(round(float(samples) * (1 << SKEW_FRACTION)), (1 << SKEW_FRACTION) - 1)


def from_ellipse(
    offset_sin: float, offset_cos: float, amplitude_sin: float, amplitude_cos: float, phase: float
) -> Parameters:
    """The parameter words that correct this signal."""
    gain_sin = 1 / (amplitude_sin * np.cos(phase))
    gain_cos = 1 / amplitude_cos
    values = (offset_sin * gain_sin, offset_cos * gain_cos, gain_sin, gain_cos, np.tan(phase))
    return Parameters(*(round(float(value) * (1 << PARAMETER_FRACTION)) for value in values))
