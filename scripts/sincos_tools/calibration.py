"""Calibration files: what a core has learned, as checksummed JSON (see docs/calibrate.md)."""

import hashlib
import json
import os
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from sincos_models.cores.config import CoreConfig, CoreName
from sincos_models.cores.core import AngleTables, Table
from sincos_models.cores.formats import (
    LINE_NODES,
    PARAMETER_BITS,
    TABLE_BITS,
    TABLE_PARAMETERS,
    Parameters,
)
from sincos_models.cores.settings import Settings
from sincos_tools.atomic import atomic_output
from sincos_tools.errors import LARGEST, SMALLEST, InputError
from sincos_tools.scaling import Channel, Mix, Scaling

KIND = "sincos-cores calibration"
FORMAT = 2
_OPTIONAL_PARTS = ("mix", "skew", "freeze", "line_table", "revolution_table")  # of format 2
_KEYS = {
    *("kind", "format", "core", "lines", "nodes", "adc_bits", "harmonics", "index_phase"),
    *("scaling", "parameters", "table", *_OPTIONAL_PARTS),
}
_HEADROOM = 1e10  # a scaling fitted to a capture may lie a little beyond its values
_RANGE = "positive, and of a usable size"
MAX_BYTES = 16 << 20  # several times the largest table


@dataclass(frozen=True)
class Calibration:
    core: CoreName
    lines: int | None  # None if HEC was not told
    adc_bits: int
    scaling: Scaling  # the words below mean something only behind this scaling
    parameters: Parameters
    harmonics: bool = False
    index_phase: int | None = None  # None if nothing depends on it
    table: Table | None = None
    skew: int = 0  # the setting of that name
    line_table: tuple[int, ...] = ()  # words; none if there is no such table
    revolution_table: tuple[int, ...] = ()  # likewise; as many as REVOLUTION_NODES
    freeze: bool = False  # the tables are right only while the parameters stay as they are

    @property
    def nodes(self) -> int:
        return len(self.table.words) if self.table else 0

    @property
    def angle_tables(self) -> AngleTables:
        return AngleTables(
            *(np.array(w, np.int64) for w in (self.line_table, self.revolution_table))
        )

    @property
    def needs_index(self) -> bool:
        return bool(self.revolution_table) and self.lines != 1

    def built_into(self, config: CoreConfig) -> CoreConfig:
        """`config` with the angle tables that this calibration fills."""
        if self.revolution_table:
            nodes = len(self.revolution_table)
            config = replace(config, lines=self.lines or 1, revolution_nodes=nodes)
        return replace(config, line_table=True) if self.line_table else config

    @property
    def settings(self) -> dict[str, int]:
        """Those that the file decides."""
        held = {"index_phase": self.index_phase, "skew": self.skew or None}
        held["freeze"] = 1 if self.freeze else None
        return {name: value for name, value in held.items() if value is not None}

    def register_writes(self) -> list[tuple[str, int]]:
        """All that restores it in `sincos_axi`, as names in `REGISTERS` and words, in order."""
        from sincos_models.drive.programming import calibration_writes, setting_writes

        held = {"harmonic_enable": int(self.harmonics), "skew": 0} | self.settings
        settings = setting_writes(Settings(**held), CoreConfig(skew=True))
        writes = [(name, word) for name, word in settings if name in held]
        return writes + calibration_writes(self.parameters, self.table, self.angle_tables)


def save_calibration(calibration: Calibration, path: str | os.PathLike[str]) -> None:
    with atomic_output(Path(path), durable=True) as file:
        file.write(calibration_text(calibration).encode())


def calibration_text(calibration: Calibration) -> str:
    table, scaling = calibration.table, asdict(calibration.scaling)
    parts = {name: getattr(calibration, name) for name in _OPTIONAL_PARTS[1:]}
    parts = {name: part for name, part in {"mix": scaling.pop("mix"), **parts}.items() if part}
    content = {
        "kind": KIND,
        "format": FORMAT,
        "core": calibration.core,
        "lines": calibration.lines,
        "nodes": calibration.nodes,
        "adc_bits": calibration.adc_bits,
        "harmonics": calibration.harmonics,
        "index_phase": calibration.index_phase,
        "scaling": scaling,
        "parameters": calibration.parameters._asdict(),
        "table": table
        and {"active": bool(table.active), "anchor": table.anchor, "words": table.words.tolist()},
        **parts,
    }
    content["sha256"] = _checksum(content)
    entries = (f"  {json.dumps(key)}: {json.dumps(value)}" for key, value in content.items())
    return "{\n" + ",\n".join(entries).replace("], [", "],\n    [") + "\n}\n"


def load_calibration(path: str | os.PathLike[str]) -> Calibration:
    """InputError, naming the file and the cause, unless it is whole and in a known format."""
    path = Path(path)
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"calibration {path} is not an ordinary file")
        with path.open("rb") as file:
            data = file.read(MAX_BYTES)
    except OSError as error:
        raise InputError(f"calibration {path}: {error.strerror}") from error
    try:
        content = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise InputError(f"calibration {path} is damaged, or no calibration: {error}") from error
    if not isinstance(content, dict) or content.get("kind") != KIND:
        raise InputError(f"calibration {path} is damaged, or no calibration: it has another kind")
    if content.get("format") not in range(1, FORMAT + 1):
        raise InputError(
            f"calibration {path} has format {content.get('format')!r}; "
            f"this version reads formats 1 to {FORMAT}"
        )
    if content.pop("sha256", None) != _checksum(content):
        raise InputError(f"calibration {path} is damaged: its checksum does not match")
    if unknown := sorted(content.keys() - _KEYS) if content["format"] > 1 else []:
        raise InputError(
            f"calibration {path} holds {unknown[0]!r}, which this version cannot apply"
        )
    try:
        return _parse(content)
    except KeyError as error:
        raise InputError(f"calibration {path} is damaged: {error} is missing") from error
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"calibration {path} is damaged: {error}") from error


def _checksum(content: dict[str, Any]) -> str:
    """Of the content, not of the bytes: new line ends or indentation do no harm."""
    canonical = json.dumps(content, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(canonical.encode()).hexdigest()


def _parse(content: dict[str, Any]) -> Calibration:
    """Other programs may write these files, so a right checksum proves nothing about the values."""
    lines, index_phase = content["lines"], content["index_phase"]
    config = CoreConfig(
        core=content["core"],
        adc_bits=_whole(content["adc_bits"], "adc_bits"),
        lines=1 if lines is None else _whole(lines, "lines"),
        nodes=_whole(content["nodes"], "nodes"),
    )
    if index_phase is not None:
        Settings(index_phase=_whole(index_phase, "index_phase"))
    if config.has_table and None in (lines, index_phase):
        raise ValueError("a table needs lines and index_phase")
    channels = [content["scaling"][name] for name in ("sin", "cos")]
    sin, cos = (Channel(float(one["centre"]), float(one["full_scale"])) for one in channels)
    if not all(_in_range(one.full_scale, one.centre) for one in (sin, cos)):
        raise ValueError(f"its scaling is not {_RANGE}")
    words = content["parameters"]
    line, revolution = (
        tuple(_whole(word, f"a word of {name}", TABLE_BITS) for word in content.get(name) or ())
        for name in ("line_table", "revolution_table")
    )
    if len(line) not in (0, LINE_NODES):
        raise ValueError(f"its line_table has {len(line)} words, not {LINE_NODES}")
    replace(config, revolution_nodes=len(revolution))  # checks their number
    if revolution and lines != 1 and None in (lines, index_phase):
        raise ValueError("a revolution_table needs lines and index_phase")
    return Calibration(
        core=config.core,
        lines=lines,
        adc_bits=config.adc_bits,
        scaling=Scaling(sin, cos, _parse_mix(content.get("mix"))),
        parameters=Parameters(*(_whole(words[n], n, PARAMETER_BITS) for n in Parameters._fields)),
        harmonics=bool(content["harmonics"]),
        index_phase=index_phase,
        table=_parse_table(content["table"], config) if config.has_table else None,
        skew=Settings(skew=_whole(content.get("skew", 0), "skew")).skew,
        line_table=line,
        revolution_table=revolution,
        freeze=bool(content.get("freeze")),
    )


def _parse_mix(part: dict[str, Any] | None) -> Mix | None:
    if part is None:
        return None
    mix = Mix(float(part["sin"]), float(part["cos"]))
    if not _in_range(mix.sin, mix.cos):
        raise ValueError(f"its mix is not {_RANGE}")
    return mix


def _in_range(factor: float, term: float) -> bool:
    return SMALLEST / _HEADROOM < factor < LARGEST * _HEADROOM and abs(term) < LARGEST * _HEADROOM


def _parse_table(table: dict[str, Any], config: CoreConfig) -> Table:
    rows, anchor = table["words"], table["anchor"]
    if len(rows) != config.table_nodes or any(len(row) != len(TABLE_PARAMETERS) for row in rows):
        raise ValueError(f"its table is not {config.table_nodes} rows of five words")
    if anchor is not None and not 0 <= _whole(anchor, "anchor") < config.lines:
        raise ValueError(f"anchor must be 0 to {config.lines - 1}, not {anchor}")
    words = [[_whole(word, "a table word", TABLE_BITS) for word in row] for row in rows]
    return Table(np.array(words, dtype=np.int64), anchor, bool(table["active"]))


def _whole(value: Any, name: str, bits: int = 32) -> int:
    if type(value) is not int or not -(1 << (bits - 1)) <= value < 1 << (bits - 1):
        raise ValueError(f"{name} must be a whole number of {bits} bits, not {value!r}")
    return value
