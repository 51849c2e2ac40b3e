"""The VHDL package and the IP-XACT ports, read back and held against the elaborated Verilog."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

from sincos_dev.registers import vhdl
from sincos_dev.registers.exports import IP_XACT
from sincos_tb.compilers import Design
from sincos_tb.elaboration import elaborate
from sincos_tools.errors import InputError

ROOT = Path(__file__).parents[3]
PACKAGE = (ROOT / vhdl.PACKAGE).read_text()
COMPONENTS = dict(re.findall(r"component (\w+) is(.*?)end component", PACKAGE, re.DOTALL))
FUNCTIONS = {"clog2": lambda n: (n - 1).bit_length(), "choose": lambda c, a, b: a if c else b}
OTHER_WIDTHS = {"ADC_BITS": 16, "ANGLE_BITS": 20, "COUNT_BITS": 40, "LINES": 2500, "IN_BITS": 12}
# Those of VHDL-2008 that Verilog would accept as a name.
RESERVED = """abs access after alias all architecture array assert attribute block body buffer bus
    component configuration constant context cover disconnect downto elsif entity exit file generic
    group guarded impure in inertial is label linkage literal loop map mod new next null of on open
    others out package port postponed procedure process property protected pure range record
    register reject rem report return rol ror select sequence severity shared signal sla sll sra srl
    subtype then to transport type unaffected units until variable when with""".split()  # noqa: SIM905


def verilog(module, parameters):
    top = elaborate(Design(module, parameters))
    sides = (("in", top.inputs), ("out", top.outputs))
    return list(top.parameters), {p.name: (way, p.bits) for way, ports in sides for p in ports}


def width(left, values):
    return eval(left or "0", FUNCTIONS | values) + 1


def test_the_package_has_every_top():
    assert COMPONENTS.keys() > {path.stem for path in ROOT.glob("rtl/top/*.v")}


@pytest.mark.parametrize("module", COMPONENTS)
def test_a_component_has_the_generics_and_ports_of_its_module(module):
    text = COMPONENTS[module]
    generics = re.findall(r"(\S+) : integer := (-?\d+)", text)
    ports = re.findall(r"(\w+) : (\w+) std_logic(?:_vector\((.*) downto 0\))?", text)
    names = [name.lower() for name, *_ in generics + ports]
    assert len({*names}) == len(names) and not {*names} & {*RESERVED}
    assert not [name for name in names if "__" in name or name.endswith("_")]

    defaults = {name.strip("\\"): int(value) for name, value in generics}
    others = {name: value for name, value in OTHER_WIDTHS.items() if name in defaults}
    others |= {"BITS": 24} if "BITS" in defaults and module != "sincos_serial_adc" else {}
    for given in ({}, others):
        declared = {name: (way, width(left, defaults | given)) for name, way, left in ports}
        assert (list(defaults), declared) == verilog(module, given)


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("#(parameter A = 1) (input wire [A%2:0] a)", "cannot write A%2 in VHDL"),
        ('#(parameter A = "text") (input wire a)', "default of A is no plain number"),
        ("(input wire [3:1] a)", "lowest bit of a is not 0"),
    ],
)
def test_what_the_package_cannot_say_is_refused(header, cause):
    with pytest.raises(InputError, match=cause):
        vhdl.package({"odd": (Path("rtl/top/odd.v"), f"module odd {header}; endmodule")})


def test_ip_xact_has_the_parameters_ports_and_buses():
    component = ElementTree.parse(ROOT / IP_XACT)
    defaults = {
        each.get("parameterId"): int(each.findtext("{*}value"))
        for each in component.findall("{*}parameters/{*}parameter")
    }
    for given in ({}, {"ADC_BITS": 11}):
        ports = {
            port.findtext("{*}name"): (
                port.findtext(".//{*}direction"),
                width(port.findtext(".//{*}left"), defaults | given),
            )
            for port in component.findall(".//{*}port")
        }
        assert (list(defaults), ports) == verilog("sincos_axi", given)
    buses = {
        bus.findtext("{*}name"): {
            pair.findtext("{*}logicalPort/{*}name"): pair.findtext("{*}physicalPort/{*}name")
            for pair in bus.findall(".//{*}portMap")
        }
        for bus in component.findall(".//{*}busInterface")
    }
    stream = {name: f"m_axis_{name.lower()}" for name in ("TDATA", "TVALID", "TREADY")}
    assert buses["m_axis"] == stream | {"ACLK": "clk"}
    assert len(buses["s_axil"]) == 18 and buses["s_axil"]["WSTRB"] == "s_axil_wstrb"
    reference = component.find(".//{*}memoryMapRef").get("memoryMapRef")
    assert reference == component.findtext(".//{*}memoryMap/{*}name")
