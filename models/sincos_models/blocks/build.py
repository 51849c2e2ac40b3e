"""Constants that the RTL derives from its parameters."""

from sincos_models.blocks.fixed import Record, record, zeros
from sincos_models.blocks.learning.schedule import SLOWEST
from sincos_models.cores.config import CoreConfig

POSITION_FRACTION = 8  # bits of a table position below the node number
TABLE_LOOP_LINES = 12  # lines that pass, at most, while a commit is on its way to the table

BUILD = record(
    "adc_bits signal_bits angle_bits count_bits lines nodes harmonics skew comparators "
    "drift_shift update_delay averaged_lines slowest "
    "position_shift position_scale ratio_shift commit_shift "
    "revolution_span_bits revolution_fraction"
)


def _doublings(have: int, need: int) -> int:
    """How often `have` must double to reach `need`."""
    return (-(-need // have) - 1).bit_length()


def build_constants(config: CoreConfig) -> Record:
    build = zeros(BUILD)[0]
    for name in ("adc_bits", "signal_bits", "angle_bits", "count_bits", "lines", "harmonics"):
        build[name] = getattr(config, name)
    build.skew, build.comparators = config.skew, config.comparators
    build.revolution_span_bits = config.revolution_span.bit_length() - 1
    build.revolution_fraction = config.revolution_fraction
    lines, nodes = config.lines, config.table_nodes
    build.nodes = nodes
    build.update_delay = config.angle_bits + (17 if config.has_table else 15)
    if config.has_table:
        build.averaged_lines = lines * (lines > 1)  # with one line, a table adds nothing
        # Under the table, the global set follows a drift in about half a revolution.
        build.drift_shift = min(max(9 - (lines - 1).bit_length(), 0), 6)
        build.slowest = max(SLOWEST, (lines - 1).bit_length())
        shift = max(1, (lines - 1).bit_length()) + POSITION_FRACTION
        build.position_shift = shift
        build.position_scale = (nodes << shift) // lines
        # A node that spans several lines sums that many lines of error.
        build.ratio_shift = _doublings(5 * nodes, 4 * lines)
        # On a short disc the shaft is back before the commit lands, so the gain must be lower.
        build.commit_shift = build.ratio_shift + _doublings(
            lines * nodes, TABLE_LOOP_LINES * nodes + 2 * lines
        )
    return build
