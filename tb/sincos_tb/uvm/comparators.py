"""The pyuvm bench of sincos_comparators. It takes STROBE, FILTER_CLOCKS and `Stretch`es."""

from pathlib import Path
from typing import Any, NamedTuple

import cocotb
import numpy as np
import pyuvm
from cocotb.clock import Clock
from cocotb.triggers import FallingEdge, RisingEdge
from pyuvm import (
    uvm_analysis_port,
    uvm_driver,
    uvm_monitor,
    uvm_sequence,
    uvm_sequence_item,
    uvm_sequencer,
    uvm_subscriber,
    uvm_test,
)

from sincos_models.blocks.fixed import Words
from sincos_models.cores.formats import QUARTER_BITS
from sincos_models.drive.comparators import counted
from sincos_models.drive.wrap import wrap
from sincos_tb.coverage.counted import comparator_event
from sincos_tb.coverage.groups import DIRECTIONS, save
from sincos_tb.pinout import CLOCK_NS
from sincos_tb.runner import FUNCTIONAL_COVERAGE_FILE, arguments

PINS = ("cmp_sin", "cmp_cos", "index", "strobe", "in_valid")
INDEX_PHASE = 2


class Stretch(NamedTuple):
    event: str  # its coverage bin
    pins: Words  # a row for each of PINS
    quarters: Words  # that the shaft has passed, on each clock


class Item(uvm_sequence_item):
    stretch: Stretch


class Stretches(uvm_sequence):
    async def body(self) -> None:
        for stretch in arguments()[2]:
            await self.start_item(item := Item("item"))
            item.stretch = stretch
            await self.finish_item(item)


class PinDriver(uvm_driver):
    async def run_phase(self) -> None:
        dut: Any = cocotb.top
        while True:
            for levels in (await self.seq_item_port.get_next_item()).stretch.pins.T.tolist():
                for name, level in zip(PINS, levels, strict=True):
                    getattr(dut, name).value = level
                await FallingEdge(dut.clk)
            self.seq_item_port.item_done()


class CounterMonitor(uvm_monitor):
    def build_phase(self) -> None:
        self.words = uvm_analysis_port("words", self)

    async def run_phase(self) -> None:
        dut: Any = cocotb.top
        while True:
            await RisingEdge(dut.in_valid)
            self.words.write(int(dut.out_counter.value))


class Scoreboard(uvm_subscriber):
    def build_phase(self) -> None:
        self.words: list[int] = []

    def write(self, word: int) -> None:
        self.words.append(word)

    def check_phase(self) -> None:
        mode, filter_clocks, stretches = arguments()
        sin, cos, index, strobe, valid = np.hstack([each.pins for each in stretches])
        instants = np.flatnonzero(np.diff(strobe, prepend=0) == 1)
        if mode == 0:
            instants = np.flatnonzero(valid) - filter_clocks - 3
        late = int(mode == 2)
        words, instants = np.array(self.words[late:]), instants[: len(instants) - late]
        model = counted(sin, cos, index, instants, INDEX_PHASE, filter_clocks)
        for number in np.flatnonzero(words != model)[:1]:
            raise AssertionError(
                f"sample {number}: RTL {words[number]:#x}, model {model[number]:#x}"
            )

        # Against the shaft. A pin that chatters is counted late.
        true = np.hstack([each.quarters for each in stretches])[instants]
        events = np.hstack([[each.event] * len(each.quarters) for each in stretches])[instants]
        miss = wrap(words - true - (words[0] - true[0]), QUARTER_BITS)
        assert np.all(np.abs(miss) <= np.isin(events, ("chatter", "glitch", "both at once")))
        for event, word, step in zip(events[1:], words[1:], np.diff(true), strict=True):
            indexed, skipped = divmod(word >> 2 * QUARTER_BITS, 2)
            comparator_event(event, DIRECTIONS[int(step < 0)])
            for flag in ["index"] * indexed + ["skipped"] * skipped:
                comparator_event(flag, DIRECTIONS[int(step < 0)])


@pyuvm.test()
class ComparatorBench(uvm_test):
    def build_phase(self) -> None:
        self.sequencer, self.driver = uvm_sequencer("sequencer", self), PinDriver("driver", self)
        self.monitor = CounterMonitor("monitor", self)
        self.scoreboard = Scoreboard("scoreboard", self)

    def connect_phase(self) -> None:
        self.driver.seq_item_port.connect(self.sequencer.seq_item_export)
        self.monitor.words.connect(self.scoreboard.analysis_export)

    async def run_phase(self) -> None:
        self.raise_objection()
        dut: Any = cocotb.top
        dut.rst.value, dut.in_valid.value, dut.index_phase.value = 1, 0, INDEX_PHASE
        Clock(dut.clk, CLOCK_NS, "ns", impl="gpi").start(start_high=False)
        await RisingEdge(dut.clk)
        await FallingEdge(dut.clk)
        dut.rst.value = 0
        await Stretches("stretches").start(self.sequencer)
        self.drop_objection()

    def final_phase(self) -> None:
        save(Path(FUNCTIONAL_COVERAGE_FILE))
