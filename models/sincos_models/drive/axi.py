"""sincos_axi: a core and the blocks around it, set up through the same registers as the RTL."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.blocks.fixed import Words
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Signals
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import (
    PARAMETER_BITS,
    TABLE_BITS,
    TABLE_PARAMETERS,
    Fault,
    Parameters,
)
from sincos_models.cores.settings import SETTINGS
from sincos_models.drive.abz import AbzModel
from sincos_models.drive.commutation import CommutationModel
from sincos_models.drive.filter import FilterModel
from sincos_models.drive.mechanical import MechanicalModel
from sincos_models.drive.position import PositionModel
from sincos_models.drive.register_map import REGISTERS
from sincos_models.drive.velocity import VelocityModel
from sincos_models.drive.wrap import wrap

# The 32-bit words of a stream beat, lowest first, and of the `now` and `captured` registers.
SAMPLE_WORDS = tuple(name.removeprefix("now_") for name in REGISTERS if name.startswith("now_"))
FILTERED_WORDS = tuple(name for name in REGISTERS if name.startswith("filtered_"))
PARTS = tuple(f"WITH_{name.upper()}" for name in REGISTERS["parts"].fields)  # parameters

FILTER_CLOCKS = 4  # by which a beat of the filtered position is later
_OWN_CLOCKS = 6  # input, motion and stream
_PART_OF_WORD = {
    "mechanical_angle": "WITH_MECHANICAL",
    "turns": "WITH_MECHANICAL",
    "velocity": "WITH_VELOCITY",
}


def built_parts(without: Collection[str] = ()) -> set[str]:
    if unknown := sorted({*without} - {*PARTS}):
        raise ValueError(f"sincos_axi has no part {unknown[0]}, only {', '.join(PARTS)}")
    return {*PARTS} - {*without} - ({"WITH_COMMUTATION"} if "WITH_MECHANICAL" in without else set())


def axi_parameters(config: CoreConfig, without: Collection[str] = ()) -> dict[str, int]:
    """The Verilog parameters of the `sincos_axi` that holds this core, and lacks these PARTS."""
    built_parts(without)
    parameters = {name: value for name, value in config.parameters.items() if name != "TABLE"}
    return parameters | {"IHEC": int(config.has_table)} | dict.fromkeys(without, 0)


def axi_latency(config: CoreConfig) -> int:
    """Clocks from `in_valid` to `m_axis_tvalid`."""
    return config.latency + _OWN_CLOCKS


class AxiModel:
    """What depends on samples alone: not stalls, strobes, interrupts or the watchdog."""

    def __init__(self, config: CoreConfig, without: Collection[str] = ()) -> None:
        self.config, self.parts = config, built_parts(without)
        self.core = CoreModel(replace(config, top="core"))
        self._words = {name: register.reset for name, register in REGISTERS.items()}
        self._restart()

    def write(self, name: str, word: int) -> None:
        """Write a whole register while the pipeline is empty."""
        register = REGISTERS[name]
        if register.needs and register.needs not in self.parts:
            raise ValueError(f"{name} needs {register.needs} = 1")
        values = register.unpack(word)
        abz_before = self._abz_setup()
        self._words[name] = register.pack(**values)
        if setting := SETTINGS.get(name):
            value = wrap(word, setting.bits) if setting.signed else values["value"]
            self.core.settings = replace(self.core.settings, **{name: value})
        elif name == "command":
            self._obey(values)
        elif name == "faults":
            self.core.clear_faults(self._words[name])
        elif name == "table_data":
            self._write_table(wrap(word, TABLE_BITS))
        if self._abz_setup() != abz_before:
            self._restart_abz()
        self._pass_settings()

    def run(self, sin: ArrayLike, cos: ArrayLike, index: ArrayLike | None = None) -> Signals:
        """From the codes on the pins to the unsigned SAMPLE_WORDS, and `abz`, the edge count.

        If they are built, there are also the FILTERED_WORDS and `electrical`.
        """
        control, bits = REGISTERS["control"].unpack(self._words["control"]), self.config.adc_bits
        mid_scale = control["offset_binary"] << (bits - 1)
        sin, cos = (wrap(np.asarray(codes, np.int64) ^ mid_scale, bits) for codes in (sin, cos))
        level = np.zeros_like(sin) if index is None else np.asarray(index, np.int64)
        out = self.core.run(sin, cos, level ^ control["invert_index"])

        place = out["out_count"], out["out_line"], out["out_angle"]
        count, angle = self._position.run(out["out_count"], out["out_angle"])
        turns, mechanical_angle = self._mechanical.run(*place)
        status = sum(
            out.get(f"out_{name}", 0) << field.lsb
            for name, field in REGISTERS["now_status"].fields.items()
        )
        words = {
            "angle": angle << (32 - self.config.angle_bits),
            "count_low": count,
            "count_high": count >> 32,
            "mechanical_angle": mechanical_angle,
            "turns": turns,
            "velocity": self._velocity.run(out["out_angle"]),
            "status": np.asarray(status),
            "serial": self._samples + 1 + np.arange(len(sin)),
        }
        self._samples += len(sin)
        for name, part in _PART_OF_WORD.items():
            words[name] = words[name] * (part in self.parts)
        if "WITH_FILTER" in self.parts:
            words |= self._filtered(out, words)
        if "WITH_COMMUTATION" in self.parts:
            words["electrical"] = self._electrical(out, mechanical_angle)
        signals = {name: row & 0xFFFFFFFF for name, row in words.items()}
        return signals | {
            "abz": self.abz.run(*place, out["out_homed"]) * ("WITH_ABZ" in self.parts)
        }

    def _filtered(self, out: Signals, words: Signals) -> Signals:
        bits, sign = self.config.angle_bits, -1 if self._position.invert else 1
        filtered = self._filter.run(out["out_angle"], out["out_residual"])
        carry, angle = np.divmod(
            (words["angle"] >> (32 - bits)) + sign * filtered.offset, 1 << bits
        )
        count = wrap(words["count_low"] + carry, self.config.count_bits)
        action = filtered.bridged | filtered.smoothed << 1
        rows = [angle << (32 - bits), count, count >> 32, filtered.spikes, action]
        rows += [sign * filtered.velocity, words["status"], words["serial"]]
        return dict(zip(FILTERED_WORDS, rows, strict=True))

    def _electrical(self, out: Signals, mechanical_angle: Words) -> Words:
        known = out["out_fault"] & Fault.AMPLITUDE_LOW == 0
        if self.config.lines > 1:
            known &= (out["out_homed"] != 0) & (out["out_fault"] & Fault.COUNT_DOUBTFUL == 0)
        angle, uvw = self._commutation.run(mechanical_angle, known)
        return angle | uvw << 16 | (uvw != 0) << 19

    def _restart(self) -> None:
        config = self.config
        self.core.reset()
        self._position = PositionModel(config.angle_bits, config.count_bits)
        self._mechanical = MechanicalModel(config.angle_bits, config.lines)
        self._velocity = VelocityModel(config.angle_bits, self._words["velocity_filter"])
        self._filter = FilterModel(config.angle_bits, self._words["position_filter"])
        self._commutation = CommutationModel()
        self._samples = 0
        self._restart_abz()
        self._pass_settings()

    def _abz_setup(self) -> tuple[int, bool]:
        invert = REGISTERS["control"].unpack(self._words["control"])["invert_direction"]
        return self._words["abz_resolution"], bool(invert)

    def _restart_abz(self) -> None:
        self.abz = AbzModel(self.config.angle_bits, self.config.lines, *self._abz_setup())

    def _pass_settings(self) -> None:
        _, invert = self._abz_setup()
        self._position.invert = self._mechanical.invert = self._velocity.invert = invert
        self._mechanical.offset = self._words["mechanical_offset"]
        self._velocity.retune(self._words["velocity_filter"])
        self.abz.hysteresis = self._words["abz_hysteresis"]
        self._filter.retune(self._words["position_filter"])
        self._filter.window = self._words["filter_window"]
        self._filter.lead = self._words["filter_lead"]
        self._commutation.pole_pairs = self._words["pole_pairs"]
        self._commutation.offset = self._words["electrical_offset"]
        self._commutation.hysteresis = self._words["uvw_hysteresis"]

    def _obey(self, command: dict[str, int]) -> None:
        words = self._words
        count = words["preset_count_high"] << 32 | words["preset_count_low"]
        angle = words["preset_angle"] >> (32 - self.config.angle_bits)
        if command["preset"] and "WITH_PRESET" in self.parts:
            self._position.preset(count, angle)
        elif command["shift"]:
            self._position.shift(count, angle)
        if command["set_turns"]:
            self._mechanical.preset(words["preset_turns"])
        if command["load"]:
            loaded = (wrap(words[f"load_{name}"], PARAMETER_BITS) for name in Parameters._fields)
            self.core.load(Parameters(*loaded))
        if command["load_table"] and self.config.has_table:
            anchor = REGISTERS["load_anchor"].unpack(words["load_anchor"])
            self.core.activate_table(anchor["line"] if anchor["anchored"] else None)
        if command["restart"]:
            self._restart()

    def _write_table(self, word: int) -> None:
        register = REGISTERS["table_address"]
        node, param = register.unpack(self._words["table_address"]).values()
        if node < (nodes := self.config.port_nodes.get(param, 0)):
            self.core.write_word(node, param, word)
            carry = 1
            if param < len(TABLE_PARAMETERS):
                carry, param = divmod(param + 1, len(TABLE_PARAMETERS))
            self._words["table_address"] = register.pack(node=(node + carry) % nodes, param=param)
