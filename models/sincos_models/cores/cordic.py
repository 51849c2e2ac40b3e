"""Bit-true model of `sincos_cordic`: the angle and magnitude of a vector."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sincos_models.cores.config import ANGLE_BITS_RANGE
from sincos_models.cores.jit import cached_njit

IN_BITS_RANGE = (10, 20)
ANGLE_GUARD = 4  # fraction bits of the angle sum
MAGNITUDE_GUARD = 3  # fraction bits of the magnitude sum
GROUP_BITS = 4  # directions that share one look-up, which is one LUT4 a bit

_INVERSE_GAIN = round(2**30 / math.prod(math.sqrt(1 + 4.0**-step) for step in range(30)))

# Layout of the array from `cordic_constants`.
_ANGLE_BITS, _X_GUARD, _Y_GUARD, _LAST_ROTATION, _GROUPS, _MAGNITUDE_START = range(6)
_MAX_STEPS = ANGLE_BITS_RANGE[1] + 2
_TERM_SIGNS = 6
_TERM_SHIFTS = _TERM_SIGNS + _MAX_STEPS
_LOOKUPS = _TERM_SHIFTS + _MAX_STEPS


@dataclass(frozen=True)
class CordicModel:
    """One build of `sincos_cordic`. It has no state, so it runs in chunks of any size."""

    in_bits: int = 16
    angle_bits: int = 18

    def __post_init__(self) -> None:
        for name, (low, high) in {"in_bits": IN_BITS_RANGE, "angle_bits": ANGLE_BITS_RANGE}.items():
            if not low <= getattr(self, name) <= high:
                raise ValueError(f"{name} must be {low} to {high}, not {getattr(self, name)}")

    @property
    def latency(self) -> int:
        """Clocks from `in_valid` to `out_valid`."""
        return self.angle_bits + 2

    @property
    def parameters(self) -> dict[str, int]:
        """The Verilog parameters of `sincos_cordic`."""
        return {"IN_BITS": self.in_bits, "ANGLE_BITS": self.angle_bits}

    @property
    def directions(self) -> int:
        """Steps of atan(2^-i) that make up the angle, from i = 0."""
        return self.angle_bits + 2

    @property
    def y_guard(self) -> int:
        """Fraction bits of y."""
        return max(3, self.angle_bits - self.in_bits + 2)

    @property
    def x_guard(self) -> int:
        """Fraction bits of x, whose errors reach the angle only after a shift."""
        return max(2, self.y_guard - 2)

    @property
    def last_rotation(self) -> int:
        """The last step that changes x. Later ones divide y by it."""
        return max((self.in_bits + 1) // 2, self.angle_bits // 3 + 1)

    @property
    def gain_terms(self) -> list[tuple[int, int]]:
        """(sign, shift) of the fewest terms whose sum undoes the CORDIC gain, largest first."""
        bits = self.in_bits + 1
        # Stopping x early leaves it short by 4^-last_rotation / 3 on average.
        exact = _INVERSE_GAIN + (_INVERSE_GAIN >> 2 * self.last_rotation) // 3
        gain = ((exact >> (29 - bits)) + 1) >> 1
        digits = [(3 * gain >> bit + 1 & 1) - (gain >> bit + 1 & 1) for bit in range(bits)]
        return [(sign, bits - bit) for bit, sign in enumerate(digits) if sign][::-1]

    @property
    def lookups(self) -> list[list[int]]:
        """The angle that each group of directions adds, finest group first.

        A set bit means a step backwards. Each look-up is raised so that it is never negative;
        the coarsest takes that back, and adds the half LSB that rounds the sum.
        """
        steps = [round(math.atan(2.0**-i) / math.tau * 2**32) for i in range(11)]
        steps += [round(2**32 / math.tau) >> i for i in range(11, self.directions)]
        finest_first = steps[::-1]
        drop = 32 - self.angle_bits - ANGLE_GUARD
        lookups = []
        for first in range(0, self.directions, GROUP_BITS):
            group = finest_first[first : first + GROUP_BITS]
            coarsest = first + GROUP_BITS >= self.directions
            start = (1 << 31 - self.angle_bits) - sum(steps) if coarsest else 1 << drop - 1
            forwards = [
                sum(step for bit, step in enumerate(group) if not code >> bit & 1)
                for code in range(1 << GROUP_BITS)
            ]
            lookups.append([(start + 2 * angle) >> drop for angle in forwards])
        return lookups

    def run(self, x: ArrayLike, y: ArrayLike) -> dict[str, NDArray[np.int64]]:
        """`out_angle` and `out_magnitude` for each pair of signed codes."""
        x_codes, y_codes = self._codes("x", x), self._codes("y", y)
        if len(x_codes) != len(y_codes):
            raise ValueError(f"x has {len(x_codes)} samples but y has {len(y_codes)}")
        constants = cordic_constants(self.in_bits, self.angle_bits)
        angle, magnitude = _vectors(x_codes, y_codes, constants)
        return {"out_angle": angle, "out_magnitude": magnitude}

    def _codes(self, name: str, values: ArrayLike) -> NDArray[np.int64]:
        codes, limit = np.atleast_1d(values), 1 << self.in_bits - 1
        if codes.ndim != 1 or np.any((codes < -limit) | (codes >= limit) | (codes % 1 != 0)):
            raise ValueError(f"{name} must be a row of whole codes from {-limit} to {limit - 1}")
        return np.ascontiguousarray(codes, dtype=np.int64)


def cordic_constants(in_bits: int, angle_bits: int) -> NDArray[np.int64]:
    """Everything `vector` needs to know about a build, in a form that compiled code can take."""
    model = CordicModel(in_bits, angle_bits)
    terms, lookups = model.gain_terms, model.lookups
    constants = np.zeros(_LOOKUPS, dtype=np.int64)
    constants[_ANGLE_BITS] = angle_bits
    constants[_X_GUARD] = model.x_guard
    constants[_Y_GUARD] = model.y_guard
    constants[_LAST_ROTATION] = model.last_rotation
    constants[_GROUPS] = len(lookups)
    # Half an LSB to round the sum, and what truncating each term takes from it on average.
    constants[_MAGNITUDE_START] = ((1 << MAGNITUDE_GUARD) + sum(s for s, _ in terms) - 1) // 2
    for rank, (sign, shift) in enumerate(terms):
        step = angle_bits - 1 - rank  # small terms take x early, before it has quite settled
        constants[_TERM_SIGNS + step] = sign
        constants[_TERM_SHIFTS + step] = shift + model.x_guard - MAGNITUDE_GUARD
    return np.concatenate([constants, np.ravel(lookups)])


@cached_njit(inline="always")
def _round_shift(value: int, shift: int) -> int:
    return ((value << 1 >> shift) + 1) >> 1


@cached_njit()
def vector(x: int, y: int, constants: NDArray[np.int64]) -> tuple[int, int]:
    """(angle, magnitude) of one pair of codes."""
    angle_bits, x_guard, y_guard = constants[_ANGLE_BITS], constants[_X_GUARD], constants[_Y_GUARD]

    # Mirror the vector into the first quadrant. `height` is |y| less half its LSB, so that
    # inverting its bits negates it exactly.
    left = int(x < 0)
    backwards = left ^ int(y < 0)
    length = abs(x) << x_guard
    height = (y << y_guard) ^ (y >> 63)

    # Turn it towards the x axis by atan(2^-step), and mirror it back up when it overshoots.
    directions = backwards
    magnitude = constants[_MAGNITUDE_START]
    for step in range(angle_bits + 1):
        lowered = height - _round_shift(length << y_guard - x_guard, step)
        if step <= constants[_LAST_ROTATION]:
            length += _round_shift(height, step + y_guard - x_guard)
        overshoot = lowered >> 63
        height = lowered ^ overshoot
        backwards ^= overshoot & 1
        directions = directions << 1 | backwards
        magnitude += constants[_TERM_SIGNS + step] * (length >> constants[_TERM_SHIFTS + step])

    angle = left << angle_bits + ANGLE_GUARD - 1
    for group in range(constants[_GROUPS]):
        code = directions >> GROUP_BITS * group & (1 << GROUP_BITS) - 1
        angle += constants[_LOOKUPS + (group << GROUP_BITS) + code]
    if length >> x_guard == 0:
        angle = 0
    return angle >> ANGLE_GUARD & (1 << angle_bits) - 1, magnitude >> MAGNITUDE_GUARD


@cached_njit()
def _vectors(
    x: NDArray[np.int64], y: NDArray[np.int64], constants: NDArray[np.int64]
) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    angle, magnitude = np.empty_like(x), np.empty_like(x)
    for sample in range(len(x)):
        angle[sample], magnitude[sample] = vector(x[sample], y[sample], constants)
    return angle, magnitude
