"""sincos_handover: when the table takes over from the global set, and when that follows a drift."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record, retrigger
from sincos_models.blocks.learning.level_guard import LONG_LINES, SHORT_LINES, is_held
from sincos_models.blocks.learning.schedule import VARYING_SWEEPS

CONSTANT_SWEEPS = 128  # at one rate: whatever is left by then is the table's to learn
MATURE_REVOLUTIONS = 5  # until then, an error is still the table's

HANDOVER = record("travel table_active drifting")


@register_jitable
def is_averaging(state: Record, build: Record, update: Record) -> bool:
    return bool(update.tracking and state.travel < build.averaged_lines)


@register_jitable
def hand_over(
    state: Record,
    build: Record,
    settings: Record,
    update: Record,
    found: Record,
    due: bool,
    guard: Record,
    schedule: Record,
) -> None:
    if not build.averaged_lines:
        return
    if due and not settings.freeze:
        mature = state.travel >= MATURE_REVOLUTIONS * build.averaged_lines
        drifts = mature and found.significant and found.error != 0
        drifts = found.long_agreeing if schedule.unsteady else drifts
        state.drifting = retrigger(state.drifting, drifts)
    if update.line and not settings.freeze:
        long = guard.lines >= LONG_LINES if schedule.unsteady else guard.lines > SHORT_LINES
        constant = schedule.sweeps >= CONSTANT_SWEEPS and not schedule.unsteady
        if is_averaging(state, build, update) or state.table_active:
            state.travel += not is_held(guard)
        elif update.tracking and update.slow and not update.aliased and long:
            state.table_active = schedule.varying >= VARYING_SWEEPS or constant
    if update.reacquire:
        state.travel = state.drifting = state.table_active = 0
