"""What the monitors saw, cut at each reset. Clocks are counted from the start of the simulation."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from sincos_models.cores.core import Signals
from sincos_models.cores.settings import Settings
from sincos_tb.pinout import Pinout, Stage
from sincos_tb.stimulus.commands import Access, Configure, Control, Reset, Row


class Codes(tuple[int, ...]):
    """One sample."""


Event = Codes | Control | Access


class Seen(NamedTuple):
    clock: int
    event: Event


@dataclass(frozen=True, eq=False)
class Epoch:
    """From the clock after a reset up to that of the next, or to the end of the simulation."""

    pinout: Pinout
    start: int
    first_sample: int  # how many earlier epochs took
    settings: Settings  # at the start
    events: Sequence[Seen]
    pins: Signals  # every output and wire, one value a clock from `start`
    ends_in_reset: bool

    @classmethod
    def streamed(cls, pinout: Pinout, settings: Settings, codes: Row, signals: Signals) -> "Epoch":
        """Of a run in the harness, a sample on every clock. It cannot see the table's state."""
        low, high = (np.broadcast_to(level, codes.shape[1]) for level in (0, 1))
        pins = signals | {"out_valid": high, "table_ready": high}
        pins |= {"cal_anchored": low, "cal_table_active": low}
        epoch = cls(pinout, 0, 0, settings, (), pins, False)
        vars(epoch).update(codes=codes, signals=signals, sample_clocks=np.arange(len(low)))
        return epoch

    @property
    def last_clock(self) -> int:
        return self.start + len(self.pins["out_valid"]) - 1

    @cached_property
    def sample_clocks(self) -> Row:
        return np.array([clock for clock, e in self.events if isinstance(e, Codes)], np.int64)

    @cached_property
    def codes(self) -> Row:
        """A row for each sample input."""
        samples = [event for _, event in self.events if isinstance(event, Codes)]
        return np.array(samples, np.int64).reshape(-1, len(self.pinout.samples)).T

    @cached_property
    def commands(self) -> list[Seen]:
        return [seen for seen in self.events if not isinstance(seen.event, Codes)]

    @cached_property
    def signals(self) -> Signals:
        """One value for each sample that reached the signal's stage."""
        return {
            port.name: self.pins[port.name][self.pins[stage.strobe] == 1]
            for stage in self.pinout.stages
            for port in stage.signals
        }

    def clocks_of(self, stage: Stage) -> Row:
        return self.start + np.flatnonzero(self.pins[stage.strobe] == 1)

    def pin(self, name: str, clock: int) -> int:
        return int(self.pins[name][clock - self.start])

    def samples_before(self, clock: int) -> int:
        return int(np.searchsorted(self.sample_clocks, clock))

    def busy(self, clock: int) -> bool:
        """Whether a sample is in the pipeline, or entering it."""
        return self.samples_before(clock + 1) > self.samples_before(
            clock - self.pinout.drain_clocks
        )

    def setting(self, name: str) -> Row:
        """The value of a setting as each sample entered."""
        values = np.full(len(self.sample_clocks), getattr(self.settings, name))
        for clock, command in self.commands:
            if isinstance(command, Configure):
                values[self.samples_before(clock) :] = getattr(command.settings, name)
        return values


def epochs(pinout: Pinout, events: Sequence[Seen], rows: Sequence[list[int]]) -> Iterator[Epoch]:
    """`events` is from the input monitor and `rows` from the output monitor."""
    names = [port.name for port in (*pinout.outputs, *pinout.wires)]
    table = np.array(rows, np.int64).reshape(-1, len(names)).T
    settings = initial = Settings()
    start, samples, pending = None, 0, list[Seen]()
    end = Seen(len(rows) - 1, Reset())
    for seen in (*events, end):
        if not isinstance(seen.event, Reset):
            pending.append(seen)
            settings = seen.event.settings if isinstance(seen.event, Configure) else settings
            continue
        if start is not None and start <= seen.clock:
            pins = dict(zip(names, table[:, start : seen.clock + 1], strict=True))
            epoch = Epoch(pinout, start, samples, initial, pending, pins, seen is not end)
            samples += len(epoch.sample_clocks)
            yield epoch
        start, initial, pending = seen.clock + 1, settings, []
