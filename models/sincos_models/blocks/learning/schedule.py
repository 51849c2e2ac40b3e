"""sincos_schedule and sincos_slope_guard: how fast to learn, when to pause, when to hand over."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, clamp, record, size
from sincos_models.blocks.learning.update import LEVEL_FRACTION

SLOWEST = 8  # halvings of the rates; an average over a long disc goes on by leaving out sweeps
CAUTIOUS = 3  # after a load, and at least after a steep change of level
AVERAGING = 4  # at higher rates, the parameters are too rough to be held for long
FINE = 5  # from here on, a level that moves does more harm than a slow rate
CONSTANT = 7  # whatever is left at this point is the table's to learn
MISFITS, WARY_MISFITS = 2, 32  # sweeps that one set fails, before the table takes over
LEAST_DWELL, STEADY_DWELL = 6, 64
SETTLED_SWEEPS = 4
ARMING_SWEEPS, WARY_SWEEPS = 3, 63
HOLD_LINES, PATIENCE_LINES = 2, 15

SLOPE_GUARD = record("armed wary hold held_lines gentle_sweeps")
SCHEDULE = record("halvings dwell waited settled_sweeps misfits travel table_active unsteady")


@register_jitable
def guard_slope(state: Record, update: Record, begin_again: bool) -> bool:
    """Whether to stop learning: the level is changing steeply, and does not do so all the time."""
    tripped = bool(state.armed and update.steep)
    disarm = begin_again or state.held_lines == PATIENCE_LINES
    state.armed = not disarm and (state.armed or state.gentle_sweeps >= ARMING_SWEEPS)
    state.wary = not disarm and (tripped or (state.wary and state.gentle_sweeps < WARY_SWEEPS))
    state.held_lines = 0 if disarm or not state.hold else state.held_lines + update.line
    state.hold = 0 if disarm else HOLD_LINES if tripped else max(state.hold - update.line, 0)
    if disarm or update.steep:
        state.gentle_sweeps = 0
    else:
        state.gentle_sweeps = min(state.gentle_sweeps + update.done, WARY_SWEEPS)
    return tripped


@register_jitable
def is_settled(state: Record) -> bool:
    return bool(state.settled_sweeps == SETTLED_SWEEPS)


@register_jitable
def is_left_out(state: Record) -> bool:
    return bool(state.dwell % (1 << max(state.halvings - SLOWEST, 0)))


@register_jitable
def restart_schedule(state: Record, halvings: int) -> None:
    state.halvings = halvings
    state.dwell = 1
    state.settled_sweeps = state.misfits = state.travel = 0


@register_jitable
def follow_schedule(
    state: Record,
    build: Record,
    settings: Record,
    update: Record,
    found: Record,
    due: bool,
    wary: bool,
    tripped: bool,
) -> None:
    """Speed up while sweeps agree. Otherwise halve the rates after two time constants."""
    near_level = size(update.level) < 1 << (LEVEL_FRACTION - 2)  # a small circle hides its errors
    waited, state.waited = state.waited, state.dwell >> state.halvings  # in time constants
    averaging = update.tracking and state.travel < build.averaged_lines
    if build.averaged_lines and update.line and not settings.freeze:
        if averaging:
            state.travel += 1
        elif update.tracking and update.slow:
            misfitting = state.misfits >= (WARY_MISFITS if wary else MISFITS)
            state.table_active |= misfitting or (state.halvings >= CONSTANT and not state.unsteady)
    if wary and state.halvings < CAUTIOUS:
        state.halvings += 1
    elif due and not settings.freeze:
        misfit = found.significant and not found.shrinking
        # A slope that no parameter explains is the level's own, and leaks in at each reversal.
        moving = update.sloped and not (found.significant or averaging) and state.halvings >= FINE
        lasting = state.unsteady and state.dwell < STEADY_DWELL and state.halvings >= AVERAGING
        state.unsteady = build.averaged_lines and (lasting or (moving and state.misfits == 0))
        state.misfits = clamp(state.misfits + (1 if misfit else -1), 0, WARY_MISFITS)
        # After one time constant instead, the rate falls as 1/n, which gives the mean.
        mean = misfit and averaging
        agreeing = found.long_agreeing if update.fast else found.agreeing
        if agreeing and not averaging:
            state.halvings -= state.halvings > CAUTIOUS * wary
            state.dwell = 1
        elif moving or (waited >= 2 - mean and (mean or state.dwell >= LEAST_DWELL)):
            state.halvings += state.halvings < (build.slowest if averaging else SLOWEST)
            state.dwell = 1
        elif near_level:
            state.dwell += 1
    if due:
        fine = near_level and not found.large
        state.settled_sweeps = min(state.settled_sweeps + 1, SETTLED_SWEEPS) if fine else 0
    if tripped:
        state.settled_sweeps = 0
    if update.reacquire:
        restart_schedule(state, 0 if update.to_nominal else state.halvings)
        state.table_active = False
