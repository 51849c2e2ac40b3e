"""Sequences: a list of commands, a scenario, and a whole program over both agents."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from typing import Any

import cocotb
import numpy as np
from cocotb.simtime import get_sim_time
from pyuvm import uvm_sequence

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.settings import Settings
from sincos_tb.pinout import CLOCK_NS
from sincos_tb.stimulus.commands import (
    Abruptly,
    ClearFaults,
    Command,
    Configure,
    Drain,
    Feed,
    Reset,
    UseTable,
)
from sincos_tb.stimulus.idle import idle_gaps
from sincos_tb.uvm.agents import CommandItem
from sincos_tb.uvm.plan import Plan, Play

_STATUS_FIGURES = ("sticky", "parameter_change")  # judged with the pipeline empty


class CommandSequence(uvm_sequence):
    def __init__(self, commands: Iterable[Any]) -> None:
        super().__init__(type(self).__name__)
        self._commands = commands

    async def body(self) -> None:
        for command in self._commands:
            item = CommandItem(command)
            await self.start_item(item)
            await self.finish_item(item)


class ScenarioSequence(CommandSequence):
    """The encoder model's samples, step by step, alone between two resets."""

    def __init__(self, play: Play, rng: np.random.Generator) -> None:
        super().__init__(self._steps(play, rng))

    @staticmethod
    def _steps(play: Play, rng: np.random.Generator) -> Iterator[Command]:
        yield from (Configure(play.scenario.settings), Reset())
        for number, samples in play.scenario.chunks(size=1 << 40):
            step = play.scenario.steps[number]
            pause = [Drain()] * any(wanted.figure in _STATUS_FIGURES for wanted in step.expect)
            yield from pause
            if step.clear_faults:
                yield ClearFaults(int(step.clear_faults))
            yield Feed.of(samples, idle_gaps(play.idle, len(samples), rng))
            yield from pause
        yield from (Reset(), Configure(Settings()))


class ProgramSequence(uvm_sequence):
    """A virtual sequence: power-up, the plan's program, and time for the last results."""

    def __init__(self, plan: Plan, core_sequencer: Any, table_sequencer: Any) -> None:
        super().__init__("program")
        self._plan = plan
        self._core = core_sequencer
        self._table = table_sequencer
        self._began: list[int] = []  # the clock of each step

    def step_at(self, clock: int) -> str:
        number = bisect_left(self._began, clock) - 1
        if number < 0:
            return "before the program's first step"
        step = self._plan.program[number]
        name = f"scenario {step.scenario.name}" if isinstance(step, Play) else type(step).__name__
        return f"in step {number} of the program ({name})"

    async def body(self) -> None:
        rng = np.random.default_rng(cocotb.RANDOM_SEED)
        if isinstance(self._plan.core, CoreConfig):
            await self._send(Abruptly(Configure(Settings())))
        await self._send(Abruptly(Reset()))
        for step in self._plan.program:
            self._began.append(int(get_sim_time("ns")) // CLOCK_NS)
            if isinstance(step, Play):
                await ScenarioSequence(step, rng).start(self._core)
            elif isinstance(step, UseTable):
                await self._use_table(step)
            else:
                await self._send(step)
        await self._send(Drain())

    async def _use_table(self, step: UseTable) -> None:
        requests = CommandSequence(step.accesses).start(self._table)
        if step.during is None:
            await self._send(Drain())
            await requests
        else:
            traffic = cocotb.start_soon(requests)
            await self._send(step.during)
            await traffic
        await self._send(Drain())

    async def _send(self, command: Command) -> None:
        await CommandSequence([command]).start(self._core)
