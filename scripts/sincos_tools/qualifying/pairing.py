"""Pair each result of a design with its sample, and stop at what is unknown, missing or extra."""

from collections.abc import Iterator

import numpy as np

from sincos_models.cores.core import Signals
from sincos_tb.backends.device import UNKNOWN, Row
from sincos_tb.pinout import CLOCK_NS
from sincos_tools.errors import DesignError
from sincos_tools.qualifying.design_file import LONGEST_LATENCY
from sincos_tools.qualifying.wiring import Wiring


class Misbehaviour(DesignError):
    """After this the results cannot be matched with the truth."""

    def __init__(self, kind: str, message: str, clock: int) -> None:
        super().__init__(message)
        self.kind, self.clock = kind, int(clock)


def _at(clock: int) -> str:
    return f"at {clock * CLOCK_NS} ns"


class Pairing:
    def __init__(self, wiring: Wiring) -> None:
        self._wiring, self._pins = wiring, wiring.file.pins
        self._strobe = self._pins.get("out_valid")
        self._results = 0
        self._usual: int | None = wiring.file.latency
        self._first_change: tuple[int, int] | None = None  # of the latency: sample and clock
        self.waiting = np.empty(0, np.int64)  # the clocks of the samples within the design
        self.latencies: set[int] = set()

    def expect(self, clocks: Row) -> None:
        self.waiting = np.append(self.waiting, clocks)

    def receive(self, words: Signals, clocks: Row) -> None:
        """The outputs on the clocks on which `out_valid` was not low."""
        if problems := [*self._unknowns(words, clocks), *self._mistimed(clocks)]:
            raise min(problems, key=lambda problem: problem.clock)
        self.waiting = self.waiting[len(clocks) :]
        self._results += len(clocks)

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
            message += " (a design that needs idle clocks must state its clocks_per_sample)"
        raise self._located("missing", message, self.waiting[0])

    def _unknowns(self, words: Signals, clocks: Row) -> Iterator[Misbehaviour]:
        why = "X or Z"
        if self._wiring.sim == "verilator":
            why = "it depends on an X or Z, or on a register that is not reset"
        for role in self._wiring.outputs:
            unknown = words["out_" + role.removeprefix("out_")] == UNKNOWN
            for number in np.flatnonzero(unknown)[:1]:
                where = f"in sample {self._results + number}, {_at(clocks[number])}"
                message = f"unknown output: {self._pins[role]} {where} ({why})"
                yield Misbehaviour("unknown_output", message, clocks[number])

    def _mistimed(self, clocks: Row) -> Iterator[Misbehaviour]:
        taken = self.waiting[: len(clocks)]
        latencies = clocks[: len(taken)] - taken
        self.latencies.update(np.unique(latencies).tolist())
        if self._usual is None and len(taken):
            self._usual = int(latencies[0])
        for number in np.flatnonzero(latencies != self._usual)[: self._first_change is None]:
            sample, due = self._results + number, taken[number] + self._usual
            self._first_change = sample, min(due, clocks[number])
            if "in_valid" not in self._pins:  # with a sample on every clock, none can be late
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
            yield self._located("extra", message, clocks[number])

    def _located(self, kind: str, message: str, clock: int) -> Misbehaviour:
        """A result too many or too few may show late, but it shifts the timing of all after it."""
        if self._first_change:
            sample, clock = self._first_change
            message += f"; the timing first changes with sample {sample}, {_at(clock)}"
        return Misbehaviour(f"{kind}_sample", f"{kind} sample: {message}", clock)
