"""An SPI NOR flash on the pins `flash_*`. It starts asleep, as an FPGA may leave it."""

from collections import defaultdict
from typing import Any

import cocotb
from cocotb.triggers import FallingEdge, RisingEdge, ValueChange

from sincos_tb.pins.timing import Stopwatch, launch

WAKE, READ, STATUS, WRITE_ENABLE, ERASE, PROGRAM = 0xAB, 0x03, 0x05, 0x06, 0x20, 0x02
SECTOR = 4096
# In ns, and no faster than a W25Q128JV allows. The delay includes the board's.
PERIOD, PULSE, SETUP, CS_HIGH, WAKE_TIME, DELAY = 20, 9, 5, 50, 3000, 15


class FlashModel:
    """`image` stands at `address`, and every other byte is `fill`. Writes take no time."""

    def __init__(self, dut: Any, image: bytes, address: int = 0, fill: int = 0xFF) -> None:
        self.bits_read = 0
        self.memory = defaultdict(lambda: fill, enumerate(image, address))
        self._dut = dut
        self._watch = Stopwatch("flash")
        self._awake = self._enabled = False
        self._heard, self._length = 0, 0
        dut.flash_miso.value = 1
        watchers = (self._selects(), self._clocks(), self._data())
        self._tasks = [cocotb.start_soon(watcher) for watcher in watchers]

    def stop(self) -> None:
        for task in self._tasks:
            task.cancel()

    async def _selects(self) -> None:
        while True:
            await FallingEdge(self._dut.flash_cs_n)
            self._watch.mark("cs_fall", cs_rise=CS_HIGH, waking=WAKE_TIME, sck_rise=SETUP)
            self._heard, self._length = 0, 0
            await RisingEdge(self._dut.flash_cs_n)
            self._watch.mark("cs_rise", sck_rise=SETUP)
            if self._length < 32 or self._heard >> self._length - 8 != READ:
                assert self._length % 8 == 0, "flash: a command ends within a byte"
                self._obey(*self._heard.to_bytes(self._length // 8))

    def _obey(self, command: int, *rest: int) -> None:
        address = int.from_bytes(rest[:3])
        if (command, rest) == (WAKE, ()):
            self._watch.mark("waking")
            self._awake = True
        elif (command, rest) == (WRITE_ENABLE, ()):
            self._enabled = self._awake
        elif command != STATUS:
            assert command in (ERASE, PROGRAM), "flash: an unknown command"
            assert self._enabled, "flash: a write that was not enabled"
            self._enabled = False
            if command == ERASE:
                self.memory.update(dict.fromkeys(range(address, address + SECTOR), 0xFF))
            for place, byte in enumerate(rest[3:], address):
                self.memory[place] &= byte

    async def _data(self) -> None:
        while True:
            await ValueChange(self._dut.flash_mosi)
            self._watch.mark("mosi", sck_rise=SETUP)

    async def _clocks(self) -> None:
        dut = self._dut
        while True:
            await RisingEdge(dut.flash_sck)
            self._watch.mark("sck_rise", sck_rise=PERIOD, sck_fall=PULSE, cs_fall=SETUP, mosi=SETUP)
            assert dut.flash_cs_n.value == 0, "flash: SCK runs while it is not selected"
            self._heard = self._heard << 1 | int(dut.flash_mosi.value)
            self._length += 1
            await FallingEdge(dut.flash_sck)
            self._watch.mark("sck_fall", sck_rise=PULSE)
            command, address = divmod(self._heard << 32 >> self._length, 1 << 24)
            if command == STATUS and self._length >= 8:
                launch([(dut.flash_miso, int(not self._awake))], DELAY)
            if command == READ and self._length >= 32:
                assert self._awake, "flash: read while asleep"
                byte = self.memory[address + self._length // 8 - 4]
                self.bits_read += 1
                launch([(dut.flash_miso, byte >> 7 - self._length % 8 & 1)], DELAY)
