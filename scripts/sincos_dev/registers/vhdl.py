"""The VHDL package that declares each module which can be used alone."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pyslang.syntax import SyntaxKind

from sincos_dev.registers.interface import Interface, read_interface, words_of
from sincos_dev.registers.render import render
from sincos_tools.errors import InputError

PACKAGE = Path("vhdl/sincos_components.vhd")

# Beside the tops.
_BLOCKS = (
    *("serial_adc", "resolver", "crossing", "watchdog"),
    *("position", "mechanical", "velocity", "filter", "commutation", "abz", "biss", "ssi"),
    "stream_frame",
)
_OPERATORS = {op: op for op in ("+", "-", "*", "/", "<", "<=", ">", ">=")} | {"==": "=", "!=": "/="}


def _expression(node: Any, names: Mapping[str, str]) -> str:
    def inner(child: Any) -> str:
        return _expression(child, names)

    match node.kind:
        case SyntaxKind.IntegerLiteralExpression:
            return words_of(node)
        case SyntaxKind.IdentifierName:
            return names[words_of(node)]
        case SyntaxKind.ParenthesizedExpression:
            return f"({inner(node.expression)})"
        case SyntaxKind.SimplePropertyExpr | SyntaxKind.SimpleSequenceExpr:  # an argument
            return inner(node.expr)
        case SyntaxKind.InvocationExpression if words_of(node.left) == "$clog2":
            return f"clog2({inner(node.arguments.parameters[0].expr)})"
        case SyntaxKind.ConditionalExpression:
            parts = (node.predicate.conditions[0].expr, node.left, node.right)
            return f"choose({', '.join(map(inner, parts))})"
    if hasattr(node, "right") and (operator := _OPERATORS.get(node.operatorToken.rawText)):
        return f"{inner(node.left)} {operator} {inner(node.right)}"
    raise InputError(f"cannot write {words_of(node)} in VHDL")


def _component(module: Interface) -> tuple[list[str], list[str]]:
    taken = {pin.name.upper() for pin in module.pins}
    names = {name: f"\\{name}\\" if name in taken else name for name in module.parameters}
    generics = [f"{names[name]} : integer := {value}" for name, value in module.parameters.items()]
    ports = [
        f"{pin.name} : {pin.direction} std_logic"
        + ("" if pin.left is None else f"_vector({_expression(pin.left, names)} downto 0)")
        for pin in module.pins
    ]
    return generics, ports


def package(modules: Mapping[str, tuple[Path, str]]) -> str:
    """`modules` has the path and the text of each, by its name."""
    names = sorted(name for name, (path, _) in modules.items() if path.parent.name == "top")
    names += [f"sincos_{block}" for block in _BLOCKS]
    return render(PACKAGE, components={n: _component(read_interface(*modules[n])) for n in names})
