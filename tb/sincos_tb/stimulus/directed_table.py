"""Programs for what only IHEC has: the table, its RAM and its port."""

from dataclasses import replace
from itertools import product
from math import floor

import numpy as np
from numpy.random import Generator

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import TABLE_PARAMETERS
from sincos_models.cores.settings import Settings
from sincos_models.signal.encoder import Course, Index
from sincos_tb.stimulus.commands import (
    Abruptly,
    Access,
    ActivateTable,
    Configure,
    Load,
    Reset,
    UseTable,
)
from sincos_tb.stimulus.directed import (
    GOOD,
    Program,
    freeze_then_reset,
    new_shaft,
    touch_from_both_sides,
)
from sincos_tb.stimulus.shaft import Shaft

_PARAMS = len(TABLE_PARAMETERS)
_NODE_PHASE = Settings().index_phase / 16 - 0.5  # where in a line the table's line begins


def _start_table(shaft: Shaft) -> Program:
    yield from (Load(shaft.true_parameters()), ActivateTable(None))


def _read_all(config: CoreConfig) -> UseTable:
    return UseTable(
        [Access(node, param) for node, param in np.ndindex(config.table_nodes, _PARAMS)]
    )


def node_reversals(config: CoreConfig, rng: Generator) -> Program:
    """Turn back exactly on the seam and on another node, with the window part filled or whole."""
    shaft = new_shaft(config, rng)
    yield from _start_table(shaft)
    spacing = config.lines / config.table_nodes
    for node, reach in ((0, 2.5), (1, 0.6), (2, 1.5)):
        yield from touch_from_both_sides(shaft, _NODE_PHASE + node * spacing, reach * spacing)
    yield _read_all(config)


def collisions(config: CoreConfig, rng: Generator) -> Program:
    """Commits as close as they come, while look-ups and the port read the same words."""
    shaft = new_shaft(config, rng)
    shaft.encoder = replace(shaft.encoder, offset_sin=Course(0.05, swing=0.02))
    yield from _start_table(shaft)
    for pace, direction in product((6.1, 7.3), (1, -1)):
        feed = shaft.turn(direction * 16, pace)
        nodes = (feed.truth - _NODE_PHASE) * config.table_nodes / config.lines
        # A node is written some tens of samples after the shaft has left it.
        behind = nodes[np.maximum(0, np.arange(len(feed) // 2) * 2 - rng.integers(0, 60))]
        reads = [Access(floor(n) % config.table_nodes, int(rng.integers(_PARAMS))) for n in behind]
        yield UseTable(reads, during=feed)
    yield from (shaft.turn(12, 3.3), _read_all(config))


def port(config: CoreConfig, rng: Generator) -> Program:
    """Reads and writes from the clock after reset, outside the table, and beside a fast shaft."""
    nodes, shaft = config.table_nodes, new_shaft(config, rng)

    def write_and_read(node: int, param: int, word: int) -> list[Access]:
        return [Access(node, param, word), Access(node, param)]

    yield from (Reset(), UseTable(write_and_read(nodes - 1, 4, -5), during=shaft.turn(0.1)))
    yield from (Reset(), UseTable([Access(nodes - 1, 4)], during=shaft.turn(0.1)))
    places = [(0, 0), (1, 4), (nodes, 0), (0, 5), (1, 7), (65535, 1), (nodes - 1, 2)]
    for word in (-65536, 65535, 0):
        yield UseTable([request for at in places for request in write_and_read(*at, word)])

    # The shaft passes the table's first half while its last quarter is written, then goes there.
    yield from (Reset(), *_start_table(shaft), shaft.turn(config.lines / 16, 6.5))
    far = product(range(nodes * 3 // 4, nodes - 1), range(_PARAMS))
    traffic = [r for at in far for r in write_and_read(*at, int(rng.integers(-100, 100)))]
    yield UseTable(traffic, during=shaft.turn(config.lines * 7 / 16, 6.5))
    yield from (shaft.turn(config.lines / 2, 9.3), _read_all(config))


def restore(config: CoreConfig, rng: Generator) -> Program:
    """A table learned earlier is loaded at another shaft angle, and counts from the index on."""
    shaft = new_shaft(config, rng, Index(config.lines // 4))
    swing = 0.001 * min(config.table_nodes, 32)  # few nodes follow only a small one
    shaft.encoder = replace(shaft.encoder, offset_cos=Course(0, swing * 0.6, rng.uniform(0, 6)))
    teacher = CoreModel(config)
    shaft.turn(30 * config.lines, 33.3).apply(teacher)
    table = teacher.table()
    words = [Access(node, param, int(word)) for (node, param), word in np.ndenumerate(table.words)]

    shaft.position = config.lines // 4 - 2.4
    yield from (Load(teacher.parameters()), UseTable(words), ActivateTable(table.anchor))
    yield from (Configure(Settings(freeze=1)), shaft.turn(3))
    yield shaft.turn(config.lines / 2, 9.3, peak_degrees=GOOD)


def table_states(config: CoreConfig, rng: Generator) -> Program:
    """Freeze and reset while the table is cleared, awaits the index, learns, and has converged."""
    shaft = new_shaft(config, rng)
    shaft.encoder = replace(shaft.encoder, noise=0)
    yield from (Configure(Settings(freeze=1)), Reset(), shaft.turn(2), Configure(Settings()))
    yield from (Reset(), shaft.turn(1 / 17), Abruptly(Reset()))
    yield from (Load(shaft.true_parameters()), ActivateTable(1), shaft.turn(1))
    yield from freeze_then_reset(shaft)
    for lines in (1, 2 * config.lines + 8):
        yield from (*_start_table(shaft), shaft.turn(lines, 12.3, peak_degrees=GOOD))
        yield from freeze_then_reset(shaft)
