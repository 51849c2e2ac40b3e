"""Dump a range of samples out of a long run, with the model's expectation beside the RTL."""

from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.cores.core import Signals
from sincos_tb.backends.device import Device, Row
from sincos_tb.pinout import CLOCK_NS, Pinout
from sincos_tb.probe import PROBE, expectation_inputs
from sincos_tb.viewer import view_path, write_view


@dataclass(frozen=True, eq=False)
class Waves:
    """Samples are counted from 0 over all calls of `run`. If none is in range, no file is made."""

    path: Path
    first: int = 0
    count: int = 10_000
    true_position: ArrayLike | None = None  # in lines; element 0 belongs to sample `first`

    def __post_init__(self) -> None:
        if self.first < 0 or self.count < 1:
            raise ValueError(f"cannot dump {self.count} samples from sample {self.first}")

    @property
    def view(self) -> Path:
        """The GTKWave save file that is written beside the dump."""
        return view_path(self.path)


class Recorder:
    """Streams through `device`, which holds the probe round a core of this `pinout`."""

    def __init__(self, device: Device, pinout: Pinout, waves: Waves) -> None:
        self._device = device
        self._pinout = pinout
        self._waves = waves
        self._fed = 0
        self._clocks_dumped = 0
        self._difference_ns = 0
        # Find out now, not after a long run, that the file cannot be written.
        Path(waves.path).touch()
        Path(waves.path).unlink()

    def stream(
        self, inputs: Signals, expected: Signals, gaps: Row | None, internals: bool
    ) -> Signals:
        samples = len(expected["out_angle"])
        start = self._waves.first - self._fed
        stop = start + self._waves.count
        self._fed += samples
        truth = np.full(samples, np.nan)
        if self._waves.true_position is not None:
            in_range = truth[max(0, start) :]
            known = np.asarray(self._waves.true_position)[max(0, -start) :][: len(in_range)]
            in_range[: len(known)] = known
        inputs = inputs | expectation_inputs(self._pinout, expected, truth)
        gaps = None if gaps is None else np.broadcast_to(gaps, samples)

        cuts = sorted({0, samples, *(cut for cut in (start, stop) if 0 < cut < samples)})
        parts = []
        for begin, end in pairwise(cuts if samples else [0, 0]):
            if begin == start < end:
                self._device.start_waves(Path(self._waves.path).resolve())
            part = {name: row[begin:end] for name, row in inputs.items()}
            parts.append(
                self._device.stream(part, None if gaps is None else gaps[begin:end], internals)
            )
            if start <= begin < end <= stop:
                idle = 0 if gaps is None else int(gaps[begin:end].sum())
                self._clocks_dumped += end - begin + idle + self._pinout.drain_clocks
                self._difference_ns = self._device.get("first_difference_ns")
                if end == stop:
                    self._device.stop_waves()
        return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}

    def write_view(self) -> None:
        if self._clocks_dumped:
            write_view(
                self._waves.path,
                self._pinout,
                scope=f"bench.{PROBE}",
                length_ns=self._clocks_dumped * CLOCK_NS,
                marker_ns=self._difference_ns or None,
                with_truth=self._waves.true_position is not None,
            )
