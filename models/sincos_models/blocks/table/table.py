"""sincos_table: linear interpolation between nodes, and the paper's equation 18."""

from numba.extending import register_jitable

from sincos_models.blocks.build import POSITION_FRACTION
from sincos_models.blocks.correction.correct import GAIN_COS
from sincos_models.blocks.fixed import Record, Words, clamp, record, saturate, size
from sincos_models.blocks.learning.observer import param_rate
from sincos_models.cores.formats import PARAMETER_FRACTION, TABLE_BITS, TABLE_FRACTION

# By the passes over the table since it last converged. What has not gone after seven does not
# repeat with the revolution, so from there the table averages.
HALVINGS = (0, 0, 0, 0, 0, 0, 0, 1, 1, 2, 2, 3)
UNSTEADY_HALVINGS = 4  # a single pass cannot tell a level that moves from an error of the disc

CONVERGENCE = record("settled_nodes converged nodes passes halvings next_halvings")


@register_jitable
def add_deviations(build: Record, table: Words, position: int, estimates: Words) -> None:
    """Add the table's value at `position` to the global parameters in `estimates`."""
    one = 1 << POSITION_FRACTION
    node, fraction = position >> POSITION_FRACTION, position % one
    following = node + 1 if node + 1 < build.nodes else 0
    for param in range(5):
        blend = table[node, param] * (one - fraction) + table[following, param] * fraction
        estimates[param] += blend >> (TABLE_FRACTION + POSITION_FRACTION - PARAMETER_FRACTION)


@register_jitable
def commit_word(state: Record, build: Record, settings: Record, table: Words, word: Record) -> None:
    """Apply one word of a commit, and judge the paper's stop criterion."""
    if not word.pending:
        return
    word.pending = False
    if settings.freeze or settings.rate_table == 0:
        state.settled_nodes = 0
        return
    if word.param == 0:  # one commit late, which gives the pipeline time to judge the last
        state.halvings, state.next_halvings = state.next_halvings, HALVINGS[state.passes]
    change = 0
    if param_rate(settings, word.param):
        # Half rate for the first node of a run: a sharp edge would take revolutions to fade.
        halvings = state.halvings + (not word.chained) + 2 * word.partial
        halvings = UNSTEADY_HALVINGS if word.unsteady else halvings
        scaled = word.total << clamp(settings.rate_table + word.exponent - halvings, 0, 15)
        change = ((scaled >> (13 + build.commit_shift)) + 1) >> 1
        # Opposite changes of the gains leave the level alone.
        change = saturate(-change if word.param == GAIN_COS else change, TABLE_BITS)
    table[word.node, word.param] = saturate(table[word.node, word.param] + change, TABLE_BITS)

    # Converged: a whole revolution of commits in a row, each of them small, and not only
    # because an unsteady level kept it so.
    if size(change) >= settings.limit_converged or (word.unsteady and not word.partial):
        state.settled_nodes, state.converged = 0, False
    elif word.param == 0:
        state.settled_nodes = min(state.settled_nodes + 1, build.nodes) if word.chained else 0
    elif word.param == 4 and state.settled_nodes == build.nodes:
        state.converged = True

    if state.converged:
        state.nodes = state.passes = 0
    elif word.param == 4:
        state.nodes = (state.nodes + 1) % build.nodes
        state.passes += state.nodes == 0 and state.passes < len(HALVINGS) - 1
