"""Bins of the signal and of the shaft's motion, as the core's outputs show them."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import position
from sincos_models.cores.formats import TABLE_PARAMETERS, Fault, to_ellipse
from sincos_models.signal.motion import Floats
from sincos_tb.coverage.groups import CORES, DIRECTIONS, QUADRANTS, Group
from sincos_tb.stimulus.commands import Row
from sincos_tb.uvm.recording import Epoch

_WINDOW = 16  # samples that a speed must last
_MOST_PLACES = 2048
_LARGE_OFFSET = 0.1  # of the amplitude
_MATCHED = 0.05  # largest relative difference of the amplitudes
_REVERSAL = 1 / 8  # lines back from a turning point, so that noise is none
_ON = 1 / 32  # lines from a boundary that count as on it
_REST = 1e-4  # lines per sample
_NO_MOTION_FAULTS = Fault.COUNT_DOUBTFUL | Fault.INDEX_MISMATCH | Fault.OVERSPEED
OFFSETS = ("large negative", "small negative", "small positive", "large positive")
MISMATCHES = ("sine smaller", "matched", "sine larger")
PHASES = ("below -8 deg", "-8 to -1 deg", "within 1 deg", "1 to 8 deg", "above 8 deg")
# The fastest speed of each class, in lines per sample.
SPEEDS = {"creep": 1 / 500, "slow": 1 / 30, "medium": 1 / 8.5, "fast": 1 / 4, "top": 0.4}
_TABLE_PLACES = ("node boundary", "table seam", "while learning the table")

encoder_bins = Group(
    "encoder",
    offset_sin=OFFSETS,
    offset_cos=OFFSETS,
    amplitudes=MISMATCHES,
    direction=DIRECTIONS,
)
phase_bins = Group("phase", core=CORES, phase=PHASES, direction=DIRECTIONS)
speed_bins = Group("speed", core=CORES, speed=[*SPEEDS, "overspeed"], direction=DIRECTIONS)
rest_bins = Group("rest", core=CORES, state=("locked", "not locked"))
reversal_bins = Group(
    "reversal",
    [("hec", place, None) for place in _TABLE_PLACES],
    core=CORES,
    place=(*QUADRANTS, "line wrap", "revolution wrap", "while acquiring", *_TABLE_PLACES),
    new_direction=DIRECTIONS,
)
index_bins = Group(
    "index", core=CORES, pulse=("homes", "agrees", "is ignored", "repairs"), direction=DIRECTIONS
)
table_collision_bins = Group("table_collision", direction=DIRECTIONS)


def sample_motion(epoch: Epoch, config: CoreConfig) -> None:
    if len(epoch.signals["out_angle"]) > _WINDOW:
        motion = _Motion(epoch, config)
        motion.windows()
        motion.reversals()
        motion.index_pulses()


def _direction(speed: float) -> str:
    return DIRECTIONS[int(speed < 0)]


def spread(places: Row) -> Row:
    """A long run is examined at evenly spread places, to keep coverage cheap."""
    return places[:: len(places) // _MOST_PLACES + 1]


def _distinct(chosen: ArrayLike, *rows: ArrayLike) -> set[tuple[int, ...]]:
    """The combinations of values that the rows have where `chosen`."""
    table = np.array(rows, np.int64)[:, np.asarray(chosen)]
    changes = np.diff(table, prepend=table[:, :1] - 1).any(axis=0)
    return set(map(tuple, table[:, changes].T.tolist()))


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
        firsts = spread(np.arange(0, len(self._position) - _WINDOW, _WINDOW))
        window = firsts + np.arange(_WINDOW + 1)[:, None]  # a column for each
        steps = np.diff(self._position[window], axis=0)
        speed = steps.mean(axis=0)
        steady = self._healthy[window].all(axis=0) & (
            np.ptp(steps, axis=0) <= 0.002 + abs(speed) / 2
        )
        overspeed = (self._out["out_fault"][window] & int(Fault.OVERSPEED)).all(axis=0)
        # A node is written while the look-ups of the lines beside it are in the pipeline.
        collides = self._table[window].all(axis=0) & (abs(speed) > 1 / 9) & (abs(speed) < 1 / 6)
        collides &= np.ptp(self._epoch.sample_clocks[window], axis=0) == _WINDOW
        kind = np.digitize(abs(speed), [_REST, *SPEEDS.values()], right=True)
        sign, locked = np.sign(speed), self._out["out_locked"][window].all(axis=0)
        core = self._config.core
        for number, way, lock, over, both in _distinct(
            steady, kind, sign, locked, overspeed, collides
        ):
            if not number:
                rest_bins(core, "locked" if lock else "not locked")
            elif over or number <= len(SPEEDS):
                speed_bins(core, "overspeed" if over else [*SPEEDS][number - 1], _direction(way))
            if both:
                table_collision_bins(_direction(way))
        self._encoder(firsts, steady & locked & (kind > 0), sign)

    def _encoder(self, samples: Row, locked: ArrayLike, sign: Floats) -> None:
        """Under a lock, the estimates are the encoder's own errors."""
        found = to_ellipse(*(self._out[f"est_{name}"][samples] for name in TABLE_PARAMETERS))
        offsets = (found.offset_sin / found.amplitude_sin, found.offset_cos / found.amplitude_cos)
        for sin, cos, ratio, phase, way in _distinct(
            locked,
            *(np.digitize(offset, [-_LARGE_OFFSET, 0, _LARGE_OFFSET]) for offset in offsets),
            np.digitize(found.amplitude_sin / found.amplitude_cos, [1 - _MATCHED, 1 + _MATCHED]),
            np.digitize(np.degrees(found.phase), [-8, -1, 1, 8]),
            sign,
        ):
            encoder_bins(OFFSETS[sin], OFFSETS[cos], MISMATCHES[ratio], _direction(way))
            phase_bins(self._config.core, PHASES[phase], _direction(way))

    def reversals(self) -> None:
        config, out = self._config, self._out
        # The table's lines begin half a line from the index, and line 0 holds the first sample.
        shift = 0.5 - self._epoch.settings.index_phase / 16
        origin = np.floor(self._position[0] + shift) - shift
        on_node = _ON * config.table_nodes / config.lines
        for sample, sign in turning_points(self._position):
            if not self._healthy[max(0, sample - _WINDOW) : sample + _WINDOW].all():
                continue
            nodes = (self._position[sample] - origin) * config.table_nodes / config.lines
            angle, node = self._position[sample] % 1, round(nodes)
            on_wrap = min(angle, 1 - angle) < _ON
            next_line = (out["out_line"][sample] + round(angle)) % config.lines
            on_boundary = self._table[sample] and abs(nodes - node) < on_node
            places = {
                QUADRANTS[int(angle * 4)]: True,
                "line wrap": on_wrap,
                "revolution wrap": on_wrap and config.lines > 1 and next_line == 0,
                "while acquiring": self._learning[sample] and not out["out_locked"][:sample].any(),
                "while learning the table": self._table[sample],
                "node boundary": on_boundary,
                "table seam": on_boundary and node % config.table_nodes == 0,
            }
            for place in filter(places.get, places):
                reversal_bins(config.core, place, _direction(sign))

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
            index_bins(self._config.core, pulse, _direction(step))


def turning_points(positions: Floats) -> Iterator[tuple[int, int]]:
    """(sample, sign of the speed after it) for each reversal."""
    rising = np.diff(positions) > 0
    bends = np.flatnonzero(np.concatenate([[True], rising[1:] != rising[:-1], [True]]))
    # Noise makes many. Of those in a row within a small cell, only the outermost can matter.
    places = positions[bends]
    firsts = np.flatnonzero(np.diff(np.floor(places * 2 / _REVERSAL), prepend=np.inf))
    sizes = np.diff(firsts, append=len(bends))
    low, high = (end.reduceat(places, firsts).repeat(sizes) for end in (np.minimum, np.maximum))
    bends = bends[(places == low) | (places == high)]
    sign, extreme, furthest = 0, 0, float(positions[0])
    for sample, place in zip(bends.tolist(), positions[bends].tolist(), strict=True):
        moved = place - furthest
        if moved * sign > 0:
            extreme, furthest = sample, place
        elif abs(moved) > _REVERSAL:
            if sign:
                yield extreme, -sign
            sign, extreme, furthest = (1 if moved > 0 else -1), sample, place
