"""How `make synth` counts, judges and reports. The tools themselves run only in the slow tests."""

import re
from dataclasses import replace

import pytest

from sincos_dev.synth.__main__ import main
from sincos_dev.synth.builds import BUILDS, HEC_TABLES, Target
from sincos_dev.synth.cells import Area, area_of
from sincos_dev.synth.flow import with_multipliers_at
from sincos_dev.synth.gate_programs import tables_program
from sincos_dev.synth.harness import with_harness
from sincos_dev.synth.results import Result, update_page
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import LINE_PARAM, REVOLUTION_PARAM
from sincos_tb.toolchain import ToolError

AT_THE_LIMITS = {"luts": 6800, "multipliers": 20, "rams": 16}


def test_carry_and_ram_cells_count_as_the_luts_they_occupy():
    kinds = ["LUT4", "CCU2C", "CCU2C", "TRELLIS_DPR16X4", "PFUMX", "TRELLIS_FF", "DP16KD"]
    assert area_of([{"type": kind} for kind in kinds], "ecp5") == Area(11, 1, 0, 1)


def test_an_unknown_cell_is_not_free():
    with pytest.raises(ToolError, match="ALU54B"):
        area_of([{"type": "ALU54B"}], "ecp5")


def test_a_build_at_its_limits_meets_the_target():
    assert not Result(BUILDS["ihec-ecp5"], Area(**AT_THE_LIMITS), (50, 100, 101)).misses


@pytest.mark.parametrize("resource", AT_THE_LIMITS)
def test_one_too_many_misses_it(resource):
    area = Area(**AT_THE_LIMITS | {resource: AT_THE_LIMITS[resource] + 1})
    (miss,) = Result(BUILDS["ihec-ecp5"], area, (100, 100, 100)).misses
    assert miss.startswith(resource)


def test_a_limit_beyond_another_build_counts_only_the_difference():
    build = BUILDS["axi-bare-ecp5"]
    assert not Result(build, Area(4500), base_luts=2700).misses
    assert Result(build, Area(4501), base_luts=2700).misses == ["luts 1801 > 1800"]


def test_speed_is_judged_by_the_median_seed():
    assert Result(BUILDS["hec-ecp5"], Area(), (99.9, 150, 99)).misses == ["99.90 MHz < 100"]


def test_not_fitting_is_a_miss_only_where_there_is_a_target():
    assert Result(BUILDS["hec-up5k"], Area(), no_fit="too full").misses == ["too full"]
    assert not Result(BUILDS["encoder-ecp5"], Area(), no_fit="too full").misses


def test_harness_puts_a_flip_flop_at_each_end_of_a_path_through_the_ports():
    directions = {"I0": "input", "I1": "input", "O": "output"}
    gate = {"type": "SB_LUT4", "port_directions": directions}
    gate["connections"] = {"I0": [3], "I1": [4], "O": [5]}
    ports = {
        "clk": {"direction": "input", "bits": [2]},
        "a": {"direction": "input", "bits": [3, 4]},
        "y": {"direction": "output", "bits": [5, "0"]},
    }
    module = {"ports": ports, "cells": {"gate": gate}, "netnames": ports}
    wrapped, added = with_harness(module, "ice40")
    flops = [cell["connections"] for cell in wrapped["cells"].values() if cell is not gate]
    assert added == 3
    assert [(flop["D"], flop["Q"]) for flop in flops] == [([6], [3]), ([3], [4]), ([5], [7])]
    assert [port["bits"] for port in wrapped["ports"].values()] == [[2], [6]]


def test_multipliers_take_the_middle_sites_in_the_order_of_their_names():
    kinds = {"second": "MULT18X18D", "gate": "LUT4", "first": "MULT18X18D"}
    cells = {name: {"type": kind, "attributes": {}} for name, kind in kinds.items()}
    placed = with_multipliers_at(("a", "b", "c", "d"), {"cells": cells}, "ecp5")["cells"]
    sites = {name: cell["attributes"].get("BEL") for name, cell in placed.items()}
    assert sites == {"first": "b", "second": "c", "gate": None}


def test_the_netlists_program_makes_the_line_table_learn():
    model = CoreModel(HEC_TABLES.config)
    configure, load, table, *feeds = tables_program(model.config)
    configure.apply(model)
    load.apply(model)
    model.write_words(REVOLUTION_PARAM, [access.word for access in table.accesses])
    for feed in feeds:
        model.run(*feed.codes)
    assert model.read_words(LINE_PARAM).any()


def test_page_keeps_its_text_and_the_rows_of_other_builds(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("before\n<!-- begin synth -->\n<!-- end synth -->\n| after |\n")
    for name, luts in [("hec-ecp5", 1111), ("cordic-hx8k", 2222), ("hec-ecp5", 3333)]:
        update_page(page, [Result(BUILDS[name], Area(luts), (120, 110, 130))])
    before, _, _, _, cordic, hec, _, after = page.read_text().splitlines()
    assert (before, after) == ("before", "| after |")
    assert "| 2222 |" in cordic
    assert "| 3333 |" in hec
    assert hec.endswith("| 120.0 (110 to 130) | 32 | H2 met |")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--only", "hec-virtex"], "no build is called hec-virtex"),
        (["--seeds", "0"], "at least 1"),
        (["--page", "page.md", "--seeds", "1"], "only the median of 3 seeds"),
    ],
)
def test_bad_options_are_refused(arguments, cause, capsys):
    with pytest.raises(SystemExit):
        main(arguments)
    assert cause in capsys.readouterr().err


@pytest.mark.slow
def test_exit_status_follows_the_target(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    arguments = ["--only", "cordic-hx8k", "--seeds", "1", "--paths", "--simulate"]
    assert main(arguments) == 0
    printed = capsys.readouterr().out
    assert "critical path" in printed
    assert "cordic-hx8k netlist: ok" in printed
    harder = replace(BUILDS["cordic-hx8k"], target=Target("H1", 500, {"luts": 100}))
    monkeypatch.setitem(BUILDS, "cordic-hx8k", harder)
    assert main(arguments) == 1
    assert re.search(r"H1 missed: luts \d+ > 100; [\d.]+ MHz < 500", capsys.readouterr().err)
