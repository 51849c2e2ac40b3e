"""sincos_count_doubt, and the doubt that sincos_fault_flags keeps: may the count have slipped?"""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record

PROVING_TURNS = 2  # of the raw signs, from a doubt until an index is believed

COUNT_DOUBT = record("doubtful excess owed_turns")


@register_jitable
def doubt_count(state: Record, raw: Record, radius: Record, count: Record, tracking: bool) -> None:
    # A straight path alone may be a flat peak, and a wrong radius alone a change of level.
    stuck = raw.path.straight and (radius.excess or state.excess)
    misfit = radius.low or radius.high or (radius.excess and raw.clipped) or stuck
    if (
        ((raw.lost or raw.broken) and count.unwrap.seen)
        or count.overspeed
        or count.unwrap.jumped
        or (raw.clipped and raw.repeated)
        or (tracking and (misfit or count.unwrap.lurched))
    ):
        state.doubtful, state.owed_turns = True, PROVING_TURNS
    else:
        state.doubtful &= not count.obeyed
        state.owed_turns = max(state.owed_turns - raw.turned, 0)
    state.excess = radius.excess or (state.excess and not raw.turned)
