"""What a correcting core can be asked to do, whether it is the model or simulated RTL."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.formats import (
    COUNTER_BITS,
    LINE_PARAM,
    REVOLUTION_PARAM,
    TABLE_BITS,
    TABLE_PARAMETERS,
    Parameters,
)
from sincos_models.cores.settings import Settings

Signals = dict[str, NDArray[np.int64]]  # one value a sample, by port or signal name

# The status flags that have a port of their own on sincos_core alone.
CORE_FLAGS: tuple[str, ...] = ("line_learning", "line_settled", "lock_overdue")


def stages(config: CoreConfig) -> dict[str, tuple[str, ...]]:
    """Signals of `config.module` in pipeline order, by the strobe that marks a sample in them.

    The first and last groups are ports. The others are wires of the top module, for debugging.
    """
    outputs: tuple[str, ...] = ("angle", "count", "line", "residual", "fault", "locked", "homed")
    outputs += ("harmonic_cos", "harmonic_sin")
    outputs += ("converged",) * config.has_table + (*CORE_FLAGS, "status") * (config.top == "core")
    return {
        "est_valid": tuple(f"est_{name}" for name in TABLE_PARAMETERS),
        "corrected_valid": ("corrected_sin", "corrected_cos"),
        "polar_valid": ("polar_angle", "polar_radius"),
        "out_valid": tuple(f"out_{name}" for name in outputs),
    }


def position(outputs: Signals, config: CoreConfig) -> NDArray[np.float64]:
    """Unwrapped position in lines."""
    return outputs["out_count"] + outputs["out_angle"] / float(1 << config.angle_bits)


@dataclass(frozen=True, eq=False)
class Table:
    """IHEC's deviations from the global parameters, and where they sit on the shaft."""

    words: NDArray[np.int64]  # shape (nodes, 5), columns as TABLE_PARAMETERS
    anchor: int | None = None  # the table's line at the index pulse; None if none was seen
    active: bool = True  # False while the global parameters were still being acquired


@dataclass(frozen=True, eq=False)
class AngleTables:
    """The words of the line table and of the revolution table. One that is not built has none."""

    line: NDArray[np.int64]
    revolution: NDArray[np.int64]


class Core(Protocol):
    """Every call finds the pipeline empty and leaves it so; state carries over between calls."""

    config: CoreConfig
    settings: Settings  # may be replaced between calls

    def run(self, sin: ArrayLike, cos: ArrayLike, index: ArrayLike | None = None) -> Signals:
        """Feed signed ADC codes; return at least the `est_*` and `out_*` signals of `stages`.

        With comparators, `index` is a row of `counter_words`.
        """

    def reset(self) -> None: ...

    def load(self, parameters: Parameters) -> None:
        """Pulse `load` with these words on the `load_*` ports."""

    def parameters(self) -> Parameters:
        """The `cal_*` ports."""

    def clear_faults(self, mask: int) -> None: ...

    def sticky_faults(self) -> int: ...

    def load_table(self, table: Table) -> None:
        """IHEC: write every word, then pulse `load_table` if the table is active."""

    def table(self) -> Table:
        """IHEC: read every word, `cal_anchor`, `cal_anchored` and `cal_table_active`."""

    def write_words(self, param: int, words: ArrayLike) -> None:
        """Write every node of one `table_param` through the table port."""

    def read_words(self, param: int) -> NDArray[np.int64]:
        """Read them."""


def load_angle_tables(core: Core, tables: AngleTables) -> None:
    """A table without words is left as it is."""
    for param, words in ((LINE_PARAM, tables.line), (REVOLUTION_PARAM, tables.revolution)):
        if len(words):
            core.write_words(param, words)


def angle_tables(core: Core) -> AngleTables:
    return AngleTables(core.read_words(LINE_PARAM), core.read_words(REVOLUTION_PARAM))


def checked_column(config: CoreConfig, param: int, words: ArrayLike) -> NDArray[np.int64]:
    """The arguments of `Core.write_words`."""
    nodes = config.port_nodes.get(param, 0)
    if np.shape(words) != (nodes,):
        raise ValueError(f"table_param {param} has {nodes} nodes, not {np.shape(words)}")
    return checked_words(words, TABLE_BITS)


def checked_words(values: ArrayLike, bits: int, name: str = "a word") -> NDArray[np.int64]:
    """`values` as integers, or a ValueError if one does not fit a signed port of `bits`."""
    given, limit = np.asarray(values), 1 << (bits - 1)
    whole = given.dtype.kind in "biu" or bool(np.all(given == np.floor(given)))
    if given.size and not (whole and -limit <= given.min() and given.max() < limit):
        raise ValueError(f"{name} must be a whole number from {-limit} to {limit - 1}")
    return given.astype(np.int64, copy=False)


def checked_inputs(
    config: CoreConfig, sin: ArrayLike, cos: ArrayLike, index: ArrayLike | None
) -> NDArray[np.int64]:
    """The arguments of `Core.run` as three rows."""
    rows = [
        np.atleast_1d(checked_words(sin, config.adc_bits, "each sin code")),
        np.atleast_1d(checked_words(cos, config.adc_bits, "each cos code")),
    ]
    if not config.comparators:
        rows.append(np.zeros_like(rows[0]) if index is None else np.atleast_1d(index) != 0)
    elif index is None:
        raise ValueError("a build with comparators needs the counter's words")
    else:
        rows.append(np.atleast_1d(index).astype(np.int64) % (1 << COUNTER_BITS))
    if any(row.shape != (len(rows[0]),) for row in rows):
        raise ValueError(
            f"sin, cos and index must be rows of one length: {[r.shape for r in rows]}"
        )
    return np.stack(rows)
