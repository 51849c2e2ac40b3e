"""sincos_update: gathers what the observer and the table are to learn from one sample."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, saturate, size
from sincos_models.blocks.learning import stride as strides
from sincos_models.blocks.learning.level_filter import close_line, filter_level
from sincos_models.blocks.learning.update import CHANGE_FRACTION


@register_jitable
def compose_update(
    update: Record,
    build: Record,
    settings: Record,
    supervisor: Record,
    stride: Record,
    level: Record,
    closure: Record,
    residual: int,
    by_distance: bool,
    placed: bool,
) -> None:
    """`placed` says that the table's position can be trusted."""
    verdict, sweep = supervisor.verdict, supervisor.sweep
    row, sound, restart = strides.row(stride), not verdict.left_out, verdict.restart != 0
    moved = stride.moved != 0 and sound and not sweep.stepped_back
    filter_level(level, build, residual, stride.mean, strides.FILTER_SHIFT[row], moved, restart)
    level.rippling = size(level.level_free) >> (build.signal_bits - 13) >= settings.limit_residual

    update.take, update.closes = sweep.take and not verdict.interrupted, sweep.closes
    update.line, update.done, update.tracking = sweep.line, sweep.done, supervisor.tracking
    update.by_distance, update.sample = by_distance, not (by_distance or verdict.faulty)
    update.reacquire, update.to_nominal = verdict.reacquire, verdict.to_nominal
    update.brisk = stride.single and stride.distance >= strides.BRISK
    update.fast, update.slow = stride.distance >= strides.FAST, stride.distance <= strides.SLOW
    update.level, update.slope = level.level, level.slope
    update.closure = close_line(
        closure,
        stride.mean >> (build.signal_bits - 2 - CHANGE_FRACTION),
        stride.reversed != 0,
        sweep.onward != 0 and sound,
        sound and update.slow != 0,
        sweep,
        restart,
    )

    # The paper's law takes the residual as it is. A block that is left out has no error.
    lead = by_distance * (-1 if stride.backward else 1)
    update.first_phase = (stride.phase + lead * strides.FIRST_LEAD[row]) % 64
    update.second_phase = (stride.phase + lead * strides.SECOND_LEAD[row]) % 32
    if by_distance:
        update.error = level.ripple if sound else 0
    else:
        update.error = saturate(residual, build.signal_bits - 3)

    usable = placed and by_distance and sweep.filled and not verdict.interrupted
    steady = not stride.reversed and stride.distance <= strides.TABLE_LIMIT
    update.run, update.skip = usable and stride.moved and steady, usable and not stride.moved
    update.weight, update.backward = strides.WEIGHT[row], stride.backward
