"""cocotb-bus monitors. They see only pins, as these are just before each rising edge."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import fields
from itertools import count
from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import RisingEdge
from cocotb_bus.monitors import BusMonitor

from sincos_models.cores.core import Signals
from sincos_models.cores.formats import Parameters
from sincos_models.cores.settings import Settings
from sincos_tb.backends.device import UNKNOWN
from sincos_tb.pinout import Pinout, Port
from sincos_tb.stimulus.commands import Access, ActivateTable, ClearFaults, Configure, Load, Reset
from sincos_tb.uvm.recording import Codes, Event, Seen


class _PortMonitor(BusMonitor):
    def __init__(
        self, dut: Any, ports: Sequence[Port], callback: Callable[[Any], None], clock: str = "clk"
    ) -> None:
        self._signals = [port.name for port in ports]
        super().__init__(dut, None, getattr(dut, clock), callback=callback, case_insensitive=False)
        self._read = {port.name: _reader(getattr(self.bus, port.name), port) for port in ports}


def _reader(handle: Any, port: Port) -> Callable[[], int]:
    if len(handle) != port.bits:
        raise AssertionError(f"{port.name} has {len(handle)} bits, not {port.bits}")
    sign = port.signed << port.bits - 1

    def read() -> int:
        try:
            return (int(str(handle.value), 2) ^ sign) - sign
        except ValueError:
            return UNKNOWN

    return read


class InputMonitor(_PortMonitor):
    """Turns the input pins back into samples and commands, as a `Seen` each."""

    def __init__(self, dut: Any, pinout: Pinout, callback: Callable[[Seen], None]) -> None:
        ready = [port for port in pinout.status if port.name == "table_ready"]
        super().__init__(dut, [*pinout.inputs, *ready], callback)
        self._samples = [self._read[port.name] for port in pinout.samples]
        self._settings = [field.name for field in fields(Settings) if field.name in self._read]
        self._settings_changed = bool(self._settings)
        for name in self._settings:  # cheaper than reading them all on every clock
            cocotb.start_soon(self._watch(getattr(self.bus, name)))

    async def _watch(self, setting: Any) -> None:
        while True:
            await setting.value_change
            self._settings_changed = True

    async def _monitor_recv(self) -> None:
        edge = RisingEdge(self.clock)
        for clock in count():
            await edge
            for event in self._events():
                self._recv(Seen(clock, event))

    def _events(self) -> Iterator[Event]:
        read = self._read
        if self._settings_changed:
            self._settings_changed = False
            yield Configure(Settings(**{name: read[name]() for name in self._settings}))
        if read["rst"]():
            yield Reset()
            return
        if "load" in read:
            if read["load"]():
                yield Load(Parameters(*(read[f"load_{name}"]() for name in Parameters._fields)))
            if mask := read["clear_faults"]():
                yield ClearFaults(mask)
        if "table_valid" in read:
            if "load_table" in read and read["load_table"]():
                yield ActivateTable(read["load_anchor"]() if read["load_anchored"]() else None)
            if read["table_valid"]() and read["table_ready"]() == 1:
                word = read["table_wdata"]() if read["table_write"]() else None
                yield Access(read["table_node"](), read["table_param"](), word)
        if read["in_valid"]():
            yield Codes(code() for code in self._samples)


class OutputMonitor(_PortMonitor):
    """Keeps these ports of any design in `rows`, a list on every clock.

    A port that is given by its name alone is read as unsigned.
    """

    def __init__(self, dut: Any, ports: Sequence[Port | str], *, clock: str = "clk") -> None:
        self.rows: list[list[int]] = []
        sized = [Port(p, len(getattr(dut, p))) if isinstance(p, str) else p for p in ports]
        super().__init__(dut, sized, self.rows.append, clock)

    def when(self, valid: str) -> Signals:
        """Each port's values so far on the clocks with `valid` high. An X or Z among them fails."""
        table = np.array(self.rows, np.int64).reshape(-1, len(self._read))
        table = table[table[:, self._signals.index(valid)] != 0]
        for sample, column in np.argwhere(table == UNKNOWN)[:1]:
            raise AssertionError(f"{self._signals[column]} is X in sample {sample}")
        return dict(zip(self._signals, table.T, strict=True))

    async def _monitor_recv(self) -> None:
        edge, readers = RisingEdge(self.clock), list(self._read.values())
        while True:
            await edge
            self._recv([read() for read in readers])
