"""Pair each result of a design with its sample, and stop at what is unknown, missing or extra."""

from collections.abc import Iterator

import numpy as np

from sincos_models.cores.core import Signals
from sincos_tb.backends.device import UNKNOWN, Row
from sincos_tb.pinout import CLOCK_NS, WAITING
from sincos_tools.errors import DesignError
from sincos_tools.qualifying.design_file import LONGEST_LATENCY
from sincos_tools.qualifying.wiring import Wiring


class Misbehaviour(DesignError):
    """After this the results cannot be matched with the truth."""

    def __init__(self, kind: str, message: str, clock: int) -> None:
        super().__init__(message)
        self.kind, self.clock = kind, int(clock)


_READ_FROM = {"ready": WAITING, "busy": WAITING, "out_valid": "out_valid", "done": "out_valid"}
_READ_FROM |= {"angle": "out_angle", "count": "out_count"}


def _at(clock: int) -> str:
    return f"at {clock * CLOCK_NS} ns"


class Pairing:
    """Latency is in ticks: the clocks on which the design is enabled."""

    def __init__(self, wiring: Wiring) -> None:
        self._wiring, self._pins = wiring, wiring.file.pins
        self._strobe = self._pins.get(wiring.file.strobe or "")
        self._results = 0
        self._usual: int | None = wiring.file.latency
        self._first_change: tuple[int, int] | None = None  # of the latency: sample and clock
        self.waiting = np.empty(0, np.int64)  # the clocks of the samples within the design
        self._ticks = np.empty(0, np.int64)  # of the same
        self.latencies: set[int] = set()

    def expect(self, clocks: Row, ticks: Row) -> None:
        self.waiting, self._ticks = np.append(self.waiting, clocks), np.append(self._ticks, ticks)

    def receive(self, words: Signals, clocks: Row, ticks: Row) -> None:
        """The outputs on the clocks on which `out_valid` was not low."""
        unknowns = [*self._unknowns(words, clocks)]
        known = clocks < min((each.clock for each in unknowns), default=np.inf)
        if problems := [*unknowns, *self._mistimed(clocks[known], ticks[known])]:
            raise min(problems, key=lambda problem: problem.clock)
        self.waiting, self._ticks = self.waiting[len(clocks) :], self._ticks[len(clocks) :]
        self._results += len(clocks)

    def stuck(self, clock: int) -> Misbehaviour:
        """The handshake has stood still up to this clock."""
        events = {"ready": "be high", "busy": "be low", "done": "rise"}
        awaited = (
            f"{self._pins[role]} to {to}" for role, to in events.items() if role in self._pins
        )
        message = (
            f"timed out: after {self._results} results, the bench waited {LONGEST_LATENCY} clocks "
            f"for {', or '.join(awaited)}; check the polarity of these pins and of the reset"
        )
        if self._results and "done" in self._pins:
            message += ". For a done that never falls, state latency and clocks_per_sample instead"
        return Misbehaviour("no_answer", message, max(0, clock - LONGEST_LATENCY))

    def check_complete(self) -> None:
        if not len(self.waiting):
            return
        samples = self._results + len(self.waiting)
        if not self._results:
            message = (
                f"timed out: the design never answered. {self._strobe} stayed low through "
                f"{samples} samples and {LONGEST_LATENCY} clocks more; check the polarity of the "
                "reset, and any enable under [tie]"
            )
            raise Misbehaviour("no_answer", message, self.waiting[0])
        message = f"{self._strobe} gave {self._results} results for {samples} samples"
        if self._results <= len(self.waiting) + 1:
            message += " (a design that needs idle clocks needs ready, busy or clocks_per_sample)"
        elif "enable" not in self._pins and not self._first_change:
            message += " (if in_valid is a clock enable, make it [pins] enable)"
        raise self._located("missing", message, self.waiting[0])

    def _unknowns(self, words: Signals, clocks: Row) -> Iterator[Misbehaviour]:
        why = "X or Z"
        if self._wiring.sim == "verilator":
            why = "it depends on an X or Z, or on a register that is not reset"
        for role in filter(self._pins.__contains__, _READ_FROM):
            unknown = words[_READ_FROM[role]] == UNKNOWN
            for number in np.flatnonzero(unknown)[:1]:
                where = f"in sample {self._results + number}, {_at(clocks[number])}"
                message = f"unknown output: {self._pins[role]} {where} ({why})"
                yield Misbehaviour("unknown_output", message, clocks[number])

    def _mistimed(self, clocks: Row, ticks: Row) -> Iterator[Misbehaviour]:
        taken = self._ticks[: len(clocks)]
        latencies = ticks[: len(taken)] - taken
        self.latencies.update(np.unique(latencies).tolist())
        if self._usual is None and len(taken):
            self._usual = int(latencies[0])
        for number in np.flatnonzero(latencies != self._usual)[: self._first_change is None]:
            sample, due = self._results + number, clocks[number] - latencies[number] + self._usual
            self._first_change = sample, min(due, clocks[number])
            # With a sample on every clock, none can be late.
            if not self._pins.keys() & {"in_valid", "ready"}:
                message = f"{self._strobe} is low {_at(due)}, when sample {sample} is due"
                yield Misbehaviour("missing_sample", f"missing sample: {message}", due)
            elif self._wiring.file.latency is not None:
                message = (
                    f"wrong latency: {self._strobe} came {latencies[number]} clocks after sample "
                    f"{sample}, but the design file states {self._usual}"
                )
                yield Misbehaviour("wrong_latency", message, self._first_change[1])
        for number in [*np.flatnonzero(latencies < 0), *range(len(taken), len(clocks))][:1]:
            answered = f"the {self._results + number} samples so far all have their results"
            message = f"{self._strobe} is high {_at(clocks[number])}, though {answered}"
            message += " (one that stays high is [pins] done, or needs [pins] enable)"
            yield self._located("extra", message, clocks[number])

    def _located(self, kind: str, message: str, clock: int) -> Misbehaviour:
        """A result too many or too few may show late, but it shifts the timing of all after it."""
        if self._first_change:
            sample, clock = self._first_change
            message += f"; the timing first changes with sample {sample}, {_at(clock)}"
        return Misbehaviour(f"{kind}_sample", f"{kind} sample: {message}", clock)
