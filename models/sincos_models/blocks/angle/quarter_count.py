"""sincos_quarter_count and sincos_merged_count: lines from a quadrature counter, at any speed."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record, signed, size
from sincos_models.cores.formats import QUARTER_BITS, TRAVEL_BITS

LINE_BITS = QUARTER_BITS - 2
MOST_TRAVEL = 1 << (TRAVEL_BITS - 1)

QUARTER_COUNT = record(
    "started quarters lines too_fast skipped stepped line move "
    "offset suspect over pulse mismatch rebased homed confirmed "
    "vouched clean age lasting jumped leapt carry sixteenth travel known step"
)


@register_jitable
def merge(middle: int, sixteenth: int) -> tuple[int, bool]:
    """sincos_merge: the lines that bring an angle nearest to `middle`, and whether that is close
    to a tie. Both are in 1/16 line."""
    gap = sixteenth - middle
    return -(gap + 8 >> 4), size(signed(gap, 4)) == 7


@register_jitable
def count_quarters(
    state: Record, build: Record, settings: Record, counter: int, lost: bool, doubtful: bool
) -> None:
    """Follow the counter, and check it against the index by the rules of `count_lines`."""
    quarters = counter % (1 << QUARTER_BITS)
    at_index = (counter >> QUARTER_BITS) % (1 << QUARTER_BITS)
    before = state.quarters if state.started else quarters
    indexed, state.skipped = divmod((counter >> 2 * QUARTER_BITS) * state.started, 2)
    state.started, state.quarters = True, quarters

    limit = min(build.lines, MOST_TRAVEL) if build.lines > 1 else MOST_TRAVEL
    lines = signed((quarters >> 2) - (before >> 2), LINE_BITS)
    state.too_fast = size(lines) >= limit
    state.lines = 0 if state.too_fast else lines
    state.stepped = (state.line + state.lines) % build.lines

    carry, _ = merge(4 * (at_index % 4) + 2, settings.index_phase)
    past = signed((quarters >> 2) - (at_index >> 2) - carry, LINE_BITS)  # lines since the index
    state.pulse = indexed != 0 and not lost and size(past) < limit

    # The index may end a doubt only after one small slip, and a clean revolution.
    state.clean &= not state.jumped
    grave = state.too_fast or state.leapt or state.jumped & state.age >> 1
    state.lasting = doubtful and (state.lasting or grave)
    state.age = doubtful * (2 * state.age + (state.age & 1 | state.jumped)) % 4

    obeyed = repair = False
    state.mismatch = state.vouched = False
    if state.pulse:
        state.offset = (state.stepped - past) % build.lines  # the line that it came in
        seconded = state.over != 0 and state.offset == state.suspect
        obeyed = bool(seconded or doubtful or state.homed == 0)
        state.vouched = bool(state.clean and state.over and not (state.offset or state.lasting))
        state.clean = True
        state.mismatch = state.homed != 0 and state.offset != 0
        repair = bool(state.mismatch and obeyed and (doubtful or state.confirmed))
        confirms = obeyed if state.mismatch else state.over != 0
        state.confirmed = state.homed and (state.confirmed or confirms)
        state.homed, state.suspect = True, 0 if obeyed else state.offset
    state.over = abs(past) > 1 or (state.over and not state.pulse)
    state.rebased = obeyed and not repair
    state.line = past % build.lines if obeyed else state.stepped
    least = build.lines * (state.offset > build.lines // 2) - state.offset
    state.move = state.lines + least * repair


@register_jitable
def count_merged(state: Record, count: Record, build: Record, angle: int, lost: bool) -> None:
    """Fill in `count` as `count_lines` does. The travel must not change by half a line."""
    seen, before = count.unwrap.seen != 0, count.angle
    if not lost:
        count.angle, count.unwrap.seen = angle, True
    state.step = signed(count.angle - before, build.angle_bits) >> build.angle_bits - 10
    count.speed = size(state.step)
    sixteenth = count.angle >> (build.angle_bits - 4)
    carry, disagrees = merge(4 * (state.quarters % 4) + 2, sixteenth)
    travel = seen * (16 * (state.lines + carry - state.carry) + sixteenth - state.sixteenth)
    change = state.known * size(travel - state.travel)
    lurched, state.leapt = change >= 8, change >= 64
    state.jumped = count.unwrap.seen and (disagrees or lurched or state.skipped != 0)
    count.unwrap.jumped = state.jumped
    if seen:
        count.count = signed(count.count + state.move + carry - state.carry, build.count_bits)
    state.carry, state.sixteenth, state.travel, state.known = carry, sixteenth, travel, seen
    count.line, count.overspeed = (state.line + carry) % build.lines, state.too_fast
    count.obeyed, count.mismatch, count.homed = state.vouched, state.mismatch, state.homed
