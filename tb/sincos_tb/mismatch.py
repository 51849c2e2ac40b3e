"""Find where the RTL first leaves its model, and say so in engineering units."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Core, Signals
from sincos_models.cores.formats import (
    LINE_PARAM,
    PARAMETER_FRACTION,
    RESIDUAL_FRACTION,
    TABLE_PARAMETERS,
    Fault,
)
from sincos_tb.pinout import Pinout, Port, Stage, core_pinout

TABLE_PLACE = ("table_line", "table_at_node", "table_fraction")


class BenchFailure(AssertionError):
    """Its message says all that is needed, so pytest's report leaves the traceback to a file."""


@dataclass(frozen=True)
class Mismatch:
    """The first sample that differs, at the earliest stage where it does."""

    sample: int
    stage: Stage
    values: Mapping[Port, tuple[int, int]]  # (RTL, model) of each signal that differs there
    time_ns: float | None = None
    place: tuple[int, ...] = ()  # as TABLE_PLACE, if the core has a table

    def __str__(self) -> str:
        when = "" if self.time_ns is None else f" at {self.time_ns:.0f} ns"
        lines = [f"sample {self.sample}{when} first differs in stage '{self.stage.name}'"]
        lines += [
            f"  {port.name}: RTL {describe(port, rtl)}, model {describe(port, model)}"
            for port, (rtl, model) in self.values.items()
        ]
        if self.place:
            line, node, fraction = self.place
            way = f"{fraction}/256 of the way from node {node} to the next"
            lines.append(f"  the model reads the table in line {line}, {way}")
        return "\n".join(lines)


def run_model(model: Any, *codes: ArrayLike | None) -> Signals:
    """The model's signals, with TABLE_PLACE if it has a table."""
    signals = model.run(*codes)
    config = getattr(model, "config", None)
    if not (config and config.has_table):
        return signals
    node, fraction = np.divmod(model.table_position, 256)
    # The middle of the position's step, since the model has rounded it down.
    line = (2 * model.table_position + 1) * config.lines // (512 * config.table_nodes)
    return signals | dict(zip(TABLE_PLACE, (line, node, fraction), strict=True))


def first_mismatch(core: Pinout | CoreConfig, rtl: Signals, model: Signals) -> Mismatch | None:
    """Compare every stage that `rtl` holds, over the samples that have reached it."""
    pinout = core_pinout(core) if isinstance(core, CoreConfig) else core
    first: Mismatch | None = None
    for stage in pinout.stages:
        if stage.internal and stage.signals[0].name not in rtl:
            continue
        pairs = {p: (rtl[p.name], model[p.name][: len(rtl[p.name])]) for p in stage.signals}
        wrong = np.flatnonzero(np.any([got != wanted for got, wanted in pairs.values()], axis=0))
        if len(wrong) and (first is None or wrong[0] < first.sample):
            sample = int(wrong[0])
            values = {p: (int(got[sample]), int(want[sample])) for p, (got, want) in pairs.items()}
            differing = {port: pair for port, pair in values.items() if pair[0] != pair[1]}
            place = tuple(int(model[name][sample]) for name in TABLE_PLACE if name in model)
            first = Mismatch(sample, stage, differing, place=place)
    return first


def model_status(model: Core) -> dict[Port, int]:
    """What the status ports must show once the pipeline is empty."""
    values = {f"cal_{name}": word for name, word in model.parameters()._asdict().items()}
    values["fault_sticky"] = model.sticky_faults()
    if model.config.has_table:
        table = model.table()
        values |= {"cal_anchored": table.anchor is not None, "cal_table_active": table.active}
        if table.anchor is not None:
            values["cal_anchor"] = table.anchor
    ports = core_pinout(model.config).status
    return {port: int(values[port.name]) for port in ports if port.name in values}


def table_mismatch(config: CoreConfig, node: int, param: int, rtl: int, *model: int) -> str:
    """One word of the table, which may be any of the `model`'s."""
    if not 0 <= node < config.port_nodes.get(param, 0):
        where = f"node {node}, parameter {param}, which is outside it"
    elif param < len(TABLE_PARAMETERS):
        line = node * config.lines // config.table_nodes
        where = f"line {line}, node {node}, {TABLE_PARAMETERS[param]}"
    else:
        where = f"node {node} of the {'line' if param == LINE_PARAM else 'revolution'} table"
    return f"table, {where}: RTL {rtl}, model {' or '.join(map(str, model))}"


def describe(port: Port, word: int) -> str:
    """A word of this signal, and what it stands for."""
    name, parameter = port.name, word / (1 << PARAMETER_FRACTION)
    if name.endswith("_angle"):
        meaning = f"{word * 360 / (1 << port.bits):.5f} deg"
    elif name.endswith("_shear"):
        meaning = f"phase {math.degrees(math.atan(parameter)):.5f} deg"
    elif "_gain_" in name:
        meaning = f"gain {parameter:.6f}"
    elif "_offset_" in name or "_harmonic_" in name:
        meaning = f"{parameter:+.6f} of the amplitude"
    elif name.startswith("corrected_") or name == "polar_radius":
        meaning = f"{word / (1 << port.bits - 2):+.6f} of the unit circle"
    elif name == "out_residual":
        meaning = f"radius {1 + word / (1 << RESIDUAL_FRACTION):.5f}"
    elif name in ("out_fault", "fault_sticky"):
        meaning = Fault(word).name or "no fault"
    elif name in ("out_count", "out_line"):
        return f"{word} lines"
    elif name == "out_magnitude":
        return f"{word} LSB"
    else:
        return str(word)
    return f"{meaning} ({word})"
