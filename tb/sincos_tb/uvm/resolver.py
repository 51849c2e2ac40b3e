"""The pyuvm bench of sincos_resolver. Its arguments are a `ResolverConfig` and a `Scenario`.

The ADC converts when the module asks, or else at random intervals. A step labelled LOSES_A_SAMPLE
does so. The angle is judged in the steps that expect a "peak", and anywhere for being 180 degrees
out; a step that expects "sticky" must bring a fault.
"""

import random
from pathlib import Path
from typing import Any, NamedTuple

import cocotb
import numpy as np
import pyuvm
from cocotb.clock import Clock
from cocotb.simtime import get_sim_time
from cocotb.triggers import FallingEdge, ReadOnly, RisingEdge, Timer
from pyuvm import (
    uvm_analysis_port,
    uvm_driver,
    uvm_env,
    uvm_monitor,
    uvm_sequence,
    uvm_sequence_item,
    uvm_sequencer,
    uvm_subscriber,
    uvm_test,
)

from sincos_models.judging import baselines, metrics
from sincos_models.judging.scenario import Step
from sincos_models.resolver.config import (
    PAIR_SIGNALS,
    SAMPLE_CLOCKS,
    SHIFT_FRACTION,
    ResolverFault,
)
from sincos_models.resolver.model import ResolverModel
from sincos_models.signal.encoder import Samples
from sincos_tb.coverage import groups
from sincos_tb.coverage import resolver as bins
from sincos_tb.pinout import CLOCK_NS
from sincos_tb.runner import FUNCTIONAL_COVERAGE_FILE, arguments

LOSES_A_SAMPLE = "loses a sample"


class Stretch(uvm_sequence_item):
    def __init__(self, step: Step, samples: Samples) -> None:
        super().__init__("stretch")
        self.step, self.samples = step, samples


class Conversion(NamedTuple):
    pins: tuple[int, int, int, int]  # sin, cos, first, index
    clock: int
    position: float
    step: Step


class Pair(NamedTuple):
    words: tuple[int, ...]  # as PAIR_SIGNALS
    clock: int


def _clock() -> int:
    return int(get_sim_time("ns")) // CLOCK_NS


class ScenarioSequence(uvm_sequence):
    async def body(self) -> None:
        _, scenario = arguments()
        for number, samples in scenario.chunks():
            stretch = Stretch(scenario.steps[number], samples)
            await self.start_item(stretch)
            await self.finish_item(stretch)


class Adc(uvm_driver):
    def build_phase(self) -> None:
        self.conversions = uvm_analysis_port("conversions", self)

    async def run_phase(self) -> None:
        dut: Any = cocotb.top
        config, _ = arguments()
        count = 0
        await FallingEdge(dut.rst)
        if config.adc_pipelined:
            await RisingEdge(dut.convert)
        while True:
            stretch = await self.seq_item_port.get_next_item()
            samples = stretch.samples
            for n in range(len(samples)):
                if config.carrier_clocks:
                    await RisingEdge(dut.convert)
                    await Timer((random.randrange(3) + 0.5) * CLOCK_NS, "ns")
                else:
                    await Timer((SAMPLE_CLOCKS - 1 + random.randrange(3)) * CLOCK_NS, "ns")
                first, count = count % config.samples == 0, count + 1
                if n == 0 and stretch.step.label == LOSES_A_SAMPLE:
                    continue
                pins = int(samples.sin[n]), int(samples.cos[n]), int(first), int(samples.index[n])
                dut.in_sin.value, dut.in_cos.value, dut.in_first.value, dut.in_index.value = pins
                if config.carrier_clocks:
                    dut.in_first.value = random.getrandbits(1)
                dut.in_valid.value = 1
                self.conversions.write(
                    Conversion(pins, _clock(), samples.position[n], stretch.step)
                )
                await Timer(CLOCK_NS, "ns")
                dut.in_valid.value = dut.in_sin.value = dut.in_cos.value = 0
            self.seq_item_port.item_done()


class PairMonitor(uvm_monitor):
    def build_phase(self) -> None:
        self.pairs = uvm_analysis_port("pairs", self)

    async def run_phase(self) -> None:
        dut: Any = cocotb.top
        while True:
            await RisingEdge(dut.out_valid)
            await FallingEdge(dut.clk)
            await ReadOnly()
            values = [(name, getattr(dut, name).value) for name in PAIR_SIGNALS]
            words = (v.to_signed() if n[-3:] in ("sin", "cos") else int(v) for n, v in values)
            self.pairs.write(Pair(tuple(words), _clock()))


class Scoreboard(uvm_subscriber):
    def build_phase(self) -> None:
        self.config, self.scenario = arguments()
        self.conversions: list[Conversion] = []
        self.pairs: list[Pair] = []

    def write(self, seen: Conversion | Pair) -> None:
        if isinstance(seen, Pair):
            self.pairs.append(seen)
        else:
            self.conversions.append(seen)

    def check_phase(self) -> None:
        model = ResolverModel(self.config).run(*np.array([c.pins for c in self.conversions]).T)
        assert len(self.pairs) == len(model["last"]), "the model has another number of pairs"
        position = np.array([each.position for each in self.conversions])
        before, flagged = ResolverFault(0), set()
        for number, (pair, last) in enumerate(zip(self.pairs, model["last"], strict=True)):
            words = tuple(int(model[name][number]) for name in PAIR_SIGNALS)
            assert pair.words == words, f"pair {number}, {PAIR_SIGNALS}: {pair.words}, not {words}"
            window = self.conversions[last + 1 - self.config.window : last + 1]
            assert pair.clock - window[-1].clock == self.config.latency, f"pair {number} is late"
            sin, cos, _, fault, shift, _ = pair.words
            if fault:
                flagged.add(window[-1].step.label)
            else:
                true = np.interp(last - self.config.delay, np.arange(len(position)), position)
                error = metrics.angle_error(baselines.angle(sin, cos), true)
                assert abs(error) <= max(_limit(each.step) for each in window), f"pair {number}"
                self._cover_pair(true, position[last] - position[last - 1], shift)
            self._cover_faults(before, before := ResolverFault(fault))
        for step in self.scenario.steps:
            if any(wanted.figure == "sticky" for wanted in step.expect):
                assert step.label in flagged, f"no fault in the step {step.label!r}"

    def _cover_pair(self, position: float, speed: float, shift: int) -> None:
        mode = bins.MODES[self.config.at_peaks]
        quadrant = groups.QUADRANTS[int(4 * (position % 1))]
        bins.resolver_pair(mode, quadrant, groups.DIRECTIONS[int(speed < 0)])
        if not self.config.at_peaks:
            small = 12 * abs(shift) < 1 << SHIFT_FRACTION
            side = "leading" if shift > 0 else "lagging"
            bins.resolver_shift(mode, "within 30 deg" if small else side)

    def _cover_faults(self, before: ResolverFault, now: ResolverFault) -> None:
        for fault in before ^ now:
            event = "raised" if fault & now else "ended"
            bins.resolver_fault(bins.MODES[self.config.at_peaks], str(fault.name).lower(), event)


def _limit(step: Step) -> float:
    return next((wanted.limit for wanted in step.expect if wanted.figure == "peak"), 90)


class Environment(uvm_env):
    def build_phase(self) -> None:
        self.sequencer = uvm_sequencer("sequencer", self)
        self.adc = Adc("adc", self)
        self.monitor = PairMonitor("monitor", self)
        self.scoreboard = Scoreboard("scoreboard", self)

    def connect_phase(self) -> None:
        self.adc.seq_item_port.connect(self.sequencer.seq_item_export)
        self.adc.conversions.connect(self.scoreboard.analysis_export)
        self.monitor.pairs.connect(self.scoreboard.analysis_export)


@pyuvm.test()
class ResolverBench(uvm_test):
    def build_phase(self) -> None:
        self.env = Environment("env", self)

    async def run_phase(self) -> None:
        self.raise_objection()
        dut: Any = cocotb.top
        dut.rst.value, dut.in_valid.value, dut.sync.value = 1, 0, 0
        Clock(dut.clk, CLOCK_NS, "ns", impl="gpi").start(start_high=False)
        await Timer(2 * CLOCK_NS, "ns")
        dut.rst.value = 0
        await ScenarioSequence("scenario").start(self.env.sequencer)
        await Timer((arguments()[0].latency + 2) * CLOCK_NS, "ns")
        self.drop_objection()

    def final_phase(self) -> None:
        mode = bins.MODES[arguments()[0].at_peaks]
        for name in ("resolver_pair", "resolver_fault", "resolver_shift"):
            counts = groups.counts()[name]
            holes = [each for each, hits in counts.items() if each.startswith(mode) and not hits]
            assert not holes, holes
        groups.save(Path(FUNCTIONAL_COVERAGE_FILE))
