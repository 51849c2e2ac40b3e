"""sincos_line_learner: trains the line table on what a steady shaft seems to do within a line."""

import numpy as np
from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, Words, clamp, record, size
from sincos_models.blocks.linearization import shaft_loop
from sincos_models.blocks.linearization.growth_guard import GROWTH_GUARD, guard_growth, is_barred
from sincos_models.blocks.linearization.line_update import LINE_UPDATE, drop_changes, update_nodes
from sincos_models.blocks.linearization.pacer import PACER, pace
from sincos_models.blocks.linearization.shaft_loop import ANGLE_BITS, QUICK, SHAFT_LOOP, SLOW
from sincos_models.cores.formats import LINE_NODES

DELAY = 10  # samples from a look-up to the learner
RING = 16
STEADY_LINES = 4
LARGE_RIPPLE, LARGEST_RIPPLE = 256, 2047  # 1/1024 and 1/128 line
# A pass is 64 changes. The rate starts at 1/2, halves after each of these, and ends with the last.
HALVING_PASSES, LAST_PASS = (16, 32, 128, 192), 256
RESUMED_PASSES, SETTLED_PASSES = 32, 64
FORGETTING_PASSES = 32
FINEST_RANGE = 3

LINE_LEARNER = record(
    "now line restart steady signs alternating steady_lines clipped changes held_usual held_range "
    "periodic trusted forgetting",
    pacer=PACER,
    loop=SHAFT_LOOP,
    update=LINE_UPDATE,
    guard=GROWTH_GUARD,
    ring=(np.int64, (RING, 3)),
    nodes=(np.int64, 5),  # one for each stage from the angle to the clipped ripple
)


@register_jitable
def _is_finished(state: Record) -> bool:
    return bool(state.changes >= LINE_NODES * LAST_PASS)


@register_jitable
def is_learning(state: Record) -> bool:
    return bool(state.steady_lines == STEADY_LINES and not _is_finished(state))


@register_jitable
def is_settled(state: Record) -> bool:
    return bool(state.changes >= LINE_NODES * SETTLED_PASSES)


@register_jitable
def _halvings(state: Record) -> int:
    halvings = 0
    for passes in HALVING_PASSES:
        halvings += state.changes >= LINE_NODES * passes
    # A wide kernel moves many nodes at once, and what it gets wrong fades slowly.
    return halvings if state.pacer.range == FINEST_RANGE else max(halvings, 2)


def note_write(state: Record, node: int | slice) -> None:
    """A word came through the table port: go on from there, at a cautious rate."""
    drop_changes(state.update)
    state.update.fractions[node] = state.update.excess = 0
    state.steady_lines = state.forgetting = state.guard.failed_octave = 0
    state.trusted, state.changes = True, LINE_NODES * RESUMED_PASSES


@register_jitable
def _is_periodic(state: Record) -> bool:
    loop = state.loop
    return bool(state.alternating and size(loop.mean >> SLOW) < loop.usual >> (SLOW + 1))


@register_jitable
def _is_steady(state: Record) -> bool:
    """A mean of the ripple is no error of the encoder. It must be small beside it, or harmless."""
    loop = state.loop
    mean, usual = size(loop.mean >> SLOW), loop.usual >> SLOW
    periodic = _is_periodic(state)
    harmless = mean >> (4 + _halvings(state)) == 0
    if size(loop.lag >> QUICK) > LARGEST_RIPPLE or is_barred(state.guard, state.pacer):
        return False
    if _is_finished(state):  # only a new error, or a finer view of the old one, is worth it
        return bool(
            periodic and (usual >> 2 > state.held_usual or state.pacer.range > state.held_range)
        )
    return bool(periodic or harmless)


@register_jitable
def _beat(state: Record, words: Words, node: int, angle: int, allowed: bool) -> bool:
    """Whether a change began."""
    pacer, loop, nodes = state.pacer, state.loop, state.nodes
    changed = update_nodes(
        state.update,
        pacer,
        words,
        nodes[4],
        state.clipped,
        _halvings(state),
        is_learning(state),
        allowed,
        state.forgetting != 0,
    )
    limit = min(loop.usual >> (SLOW - 2), LARGEST_RIPPLE)  # four times the usual size
    # A large error is learned sooner without the lead of the second high-pass stage.
    large = pacer.range == FINEST_RANGE and loop.usual >> SLOW >= LARGE_RIPPLE
    state.clipped = clamp(loop.rough if large else loop.ripple, ~limit, limit)
    for stage in range(len(nodes) - 1, 0, -1):
        nodes[stage] = nodes[stage - 1]
    nodes[0] = node
    shaft_loop.split_error(loop, pacer.range)
    shaft_loop.follow_shaft(loop, pacer.range, angle)
    return changed


@register_jitable
def _count_changes(state: Record, changed: bool, failed: bool) -> None:
    """A failed table is forgotten. But one that was loaded, or had been finished, is kept."""
    finished = _is_finished(state)
    if failed:
        state.changes = LINE_NODES * LAST_PASS if state.trusted else 0
        state.forgetting = not state.trusted
    elif state.forgetting and state.changes >= LINE_NODES * FORGETTING_PASSES:
        state.changes = state.forgetting = 0
    elif not finished:
        state.changes += changed
    elif state.steady_lines == STEADY_LINES:
        state.changes = LINE_NODES * RESUMED_PASSES
    state.trusted |= finished


@register_jitable
def learn_line(
    state: Record, build: Record, settings: Record, words: Words, raw: int, angle: int, good: bool
) -> None:
    """Take a sample's angle before and after the tables, and work on the one from DELAY ago."""
    entry = state.ring[state.now % RING]
    entry[0] = ((raw >> (build.angle_bits - 7)) + 1 >> 1) % LINE_NODES
    entry[1], entry[2] = angle << ANGLE_BITS >> build.angle_bits, good
    node, angle, usable = state.ring[(state.now - DELAY) % RING]
    state.now += 1

    pacer, loop, slipped = state.pacer, state.loop, shaft_loop.has_slipped(state.loop)
    allowed, finished = bool(settings.line_learn and not settings.freeze), _is_finished(state)
    steady, state.steady = state.steady, _is_steady(state)
    periodic, state.periodic = state.periodic, _is_periodic(state)
    failed = guard_growth(
        state.guard, pacer, loop.usual >> SLOW, is_learning(state), periodic != 0, state.line != 0
    )
    if state.line:
        state.alternating, state.signs = state.signs == 0b11, 0
    else:
        state.signs |= 1 << (loop.ripple < 0)
    if not finished:
        state.held_usual, state.held_range = loop.usual >> SLOW, pacer.range
    changed = pacer.beat and _beat(state, words, node, angle, allowed)
    forgetting = state.forgetting
    _count_changes(state, changed, failed)
    if forgetting:
        state.update.excess = 0
    if state.restart:
        shaft_loop.start_loop(loop, pacer, angle)
        drop_changes(state.update)
    just_finished = _is_finished(state) and not finished
    ended = just_finished or failed or forgetting
    if state.restart or pacer.stale or ended or not (steady and usable and allowed):
        state.steady_lines = 0
    else:
        state.steady_lines = min(state.steady_lines + state.line, STEADY_LINES)
    state.line, state.restart = pace(pacer, settings, node, slipped)
