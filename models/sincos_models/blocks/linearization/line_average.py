"""sincos_line_average: the mean of the residual at each node, over a pass of 4 << length lines."""

import numpy as np
from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record, signed, size
from sincos_models.blocks.linearization.shaft_loop import SPEED_FRACTION
from sincos_models.cores.formats import LINE_NODES

LONGEST = 5
TRAVEL_BITS, WINDOW_BITS = 21, 11
SUM_BITS, GUARD = 26, 6  # a mean has the table's unit, and its sum GUARD bits more
LATENCY = 4  # samples from a node to its sum

LINE_AVERAGE = record(
    "stride travel peak weight residual product term fetched word sum",
    nodes=(np.int64, LATENCY),
    sums=(np.int64, LINE_NODES),
)


@register_jitable
def is_complete(state: Record) -> bool:
    return bool(state.travel >> TRAVEL_BITS)


@register_jitable
def sum_nodes(state: Record, node: int, backward: bool, scanning: bool, clearing: bool) -> None:
    """While `scanning`, `sum` shows the nodes in turn. Otherwise they follow the shaft."""
    nodes, fetched = state.nodes, state.sums[state.nodes[0]]
    state.sums[nodes[3]] = state.sum
    so_far = state.sum if nodes[2] == nodes[3] else state.word
    state.sum = 0 if clearing else signed(so_far + state.term, SUM_BITS)
    state.word, state.fetched = state.fetched, fetched
    nodes[3], nodes[2], nodes[1] = nodes[2], nodes[1], nodes[0]
    onward = (nodes[0] - node - 1 if backward else node - nodes[0]) % LINE_NODES
    if scanning:
        nodes[0] = (nodes[0] + 1) % LINE_NODES
    elif onward < LINE_NODES - 4:  # never a step back, to a sum that is still on its way
        nodes[0] = node


@register_jitable
def weigh_residual(state: Record, loop: Record, beat: bool, length: int, summing: bool) -> None:
    """A beat counts for its share of the pass's travel, under a triangular window."""
    window = size(signed(state.travel, TRAVEL_BITS)) >> (TRAVEL_BITS - 1 - WINDOW_BITS)
    state.term, state.product = state.product >> GUARD, state.residual * state.weight
    if summing:  # the first eighth has little weight, and the loop may still be settling
        counted = state.travel >> (TRAVEL_BITS - 3)
        state.peak = max(state.peak, size(state.residual)) if counted else 0
    state.residual, state.weight = loop.residual, state.stride * window >> WINDOW_BITS
    state.travel = state.travel + state.stride if summing else 0
    speed = size(loop.speed >> (SPEED_FRACTION - 14))
    state.stride = speed << (LONGEST - length) if summing and beat else 0
