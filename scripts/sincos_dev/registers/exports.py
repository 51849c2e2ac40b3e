"""The register map as a C header, IP-XACT and a Python dictionary."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from peakrdl_ipxact import IPXACTExporter
from systemrdl import RDLCompiler
from systemrdl.node import AddrmapNode, FieldNode, Node, RegfileNode, RegNode

from sincos_dev.registers.interface import Interface
from sincos_dev.registers.render import render
from sincos_tb.toolchain import run_tool

SOURCE = Path("registers/sincos_axi.rdl")
C_HEADER = Path("registers/sincos_axi.h")
IP_XACT = Path("registers/sincos_axi.xml")
PYTHON_MAP = Path("models/sincos_models/drive/register_map.py")

NOTICE = f"Generated from {SOURCE.name} by `make registers`. Do not edit."
_GROUPS_WITH_A_STRUCT = ("now", "captured")  # version 0.1 offered them


def access(field: FieldNode) -> str:
    return "w1c" if field.get_property("woclr") else field.get_property("sw").name


def needs(node: Node) -> str | None:
    """The parameter that builds the register, or the group that it is in."""
    holder = node.parent if isinstance(node.parent, RegfileNode) else node
    return holder.get_property("needs", default=None)


def _field(field: FieldNode) -> str:
    reset = field.get_property("reset")
    return f"{field.inst_name!r}: Field({field.lsb}, {field.width}, {access(field)!r}, {reset})"


def _python_map(top: AddrmapNode) -> str:
    lines = [
        f'"""Addresses and fields of `sincos_axi`.\n\n{NOTICE}\n"""\n',
        "from sincos_models.drive.register import Field, Register\n",
        "REGISTERS: dict[str, Register] = {",
    ]
    for node in top.descendants():
        if isinstance(node, RegNode):
            name = node.get_rel_path(top, hier_separator="_")
            fields = ", ".join(map(_field, node.fields()))
            part = f", {needs(node)!r}" if needs(node) else ""
            lines.append(f"{name!r}: Register(0x{node.absolute_address:03X}, {{{fields}}}{part}),")
    return "\n".join([*lines, "}\n"])


def _c_header(top: AddrmapNode) -> str:
    """PeakRDL's own needs C11 and GNU attributes, and offers the addresses only as a struct."""
    members, groups, end = [], [], 0
    for node in top.children():
        assert isinstance(node, RegNode | RegfileNode)
        if gap := node.address_offset - end:
            members.append(f"uint32_t RESERVED_{end:x}_{end + gap - 1:x}[{gap // 4}]")
        end = node.address_offset + node.size
        if isinstance(node, RegNode):
            members.append(f"uint32_t {node.inst_name}")
        elif node.inst_name in _GROUPS_WITH_A_STRUCT:
            groups.append(node)
            members.append(f"sincos_axi__{node.inst_name}_t {node.inst_name}")
        else:
            members += [f"uint32_t {node.inst_name}_{r.inst_name}" for r in node.registers()]
    registers = [node for node in top.descendants() if isinstance(node, RegNode)]
    return render(
        C_HEADER, notice=NOTICE, top=top, registers=registers, groups=groups, members=members
    )


def _ip_xact(exported: str, module: Interface, sources: list[str]) -> str:
    """PeakRDL writes the register map. The ports, the buses and the sources go around it."""
    head, start, rest = exported.partition("\n  <ipxact:memoryMaps>")
    memory_maps = (start + rest).rpartition("</ipxact:component>")[0].strip("\n")
    return render(IP_XACT, head=head, memory_maps=memory_maps, module=module, sources=sources)


def _formatted(python: str, scratch: Path) -> str:
    path = scratch / "formatted.py"
    path.write_text(python)
    run_tool([sys.executable, "-m", "ruff", "format", "--isolated", "--line-length=100", path])
    return path.read_text()


def elaborate(source: str) -> AddrmapNode:
    compiler = RDLCompiler()
    with TemporaryDirectory() as folder:
        path = Path(folder, SOURCE.name)
        path.write_text(source)
        compiler.compile_file(str(path))
        return compiler.elaborate().top


def exports(top: AddrmapNode, module: Interface, sources: list[str]) -> dict[Path, str]:
    """The text of each file, by its path in the checkout. `sources` are paths below rtl/."""
    version = top.get_child_by_name("version")
    assert isinstance(version, RegNode)
    release = ".".join(str(field.get_property("reset")) for field in reversed(version.fields()))
    with TemporaryDirectory() as folder:
        scratch = Path(folder)
        ip_xact = IPXACTExporter(vendor="sincos-cores", library="sincos", version=release)
        ip_xact.export(top, str(scratch / IP_XACT.name))
        return {
            C_HEADER: _c_header(top),
            IP_XACT: _ip_xact((scratch / IP_XACT.name).read_text(), module, sources),
            PYTHON_MAP: _formatted(_python_map(top), scratch),
        }
