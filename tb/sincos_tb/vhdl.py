"""Read the top entity of a VHDL design: its declarations from the text, their sizes from GHDL."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from sincos_tb.compilers import Sources, ghdl_command
from sincos_tb.elaboration import ElaborationError, Top
from sincos_tb.pinout import Port
from sincos_tb.templates import render
from sincos_tb.toolchain import ToolError, run_tool

_ENTITY = r"""(?isx)
    (?P<context>(?:\b(?:library|use|context)\s[^;]*;\s*)*) \bentity\s+{}\s+is\s+
    (?:generic\s*\((?P<generics>.*?)\)\s*;\s*)?
    port\s*\((?P<ports>.*?)\)\s*;(?!\s*(?:signal\s+)?\w+\s*[,:])"""
_DECLARATION = r"""(?isx) \s*(?:(?:signal|constant)\s)? ([\w\s,]+) :\s*
    (?:(in|out|inout|buffer)\s)? \s*(.+?)\s* (?::=(.*))?"""


class Declaration(NamedTuple):
    mode: str
    subtype: str
    value: str | None


@dataclass(frozen=True)
class Entity:
    """Names are in lower case."""

    name: str
    context: str  # its library and use clauses
    generics: dict[str, Declaration]
    ports: dict[str, Declaration]
    kinds: dict[str, str]  # of each port that is a vector, logic, boolean or integer


def survey_vhdl(sources: Sources) -> Sources:
    """Find the entities, and the library in which the units look for each other."""
    text = _code(sources).lower()
    units = re.findall(r"\b(entity|package)\s+(\w+)\s+is\b", text)
    used = re.findall(r"\b(?:use|entity)\s+(?!(?:ieee|std|work)\.)(\w+)\.(\w+)", text)
    own = [f"--work={library}" for library, unit in used if unit in [name for _, name in units]]
    entities = tuple(name for kind, name in units if kind == "entity")
    return replace(sources, modules=entities, ghdl_options=tuple(own[:1]))


def read_entity(
    sources: Sources, name: str, values: Mapping[str, int | float | str]
) -> tuple[Sources, Top, Entity]:
    """With these values for its generics. The sources that come back have their standard."""
    if not (found := re.search(_ENTITY.format(name), _code(sources))):
        raise ElaborationError(f"the entity {name} has no ports")
    generics, ports = (dict(_declarations(found[part] or "")) for part in ("generics", "ports"))
    for key, generic in generics.items():
        if key in values:
            generics[key] = generic._replace(value=_literal(values[key], generic.subtype))
        elif not generic.value:
            raise ElaborationError(f"[parameters] {key} is missing; that generic has no default")
    entity = Entity(name, found["context"], generics, ports, {})
    sources, dump = _dump_ports(sources, entity)
    sides: tuple[list[Port], list[Port]] = [], []
    for number, (key, port) in enumerate(ports.items()):
        mark, bits = re.split(r"[\s(]", port.subtype.lower())[0], 0
        if variable := re.search(rf"\$var (reg|integer) (\d+) \S+ pin_{number}\b(\[)?", dump):
            scalar = "boolean" if mark == "boolean" else variable[1].replace("reg", "logic")
            entity.kinds[key], bits = "vector" if variable[3] else scalar, int(variable[2])
        sides[port.mode != "in"].append(Port(key, bits, mark in ("signed", "sfixed", "integer")))
    return sources, Top(tuple(sides[0]), tuple(sides[1]), tuple(generics), ""), entity


def _code(sources: Sources) -> str:
    text = "\n".join(path.read_text(encoding="latin-1") for path in sources.paths)
    return re.sub(r"""(?s)('"'|"[^"\n]*")|--[^\n]*|/\*.*?\*/""", r"\1", text)


def _declarations(text: str) -> Iterator[tuple[str, Declaration]]:
    for part in filter(str.strip, text.split(";")):
        if not (found := re.fullmatch(_DECLARATION, part)):
            raise ElaborationError(f"cannot read the declaration {' '.join(part.split())!r}")
        for name in found[1].lower().split(","):
            yield name.strip(), Declaration((found[2] or "in").lower(), found[3], found[4])


def _literal(value: int | float | str, subtype: str) -> str:
    if subtype.lower().startswith("string"):
        return '"' + str(value).replace('"', '""') + '"'
    real = subtype.lower().startswith("real") and not isinstance(value, str)
    return f"{value:.17e}" if real else str(value)


def _dump_ports(sources: Sources, entity: Entity) -> tuple[Sources, str]:
    """The head of a VCD file, with a signal like each port. Older code may not be VHDL-2008."""
    errors, probe = [], {"sincos_design.vhd": render("design.vhd", entity=entity, module=None)}
    for standard in ("--std=08", "--std=93c"):
        tried = replace(sources, ghdl_options=(*sources.ghdl_options, standard))
        with TemporaryDirectory() as folder:
            command = ghdl_command(tried, Path(folder), probe, "sincos_ports")
            try:
                return tried, run_tool([*command, "--vcd=-"], sources.folder)
            except ToolError as error:
                lines = re.findall(r"(?m)^.*:\d+:\d+:(?!warning).*", error.output)
                if not lines:
                    raise
                errors.append(lines[0].removeprefix(f"{folder}/"))
    raise ElaborationError("; as VHDL-93, ".join(dict.fromkeys(errors)))
