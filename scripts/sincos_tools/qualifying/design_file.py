"""A design file, read and checked by itself. `wiring` checks it against the RTL."""

import glob
import json
import tomllib
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, fields
from difflib import get_close_matches
from math import isfinite, tau
from pathlib import Path
from typing import Any

from sincos_tools.errors import InputError

INPUT_PINS = ("clock", "reset", "reset_n", "enable", "in_valid", "sin", "cos")
OUTPUT_PINS = ("ready", "busy", "out_valid", "done", "angle", "count")
UNITS_PER_LINE = {"lines": 1, "radians": tau, "degrees": 360}
LONGEST_LATENCY = 10_000  # clocks; also how long the bench waits for a result

_RANGES = {
    "adc_bits": (4, 32),
    "latency": (0, LONGEST_LATENCY),
    "clocks_per_sample": (1, 1000),
    "settling_lines": (20, 10_000),
}
_TABLES = {
    "parameters": ((int, float, str), "a number, a boolean or a string"),
    "defines": ((int, str), "a whole number, true or a string"),
    "pins": (str, "the name of a port, in quotes"),
    "tie": ((int, str), "a whole number, or a VHDL value in quotes"),
    "limits": ((int, float, dict), "an RMS error in degrees, or { rms = ..., peak = ... }"),
}


@dataclass(frozen=True)
class DesignFile:
    """Each field but `path` is the key of that name."""

    path: Path
    top: str
    sources: tuple[Path, ...]
    adc_bits: int
    pins: dict[str, str]
    include_dirs: tuple[Path, ...] = ()
    offset_binary: bool = False
    latency: int | None = None
    clocks_per_sample: int = 1
    settling_lines: int = 200
    angle_unit: str = "lines"
    angle_scale: float | None = None
    parameters: dict[str, int | float | str] = field(default_factory=dict)
    defines: dict[str, int | str] = field(default_factory=dict)
    tie: dict[str, int | str] = field(default_factory=dict)
    limits: dict[str, dict[str, float]] = field(default_factory=dict)  # by rms and peak

    @property
    def strobe(self) -> str | None:
        """The role that marks a result."""
        return next((role for role in ("out_valid", "done") if role in self.pins), None)

    @property
    def vhdl(self) -> bool:
        return _is_vhdl(self.sources[0])


def _is_vhdl(path: Path) -> bool:
    return path.suffix.lower() in (".vhd", ".vhdl")


def check_names(names: Iterable[str], known: Collection[str], problem: str) -> None:
    """Refuse the first unknown name with `problem`, which has a {} for it, and list the known."""
    for name in names:
        if name not in known:
            guess = "".join(f" (is it {word}?)" for word in get_close_matches(name, known, n=1))
            listed = ", ".join(known) or "none"
            raise InputError(f"{problem.replace('{}', repr(name))}{guess}; there are: {listed}")


def read_design_file(path: Path) -> DesignFile:
    """The messages do not name the file; the caller adds that."""
    try:
        keys = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except FileNotFoundError:
        raise InputError(f"there is no such file; {_neighbours(path)}") from None
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from error
    except ValueError as error:
        raise InputError(f"it is not a TOML file: {error}") from error
    check_names(keys, [each.name for each in fields(DesignFile)[1:]], "there is no key {}")
    _check_types(keys)
    _check_pins(keys)
    folder = path.parent.resolve()
    for name in keys.keys() & {"sources", "include_dirs"}:
        found = (each for pattern in keys[name] for each in _find(name, pattern, folder))
        keys[name] = tuple(dict.fromkeys(found))
    if len(languages := {_is_vhdl(each): each.name for each in keys["sources"]}) > 1:
        raise InputError(f"sources: no simulator here mixes {' with '.join(languages.values())}")
    if True in languages:  # whose names have no case
        keys["top"], keys["pins"] = (
            keys["top"].lower(),
            {k: v.lower() for k, v in keys["pins"].items()},
        )
        for name in keys.keys() & {"parameters", "tie"}:
            keys[name] = {key.lower(): value for key, value in keys[name].items()}
    keys["limits"] = {name: _limit(name, each) for name, each in keys.get("limits", {}).items()}
    return DesignFile(path, **keys)


def _limit(name: str, stated: Any) -> dict[str, float]:
    limit = stated if isinstance(stated, dict) else {"rms": stated}
    check_names(limit, ("rms", "peak"), f"[limits] {name} has no key {{}}")
    good = bool(limit) and all(_is_number(each) and each >= 0 for each in limit.values())
    _require(good, f"[limits] {name}", _TABLES["limits"][1], stated)
    return limit


def _is_number(value: Any) -> bool:
    return type(value) is int or (type(value) is float and isfinite(value))


def _require(good: bool, name: str, wanted: str, value: object) -> None:
    if not good:
        raise InputError(f"{name} must be {wanted}, not {json.dumps(value, default=str)}")


def _check_types(keys: dict[str, Any]) -> None:
    for name in ("top", "sources", "adc_bits", "pins"):
        if name not in keys:
            raise InputError(
                f"{name} is missing; every design needs top, sources, adc_bits, [pins]"
            )
    for name, value in keys.items():
        if name == "top":
            _require(isinstance(value, str), name, "the name of a module, in quotes", value)
        elif name == "offset_binary":
            _require(isinstance(value, bool), name, "true or false", value)
        elif name == "angle_unit":
            good = isinstance(value, str) and value in UNITS_PER_LINE
            _require(good, name, '"lines", "radians" or "degrees"', value)
            if value != "lines" and "angle_scale" not in keys:
                raise InputError(f"state angle_scale too: the angle's code for 1.0 in {value}")
        elif name == "angle_scale":
            _require(_is_number(value) and 0 < value < 1e15, name, "a positive number", value)
        elif name in _RANGES:
            low, high = _RANGES[name]
            good = type(value) is int and low <= value <= high
            _require(good, name, f"a whole number from {low} to {high}", value)
        elif name in _TABLES:
            _require(isinstance(value, dict), name, f"a table, [{name}]", value)
            kinds, wanted = _TABLES[name]
            for key, entry in value.items():
                good = isinstance(entry, kinds)  # type: ignore[arg-type]
                good &= not isinstance(entry, float) or isfinite(entry)
                _require(good, f"[{name}] {key}", wanted, entry)
        else:
            good = isinstance(value, list) and all(isinstance(each, str) for each in value)
            good &= name != "sources" or bool(value)
            _require(good, name, 'a list of paths, such as ["src/*"]', value)


def _check_pins(keys: dict[str, Any]) -> None:
    pins = keys["pins"]
    check_names(pins, INPUT_PINS + OUTPUT_PINS, "[pins] has no key {}")
    for role in ("clock", "sin", "cos", "angle"):
        if role not in pins:
            raise InputError(f"[pins] {role} is missing; every design needs clock, sin, cos, angle")
    if "reset" in pins and "reset_n" in pins:
        raise InputError("[pins] has both reset and reset_n; keep one, and tie any other reset")
    if "out_valid" in pins and "done" in pins:
        raise InputError("[pins] has both out_valid and done; keep one")
    if not pins.keys() & {"out_valid", "done"} and "latency" not in keys:
        raise InputError(
            "without [pins] out_valid or done, state the latency in clocks: latency = N"
        )
    if "in_valid" not in pins and pins.keys() & {"busy", "done"}:
        raise InputError("[pins] busy and done need in_valid, which starts the design")
    if not pins.keys() & {"in_valid", "enable"} and keys.get("clocks_per_sample", 1) > 1:
        raise InputError("clocks_per_sample needs [pins] in_valid or enable, to mark the samples")


def _find(key: str, pattern: str, folder: Path) -> list[Path]:
    exists = Path.is_file if key == "sources" else Path.is_dir
    matches = sorted(glob.glob(pattern, root_dir=folder, recursive=True))  # noqa: PTH207
    names = [pattern] if exists(folder / pattern) else matches
    if not (paths := [(folder / name).resolve() for name in names if exists(folder / name)]):
        kind = "file" if key == "sources" else "folder"
        raise InputError(f"{key}: no {kind} matches {pattern!r}; {_neighbours(folder / pattern)}")
    return paths


def _neighbours(path: Path) -> str:
    folder = next(parent for parent in path.absolute().parents if parent.is_dir())
    entries = sorted(entry for entry in folder.iterdir() if not entry.name.startswith("."))
    names = [entry.name + "/" * entry.is_dir() for entry in entries]
    return f"{folder} holds: {', '.join(names[:30]) or 'nothing'}" + ", ..." * (len(names) > 30)
