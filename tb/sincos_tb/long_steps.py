"""Say on stderr what a long first build is doing. This is also a pytest plugin."""

import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from threading import Timer
from typing import Any, TextIO

PATIENCE_SECONDS = 1.0
_stream: TextIO | None = None
_said: set[str] = set()


@contextmanager
def long_step(doing: str) -> Iterator[None]:
    """If the block takes a while, say so, once: on a terminal, or after `announce_long_steps`."""
    timer = Timer(PATIENCE_SECONDS, _say, [f"{doing}; the result is kept for later runs"])
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


def announce_long_steps(stream: TextIO | None = None) -> None:
    """For a command: also where stderr is a file or a pipe, and for numba's compiles too."""
    from numba.core import event  # slow to import

    class Compiles(event.Listener):
        """numba reports those that its cache could not spare, one inside another."""

        def __init__(self) -> None:
            self._open: list[ExitStack] = []

        def on_start(self, _: Any) -> None:
            self._open.append(step := ExitStack())
            step.enter_context(long_step("compiling the models with numba"))

        def on_end(self, _: Any) -> None:
            self._open.pop().close()

    global _stream
    if _stream is None:
        _stream = stream or sys.stderr
        event.register("numba:compile", Compiles())


def pytest_configure() -> None:
    """pytest captures stderr during a test, but not yet."""
    announce_long_steps(os.fdopen(os.dup(2), "w"))


def _say(text: str) -> None:
    if text not in _said and (_stream or (sys.stderr and sys.stderr.isatty())):
        _said.add(text)
        with suppress(OSError):  # the build matters more than its notice
            print(text, file=_stream or sys.stderr, flush=True)
