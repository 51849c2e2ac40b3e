"""The cores' RTL behind the same calls as their models."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Signals, Table, checked_column, checked_inputs, checked_words
from sincos_models.cores.formats import PARAMETER_BITS, TABLE_BITS, TABLE_PARAMETERS, Parameters
from sincos_models.cores.settings import Settings
from sincos_tb.backends.device import Device, Row
from sincos_tb.backends.native import NativeDevice
from sincos_tb.pinout import LINE_BITS
from sincos_tb.toolchain import ToolError

_LANES = len(TABLE_PARAMETERS)


def _checked_gaps(gaps: ArrayLike | None) -> Row | None:
    return None if gaps is None else checked_words(gaps, 32, "each gap")


class RtlCordic:
    """`sincos_cordic`, called like `CordicModel`."""

    def __init__(self, device: Device) -> None:
        self.device = device
        device.pulse(rst=1)

    def run(self, x: ArrayLike, y: ArrayLike, gaps: ArrayLike | None = None) -> Signals:
        inputs = {
            port.name: np.atleast_1d(checked_words(codes, port.bits, f"each code of {port.name}"))
            for port, codes in zip(self.device.pinout.samples, (x, y), strict=False)
        }
        return self._stream(inputs, _checked_gaps(gaps))

    def _stream(self, inputs: Signals, gaps: Row | None) -> Signals:
        return self.device.stream(inputs, gaps)


class RtlCore:
    """A `Core`. With `internals`, `run` returns the wires between the stages too."""

    def __init__(
        self, device: Device, config: CoreConfig, settings: Settings, internals: bool
    ) -> None:
        self.device = device
        self.config = config
        self._internals = internals
        self._settings = settings
        device.set(**settings.ports(config))
        device.pulse(rst=1)

    @property
    def settings(self) -> Settings:
        return self._settings

    @settings.setter
    def settings(self, settings: Settings) -> None:
        self._settings = settings
        self.device.set(**settings.ports(self.config))
        self.device.tick(self.device.pinout.drain_clocks)

    def run(
        self,
        sin: ArrayLike,
        cos: ArrayLike,
        index: ArrayLike | None = None,
        gaps: ArrayLike | None = None,
    ) -> Signals:
        """`gaps` are the idle clocks before each sample, beyond those that the build needs."""
        rows = checked_inputs(self.config, sin, cos, index)
        inputs = {
            port.name: row for port, row in zip(self.device.pinout.samples, rows, strict=False)
        }
        if needed := self.config.sample_clocks - 1:
            gaps = np.full(len(rows[0]), needed) + (0 if gaps is None else np.asarray(gaps))
        return self._stream(inputs, _checked_gaps(gaps))

    def bare_loop(self, sin: ArrayLike, cos: ArrayLike) -> float:
        """Seconds that a bare C++ loop round the same Verilated model takes for these samples."""
        if type(self) is not RtlCore or not isinstance(self.device, NativeDevice):
            raise ValueError("the bare loop runs on Verilator only, and without waves")
        return self.device.bare_loop(list(checked_inputs(self.config, sin, cos, None)))

    def reset(self) -> None:
        self.device.pulse(rst=1)

    def load(self, parameters: Parameters) -> None:
        words = zip(Parameters._fields, checked_words(parameters, PARAMETER_BITS), strict=True)
        self.device.pulse(load=1, **{f"load_{name}": word for name, word in words})

    def parameters(self) -> Parameters:
        return Parameters(*(self.device.get(f"cal_{name}") for name in Parameters._fields))

    def clear_faults(self, mask: int) -> None:
        self.device.pulse(clear_faults=mask)

    def sticky_faults(self) -> int:
        return self.device.get("fault_sticky")

    def write_word(self, node: int, param: int, value: int) -> None:
        self._access([(node, param, int(checked_words(value, TABLE_BITS)))])

    def read_word(self, node: int, param: int) -> int:
        return self._access([(node, param, None)])[0]

    def write_words(self, param: int, words: ArrayLike) -> None:
        column = checked_column(self.config, param, words).tolist()
        self._access((node, param, word) for node, word in enumerate(column))

    def read_words(self, param: int) -> Row:
        reads = [(node, param, None) for node in range(self.config.port_nodes.get(param, 0))]
        return np.array(self._access(reads) if reads else [], np.int64)

    def activate_table(self, anchor: int | None) -> None:
        self._require_table()
        anchored = anchor is not None and 0 <= anchor < 1 << LINE_BITS
        self.device.pulse(load_table=1, load_anchored=anchored, load_anchor=anchor or 0)

    def load_table(self, table: Table) -> None:
        self._require_table()
        shape = (self.config.table_nodes, _LANES)
        if np.shape(table.words) != shape:
            raise ValueError(f"the table must be {shape}, not {np.shape(table.words)}")
        words = np.ndenumerate(checked_words(table.words, TABLE_BITS))
        self._access((node, param, int(word)) for (node, param), word in words)
        if table.active:
            self.activate_table(table.anchor)

    def table(self) -> Table:
        self._require_table()
        addresses = np.ndindex(self.config.table_nodes, _LANES)
        words = self._access((node, param, None) for node, param in addresses)
        get = self.device.get
        return Table(
            np.array(words, np.int64).reshape(-1, _LANES),
            get("cal_anchor") if get("cal_anchored") else None,
            bool(get("cal_table_active")),
        )

    def _stream(self, inputs: Signals, gaps: Row | None) -> Signals:
        return self.device.stream(inputs, gaps, self._internals)

    def _require_table(self) -> None:
        if not self.config.has_table:
            raise ValueError(f"{self.config.module} has no table")

    def _access(self, requests: Iterable[tuple[int, int, int | None]]) -> list[int]:
        """Put (node, param, word) on the table port, where no word is a read; return the reads."""
        if not self.config.has_angle_tables:
            self._require_table()
        device, answers, reads = self.device, [], 0
        patience = max(self.config.port_nodes.values()) + device.pinout.drain_clocks

        def clock() -> None:
            device.tick()
            if device.get("table_rvalid"):
                answers.append(device.get("table_rdata"))

        for node, param, word in requests:
            if not (0 <= node < 1 << LINE_BITS and 0 <= param < 8):
                node, param = 0, 7  # too wide for the port: stay outside the table, do not wrap
            device.set(table_valid=1, table_node=node, table_param=param)
            device.set(table_write=word is not None, table_wdata=word or 0)
            reads += word is None
            for _ in range(patience):
                accepted = device.get("table_ready")
                clock()
                if accepted:
                    break
            else:
                raise ToolError(f"the RTL kept table_ready low for {patience} clocks")
        device.set(table_valid=0)
        for _ in range(device.pinout.drain_clocks):
            clock()
        if len(answers) != reads:
            raise ToolError(f"the RTL answered {len(answers)} of {reads} table reads")
        return answers
