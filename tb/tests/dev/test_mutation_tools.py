"""The mutants are what they claim to be, and only a check of the bench counts as a catch."""

import re

import numpy as np
import pytest

from sincos_dev.signoff import checkout
from sincos_dev.signoff.__main__ import main
from sincos_dev.signoff.mutation import score
from sincos_dev.signoff.mutation.campaign import Catch
from sincos_dev.signoff.mutation.copies import (
    NO_MUTANT,
    SWITCH,
    with_mutant,
    with_switch,
    write_rtl,
)
from sincos_dev.signoff.mutation.mutants import draw_mutants, possible_mutants
from sincos_dev.signoff.mutation.trial import BROKE, CAUGHT, MISSED, judge
from sincos_tb.backends.block import play
from sincos_tb.drive.script import Script
from sincos_tb.runner import SimulationFailed
from sincos_tb.toolchain import ToolError
from sincos_tools.errors import InputError

TOY = """module toy (
    input wire clk, input wire rst, input wire add, input wire signed [3:0] step,
    output reg signed [7:0] sum, output wire [7:0] wide);
  localparam signed [7:0] TOP = 3;
  assign wide = {{4{step[3]}}, step} & ~sum ^ 8'h10;  // a comment
  always @(posedge clk)
    if (rst) sum <= 0;
    else if (add && sum < TOP) sum <= sum + (-step >>> 1);
    else if (step) sum <= sum + TOP;
endmodule
"""
RTL = {"toy.v": TOY}
MUTANTS = possible_mutants(RTL)["toy.v"]


def test_each_kind_of_fault_is_made():
    assert {(mutant.kind, mutant.old, mutant.new) for mutant in MUTANTS} >= {
        ("operator", "sum < TOP", "sum <= TOP"),
        (
            "operator",
            "{{4{step[3]}}, step} & ~sum ^ 8'h10",
            "({{4{step[3]}}, step} & ~sum) | 8'h10",
        ),
        ("constant", "8'h10", "8'd17"),
        ("constant", "TOP", "TOP + 1"),
        ("sign", "{4{step[3]}}", "{4{1'b0}}"),
        ("sign", "-step >>> 1", "-step >> 1"),
        ("reset", "rst", "1'b0"),
        ("reset", "0", "sum"),
        ("enable", "add", "1'b1"),
    }
    assert len({mutant.name for mutant in MUTANTS}) == len(MUTANTS)


def test_the_draw_follows_the_seed_and_a_larger_one_contains_it():
    def names(seed, count):
        return {mutant.name for mutant in draw_mutants(RTL, seed, count)}

    assert names("a", 8) == names("a", 8) != names("b", 8)
    assert len(names("a", 8)) == 8 and names("a", 8) < names("a", 12)


def test_an_edit_of_the_rtl_or_of_a_test_changes_the_draw(tmp_path, monkeypatch):
    monkeypatch.setattr(checkout, "ROOT", tmp_path)
    monkeypatch.setattr(score, "rtl_sources", lambda: [tmp_path / "toy.v"])
    seeds = set()
    for file in ("toy.v", "tb/tests/test_toy.py", "tb/sincos_tb/bench.py", "tb/tests/stray.log"):
        (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / file).write_text("new")
        seeds.add(score.fresh_seed())
    assert len(seeds) == 3


def test_rtl_that_does_not_parse_is_refused():
    with pytest.raises(InputError, match=r"toy\.v has a syntax error"):
        possible_mutants({"toy.v": TOY.replace("assign wide =", "assign wide")})


def test_the_switch_on_verilator_gives_each_mutant_as_icarus_runs_it_alone(tmp_path, monkeypatch):
    rng, script = np.random.default_rng(1), Script()
    for _ in range(500):
        script.set(rst=rng.random() < 0.1, add=rng.random() < 0.7, step=rng.integers(-8, 8))
        script.idle(1)

    def outputs(rtl, sim):
        monkeypatch.setenv("SINCOS_RTL", str(write_rtl(rtl, tmp_path / "rtl")))
        return [row.tolist() for row in play("toy", {}, script, sim=sim).values()]

    switched = with_switch(RTL, MUTANTS)
    monkeypatch.setenv(SWITCH, NO_MUTANT)
    sound = outputs(RTL, "icarus")
    assert outputs(switched, "verilator") == sound
    for mutant in MUTANTS:
        monkeypatch.setenv(SWITCH, mutant.name)
        faulty = outputs(switched, "verilator")
        assert faulty != sound, mutant
        if mutant.kind != "reset":  # those leave X on Icarus
            assert faulty == outputs(with_mutant(RTL, mutant), "icarus"), mutant


@pytest.mark.parametrize(
    ("error", "result"),
    [
        (None, MISSED),
        (AssertionError("sample 3 differs"), CAUGHT),
        (SimulationFailed("counts: assert 1 == 2"), CAUGHT),
        (ToolError("the RTL raised out_valid 4 times for 5 samples"), CAUGHT),
        (ToolError("iverilog failed: syntax error"), BROKE),
        (SimulationFailed("the simulation ended without results"), BROKE),
        (TimeoutError("no result after 600 s"), BROKE),
        (KeyError("sum"), BROKE),
    ],
)
def test_only_a_check_is_a_catch(error, result):
    assert judge(error).result == result


@pytest.mark.parametrize(
    ("options", "alive", "gap"),
    [
        ([], 31, None),
        ([], 32, "under 369 are caught"),
        (["--mutants", "200"], 18, None),
        (["--mutants", "200"], 19, "under 182 are caught"),
        (["--mutants", "199"], 0, "fewer than 200"),
        (["--draw", "1"], 0, "chosen by hand"),
    ],
)
def test_the_gate_fails_on_each_kind_of_gap(options, alive, gap, monkeypatch, capsys):
    class Campaign:
        def __init__(self, rtl, mutants, *_):
            self.run = lambda: {mutant.name: Catch("a test", "") for mutant in mutants[alive:]}

    monkeypatch.setattr(score, "Campaign", Campaign)
    monkeypatch.setattr(score, "read_rtl", lambda: {f"toy{n}.v": TOY for n in range(20)})
    assert main(["mutation", *options]) == bool(gap)
    printed = capsys.readouterr().out
    assert [gap in line for line in re.findall("GAP: .*", printed)] == [True] * bool(gap)
    assert printed.count("survives: ") == alive
    assert f"DRAW={'1' if '--draw' in options else score.fresh_seed()} " in printed
