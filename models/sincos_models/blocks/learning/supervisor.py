"""sincos_supervisor: faults, lock, and whether a sample may be learned from."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record, size
from sincos_models.blocks.learning.sweep import SWEEP, sweep
from sincos_models.cores.formats import Fault

TRACKING_SWEEPS = 2
LOCK_SWEEPS = 4
MAX_NARROWING = 7  # the gate is 256 >> narrowing wide, in 1/1024
CHANGE_QUARTERS = 64
TRAVEL_QUARTERS = 64  # the unit of limit_travel

_LOW, _HIGH, _CLIPPING, _OVERSPEED, _LIMIT, _RESIDUAL, *_ = map(int, Fault)

GATE = record("narrowing needed may_widen recent was_outlier outlier spike jump")
VERDICT = record("disturbed interrupted restart suspect reacquire to_nominal fault locked overdue")
SUPERVISOR = record(
    "running tracking excess fit_sweeps clean_sweeps quarters travel",
    sweep=SWEEP,
    gate=GATE,
    verdict=VERDICT,
)


@register_jitable
def _judge(gate: Record, deviation: int) -> None:
    """sincos_gate: a spike is an outlier out of the blue, and a jump one of a run."""
    width = 256 >> gate.narrowing
    gate.outlier = deviation >= width
    gate.spike = gate.outlier and not gate.recent
    gate.jump = gate.outlier and gate.was_outlier
    gate.was_outlier = gate.outlier
    gate.recent = (gate.recent << 1 | (2 * deviation >= width)) & 0b111


@register_jitable
def _adapt(
    gate: Record, deviation: int, adapt: bool, eager: bool, suspect: bool, last: Record
) -> None:
    """Widen for a sample that uses half, once per line; narrow after a sweep under a quarter."""
    width = 256 >> gate.narrowing
    counts = adapt and not gate.spike
    widen = counts and 2 * deviation >= width and (gate.may_widen or gate.jump or eager)
    widen = widen and not (suspect and gate.narrowing <= 1)  # a fault must stay an outlier
    if widen:
        gate.narrowing = max(gate.narrowing - 1, 0)
    elif last.done and not gate.needed:
        gate.narrowing = min(gate.narrowing + 1, MAX_NARROWING)
    gate.may_widen = not widen and (gate.may_widen or last.line)
    gate.needed = (gate.needed and not last.done) or (counts and 4 * deviation >= width)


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
    _judge(gate, radius.deviation)
    off_range = radius.low != 0 or radius.high != 0
    abrupt = tracking and radius.excess and gate.outlier
    no_signal = raw.lost or raw.broken
    disturbed = bool(
        no_signal or raw.clipped or abrupt or (tracking and (count.overspeed or off_range))
    )

    # A level that has wandered off slowly is no fault, unless the ripple makes up half the limit.
    rippling = size(level.deviation) >> (build.signal_bits - 13) >= settings.limit_residual
    unexplained = gate.outlier or verdict.suspect or rippling or settings.freeze
    alarms = (
        _LOW * bool(no_signal or (tracking and radius.low))
        | _HIGH * (tracking & radius.high)
        | _CLIPPING * raw.clipped
        | _OVERSPEED * count.overspeed
        | _LIMIT * limited
        | _RESIDUAL * bool(tracking and radius.excess and unexplained)
    )

    restart = not state.running
    clean_line = last.line and not restart
    rough = not tracking and state.excess
    adapt = stride.moved and not disturbed
    _adapt(gate, radius.deviation, adapt, table_active, verdict.suspect, last)
    verdict.suspect = disturbed or (verdict.suspect and not clean_line)
    state.running = not (disturbed or gate.jump)

    if state.fit_sweeps == TRACKING_SWEEPS:
        state.tracking = True
    if disturbed or radius.excess:
        state.fit_sweeps = 0
    elif last.done and not state.excess:
        state.fit_sweeps = min(state.fit_sweeps + 1, TRACKING_SWEEPS)
    state.excess = radius.excess or (state.excess and not last.done)
    if alarms or (gate.jump and radius.beyond_lock):
        state.clean_sweeps = 0
    elif last.done:
        state.clean_sweeps = min(state.clean_sweeps + 1, LOCK_SWEEPS)

    # A lasting change: the raw signs go round, and the corrected signals give no clean line.
    broken = clean_line or raw.repeated or raw.lost or raw.clipped
    changed = raw.turned and state.quarters == CHANGE_QUARTERS - 1 and not broken
    state.quarters = 0 if broken else (state.quarters + raw.turned) % CHANGE_QUARTERS
    verdict.reacquire = changed and not settings.freeze
    verdict.to_nominal = verdict.reacquire and not tracking

    verdict.disturbed, verdict.interrupted, verdict.restart = disturbed, not state.running, restart
    sweep(state.sweep, stride, restart, rough)
    if verdict.reacquire:
        begin_again(state, False)
    verdict.fault = alarms
    verdict.locked = state.clean_sweeps == LOCK_SWEEPS and settled

    far = settings.limit_travel > 0 and state.travel >= TRAVEL_QUARTERS * settings.limit_travel
    verdict.overdue = far and not verdict.locked
    state.travel = 0 if verdict.locked else min(state.travel + raw.turned, 255 * TRAVEL_QUARTERS)
