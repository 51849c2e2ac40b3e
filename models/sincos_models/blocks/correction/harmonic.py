"""sincos_harmonic and its observer: a third harmonic, seen as radius ripple four times a line."""

import numpy as np
from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, clamp, record, sine_table
from sincos_models.blocks.learning.observer import bound, gradient, to_port
from sincos_models.blocks.learning.update import READ_SAMPLES, RING, STEP_SAMPLES
from sincos_models.cores.formats import PARAMETER_FRACTION

UPDATE_DELAY = 8
LIMIT = 2  # each component stays within 2/16
SLOW_SPEED = 124  # in 1/1024 line per sample
WAVE_BITS = 7
RADIAL_SIN, RADIAL_COS = (sine_table(WAVE_BITS, 128, quarters=q) for q in (0, 1))  # in 1/128
TURN_SIN, TURN_COS = (sine_table(WAVE_BITS, 163, quarters=q) for q in (0, 1))  # 1024 / 2 pi
# With a phase error, part of the harmonic passes for an ellipse, and correcting that twists the
# angle. The factor is 4 where the whole waveform is shifted, 1 where only its fundamental is.
SHEAR_TWIST = 3 * 163
SHEAR_COS, SHEAR_SIN = (
    sine_table(6, SHEAR_TWIST, quarters=1, bias=SHEAR_TWIST // 2),
    sine_table(6, SHEAR_TWIST),
)
BASIS = np.column_stack([sine_table(4, 32, quarters=1), sine_table(4, 32)])

HARMONIC = record("visited too_fast trusted_from", accumulators=(np.int64, 2))
HARMONIC_UPDATE = record("learn error phase", steps=(np.int64, 2))


@register_jitable
def _used(build: Record, word: int) -> int:
    return word & -1 << (PARAMETER_FRACTION - (build.signal_bits - 2))


@register_jitable
def applied(state: Record, build: Record, settings: Record, param: int) -> int:
    """A component as the multipliers take it, Q5.19."""
    return (
        _used(build, to_port(build, state.accumulators[param])) if settings.harmonic_enable else 0
    )


@register_jitable
def _sheared(build: Record, part: int, shear: int) -> int:
    return _used(build, part * (shear >> (PARAMETER_FRACTION - 8)) >> 8)


@register_jitable
def remove_harmonic(
    build: Record, cos_part: int, sin_part: int, shear: int, angle: int, radius: int
) -> tuple[int, int]:
    """The angle, and the radius error in Q2.(signal_bits - 2), without the harmonic."""
    bits = build.signal_bits
    wave = (angle >> (build.angle_bits - 2 - WAVE_BITS)) % (1 << WAVE_BITS)
    ripple = cos_part * RADIAL_COS[wave] + sin_part * RADIAL_SIN[wave]
    twist = sin_part * TURN_COS[wave] - cos_part * TURN_SIN[wave]
    twice = (angle >> (build.angle_bits - 7)) % 64
    twist -= _sheared(build, cos_part, shear) * SHEAR_COS[twice]
    twist -= _sheared(build, sin_part, shear) * SHEAR_SIN[twice]
    angle -= twist >> (PARAMETER_FRACTION + 10 - build.angle_bits)
    one = 1 << (bits - 2)
    residual = radius - one - (ripple >> (PARAMETER_FRACTION + 7 - (bits - 2)))
    return angle & ((1 << build.angle_bits) - 1), clamp(residual, -one, 2 * one - 1)


@register_jitable
def pick_harmonic_update(state: Record, inlier: bool, done: bool, sector: int, speed: int) -> bool:
    """Seven unknowns need more angles than five: all 16 sectors, or over 8 per line."""
    slow_sweep_done = done and not state.too_fast
    state.too_fast = speed >= SLOW_SPEED or (state.too_fast and not done)
    if state.visited == 0xFFFF or slow_sweep_done:
        state.visited = 0
    elif inlier and not (state.visited >> sector) & 1:
        state.visited |= 1 << sector
        return True
    return False


@register_jitable
def observe_harmonic(
    state: Record, build: Record, settings: Record, updates: Record, now: int
) -> None:
    number = now - UPDATE_DELAY - READ_SAMPLES
    update = updates[number % RING]
    rate = settings.rate_harmonic
    for param in range(2):
        basis = BASIS[update.phase % 16, param]
        update.steps[param] = gradient(update.error, basis * (rate != 0), rate)

    number -= STEP_SAMPLES
    update = updates[number % RING]
    learning = settings.harmonic_enable and not settings.freeze
    if learning and update.learn and number >= state.trusted_from:
        for param in range(2):
            total = state.accumulators[param] + update.steps[param]
            state.accumulators[param] = bound(build, total, -LIMIT, LIMIT)
