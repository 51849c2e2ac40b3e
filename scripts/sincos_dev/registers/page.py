"""The register map as a page: a row for each register, with its fields."""

from pathlib import Path

from systemrdl.node import AddressableNode, AddrmapNode, FieldNode, Node, RegNode

from sincos_dev.registers.exports import NOTICE, access, needs
from sincos_models.cores.settings import SETTINGS
from sincos_tools.markdown import markdown_table

PAGE = Path("docs/registers.md")

_LEGEND = """Access is r, w (reads as 0), rw, or w1c (write 1 to clear). Bits are in square
brackets, unless they are all 32. A reset value follows `=`, unless it is 0 or depends on the build.
A `WITH_` parameter names the [optional part](axi.md#optional-parts) that a register needs;
`WITH_LINK` and `WITH_RECORDER` stand for `sincos_encoder` with a [link](link.md)."""


def _text(node: Node) -> str:
    """Its name and description, as sentences. Without a name, SystemRDL gives the identifier."""
    name, description = node.get_property("name"), node.get_property("desc") or ""
    sentences = [name] * (name != node.inst_name) + [" ".join(description.split())]
    return ". ".join(filter(None, sentences))


def _declared(name: str, field: FieldNode) -> str:
    bits = {1: f"[{field.lsb}]", 32: ""}.get(field.width, f"[{field.msb}:{field.lsb}]")
    reset = field.get_property("reset")
    if not isinstance(reset, int) or reset == 0:
        return f"`{name}{bits}`"
    return f"`{name}{bits}=0x{reset:X}`" if reset > 255 else f"`{name}{bits}={reset}`"


def _row(node: AddressableNode, text: str) -> list[str]:
    name, fields = f"`{node.inst_name}`", node.fields() if isinstance(node, RegNode) else []
    if [field.inst_name for field in fields] == ["value"]:
        name = _declared(node.inst_name, fields[0])
    else:
        for field in fields:
            text += f" <br>{_declared(field.inst_name, field)} {_text(field)}".rstrip()
    kind = "/".join(dict.fromkeys(map(access, fields))) or "r"
    return [f"0x{node.address_offset:03X}", f"{name} {kind}", text]


def _words(top: AddrmapNode, group: str) -> list[list[str]]:
    words = [n for n in top.descendants() if isinstance(n, RegNode)]
    return [_row(word, _text(word)) for word in words if f".{group}." in word.get_path()]


def page(top: AddrmapNode) -> str:
    nodes = [node for node in top.children() if isinstance(node, AddressableNode)]
    settings = [
        f"`{n.inst_name}` 0x{n.address_offset:03X}" for n in nodes if n.inst_name in SETTINGS
    ]
    rows = [
        _row(node, _text(node) + (f" (`{needs(node)}`)" if needs(node) else ""))
        for node in nodes
        if node.inst_name not in SETTINGS
    ]
    sample = _words(top, "now")
    filtered = [row for row in _words(top, "filtered") if row not in sample]
    parts = [
        "# Registers",
        f"The registers of [`sincos_axi`](axi.md), and of [`sincos_encoder`](link.md). {NOTICE}",
        _text(top),
        _LEGEND,
        "## Map",
        markdown_table(["address", "register", "meaning"], rows),
        "## Settings",
        "These are rw, with [the core's](cores.md#settings) widths, defaults and meanings.",
        ",\n".join(settings),
        "## A sample",
        "`now`, `captured`, `instant` and `strobed` each hold these words.",
        markdown_table(["offset", "register", "meaning"], sample),
        "`filtered` differs in these:",
        markdown_table(["offset", "register", "meaning"], filtered),
    ]
    return "\n\n".join(parts) + "\n"
