"""`sincos_axi` under cocotb, with its model kept in step."""

import logging
import random
from collections.abc import Collection
from typing import Any

import cocotb
import numpy as np
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, FallingEdge, First
from cocotbext.axi import AxiStreamBus, AxiStreamSink

from sincos_models.blocks.fixed import Words
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Signals
from sincos_models.drive.axi import FILTERED_WORDS, SAMPLE_WORDS, AxiModel, axi_latency
from sincos_models.drive.register_map import REGISTERS
from sincos_models.signal.encoder import Samples
from sincos_tb.drive.bus import RegisterBus, Word
from sincos_tb.drive.quadrature import decode

CLOCK_NS = 10


class AxiBench:
    def __init__(self, dut: Any, config: CoreConfig, without: Collection[str] = ()) -> None:
        self.dut, self.config = dut, config
        self.model = AxiModel(config, without)
        self._streamed = SAMPLE_WORDS
        self._pins = [(1, 1, 0)]  # A, B and Z after each change
        self._control = REGISTERS["control"].unpack(REGISTERS["control"].reset)

    @classmethod
    async def start(cls, dut: Any, config: CoreConfig, without: Collection[str] = ()) -> "AxiBench":
        """After one clock of reset."""
        bench = cls(dut, config, without)
        for name in ("in_valid", "in_sin", "in_cos", "in_index", "capture", "m_axis_tready"):
            dut[name].value = 0
        dut.rst.value = 1
        Clock(dut.clk, CLOCK_NS, "ns").start(start_high=False)
        await ClockCycles(dut.clk, 1)
        await FallingEdge(dut.clk)
        dut.rst.value = 0
        bench._attach()
        return bench

    def _attach(self) -> None:
        dut = self.dut
        self.bus = RegisterBus(dut)
        logging.getLogger(f"cocotb.{dut._name}.m_axis").setLevel(logging.WARNING)
        self.sink = AxiStreamSink(AxiStreamBus.from_prefix(dut, "m_axis"), dut.clk, byte_lanes=8)
        cocotb.start_soon(self._watch_abz())

    async def write(self, name: str, word: int | None = None, **fields: int) -> None:
        """To the RTL and the model. Of `control`, the fields not named stay as they are."""
        if name == "control":
            fields = self._control = self._control | fields
        word = REGISTERS[name].pack(**fields) if word is None else int(word) & 0xFFFFFFFF
        await self.bus.write(name, word)
        self.model.write(name, word)
        if name == "stream_filtered":
            self._streamed = FILTERED_WORDS if word & 1 else SAMPLE_WORDS

    async def read_sample(self, bank: str) -> dict[str, int]:
        return {word: await self.bus.read(f"{bank}_{word}") for word in SAMPLE_WORDS}

    def predict(self, samples: Samples) -> Signals:
        return self.model.run(*self._pin_levels(samples))

    async def drive(
        self, samples: Samples, most_gap: int = 0, capture_at: int = -1, least_gap: int = 0
    ) -> None:
        """Send the samples as `control` says they come, and wait for the pipeline to empty."""
        dut, falling = self.dut, FallingEdge(self.dut.clk)
        await falling
        rows = zip(*(row.tolist() for row in self._pin_levels(samples)), strict=True)
        for number, (sin, cos, index) in enumerate(rows):
            dut.in_sin.value, dut.in_cos.value, dut.in_index.value = sin, cos, index
            dut.in_valid.value = 1
            if number == capture_at:
                dut.capture.value = 1
            await falling
            dut.in_valid.value = 0
            for _ in range(random.randint(least_gap, most_gap)):
                await falling
        dut.capture.value = 0
        await ClockCycles(dut.clk, axi_latency(self.config) + 8)

    def beats(self) -> Signals:
        """What the stream has delivered since the last call, by word."""
        rows = [self.sink.recv_nowait().tdata for _ in range(self.sink.count())]
        words = np.array(rows, np.int64).reshape(-1, len(SAMPLE_WORDS))
        return dict(zip(self._streamed, words.T, strict=True))

    async def run(self, samples: Samples, most_gap: int = 0, capture_at: int = -1) -> Signals:
        """Drive the samples; every one must come out of the stream as the model has it."""
        expected = self.predict(samples)
        await self.drive(samples, most_gap, capture_at)
        beats = self.beats()
        got, wanted = (np.array([rows[word] for word in beats]).T for rows in (beats, expected))
        assert len(got) == len(wanted), f"the stream gave {len(got)} of {len(wanted)} samples"
        for sample, word in np.argwhere(got != wanted)[:1]:
            values = f"RTL {Word(got[sample, word])!r}, model {Word(wanted[sample, word])!r}"
            raise AssertionError(f"sample {sample} of the stream, {[*beats][word]}: {values}")
        return expected

    def abz(self) -> tuple[Words, Words]:
        """A decoder's count, and Z, after each change of the pins so far."""
        a, b, z = np.array(self._pins).T
        return decode(a, b), z

    def _pin_levels(self, samples: Samples) -> tuple[Words, Words, Words]:
        codes = 1 << self.config.adc_bits
        offset = self._control["offset_binary"] * codes // 2
        index = samples.index ^ self._control["invert_index"]
        return (samples.sin + offset) % codes, (samples.cos + offset) % codes, index

    async def _watch_abz(self) -> None:
        a, b, z = self.dut.abz_a, self.dut.abz_b, self.dut.abz_z
        while True:
            await First(a.value_change, b.value_change, z.value_change)
            await FallingEdge(self.dut.clk)
            self._pins.append((int(a.value), int(b.value), int(z.value)))
