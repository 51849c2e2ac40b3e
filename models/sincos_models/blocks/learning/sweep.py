"""sincos_sweep: picks the samples to learn from, so that every angle of the line counts alike."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record

LINE = 64
OVERLAP = 8  # more for a stroke's first line, or its ends could not tell level from offset
TAKES = 48  # a sweep is the whole lines that hold at least so many: longer than the loop's delay
ANGLES = 5  # four parameters and the level need five separate angles

SWEEP = record(
    "ahead behind backward filled takes crowded angles released "
    "stepped_back onward closes take line done"
)


@register_jitable
def sweep(state: Record, stride: Record, restart: bool) -> None:
    """Only new ground is taken: `ahead` and `behind` bound what this line has covered so far."""
    state.onward = state.closes = state.take = state.line = state.done = False
    # At a creep, noise steps to and fro. Were that distance, the level would follow the ripple.
    state.stepped_back = stride.reversed and state.filled
    if restart:
        state.ahead = state.behind = state.filled = 0
    if restart or not stride.moved:
        return

    ahead, behind = (state.behind, state.ahead) if stride.reversed else (state.ahead, state.behind)
    covered = behind + stride.distance
    turned = stride.backward != state.backward or not state.filled
    state.onward = stride.distance > ahead
    state.take = state.onward and state.filled and state.released
    state.closes = behind < LINE <= covered
    state.line = covered >= LINE + OVERLAP * turned
    state.ahead = 0 if state.line else max(ahead - stride.distance, 0)
    state.behind = 0 if state.line else covered
    if state.line:
        state.filled, state.backward = True, stride.backward
    state.done = state.line and state.takes == TAKES
    state.takes = 0 if state.done else min(state.takes + state.take, TAKES)

    # Near 3 or 4 samples per line, wait before each sweep until the samples have drifted on.
    spread = state.angles >= ANGLES
    waiting = state.done or not state.released
    state.released = spread or not waiting
    sector = stride.phase >> 2
    if waiting and spread:
        state.crowded = state.angles = 0
    elif not state.crowded >> sector & 1:
        state.crowded |= 1 << sector | 1 << (sector + 1) % 16 | 1 << (sector - 1) % 16
        state.angles = min(state.angles + 1, ANGLES)
