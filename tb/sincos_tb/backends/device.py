"""A simulated module, seen from its ports."""

from abc import ABC, abstractmethod
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sincos_models.core import Signals
from sincos_tb.pinout import Pinout, Stage
from sincos_tb.toolchain import ToolError

Row = NDArray[np.int64]


class Device(ABC):
    """Every input starts at 0."""

    def __init__(self, pinout: Pinout) -> None:
        self.pinout = pinout
        self._inputs = {port.name: number for number, port in enumerate(pinout.inputs)}
        self._outputs = {port.name: number for number, port in enumerate(pinout.outputs)}

    def set(self, **values: int) -> None:
        for name, value in values.items():
            self._set(self._inputs[name], int(value))

    def get(self, name: str) -> int:
        return self._get(self._outputs[name])

    def pulse(self, **values: int) -> None:
        """Hold these inputs for one clock, then return them to 0 and let the effect settle."""
        self.set(**values)
        self.tick(1)
        self.set(**dict.fromkeys(values, 0))
        self.tick(self.pinout.drain_clocks)

    def stream(self, inputs: Signals, gaps: Row | None = None, internals: bool = False) -> Signals:
        """Feed each sample after `gaps` idle clocks, empty the pipeline, and return the results."""
        rows = [np.ascontiguousarray(inputs[port.name], np.int64) for port in self.pinout.samples]
        if gaps is not None:
            gaps = np.ascontiguousarray(np.broadcast_to(gaps, rows[0].shape), np.int64)
        if any(row.shape != (len(rows[0]),) for row in rows):
            raise ValueError(f"inputs must be rows of one length: {[row.shape for row in rows]}")
        stages = [stage for stage in self.pinout.stages if internals or not stage.internal]
        return self._stream(rows, gaps, stages)

    def _check_count(self, stage: Stage, count: int, samples: int) -> None:
        if count != samples:
            raise ToolError(f"the RTL raised {stage.strobe} {count} times for {samples} samples")

    @abstractmethod
    def tick(self, clocks: int = 1) -> None: ...

    @abstractmethod
    def start_waves(self, path: Path) -> None:
        """Once in a device's life. The file is complete after `close`."""

    @abstractmethod
    def stop_waves(self) -> None: ...

    @abstractmethod
    def close(self) -> None: ...

    @abstractmethod
    def _set(self, number: int, value: int) -> None: ...

    @abstractmethod
    def _get(self, number: int) -> int: ...

    @abstractmethod
    def _stream(self, rows: list[Row], gaps: Row | None, stages: list[Stage]) -> Signals: ...
