import shutil
import tomllib
from dataclasses import fields
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from sincos_dev.registers import __main__ as registers
from sincos_dev.registers.exports import C_HEADER, IP_XACT
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Table
from sincos_models.cores.formats import PARAMETER_BITS, STATUS_FLAGS, Fault, Parameters
from sincos_models.cores.settings import SETTINGS, Setting, Settings
from sincos_models.drive.axi import axi_parameters
from sincos_models.drive.programming import calibration_writes, setting_writes
from sincos_models.drive.register import Field
from sincos_models.drive.register_map import REGISTERS
from sincos_tb.compilers import Design, compile_icarus
from sincos_tb.toolchain import ToolError, require, rtl_sources, run_tool

ROOT = Path(__file__).parents[3]


def test_every_setting_has_a_register_of_its_name_width_and_default():
    first = REGISTERS["freeze"].address
    end = REGISTERS["instant_angle"].address
    assert {name: r.fields for name, r in REGISTERS.items() if first <= r.address < end} == {
        port.name: {"value": Field(0, port.metadata["bits"], "rw", port.default)}
        for port in fields(Settings)
    }


def test_faults_and_parameters_are_the_cores():
    masks = {name: field.mask for name, field in REGISTERS["faults"].fields.items()}
    assert masks == {fault.name.lower(): fault.value for fault in Fault}
    for name, nominal in Parameters()._asdict().items():
        assert REGISTERS[f"load_{name}"].fields == {"value": (0, PARAMETER_BITS, "rw", nominal)}
        assert REGISTERS[f"cal_{name}"].reset == nominal


def test_version_register_is_the_projects():
    version = REGISTERS["version"].unpack(REGISTERS["version"].reset)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert "{major}.{minor}.{patch}".format(**version) == project["version"]


@pytest.fixture
def checkout(tmp_path):
    for name in registers.generate(ROOT):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, tmp_path / name)
    return tmp_path


def test_check_passes_on_the_checkout_and_names_what_is_stale(checkout, capsys):
    edits = {
        "docs/cores.md": ("| 208 |", "| 209 |"),
        "registers/sincos_axi.h": ("_bw 32", "_bw 31"),
        "rtl/bus/sincos_bus_core.v": ("<= 208", "<= 209"),
        "rtl/sincos_hec.f": ("top/sincos_core.v\n", ""),
    }
    for name, edit in edits.items():
        (checkout / name).write_text((checkout / name).read_text().replace(*edit))

    assert registers.main(["--check", "--root", str(checkout)]) == 1
    assert [line.split()[0] for line in capsys.readouterr().err.splitlines()] == list(edits)
    assert registers.main(["--root", str(checkout)]) == 0
    for name in edits:
        assert (checkout / name).read_text() == (ROOT / name).read_text()


def test_one_definition_gives_a_setting_its_port_and_register_and_no_released_pin(
    checkout, monkeypatch
):
    new = Setting("trim", -3, 5, "an example", core_only=True, signed=True)
    monkeypatch.setitem(SETTINGS, "trim", new)
    assert registers.main(["--root", str(checkout)]) == 0
    assert "`trim` 0x" in (checkout / "docs/registers.md").read_text()
    assert "| `trim` | 5 | -3 | an example |" in (checkout / "docs/cores.md").read_text()
    bench = """module check; reg clk = 0; sincos_axi axi (.clk(clk), .rst(1'b1)); sincos_hec hec ();
        initial begin #1 clk = 1; #1 $display("%0d %0d", axi.corrector.core.trim, hec.core.trim);
        end endmodule"""
    (checkout / "check.v").write_text(bench)
    sources = ["-fsincos_axi.f", "top/sincos_hec.v", "../check.v"]
    run_tool([require("iverilog"), "-g2005", "-scheck", "-osim", *sources], checkout / "rtl")
    assert run_tool([require("vvp"), "sim"], checkout / "rtl").split() == ["-3", "-3"]


def test_new_flags_get_their_fields_and_change_no_rtl_behind_the_core(monkeypatch):
    before = registers.generate(ROOT)
    for name in ("one", "two"):
        monkeypatch.setitem(STATUS_FLAGS, name, "an example")
    after = registers.generate(ROOT)
    assert f"SINCOS_AXI__FLAGS__TWO_bp {len(STATUS_FLAGS) - 1}\n" in after[C_HEADER]
    changed = {path.parent.name for path in after if after[path] != before[path]}
    assert not changed & {"bus", "front_end", "motion", "ports"}


def test_a_missing_source_is_named(tmp_path, capsys):
    assert registers.main(["--root", str(tmp_path)]) == 2
    assert "sincos_axi.rdl" in capsys.readouterr().err


@pytest.mark.parametrize("compiler", ["cc -xc -std=c99", "c++ -xc++ -std=c++11"])
def test_c_header_is_strict_and_has_every_register_at_its_address(tmp_path, compiler):
    facts = []
    for name, register in REGISTERS.items():
        member = name.replace("_", ".", name.startswith(("now_", "captured_")))
        macro = name.replace(
            "_", "__", name.startswith(("now_", "captured_", "filtered_", "instant_", "strobed_"))
        )
        facts.append(f"offsetof(sincos_axi_t, {member}) == {register.address}")
        facts.append(f"SINCOS_AXI__{macro.upper()}_addr == {register.address}")
    facts.append("sizeof(sincos_axi__now_t) == 32 && sizeof(sincos_axi__captured_t) == 32")
    facts.append("offsetof(aligned, page) == 4")
    lines = ["#include <stddef.h>", f'#include "{ROOT / C_HEADER}"']
    lines.append("typedef struct { char before; sincos_axi_t page; } aligned;")
    lines += [f"typedef char fact_{n}[{fact} ? 1 : -1];" for n, fact in enumerate(facts)]
    (tmp_path / "check").write_text("\n".join([*lines, ""]))
    program, *flags = compiler.split()
    flags += ["-fsyntax-only", "-pedantic", "-Wall", "-Wextra"]
    assert not run_tool([require(program), *flags, tmp_path / "check"])


def test_ip_xact_lists_every_register():
    listed = ElementTree.parse(ROOT / IP_XACT).findall(".//{*}register")
    assert len(listed) == len(REGISTERS)


def test_ip_xact_lists_the_sources():
    names = ElementTree.parse(ROOT / IP_XACT).findall(".//{*}fileSet/{*}file/{*}name")
    listed = {(ROOT / IP_XACT).parent.joinpath(name.text).resolve() for name in names}
    assert listed == {*rtl_sources("sincos_axi", ROOT.resolve() / "rtl")}


def test_writes_carry_signed_words_and_only_the_cores_settings():
    table = Table(np.full((2, 5), -2), anchor=0)
    writes = calibration_writes(Parameters(shear=-1), table)
    assert ("load_shear", 0xFFFFFF) in writes and writes.count(("table_data", 0xFFFFFFFE)) == 10
    assert writes[-2:] == [("load_anchor", 0x10000), ("command", 0x40)]
    assert calibration_writes(Parameters(), Table(table.words, active=False))[-1][0] == "table_data"
    assert "rate_table" not in dict(setting_writes(Settings(), CoreConfig("hec")))
    assert dict(setting_writes(Settings(rate_table=7), CoreConfig("ihec")))["rate_table"] == 7


def test_a_value_that_does_not_fit_is_refused():
    with pytest.raises(ValueError, match="16 does not fit the 4 bits"):
        REGISTERS["velocity_filter"].pack(value=16)
    with pytest.raises(ValueError, match="a table word"):
        calibration_writes(Parameters(), Table(np.full((2, 5), 1 << 16)))


@pytest.mark.parametrize("value", [2, -1])
def test_a_part_is_built_or_not(value):
    with pytest.raises(ToolError) as refusal:
        compile_icarus(Design("sincos_axi", {"WITH_ABZ": value}))
    assert "each_WITH_parameter_must_be_0_or_1" in refusal.value.output
    with pytest.raises(ValueError, match="no part ABZ, only WITH_PRESET"):
        axi_parameters(CoreConfig(), without=["ABZ"])
