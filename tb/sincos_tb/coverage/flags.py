"""Bins of what a core reports: an overdue lock, a broken input, the line table's state."""

import numpy as np

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import CORE_FLAGS, position
from sincos_models.cores.formats import Fault
from sincos_tb.coverage.groups import DIRECTIONS, Group
from sincos_tb.uvm.recording import Epoch

_STILL = 1 / 64  # of full scale, from peak to peak
_SWINGING = 1 / 4
_STEADY_SAMPLES = 16

core_flag_bins = Group("core_flag", flag=CORE_FLAGS, event=("raised", "ended"))
dead_channel_bins = Group(
    "dead_channel", channel=("sin", "cos"), event=("flagged", "locked once mended")
)
stray_loop_bins = Group("stray_loop", event=("flagged", "locked once mended"))
line_learning_bins = Group("line_learning", direction=DIRECTIONS)


def sample_flags(epoch: Epoch, config: CoreConfig) -> None:
    _broken_input(epoch, config)
    if config.top != "core":
        return
    out = epoch.signals
    for flag in CORE_FLAGS:
        changes = np.diff(out[f"out_{flag}"], prepend=0)
        for change in changes[changes != 0]:
            core_flag_bins(flag, "raised" if change > 0 else "ended")
    place = position(out, config)
    for sample in np.flatnonzero(np.diff(out["out_line_learning"], prepend=0) == 1).tolist():
        backward = place[sample] < place[max(0, sample - _STEADY_SAMPLES)]
        line_learning_bins(DIRECTIONS[int(backward)])


def _broken_input(epoch: Epoch, config: CoreConfig) -> None:
    """The first alarm of an epoch in which a channel has stood still or kept its sign."""
    flagged = epoch.signals["out_fault"] & int(Fault.AMPLITUDE_LOW) != 0
    for first in np.flatnonzero(flagged)[:1]:
        levels = epoch.codes[:2, : first + 1] / (1 << config.adc_bits - 1)
        swings, mended = np.ptp(levels, axis=1), epoch.signals["out_locked"][first:].any()
        if swings.min() < _STILL and swings.max() > _SWINGING:
            channel = ("sin", "cos")[int(swings.argmin())]
            dead_channel_bins(channel, "flagged")
            if mended:
                dead_channel_bins(channel, "locked once mended")
        elif swings.min() > _SWINGING and (levels > 0).all():
            stray_loop_bins("flagged")
            if mended:
                stray_loop_bins("locked once mended")
