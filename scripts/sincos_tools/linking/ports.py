"""The way to a board: a serial port, or the simulated board."""

import hashlib
import os
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Protocol

import numpy as np
import serial
from serial.tools.list_ports import comports

from sincos_tb.pins.board import DEMO, Board
from sincos_tools.atomic import atomic_output
from sincos_tools.errors import InputError

DEMO_FOLDER = Path("sincos-demo")
_DEMO_SLOTS = slice(DEMO["FLASH_ADDRESS"], DEMO["FLASH_ADDRESS"] + 2 * 4096)
_DEMO_SPEED = 1 / (200 * 23.7)  # lines a clock
_DEMO_START_CLOCKS = 400_000  # enough to lock


class Port(Protocol):
    def exchange(self, sent: bytes) -> bytes:
        """What comes back, which is as many bytes if all is well."""

    def pause(self) -> None:
        """For long enough that the board's UART starts afresh."""


class SerialPort:
    def __init__(self, name: str, baud: int) -> None:
        if not 300 <= baud <= 20_000_000:
            raise InputError(f"the baud rate must be 300 to 20000000, not {baud}")
        self._bit_time = 1 / baud
        timeout = 0.5 + 10_000 * self._bit_time
        try:
            self._serial = serial.Serial(
                name, baud, timeout=timeout, write_timeout=timeout, exclusive=True
            )
        except (serial.SerialException, ValueError) as error:
            number = getattr(error, "errno", None)
            cause = os.strerror(number) if number else "it is no serial port, or lacks that rate"
            cause = "another program has it open" if "lock" in str(error) else cause
            found = ", ".join(sorted(port.device for port in comports())) or "none"
            raise InputError(
                f"cannot open {name}: {cause}. Serial ports here: {found}; `demo` needs no board"
            ) from error

    def exchange(self, sent: bytes) -> bytes:
        self._serial.write(sent)
        return self._serial.read(len(sent))

    def pause(self) -> None:
        time.sleep(0.02 + 1100 * self._bit_time)
        self._serial.reset_input_buffer()

    def close(self) -> None:
        self._serial.close()


class SimulatedPort:
    def __init__(self, board: Board) -> None:
        self._board = board

    def exchange(self, sent: bytes) -> bytes:
        return self._board.uart(sent)

    def pause(self) -> None:
        self._board.run(1100 * self._board.world.bit_clocks)


@contextmanager
def _demo() -> Iterator[Port]:
    """The board stays powered from one command to the next, as a file beside its flash's."""
    flash, state = DEMO_FOLDER / "flash.bin", DEMO_FOLDER / "powered"
    DEMO_FOLDER.mkdir(exist_ok=True)
    with closing(Board(DEMO)) as board, TemporaryDirectory() as folder:
        scratch, slots = Path(folder, "state"), board.flash[_DEMO_SLOTS]

        def sealed(data: bytes) -> bytes:
            return hashlib.sha256(board.program.parent.name.encode() + data).digest() + data

        with suppress(FileNotFoundError):
            stored = np.fromfile(flash, np.uint8, len(slots))
            slots[: len(stored)] = stored
        kept = state.read_bytes() if state.exists() else b""
        if kept == sealed(kept[32:]):
            scratch.write_bytes(kept[32:])
            board.resume(scratch)
        else:
            board.set(speed=_DEMO_SPEED, has_index=1)
            board.power_up()
            board.run(_DEMO_START_CLOCKS)
        try:
            yield SimulatedPort(board)
        finally:
            board.suspend(scratch)
            for path, data in ((flash, slots.tobytes()), (state, sealed(scratch.read_bytes()))):
                with atomic_output(path) as file:
                    file.write(data)


@contextmanager
def open_port(name: str, baud: int) -> Iterator[Port]:
    with _demo() if name == "demo" else closing(SerialPort(name, baud)) as port:
        yield port
