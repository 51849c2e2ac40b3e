"""What `sincos link` does, as Python."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sincos_models.cores.core import Table
from sincos_models.cores.formats import (
    LINE_PARAM,
    REVOLUTION_PARAM,
    TABLE_PARAMETERS,
    TRAVEL_BITS,
    Parameters,
)
from sincos_models.cores.settings import SETTINGS
from sincos_models.drive.axi import SAMPLE_WORDS
from sincos_models.drive.flash_image import OUTPUT_REGISTERS
from sincos_models.drive.register_map import REGISTERS
from sincos_models.drive.wrap import wrap
from sincos_tools.calibration import Calibration
from sincos_tools.errors import InputError
from sincos_tools.flash import SWITCHES, check_setting, flash_image
from sincos_tools.linking.ports import open_port
from sincos_tools.linking.registers import LinkError, Registers, version_text
from sincos_tools.scaling import Scaling

_SAVE_SECONDS, _SAMPLE_SECONDS = 300, 10  # the most that a save takes; that no sample may come for
_NOT_LOCKED = "the encoder is not locked: turn the shaft by some tens of lines, and try again"


def _raised(name: str, word: int) -> list[str]:
    return [flag for flag, value in REGISTERS[name].unpack(word).items() if value]


class Encoder:
    """A `sincos_encoder` at the other end of a link."""

    def __init__(self, registers: Registers) -> None:
        self.registers = registers
        self._build, self._angle_nodes = map(registers.fields, ("build_info", "angle_nodes"))
        self._lines, self._nodes = registers.read_all(["lines", "nodes"])

    def status(self) -> dict[str, Any]:
        """The position is in lines, and the mechanical angle in turns."""
        registers = self.registers
        group = "instant" if registers.fields("parts")["instant"] else "now"
        unit = 2.0 ** (TRAVEL_BITS * self._build["comparators"] - 31)
        words = registers.read_all([f"{group}_{word}" for word in SAMPLE_WORDS])
        sample = dict(zip(SAMPLE_WORDS, words, strict=True))
        flash = registers.fields("flash")
        return {
            "version": version_text(registers.read("version")),
            "build": self._build | {"lines": self._lines, "nodes": self._nodes},
            "samples": sample["serial"],
            "position": wrap(sample["count_high"] << 32 | sample["count_low"], 64)
            + sample["angle"] / 2**32,
            "mechanical_angle": sample["mechanical_angle"] / 2**32,
            "lines_per_sample": wrap(sample["velocity"], 32) * unit,
            "flags": _raised("flags", registers.read("flags"))
            + ["calibrated"] * registers.read("calibrated")
            + ["stalled"] * REGISTERS["now_status"].unpack(sample["status"])["stalled"],
            "faults": _raised("faults", sample["status"]),
            "past_faults": _raised("faults", registers.read("faults")),
            "flash": [flag for flag, value in flash.items() if value and flag != "slot_sectors"],
            "slot_bytes": 4096 * flash["slot_sectors"],
            "settings": self.settings(),
        }

    def settings(self) -> dict[str, int]:
        """Every one that the board has."""
        control = self.registers.fields("control")
        words = self.registers.read_built([*OUTPUT_REGISTERS, *SETTINGS])
        return (
            {name: control[name] for name in SWITCHES} | words | {"skew": wrap(words["skew"], 16)}
        )

    def set(self, /, **settings: int) -> None:
        """They last until a reset, unless they are saved. If one cannot be set, none is."""
        for name, value in settings.items():
            check_setting(name, value)
        before = self.settings()
        parts = {"skew": self._build["skew"], "harmonic_enable": self._build["harmonics"]}
        for name, value in settings.items():
            if name not in before or (value and not parts.get(name, True)):
                raise InputError(f"the board was built without the part that {name} is for")
        self._store(settings)
        now = self.settings()
        for name, value in settings.items():
            if name not in SWITCHES and (now[name] - value) & REGISTERS[name].fields["value"].mask:
                self._store({name: before[name] for name in settings})
                raise InputError(f"the board was built with TUNABLE = 0, which fixes {name}")

    def clear(self) -> None:
        """Every fault, *count doubtful* too."""
        self.registers.write_all([("faults", 0xFF)])

    def preset(self, position: float | Fraction) -> None:
        """In lines. Until the first index it also gives the place within the revolution."""
        limit = 1 << self._build["count_bits"] - 1
        if not -limit <= position < limit:
            raise InputError(f"the position must be from {-limit} to under {limit} lines")
        count, angle = divmod(int(Fraction(position) * 2**32), 2**32)
        words = {"angle": angle, "count_low": count, "count_high": count >> 32 & 0xFFFF}
        words["mechanical"] = int(Fraction(position) / self._lines * 2**32)
        self.registers.write_all([(f"preset_{n}", word % 2**32) for n, word in words.items()])
        self.registers.write("command", preset=1, place=1)

    def capture(self, skip: int = 0) -> dict[str, NDArray[np.int64]]:
        """The codes and the index, with `skip` samples left out between two."""
        registers = self.registers
        if not 0 <= skip <= 0xFFFF:
            raise InputError(f"skip must be 0 to 65535, not {skip}")
        size = registers.read_built(["record_size"]).get("record_size")
        if not size:
            raise InputError("the board was built with RECORD_SAMPLES = 0")
        registers.write("record_skip", value=skip)
        registers.write("command", record=1)
        seen, deadline = None, 0.0
        while registers.read("record_count") < size:
            if (serial := registers.read_all(["now_angle", "now_serial"])[1]) != seen:
                seen, deadline = serial, time.monotonic() + _SAMPLE_SECONDS
            elif time.monotonic() > deadline:
                raise LinkError("the board takes no samples: check its ADC and its trigger")
            registers.port.pause()
        sin, cos = np.reshape(registers.read_all(["record_sin", "record_cos"] * size), (-1, 2)).T
        return {"sin": wrap(sin, 18), "cos": wrap(cos, 18), "index": sin >> 18}

    def load(self, calibration: Calibration) -> list[str]:
        """Returns warnings. A table that the calibration lacks is emptied."""
        image = flash_image(calibration)
        build = {"LINES": self._lines, "TABLE": self._build["ihec"], "NODES": self._nodes}
        build |= {"HARMONICS": self._build["harmonics"], "SKEW": self._build["skew"]}
        build["LINE_TABLE"] = int(self._angle_nodes["line"] > 0)
        build["REVOLUTION_NODES"] = self._angle_nodes["revolution"]
        for name, value in image.needs.items():
            if build[name] != value:
                raise InputError(
                    f"the calibration needs {name} = {value}, and the board has {build[name]}"
                )
        empty = Table(np.zeros((self._nodes, len(TABLE_PARAMETERS)), np.int64), None, False)
        whole = replace(
            calibration,
            table=calibration.table or (empty if self._nodes else None),
            line_table=calibration.line_table or (0,) * self._angle_nodes["line"],
            revolution_table=calibration.revolution_table or (0,) * self._angle_nodes["revolution"],
        )
        with self._frozen():
            self.registers.write_all(whole.register_writes())
        if calibration.freeze:
            self.registers.write("freeze", value=1)
        return image.warnings

    def dump(self) -> Calibration:
        if not self.registers.read("calibrated"):
            raise LinkError(_NOT_LOCKED)
        settings, bits = self.settings(), self._build["adc_bits"]
        with self._frozen():
            parameters = self._signed([f"cal_{name}" for name in Parameters._fields])
            anchor = self.registers.fields("cal_anchor")
            rows = self._table(0, len(TABLE_PARAMETERS) * self._nodes)
            line = self._table(LINE_PARAM, self._angle_nodes["line"])
            revolution = self._table(REVOLUTION_PARAM, self._angle_nodes["revolution"])
        table = Table(
            np.array(rows, np.int64).reshape(self._nodes, len(TABLE_PARAMETERS)),
            anchor["line"] if anchor["anchored"] else None,
            bool(anchor["table_active"]),
        )
        return Calibration(
            core="ihec" if rows else "hec",
            lines=self._lines,
            adc_bits=bits,
            scaling=Scaling.of_codes(bits),
            parameters=Parameters(*parameters),
            harmonics=bool(settings["harmonic_enable"]),
            index_phase=settings["index_phase"],
            table=table if rows else None,
            skew=settings["skew"],
            line_table=line if any(line) else (),
            revolution_table=revolution if any(revolution) else (),
            freeze=bool(settings["freeze"]),
        )

    def save(self) -> None:
        """The calibration and the settings, to the board's flash."""
        registers, deadline = self.registers, time.monotonic() + _SAVE_SECONDS
        if not registers.fields("flash")["slot_sectors"]:
            raise InputError("the board was built without WITH_SAVE")
        registers.write("command", save=1)
        while (flash := registers.fields("flash"))["saving"] and time.monotonic() < deadline:
            registers.port.pause()
        if flash["refused"]:
            raise LinkError(_NOT_LOCKED)
        if not flash["saved"]:
            raise LinkError("the flash did not take the image: is it there, and not protected?")

    def _store(self, settings: dict[str, int]) -> None:
        if switches := {name: settings[name] for name in SWITCHES if name in settings}:
            self.registers.write("control", **self.registers.fields("control") | switches)
        self.registers.write_all(
            [
                (n, REGISTERS[n].pack(value=value))
                for n, value in settings.items()
                if n not in SWITCHES
            ]
        )

    def _signed(self, names: list[str]) -> tuple[int, ...]:
        return tuple(wrap(word, 32) for word in self.registers.read_all(names))

    def _table(self, param: int, words: int) -> tuple[int, ...]:
        if words:
            self.registers.write("table_address", node=0, param=param)
        return self._signed(["table_data"] * words)

    @contextmanager
    def _frozen(self) -> Iterator[None]:
        """So that the tables and the parameters belong together."""
        if self.registers.fields("flash")["saving"]:
            raise LinkError("the board is saving: try again in a few seconds")
        freeze = self.registers.read("freeze")
        try:
            self.registers.write("freeze", value=1)
            yield
        finally:
            self.registers.port.pause()  # an interrupt may have left replies on their way
            self.registers.write("freeze", value=freeze)


@contextmanager
def link(port: str, baud: int = 115200) -> Iterator[Encoder]:
    """The encoder on this serial port, or with `demo` on the simulated board."""
    with open_port(port, baud) as opened:
        yield Encoder(Registers(opened, port))
