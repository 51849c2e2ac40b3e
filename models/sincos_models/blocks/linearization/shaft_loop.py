"""sincos_shaft_loop: a type-2 loop that follows the shaft, but not what repeats within a line."""

import numpy as np
from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record, signed, size
from sincos_models.blocks.linearization.decimator import ANGLE_BITS
from sincos_models.blocks.linearization.pacer import OCTAVE
from sincos_models.cores.formats import LINE_NODES

PHASE_BITS, SPEED_FRACTION, LAG_FRACTION = 24, 31, 7
PLACE_BITS = 7  # half nodes
RESIDUAL_BITS = 15  # up to 1/16 line
SPEEDS = 4095 // (OCTAVE + np.arange(OCTAVE))  # 2^-13 line per beat, by a duration's mantissa

SHAFT_LOOP = record("phase step speed error lag residual next_node node")


@register_jitable
def has_slipped(state: Record) -> bool:
    return size(state.error) >> (ANGLE_BITS - 3) == 3


@register_jitable
def is_astray(state: Record) -> bool:
    return size(state.error) >> (RESIDUAL_BITS - 1) != 0


@register_jitable
def start_loop(state: Record, pacer: Record, angle: int) -> None:
    speed = SPEEDS[pacer.tuned % OCTAVE] << pacer.gain
    state.speed = (~speed if pacer.backward else speed) << (SPEED_FRACTION - 13)
    state.phase = angle >> (ANGLE_BITS - PLACE_BITS) << (PHASE_BITS - PLACE_BITS)
    state.step = state.error = state.lag = 0


@register_jitable
def follow_shaft(state: Record, gain: int, angle: int, shift: int) -> None:
    """The residual is the loop's error, less the lag that an acceleration leaves in it."""
    place = (state.phase >> (PHASE_BITS - PLACE_BITS)) + shift
    state.node, state.next_node = state.next_node, (place + 1 >> 1) % LINE_NODES
    residual = signed(state.error - (state.lag >> LAG_FRACTION), RESIDUAL_BITS)
    state.lag = signed(state.lag + (state.residual << (gain & 2)), RESIDUAL_BITS + LAG_FRACTION)
    state.residual = residual

    error = signed(angle - (state.phase >> (PHASE_BITS - ANGLE_BITS)), ANGLE_BITS)
    state.phase = (state.phase + state.step) % (1 << PHASE_BITS)
    state.step = (state.speed >> (SPEED_FRACTION - PHASE_BITS)) + (state.error << gain)
    state.speed = signed(state.speed + (state.error << 2 * gain), SPEED_FRACTION - 1)
    state.error = error
