"""A core and its model driven as one, so that any run is also a bit-for-bit comparison."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sincos_models.cores.core import Core, Signals, Table
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import Parameters
from sincos_models.cores.settings import Settings
from sincos_tb.mismatch import BenchFailure, first_mismatch, run_model, table_mismatch


class MismatchError(BenchFailure):
    """The core did something that its model does not."""


class Lockstep:
    """A `Core` that gives the answers of `core`, which must be fresh from reset."""

    def __init__(self, core: Core) -> None:
        self.config = core.config
        self._core, self._model = core, CoreModel(core.config, core.settings)
        self._samples = 0

    @property
    def settings(self) -> Settings:
        return self._core.settings

    @settings.setter
    def settings(self, settings: Settings) -> None:
        self._core.settings = self._model.settings = settings

    def run(self, sin: ArrayLike, cos: ArrayLike, index: ArrayLike | None = None) -> Signals:
        actual, expected = self._core.run(sin, cos, index), run_model(self._model, sin, cos, index)
        if mismatch := first_mismatch(self.config, actual, expected):
            raise MismatchError(f"in the run that began at sample {self._samples}: {mismatch}")
        self._samples += np.size(sin)
        return actual

    def reset(self) -> None:
        self._core.reset()
        self._model.reset()
        self._samples = 0

    def load(self, parameters: Parameters) -> None:
        self._core.load(parameters)
        self._model.load(parameters)

    def parameters(self) -> Parameters:
        self._agree("cal_*", actual := self._core.parameters(), self._model.parameters())
        return actual

    def clear_faults(self, mask: int) -> None:
        self._core.clear_faults(mask)
        self._model.clear_faults(mask)

    def sticky_faults(self) -> int:
        actual = self._core.sticky_faults()
        self._agree("fault_sticky", actual, self._model.sticky_faults())
        return actual

    def load_table(self, table: Table) -> None:
        self._core.load_table(table)
        self._model.load_table(table)

    def table(self) -> Table:
        actual, expected = self._core.table(), self._model.table()
        self._agree("cal_anchor", actual.anchor, expected.anchor)
        self._agree("cal_table_active", actual.active, expected.active)
        for node, param in np.argwhere(actual.words != expected.words)[:1]:
            self._fail_on_word(node, param, actual.words[node, param], expected.words[node, param])
        return actual

    def write_words(self, param: int, words: ArrayLike) -> None:
        self._core.write_words(param, words)
        self._model.write_words(param, words)

    def read_words(self, param: int) -> NDArray[np.int64]:
        actual, expected = self._core.read_words(param), self._model.read_words(param)
        for node in np.flatnonzero(actual != expected)[:1]:
            self._fail_on_word(int(node), param, actual[node], expected[node])
        return actual

    def _fail_on_word(self, node: int, param: int, actual: int, expected: int) -> None:
        mismatch = table_mismatch(self.config, node, param, actual, expected)
        raise MismatchError(f"after {self._samples} samples: {mismatch}")

    def _agree(self, name: str, actual: object, expected: object) -> None:
        if actual != expected:
            raise MismatchError(
                f"{self.config.module}, after {self._samples} samples: {name} is {actual}, "
                f"but the model has {expected}"
            )
