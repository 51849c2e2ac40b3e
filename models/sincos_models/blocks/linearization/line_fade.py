"""sincos_line_fade: adds a step to the table, or takes it back, in thin slices."""

import numpy as np
from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, Words, record, saturate
from sincos_models.blocks.linearization.pacer import OCTAVE
from sincos_models.cores.formats import LINE_NODES, TABLE_BITS

LATENCY = 5  # samples from the start of a lap to its first write
BANKS = 4  # a ring of steps: the next, the last and the one before it

SLOW = (4 * OCTAVE, 6 * OCTAVE, 17 * OCTAVE // 2)  # from 64, 256 and 1536 samples a line

LINE_FADE = record("bank slice", steps=(np.int64, (BANKS, LINE_NODES)))


@register_jitable
def fade_lap(
    state: Record, words: Words, judge: Record, duration: int, lap: int, last: bool
) -> bool:
    """Whether the fade ends here. The slower the shaft, the more slices it has.

    Rounded down like this, all slices add up to the step exactly. A part of a step skips some.
    """
    node, bits = lap - LATENCY, 0 if duration < SLOW[0] and not judge.halvings else 2
    bits += 2 * (duration >= SLOW[1]) + 2 * (duration >= SLOW[2])
    if 0 <= node < LINE_NODES:
        change = state.steps[state.bank % BANKS, node] + state.slice >> bits
        word = words[node] - change if judge.undoing else words[node] + change
        if word == saturate(word, TABLE_BITS):
            words[node] = word
    if last:
        state.slice = (state.slice + (1 << judge.halvings)) % (1 << bits)
    return bool(last and state.slice == 0)
