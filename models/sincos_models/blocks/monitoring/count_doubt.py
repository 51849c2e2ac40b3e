"""sincos_count_doubt, and the doubt that sincos_fault_flags keeps: may the count have slipped?"""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record

COUNT_DOUBT = record("doubtful")


@register_jitable
def doubt_count(state: Record, raw: Record, radius: Record, count: Record, tracking: bool) -> None:
    misfit = radius.low or radius.high or (radius.excess and raw.clipped)
    if ((raw.lost or raw.broken) and count.seen) or count.overspeed or (tracking and misfit):
        state.doubtful = True
    elif count.marked:
        state.doubtful = False
