"""Icarus Verilog without cocotb: one `vvp` process that takes commands through a pipe."""

import shutil
import subprocess
import tempfile
from contextlib import suppress
from enum import IntEnum
from pathlib import Path

import numpy as np

from sincos_models.core import Signals
from sincos_tb.backends.device import Device, Row
from sincos_tb.compilers import Design, compile_icarus
from sincos_tb.pinout import CLOCK_NS, Pinout, Stage
from sincos_tb.templates import render
from sincos_tb.toolchain import ToolError, require


class Command(IntEnum):
    SET, GET, TICK, STREAM, START_WAVES, STOP_WAVES = range(6)


class IcarusDevice(Device):
    """An X in anything that is read is a ToolError. Inputs are X during a gap."""

    def __init__(self, pinout: Pinout) -> None:
        super().__init__(pinout)
        bench = render("bench.v", pinout=pinout, Command=Command, half_clock=CLOCK_NS // 2)
        program = compile_icarus(Design("bench", {}, pinout.extra_sources | {"bench.v": bench}))
        command = [require("vvp"), "-n", str(program), "-fst"]
        self._scratch = tempfile.TemporaryDirectory(prefix="sincos-icarus-")
        self._folder = Path(self._scratch.name)
        self._waves: Path | None = None
        self._busy = False
        self._process = subprocess.Popen(
            command,
            cwd=self._folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        assert self._process.stdin and self._process.stdout
        self._commands, self._replies = self._process.stdin, self._process.stdout

    def tick(self, clocks: int = 1) -> None:
        self._send(Command.TICK, clocks)

    def start_waves(self, path: Path) -> None:
        self._waves = path
        self._send(Command.START_WAVES)

    def stop_waves(self) -> None:
        self._send(Command.STOP_WAVES)

    def close(self) -> None:
        if self._replies.closed:
            return
        if self._busy:  # interrupted in a long run
            self._process.kill()
        with self._scratch:
            self._process.communicate()
            if self._waves and self._process.returncode == 0:
                shutil.move(self._folder / "waves.fst", self._waves)

    def _send(self, command: Command, first: int = 0, second: int = 0) -> None:
        if self._commands.closed:
            raise ValueError("the simulation is closed")
        with suppress(BrokenPipeError):  # the next reply will say why
            self._commands.write(f"{command.value} {first} {second}\n")

    def _ask(self, command: Command, first: int = 0, second: int = 0) -> str:
        self._send(command, first, second)
        self._busy = True
        with suppress(BrokenPipeError):
            self._commands.flush()
        last_words = "it gave no reason"
        while line := self._replies.readline():
            if line.startswith("="):
                self._busy = False
                return line[1:].strip()
            last_words = line.strip()
        raise ToolError(f"vvp stopped: {last_words}")

    def _set(self, number: int, value: int) -> None:
        self._send(Command.SET, number, value)

    def _get(self, number: int) -> int:
        reply = self._ask(Command.GET, number)
        if reply.isalpha():
            raise ToolError(f"the RTL's {self.pinout.outputs[number].name} is {reply.upper()}")
        return int(reply)

    def _stream(self, rows: list[Row], gaps: Row | None, stages: list[Stage]) -> Signals:
        self._send(Command.TICK, 0)  # refuses a closed simulation, whose folder is gone
        samples = len(rows[0])
        columns = [np.zeros(samples, np.int64) if gaps is None else gaps, *rows]
        np.savetxt(self._folder / "inputs", np.column_stack(columns), "%d")
        self._ask(Command.STREAM, samples, self.pinout.drain_clocks)
        results: Signals = {}
        for stage in stages:
            names = [stage.strobe, *(port.name for port in stage.signals)]
            words = (self._folder / stage.name).read_text().split()
            try:
                table = np.array(words, np.int64).reshape(-1, len(names))
            except ValueError:
                first = next(number for number, word in enumerate(words) if word.isalpha())
                sample, column = divmod(first, len(names))
                raise ToolError(f"the RTL's {names[column]} is X in sample {sample}") from None
            self._check_count(stage, len(table), samples)
            results.update(zip(names[1:], np.ascontiguousarray(table.T[1:]), strict=True))
        return results
