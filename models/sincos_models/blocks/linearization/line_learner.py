"""sincos_line_learner: trains the line table on what a steady shaft seems to do within a line."""

from collections.abc import Iterable

import numpy as np
from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, Words, record
from sincos_models.blocks.linearization import (
    line_average,
    line_fade,
    line_judge,
    line_step,
    shaft_loop,
)
from sincos_models.blocks.linearization.decimator import ANGLE_BITS, DECIMATOR, decimate
from sincos_models.blocks.linearization.linearize import GUARD_BITS
from sincos_models.blocks.linearization.pacer import OCTAVE, PACER, is_steady, pace
from sincos_models.cores.formats import LINE_NODES

DELAY = 10  # samples from a look-up to the learner
RING = 16
CLEAR, SUM, CENTRE, SIZE, JUDGE, FADE = range(6)
LEAD_IN = 32  # samples of a lap in which the filter fills; then one for each node

# Under 12 samples a line a pass has at least 32 lines, for its samples to drift over the line.
SPARSE_LENGTH = 3

LINE_LEARNER = record(
    "now ready stage lap duration",
    pacer=PACER,
    decimator=DECIMATOR,
    loop=shaft_loop.SHAFT_LOOP,
    average=line_average.LINE_AVERAGE,
    step=line_step.LINE_STEP,
    judge=line_judge.LINE_JUDGE,
    fade=line_fade.LINE_FADE,
    ring=(np.int64, (RING, 3)),
)


@register_jitable
def is_learning(state: Record) -> bool:
    return bool(state.ready and not (state.judge.finished or state.judge.loaded))


@register_jitable
def is_settled(state: Record) -> bool:
    return bool(state.judge.settled)


def note_writes(state: Record, words: Iterable[int]) -> None:
    """These came through the table port."""
    for word in words:
        line_judge.note_word(state.judge, word)
    state.ready, state.stage, state.lap, state.fade.slice = False, CLEAR, 0, 0


@register_jitable
def _measure(state: Record) -> None:
    """The average and its step, as the present stage needs them."""
    average, fade, stage = state.average, state.fade, state.stage
    coarse, filled = line_judge.is_coarse(state.judge), state.lap >= LEAD_IN
    if stage == SIZE:
        node = average.nodes[-1] - (line_step.WIDE_DELAY if coarse else line_step.NARROW_DELAY)
        fade.steps[(fade.bank + 1) % line_fade.BANKS, node % LINE_NODES] = state.step.step
    mean = average.sum >> line_average.GUARD
    centring, sizing = filled and stage == CENTRE, filled and stage == SIZE
    line_step.shape_step(state.step, mean, coarse, centring, sizing, state.lap == 0)
    backward, clearing = state.pacer.backward != 0, stage in (CLEAR, JUDGE)
    line_average.sum_nodes(average, state.loop.node, backward, stage != SUM, clearing)
    beat, summing = state.decimator.beat != 0, stage == SUM and state.ready != 0
    sparse = state.pacer.gain == 3 and state.pacer.tuned % OCTAVE < OCTAVE // 2
    length = max(state.judge.length, SPARSE_LENGTH) if sparse else state.judge.length
    line_average.weigh_residual(average, state.loop, beat, length, summing)


@register_jitable
def _advance(state: Record, words: Words) -> None:
    """A pass is summed, centred, sized and judged. Unsteady motion drops it, but not a fade."""
    judge, stage, last = state.judge, state.stage, state.lap == LEAD_IN + LINE_NODES - 1
    complete = line_average.is_complete(state.average)
    under_way = state.average.travel != 0 if stage == SUM else stage not in (CLEAR, FADE)
    faded = stage == FADE and line_fade.fade_lap(
        state.fade, words, judge, state.duration, state.lap, last
    )
    _measure(state)
    state.lap = 0 if last or stage == SUM else state.lap + 1
    if not state.ready:
        line_judge.start_over(judge)
    if under_way and not state.ready:
        state.stage, state.lap = CLEAR, 0
    elif stage == SUM:
        state.stage, state.duration = CENTRE if complete else SUM, state.pacer.duration
    elif last and stage == JUDGE:
        size, peak = state.step.result >> 2, state.average.peak
        step, undo = line_judge.judge_pass(judge, size, peak, state.duration)
        state.stage = FADE if step or undo else SUM
        state.fade.bank += step
    elif faded and line_judge.undo_probe(judge):
        state.fade.bank -= 1
    elif faded:
        state.stage = SUM
    elif last and stage != FADE:
        state.stage += 1


@register_jitable
def learn_line(
    state: Record, build: Record, settings: Record, words: Words, shift: int, angle: int, good: bool
) -> None:
    """Take a corrected angle and its `revolution_error`, and work on those from DELAY ago."""
    entry = state.ring[state.now % RING]
    entry[0] = shift >> (build.angle_bits + GUARD_BITS - shaft_loop.PLACE_BITS)
    entry[1], entry[2] = angle << ANGLE_BITS >> build.angle_bits, good
    shift, angle, usable = state.ring[(state.now - DELAY) % RING]
    state.now += 1

    pacer, decimator, loop = state.pacer, state.decimator, state.loop
    allowed = bool(settings.line_learn and not settings.freeze)
    overruled = line_judge.is_overruled(state.judge, pacer.duration)
    if allowed:
        _advance(state, words)
    state.ready = allowed and usable and is_steady(pacer) and not overruled

    slipped, astray = shaft_loop.has_slipped(loop), shaft_loop.is_astray(loop)
    if pacer.restart:
        shaft_loop.start_loop(loop, pacer, angle)
    elif decimator.beat:
        shaft_loop.follow_shaft(loop, pacer.gain, decimator.mean, shift)
    decimate(decimator, pacer.count, pacer.thinning, angle)
    pace(pacer, settings.line_min_speed, angle >> (ANGLE_BITS - 2), slipped, astray)
