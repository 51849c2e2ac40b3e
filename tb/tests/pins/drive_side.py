"""A drive, and a host, on the simulated board. They judge against the true shaft."""

from contextlib import ExitStack, closing
from typing import NamedTuple

import numpy as np
import pytest

from sincos_models.cores.formats import from_ellipse
from sincos_models.drive.encoder import SMALL
from sincos_tb.pins.board import Board
from sincos_tb.pins.masters import biss_crc, number
from sincos_tools.calibration import Calibration
from sincos_tools.linking.encoder import Encoder
from sincos_tools.linking.ports import SimulatedPort
from sincos_tools.linking.registers import Registers
from sincos_tools.scaling import Scaling

ON_VERILATOR = pytest.mark.parametrize("sim", ["verilator"])
FIRST_SLOT = 0x300000
_LINKED = {"WITH_UART": 1, "UART_BIT_CLOCKS": 8, "RECORD_SAMPLES": 0}
ICE40 = SMALL
# Every table, and every delay: the last conversion on a trigger, the skew's and the filter's.
RICH = _LINKED | {"LINES": 256, "TABLE": 1, "SKEW": 1, "REVOLUTION_NODES": 16, "WITH_FILTER": 1}
RICH |= {"ADC_PERIOD": 0, "ADC_PIPELINED": 1, "ADC_LEAD_BITS": 0, "ADC_HALF_CLOCKS": 2}
RICH |= {"PROTOCOL": 1, "SSI_ERROR_BIT": 1, "INDEX_ZEROES": 1}
RICH |= {"WITH_SAVE": 1, "FLASH_ADDRESS": FIRST_SLOT, "FLASH_HALF_CLOCKS": 1}
ONE_TURN = _LINKED | {"LINES": 25, "SINGLE_TURN": 1, "POSITION_BITS": 24, "ADC_PERIOD": 200}
ONE_TURN |= {"WITH_COMMUTATION": 1, "TUNABLE": 0}
TRUE = Calibration(
    "hec", None, 14, Scaling.of_codes(14), from_ellipse(0.04, -0.032, 0.84, 0.744, np.radians(2))
)


class Poll(NamedTuple):
    position: float  # in lines, as far as the frame's bits reach
    error: bool
    warning: bool
    shaft: float  # at the latching edge


class Bench(Board):
    def __init__(self, build, seed):
        super().__init__(build, seed)
        self.rng = np.random.default_rng(seed)
        self.bits, self.lines = build.get("POSITION_BITS", 32), build.get("LINES", 1)
        whole = self.bits - build.get("ANGLE_BITS", 18)
        self.span = self.lines if build.get("SINGLE_TURN") else 2**whole
        self.set(trigger_period=200)

    def start(self, image=b"", **world):
        self.set(**world)
        self.flash[self.build.get("FLASH_ADDRESS", 0) :][: len(image)] = np.frombuffer(
            image, np.uint8
        )
        flag = self.power_up()
        self.run(3000)
        return flag

    def host(self):
        return Encoder(Registers(SimulatedPort(self), "the bench"))

    def end_frame(self):
        self.run(self.build.get("TIMEOUT_CLOCKS", 2000) + int(self.rng.integers(10, 400)))

    def poll(self):
        is_ssi, unit = self.build.get("PROTOCOL"), self.span / 2**self.bits
        levels, at_falling, at_rising = self.clock_ma(self.bits + (1 if is_ssi else 12))
        self.end_frame()
        if is_ssi:
            return Poll(number(levels[:-1]) * unit, bool(levels[-1]), False, at_falling)
        word = number(levels[4:-6])
        assert levels[:4] == [1, 0, 1, 0] and number(levels[-6:]) == biss_crc(word)
        return Poll((word >> 2) * unit, not word & 2, not word & 1, at_rising)

    def polls(self, count):
        return Poll(*np.array([self.poll() for _ in range(count)]).T)

    def miss(self, polled, zero=0.0, sign=1):
        """Degrees from the shaft, which was at `zero` where the position is 0."""
        lines = polled.position - sign * (polled.shaft - zero)
        return 360 * ((lines + self.span / 2) % self.span - self.span / 2)

    def travel(self, lines):
        self.run(round(abs(lines / self.world.speed)))

    def dropout(self, clocks):
        self.set(level=0)
        self.run(clocks)
        self.set(level=1)


@pytest.fixture
def bench(seed):
    """`bench(build)` is a board with no power yet."""
    with ExitStack() as boards:
        yield lambda build: boards.enter_context(closing(Bench(build, seed)))
