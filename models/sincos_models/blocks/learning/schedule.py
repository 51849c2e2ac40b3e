"""sincos_schedule: how fast to learn, and whether the parameters have settled."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, clamp, record, retrigger, size
from sincos_models.blocks.learning.update import LEVEL_FRACTION

# Halvings of the rates.
SLOWEST = 8  # an average over a long disc goes on by leaving out sweeps
FINE = 5  # from here on, a sweep that finds nothing halves them at once
CAUTIOUS = 3  # after a load, and at least under an unsteady level
CALM = 2  # from here on, learning itself changes the radius little

LEAST_SWEEPS, BOOSTED_SWEEPS = 6, 16  # at one rate
SETTLED_SWEEPS = 4
VARYING_SWEEPS, MOST_VARYING = 2, 3

SCHEDULE = record("halvings boost sweeps waited settled_sweeps varying unsteady")


@register_jitable
def is_settled(state: Record) -> bool:
    return bool(state.settled_sweeps == SETTLED_SWEEPS)


@register_jitable
def is_strict(state: Record) -> bool:
    """At high rates, lock comes only under half the limit: the parameters still swing."""
    return bool(state.halvings < CAUTIOUS and not is_settled(state))


@register_jitable
def is_left_out(state: Record) -> bool:
    return bool(state.sweeps % (1 << max(state.halvings - SLOWEST, 0)))


@register_jitable
def restart_schedule(state: Record, halvings: int) -> None:
    state.halvings, state.sweeps = halvings, 1
    state.boost = state.settled_sweeps = state.varying = state.unsteady = 0


@register_jitable
def follow_schedule(
    state: Record,
    build: Record,
    settings: Record,
    update: Record,
    found: Record,
    due: bool,
    guard: Record,
    averaging: bool,
    table_active: bool,
) -> None:
    """Speed up while sweeps agree. Otherwise halve the rates after two time constants."""
    near_level = size(update.level) < 1 << (LEVEL_FRACTION - 2)  # a small circle hides its errors
    waited, state.waited = state.waited, state.sweeps >> state.halvings  # in time constants
    if due and not settings.freeze:
        unsteady, halvings = state.unsteady != 0, state.halvings
        calm = halvings >= CALM or table_active
        moves = update.tracking and guard.level_moves and calm and state.varying == 0
        state.unsteady = retrigger(state.unsteady, moves)
        # An error that learning does not shrink varies over the disc.
        varied = state.varying >= VARYING_SWEEPS
        varies = found.unsheared and guard.outweighs and not (found.shrinking or found.paused)
        # One quiet sweep after a loud one is only a better part of the disc.
        gone = not (guard.outweighs and (found.unsheared or found.shrinking))
        state.varying = clamp(state.varying + varies - gone, 0, MOST_VARYING)

        free = not (averaging or found.paused)
        agreeing = found.long_agreeing if update.fast else found.agreeing
        # Halving after one time constant makes the rate fall as 1/n, which gives the mean.
        mean = varies and averaging and waited >= 1
        idle = FINE <= halvings < SLOWEST and not (found.significant or averaging)
        served = waited >= 2 and state.sweeps >= (BOOSTED_SWEEPS if state.boost else LEAST_SWEEPS)
        if agreeing and free and not (unsteady and halvings < CAUTIOUS):
            state.boost, state.sweeps = halvings == 0 and not update.fast, 1
            state.halvings -= halvings > CAUTIOUS * unsteady
        elif found.following and free and not (update.fast or unsteady):
            state.boost, state.sweeps = state.boost or (halvings == 0 and varied), 1
        elif mean or idle or served:
            state.boost, state.sweeps = False, 1
            state.halvings += halvings < (build.slowest if averaging else SLOWEST)
        elif near_level and (is_settled(state) or not found.paused):
            state.sweeps += 1
    if due:
        fine = near_level and not found.large
        state.settled_sweeps = min(state.settled_sweeps + 1, SETTLED_SWEEPS) if fine else 0
    if update.reacquire:
        restart_schedule(state, 0 if update.to_nominal else state.halvings)
