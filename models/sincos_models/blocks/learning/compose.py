"""sincos_update: gathers what the observer and the table are to learn from one sample."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, saturate
from sincos_models.blocks.learning import stride as strides
from sincos_models.blocks.learning.level_filter import filter_level


@register_jitable
def compose_update(
    update: Record,
    build: Record,
    supervisor: Record,
    stride: Record,
    level: Record,
    residual: int,
    by_distance: bool,
    placed: bool,
) -> None:
    """`placed` says that the table's position can be trusted."""
    verdict, sweep, spike = supervisor.verdict, supervisor.sweep, supervisor.gate.spike
    row = strides.row(stride)
    moved = stride.moved != 0 and not (spike or sweep.stepped_back)
    filter_level(level, build, residual, strides.FILTER_SHIFT[row], moved, verdict.restart != 0)

    update.take = sweep.take and not verdict.interrupted
    update.line, update.done = sweep.line, sweep.done
    update.by_distance, update.sample = by_distance, not by_distance and not verdict.suspect
    update.disturbed, update.tracking = verdict.disturbed, supervisor.tracking
    update.reacquire, update.to_nominal = verdict.reacquire, verdict.to_nominal
    update.fast = stride.distance >= strides.FAST
    update.slow = stride.distance <= strides.HANDOVER_LIMIT
    update.level, update.sloped = level.level, level.sloped
    update.changing, update.steep = level.changing, level.steep

    # The paper's law takes the residual as it is. A spike keeps its place, with no error.
    lead = by_distance * (-1 if stride.backward else 1)
    update.first_phase = (stride.phase + lead * strides.FIRST_LEAD[row]) % 64
    update.second_phase = (stride.phase + lead * strides.SECOND_LEAD[row]) % 32
    if by_distance:
        update.error = 0 if spike else level.ripple
    else:
        update.error = saturate(residual, build.signal_bits - 3)

    usable = placed and by_distance and sweep.primed and not verdict.interrupted
    steady = not stride.reversed and stride.distance <= strides.TABLE_LIMIT
    update.run, update.skip = usable and stride.moved and steady, usable and not stride.moved
    update.weight, update.backward = strides.WEIGHT[row], stride.backward
