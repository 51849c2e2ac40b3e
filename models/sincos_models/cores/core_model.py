"""Bit-true model of `sincos_core` and its wrappers. The arithmetic is in `blocks`."""

from dataclasses import astuple

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.blocks import pipeline
from sincos_models.blocks.build import build_constants
from sincos_models.blocks.correction import harmonic
from sincos_models.blocks.fixed import Record, Words, zeros
from sincos_models.blocks.learning import learner, observer
from sincos_models.blocks.learning.supervisor import begin_again
from sincos_models.blocks.learning.update import NO_UPDATE, RING, UPDATE
from sincos_models.blocks.linearization.line_learner import note_writes
from sincos_models.blocks.table.table_learner import WORD, WORD_RING
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.cordic import cordic_constants
from sincos_models.cores.core import (
    Signals,
    Table,
    checked_column,
    checked_inputs,
    checked_words,
    stages,
)
from sincos_models.cores.formats import (
    LINE_PARAM,
    PARAMETER_BITS,
    REVOLUTION_PARAM,
    STATUS_FLAGS,
    TABLE_BITS,
    TABLE_PARAMETERS,
    Fault,
    Parameters,
)
from sincos_models.cores.settings import Settings

_PARAMS = len(TABLE_PARAMETERS)


class CoreModel:
    """A `Core`. It keeps its state between calls, so chunk sizes do not change the result."""

    def __init__(self, config: CoreConfig, settings: Settings | None = None) -> None:
        self.config = config
        self.settings = settings or Settings()
        self._build = build_constants(config)
        self._cordic = cordic_constants(config.signal_bits, config.angle_bits)
        self._names = [name for group in stages(config).values() for name in group]
        self.reset()

    def reset(self) -> None:
        self._state: Record = zeros(pipeline.STATE)[0]
        self._updates = np.zeros(NO_UPDATE + 1, UPDATE)
        self._harmonic_updates = np.zeros(RING, harmonic.HARMONIC_UPDATE)
        self._words = np.zeros(WORD_RING, WORD)
        self._nodes = np.zeros((self.config.table_nodes, _PARAMS), np.int64)
        self._angle_words = {
            param: np.zeros(self.config.port_nodes.get(param, 0), np.int64)
            for param in (LINE_PARAM, REVOLUTION_PARAM)
        }
        self._state.learner.schedule.sweeps = 1
        observer.set_nominal(self._state.learner, self._build)

    def run(self, sin: ArrayLike, cos: ArrayLike, index: ArrayLike | None = None) -> Signals:
        """Every signal of `core.stages`, one value a sample."""
        inputs = checked_inputs(self.config, sin, cos, index)
        self.settings.ports(self.config)  # refuses a setting that this top lacks
        signals = np.empty((len(pipeline.SIGNALS), inputs.shape[1]), np.int64)
        pipeline.run_samples(
            self._state,
            self._build,
            np.array([astuple(self.settings)], pipeline.SETTINGS)[0],
            self._cordic,
            self._updates,
            self._harmonic_updates,
            self._words,
            self._nodes,
            self._column(LINE_PARAM),
            self._column(REVOLUTION_PARAM),
            inputs,
            signals,
        )
        self.table_position = signals[-1]  # of these samples: node, and 8 fraction bits
        named = dict(zip(pipeline.SIGNALS, signals, strict=True))
        for bit, flag in enumerate(STATUS_FLAGS):
            named[f"out_{flag}"] = named["out_status"] >> bit & 1
        return {name: named[name] for name in self._names}

    def load(self, parameters: Parameters) -> None:
        state, build = self._state, self._build
        given = checked_words(parameters, PARAMETER_BITS)
        learner.load(state.learner, build, given, state.now)
        if self.config.harmonics:
            for param, word in enumerate(observer.from_port(build, w) for w in given[_PARAMS:]):
                limit = harmonic.LIMIT
                state.harmonic.accumulators[param] = observer.bound(build, word, -limit, limit)
        state.harmonic.trusted_from = state.now
        begin_again(state.supervisor, True)

    def parameters(self) -> Parameters:
        accumulators = [*self._state.learner.accumulators, *self._state.harmonic.accumulators]
        return Parameters(*(int(observer.to_port(self._build, value)) for value in accumulators))

    def clear_faults(self, mask: int) -> None:
        self._state.sticky &= ~int(mask)
        if mask & Fault.COUNT_DOUBTFUL:
            self._state.doubt.doubtful = False

    def sticky_faults(self) -> int:
        return int(self._state.sticky)

    def write_word(self, node: int, param: int, value: int) -> None:
        """One write through the table port. As in the RTL, a wrong address is ignored."""
        word = checked_words(value, TABLE_BITS)
        if self._in_table(node, param):
            self._column(param)[node] = word
            self._note_write(param, slice(node, node + 1))

    def read_word(self, node: int, param: int) -> int:
        return int(self._column(param)[node]) if self._in_table(node, param) else 0

    def write_words(self, param: int, words: ArrayLike) -> None:
        self._column(param)[:] = checked_column(self.config, param, words)
        self._note_write(param, slice(None))

    def read_words(self, param: int) -> Words:
        return self._column(param).copy()

    def activate_table(self, anchor: int | None) -> None:
        """The `load_table` pulse. An anchor that is not on the disc counts as none."""
        self._require_table()
        state = self._state
        anchored = anchor is not None and 0 <= anchor < self.config.lines
        state.address.anchored = state.address.confirmed = state.address.waiting = anchored
        state.address.disputed = False
        state.address.anchor = anchor if anchored else 0
        state.learner.handover.table_active = self.config.lines > 1
        learner.drop_updates(state.learner, state.now)
        progress = state.convergence
        progress.settled_nodes = progress.converged = progress.nodes = progress.passes = 0
        progress.halvings = progress.next_halvings = 0
        self._words["pending"] = False

    def load_table(self, table: Table) -> None:
        self._require_table()
        if np.shape(table.words) != self._nodes.shape:
            raise ValueError(f"the table must be {self._nodes.shape}, not {np.shape(table.words)}")
        self._nodes[:] = checked_words(table.words, TABLE_BITS)
        if table.active:
            self.activate_table(table.anchor)

    def table(self) -> Table:
        self._require_table()
        address = self._state.address
        anchor = int(address.anchor) if address.anchored else None
        return Table(self._nodes.copy(), anchor, bool(self._state.learner.handover.table_active))

    def _note_write(self, param: int, nodes: slice) -> None:
        if param == LINE_PARAM:
            note_writes(self._state.line, self._column(param)[nodes])

    def _column(self, param: int) -> Words:
        if 0 <= param < _PARAMS:
            return self._nodes[:, param]
        return self._angle_words.get(param, np.zeros(0, np.int64))

    def _in_table(self, node: int, param: int) -> bool:
        if not self.config.has_angle_tables:
            self._require_table()
        return 0 <= node < len(self._column(param))

    def _require_table(self) -> None:
        if not self.config.has_table:
            raise ValueError(f"{self.config.module} has no table")
