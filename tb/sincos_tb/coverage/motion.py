"""Bins of the signal and of the shaft's motion, as the core's outputs show them."""

from collections.abc import Iterator

import numpy as np

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import position
from sincos_models.cores.formats import TABLE_PARAMETERS, Fault, to_ellipse
from sincos_models.signal.motion import Floats
from sincos_tb.coverage import groups
from sincos_tb.uvm.recording import Epoch

_WINDOW = 16  # samples that a speed must last
_LARGE_OFFSET = 0.1  # of the amplitude
_MATCHED = 0.05  # largest relative difference of the amplitudes
_REVERSAL = 1 / 8  # lines back from a turning point, so that noise is none
_ON = 1 / 32  # lines from a boundary that count as on it
_REST = 1e-4  # lines per sample
_NO_MOTION_FAULTS = Fault.COUNT_DOUBTFUL | Fault.INDEX_MISMATCH | Fault.OVERSPEED


def sample_motion(epoch: Epoch, config: CoreConfig) -> None:
    if len(epoch.signals["out_angle"]) > _WINDOW:
        motion = _Motion(epoch, config)
        motion.windows()
        motion.reversals()
        motion.index_pulses()


def _direction(speed: float) -> str:
    return groups.DIRECTIONS[int(speed < 0)]


class _Motion:
    def __init__(self, epoch: Epoch, config: CoreConfig) -> None:
        self._epoch = epoch
        self._config = config
        self._out = epoch.signals
        self._position = position(epoch.signals, config)
        self._healthy = self._out["out_fault"] & ~int(_NO_MOTION_FAULTS) & 0xFF == 0
        self._learning = epoch.setting("freeze")[: len(self._position)] == 0
        self._table = np.zeros_like(self._learning)
        if config.has_table:
            at_output = epoch.pins["out_valid"] == 1
            self._table = self._learning & (epoch.pins["cal_table_active"][at_output] == 1)

    def windows(self) -> None:
        core, out = self._config.core, self._out
        for first in range(0, len(self._position) - _WINDOW, _WINDOW):
            window = slice(first, first + _WINDOW + 1)
            steps = np.diff(self._position[window])
            speed = float(steps.mean())
            if not self._healthy[window].all() or np.ptp(steps) > 0.002 + abs(speed) / 2:
                continue
            locked = out["out_locked"][window].all()
            if abs(speed) < _REST:
                groups.rest(core, "locked" if locked else "not locked")
                continue
            direction = _direction(speed)
            if (out["out_fault"][window] & Fault.OVERSPEED).all():
                groups.speed(core, "overspeed", direction)
            elif kind := next((k for k, top in groups.SPEEDS.items() if abs(speed) <= top), None):
                groups.speed(core, kind, direction)
            if locked:  # so the estimates are the encoder's own errors
                self._encoder(first, direction)
            # A node is written while the look-ups of the lines beside it are in the pipeline.
            back_to_back = np.ptp(self._epoch.sample_clocks[window]) == _WINDOW
            if self._table[window].all() and back_to_back and 1 / 9 < abs(speed) < 1 / 6:
                groups.table_collision(direction)

    def _encoder(self, sample: int, direction: str) -> None:
        found = to_ellipse(*(self._out[f"est_{name}"][sample] for name in TABLE_PARAMETERS))
        offsets = (found.offset_sin / found.amplitude_sin, found.offset_cos / found.amplitude_cos)
        ratio = found.amplitude_sin / found.amplitude_cos
        groups.encoder(
            *(groups.OFFSETS[np.digitize(o, [-_LARGE_OFFSET, 0, _LARGE_OFFSET])] for o in offsets),
            groups.MISMATCHES[np.digitize(ratio, [1 - _MATCHED, 1 + _MATCHED])],
            direction,
        )
        phase = groups.PHASES[np.digitize(np.degrees(found.phase), [-8, -1, 1, 8])]
        groups.phase(self._config.core, phase, direction)

    def reversals(self) -> None:
        config, out = self._config, self._out
        # The table's lines begin half a line from the index, and line 0 holds the first sample.
        shifted = self._position - self._epoch.settings.index_phase / 16 + 0.5
        nodes = (shifted - np.floor(shifted[0])) * config.table_nodes / config.lines
        on_node = _ON * config.table_nodes / config.lines
        for sample, sign in turning_points(self._position):
            if not self._healthy[max(0, sample - _WINDOW) : sample + _WINDOW].all():
                continue
            angle, node = self._position[sample] % 1, round(nodes[sample])
            on_wrap = min(angle, 1 - angle) < _ON
            next_line = (out["out_line"][sample] + round(angle)) % config.lines
            on_boundary = self._table[sample] and abs(nodes[sample] - node) < on_node
            places = {
                groups.QUADRANTS[int(angle * 4)]: True,
                "line wrap": on_wrap,
                "revolution wrap": on_wrap and config.lines > 1 and next_line == 0,
                "while acquiring": self._learning[sample] and not out["out_locked"][:sample].any(),
                "while learning the table": self._table[sample],
                "node boundary": on_boundary,
                "table seam": on_boundary and node % config.table_nodes == 0,
            }
            for place in filter(places.get, places):
                groups.reversal(config.core, place, _direction(sign))

    def index_pulses(self) -> None:
        out = self._out
        level = self._epoch.codes[2, : len(self._position)]
        edges = np.flatnonzero(np.diff(level, prepend=1, append=1))
        for rise, fall in zip(edges[1::2], edges[2::2], strict=False):
            if not (self._healthy[rise - 1 : fall + 1].all() and out["out_homed"][fall]):
                continue
            if not out["out_homed"][rise - 1]:
                pulse = "homes"
            else:
                wrong = (out["out_fault"][rise:fall] & Fault.INDEX_MISMATCH).any()
                leaps = np.abs(np.diff(self._position[rise - 1 : fall])) > 0.5
                pulse = "agrees" if not wrong else "repairs" if leaps.any() else "is ignored"
            # The angle alone: a pulse that repairs makes the count jump.
            step = (self._position[rise] - self._position[rise - 1] + 0.5) % 1 - 0.5
            groups.index(self._config.core, pulse, _direction(step))


def turning_points(positions: Floats) -> Iterator[tuple[int, int]]:
    """(sample, sign of the speed after it) for each reversal."""
    places = positions.tolist()
    sign, extreme = 0, 0
    for sample, place in enumerate(places):
        moved = place - places[extreme]
        if moved * sign > 0:
            extreme = sample
        elif abs(moved) > _REVERSAL:
            if sign:
                yield extreme, -sign
            sign, extreme = (1 if moved > 0 else -1), sample
