"""The register writes that give `sincos_axi` its settings and a calibration."""

from dataclasses import replace

from numpy.typing import ArrayLike

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import AngleTables, Table, checked_words
from sincos_models.cores.formats import (
    LINE_PARAM,
    PARAMETER_BITS,
    REVOLUTION_PARAM,
    TABLE_BITS,
    Parameters,
)
from sincos_models.cores.settings import SETTINGS, Settings
from sincos_models.drive.register_map import REGISTERS

Writes = list[tuple[str, int]]  # a name in REGISTERS and a 32-bit word, in the order to write


def _write(name: str, **fields: int) -> tuple[str, int]:
    return name, REGISTERS[name].pack(**fields)


def setting_writes(settings: Settings, config: CoreConfig) -> Writes:
    """A setting that only `sincos_core` has is left out if neither argument asks for it."""
    unusual = any(s.core_only and getattr(settings, n) != s.default for n, s in SETTINGS.items())
    ports = settings.ports(replace(config, top="core") if unusual else config)
    return [_write(name, value=value) for name, value in ports.items()]


def _table_writes(first_param: int, words: ArrayLike) -> Writes:
    checked = checked_words(words, TABLE_BITS, "a table word").ravel().tolist()
    writes = [_write("table_data", value=word) for word in checked]
    return [_write("table_address", node=0, param=first_param), *writes] if writes else []


def calibration_writes(
    parameters: Parameters, table: Table | None = None, angle_tables: AngleTables | None = None
) -> Writes:
    """Set `freeze` around these if samples are arriving, or the core learns in between."""
    words = checked_words(parameters, PARAMETER_BITS, "a parameter").tolist()
    writes = [
        _write(f"load_{name}", value=word)
        for name, word in zip(Parameters._fields, words, strict=True)
    ]
    if angle_tables is not None:
        writes += _table_writes(LINE_PARAM, angle_tables.line)
        writes += _table_writes(REVOLUTION_PARAM, angle_tables.revolution)
    writes.append(_write("command", load=1))
    if table is not None:
        writes += _table_writes(0, table.words)
        if table.active:
            anchored = table.anchor is not None
            writes.append(_write("load_anchor", line=table.anchor or 0, anchored=anchored))
            writes.append(_write("command", load_table=1))
    return writes
