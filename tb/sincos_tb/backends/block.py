"""Any module in the harness, clock by clock: its ports are read from its source."""

from collections.abc import Collection, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from vcd.gtkw import GTKWColor

from sincos_models.cores.core import Signals
from sincos_tb.backends import open_device
from sincos_tb.backends.device import UNKNOWN, Row
from sincos_tb.compilers import Design
from sincos_tb.drive.script import Script
from sincos_tb.elaboration import elaborate
from sincos_tb.mismatch import BenchFailure
from sincos_tb.pinout import CLOCK_NS, Pinout, Port
from sincos_tb.toolchain import ToolError
from sincos_tb.viewer import open_view


class BlockPinout(Pinout):
    """A module that need have no port but `clk`. All are `controls` or `status`."""

    @property
    def inputs(self) -> tuple[Port, ...]:
        return self.controls


class Played(dict[str, Row]):
    """A block's outputs by clock. A test may add rows that it derives from them."""

    def __init__(self, outputs: Signals, pinout: Pinout, waves: Path | None) -> None:
        super().__init__(outputs)
        self._pinout, self._waves = pinout, waves
        self._clocks = np.arange(len(next(iter(outputs.values()))))

    def expect(self, clocks: Any = slice(None), /, **model: ArrayLike) -> None:
        """These outputs have these values on those clocks: any index of a row, by default all."""
        self.compare({name: (clocks, values) for name, values in model.items()})

    def expect_high(self, name: str, clocks: ArrayLike) -> None:
        """This output is high on those clocks, and on no other."""
        model = np.zeros_like(self._clocks)
        model[np.asarray(clocks, np.int64)] = 1
        self.expect(**{name: model})

    def compare(self, model: Mapping[str, tuple[Any, ArrayLike]]) -> None:
        """`expect`, with clocks and values for each output. It fails on the first difference."""
        __tracebackhide__ = True
        differences: dict[int, dict[str, str]] = {}
        for name, (index, values) in model.items():
            clocks = np.atleast_1d(self._clocks[index])
            wanted = np.broadcast_to(values, clocks.shape)
            if len(wrong := np.flatnonzero(self[name][clocks] != wanted)):
                first = wrong[np.argmin(clocks[wrong])]
                clock, rtl = int(clocks[first]), self[name][clocks[first]]
                differences.setdefault(clock, {})[name] = (
                    f"{name}: RTL {'X' if rtl == UNKNOWN else rtl}, model {wanted[first] * 1} "
                    f"({len(wrong)} of {len(clocks)} clocks differ)"
                )
        if differences:
            clock, found = min(differences.items())
            self.write_view(clock, found)
            where = (
                f"{self._pinout.module} first differs on clock {clock}, at {clock * CLOCK_NS} ns"
            )
            raise BenchFailure("\n  ".join([where, *found.values()]))

    def write_view(self, clock: int | None = None, found: Mapping[str, str] = {}) -> None:
        """With waves: the ports, and a marker on this clock under what was `found` of each."""
        if not self._waves:
            return
        pinout, length_ns = self._pinout, len(self._clocks) * CLOCK_NS
        marker_ns = None if clock is None else (clock + 0.25) * CLOCK_NS
        with open_view(self._waves, f"bench.{pinout.module}", length_ns, marker_ns) as view:
            for port in filter(lambda port: port.name in found, pinout.outputs):
                with view.group(found[port.name]):
                    view.trace(port, GTKWColor.red)
            sides = {"input": (Port("clk"), *pinout.inputs), "output": pinout.outputs}
            for title, ports in sides.items():
                with view.group(title):
                    for port in ports:
                        view.trace(port)


def play(
    module: str,
    parameters: Mapping[str, int],
    script: Script,
    *,
    sim: str = "verilator",
    seed: int = 1,
    waves: Path | None = None,
    unreset: Collection[str] = (),
) -> Played:
    """The outputs on each clock of the script; zeros on the first, which is the reset.

    An X is an error, but in the `unreset` outputs, where it is UNKNOWN and equals no word.
    """
    top = elaborate(Design(module, parameters))
    inputs = tuple(port for port in top.inputs if port.name != "clk")
    if wide := [port.name for port in (*inputs, *top.outputs) if port.bits > 64]:
        raise ValueError(f"{module}.{wide[0]} is wider than 64 bits")
    pinout = BlockPinout(module, dict(parameters), (), (), inputs, top.outputs)
    # A script sets these two of its own accord, and not every block has them.
    names = {*script.names()} - {"in_valid", "rst"} | {port.name for port in inputs}
    with closing(open_device(pinout, sim, bool(waves), random_state=seed)) as device:
        if waves:
            device.start_waves(waves)
        outputs = Played(device.play({name: script.row(name) for name in names}), pinout, waves)
    outputs.write_view()
    for name, row in outputs.items():
        row[0] = 0
        for clock in np.flatnonzero((row == UNKNOWN) & (name not in unreset))[:1]:
            outputs.write_view(int(clock), {name: f"{name} is undefined"})
            raise ToolError(f"{module}.{name} is undefined on clock {clock}")
    return outputs
