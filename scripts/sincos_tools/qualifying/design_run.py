"""One simulation of a design, from power-up: samples in, and one position out for each."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.cores.core import Signals
from sincos_models.signal.motion import Floats
from sincos_tb.backends.device import UNKNOWN, Row
from sincos_tb.backends.isolated import IsolatedHarness
from sincos_tb.long_steps import long_step
from sincos_tb.pinout import CLOCK_NS, WAITING, Port
from sincos_tb.toolchain import CompileError, ToolError
from sincos_tb.viewer import open_view
from sincos_tools.errors import InputError
from sincos_tools.qualifying.design_file import LONGEST_LATENCY
from sincos_tools.qualifying.pairing import Pairing
from sincos_tools.qualifying.position import PositionReader
from sincos_tools.qualifying.wiring import WRAPPER, Wiring

RESET_CLOCKS = 128
RELEASE_CLOCKS = 16  # idle after the reset, for a design that synchronises it
_WAIT_CLOCKS = 250  # at a time, for the last results and then for any beyond them


class Results(NamedTuple):
    position: Floats  # lines
    clocks: Row  # on which each came out
    codes: Row  # the angle's pins


def join(*parts: Results) -> Results:
    return Results(*map(np.concatenate, zip(*parts, strict=True)))


@contextmanager
def open_design(wiring: Wiring) -> Iterator[IsolatedHarness]:
    with closing(IsolatedHarness(wiring.pinout, wiring.sources, wiring.sim)) as harness:
        try:
            yield harness
        except CompileError as error:
            if wiring.doubt:  # two tools agree that the design is at fault
                raise InputError(f"{wiring.file.path}: {wiring.doubt}; {error}") from error
            advice = "; Verilator knows more of SystemVerilog" * (wiring.sim == "icarus")
            raise ToolError(f"{error}{advice}", error.output) from error


class DesignRun:
    """`feed` returns the results that have come out so far, and `finish` the rest.

    Either may raise `Misbehaviour`.
    """

    def __init__(self, harness: IsolatedHarness, wiring: Wiring, waves: Path | None = None) -> None:
        self._harness, self._wiring, self._waves = harness, wiring, waves
        pins = wiring.file.pins.keys()
        # The wrapper waits for busy and done on an idle clock.
        self._period = max(wiring.file.clocks_per_sample, 1 + bool(pins & {"busy", "done"}))
        # Without both strobes nothing says that the design can pause, so the samples never stop.
        self._endless = not ("in_valid" in pins and wiring.file.strobe)
        self._reader = PositionReader(wiring)
        self._last: Signals = {}
        self.pairing = Pairing(wiring)
        self.clock = self._ticks = 0
        with long_step(f"compiling a simulation of {wiring.file.top}"):  # in a silent process
            harness.power_up(trace=bool(waves))

    def start_waves(self) -> None:
        if self._waves:
            self._harness.start_waves(self._waves)

    def feed(self, sin: Row, cos: Row, truth: ArrayLike = 0.0, gaps: ArrayLike = 0) -> Results:
        """`truth`, in lines, is only for the waves. `gaps` are more idle clocks after each."""
        return self._collect(self._inputs(sin, cos, truth, gaps), expected=True)

    def finish(self) -> Results:
        more = -(-_WAIT_CLOCKS // self._period)
        tail = self._spread({name: row.repeat(more) for name, row in self._last.items()}, 0)
        tail["in_valid"] *= self._endless
        parts, deadline = [], self.clock + LONGEST_LATENCY
        while len(self.pairing.waiting) and self.clock <= deadline:
            parts.append(self._collect(tail))
        parts.append(self._collect(tail))
        self.pairing.check_complete()
        return join(*parts)

    def angle_by_tick(self, sin: Row, cos: Row, first: int) -> Row:
        """In place of `feed`: the angle's pins from the sample `first` on, unchecked."""
        pins = self._play(self._inputs(sin, cos, 0.0, 0))
        return pins["out_angle"][(np.cumsum(pins["taken"]) > first) & (pins["enabled"] == 1)]

    def end(self, marker: int | None = None, with_truth: bool = True) -> None:
        """Power down. The view of any waves opens on the clock `marker`."""
        self._harness.power_down()
        if not self._waves:
            return
        pinout = self._wiring.pinout
        ports = {port.name: port for port in (*pinout.inputs, *pinout.outputs)}
        marker_ns = None if marker is None else (marker + 0.25) * CLOCK_NS
        with open_view(self._waves, f"bench.{WRAPPER}", self.clock * CLOCK_NS, marker_ns) as view:
            with view.group("input"):
                for port in (Port("clk"), Port("rst"), Port("in_valid"), Port("in_sample", 48)):
                    view.trace(port)
                view.trace(ports["in_sin"], analog=True)
                view.trace(ports["in_cos"], analog=True)
            with view.group("output"):
                view.trace(Port("out_valid"))
                view.trace(Port("out_sample", 48))
                if "out_count" in ports:
                    view.trace(ports["out_count"]._replace(signed=True))
                view.trace(ports["out_angle"], analog=True)
                if with_truth:
                    view.truth(ports["out_angle"])

    def _inputs(self, sin: Row, cos: Row, truth: ArrayLike, gaps: ArrayLike) -> Signals:
        """By clock. Before the first sample, this resets the design."""
        wiring = self._wiring
        turn, offset = wiring.turn, wiring.file.offset_binary << wiring.file.adc_bits - 1
        rows = {
            "in_sin": sin + offset << wiring.slices["sin"].low,
            "in_cos": cos + offset << wiring.slices["cos"].low,
            "expect_true_angle": np.rint(np.broadcast_to(truth, len(sin)) % 1 * turn).astype(int),
            "angle_signed": np.full(len(sin), wiring.signed),
        }
        self._last = {name: row[-1:] for name, row in rows.items()}
        if not self.clock:
            first = {name: row[:1] for name, row in rows.items()} | {
                "in_enable": [1],
                "in_valid": [0],
            }
            self._play({name: np.repeat(row, RESET_CLOCKS) for name, row in first.items()}, rst=1)
            if "in_valid" in wiring.file.pins:
                self._collect({name: np.repeat(row, RELEASE_CLOCKS) for name, row in first.items()})
        return self._spread(rows, gaps)

    def _spread(self, rows: Signals, gaps: ArrayLike) -> Signals:
        """Each sample stays on the pins until the next."""
        pins, gaps = self._wiring.file.pins, np.broadcast_to(gaps, len(rows["in_sin"]))
        periods = self._period + gaps
        inputs = {name: row.repeat(periods) for name, row in rows.items()}
        age = np.arange(periods.sum()) - (np.cumsum(periods) - periods).repeat(periods)
        # Given both pins, the gaps lower the enable and in_valid by turns.
        stalls = gaps * (np.arange(len(gaps)) % 2) if "in_valid" in pins else periods
        stalled = (age > 0) & (age <= stalls.repeat(periods)) & ("enable" in pins)
        return inputs | {"in_valid": 1 * (age == 0), "in_enable": 1 - stalled}

    def _play(self, inputs: Signals, rst: int = 0) -> Signals:
        """The outputs by clock, and whether the design was `enabled` and a sample `taken`."""
        reset = {"rst": np.full(len(inputs["in_valid"]), rst)}
        pins = self._harness.play(inputs | reset, LONGEST_LATENCY)
        moved = pins[WAITING] != 1
        self.clock += len(moved)
        played = np.cumsum(moved) - moved
        taken = inputs["in_valid"][played] * moved
        return pins | {"enabled": inputs["in_enable"][played], "taken": taken}

    def _collect(self, inputs: Signals, expected: bool = False) -> Results:
        start, pins = self.clock, self._play(inputs)
        ticks = self._ticks + np.cumsum(pins["enabled"]) - pins["enabled"]
        self._ticks += int(pins["enabled"].sum())
        taken = np.flatnonzero(pins["taken"] * expected)
        self.pairing.expect(start + taken, ticks[taken])
        # An X too, so that it is reported.
        strobed = np.flatnonzero((pins["out_valid"] != 0) | (pins[WAITING] == UNKNOWN))
        if self._endless:
            strobed = strobed[: len(self.pairing.waiting)]
        words = {name: row[strobed] for name, row in pins.items()}
        self.pairing.receive(words, start + strobed, ticks[strobed])
        if pins[WAITING][-1] == 1:
            raise self.pairing.stuck(self.clock)
        return Results(self._reader.read(words), start + strobed, words["out_angle"])
