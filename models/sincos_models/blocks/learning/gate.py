"""sincos_gate: tells a glitch from a change, by a window around the recent residual."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record

MAX_NARROWING = 7  # the gate is 256 >> narrowing wide, in 1/1024

GATE = record("narrowing needed may_widen recent was_outside outside half outlier spike jump")


@register_jitable
def is_outlier(gate: Record, deviation: int) -> bool:
    return bool(deviation >= 256 >> gate.narrowing)


@register_jitable
def judge(gate: Record, deviation: int) -> None:
    """A spike is a block with an outlier out of the blue, and a jump the second such in a row."""
    gate.outlier = is_outlier(gate, deviation)
    gate.outside |= gate.outlier
    gate.half |= is_outlier(gate, 2 * deviation)
    gate.spike = gate.outside and not gate.recent
    gate.jump = gate.outside and gate.was_outside


@register_jitable
def adapt(
    gate: Record, deviation: int, ends: bool, moved: bool, eager: bool, suspect: bool, last: Record
) -> None:
    """Widen for a block that uses half, once per line; narrow after a sweep under a quarter."""
    quarter = is_outlier(gate, 4 * deviation)
    widen = moved and gate.half and not gate.spike and (gate.may_widen or gate.jump or eager)
    widen = widen and not (suspect and gate.narrowing <= 1)  # a fault must stay an outlier
    if widen:
        gate.narrowing = max(gate.narrowing - 1, 0)
    elif last.done and not gate.needed:
        gate.narrowing = min(gate.narrowing + 1, MAX_NARROWING)
    gate.may_widen = not widen and (gate.may_widen or last.line)
    gate.needed = (gate.needed and not last.done) or quarter
    if ends:
        gate.recent, gate.was_outside = (gate.recent << 1 | gate.half) & 0b111, gate.outside
        gate.outside = gate.half = False
