"""A dual serial ADC on the pins `adc_*`."""

from collections.abc import Callable
from typing import Any

import cocotb
from cocotb.triggers import FallingEdge, RisingEdge

from sincos_models.drive.adcs import SerialAdc
from sincos_tb.pins.timing import Stopwatch, launch, now

STALE = (0x5A5A, 0x2525)  # what a pipelined ADC returns before its first conversion


class AdcModel:
    """`signal` gives the codes of sine and cosine at the moment that it is called."""

    def __init__(
        self,
        dut: Any,
        chip: SerialAdc,
        signal: Callable[[], tuple[int, int]],
        board_delay: float = 10.0,
    ) -> None:
        self.instants: list[float] = []
        self.codes: list[tuple[int, int]] = []
        self.last_bits: list[float] = []  # when each frame's last bit was launched
        self._dut, self._chip, self._signal = dut, chip, signal
        self._delay = chip.data_delay + board_delay
        self._watch = Stopwatch("ADC")
        self._word, self._falls, self._written = STALE, 0, 0
        self.is_reset = not chip.reset_word
        self._watch.mark("power_or_reset")
        self._tasks = [cocotb.start_soon(task) for task in (self._frames(), self._bits())]

    def stop(self) -> None:
        for task in self._tasks:
            task.cancel()

    async def _frames(self) -> None:
        dut, chip = self._dut, self._chip
        while True:
            await FallingEdge(dut.adc_cs_n)
            self._watch.mark("cs_fall", cs_fall=chip.cycle, cs_rise=chip.cs_high)
            self._watch.mark("awake", power_or_reset=chip.wake)
            assert dut.adc_sclk.value == 1, "ADC: SCLK must idle high"
            previous = self.codes[-1] if self.codes else STALE
            self._falls = self._written = 0
            if self.is_reset:
                self.instants.append(now())
                self.codes.append(self._signal())
                self._word = previous if chip.pipelined else self.codes[-1]
            self._launch()
            await RisingEdge(dut.adc_cs_n)
            self._watch.mark("cs_rise", sclk_fall=chip.sclk_to_cs)
            frame = chip.lead_bits + chip.bits
            assert self._falls == frame, f"ADC: a frame of {self._falls} clocks, not {frame}"
            wanted = 0 if self.is_reset else chip.reset_word << frame - 16
            assert self._written == wanted, f"ADC: {self._written:#x} on SDI, not {wanted:#x}"
            if not self.is_reset:
                self._watch.mark("power_or_reset")
            self.is_reset = True

    async def _bits(self) -> None:
        dut, chip = self._dut, self._chip
        pulse = 0.4 * chip.sclk_period
        while True:
            await FallingEdge(dut.adc_sclk)
            assert dut.adc_cs_n.value == 0, "ADC: SCLK runs between frames"
            self._watch.mark(
                "sclk_fall", sclk_fall=chip.sclk_period, sclk_rise=pulse, cs_fall=chip.cs_to_sclk
            )
            self._falls += 1
            if chip.reset_word:
                self._written = self._written << 1 | int(dut.adc_sdi.value)
            if not chip.launches_on_rising:
                self._launch()
            await RisingEdge(dut.adc_sclk)
            self._watch.mark("sclk_rise", sclk_fall=pulse)
            if chip.launches_on_rising:
                self._launch()

    def _launch(self) -> None:
        place = self._chip.lead_bits + self._chip.bits - 1 - self._falls
        if place == 0:
            self.last_bits.append(now())
        if 0 <= place < self._chip.bits:
            sin, cos = (code >> place & 1 for code in self._word)
            launch([(self._dut.adc_sdo_sin, sin), (self._dut.adc_sdo_cos, cos)], self._delay)
        else:
            self._dut.adc_sdo_sin.value = self._dut.adc_sdo_cos.value = 0
