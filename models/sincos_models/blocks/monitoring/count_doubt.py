"""sincos_count_doubt, and the doubt that sincos_fault_flags keeps: may the count have slipped?"""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record
from sincos_models.blocks.learning.gate import is_outlier
from sincos_models.blocks.learning.supervisor import LASTING_BLOCKS

PROVING_TURNS = 2  # of the raw signs, from a doubt until an index is believed
UPSET = 64  # 1/16 of the radius

COUNT_DOUBT = record("doubtful swollen owed_turns jolt")


@register_jitable
def doubt_count(
    state: Record, raw: Record, radius: Record, count: Record, supervisor: Record
) -> None:
    """The supervisor's state is that after the last sample."""
    # Alone, these may be a flat peak, an offset that is corrected, and a change of level.
    astray = (raw.path.straight or raw.loop.looping) and (radius.excess or state.swollen)
    # No level swings from too large to too small within a quarter line.
    troubled = supervisor.off_blocks == LASTING_BLOCKS
    swung = state.swollen and radius.excess and radius.too_small and troubled
    # No shaft changes its speed sharply and at once back, or just as the radius jumps.
    upset = radius.deviation >= UPSET and is_outlier(supervisor.gate, radius.deviation)
    jolt = count.unwrap.jolt
    lurched = jolt * state.jolt < 0 or (upset and (count.unwrap.kink or state.jolt))
    if (
        ((raw.lost or raw.broken) and count.unwrap.seen)
        or count.overspeed
        or count.unwrap.jumped
        or (raw.clipped and raw.repeated)
        or (supervisor.tracking and (radius.low or radius.high or astray or swung or lurched))
    ):
        state.doubtful, state.owed_turns = True, PROVING_TURNS
    else:
        state.doubtful &= not count.obeyed
        state.owed_turns = max(state.owed_turns - raw.turned, 0)
    state.swollen = (radius.excess and not radius.too_small) or (state.swollen and not raw.turned)
    state.jolt = jolt
