"""sincos_node_learner: the paper's equation 17, at any speed."""

import numpy as np
from numba.extending import register_jitable

from sincos_models.blocks.build import POSITION_FRACTION
from sincos_models.blocks.correction.correct import GAIN_SIN, SHEAR
from sincos_models.blocks.fixed import Record, record, size, sticky_shift

COMMIT_SPACING = 6  # samples: five words, and a slot for the table port
COMMIT_SAMPLES = 24  # from the last update of a node to its first word in the table
WORD_RING = 32
LANES = (0, 1, GAIN_SIN, GAIN_SIN, SHEAR)  # both gains are learned from their ratio

# Progress of an unbroken run. A node is whole once the shaft has crossed three node boundaries.
BROKEN, STARTED, ENTERED, SPANNED, CHAINED = range(5)

NODE_LEARNER = record(
    "progress node travelled free_from spread last_spread",
    lead=(np.int64, 5),
    trail=(np.int64, 5),
)
WORD = record("pending node param total exponent chained partial unsteady")


@register_jitable
def _commit(
    state: Record, build: Record, update: Record, node: int, words: Record, now: int
) -> None:
    """sincos_significance: in full if a sum explains the ripple, in part, or not at all."""
    threshold = 3 * ((state.spread + state.last_spread) >> 4)
    partly = threshold >> (not update.unsteady)  # a moving level leaks into the sums
    largest = 0
    for param in range(5):
        largest = max(largest, size(state.trail[LANES[param]]) >> (param == SHEAR))
    for param in range(5):
        word = words[(now + COMMIT_SAMPLES + param) % WORD_RING]
        word.total = state.trail[LANES[param]] if largest > partly else 0
        word.partial, word.unsteady = largest <= threshold, update.unsteady
        word.pending, word.param, word.node = True, param, node % build.nodes
        word.exponent = (0, 0, update.exponent_sin, update.exponent_cos, 0)[param]
        word.chained = state.progress == CHAINED


@register_jitable
def learn_node(state: Record, build: Record, update: Record, words: Record, now: int) -> None:
    """Share an update between the nodes behind and ahead; commit a node as its window ends."""
    if not update.run:
        if not update.skip:
            state.progress = BROKEN
        return
    one = 1 << POSITION_FRACTION
    node, fraction = update.position >> POSITION_FRACTION, update.position % one
    ahead = one - fraction if update.backward else fraction
    left, state.node = state.node, node

    if state.progress == BROKEN:
        state.progress, state.travelled = STARTED, 0
    elif node == left:
        # Bounds the sums, even if the raw angle stands while the corrected one turns.
        if state.travelled >= 128 << build.ratio_shift:
            state.progress = BROKEN
        state.travelled += update.weight
    elif node == (left + 1 - 2 * update.backward) % build.nodes and ahead < one // 2:
        if state.progress >= SPANNED and now < state.free_from:
            state.progress = SPANNED
        else:
            if state.progress >= SPANNED:
                state.free_from = now + COMMIT_SPACING
                _commit(state, build, update, left + update.backward, words, now)
            state.progress = min(state.progress + 1, CHAINED)
        state.travelled, state.last_spread, state.spread = 0, state.spread, 0
        for param in range(5):
            state.trail[param], state.lead[param] = state.lead[param], 0
    else:
        state.progress = BROKEN

    state.spread += size(update.error * update.weight) >> (build.signal_bits - 16)
    for param in range(5):
        whole = sticky_shift(update.products[param], build.signal_bits - 11)  # 19 fraction bits
        share = whole * ahead >> POSITION_FRACTION
        state.lead[param] += share
        state.trail[param] += whole - share
