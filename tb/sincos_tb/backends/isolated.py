"""The harness in a process of its own, for RTL that may print, stop the simulator or hang it."""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
from contextlib import chdir, suppress
from pathlib import Path
from threading import Timer
from typing import Any

import numpy as np

from sincos_models.cores.core import Signals
from sincos_tb.backends import open_device
from sincos_tb.backends.device import UNKNOWN, Device
from sincos_tb.backends.native import ALL_ONES
from sincos_tb.compilers import Sources
from sincos_tb.pinout import WAITING, Pinout
from sincos_tb.toolchain import ToolError

PATIENCE_SECONDS = 60.0  # for one batch
_BATCH_CLOCKS = 2048
_LOG_BYTES, _LOG_LINES = 4096, 4


class IsolatedHarness:
    """Plays a module as `Device.play` does, with UNKNOWN for an X on Verilator too.

    Verilator has no X. So three copies run side by side, whose registers and X constants start as
    zeros, as ones and at random, and an output on which they disagree is UNKNOWN.
    """

    def __init__(self, pinout: Pinout, sources: Sources, sim: str) -> None:
        self._build = pinout, sources, sim
        self._log = tempfile.TemporaryFile("a+b")  # noqa: SIM115 (until `close`)
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,  # so that it can be stopped together with its simulator
        )
        self._busy = self._timed_out = False

    def power_up(self, trace: bool = False) -> None:
        """Begin a new simulation. The first call compiles, unless the build is cached."""
        self._call("power_up", *self._build, trace, patient=True)

    def start_waves(self, path: Path) -> None:
        self._call("start_waves", path.resolve())

    def play(self, inputs: Signals, longest_wait: int) -> Signals:
        """The outputs on each clock. It ends early if the module is WAITING for too long."""
        parts, first, waited = [], 0, 0
        while first < len(next(iter(inputs.values()))) and waited <= longest_wait:
            batch = {name: row[first:][:_BATCH_CLOCKS] for name, row in inputs.items()}
            parts.append(self._call("play", batch))
            waiting = parts[-1][WAITING] == 1
            first += len(waiting) - int(waiting.sum())
            waited = waited + len(waiting) if waiting.all() else 0
        return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}

    def power_down(self) -> None:
        """End the simulation, which completes its waves."""
        self._call("power_down")

    def printed(self, last: bool = False) -> list[str]:
        """The first, or the last, lines that the RTL and the simulator printed."""
        self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - _LOG_BYTES) if last else 0)
        lines = self._log.read(_LOG_BYTES).decode(errors="replace").splitlines()
        distinct = [*dict.fromkeys(filter(None, map(str.strip, lines)))]
        distinct = [line for line in distinct if not line.startswith("FST info")]
        return distinct[-_LOG_LINES:] if last else distinct[:_LOG_LINES]

    def close(self) -> None:
        if self._busy:
            self._kill()
        self._process.communicate()
        self._log.close()

    def _call(self, *request: Any, patient: bool = False) -> Any:
        assert self._process.stdin and self._process.stdout
        watchdog = Timer(PATIENCE_SECONDS, self._time_out)
        self._busy = True
        try:
            if not patient:
                watchdog.start()
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()
            answer = pickle.load(self._process.stdout)
        except (EOFError, BrokenPipeError, pickle.UnpicklingError):
            if self._timed_out:
                raise ToolError(
                    f"the simulation timed out: {_BATCH_CLOCKS} clocks took more than "
                    f"{PATIENCE_SECONDS:g} s. Has the design a loop that never ends?"
                ) from None
            raise self._stopped() from None
        finally:
            watchdog.cancel()
        self._busy = False
        if isinstance(answer, ToolError):
            raise answer if patient else self._stopped()
        return answer

    def _stopped(self) -> ToolError:
        last_words = "; ".join(self.printed(last=True)) or "it gave no reason"
        return ToolError(f"the design stopped the simulation: {last_words}")

    def _time_out(self) -> None:
        self._timed_out = True
        self._kill()

    def _kill(self) -> None:
        if sys.platform == "win32":
            self._process.kill()
        else:
            with suppress(ProcessLookupError, PermissionError):  # it has ended by itself
                os.killpg(self._process.pid, signal.SIGKILL)


class _Server:
    def __init__(self) -> None:
        self._devices: list[Device] = []
        self._folder = Path()

    def power_up(self, pinout: Pinout, sources: Sources, sim: str, trace: bool) -> None:
        self.power_down()
        self._folder = sources.folder
        states = [None, ALL_ONES, 1] if sim == "verilator" else [None]
        self._devices = [open_device(pinout, sim, trace, state, sources) for state in states]

    def start_waves(self, path: Path) -> None:
        self._devices[0].start_waves(path)

    def play(self, inputs: Signals) -> Signals:
        with chdir(self._folder):
            outputs, *others = (device.play(inputs) for device in self._devices)
        for other in others:
            for name, row in outputs.items():
                row[row != other[name]] = UNKNOWN
        return outputs

    def power_down(self) -> None:
        while self._devices:
            self._devices.pop().close()


def _serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what the RTL prints goes to the log
    server = _Server()
    with suppress(EOFError):
        while True:
            method, *arguments = pickle.load(sys.stdin.buffer)
            try:
                answer = getattr(server, method)(*arguments)
            except ToolError as error:
                answer = error
            pickle.dump(answer, answers)
            answers.flush()
    server.power_down()


if __name__ == "__main__":
    _serve()
