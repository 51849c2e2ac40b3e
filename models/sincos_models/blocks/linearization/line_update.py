"""sincos_line_update: moves the nodes around a sample by its ripple, under a bell-shaped kernel."""

import numpy as np
from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, Words, record, saturate
from sincos_models.cores.formats import LINE_NODES, TABLE_BITS

GUARD = 5  # fraction bits of the words here, below the table's
# By speed range, from the centre outwards, in 1/16. Each all but leaves out the orders that
# its range samples once per period: those look like motion, and would grow.
KERNELS = np.array(
    [
        [16, 15, 12, 8, 5, 3, 1],
        [16, 14, 9, 4, 1, 0, 0],
        [16, 10, 2, 0, 0, 0, 0],
        [16, 0, 0, 0, 0, 0, 0],
    ]
)
WIDTHS = (7, 5, 3, 1)
LONGEST_STRIDE = 12  # nodes
IN_FLIGHT = 4  # beats from a change to its word
GAP = 4  # beats before a node may be read again

LINE_UPDATE = record(
    "last_node chance age gap centre ripple excess",
    flight=(np.int64, (IN_FLIGHT, 3)),  # pending, node, change
    fractions=(np.int64, LINE_NODES),
)


@register_jitable
def _word(state: Record, words: Words, node: int) -> int:
    return (words[node] << GUARD) + state.fractions[node]


@register_jitable
def _commit(state: Record, words: Words, allowed: bool, forgetting: bool) -> None:
    """Each change gives back a little of the sum of all, which keeps the table's mean."""
    flight, excess = state.flight, state.excess
    pending, node, change = flight[IN_FLIGHT - 1]
    word = _word(state, words, node) + change
    if pending and allowed and word == saturate(word, TABLE_BITS + GUARD):
        words[node], state.fractions[node] = word >> GUARD, word % (1 << GUARD)
        state.excess += change
    for stage in range(IN_FLIGHT - 1, 0, -1):
        for part in range(3):
            flight[stage, part] = flight[stage - 1, part]
    flight[2, 2] -= excess >> 8
    if forgetting:
        flight[3, 2] = ~(_word(state, words, flight[3, 1]) >> 2)


@register_jitable
def update_nodes(
    state: Record,
    pacer: Record,
    words: Words,
    node: int,
    ripple: int,
    halvings: int,
    learning: bool,
    allowed: bool,
    forgetting: bool,
) -> bool:
    """One node per beat. Returns whether this beat began to change one."""
    _commit(state, words, allowed, forgetting)
    width, age, flight = WIDTHS[pacer.range], state.age, state.flight
    flight[0, 0], flight[0, 1] = age != 0, (state.centre + age - width) % LINE_NODES
    flight[0, 2] = (
        state.ripple * KERNELS[pacer.range, min(abs(age - width), 6)] << (4 - halvings) >> 2
    )

    stride = (state.last_node - node if pacer.backward else node - state.last_node) % LINE_NODES
    onward, set_back = 0 < stride <= LONGEST_STRIDE, stride >= LINE_NODES - 4  # by noise
    spreading = age != 0 and width > 1
    # An eighth is left out by chance: that breaks any rhythm, and gives the table port its turn.
    chosen = (
        (learning or forgetting)
        and onward
        and state.chance % 8 != 0
        and not (spreading or state.gap)
    )
    if chosen:
        state.centre, state.ripple = node, ripple
    state.age = 1 if chosen else age + 1 if 0 < age < 2 * width - 1 else 0
    leap = stride > LONGEST_STRIDE and not set_back
    state.gap = GAP - 1 if spreading or leap else max(state.gap - 1, 0)
    state.chance = state.chance >> 1 | (~(state.chance ^ state.chance >> 1) & 1) << 6
    if not set_back:
        state.last_node = node
    return age != 0


@register_jitable
def drop_changes(state: Record) -> None:
    state.age = 0
    for stage in range(IN_FLIGHT):
        state.flight[stage, 0] = False
