"""The choices of one calibration."""

from dataclasses import asdict, dataclass, replace
from pathlib import Path

from sincos_models.cores.config import CoreConfig
from sincos_tools.calibrating.takes import LINE_TABLE_ALONE
from sincos_tools.errors import InputError
from sincos_tools.replaying.options import ReplayOptions

_NODES_PER_LINE = 32
_DEFAULT_NODES = (256, 1024)


@dataclass(frozen=True)
class CalibrateOptions:
    """Each field is the `sincos calibrate` flag of the same name."""

    sim: str = "verilator"
    codes: bool = False
    adc_bits: int | None = None
    lines: int | None = None
    revolution_nodes: int | None = None
    skew: float | str | None = None
    mix: float | str | None = None
    index_level: float | None = None
    ref_unit: str | None = None
    ref_per_line: float | None = None
    output: Path | None = None
    report: Path | None = None
    resolver: bool = False

    def for_replay(self, has_index: bool, has_quarters: bool) -> ReplayOptions:
        """Checked; the skew is settled later, from all the captures together."""
        shared = asdict(self)
        del shared["revolution_nodes"]
        replaying = ReplayOptions(**shared)
        replaying.config(has_index)
        if has_quarters:
            replaying.check_for_quarters()
        try:
            CoreConfig(revolution_nodes=self.nodes)
        except ValueError as error:
            raise InputError(f"--revolution-nodes {str(error).partition(' ')[2]}") from error
        if self.lines is None and (has_index or self.nodes):
            raise InputError("a revolution table needs --lines N, the signal periods in one turn")
        if self.lines == 1 and self.nodes:
            raise InputError(
                "with --lines 1 the line table spans the turn; leave out --revolution-nodes"
            )
        if self.nodes and not has_index:
            raise InputError(
                f"no index: a revolution table over {self.lines} lines is tied to the index pulse. "
                f"Record it, and name its column with --index; {LINE_TABLE_ALONE}"
            )
        return replace(replaying, skew=0.0)

    @property
    def nodes(self) -> int:
        """Of the revolution table; 0 for none."""
        if self.revolution_nodes is not None:
            return self.revolution_nodes
        if self.lines is None or self.lines <= 1:
            return 0
        low, high = _DEFAULT_NODES
        return min(max(_NODES_PER_LINE << (self.lines - 1).bit_length(), low), high)

    @property
    def period(self) -> int:
        """Lines that the longest table spans."""
        return self.lines if self.lines and self.nodes else 1

    @property
    def given_skew(self) -> float | None:
        return None if self.skew in (None, "auto") else float(self.skew or 0)
