"""sincos_resolver in the harness, behind the same call as its model."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.cores.core import Signals
from sincos_models.resolver.config import (
    PAIR_BITS,
    PAIR_SIGNALS,
    SAMPLE_CLOCKS,
    Demodulator,
    ResolverConfig,
    checked_samples,
)
from sincos_tb.backends import open_device
from sincos_tb.backends.device import UNKNOWN, Device, Row
from sincos_tb.compilers import Sources
from sincos_tb.mismatch import BenchFailure
from sincos_tb.pinout import Pinout, Port
from sincos_tb.toolchain import ToolError

_BURST = 2048  # samples; the harness keeps every output of every clock


def resolver_pinout(config: ResolverConfig) -> Pinout:
    codes = (Port(name, config.adc_bits, True) for name in ("in_sin", "in_cos"))
    outputs = (
        *(Port(name) for name in ("out_valid", "out_index")),
        *(Port(name, PAIR_BITS, True) for name in ("out_sin", "out_cos")),
        *(Port(name, 16, True) for name in ("shift_sin", "shift_cos")),
        Port("out_fault", 5),
    )
    samples = (*codes, Port("in_first"), Port("in_index"))
    return Pinout("sincos_resolver", config.parameters, samples, (), (Port("sync"),), outputs)


class RtlResolver:
    """A `Demodulator`. Samples come as fast as they may, or else just after each `convert`.

    The clock runs on until the last pair is out, so a build with a carrier takes one short call.
    """

    def __init__(self, device: Device, config: ResolverConfig) -> None:
        self.device, self.config = device, config
        self._samples = 0
        device.play({"rst": [1, 1, 0]})

    def run(
        self,
        sin: ArrayLike,
        cos: ArrayLike,
        first: ArrayLike | None = None,
        index: ArrayLike | None = None,
    ) -> Signals:
        rows = checked_samples(self.config, self._samples, sin, cos, first, index)
        bursts = np.hsplit(rows, range(_BURST, rows.shape[1], _BURST))
        pairs = np.hstack([self._burst(burst) for burst in bursts])
        return dict(zip((*PAIR_SIGNALS, "last"), pairs, strict=True))

    def _burst(self, rows: Row) -> Row:
        config, latency = self.config, self.config.latency
        period = config.carrier_clocks or config.samples * SAMPLE_CLOCKS
        clocks = 2 + np.arange(rows.shape[1] + 1) * period // config.samples
        inputs = np.zeros((5, clocks[-1] + latency), np.int64)
        inputs[0, clocks[:-1]], inputs[1:, clocks[:-1]] = 1, rows
        names = ("in_valid", *(port.name for port in self.device.pinout.samples))
        pins = self.device.play(dict(zip(names, inputs, strict=True)))
        given = np.flatnonzero(pins["out_valid"])
        last = np.searchsorted(clocks, given - latency)
        pairs = np.array([*(pins[name][given] for name in PAIR_SIGNALS), self._samples + last])
        if (clocks[last] + latency != given).any() or (pairs == UNKNOWN).any():
            raise ToolError(f"a pair of the RTL is X, or not {latency} clocks after a sample")
        self._samples += rows.shape[1]
        return pairs


@contextmanager
def open_resolver(
    config: ResolverConfig,
    sim: str = "verilator",
    random_state: int | None = None,
    sources: Sources | None = None,
) -> Iterator[Demodulator]:
    """Fresh from reset, on "verilator", "icarus" or the "model"."""
    if sim == "model":
        from sincos_models.resolver.model import ResolverModel

        yield ResolverModel(config)
        return
    with closing(open_device(resolver_pinout(config), sim, False, random_state, sources)) as device:
        yield RtlResolver(device, config)


class ResolverLockstep:
    """A `Demodulator` that gives the answers of `rtl`, and compares them with the model's."""

    def __init__(self, rtl: Demodulator) -> None:
        from sincos_models.resolver.model import ResolverModel

        self.config, self._rtl, self._model = rtl.config, rtl, ResolverModel(rtl.config)

    def run(
        self,
        sin: ArrayLike,
        cos: ArrayLike,
        first: ArrayLike | None = None,
        index: ArrayLike | None = None,
    ) -> Signals:
        actual, model = (each.run(sin, cos, first, index) for each in (self._rtl, self._model))
        if not np.array_equal(actual["last"], model["last"]):
            raise BenchFailure("sincos_resolver and its model give pairs after different samples")
        wrong = np.argwhere(np.transpose([actual[name] != model[name] for name in PAIR_SIGNALS]))
        for pair, signal in wrong[:1]:
            name = PAIR_SIGNALS[signal]
            words = f"RTL {actual[name][pair]}, model {model[name][pair]}"
            raise BenchFailure(f"{name} after sample {actual['last'][pair]}: {words}")
        return actual
