"""Check a design file against its RTL, and wrap the RTL in the pins that the bench drives."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from sincos_tb.backends.block import BlockPinout
from sincos_tb.compilers import SIMULATORS, Design, Sources
from sincos_tb.elaboration import ElaborationError, Top, elaborate, survey
from sincos_tb.pinout import WAITING, Pinout, Port
from sincos_tb.templates import render
from sincos_tb.vhdl import read_entity, survey_vhdl
from sincos_tools.errors import InputError
from sincos_tools.qualifying.design_file import (
    INPUT_PINS,
    OUTPUT_PINS,
    UNITS_PER_LINE,
    DesignFile,
    check_names,
    read_design_file,
)

WRAPPER = "sincos_design"
_WIDEST = 48  # of an angle; a wider count is cut to this
_OWN_DEFINES = {"verilator": "VERILATOR", "icarus": "__ICARUS__"}
_WIDTHS = {"angle": (2, _WIDEST), "count": (2, 1024)}  # the other roles have one bit, or the ADC's
_DRIVERS = ("clk", "rst", "rst", "in_enable", "in_valid", "in_sin", "in_cos")  # of INPUT_PINS


class Slice(NamedTuple):
    """The bits of a port that a pin names."""

    port: Port
    low: int
    bits: int


@dataclass(frozen=True)
class Wiring:
    file: DesignFile
    sim: str
    sources: Sources
    pinout: Pinout  # of the wrapper
    slices: dict[str, Slice]  # by key of [pins]
    doubt: str  # an error that slang found, which the simulator may let pass
    turn: float  # steps of the angle in a line
    signed: bool = False  # whether the angle must be read so; the trial finds out

    @property
    def files(self) -> list[Path]:
        return [self.file.path, *self.sources.paths, *self.sources.headers]


def wire_design(path: str | PathLike[str], sim: str) -> Wiring:
    """VHDL runs on GHDL, whichever simulator is named."""
    with about(path):
        file = read_design_file(Path(path))
        if sim not in (*SIMULATORS, *["ghdl"] * file.vhdl):
            raise InputError(f"Verilog runs on --sim {' or '.join(SIMULATORS)}, not {sim!r}")
        sources, top, language = _read_vhdl(file) if file.vhdl else _read_verilog(file, sim)
        problem = f"[parameters] {file.top} has no parameter {{}}"
        check_names(file.parameters, top.parameters, problem)
        slices = _slices(file, top.outputs, OUTPUT_PINS, "output") | _inputs(file, top)
        turn = _turn(file, slices["angle"].bits)
    pinout = _wrap(file, top, slices, turn=turn, **language)
    return Wiring(file, "ghdl" if file.vhdl else sim, sources, pinout, slices, top.error, turn)


def _read_verilog(file: DesignFile, sim: str) -> tuple[Sources, Top, dict[str, Any]]:
    """The last is what only this language's wrapper needs."""
    folder = file.path.parent.resolve()
    folders = (*file.include_dirs, folder, *(source.parent for source in file.sources))
    defines = {_OWN_DEFINES[sim]: 1} | {k: v for k, v in file.defines.items() if v is not False}
    texts = {name: "1" if value is True else str(value) for name, value in defines.items()}
    sources = survey(Sources(file.sources, tuple(dict.fromkeys(folders)), texts, folder))
    check_names([file.top], sources.modules, "top: the sources have no module {}")
    parameters = {name: _literal(value) for name, value in file.parameters.items()}
    top = elaborate(Design(file.top, parameters, sources=sources))
    return sources, top, {"parameters": parameters}


def _read_vhdl(file: DesignFile) -> tuple[Sources, Top, dict[str, Any]]:
    sources = survey_vhdl(Sources(file.sources, folder=file.path.parent.resolve()))
    check_names([file.top], sources.modules, "top: the sources have no entity {}")
    sources, top, entity = read_entity(sources, file.top, file.parameters)
    return sources, top, {"entity": entity}


@contextmanager
def about(path: str | PathLike[str]) -> Iterator[None]:
    """Begin the message of any bad input with the name of the design file."""
    try:
        yield
    except (InputError, ElaborationError) as error:
        raise InputError(f"{path}: {error}") from error


def _literal(value: int | float | str) -> str:
    if isinstance(value, str):
        verilog = re.fullmatch(r"-?\d*'s?[bodh][\da-f_]+|\w+::\w+", value, re.IGNORECASE)
        return value if verilog else '"' + re.sub(r'["\\]', r"\\\g<0>", value) + '"'
    if isinstance(value, float):
        return repr(value)
    size = "" if abs(value) < 1 << 31 else f"{max(64, value.bit_length() + 1)}'sd"
    return f"{'-' * (value < 0)}{size}{abs(value)}"


def _inputs(file: DesignFile, top: Top) -> dict[str, Slice]:
    ports = {port.name: port for port in top.inputs}
    for name, port in ports.items():
        if not port.bits and not (file.vhdl and isinstance(file.tie.get(name), str)):
            raise InputError(
                f"the port {name} is no plain vector, so the bench cannot drive it; "
                + f'[tie] it to a VHDL value, as in {name} = "idle", or ' * file.vhdl
                + f"wrap {file.top} in a module whose inputs are plain vectors"
            )
    slices = _slices(file, top.inputs, INPUT_PINS, "input")
    check_names(file.tie, ports, f"[tie]: {file.top} has no input {{}}")
    mapped = [(f"[pins] {role}", each.port.name) for role, each in slices.items()]
    driven: dict[str, str] = {}
    for key, name in [*mapped, *(("[tie]", name) for name in file.tie)]:
        if driven.setdefault(name, key) != key:
            raise InputError(f"{driven[name]} and {key} both drive {name}")
    for name, value in file.tie.items():
        bits = ports[name].bits
        if bits and (isinstance(value, str) or not -(1 << bits - 1) <= value < 1 << bits):
            raise InputError(f"[tie] {name} = {value!r} does not fit its {_bits(bits)}")
    if floating := [name for name in ports if name not in driven]:
        raise InputError(
            f"inputs of {file.top} that are neither in [pins] nor in [tie]: {', '.join(floating)}"
        )
    return slices


def _slices(
    file: DesignFile, among: Sequence[Port], roles: Sequence[str], side: str
) -> dict[str, Slice]:
    ports, slices = {port.name: port for port in among if port.bits}, {}
    for role in filter(file.pins.__contains__, roles):
        text, key, code = file.pins[role], f"[pins] {role}", role in ("sin", "cos")
        part = (code or side == "output") and re.fullmatch(r"(.+)\[(\d+)(?::(\d+))?\]", text)
        name = part[1] if part else text
        check_names([name], ports, f"{key}: {file.top} has no {side} {{}}")
        port = ports[name]
        high, low = (int(part[2]), int(part[3] or part[2])) if part else (port.bits - 1, 0)
        if not low <= high < port.bits:
            raise InputError(f"{key}: {text} is not a part of {name}[{port.bits - 1}:0]")
        bits = high - low + 1
        least, most = _WIDTHS.get(role, (1, 1))
        if code and port.bits > _WIDEST:
            raise InputError(f"{key}: {name} has {_bits(port.bits)}; the most is {_WIDEST}")
        if code and bits != file.adc_bits:
            raise InputError(
                f"{key}: {text} has {_bits(bits)}, but adc_bits is {file.adc_bits}"
                + f"; to use a part, write {name}[{file.adc_bits - 1}:0]" * (bits > file.adc_bits)
            )
        if not code and not least <= bits <= most:
            wanted = f"{least} to {most}" if most > least else most
            raise InputError(f"{text} has {_bits(bits)}, but {key} needs {wanted}")
        slices[role] = Slice(port, low, min(bits, _WIDEST))
    return slices


def _bits(count: int) -> str:
    return f"{count} bit" + "s" * (count != 1)


def _turn(file: DesignFile, bits: int) -> float:
    turn = file.angle_scale * UNITS_PER_LINE[file.angle_unit] if file.angle_scale else 1 << bits
    if not 4 <= turn <= 1 << bits:
        raise InputError(
            f"angle_scale gives a line {turn:g} steps, but {file.pins['angle']} has "
            f"{_bits(bits)}, so it must be 4 to {1 << bits}"
        )
    return turn


def _wrap(file: DesignFile, top: Top, slices: dict[str, Slice], **values: Any) -> Pinout:
    codes = [
        Port(f"in_{role}", slices[role].port.bits, not file.offset_binary)
        for role in ("sin", "cos")
    ]
    for_waves = Port("angle_signed"), Port("expect_true_angle", slices["angle"].bits)
    inputs = (Port("rst"), Port("in_enable"), Port("in_valid"), *codes, *for_waves)
    results = [Port(f"out_{role}", slices[role].bits) for role in _WIDTHS if role in slices]
    tied = [port for port in top.inputs if port.bits and port.name in file.tie]
    connected = [*dict.fromkeys(each.port for each in slices.values()), *tied]
    suffix = ".vhd" if file.vhdl else ".v"
    source = render(
        f"design{suffix}",
        module=WRAPPER,
        file=file,
        top=top,
        inputs=inputs,
        results=results,
        slices=slices,
        connected=connected,
        wires={port.name: f"port_{number}" for number, port in enumerate(connected)},
        drivers={r: wire for r, wire in zip(INPUT_PINS, _DRIVERS, strict=True) if r in slices},
        ties={port.name: int(file.tie[port.name]) % (1 << port.bits) for port in tied},
        # With no in_valid, a strobe may be high before the first result.
        timed=not file.strobe or ("in_valid" not in slices and file.latency is not None),
        **values,
    )
    observed = (Port("out_valid"), Port(WAITING), *results)
    return BlockPinout(WRAPPER, {}, (), (), inputs, observed, {WRAPPER + suffix: source})
