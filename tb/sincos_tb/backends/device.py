"""The harness: any module with a clock `clk`, driven through the ports that a `Pinout` lists."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sincos_models.cores.core import Signals
from sincos_tb.pinout import Pinout, Stage
from sincos_tb.toolchain import ToolError

Row = NDArray[np.int64]
UNKNOWN = -(1 << 62)  # stands for a value with an X or Z in it


class Device(ABC):
    """Every input starts at 0, and holds its value. Ports are at most 64 bits wide."""

    def __init__(self, pinout: Pinout) -> None:
        self.pinout = pinout
        self._inputs = {port.name: number for number, port in enumerate(pinout.inputs)}
        observed = (*pinout.outputs, *pinout.wires)
        self._outputs = {port.name: number for number, port in enumerate(observed)}

    def pulse(self, **values: int) -> None:
        """Hold these inputs for one clock, then return them to 0 and let the effect settle."""
        self.set(**values)
        self.tick(1)
        self.set(**dict.fromkeys(values, 0))
        self.tick(self.pinout.drain_clocks)

    def play(self, inputs: Mapping[str, ArrayLike]) -> Signals:
        """From some inputs by clock, every output as it is just before each rising edge."""
        if unknown := inputs.keys() - self._inputs:
            raise ValueError(f"{self.pinout.module} has no input {', '.join(sorted(unknown))}")
        rows, clocks = _rows_of_one_length(inputs)
        return dict(zip(self._outputs, self._play(rows, clocks), strict=True))

    def stream(self, inputs: Signals, gaps: Row | None = None, internals: bool = False) -> Signals:
        """Feed each sample after `gaps` idle clocks, empty the pipeline, and return the results."""
        rows, samples = _rows_of_one_length({p.name: inputs[p.name] for p in self.pinout.samples})
        if gaps is not None:
            gaps = np.ascontiguousarray(np.broadcast_to(gaps, samples), np.int64)
        stages = [stage for stage in self.pinout.stages if internals or not stage.internal]
        return self._stream(rows, samples, gaps, stages)

    def _check_count(self, stage: Stage, count: int, samples: int) -> None:
        if count != samples:
            raise ToolError(f"the RTL raised {stage.strobe} {count} times for {samples} samples")

    @abstractmethod
    def set(self, **values: int) -> None: ...

    @abstractmethod
    def get(self, name: str) -> int: ...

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
    def _play(self, rows: Signals, clocks: int) -> Row:
        """A row for each output, then for each wire."""

    @abstractmethod
    def _stream(
        self, rows: Signals, samples: int, gaps: Row | None, stages: list[Stage]
    ) -> Signals: ...


def _rows_of_one_length(inputs: Mapping[str, ArrayLike]) -> tuple[Signals, int]:
    rows = {name: np.ascontiguousarray(row, np.int64) for name, row in inputs.items()}
    shapes = [row.shape for row in rows.values()]
    if any(shape != shapes[0][:1] for shape in shapes):
        raise ValueError(f"inputs must be rows of one length: {shapes}")
    return rows, shapes[0][0]
