"""sincos_supervisor: faults, lock, and whether a sample may be learned from."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record
from sincos_models.blocks.learning.gate import GATE, adapt, judge
from sincos_models.blocks.learning.sweep import SWEEP, sweep
from sincos_models.cores.formats import Fault

TRACKING_SWEEPS = 2
LOCK_SWEEPS = 4
LASTING_BLOCKS = 2
CHANGE_QUARTERS = 64
TRAVEL_QUARTERS = 64  # the unit of limit_travel

_LOW, _HIGH, _CLIPPING, _OVERSPEED, _LIMIT, _RESIDUAL, *_ = map(int, Fault)

VERDICT = record("faulty left_out interrupted restart reacquire to_nominal fault locked overdue")
SUPERVISOR = record(
    "running tracking suspect excess spoiled off_blocks fit_sweeps clean_sweeps quarters travel",
    sweep=SWEEP,
    gate=GATE,
    verdict=VERDICT,
)


@register_jitable
def begin_again(state: Record, tracking: bool) -> None:
    """After a load (tracking) or a lasting change (not): the old residual says nothing now."""
    state.tracking = tracking
    state.running = state.excess = state.fit_sweeps = state.clean_sweeps = 0
    state.gate.narrowing = state.gate.needed = 0


@register_jitable
def supervise(
    state: Record,
    build: Record,
    settings: Record,
    raw: Record,
    radius: Record,
    count: Record,
    stride: Record,
    level: Record,
    limited: bool,
    settled: bool,
    table_active: bool,
) -> None:
    """Fill in `state.verdict` for one sample. The sweep and the level are the last sample's."""
    verdict, gate, last, tracking = state.verdict, state.gate, state.sweep, state.tracking
    judge(gate, radius.deviation)
    off_range = radius.low != 0 or radius.high != 0
    abrupt = tracking and radius.excess and gate.outlier
    no_signal = raw.lost or raw.broken
    faulty = no_signal or raw.clipped or abrupt or (tracking and off_range)

    # A level that has wandered off slowly is no fault, unless the ripple makes up half the limit.
    rippling = level.rippling != 0
    unexplained = gate.outlier or state.suspect or rippling or settings.freeze
    alarms = (
        _LOW * bool(no_signal or (tracking and radius.low))
        | _HIGH * (tracking & radius.high)
        | _CLIPPING * raw.clipped
        | _OVERSPEED * count.overspeed
        | _LIMIT * limited
        | _RESIDUAL * bool(tracking and radius.excess and unexplained)
    )

    # Trouble that is brief spoils its block and no more. It lasts once it has filled a block.
    alarmed = alarms & ~_OVERSPEED != 0  # a wild sample makes the next one too fast as well
    off = alarmed or gate.outlier
    state.off_blocks = min(state.off_blocks + stride.ends, LASTING_BLOCKS) if off else 0
    lasting = state.off_blocks == LASTING_BLOCKS
    spoiled = bool(state.spoiled or faulty or (tracking and count.overspeed))
    verdict.left_out = spoiled or gate.spike or gate.jump
    verdict.interrupted = lasting and (faulty or gate.outlier)
    verdict.restart = stride.ends and not state.running

    clean_line = last.line and state.running
    moved = stride.moved != 0 and not spoiled
    adapt(gate, radius.deviation, stride.ends, moved, table_active, state.suspect, last)
    state.suspect = (lasting and faulty) or (state.suspect and not clean_line)
    state.running = not verdict.interrupted and (state.running or (stride.ends and not spoiled))
    state.spoiled = spoiled and not stride.ends
    verdict.faulty = faulty or state.suspect

    if state.fit_sweeps == TRACKING_SWEEPS:
        state.tracking = True
    excess = radius.excess and rippling
    if (lasting and faulty) or excess:
        state.fit_sweeps = 0
    elif last.done and not (state.excess or radius.excess):
        state.fit_sweeps = min(state.fit_sweeps + 1, TRACKING_SWEEPS)
    state.excess = excess or (state.excess and not last.done)
    if (lasting and (alarmed or radius.beyond_lock)) or (rippling and alarmed):
        state.clean_sweeps = 0
    elif last.done:
        state.clean_sweeps = min(state.clean_sweeps + 1, LOCK_SWEEPS)

    # A lasting change: the raw signs go round, and the corrected signals give no clean line.
    broken = clean_line or raw.repeated or raw.lost or raw.clipped
    changed = raw.turned and state.quarters == CHANGE_QUARTERS - 1 and not broken
    state.quarters = 0 if broken else (state.quarters + raw.turned) % CHANGE_QUARTERS
    verdict.reacquire = changed and not settings.freeze
    verdict.to_nominal = verdict.reacquire and not tracking

    sweep(state.sweep, stride, verdict.restart)
    if verdict.reacquire:
        begin_again(state, False)
    verdict.fault = alarms
    verdict.locked = state.clean_sweeps == LOCK_SWEEPS and settled and not alarms & ~_RESIDUAL

    far = settings.limit_travel > 0 and state.travel >= TRAVEL_QUARTERS * settings.limit_travel
    verdict.overdue = far and not verdict.locked
    state.travel = 0 if verdict.locked else min(state.travel + raw.turned, 255 * TRAVEL_QUARTERS)
