"""The harness on Verilator: the sample loop runs in C++, at millions of samples a second."""

import ctypes
import os
import time
from collections.abc import Sequence
from ctypes import c_char_p, c_int, c_int64, c_uint64, c_void_p
from functools import cache
from pathlib import Path

import numpy as np

from sincos_models.cores.core import Signals
from sincos_tb.backends.device import Device, Row
from sincos_tb.backends.ports_header import ports_header
from sincos_tb.compilers import (
    Design,
    Sources,
    code_coverage_file,
    compile_verilator,
    verilator_seed,
)
from sincos_tb.pinout import Pinout, Stage
from sincos_tb.toolchain import ToolError

ALL_ONES = -1  # a `random_state` that sets every bit

_SIGNATURES = {
    "open": (c_void_p, c_int),
    "waves": (None, c_void_p, c_char_p),
    "close": (None, c_void_p, c_char_p),
    "set": (None, c_void_p, c_int, c_int64),
    "get": (c_int64, c_void_p, c_int),
    "tick": (None, c_void_p, c_int64),
    "play": (c_int, c_void_p, c_int64, c_void_p, c_void_p),
    "stream": (None, c_void_p, c_int64, c_void_p, c_void_p, c_int64, c_void_p, c_void_p),
    "bare_loop": (c_uint64, c_void_p, c_int64, c_void_p),
}


class NativeDevice(Device):
    """With a `random_state`, every register and RAM word starts at a value drawn from it."""

    def __init__(
        self,
        pinout: Pinout,
        trace: bool = False,
        random_state: int | None = None,
        sources: Sources | None = None,
    ) -> None:
        super().__init__(pinout)
        self._library = _load(_build(pinout, trace, sources))
        seed = 0 if random_state is None else verilator_seed(random_state)
        seed = ALL_ONES if random_state == ALL_ONES else seed
        self._open: int | None = self._library.harness_open(seed)
        self.set(**dict.fromkeys(self._inputs, 0))

    def set(self, **values: int) -> None:
        for name, value in values.items():
            self._library.harness_set(self._harness, self._inputs[name], int(value))

    def get(self, name: str) -> int:
        return self._library.harness_get(self._harness, self._outputs[name])

    def tick(self, clocks: int = 1) -> None:
        self._library.harness_tick(self._harness, clocks)

    def bare_loop(self, rows: Sequence[Row]) -> float:
        """Seconds that these samples take in a C++ loop that keeps no results."""
        rows = [np.ascontiguousarray(row, np.int64) for row in rows]
        start = time.perf_counter()
        self._library.harness_bare_loop(self._harness, len(rows[0]), _pointers(rows))
        seconds = time.perf_counter() - start
        self.tick(self.pinout.drain_clocks)
        return seconds

    def start_waves(self, path: Path) -> None:
        self._library.harness_waves(self._harness, os.fsencode(path))

    def stop_waves(self) -> None:
        self._library.harness_waves(self._harness, None)

    def close(self) -> None:
        if self._open is not None:
            counts = code_coverage_file()
            self._library.harness_close(self._open, os.fsencode(counts) if counts else None)
            self._open = None

    @property
    def _harness(self) -> int:
        if self._open is None:
            raise ValueError("the simulation is closed")
        return self._open

    def _play(self, rows: Signals, clocks: int) -> Row:
        outputs = np.empty((len(self._outputs), clocks), np.int64)
        inputs = _pointers([rows.get(name) for name in self._inputs])
        if self._library.harness_play(self._harness, clocks, inputs, outputs.ctypes.data):
            raise ToolError("the RTL called $finish")
        return outputs

    def _stream(
        self, rows: Signals, samples: int, gaps: Row | None, stages: list[Stage]
    ) -> Signals:
        names = [port.name for stage in stages for port in stage.signals]
        results = dict(zip(names, np.empty((len(names), samples), np.int64), strict=True))
        counts = np.zeros(len(self.pinout.stages), np.int64)
        self._library.harness_stream(
            self._harness,
            samples,
            _pointers(list(rows.values())),
            None if gaps is None else gaps.ctypes.data,
            self.pinout.drain_clocks,
            _pointers([results.get(name) for name in self.pinout.signals]),
            counts.ctypes.data,
        )
        for stage, count in zip(self.pinout.stages, counts, strict=True):
            self._check_count(stage, int(count), samples)
        return results


def _pointers(rows: Sequence[Row | None]) -> ctypes.Array[c_void_p]:
    return (c_void_p * len(rows))(*(None if row is None else row.ctypes.data for row in rows))


def _build(pinout: Pinout, trace: bool, sources: Sources | None) -> Path:
    public = (f'public_flat_rd -module "{pinout.module}" -var "{w.name}"' for w in pinout.wires)
    harness = {
        "public.vlt": "\n".join(["`verilator_config", *public, ""]),
        "ports.h": ports_header(pinout),
        "harness.cpp": Path(__file__).with_name("harness.cpp").read_text(),
    }
    # Hidden symbols keep apart the copies of Verilator's library in several loaded builds.
    flags = ["-O3", "-CFLAGS", "-fPIC -fvisibility=hidden", "-LDFLAGS", "-shared"]
    # Only a stream of samples runs for long enough to repay the optimiser.
    flags += ["-MAKEFLAGS", "OPT_FAST=-O2" if pinout.stages and not trace else "OPT_FAST=-Og"]
    design = Design(pinout.module, pinout.parameters, pinout.extra_sources, sources)
    return compile_verilator(design, "harness.so", flags, harness, trace)


@cache
def _load(path: Path) -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(str(path))
    except OSError as error:
        advice = f"delete {path.parent} to build it again"
        if "GLIBCXX" in str(error):  # conda's Verilator brings a newer compiler than the system's
            flags = "-MAKEFLAGS CXX=c++ -MAKEFLAGS LINK=c++"
            advice = f"to build with the system's compiler, set SINCOS_VERILATOR_FLAGS='{flags}'"
        raise ToolError(f"cannot load {error}; {advice}") from error
    for name, (result, *arguments) in _SIGNATURES.items():
        if function := getattr(library, f"harness_{name}", None):  # a block has no stream
            function.restype, function.argtypes = result, arguments
    return library
