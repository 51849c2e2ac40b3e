"""The harness on Icarus Verilog: one `vvp` process that takes commands through a pipe."""

import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from enum import IntEnum
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.cores.core import Signals
from sincos_tb.backends.device import UNKNOWN, Device, Row
from sincos_tb.compilers import Design, Sources, compile_icarus
from sincos_tb.pinout import CLOCK_NS, WAITING, Pinout, Port, Stage
from sincos_tb.templates import render
from sincos_tb.toolchain import ToolError, require

_REPLY = "bench replies "
_DIGITS = np.array(["0123456789abcdef".find(chr(code)) for code in range(256)], np.int8)


class Command(IntEnum):
    SET, GET, TICK, PLAY, START_WAVES, STOP_WAVES = range(6)


class IcarusDevice(Device):
    """An X is UNKNOWN in `play`, and a ToolError elsewhere. Inputs are X during a gap."""

    _DUMP = "waves.fst"

    def __init__(self, pinout: Pinout, sources: Sources | None = None) -> None:
        super().__init__(pinout)
        self._levels = dict.fromkeys(self._inputs, 0)
        self._observed = (*pinout.outputs, *pinout.wires)
        self._scratch = tempfile.TemporaryDirectory(prefix="sincos-icarus-")
        self._folder = Path(self._scratch.name)
        self._waves: Path | None = None
        self._busy, self._echo = False, bool(sources)
        self._process = subprocess.Popen(
            self._command(sources),
            cwd=sources.folder if sources else self._folder,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
        assert self._process.stdin and self._process.stdout
        self._commands, self._replies = self._process.stdin, self._process.stdout

    def _command(self, sources: Sources | None) -> list[str]:
        program = compile_icarus(Design("bench", {}, self._files("bench.v"), sources))
        folder = self._folder if sources else "."
        return [require("vvp"), "-n", str(program), "-fst", f"+folder={folder}"]

    def _files(self, bench: str) -> dict[str, str]:
        protocol = {"Command": Command, "reply": _REPLY, "waiting": Port(WAITING)}
        text = render(bench, pinout=self.pinout, half_clock=CLOCK_NS // 2, **protocol)
        return self.pinout.extra_sources | {bench: text}

    def set(self, **values: int) -> None:
        self._levels |= {name: int(value) for name, value in values.items()}
        self._send(Command.SET, 0, _to_hex([list(self._levels.values())]))

    def get(self, name: str) -> int:
        number = self._outputs[name]
        before = sum(_digits(port) for port in self._observed[:number])
        line = self._ask(Command.GET)[before:].encode()
        word = int(_from_hex(line, 1, [self._observed[number]])[0, 0])
        if word == UNKNOWN:
            raise ToolError(f"the RTL's {name} is X")
        return word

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
                shutil.move(self._folder / self._DUMP, self._waves)

    def _send(self, command: Command, clocks: int = 0, words: str = "") -> None:
        if self._commands.closed:
            raise ValueError("the simulation is closed")
        with suppress(BrokenPipeError):  # the next reply will say why
            self._commands.write(f"{command.value} {clocks} {words}\n")

    def _ask(self, command: Command, clocks: int = 0) -> str:
        self._send(command, clocks)
        self._busy = True
        with suppress(BrokenPipeError):
            self._commands.flush()
        last_words = "it gave no reason"
        while line := self._replies.readline():
            if _REPLY in line:
                self._busy = False
                return line.partition(_REPLY)[2]
            last_words = line.strip()
            if self._echo:
                print(last_words, file=sys.stderr, flush=True)
        raise ToolError(f"the simulator stopped: {last_words}")

    def _play(self, rows: Signals, clocks: int) -> Row:
        self.tick(0)  # refuses a closed simulation, whose folder is gone
        columns = [rows.get(name, np.full(clocks, level)) for name, level in self._levels.items()]
        (self._folder / "inputs").write_text(_to_hex(np.column_stack(columns)) + "\n")
        self._ask(Command.PLAY, clocks)
        self._levels |= {name: int(row[-1]) for name, row in rows.items() if clocks}
        return _from_hex((self._folder / "outputs").read_bytes(), clocks, self._observed)

    def _stream(
        self, rows: Signals, samples: int, gaps: Row | None, stages: list[Stage]
    ) -> Signals:
        taken = np.arange(samples) + (0 if gaps is None else np.cumsum(gaps))
        lengths = [taken[-1] + 1 if samples else 0, self.pinout.drain_clocks]
        inputs = {name: np.repeat([UNKNOWN, 0], lengths) for name in rows}
        inputs["in_valid"] = np.repeat([0, 0], lengths)
        for name, row in (rows | {"in_valid": np.ones(samples, np.int64)}).items():
            inputs[name][taken] = row
        pins = self.play(inputs)
        results: Signals = {}
        for stage in stages:
            strobed = pins[stage.strobe] != 0  # an X too, so that it is reported
            names = [stage.strobe, *(port.name for port in stage.signals)]
            table = np.array([pins[name][strobed] for name in names])
            for sample, column in np.argwhere(table.T == UNKNOWN)[:1]:
                raise ToolError(f"the RTL's {names[column]} is X in sample {sample}")
            self._check_count(stage, table.shape[1], samples)
            results.update(zip(names[1:], table[1:], strict=True))
        return results


def _digits(port: Port) -> int:
    return (port.bits + 3) // 4


def _to_hex(words: ArrayLike) -> str:
    text = np.asarray(words, ">i8").tobytes().hex("\n", 8)
    return text.replace(f"{UNKNOWN % 2**64:016x}", "x")


def _from_hex(text: bytes, lines: int, ports: Sequence[Port]) -> Row:
    """A row for each port, from lines that hold the digits of one port after another."""
    digits = _DIGITS[np.frombuffer(text, np.uint8)].reshape(lines, -1 if lines else 0)
    rows = np.zeros((len(ports), lines), np.int64)
    for row, port in zip(rows, ports, strict=True):
        own, digits = np.hsplit(digits, [_digits(port)])
        for digit in own.T:
            row[:] = row << 4 | digit
        if port.signed:
            row[:] = row << 64 - port.bits >> 64 - port.bits
        row[(own < 0).any(axis=1)] = UNKNOWN
    return rows
