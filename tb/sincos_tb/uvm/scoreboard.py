"""Holds what the monitors saw against the bit-true model, and against the promised timing."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from pyuvm import ConfigDB, uvm_subscriber

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Signals
from sincos_models.cores.core_model import CoreModel
from sincos_tb.backends.device import UNKNOWN
from sincos_tb.mismatch import describe, first_mismatch, model_status, run_model, table_mismatch
from sincos_tb.pinout import CLOCK_NS
from sincos_tb.stimulus.commands import Access, Configure
from sincos_tb.uvm.plan import Plan
from sincos_tb.uvm.recording import Epoch


class Finding(NamedTuple):
    clock: int
    message: str
    entered: int | None = None  # the clock on which the sample in question went in


def _at(clock: int) -> str:
    return f"at {clock * CLOCK_NS} ns"


class Scoreboard(uvm_subscriber):
    """`finding` is the first thing that went wrong; all after it would only be its echo."""

    def build_phase(self) -> None:
        self._plan: Plan = ConfigDB().get(self, "", "plan")
        self.finding: Finding | None = None
        self.compared = 0

    def write(self, epoch: Epoch) -> None:
        if self.finding:
            return
        # Values mean nothing once a strobe is out of place, so these come first.
        self.finding = min([*_unknowns(epoch), *_latencies(epoch)], default=None)
        if not self.finding:
            prediction = _Prediction(epoch, self._plan)
            self.compared += prediction.compared
            self.finding = prediction.finding or next(_idle_outputs(epoch, self._plan), None)

    def check_phase(self) -> None:
        if not self.finding and not self.compared:
            self.finding = Finding(0, "no sample was compared with the model")

    def report_phase(self) -> None:
        self.logger.info(f"{self.compared} samples compared with the model")


def _unknowns(epoch: Epoch) -> Iterator[Finding]:
    checked = {port.name: np.bool_(True) for port in epoch.pinout.outputs}
    for stage in epoch.pinout.stages:
        if stage.internal:
            checked[stage.strobe] = np.bool_(True)
            checked |= {port.name: epoch.pins[stage.strobe] == 1 for port in stage.signals}
    for name, when in checked.items():
        for clock in epoch.start + np.flatnonzero((epoch.pins[name] == UNKNOWN) & when)[:1]:
            yield Finding(
                clock, f"{name} is X {_at(clock)}, after the reset {_at(epoch.start - 1)}"
            )


def _latencies(epoch: Epoch) -> Iterator[Finding]:
    for stage in epoch.pinout.stages:
        seen = epoch.clocks_of(stage)
        if not (len(seen) or stage.latency):
            if len(epoch.signals["out_angle"]):
                yield Finding(epoch.last_clock, f"{stage.strobe} never rose")
            continue
        # Between the stages any latency will do, as long as it is always the same.
        latency = stage.latency or seen[0] - np.append(epoch.sample_clocks, epoch.start)[0]
        due = epoch.sample_clocks + latency
        for clock in np.setxor1d(seen, due[due <= epoch.last_clock])[:1]:
            sample = epoch.first_sample + epoch.samples_before(clock - latency)
            if clock in seen:
                problem = f"is high {_at(clock)}, but no sample entered {latency} clocks earlier"
            else:
                problem = f"is low {_at(clock)}, {latency} clocks after sample {sample} entered"
            yield Finding(clock, f"wrong latency: {stage.strobe} {problem}")


def _idle_outputs(epoch: Epoch, plan: Plan) -> Iterator[Finding]:
    """Between samples the CORDIC's outputs are 0, and those of the other cores hold."""
    idle = epoch.pins["out_valid"] == 0
    for port in epoch.pinout.stages[-1].signals:
        values = epoch.pins[port.name]
        wanted = np.append(values[:1], values[:-1]) if plan.pinout.controls else 0
        for clock in epoch.start + np.flatnonzero(idle & (values != wanted))[:1]:
            value = describe(port, epoch.pin(port.name, clock))
            yield Finding(clock, f"{port.name} became {value} {_at(clock)}, without out_valid")


class _Prediction:
    """Takes a new model through an epoch's samples and commands, in the order they were seen."""

    def __init__(self, epoch: Epoch, plan: Plan) -> None:
        self._epoch = epoch
        self._model: Any = plan.new_model()
        self._fed = 0
        self._expected: list[Signals] = []
        self._findings: list[Finding] = []
        self._reads = _TableReads(epoch) if plan.has_table else None
        if isinstance(self._model, CoreModel):
            self._model.settings = epoch.settings
        self._follow(plan)
        self.compared = min(self._fed, len(epoch.signals["out_angle"]))
        # A sample that went wrong says more than the status that it spoiled, if that is later.
        self._findings += self._first_wrong_sample()
        self.finding = min(self._findings, default=None)

    def _follow(self, plan: Plan) -> None:
        epoch = self._epoch
        clocks = epoch.sample_clocks
        after_pause = clocks[1:][np.diff(clocks) > epoch.pinout.drain_clocks + 1]
        stops: list[tuple[int, Any]] = [(clock - 1, None) for clock in after_pause]
        stops += [*epoch.commands, (epoch.last_clock, None)]
        settled_from = epoch.start
        for clock, command in sorted(stops, key=lambda stop: stop[0]):
            if isinstance(command, Access) and command.word is None:
                continue
            self._feed_until(clock)
            busy = epoch.busy(clock)
            if not busy and clock >= settled_from:
                self._check_status(clock)
            if command is None:
                continue
            if not isinstance(command, Access):
                settled_from = clock + epoch.pinout.drain_clocks
                if busy and clock < epoch.last_clock:
                    self._give_up(clock, command, plan)
                    return
            command.apply(self._model)
        if self._reads:
            self._findings += self._reads.findings(self._model.config)

    def _give_up(self, clock: int, command: Any, plan: Plan) -> None:
        self._fed = self._epoch.samples_before(clock - self._epoch.pinout.drain_clocks)
        if not plan.interrupts_samples:
            name = "a change of settings" if isinstance(command, Configure) else command
            self._findings.append(Finding(clock, f"{name} came {_at(clock)}, among samples"))

    def _feed_until(self, clock: int) -> None:
        epoch, stop = self._epoch, self._epoch.samples_before(clock)
        stepwise = self._reads and self._reads.open_until(clock, self._model)
        while self._fed < stop:
            count = 1 if stepwise else stop - self._fed
            self._expected.append(run_model(self._model, *epoch.codes[:, self._fed :][:, :count]))
            self._fed += count
            if stepwise and self._reads:
                self._reads.allow(epoch.sample_clocks[self._fed - 1], self._model)

    def _check_status(self, clock: int) -> None:
        if isinstance(self._model, CoreModel):
            for port, value in model_status(self._model).items():
                if (word := self._epoch.pin(port.name, clock)) != value:
                    values = f"RTL {describe(port, word)}, model {describe(port, value)}"
                    self._findings.append(Finding(clock, f"{port.name} {_at(clock)}: {values}"))

    def _first_wrong_sample(self) -> Iterator[Finding]:
        if not self._expected:
            return
        epoch = self._epoch
        model = {n: np.concatenate([part[n] for part in self._expected]) for n in self._expected[0]}
        rtl = {name: values[: self._fed] for name, values in epoch.signals.items()}
        if mismatch := first_mismatch(epoch.pinout, rtl, model):
            clock = int(epoch.clocks_of(mismatch.stage)[mismatch.sample])
            sample = epoch.first_sample + mismatch.sample
            message = str(replace(mismatch, sample=sample, time_ns=clock * CLOCK_NS))
            yield Finding(clock, message, epoch.sample_clocks[mismatch.sample])


class _TableReads:
    """A read beside running samples may give any value that the word has within the pipeline's
    length of it. With the pipeline empty, that is one value."""

    def __init__(self, epoch: Epoch) -> None:
        self._epoch = epoch
        self._reads = [
            (clock, access)
            for clock, access in epoch.commands
            if isinstance(access, Access) and access.word is None
        ]
        self._allowed: list[set[int]] = []
        self._open = range(0)

    def open_until(self, clock: int, model: CoreModel) -> bool:
        """Begin on the reads since the last command; return whether there are any."""
        first = len(self._allowed)
        self._open = range(first, sum(when < clock for when, _ in self._reads))
        self._allowed += [{self._word(number, model)} for number in self._open]
        return bool(self._open)

    def allow(self, sample_clock: int, model: CoreModel) -> None:
        """The model has just taken the sample of this clock."""
        window = self._epoch.pinout.drain_clocks
        for number in self._open:
            since = self._reads[number][0] - sample_clock
            if since > window:
                self._allowed[number].clear()
            if -window <= since:
                self._allowed[number].add(self._word(number, model))

    def _word(self, number: int, model: CoreModel) -> int:
        access = self._reads[number][1]
        return model.read_word(access.node, access.param)

    def findings(self, config: CoreConfig) -> Iterator[Finding]:
        epoch = self._epoch
        answers = (epoch.start + np.flatnonzero(epoch.pins["table_rvalid"])).tolist()
        delays = {a - clock for a, (clock, _) in zip(answers, self._reads, strict=False)}
        if len(answers) != len(self._reads) or len(delays) > 1:
            counts = f"{len(self._reads)} table reads got {len(answers)} answers"
            yield Finding(epoch.last_clock, f"{counts}, after {sorted(delays)} clocks")
            return
        for clock, (_, access), allowed in zip(answers, self._reads, self._allowed, strict=True):
            if (word := epoch.pin("table_rdata", clock)) not in allowed:
                read = table_mismatch(config, access.node, access.param, word, *sorted(allowed))
                yield Finding(clock, f"read {_at(clock)} from the {read}")
