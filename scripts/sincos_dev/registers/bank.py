"""The sections of the RTL in which each part stores and answers for its own registers."""

import textwrap
from collections.abc import Iterable, Sequence
from fnmatch import fnmatchcase
from itertools import groupby
from typing import NamedTuple

from systemrdl.node import AddrmapNode, FieldNode, RegNode

from sincos_dev.registers.exports import access, needs
from sincos_models.cores.formats import STATUS_BITS
from sincos_models.cores.settings import SETTINGS
from sincos_models.drive.flash_image import SAVED, TUNED

# Registers, or single fields of those that parts share. One that is stored or pulsed becomes a
# `reg` of its name. For one that is only read, the part declares a signal of its name.
_BANKS = {
    "front end": "control.offset_binary control.invert_index",
    "core": "id version build_info lines nodes angle_nodes state flags command.load* load_* "
    "parts.watchdog watchdog_limit calibrated",
    "motion": "command.preset command.shift command.set_turns control.invert_direction "
    "preset_angle preset_count_* preset_turns input_delay parts.instant "
    "mechanical_offset velocity_filter position_filter filter_* pole_pairs electrical* uvw_* "
    "parts.preset parts.mechanical parts.velocity parts.filter parts.commutation",
    "abz": "abz_* parts.abz",
    "stream": "control.stream_enable stream_* parts.stream",
    "host": "command.restart command.capture parts.capture",
    "place": "command.place preset_mechanical",
    "link": "command.save flash",
    "recorder": "command.record record_*",
}
_WIDTHS = {"flags": STATUS_BITS, "nodes": 17}  # of signals that are not as wide as their fields


class _Signal(NamedTuple):
    name: str  # or, if it is only read, an expression
    lsb: int
    bits: int
    access: str
    reset: int


def _signal(name: str, fields: Sequence[FieldNode]) -> _Signal:
    first, lsb = fields[0], fields[0].lsb
    bits = _WIDTHS.get(name, fields[-1].msb + 1 - lsb)
    reset = sum(int(str(f.get_property("reset") or 0)) << f.lsb - lsb for f in fields)
    if first.parent.inst_name == "parts":
        name = f"WITH_{name.upper()}[0]"
    elif first.get_property("hw").name == "na":
        name = f"{bits}'h{reset:X}"
    return _Signal(name, lsb, bits, access(first), reset)


def _signals(register: RegNode, patterns: list[str]) -> list[_Signal]:
    def chosen(name: str) -> bool:
        return any(fnmatchcase(name, pattern) for pattern in patterns)

    name, fields = register.inst_name, register.fields()
    if chosen(name):
        return [_signal(name, fields)]
    return [_signal(f.inst_name, [f]) for f in fields if chosen(f"{name}.{f.inst_name}")]


def _joined(names: Iterable[str]) -> str:
    listed = ", ".join(names)
    return f"{{{listed}}}" if "," in listed else listed


def _answer(signals: list[_Signal]) -> str:
    terms, end = [], 0
    for signal in signals:
        if signal.access != "w":
            terms += [f"{signal.lsb - end}'d0"] * (signal.lsb > end) + [signal.name]
            end = signal.lsb + signal.bits
    return _joined(reversed([*terms, *[f"{32 - end}'d0"] * (end < 32), "1'b1"]))


def _read_if(name: str) -> str:
    """Of the core's registers, a build with no host reads only those that it saves as they are."""
    if name == "skew":
        return "HOSTED == 1 || SKEW == 1"
    if name in TUNED:
        return "HOSTED == 1 || TUNABLE == 1"
    return "" if name in SETTINGS else "HOSTED == 1"


def _bank(top: AddrmapNode, part: str, patterns: list[str]) -> list[str]:
    reads, writes, stored = [], [], []
    for register in top.registers():
        if not (signals := _signals(register, patterns)):
            continue
        name, label = register.inst_name, f"    12'h{register.absolute_address:03X}: "
        label += f"if ({needs(register)} == 1) " if needs(register) else ""
        answer = _answer(signals)
        if part == "core" and _read_if(name):
            answer = f"{_read_if(name)} ? {answer} : HIT"
        reads.append(f"{label}bank_answer <= {answer};")
        if signals[0].access != "r":
            label += "if (TUNABLE == 1) " * (name in TUNED)
            place = f"{signals[-1].lsb + signals[-1].bits - 1}:{signals[0].lsb}"
            writes.append(f"{label}{_joined(s.name for s in signals[::-1])} <= bus_wdata[{place}];")
            stored += signals
    widths = groupby(sorted(stored, key=lambda s: s.bits), key=lambda s: s.bits)
    pulses = _joined(s.name for s in stored if s.access == "w")
    zeros = _joined(s.name for s in stored if not s.reset)
    lines = [
        "// verilog_format: off",
        *(
            f"reg {f'[{bits - 1}:0] ' * (bits > 1)}{', '.join(s.name for s in group)};"
            for bits, group in widths
        ),
        "reg [32:0] bank_answer;",
        "wire unused_wdata = &bus_wdata;",
        "always @(posedge clk) begin",
        "  bank_answer <= 0;",
        "  case ({bus_word, 2'b00})",
        *reads,
        "    default: ;",
        "  endcase",
        *[f"  {pulses} <= 0;"] * bool(pulses),
        "  if (rst) begin",
        *[f"    {zeros} <= 0;"] * bool(zeros),
        *(f"    {s.name} <= {s.reset};" for s in stored if s.reset),
        "  end else if (bus_store) case ({bus_word, 2'b00})",
        *writes,
        "    default: ;",
        "  endcase",
        "end",
        "// verilog_format: on",
    ]
    return [part for line in lines for part in textwrap.wrap(line, 98, subsequent_indent=" " * 8)]


def _mask(top: AddrmapNode, title: str, names: Iterable[str]) -> str:
    mask = sum(1 << r.absolute_address // 4 for r in top.registers() if r.inst_name in names)
    return f"localparam [127:0] {title} = 128'h{mask:032X};"


def sections(top: AddrmapNode) -> dict[str, list[str]]:
    banks = {part: patterns.split() for part, patterns in _BANKS.items()}
    banks["core"] += SETTINGS
    found = {f"{part} registers": _bank(top, part, patterns) for part, patterns in banks.items()}
    return found | {"saved words": [_mask(top, "SAVED", SAVED), _mask(top, "TUNED", TUNED)]}
