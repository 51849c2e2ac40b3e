"""A Verilog module's parameters and ports, with each width as it is written."""

from pathlib import Path
from typing import Any, NamedTuple

from pyslang import SourceManager
from pyslang.syntax import SyntaxNode, SyntaxTree

from sincos_tools.errors import InputError

_DIRECTIONS = {"input": "in", "output": "out", "inout": "inout"}


class Pin(NamedTuple):
    name: str
    direction: str  # in, out or inout
    left: Any  # slang's expression for the top bit; None for a single wire


class Interface(NamedTuple):
    name: str
    parameters: dict[str, int]  # their defaults
    pins: list[Pin]
    tree: SyntaxTree  # owns the expressions


def _nodes(separated: Any) -> list[Any]:
    return [each for each in separated if isinstance(each, SyntaxNode)]


def read_interface(path: Path, verilog: str) -> Interface:
    tree = SyntaxTree.fromFileInMemory(verilog, SourceManager())
    root: Any = tree.root
    header = root.members[0].header
    parameters, pins = {}, []
    for declaration in _nodes(header.parameters.declarations) if header.parameters else ():
        for each in _nodes(declaration.declarators):
            default = words_of(each.initializer.expr)
            if not default.removeprefix("-").isdecimal():
                raise InputError(f"{path}: the default of {each.name.valueText} is no plain number")
            parameters[each.name.valueText] = int(default)
    for port in _nodes(header.ports.ports):
        name, ranges = port.declarator.name.valueText, list(port.header.dataType.dimensions)
        bounds = ranges[0].specifier.selector if ranges else None
        if bounds is not None and words_of(bounds.right) != "0":
            raise InputError(f"{path}: the lowest bit of {name} is not 0")
        direction = _DIRECTIONS[port.header.direction.valueText]
        pins.append(Pin(name, direction, None if bounds is None else bounds.left))
    return Interface(header.name.valueText, parameters, pins, tree)


def words_of(expression: Any) -> str:
    return str(expression).strip()
