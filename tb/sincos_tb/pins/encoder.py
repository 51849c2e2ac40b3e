"""All that surrounds `sincos_encoder`: a flash, an ADC, a master, and a record of its outputs."""

from collections.abc import Coroutine, Mapping
from dataclasses import dataclass, field
from typing import Any

import cocotb
from cocotb.triggers import (
    ClockCycles,
    FallingEdge,
    First,
    ReadOnly,
    RisingEdge,
    ValueChange,
    with_timeout,
)

from sincos_models.drive.adcs import SerialAdc
from sincos_tb.pins.adc import AdcModel
from sincos_tb.pins.flash import FlashModel
from sincos_tb.pins.masters import BissMaster, SsiMaster, from_gray
from sincos_tb.pins.timing import now, reset, start_clock, wait

FLASH_FLAGS = ("restored", "blank", "damaged", "unsuited")
OUTPUTS = ("position", "fault", "locked", "homed", "spikes", "error", "warning")
_INPUTS = ("clear", "trigger", "index", "adc_valid", "adc_sin", "adc_cos", "save")
_PARALLEL_MHZ = 13.7
_MA_MHZ = 1.9
_MOST_SAMPLE_CLOCKS = 1000

Sample = tuple[int, int, int]  # signed codes of 14 bits, and the index


@dataclass(frozen=True)
class Wiring:
    build: Mapping[str, int]
    mhz: float
    chip: SerialAdc | None  # None for a parallel ADC
    period_ns: float  # of the trigger or the parallel ADC


@dataclass
class Record:
    """Since the last power-up. `uvw` and `electrical_angle` are as each next sample found them."""

    flash: str = ""
    outputs: dict[str, list[int]] = field(default_factory=dict)
    times: list[float] = field(default_factory=list)
    abz: list[int] = field(default_factory=list)


class EncoderRig:
    def __init__(self, dut: Any, wiring: Wiring) -> None:
        self.dut, self.wiring, self.record = dut, wiring, Record()
        self.adc: AdcModel | None = None
        self.period = start_clock(dut.clk, wiring.mhz)
        self.waiting: list[Sample] = []
        self._latest: Sample = (0, 0, 0)
        self._stops: list[Any] = []
        build = wiring.build
        self._protocol = build.get("PROTOCOL", 0)
        bits = build.get("POSITION_BITS", 32) + build.get("SSI_ERROR_BIT", 0)
        kind = SsiMaster if self._protocol else BissMaster
        self.master = kind(dut, bits, _MA_MHZ, 3.1 * self.period)
        if wiring.chip is None:
            start_clock(dut.adc_clk, _PARALLEL_MHZ)

    async def power_up(self, image: bytes, samples: list[Sample]) -> None:
        """Returns once the flash has been read. A free-running ADC then starts on `samples`."""
        dut = self.dut
        for stop in self._stops:
            stop()
        for name in _INPUTS:
            dut[name].value = 0
        await reset(dut)
        await ClockCycles(dut.clk, 3)
        self.record, self.waiting = Record(), list(samples)
        self.flash = FlashModel(dut, image, self.wiring.build.get("FLASH_ADDRESS", 0))
        self._stops = [self.flash.stop]
        if self.wiring.chip:
            self._show_next_index()
            self.adc = AdcModel(dut, self.wiring.chip, self._convert)
            self._stops.append(self.adc.stop)
        self._start(self._watch_samples())
        self._start(self._watch_abz())
        build = self.wiring.build
        clocks = 2 * build.get("FLASH_WAKE_CLOCKS", 5000) + 2000
        clocks += 32 * build.get("FLASH_HALF_CLOCKS", 3) * len(image)
        await self._within(clocks, First(*(RisingEdge(dut[f"flash_{n}"]) for n in FLASH_FLAGS)))
        assert dut.out_error.value and not dut.uvw_valid.value, "there is no position yet"
        await ClockCycles(dut.clk, 8)
        (self.record.flash,) = (name for name in FLASH_FLAGS if dut[f"flash_{name}"].value)

    async def convert(self, count: int) -> None:
        """So many samples, and the time that the last one needs to come out."""
        dut, wanted = self.dut, len(self.record.times) + count
        if self.wiring.chip is None or self.wiring.build.get("ADC_PERIOD") == 0:
            for _ in range(count):
                await (self.trigger() if self.wiring.chip else self._strobe())
                await wait(self.wiring.period_ns)
        while len(self.record.times) < wanted:
            await self._within(_MOST_SAMPLE_CLOCKS, FallingEdge(dut.out_valid))

    async def trigger(self) -> None:
        self.dut.trigger.value = 1
        await wait(2 * self.period)
        self.dut.trigger.value = 0

    async def read(self) -> tuple[int, bool, bool | None]:
        """Position, error and warning, as the drive gets them. SSI has no warning."""
        if isinstance(self.master, BissMaster):
            return (await self.master.read())[:3]
        word, error = divmod(await self.master.read(), 2)
        return from_gray(word) if self._protocol == 2 else word, bool(error), None

    async def _within(self, clocks: int, event: Any) -> None:
        await with_timeout(event, round(clocks * self.period), "ns")

    def _start(self, watcher: Coroutine[Any, Any, None]) -> None:
        self._stops.append(cocotb.start_soon(watcher).cancel)

    def _next_codes(self) -> tuple[int, int]:
        self._latest = self.waiting.pop(0) if self.waiting else self._latest
        sin, cos, self.dut.index.value = self._latest
        mid_scale = self.wiring.build.get("ADC_OFFSET_BINARY", 0) << 13
        return (sin + mid_scale) % (1 << 14), (cos + mid_scale) % (1 << 14)

    def _convert(self) -> tuple[int, int]:
        sin, cos = self._next_codes()
        self._show_next_index()
        return sin << 2 | 1, cos << 2 | 2

    def _show_next_index(self) -> None:
        """It must stand before CS falls."""
        self.dut.index.value = (self.waiting or [self._latest])[0][2]

    async def _strobe(self) -> None:
        dut = self.dut
        await FallingEdge(dut.adc_clk)
        dut.adc_sin.value, dut.adc_cos.value = self._next_codes()
        dut.adc_valid.value = 1
        await FallingEdge(dut.adc_clk)
        dut.adc_valid.value = 0

    async def _watch_samples(self) -> None:
        dut, record = self.dut, self.record
        while True:
            await RisingEdge(dut.out_valid)
            await ReadOnly()
            record.times.append(now())
            for name in (*(f"out_{name}" for name in OUTPUTS), "uvw", "electrical_angle"):
                record.outputs.setdefault(name, []).append(int(dut[name].value))

    async def _watch_abz(self) -> None:
        while True:
            self.record.abz.append(int(self.dut.abz.value))
            await ValueChange(self.dut.abz)
            await ReadOnly()
