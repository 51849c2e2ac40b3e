"""Find where the RTL first leaves its model, and say so in engineering units."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from sincos_models.config import CoreConfig
from sincos_models.core import Core, Signals
from sincos_models.formats import PARAMETER_FRACTION, RESIDUAL_FRACTION, Fault
from sincos_tb.pinout import Pinout, Port, Stage, core_pinout


@dataclass(frozen=True)
class Mismatch:
    """The first sample that differs, at the earliest stage where it does."""

    sample: int
    stage: Stage
    values: Mapping[Port, tuple[int, int]]  # (RTL, model) of each signal that differs there
    time_ns: float | None = None

    def __str__(self) -> str:
        when = "" if self.time_ns is None else f" at {self.time_ns:.0f} ns"
        lines = [f"sample {self.sample}{when} first differs in stage '{self.stage.name}'"]
        lines += [
            f"  {port.name}: RTL {describe(port, rtl)}, model {describe(port, model)}"
            for port, (rtl, model) in self.values.items()
        ]
        return "\n".join(lines)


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
            first = Mismatch(sample, stage, {p: v for p, v in values.items() if v[0] != v[1]})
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
