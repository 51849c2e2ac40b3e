"""Which bins an epoch hit. Only the pins count, never what a sequence meant to do."""

import numpy as np

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.cordic import CordicModel
from sincos_tb.coverage.angle_tables import sample_angle_tables
from sincos_tb.coverage.control import sample_control
from sincos_tb.coverage.flags import sample_flags
from sincos_tb.coverage.groups import CORES, Group
from sincos_tb.coverage.motion import sample_motion
from sincos_tb.uvm.recording import Epoch

_IDLE_WINDOW = 16  # samples
MODULES = ("cordic", *CORES)

idle_bins = Group(
    "idle",
    module=MODULES,
    pattern=("back to back", "alternate clocks", "steady gaps", "irregular", "pipeline empties"),
)
reset_pipeline_bins = Group("reset_pipeline", module=MODULES, pipeline=("empty", "in flight"))
width_bins = Group("width", module=MODULES, width=("narrower", "default", "wider"))
vector_bins = Group(
    "vector",
    input=[f"octant {number}" for number in range(1, 9)]
    + ["+x axis", "+y axis", "-x axis", "-y axis", "zero", "a few counts"]
    + ["most negative x", "most negative y", "full-scale corner"],
)


def sample_epoch(epoch: Epoch, core: CoreConfig | CordicModel) -> None:
    module = core.core if isinstance(core, CoreConfig) else "cordic"
    if len(epoch.sample_clocks):
        _idle(epoch, module)
        if epoch.ends_in_reset:
            reset_pipeline_bins(module, "in flight" if epoch.busy(epoch.last_clock) else "empty")
        bits, default = epoch.pinout.samples[0].bits, CoreConfig.adc_bits
        default = CordicModel.in_bits if module == "cordic" else default
        width_bins(module, ("narrower", "default", "wider")[1 + np.sign(bits - default)])
    if isinstance(core, CoreConfig):
        sample_control(epoch, core)
        sample_motion(epoch, core)
        sample_flags(epoch, core)
        if core.has_angle_tables:
            sample_angle_tables(epoch, core)
    else:
        _vectors(epoch, core)


def _idle(epoch: Epoch, module: str) -> None:
    gaps = np.diff(epoch.sample_clocks) - 1
    for window in gaps[: len(gaps) // _IDLE_WINDOW * _IDLE_WINDOW].reshape(-1, _IDLE_WINDOW):
        if window.max() >= epoch.pinout.drain_clocks:
            idle_bins(module, "pipeline empties")
        elif window.min() < window.max():
            idle_bins(module, "irregular")
        else:
            idle_bins(
                module, ("back to back", "alternate clocks", "steady gaps")[min(window[0], 2)]
            )


def _vectors(epoch: Epoch, core: CordicModel) -> None:
    x, y = epoch.codes[:, : len(epoch.signals["out_angle"])]
    limit = 1 << core.in_bits - 1
    octant = np.floor(np.arctan2(y, x) / (np.pi / 4)) % 8
    kinds = {f"octant {number + 1}": (octant == number) & (x * y != 0) for number in range(8)} | {
        "+x axis": (x > 0) & (y == 0),
        "+y axis": (y > 0) & (x == 0),
        "-x axis": (x < 0) & (y == 0),
        "-y axis": (y < 0) & (x == 0),
        "zero": (x == 0) & (y == 0),
        "a few counts": (np.hypot(x, y) < 8) & (x * y != 0),
        "most negative x": x == -limit,
        "most negative y": y == -limit,
        "full-scale corner": np.minimum(abs(x), abs(y)) >= limit - 1,
    }
    for kind, matches in kinds.items():
        if matches.any():
            vector_bins(kind)
