"""The bins of a scenario that runs on the RTL in the harness, outside the pyuvm bench."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.cores.core import Core, Signals
from sincos_models.judging.scenario import Scenario
from sincos_tb.coverage import groups
from sincos_tb.coverage.control import sample_control
from sincos_tb.coverage.counted import sample_counted
from sincos_tb.coverage.effects import sample_effects
from sincos_tb.coverage.flags import sample_flags
from sincos_tb.coverage.motion import sample_motion
from sincos_tb.lockstep import Lockstep
from sincos_tb.pinout import core_pinout
from sincos_tb.uvm.recording import Epoch

_LONGEST = 500_000  # samples that are kept


class CoveringLockstep(Lockstep):
    """Keeps what went in and came out since the last reset."""

    def __init__(self, core: Core) -> None:
        super().__init__(core)
        self._runs: list[Signals] = []

    def run(self, sin: ArrayLike, cos: ArrayLike, index: ArrayLike | None = None) -> Signals:
        keep = self._samples < _LONGEST
        outputs = super().run(sin, cos, index)
        if keep:
            self._runs.append(outputs | {"codes": np.array([sin, cos, index], np.int64)})
        return outputs

    def reset(self) -> None:
        super().reset()
        self._runs.clear()

    def cover(self, scenario: Scenario, cover: Callable[..., None]) -> None:
        """After `scenario` has run. `cover` is the fixture."""
        before = groups.hits()
        signals = {name: np.hstack([run[name] for run in self._runs]) for name in self._runs[0]}
        if self.config.comparators:
            sample_counted(signals, self.config)
        else:
            pinout, codes = core_pinout(self.config), signals.pop("codes")
            epoch = Epoch.streamed(pinout, self.settings, codes, signals)
            for sample in (sample_control, sample_motion, sample_flags):
                sample(epoch, self.config)
        if scenario.length <= _LONGEST:
            sample_effects(scenario)
        for group, bins in groups.hits().items():
            for label, _ in bins.items() - before[group].items():
                cover(group, label)
