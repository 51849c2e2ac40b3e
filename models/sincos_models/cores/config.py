"""Elaboration parameters of the correcting cores, and the figures that follow from them."""

from dataclasses import dataclass
from typing import Literal

from sincos_models.cores.formats import LINE_NODES, LINE_PARAM, REVOLUTION_PARAM, TABLE_PARAMETERS

CoreName = Literal["hec", "ihec"]

ADC_BITS_RANGE = (10, 18)
ANGLE_BITS_RANGE = (12, 22)
COUNT_BITS_RANGE = (18, 48)
MAX_LINES = 65536
MAX_DEFAULT_NODES = 4096
REVOLUTION_NODES_RANGE = (16, 4096)

# Clocks beside the CORDIC's own: correction, harmonics and counting; then the table look-up.
_CORRECTION_CLOCKS = 12
_LOOKUP_CLOCKS = 12
_SKEW_CLOCKS = 3
_LINEARIZE_CLOCKS = 8
_COUNTED_CLOCKS = 48  # between samples, at least, with comparators


@dataclass(frozen=True)
class CoreConfig:
    """One build of `sincos_hec` or `sincos_ihec`, or with `top="core"` of `sincos_core`."""

    core: CoreName = "hec"
    adc_bits: int = 14
    angle_bits: int = 18
    count_bits: int = 32
    lines: int = 1
    nodes: int = 0  # IHEC only; 0 asks for one per line, up to MAX_DEFAULT_NODES
    harmonics: bool = False
    top: Literal["wrapper", "core"] = "wrapper"
    skew: bool = False  # only sincos_core has it, so it sets `top`
    line_table: bool = False  # likewise
    revolution_nodes: int = 0  # likewise; a power of two, or 0 for no revolution table
    sample_clocks: int = 1  # samples are at least this many clocks apart; it changes no result
    comparators: bool = False  # only sincos_core has it; it raises `sample_clocks`

    def __post_init__(self) -> None:
        if self.core not in ("hec", "ihec"):
            raise ValueError(f"core must be hec or ihec, not {self.core!r}")
        if self.top not in ("wrapper", "core"):
            raise ValueError(f"top must be wrapper or core, not {self.top!r}")
        if self.comparators:
            if self.skew:
                raise ValueError("skew cannot be corrected with comparators")
            object.__setattr__(self, "sample_clocks", max(self.sample_clocks, _COUNTED_CLOCKS))
        if self.skew or self.has_angle_tables or self.comparators:
            object.__setattr__(self, "top", "core")
        for name, (low, high) in {
            "adc_bits": ADC_BITS_RANGE,
            "angle_bits": ANGLE_BITS_RANGE,
            "count_bits": COUNT_BITS_RANGE,
            "lines": (1, MAX_LINES),
        }.items():
            if not low <= getattr(self, name) <= high:
                raise ValueError(f"{name} must be {low} to {high}, not {getattr(self, name)}")
        if self.sample_clocks < 1:
            raise ValueError(f"sample_clocks must be at least 1, not {self.sample_clocks}")
        if self.nodes % 2 or not 0 <= self.nodes <= max(self.lines, 2):
            raise ValueError(f"nodes must be even and at most lines, not {self.nodes}")
        nodes, (low, high) = self.revolution_nodes, REVOLUTION_NODES_RANGE
        if nodes and (nodes & (nodes - 1) or not low <= nodes <= high):
            raise ValueError(
                f"revolution_nodes must be 0 or a power of two from {low} to {high}, not {nodes}"
            )

    @property
    def module(self) -> str:
        return "sincos_core" if self.top == "core" else f"sincos_{self.core}"

    @property
    def has_table(self) -> bool:
        return self.core == "ihec"

    @property
    def table_nodes(self) -> int:
        """Nodes in the table: even, because neighbours sit in alternate RAM banks."""
        if not self.has_table:
            return 0
        return self.nodes or max(2, min(self.lines, MAX_DEFAULT_NODES) // 2 * 2)

    @property
    def has_angle_tables(self) -> bool:
        return self.line_table or self.revolution_nodes != 0

    @property
    def port_nodes(self) -> dict[int, int]:
        """Nodes behind each `table_param` that has any; empty if there is no table port."""
        nodes = dict.fromkeys(range(len(TABLE_PARAMETERS)), self.table_nodes)
        nodes |= {LINE_PARAM: LINE_NODES * self.line_table, REVOLUTION_PARAM: self.revolution_nodes}
        return {param: count for param, count in nodes.items() if count}

    @property
    def revolution_span(self) -> int:
        """Lines that the revolution table spans: a power of two, so that it needs no divider.

        Unless that is the revolution exactly, a node past the revolution's end closes the curve.
        """
        span = 1 << (self.lines - 1).bit_length()
        return 2 * span if 0 < (span - self.lines) * self.revolution_nodes < span else span

    @property
    def revolution_fraction(self) -> int:
        """Fraction bits of a revolution word, in lines: it reaches a line, and 1/1024 turn."""
        return min(16, 26 - (self.lines - 1).bit_length())

    @property
    def signal_bits(self) -> int:
        """Width of the corrected signals, whose format is Q2.(signal_bits - 2)."""
        return max(16, self.adc_bits + 2)

    @property
    def latency(self) -> int:
        """Clocks from `in_valid` to `out_valid`."""
        behind = self.has_angle_tables * _LINEARIZE_CLOCKS
        return self.angle_bits + 2 + _CORRECTION_CLOCKS + self._front_clocks + behind

    @property
    def estimate_latency(self) -> int:
        """Clocks from `in_valid` to `est_valid`."""
        return 1 + self._front_clocks

    @property
    def _front_clocks(self) -> int:
        return self.skew * _SKEW_CLOCKS + self.has_table * _LOOKUP_CLOCKS

    @property
    def parameters(self) -> dict[str, int]:
        """The Verilog parameters of `module`."""
        parameters = {
            "ADC_BITS": self.adc_bits,
            "ANGLE_BITS": self.angle_bits,
            "COUNT_BITS": self.count_bits,
            "LINES": self.lines,
            "HARMONICS": int(self.harmonics),
        }
        if self.top == "core":
            parameters |= {"TABLE": int(self.has_table), "SKEW": int(self.skew)}
        if self.has_angle_tables:
            parameters["LINE_TABLE"] = int(self.line_table)
            parameters["REVOLUTION_NODES"] = self.revolution_nodes
        if self.comparators:
            parameters["COMPARATORS"] = 1
        if self.sample_clocks > 1:
            parameters["SAMPLE_CLOCKS"] = self.sample_clocks
        return parameters | {"NODES": self.nodes} if self.has_table else parameters
