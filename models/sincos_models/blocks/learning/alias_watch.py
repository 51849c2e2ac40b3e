"""sincos_alias_watch: what the learner may take from samples that are lines apart."""

from numba.extending import register_jitable

from sincos_models.blocks.fixed import Record, record, signed, size

LEAP, ALIASED_SAMPLES = 6, 3  # in 1/16 line: after such a travel, so many samples trace no path
HALVING_FROM, HALVING_UNTIL = 10, 16  # two steps together, in 1/64 line
BEATS = 2  # a revolution must last for so many turns of the sampled angle

ALIAS_WATCH = record("leaps step halving odd resonant proven")


@register_jitable
def is_passed_over(state: Record) -> bool:
    return bool(state.odd or (state.resonant and state.proven))


@register_jitable
def note_lock(state: Record, locked: bool, halvings: int) -> None:
    """Lock alone comes before the parameters are at their best."""
    state.proven = locked and (state.proven != 0 or halvings != 0)


@register_jitable
def watch_aliases(state: Record, build: Record, step: int, travel: int) -> None:
    """`step` is the angle's, in 1/1024 line, and `travel` the shaft's, in 1/16."""
    state.leaps = (2 * state.leaps + (size(travel) >= LEAP)) % (1 << ALIASED_SAMPLES)
    limit = HALVING_UNTIL if state.halving else HALVING_FROM
    state.halving = size(step) >= 256 and size(signed((step >> 4) + state.step, 6)) < limit
    state.step, state.odd = step >> 4, state.halving and not state.odd
    beat = size(signed(step, 9))  # from the nearest half line
    lines = size(travel) + 8 >> 4
    state.resonant = build.lines > 1 and beat * build.lines < 1024 * BEATS * lines
