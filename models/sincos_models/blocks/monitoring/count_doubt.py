"""sincos_count_doubt, and the doubt that sincos_fault_flags keeps: may the count have slipped?"""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record

PROVING_TURNS = 2  # of the raw signs, from a doubt until an index is believed

COUNT_DOUBT = record("doubtful excess owed_turns jolt")


@register_jitable
def doubt_count(state: Record, raw: Record, radius: Record, count: Record, tracking: bool) -> None:
    # Alone, these may be a flat peak, an offset that is corrected, and a change of level.
    astray = (raw.path.straight or raw.loop.looping) and (radius.excess or state.excess)
    misfit = radius.low or radius.high or (radius.excess and raw.clipped) or astray
    # No shaft changes its speed sharply and at once back, or just as the radius goes wrong.
    jolt = count.unwrap.jolt
    lurched = jolt * state.jolt < 0 or (jolt and radius.excess)
    if (
        ((raw.lost or raw.broken) and count.unwrap.seen)
        or count.overspeed
        or count.unwrap.jumped
        or (raw.clipped and raw.repeated)
        or (tracking and (misfit or lurched))
    ):
        state.doubtful, state.owed_turns = True, PROVING_TURNS
    else:
        state.doubtful &= not count.obeyed
        state.owed_turns = max(state.owed_turns - raw.turned, 0)
    state.excess, state.jolt = radius.excess or (state.excess and not raw.turned), jolt
