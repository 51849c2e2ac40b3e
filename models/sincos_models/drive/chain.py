"""Front end, core, motion and ABZ on one register bus, as both tops join them."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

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
from sincos_models.drive.motion import MotionModel
from sincos_models.drive.register_map import REGISTERS
from sincos_models.drive.wrap import wrap


class ChainModel:
    """What depends on samples alone: not stalls, strobes, interrupts or the watchdog."""

    def __init__(self, config: CoreConfig, parts: Collection[str]) -> None:
        """`parts` are the parameters of the parts that are 1."""
        self.config, self.parts = config, parts
        self.core = CoreModel(replace(config, top="core"))
        self._words = {name: register.reset for name, register in REGISTERS.items()}
        self.write("command", REGISTERS["command"].pack(restart=1))

    @property
    def control(self) -> dict[str, int]:
        return REGISTERS["control"].unpack(self._words["control"])

    def write(self, name: str, word: int) -> None:
        """Write a whole register while the pipeline is empty."""
        register, config, words = REGISTERS[name], self.config, self._words
        if register.needs and register.needs not in self.parts:
            raise ValueError(f"{name} needs {register.needs} = 1")
        abz_before = self._abz_setup()
        words[name] = register.pack(**register.unpack(word))
        command = register.unpack(word) if name == "command" else {}
        self._write_core(name, command)
        if restart := command.get("restart"):
            self.core.reset()
            self._motion, command = MotionModel(config, self.parts), {}
        if command.get("place") and self._motion.can_be_placed:
            self.core.clear_faults(Fault.COUNT_DOUBTFUL)
        self._motion.set_up(words, bool(self.control["invert_direction"]), command)
        if restart or self._abz_setup() != abz_before:
            self.abz = AbzModel(config.angle_bits, config.lines, *self._abz_setup())
        self.abz.hysteresis = words["abz_hysteresis"]

    def run(self, sin: ArrayLike, cos: ArrayLike, index: ArrayLike | None = None) -> Signals:
        """From the codes to motion's words, `flags`, and `abz`, the count of edges."""
        bits = self.config.adc_bits
        mid_scale = self.control["offset_binary"] << (bits - 1)
        sin, cos = (wrap(np.asarray(codes, np.int64) ^ mid_scale, bits) for codes in (sin, cos))
        level = np.zeros_like(sin) if index is None else np.asarray(index, np.int64)
        inverted = self.control["invert_index"] and not self.config.comparators  # at the pin
        out = self.core.run(sin, cos, level ^ inverted)
        source, words = self._motion.run(out)
        words |= {"flags": out["out_status"]}
        return words | {"abz": self.abz.run(*source, out["out_homed"]) * ("WITH_ABZ" in self.parts)}

    def _abz_setup(self) -> tuple[int, bool]:
        return self._words["abz_resolution"], bool(self.control["invert_direction"])

    def _write_core(self, name: str, command: dict[str, int]) -> None:
        words = self._words
        if setting := SETTINGS.get(name):
            value = wrap(words[name], setting.bits) if setting.signed else words[name]
            self.core.settings = replace(self.core.settings, **{name: value})
        elif name == "faults":
            self.core.clear_faults(words[name])
        elif name == "table_data":
            self._write_table(wrap(words[name], TABLE_BITS))
        if command.get("load"):
            loaded = (wrap(words[f"load_{name}"], PARAMETER_BITS) for name in Parameters._fields)
            self.core.load(Parameters(*loaded))
        if command.get("load_table") and self.config.has_table:
            anchor = REGISTERS["load_anchor"].unpack(words["load_anchor"])
            self.core.activate_table(anchor["line"] if anchor["anchored"] else None)

    def _write_table(self, word: int) -> None:
        register = REGISTERS["table_address"]
        node, param = register.unpack(self._words["table_address"]).values()
        if node < (nodes := self.config.port_nodes.get(param, 0)):
            self.core.write_word(node, param, word)
            carry = 1
            if param < len(TABLE_PARAMETERS):
                carry, param = divmod(param + 1, len(TABLE_PARAMETERS))
            self._words["table_address"] = register.pack(node=(node + carry) % nodes, param=param)
