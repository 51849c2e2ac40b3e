"""sincos_motion: all that is derived from the core's position."""

from collections.abc import Collection, Mapping

import numpy as np

from sincos_models.blocks.fixed import Words
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Signals
from sincos_models.cores.formats import TRAVEL_BITS, Fault
from sincos_models.drive.commutation import CommutationModel
from sincos_models.drive.filter import LATENCY, FilterModel
from sincos_models.drive.mechanical import TURN, MechanicalModel
from sincos_models.drive.position import PositionModel
from sincos_models.drive.register_map import REGISTERS
from sincos_models.drive.velocity import VelocityModel

FILTERED_CLOCKS = LATENCY + 1  # from the core to the filtered position
SAMPLE_CLOCKS = 4  # from the source to the sample

Place = tuple[Words, Words, Words]  # count, line and angle


class MotionModel:
    """From a reset or a restart on. `parts` are the parameters that are 1."""

    def __init__(self, config: CoreConfig, parts: Collection[str]) -> None:
        self._config, self._parts, self._samples = config, parts, 0
        self._position = PositionModel(config.angle_bits, config.count_bits)
        self._mechanical = MechanicalModel(config.angle_bits, config.lines)
        travel_bits = TRAVEL_BITS * config.comparators
        self._velocity = VelocityModel(config.angle_bits + travel_bits, 0)
        self._filter = FilterModel(config.angle_bits, travel_bits=travel_bits)
        self._commutation = CommutationModel()
        self._homed = self._placed = False
        self._offset = self._move = 0  # mechanical_offset, and what command.place adds to it

    def set_up(self, words: Mapping[str, int], invert: bool, command: Mapping[str, int]) -> None:
        """Take the registers as they now stand, and obey a command."""
        self._position.invert = self._mechanical.invert = self._velocity.invert = invert
        self._offset = words["mechanical_offset"]
        self._mechanical.offset = (self._offset + self._move) % TURN
        self._velocity.retune(words["velocity_filter"])
        self._filter.retune(words["position_filter"])
        self._filter.window, self._filter.lead = words["filter_window"], words["filter_lead"]
        self._commutation.pole_pairs = words["pole_pairs"]
        self._commutation.offset = words["electrical_offset"]
        self._commutation.hysteresis = words["uvw_hysteresis"]
        if command.get("preset") or command.get("shift"):
            move = self._position.preset if command["preset"] else self._position.shift
            count = words["preset_count_high"] << 32 | words["preset_count_low"]
            if "WITH_PRESET" in self._parts:
                move(count, words["preset_angle"] >> 32 - self._config.angle_bits)
        if command.get("set_turns"):
            self._mechanical.preset(words["preset_turns"])
        if command.get("place") and self.can_be_placed:
            self._placed = True
            if self._config.lines > 1:
                self._move += words["preset_mechanical"] - self._mechanical.angle

    @property
    def can_be_placed(self) -> bool:
        return "WITH_PRESET" in self._parts and (self._config.lines == 1 or not self._homed)

    def run(self, core: Signals) -> tuple[Place, Signals]:
        """The source, and the unsigned words of `now`, `filtered` and `electrical`, if built."""
        source = core["out_count"], core["out_line"], core["out_angle"]
        status = core["out_residual"] << 16 | (core["out_status"] & 0x7F) << 8 | core["out_fault"]
        tail = {"status": status, "serial": self._samples + 1 + np.arange(len(status))}
        self._samples += len(status)
        words = {}
        if "WITH_FILTER" in self._parts:
            moved, filtered = self._filtered(core)
            words = {f"filtered_{name}": row for name, row in (filtered | tail).items()}
            source = moved if "FILTER_FIRST" in self._parts else source
        words |= self._position_words(source) | tail  # last, so that a preset refers to it
        moves = np.where(core["out_homed"], 0, self._move % TURN)
        self._mechanical.offset = (self._offset + moves) % TURN
        if len(moves):
            self._homed, self._move = bool(core["out_homed"][-1]), int(moves[-1])
        turns, mechanical = np.multiply(
            self._mechanical.run(*source), "WITH_MECHANICAL" in self._parts
        )
        velocity = self._velocity.run(self._joined(source[0], source[2])) * (
            "WITH_VELOCITY" in self._parts
        )
        words |= {"mechanical_angle": mechanical, "turns": turns, "velocity": velocity}
        if "WITH_COMMUTATION" in self._parts:
            words["electrical"] = self._electrical(core, mechanical)
        return source, {name: row & 0xFFFFFFFF for name, row in words.items()}

    def _joined(self, count: Words, angle: Words) -> Words:
        return count % (1 << TRAVEL_BITS) << self._config.angle_bits | angle

    def _position_words(self, place: Place) -> Signals:
        count, angle = self._position.run(place[0], place[2])
        angle = angle << 32 - self._config.angle_bits
        return {"angle": angle, "count_low": count, "count_high": count >> 32}

    def _filtered(self, core: Signals) -> tuple[Place, Signals]:
        out = self._filter.run(
            self._joined(core["out_count"], core["out_angle"]), core["out_residual"]
        )
        carry, angle = np.divmod(core["out_angle"] + out.offset, 1 << self._config.angle_bits)
        moved = core["out_count"] + carry, (core["out_line"] + carry) % self._config.lines, angle
        return moved, self._position_words(moved) | {
            "spikes": out.spikes,
            "action": out.bridged | out.smoothed << 1,
            "velocity": -out.velocity if self._position.invert else out.velocity,
        }

    def _electrical(self, core: Signals, mechanical: Words) -> Words:
        known = core["out_fault"] & Fault.AMPLITUDE_LOW == 0
        if self._config.lines > 1:
            known &= ((core["out_homed"] != 0) | self._placed) & (
                core["out_fault"] & Fault.COUNT_DOUBTFUL == 0
            )
        angle, uvw = self._commutation.run(mechanical, known)
        return angle | uvw << 16 | (uvw != 0) * REGISTERS["electrical"].fields["valid"].mask
