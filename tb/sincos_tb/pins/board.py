"""`sincos_encoder` on a simulated board, fast enough for a whole save or a conversation."""

import ctypes
import os
from collections.abc import Mapping
from ctypes import c_char_p, c_double, c_int, c_int64, c_void_p
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from sincos_tb.compilers import Design, code_coverage_file, compile_verilator, verilator_seed

# ADS8354 at 500 kS/s on 100 MHz, with every way in. `sincos link demo` talks to it.
DEMO = {"LINES": 2048, "LINE_TABLE": 1, "ADC_PERIOD": 200, "WITH_COMMUTATION": 1, "WITH_ABZ": 1}
DEMO |= {"WITH_SAVE": 1, "FLASH_ADDRESS": 0x300000, "WITH_CAPTURE": 1}
DEMO |= {"WITH_SPI": 1, "WITH_UART": 1, "UART_BIT_CLOCKS": 8}

FLASH_BYTES = 1 << 22
_LEVELS = """position speed acceleration offset_sin offset_cos amplitude_sin amplitude_cos phase
    noise level sine_delay shift_sin shift_cos carrier_third adc_offset winding_sin winding_cos
    cmp_offset cmp_lag"""
_NUMBERS = """cmp_stuck carrier_clocks drives_samples
    lines has_index lead_bits pipelined trigger_period parallel_period bit_clocks
    flash_busy_clocks flash_protected flash_absent flash_misuse lowest_write highest_write rst
    clear save capture clock out_error out_warning out_locked out_homed uvw uvw_valid
    electrical_angle flash_restored flash_blank flash_damaged flash_unsuited flash_saving
    flash_saved flash_not_saved"""
# The `constant` encoder, with a noise of one 14-bit code.
_SIGNALS = {"offset_sin": 0.04, "offset_cos": -0.032, "amplitude_sin": 0.84, "amplitude_cos": 0.744}
_SIGNALS |= {"phase": np.radians(2), "noise": 2**-13, "level": 1}
_FLASH_FLAGS = ("restored", "blank", "damaged", "unsuited")
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "close": (None, c_char_p),
    "world": (c_void_p,),
    "flash": (c_void_p,),
    "run": (None, c_int64),
    "cut_power": (None,),
    "edge": (c_double,),
    "clock_ma": (None, c_int, c_int, c_void_p, c_void_p),
    "spi": (None, c_void_p, c_int, c_int),
    "uart": (c_int, c_char_p, c_int, c_double, c_void_p),
    "suspend": (None, c_char_p),
    "resume": (None, c_char_p),
}


class World(ctypes.Structure):
    """Lines and clocks are its units. The last members show the encoder's outputs."""

    _fields_ = (
        *((name, c_double) for name in _LEVELS.split()),
        *((name, c_int64) for name in _NUMBERS.split()),
    )


class Clocked(NamedTuple):
    levels: list[int]  # of SLO, after each rising edge of MA
    at_falling: float  # the shaft, at the first edge of each kind
    at_rising: float


class Board:
    """It starts without power. `flash` is the flash's contents."""

    def __init__(self, build: Mapping[str, int], seed: int = 1) -> None:
        harness = {"harness.cpp": Path(__file__).with_name("board.cpp").read_text()}
        flags = ["-CFLAGS", "-fPIC -fvisibility=hidden", "-LDFLAGS", "-shared"]
        flags += ["-O3", "-MAKEFLAGS", "OPT_FAST=-O1"]
        self._coverage = code_coverage_file()
        flags += [] if self._coverage else ["--savable"]
        design = Design("sincos_encoder", build)
        self.build, self.program = (
            build,
            compile_verilator(design, "board.so", flags, harness, False),
        )
        self._library = ctypes.CDLL(str(self.program))
        self._library.board_open.restype = c_void_p
        for name, (result, *arguments) in _SIGNATURES.items():
            if function := getattr(self._library, f"board_{name}", None):
                function.restype, function.argtypes = result, (c_void_p, *arguments)
        self._board = self._library.board_open(verilator_seed(seed))
        self.world = World.from_address(self._library.board_world(self._board))
        memory = (ctypes.c_uint8 * FLASH_BYTES).from_address(self._library.board_flash(self._board))
        self.flash = np.ctypeslib.as_array(memory)
        self.set(**_SIGNALS, position=0.3, lines=build.get("LINES", 1), flash_busy_clocks=300)
        self.set(lead_bits=build.get("ADC_LEAD_BITS", 16), pipelined=build.get("ADC_PIPELINED", 0))
        self.set(bit_clocks=build.get("UART_BIT_CLOCKS", 868), lowest_write=FLASH_BYTES)

    def close(self) -> None:
        self._library.board_close(self._board, os.fsencode(self._coverage or ""))

    def set(self, **values: float) -> None:
        for name, value in values.items():
            getattr(self.world, name)  # or a misspelt one would be taken
            setattr(self.world, name, value)

    def run(self, clocks: int) -> None:
        self._library.board_run(self._board, clocks)

    def pulse(self, pin: str) -> float:
        """Returns where the shaft was at the rising edge."""
        shaft = self._library.board_edge(self._board)
        for level in (1, 0):
            self.set(**{pin: level})
            self.run(3)
        return shaft

    def reset(self) -> str:
        """Returns the flash's flag, once one has risen."""
        self.pulse("rst")
        for _ in range(100_000):
            self.run(500)
            for name in _FLASH_FLAGS:
                if getattr(self.world, f"flash_{name}"):
                    return name
        raise TimeoutError("the encoder never finished reading its flash")

    def power_up(self) -> str:
        """As `reset`, but the flash stops whatever it was doing too."""
        self.set(rst=1)
        self.run(2)
        self._library.board_cut_power(self._board)
        return self.reset()

    def clock_ma(self, periods: int, half_clocks: int = 5) -> Clocked:
        levels, edges = (ctypes.c_uint8 * periods)(), (c_double * 2)()
        self._library.board_clock_ma(self._board, periods, half_clocks, levels, edges)
        return Clocked(list(levels), *edges)

    def spi(self, sent: bytes, bits: int = 64, mode: int = 0) -> bytes:
        data = ctypes.create_string_buffer(sent, len(sent))
        self._library.board_spi(self._board, data, bits, mode)
        return data.raw

    def uart(self, sent: bytes, rate: float = 1.0) -> bytes:
        """`rate` is the host's baud rate over the board's."""
        heard = ctypes.create_string_buffer(len(sent))
        count = self._library.board_uart(self._board, sent, len(sent), rate, heard)
        return heard.raw[:count]

    def suspend(self, path: Path) -> None:
        self._library.board_suspend(self._board, os.fsencode(path))

    def resume(self, path: Path) -> None:
        """Only from a whole file that this very `program` wrote: any other ends the process."""
        self._library.board_resume(self._board, os.fsencode(path))
