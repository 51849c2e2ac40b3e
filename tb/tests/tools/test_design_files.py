"""Each mistake in a design file is named, with what could stand in its place."""

import re

import pytest
from stranger import design

from sincos_tools.cli import main
from sincos_tools.qualifying.wiring import wire_design

MISTAKES = {
    "key": ({"adc_bit": 3}, r"no key 'adc_bit' \(is it adc_bits\?\); there are: top, sources"),
    "no-top": ({"top": None}, "top is missing"),
    "top": ({"top": "thiers"}, "no module 'thiers'.*there are: plain_atan, theirs"),
    "path": (
        {"sources": ["my src/*.vlog"]},
        r"'my src/\*.vlog'; .* holds: plain_atan.v, theirs.sv",
    ),
    "folder": ({"sources": ["src/a.v"]}, "'src/a.v'; .* holds: design.toml, my src/"),
    "include": ({"include_dirs": ["inc"]}, "include_dirs: no folder matches 'inc'"),
    "no-list": ({"sources": "a.v"}, 'sources must be a list of paths.*not "a.v"'),
    "module-left-out": (
        {"sources": ["my src/*.sv"]},
        r"theirs.sv:\d+: unknown module 'plain_atan'",
    ),
    "range": ({"adc_bits": True}, "adc_bits must be a whole number from 4 to 32, not true"),
    "role": ({"pins": {"clk": "ck"}}, r"\[pins\] has no key 'clk'.*there are: clock, reset, "),
    "no-angle": ({"pins": {"angle": None}}, r"\[pins\] angle is missing"),
    "input": (
        {"pins": {"sin": "sine"}},
        "sin: theirs has no input 'sine'.*: ck, rst_n, vld, mode, a, b",
    ),
    "output": ({"pins": {"angle": "a"}}, "angle: theirs has no output 'a'.*: ready, frac, turns"),
    "twice": ({"pins": {"cos": "a"}}, r"\[pins\] sin and \[pins\] cos both drive a"),
    "two-resets": ({"pins": {"reset": "vld"}}, "both reset and reset_n"),
    "width": ({"parameters": {"BITS": 14}}, "sin: a has 14 bits, but adc_bits is 12"),
    "wide-strobe": ({"pins": {"out_valid": "turns"}}, "turns has 5 bits, but .* out_valid needs 1"),
    "wide-clock": ({"pins": {"clock": "mode"}}, "mode has 2 bits, but .* clock needs 1"),
    "slice": ({"pins": {"angle": "frac[16:1]"}}, r"not a part of frac\[15:0\]"),
    "no-latency": ({"pins": {"out_valid": None}}, "state the latency"),
    "parameter": ({"parameters": {"WIDTH": 1}}, "no parameter 'WIDTH'; there are: BITS$"),
    "localparam": ({"parameters": {"LINE_BITS": 1}}, "no parameter 'LINE_BITS'"),
    "floating": ({"tie": {"mode": None}}, r"neither in \[pins\] nor in \[tie\]: mode"),
    "tie": ({"tie": {"mood": 0}}, r"\[tie\]: theirs has no input 'mood'"),
    "tie-value": ({"tie": {"mode": 4}}, "mode = 4 does not fit its 2 bits"),
    "scenario": ({"limits": {"rset": 1}}, r"no scenario 'rset' \(is it rest\?\); there are: ideal"),
    "limit": ({"limits": {"rest": -1}}, r"\[limits\] rest must be an RMS error in degrees.*not -1"),
    "peak": ({"limits": {"rest": {"peek": 1}}}, r"rest has no key 'peek' \(is it peak"),
    "no-scale": ({"angle_unit": "degrees"}, "state angle_scale too"),
    "scale": ({"angle_unit": "degrees", "angle_scale": 256}, "92160 steps, but frac has 16 bits"),
    "two-strobes": ({"pins": {"done": "ready"}}, "both out_valid and done"),
    "syntax": ({"rtl": {"frac": "phase +"}}, r"theirs.sv:\d+: expected expression"),
    "header": ({"rtl": {"more": '`include "absent.svh"'}}, r"theirs.sv:\d+: .*absent.svh"),
}


def refusal(capsys, *words):
    assert main(["qualify", "--sim", "icarus", *map(str, words)]) == 2
    printed = capsys.readouterr()
    assert not printed.out and printed.err.count("\n") == 1
    return printed.err


@pytest.mark.parametrize("mistake", MISTAKES)
def test_a_mistake_is_named(tmp_path, capsys, mistake):
    changes, message = MISTAKES[mistake]
    assert re.search(f"design.toml: .*{message}", refusal(capsys, design(tmp_path, **changes)))


def test_bad_arguments_are_refused_and_destroy_nothing(tmp_path, capsys):
    path = design(tmp_path)
    source = tmp_path / "my src" / "theirs.sv"
    assert "holds: design.toml" in refusal(capsys, tmp_path / "desing.toml")
    assert "not a TOML file" in refusal(capsys, source)
    assert "no scenario 'all'" in refusal(capsys, path, "--only", "all")
    assert "would overwrite an input" in refusal(capsys, path, "--junit", source)


def test_packages_come_before_their_users(tmp_path):
    path = design(tmp_path, {"frac": "phase + y_pkg::ZERO"})
    (tmp_path / "my src/y.sv").write_text("package y_pkg; localparam ZERO = z_pkg::NIL; endpackage")
    (tmp_path / "my src/z.sv").write_text("package z_pkg; localparam NIL = 0; endpackage")
    names = [source.name for source in wire_design(path, "icarus").sources.paths]
    assert names == ["plain_atan.v", "z.sv", "y.sv", "theirs.sv"]
