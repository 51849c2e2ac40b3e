"""The angle tables in lines: from an error curve to their words, and back."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.formats import LINE_FRACTION, LINE_NODES, TABLE_BITS

Values = NDArray[np.float64]
Curve = Callable[[Values], Values]  # the error in lines, at uncorrected positions in lines


def line_words(error: Curve) -> NDArray[np.int64]:
    """The line table that removes an error which repeats with the line."""
    return _words(error, np.arange(LINE_NODES) / LINE_NODES, LINE_FRACTION, "line")


def revolution_words(error: Curve, config: CoreConfig) -> NDArray[np.int64]:
    """The revolution table that removes an error; position 0 is the start of the index's line."""
    places = revolution_places(config)
    used = places[: np.searchsorted(places, config.lines)]
    words = np.zeros(len(places), np.int64)
    words[: len(used)] = _words(error, used, config.revolution_fraction, "revolution", places[1])
    if len(used) < len(words):  # the next node brings the curve back to node 0 at the index
        last, reach = words[len(used) - 1], places[1] / (config.lines - used[-1])
        limit = 1 << TABLE_BITS - 1
        words[len(used)] = np.clip(round(last + (words[0] - last) * reach), -limit, limit - 1)
    return words


def revolution_places(config: CoreConfig) -> Values:
    """Where the nodes stand, in lines."""
    return np.linspace(0, config.revolution_span, config.revolution_nodes, endpoint=False)


def line_error(words: ArrayLike, position: Values) -> Values:
    places = np.arange(LINE_NODES) / LINE_NODES
    return np.interp(position, places, np.ldexp(words, -LINE_FRACTION), period=1)


def revolution_error(words: ArrayLike, config: CoreConfig, position: Values) -> Values:
    return np.interp(
        np.mod(position, config.lines),
        revolution_places(config),
        np.ldexp(words, -config.revolution_fraction),
        period=config.revolution_span,
    )


def _words(
    error: Curve, places: Values, fraction: int, name: str, spacing: float = 1 / LINE_NODES
) -> NDArray[np.int64]:
    # Chords cut a curve's bends. Nodes that stand out by two thirds of that leave the least error.
    on_curve = error(places)
    values = (
        on_curve + (2 * on_curve - error(places - spacing / 2) - error(places + spacing / 2)) / 3
    )
    words, limit = np.rint(np.ldexp(values, fraction)), 1 << TABLE_BITS - 1
    if not np.all(np.abs(words) < limit):
        raise ValueError(
            f"the error reaches {360 * np.abs(values).max():.1f} deg, and the {name} table holds "
            f"{360 * limit / (1 << fraction):g} deg"
        )
    return words.astype(np.int64)
