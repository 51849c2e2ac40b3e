"""cocotb-bus drivers. Each is entered, and returns, just after a rising edge of the clock."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from cocotb.triggers import ClockCycles, RisingEdge
from cocotb_bus.drivers import BusDriver

from sincos_models.core import Signals
from sincos_tb.pinout import Port
from sincos_tb.stimulus.commands import Access, Row


class _PortDriver(BusDriver):
    def __init__(self, dut: Any, ports: Sequence[Port]) -> None:
        self._signals = [port.name for port in ports]
        super().__init__(dut, None, dut.clk, case_insensitive=False)
        self._edge = RisingEdge(dut.clk)
        self.set(dict.fromkeys(self._signals, 0))

    def set(self, values: Mapping[str, int]) -> None:
        for name, value in values.items():
            getattr(self.bus, name).value = int(value)


class SampleDriver(_PortDriver):
    """Sends (rows by port name, gaps). Idle clocks carry noise, which the core must ignore."""

    def __init__(self, dut: Any, ports: Sequence[Port], rng: np.random.Generator) -> None:
        super().__init__(dut, [Port("in_valid"), *ports])
        self._noisy = [port for port in ports if port.name.startswith("in_")]
        self._rng = rng

    async def _driver_send(self, transaction: tuple[Signals, Row], sync: bool = True) -> None:
        rows, gaps = transaction
        valid, handles = self.bus.in_valid, [getattr(self.bus, name) for name in rows]
        columns = (row.tolist() for row in rows.values())
        for gap, *codes in zip(gaps.tolist(), *columns, strict=True):
            if gap:
                valid.value = 0
                self.set({p.name: int(self._rng.integers(1 << p.bits)) for p in self._noisy})
                await ClockCycles(self.clock, gap)
            valid.value = 1
            for handle, code in zip(handles, codes, strict=True):
                handle.value = code
            await self._edge
        valid.value = 0


class ControlDriver(_PortDriver):
    """Sends (values by port name, clocks): a pulse, after which these ports return to 0."""

    async def _driver_send(
        self, transaction: tuple[Mapping[str, int], int], sync: bool = True
    ) -> None:
        values, clocks = transaction
        self.set(values)
        await ClockCycles(self.clock, clocks)
        self.set(dict.fromkeys(values, 0))


class TableDriver(_PortDriver):
    """Holds each request until the core is ready for it, for `patience` clocks at most."""

    def __init__(self, dut: Any, ports: Sequence[Port], patience: int) -> None:
        super().__init__(dut, ports)
        self._patience = patience

    async def _driver_send(self, transaction: Access, sync: bool = True) -> None:
        if transaction.gap:
            await ClockCycles(self.clock, transaction.gap)
        request = {
            "valid": 1,
            "node": transaction.node,
            "param": transaction.param,
            "write": transaction.word is not None,
            "wdata": transaction.word or 0,
        }
        self.set({f"table_{name}": value for name, value in request.items()})
        for _ in range(self._patience):
            await self._edge
            if self.entity.table_ready.value == 1:
                self.bus.table_valid.value = 0
                return
        raise AssertionError(f"table_ready stayed low for {self._patience} clocks")
