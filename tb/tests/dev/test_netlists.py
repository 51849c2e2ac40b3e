"""Synthesised netlists, cell by cell, against the bit-true models."""

import re
import shutil
from dataclasses import replace

import pytest

from sincos_dev.release.archive import CHECKOUT
from sincos_dev.release.vectors import ENCODER_FRAME
from sincos_dev.synth.builds import BUILDS, UP5K
from sincos_dev.synth.flow import synthesise
from sincos_dev.synth.gate_level import simulate_netlist
from sincos_tb.toolchain import ToolError

pytestmark = pytest.mark.slow
CACHE = CHECKOUT / "build" / "synth"
SIMULATED = [name for name, build in BUILDS.items() if build.simulated]


@pytest.mark.parametrize("name", SIMULATED)
def test_netlist_matches_the_model(name):
    printed = simulate_netlist(synthesise(BUILDS[name], CACHE))
    design = BUILDS[name].design
    serial = design.module == "sincos_encoder"  # a sample takes a whole frame
    assert int(re.search(r"(\d+) samples", printed)[1]) > (100 if serial else 500)
    if design.has_bench:
        latency = int(re.search(r"latency (\d+)", printed)[1])
        assert latency == design.latency + ENCODER_FRAME * serial


def test_a_netlist_with_one_wrong_cell_fails(tmp_path):
    good = synthesise(BUILDS["cordic-hx8k"], CACHE)
    bad = replace(good, folder=tmp_path)
    bad.verilog.write_text(good.verilog.read_text().replace("16'h6996", "16'h9669", 1))
    with pytest.raises(ToolError, match="wrong output"):
        simulate_netlist(bad)


@pytest.mark.parametrize(
    ("name", "message"),
    [("hec-tables-ecp5", "in stage 'corrected'"), ("axi-bare-ecp5", "now_angle after sample")],
    ids=["hec-tables", "axi-bare"],
)
def test_a_netlist_with_wrong_multipliers_fails_its_program(name, message, tmp_path):
    good = synthesise(replace(BUILDS[name], device=UP5K), CACHE)
    bad = replace(good, folder=tmp_path)
    shutil.copy(good.folder / "netlist.json", tmp_path)
    bad.verilog.write_text(re.sub(r"(\.A_SIGNED\(\w+'\w)1", r"\g<1>0", good.verilog.read_text()))
    with pytest.raises(ToolError, match=message):
        simulate_netlist(bad)
