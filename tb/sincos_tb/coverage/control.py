"""Bins of the faults, of the controls in each state, and of the table port."""

import numpy as np

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import position
from sincos_models.cores.formats import TABLE_PARAMETERS, Fault
from sincos_tb.coverage.groups import CORES, Group
from sincos_tb.stimulus.commands import Access, ActivateTable, ClearFaults, Load
from sincos_tb.uvm.recording import Epoch

_FROZEN_SAMPLES = 32  # that must follow a freeze for it to show anything
_CLAMPED = 1 << 10  # a loaded word that comes back further off than this was not just rounded
_LASTING_FAULTS = int(Fault.COUNT_DOUBTFUL)
FAULTS = tuple(str(fault.name).lower() for fault in Fault)
TABLE_STATES = ("clearing the table", "waiting for the index", "learning the table", "converged")
STATES = ("cold", "acquiring", "locked", "faulty", "relocking", *TABLE_STATES)
_HEC_HAS_NO_TABLE = [("hec", state) for state in TABLE_STATES]

fault_bins = Group("fault", core=CORES, fault=FAULTS, event=("raised", "ended", "cleared"))
reset_bins = Group("reset", _HEC_HAS_NO_TABLE, core=CORES, state=STATES)
freeze_bins = Group("freeze", _HEC_HAS_NO_TABLE, core=CORES, state=STATES)
load_bins = Group("load", core=CORES, state=("cold", "running"), words=("taken", "clamped"))
mode_bins = Group(
    "mode",
    [("ihec", "third harmonic")],  # the same blocks as in HEC; the native tests run it on IHEC
    core=CORES,
    mode=("per distance", "per sample", "third harmonic"),
)
table_port_bins = Group(
    "table_port",
    access=("read", "write"),
    when=("idle", "running", "at top speed", "outside the table", "back to back", "after a stall"),
)
table_load_bins = Group("table_load", anchor=("anchored", "free"))


def sample_control(epoch: Epoch, config: CoreConfig) -> None:
    core = config.core
    if epoch.ends_in_reset and epoch.last_clock > epoch.start:
        for state in _states(epoch, config, epoch.last_clock):
            reset_bins(core, state)
    _faults(epoch, core)
    _modes(epoch, config)
    frozen = epoch.setting("freeze")
    for sample in np.flatnonzero(np.diff(frozen, prepend=0) == 1):
        if frozen[sample:][:_FROZEN_SAMPLES].sum() == _FROZEN_SAMPLES:
            for state in _states(epoch, config, epoch.sample_clocks[sample]):
                freeze_bins(core, state)

    previous = None
    for clock, command in epoch.commands:
        after = min(clock + epoch.pinout.drain_clocks, epoch.last_clock)
        match command:
            case Load(parameters):
                off = [
                    word - epoch.pin(f"cal_{n}", after) for n, word in parameters._asdict().items()
                ]
                words = (
                    "clamped" if np.abs(off[: len(TABLE_PARAMETERS)]).max() > _CLAMPED else "taken"
                )
                load_bins(core, "running" if epoch.samples_before(clock) else "cold", words)
            case ClearFaults():
                gone = epoch.pin("fault_sticky", clock) & ~epoch.pin("fault_sticky", after)
                for fault in Fault(gone):
                    fault_bins(core, str(fault.name).lower(), "cleared")
            case ActivateTable(anchor):
                table_load_bins("free" if anchor is None else "anchored")
            case Access():
                _access(epoch, config, clock, command, follows=previous == clock - 1)
                previous = clock


def _states(epoch: Epoch, config: CoreConfig, clock: int) -> list[str]:
    """The state of the lock on this clock and, for IHEC, that of the table."""
    so_far = slice(0, clock - epoch.start + 1)
    if not epoch.samples_before(clock):
        states = ["cold"]
    elif epoch.pin("out_fault", clock) & ~_LASTING_FAULTS:
        states = ["faulty"]
    elif epoch.pin("out_locked", clock):
        states = ["locked"]
    else:
        states = ["relocking" if epoch.pins["out_locked"][so_far].any() else "acquiring"]
    if not config.has_table:
        return states

    if not epoch.pins["table_ready"][so_far].any():
        states.append("clearing the table")
    elif (
        epoch.pin("cal_anchored", clock) and not epoch.codes[2, : epoch.samples_before(clock)].any()
    ):
        states.append("waiting for the index")
    elif epoch.pin("cal_table_active", clock):
        states.append("converged" if epoch.pin("out_converged", clock) else "learning the table")
    return states


def _faults(epoch: Epoch, core: str) -> None:
    faults = np.append(0, epoch.signals["out_fault"])
    at = np.flatnonzero(np.diff(faults))
    for fault in Fault(int(np.bitwise_or.reduce(faults))):
        for change in {*np.sign((faults[at + 1] & int(fault)) - (faults[at] & int(fault)))} - {0}:
            fault_bins(core, str(fault.name).lower(), "raised" if change > 0 else "ended")


def _modes(epoch: Epoch, config: CoreConfig) -> None:
    """A mode counts once it has changed an estimate."""
    out = epoch.signals
    per_sample = epoch.setting("per_sample")[: len(out["est_gain_sin"])][1:] == 1
    learned = np.diff(out["est_gain_sin"]) != 0
    if (learned & ~per_sample).sum() > _FROZEN_SAMPLES:
        mode_bins(config.core, "per distance")
    if (learned & per_sample).sum() > _FROZEN_SAMPLES:
        mode_bins(config.core, "per sample")
    if np.count_nonzero(np.diff(out["out_harmonic_cos"])) > _FROZEN_SAMPLES:
        mode_bins(config.core, "third harmonic")


def _access(epoch: Epoch, config: CoreConfig, clock: int, access: Access, follows: bool) -> None:
    kind = "read" if access.word is None else "write"
    if access.node >= config.port_nodes.get(access.param, 0):
        table_port_bins(kind, "outside the table")
        return
    table_port_bins(kind, "running" if epoch.busy(clock) else "idle")
    if follows:
        table_port_bins(kind, "back to back")
    if clock > epoch.start and not epoch.pin("table_ready", clock - 1):
        table_port_bins(kind, "after a stall")
    fed = epoch.samples_before(clock)
    learning = config.has_table and epoch.pin("cal_table_active", clock)
    if learning and fed - epoch.samples_before(clock - 9) == 9:
        travel = np.diff(position(epoch.signals, config)[fed - 9 : fed + 1]).sum()
        if abs(travel) > 1:  # a sample on every clock, and a commit every 9 at most
            table_port_bins(kind, "at top speed")
