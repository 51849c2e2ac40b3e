"""What is kept of a run: exact totals, a time line of faults, and the outputs at the picks."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Signals, position
from sincos_models.cores.formats import (
    PARAMETER_FRACTION,
    TABLE_PARAMETERS,
    TRAVEL_BITS,
    Fault,
    to_ellipse,
)
from sincos_models.signal.motion import Floats
from sincos_tools.replaying.survey import picks_in
from sincos_tools.scaling import Scaling

TIME_LINE_BINS = 600
LOCKED = 1 << 8  # beside the fault bits, in the time line

Columns = dict[str, NDArray[Any]]

ESTIMATES = tuple(f"est_{name}" for name in TABLE_PARAMETERS)
_PICKED = ("out_fault", "out_line", "out_homed", "out_residual", "out_magnitude", *ESTIMATES)


@dataclass
class Occurrence:
    samples: int = 0
    first: int | None = None

    def add(self, flags: NDArray[Any], first_sample: int) -> None:
        if count := int(np.count_nonzero(flags)):
            self.samples += count
            if self.first is None:
                self.first = first_sample + int(np.argmax(flags != 0))


@dataclass
class Trace:
    config: CoreConfig
    samples: int
    picks: NDArray[np.int64]
    scaling: Scaling
    sink: Callable[[Columns], None] | None = None  # takes the output table, chunk by chunk

    start: float = 0.0  # lines, as the next three
    end: float = 0.0
    lowest: float = np.inf
    highest: float = -np.inf
    locked: Occurrence = field(default_factory=Occurrence)
    line_learning: Occurrence = field(default_factory=Occurrence)
    faults: dict[Fault, Occurrence] = field(default_factory=lambda: defaultdict(Occurrence))
    last: dict[str, int] = field(default_factory=dict)  # every output at the last sample

    def __post_init__(self) -> None:
        self.time_line = np.zeros(min(TIME_LINE_BINS, self.samples), np.int64)
        self._bin_starts = np.arange(len(self.time_line)) * self.samples // len(self.time_line)
        self._picked: dict[str, list[NDArray[Any]]] = defaultdict(list)
        self._done = 0

    def picked(self, name: str) -> NDArray[Any]:
        """An output at the picks; or `position`, or `speed` in lines a sample."""
        return np.concatenate(self._picked[name])

    def record(self, outputs: Signals) -> None:
        lines = self._unwrapped(outputs)
        if not self._done:
            self.start = self.end = float(lines[0])
        here = picks_in(self.picks, self._done, len(lines))
        self._picked["position"].append(lines[here])
        self._picked["speed"].append(lines[here] - np.where(here, lines[here - 1], self.end))
        for name in outputs.keys() & _PICKED:
            self._picked[name].append(outputs[name][here])
        self.end = float(lines[-1])
        self.lowest = min(self.lowest, float(lines.min()))
        self.highest = max(self.highest, float(lines.max()))
        self.last = {name: int(values[-1]) for name, values in outputs.items()}

        fault, locked = outputs["out_fault"].astype(np.uint8), outputs["out_locked"] != 0
        self._record_flags(fault, locked)
        if "out_line_learning" in outputs:
            self.line_learning.add(outputs["out_line_learning"] != 0, self._done)
        if self.sink:
            self.sink({"position": lines, "fault": fault, "locked": locked} | self._more(outputs))
        self._done += len(lines)

    def _unwrapped(self, outputs: Signals) -> Floats:
        """The core's line count wraps; the position must not."""
        lines, modulus = position(outputs, self.config), 2.0**self.config.count_bits
        if abs(self.end) + len(lines) * (self.config.lines + (1 << TRAVEL_BITS)) >= modulus / 2:
            lines = lines - modulus * np.cumsum(np.rint(np.diff(lines, prepend=self.end) / modulus))
        return lines

    def _record_flags(self, fault: NDArray[np.uint8], locked: NDArray[np.bool_]) -> None:
        self.locked.add(locked, self._done)
        for kind in Fault(int(np.bitwise_or.reduce(fault))):
            self.faults[kind].add(fault & int(kind), self._done)
        first = np.searchsorted(self._bin_starts, self._done, side="right") - 1
        end = np.searchsorted(self._bin_starts, self._done + len(fault))
        starts = np.maximum(self._bin_starts[first:end] - self._done, 0)
        self.time_line[first:end] |= np.bitwise_or.reduceat(fault, starts)
        self.time_line[first:end] |= LOCKED * np.logical_or.reduceat(locked, starts)

    def _more(self, outputs: Signals) -> Columns:
        if "out_magnitude" in outputs:
            return {"magnitude": outputs["out_magnitude"].astype(np.int32)}
        columns = self._estimates([outputs[name] for name in ESTIMATES])
        if self.config.harmonics:
            for name in ("harmonic_cos", "harmonic_sin"):
                columns[name] = (outputs[f"out_{name}"] / (1 << PARAMETER_FRACTION)).astype("f4")
        if self.config.has_table:
            columns["converged"] = outputs["out_converged"] != 0
        return columns

    def _estimates(self, words: list[NDArray[np.int64]]) -> Columns:
        """In the capture's units. HEC's change rarely, so each new set is converted only once."""
        channels = self.scaling.sin, self.scaling.cos
        ordinary = all(abs(c.centre) / 16 < c.full_scale < 1e30 for c in channels)
        dtype = np.float32 if ordinary else np.float64  # 24 bits, as the core's words have
        changed = np.zeros(len(words[0]), dtype=bool)
        changed[0] = True
        for values in words:
            changed[1:] |= values[1:] != values[:-1]
        if 4 * np.count_nonzero(changed) > len(changed):
            estimates = self.scaling.in_capture_units(to_ellipse(*words))
            return {name: values.astype(dtype) for name, values in estimates.items()}
        starts = np.flatnonzero(changed)
        estimates = self.scaling.in_capture_units(to_ellipse(*(each[starts] for each in words)))
        lengths = np.diff(starts, append=len(changed))
        return {name: values.astype(dtype).repeat(lengths) for name, values in estimates.items()}
