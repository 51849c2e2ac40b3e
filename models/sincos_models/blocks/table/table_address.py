"""sincos_coarse_angle and sincos_table_address: where the shaft is, before any correction."""

from numba.extending import register_jitable

from sincos_models.blocks.angle.index_vote import INDEX_VOTE, step_line, vote
from sincos_models.blocks.angle.quarter_count import merge
from sincos_models.blocks.angle.unwrap import UNWRAP, unwrap
from sincos_models.blocks.build import POSITION_FRACTION
from sincos_models.blocks.fixed import Record, record, size

COARSE_INPUT_BITS = 11
ARCTANGENTS = (76, 40, 20, 10, 5)  # of 1/2 to 1/32, in 1/1024 turn
OVERSPEED = 28  # 1/64 line per sample

TABLE_ADDRESS = record(
    "line anchor anchored confirmed waiting doubtful disputed age mismatch unready",
    unwrap=UNWRAP,
    vote=INDEX_VOTE,
)


@register_jitable
def coarse_angle(build: Record, sin: int, cos: int) -> int:
    """atan2 of the raw codes in 1/256 turn, good to about 2 degrees."""
    across = size(cos << COARSE_INPUT_BITS >> build.adc_bits)
    up = size(sin << COARSE_INPUT_BITS >> build.adc_bits)
    x, y, angle = across + up, up - across, 128
    for stage in range(1, 6):
        turn = 1 if y >= 0 else -1
        x, y = x + (size(y) >> stage), y - turn * (x >> stage)
        angle += turn * ARCTANGENTS[stage - 1]
    angle >>= 2
    if cos < 0:
        angle = 127 - angle
    return (~angle if sin < 0 else angle) & 255


@register_jitable
def _follow_angle(state: Record, build: Record, raw: Record, angle: int, index: bool) -> bool:
    """Count the table's lines. Returns whether this sample's may be wrong."""
    lost = bool(raw.lost or raw.stuck or raw.loop.looping)
    move = unwrap(state.unwrap, angle, 8, lost)
    line = step_line(state.line, move, build.lines)
    in_window = not lost and 64 <= angle < 192
    pulse = vote(state.vote, build.lines, move, in_window, index and not raw.clipped)

    # Until a second pulse has confirmed the anchor, that is likelier wrong than a sound count.
    obeyed = pulse and bool(state.waiting or state.doubtful or state.vote.seconded)
    if (pulse and not state.anchored) or (obeyed and not (state.confirmed or state.doubtful)):
        state.anchor = line
    state.mismatch = pulse and line != state.anchor and not state.waiting
    state.line = state.anchor if obeyed else line
    if pulse:
        state.disputed = state.line != state.anchor
        state.confirmed |= obeyed and state.anchored != 0
        state.anchored, state.waiting, state.doubtful = True, False, False
    too_fast = state.unwrap.jumped or size(state.unwrap.step) >= OVERSPEED
    state.doubtful |= bool(state.unwrap.seen if lost else too_fast)
    return bool(state.line != line or state.disputed)


@register_jitable
def _follow_counter(state: Record, build: Record, counted: Record, angle: int, shift: int) -> bool:
    """The table's line is the counter's plus the anchor, which keeps it still at homing."""
    carry, _ = merge(4 * (counted.quarters % 4) + 2 + shift, angle >> 4)
    state.line = (counted.stepped + state.anchor + carry) % build.lines
    if counted.rebased and not state.confirmed:
        state.anchor = (state.anchor + counted.offset) % build.lines
    misplaced = counted.mismatch or state.waiting
    if counted.pulse:
        state.anchored, state.waiting = True, False
    return bool(misplaced)


@register_jitable
def table_position(
    state: Record,
    build: Record,
    settings: Record,
    raw: Record,
    counted: Record,
    sin: int,
    cos: int,
    index: bool,
) -> int:
    """Node number and fraction. The table's lines are shifted to put the index mid-line."""
    shift = 8 - settings.index_phase
    angle = (coarse_angle(build, sin, cos) + 16 * shift) & 255
    if build.comparators:
        unwrap(state.unwrap, angle, 8, raw.lost != 0)
        misplaced = _follow_counter(state, build, counted, angle, shift)
    else:
        misplaced = _follow_angle(state, build, raw, angle, index)

    # Clearing takes nodes / 2 clocks, so it is over after that many samples.
    state.unready = misplaced or state.waiting != 0 or state.age < build.nodes // 2
    state.age = min(state.age + 1, build.nodes // 2)
    position = state.line << POSITION_FRACTION | state.unwrap.angle
    return position * build.position_scale >> build.position_shift
