"""Let a signal that ends the program unwind it first, so that no unfinished file is left."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# Python turns SIGINT into an exception itself. Not every system has each of these.
_NAMES = "HUP QUIT TERM ALRM USR1 USR2 XCPU VTALRM PROF POLL PWR STKFLT BREAK"
TERMINATING = [number for number in signal.Signals if number.name[3:] in _NAMES.split()]
_REAL_TIME = range(getattr(signal, "SIGRTMIN", 0), getattr(signal, "SIGRTMAX", -1) + 1)


class Terminated(SystemExit):
    """Its exit status is the one that a shell reports for the signal."""


@contextmanager
def unwinding_on_signals() -> Iterator[None]:
    """A signal that the program handles or ignores, as under `nohup`, is left alone."""
    is_main = threading.current_thread() is threading.main_thread()
    numbers = [*TERMINATING, *_REAL_TIME] if is_main else []
    taken = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]

    def unwind(number: int, _: object) -> None:
        for each in taken:  # a closing terminal sends two, and the second must not stop the tidying
            signal.signal(each, lambda *_: None)
        raise Terminated(128 + number)

    try:
        for number in taken:
            signal.signal(number, unwind)
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)
