"""Bins of what a core reports: an overdue lock, a dead channel, the line table's state."""

import numpy as np

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import CORE_FLAGS, position
from sincos_models.cores.formats import Fault
from sincos_tb.coverage import groups
from sincos_tb.uvm.recording import Epoch

_STILL = 1 / 64  # of full scale, from peak to peak
_SWINGING = 1 / 4
_STEADY_SAMPLES = 16


def sample_flags(epoch: Epoch, config: CoreConfig) -> None:
    _dead_channel(epoch, config)
    if config.top != "core":
        return
    out = epoch.signals
    for flag in CORE_FLAGS:
        changes = np.diff(out[f"out_{flag}"], prepend=0)
        for change in changes[changes != 0]:
            groups.core_flag(flag, "raised" if change > 0 else "ended")
    place = position(out, config)
    for sample in np.flatnonzero(np.diff(out["out_line_learning"], prepend=0) == 1).tolist():
        backward = place[sample] < place[max(0, sample - _STEADY_SAMPLES)]
        groups.line_learning(groups.DIRECTIONS[int(backward)])


def _dead_channel(epoch: Epoch, config: CoreConfig) -> None:
    """The first alarm of an epoch in which one channel has stood still from the start."""
    flagged = epoch.signals["out_fault"] & int(Fault.AMPLITUDE_LOW) != 0
    for first in np.flatnonzero(flagged)[:1]:
        swings = np.ptp(epoch.codes[:2, : first + 1], axis=1) / (1 << config.adc_bits - 1)
        if swings.min() < _STILL and swings.max() > _SWINGING:
            channel = ("sin", "cos")[int(swings.argmin())]
            groups.dead_channel(channel, "flagged")
            if epoch.signals["out_locked"][first:].any():
                groups.dead_channel(channel, "locked once mended")
