"""`sincos qualify` on designs that are sound, and on designs that each have one fault."""

import json
import re
from itertools import product
from xml.etree import ElementTree

import numpy as np
import pytest
import pywellen
from stranger import ATAN, design, write_toml

from sincos_dev.examples import PAGES, code_in
from sincos_tb.backends import isolated
from sincos_tb.toolchain import ToolError
from sincos_tools import qualify
from sincos_tools.cli import main
from sincos_tools.qualifying.run import Qualification
from sincos_tools.qualifying.scenarios import cases

EXAMPLE = ATAN.parents[1] / "qualify" / "design.toml"
SLOW = pytest.mark.slow
BOTH = pytest.mark.parametrize("sim", ["icarus", "verilator"])
NO_STROBES = {"pins": {"in_valid": None, "out_valid": None}, "tie": {"vld": 1}}


def ideal(path, sim="icarus"):
    summary = qualify(path, sim=sim, only="ideal").summary
    return summary | summary["scenarios"]["ideal"]


def test_table_junit_json_and_report_agree(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    limits = {"offset": {"rms": 1, "peak": 3}, "rest": 9}
    design(tmp_path, {"more": 'initial $display("<b>hello");'}, limits=limits)
    command = ["qualify", "design.toml", "--sim", "icarus", "--only", "ideal,offset,gaps"]
    assert main([*command, "--junit", "out.xml", "--report", "out.html", "--json"]) == 3
    summary = json.loads(capsys.readouterr().out)
    monkeypatch.setattr(
        "sincos_tools.qualifying.run.qualify", lambda *_, **__: Qualification(summary, {})
    )
    assert main(command) == 3
    table = capsys.readouterr().out

    results = {name: outcome["result"] for name, outcome in summary["scenarios"].items()}
    assert results == {"ideal": "passed", "offset": "failed", "gaps": "reported"}
    offset = summary["scenarios"]["offset"]
    # Offsets of length r move the angle by r sin(e - e0), to first order.
    assert offset["rms_deg"] == pytest.approx(np.degrees(np.hypot(0.05, 0.04)) / 2**0.5, rel=0.02)
    assert offset["rms_deg"] == pytest.approx(offset["uncorrected"]["rms_deg"], rel=0.001)
    assert (
        offset["sincos_hec"]["rms_deg"] < 0.05 and 0 < offset["sincos_hec"]["settling_lines"] < 20
    )
    assert re.search(
        rf"^offset +{offset['rms_deg']:.3f} +\S+ +never +0 +14 .* 1 +3 +FAILED$", table, re.M
    )
    assert "limits that were not checked: rest" in table
    assert [failure["kind"] for failure in offset["failures"]] == ["limit", "peak_limit"]
    junit = ElementTree.parse("out.xml")
    assert [case.get("name") for case in junit.findall(".//testcase[skipped]")] == ["gaps"]
    assert junit.getroot().attrib == {"tests": "3", "failures": "1", "errors": "0", "skipped": "1"}
    failed = junit.findall(".//testcase[failure]")
    assert [case.get("name") for case in failed] == ["offset"]
    assert failed[0][0].get("message") == offset["failures"][0]["message"]
    page = (tmp_path / "out.html").read_text()
    assert "FAIL: theirs failed 1 of 2 judged" in page and "printed: &lt;b&gt;hello" in page


def square(folder, rtl=None, edit=("", ""), **keys):
    path = design(folder, rtl, **keys)
    (folder / "my src" / ATAN.name).write_text(ATAN.read_text().replace(*edit))
    summary = qualify(path, sim="icarus", only="square", junit=folder / "out.xml").summary
    return summary | summary["scenarios"]["square"]


def test_an_overflow_fails_with_no_limit_given(tmp_path):
    """One guard bit less is enough for every radius up to 1.2 of full scale."""
    outcome = square(tmp_path, edit=("[18:0]", "[16:0]"))
    message = outcome["failures"][0]["message"]
    cos, sin, given, true = map(float, re.findall(r"-?[\d.]+", message.partition(": ")[2]))
    assert np.hypot(cos, sin) > 1.2 * 2048 and outcome["verdict"].startswith("FAIL")
    assert true == pytest.approx(np.degrees(np.arctan2(sin, cos)), abs=0.01)
    assert abs(given - true) > 5 > 0.5 > outcome["peak_limit_deg"]


@SLOW
@pytest.mark.parametrize(
    ("rtl", "passes"),
    [
        ({}, True),
        ({"frac": "phase & 16'hff00"}, True),
        ({"a": "a & 12'hff0", "b": "b & 12'hff0"}, True),
        ({"b": "b == -2048 ? 12'd0 : b"}, False),
        ({"b": "a == 0 && b < 0 ? 12'd1 : b"}, False),
        ({"b": "b < 0 && b > -20 && a < 20 && a > -20 ? -b : b"}, False),
        ({"frac": "phase + 16'h1000"}, False),
    ],
    ids=["sound", "coarse", "coarse-codes", "most-negative", "axis", "small", "zero"],
)
def test_the_square_tells_a_coarse_design_from_a_wrong_one(tmp_path, rtl, passes):
    outcome = square(tmp_path, rtl)
    assert (outcome["passed"], outcome["result"]) == (passes, "passed" if passes else "failed")


@SLOW
def test_a_run_that_judged_nothing_fails(tmp_path):
    """A filter is not meant to give atan2 of each pair."""
    outcome = square(tmp_path, {"frac": "last + ($signed(phase - last) >>> 1)"})
    assert (outcome["passed"], outcome["result"]) == (False, "reported")
    assert outcome["verdict"].startswith("FAIL: nothing was judged")
    assert any("depends on earlier samples" in note for note in outcome["notes"])
    junit = ElementTree.parse(tmp_path / "out.xml").getroot()
    assert (junit.get("skipped"), junit.get("failures")) == ("1", "1")


@SLOW
@BOTH
@pytest.mark.parametrize(
    ("rtl", "keys"),
    [
        ({}, {"pins": {"count": None}}),
        ({}, NO_STROBES | {"latency": 14}),
        ({}, {"pins": {"in_valid": None}, "tie": {"vld": 1}}),
        ({"ready": "1"}, {"pins": {"in_valid": None}, "tie": {"vld": 1}, "latency": 14}),
        ({}, {"pins": {"out_valid": None}, "latency": 14, "clocks_per_sample": 2}),
        ({}, {"adc_bits": 24, "parameters": {"BITS": 24}}),
        ({"a": "a ^ 12'h800", "b": "b ^ 12'h800"}, {"offset_binary": True}),
        ({"sign": "signed"}, {}),
        ({"sign": "signed", "carry": "2'd2"}, {}),
        ({}, {"pins": {"angle": "frac[15:2]"}}),
    ],
    ids=[
        "no-count",
        "no-strobes",
        "no-in-valid",
        "always-valid",
        "no-out-valid",
        "wide",
        "offset-binary",
        "signed",
        "signed-carry",
        "slice",
    ],
)
def test_a_sound_design_passes(tmp_path, sim, rtl, keys):
    """It travels further than its count can hold."""
    outcome = ideal(design(tmp_path, rtl, **keys), sim)
    assert (outcome["result"], outcome["notes"], outcome["lost_counts"]) == ("passed", [], 0)
    assert outcome["latency_clocks"] == {"min": 14, "max": 14}


# The trial before the scenarios has 3000 samples, so these faults show in both.
MISBEHAVIOURS = {
    "x": (
        {"frac": "{phase[15:1], n == 700 ? 1'bx : phase[0]}"},
        {},
        "unknown output: frac in sample 700",
    ),
    "inner-z": (
        {"frac": "{phase[15:1], low}", "more": "assign low = n == 700 ? 1'bz : phase[0];"},
        {},
        "unknown output: frac in sample 700",
    ),
    "z": ({"frac": "n == 700 ? 16'bz : phase"}, {}, "unknown output: frac in sample 700"),
    "undriven": ({"turns": "loose"}, {}, "unknown output: turns in sample 0"),
    "x-strobe": ({"ready": "n == 9 ? 1'bx : done"}, {}, "unknown output: ready in sample 9"),
    "no-reset": (
        {
            "turns": "now + never",
            "more": "logic never; always @(posedge ck) if (n < 0) never <= 0;",
        },
        {},
        "unknown output: turns in sample 0",
    ),
    "dropped": (
        {"ready": "done && n != 700"},
        {},
        "missing sample: ready gave 2571 results for 2572 samples; .* sample 700,",
    ),
    "dropped-endless": (
        {"ready": "done && n != 700"},
        {"pins": {"in_valid": None}, "tie": {"vld": 1}},
        "missing sample: ready is low .* sample 700 is due",
    ),
    "too-slow": ({"ready": "done && n[0]"}, {}, "missing sample.*clocks_per_sample"),
    "extra-at-the-end": ({"ready": "done || again"}, {}, "extra sample: .* 2572 samples so far"),
    "extra-at-once": ({"ready": "1"}, {}, "extra sample: .* 0 samples so far"),
    "not-as-stated": ({}, {"latency": 13}, "wrong latency: ready came 14 clocks .* states 13"),
    "silent": ({}, {"tie": {"mode": 0}}, "timed out: the design never answered. ready stayed low"),
    "frozen": ({"frac": "0"}, NO_STROBES | {"latency": 3}, "timed out: .* frac did not follow"),
}
QUICK = [("verilator", "x"), ("icarus", "dropped-endless"), ("icarus", "extra-at-once")]


@pytest.mark.parametrize(
    ("sim", "fault"),
    [
        pytest.param(*run, marks=() if run in QUICK else SLOW)
        for run in product(("icarus", "verilator"), MISBEHAVIOURS)
    ],
)
def test_misbehaviour_fails_with_no_limit(tmp_path, sim, fault):
    rtl, keys, message = MISBEHAVIOURS[fault]
    outcome = ideal(design(tmp_path, rtl, limits={"ideal": None}, **keys), sim)
    if (sim, fault) == ("verilator", "inner-z"):
        assert not outcome["failures"] and outcome["rms_deg"] < 0.04
        pytest.xfail("Verilator makes 0 of a Z that the design reads")
    assert outcome["result"] == "failed" and outcome["rms_deg"] is None
    assert re.match(message, outcome["failures"][0]["message"])


@SLOW
@pytest.mark.parametrize(
    ("rtl", "keys", "note"),
    [
        ({"frac": "-phase", "turns": "~now"}, {}, "frac runs backward: its sign seems wrong"),
        ({"a": "b", "b": "a"}, {}, "frac runs backward: sin and cos seem swapped"),
        ({"frac": "older"}, {}, "frac lags its sample by 2.0 samples"),
        ({"frac": "phase + 16'h8000"}, {}, "180.0 deg from atan2"),
        ({}, {"offset_binary": True}, "frac does not follow atan2"),
        ({}, NO_STROBES | {"latency": 12}, "stated as 12, but frac first responds 14 clocks"),
    ],
    ids=["sign", "swapped", "lag", "zero", "format", "latency"],
)
def test_a_wrong_convention_is_named(tmp_path, rtl, keys, note):
    outcome = ideal(design(tmp_path, rtl, **keys))
    assert outcome["failures"][0]["kind"] == "limit" and note in outcome["notes"][0]


@SLOW
def test_a_lost_count_fails_only_a_judged_scenario(tmp_path):
    path = design(tmp_path, {"turns": "now + (n > 99 ? 3 : 0)"})
    outcomes = qualify(path, sim="icarus", only=["ideal", "phase"]).summary["scenarios"]
    assert [(each["result"], each["lost_counts"]) for each in outcomes.values()] == [
        ("failed", 3),
        ("reported", 3),
    ]


@SLOW
@BOTH
@pytest.mark.parametrize(
    ("more", "message"),
    [
        ('always @(posedge ck) if (n == 5) $fatal(1, "on fire");', "stopped.*on fire"),
        ("always @(posedge ck) if (n == 5) $finish;", "stopped"),
        ('always @(posedge ck) while (n == 5) $write("");', "timed out"),
    ],
    ids=["fatal", "finish", "loop"],
)
def test_a_design_cannot_end_or_hang_the_caller(tmp_path, monkeypatch, sim, more, message):
    monkeypatch.setattr(isolated, "PATIENCE_SECONDS", 2 if "while" in more else 60)
    with pytest.raises(ToolError, match=message):
        ideal(design(tmp_path, {"more": more}), sim)


@SLOW
@BOTH
def test_verilog_with_a_header_a_rom_and_no_reset(tmp_path, sim):
    """`bit` is a name in Verilog, and a keyword in SystemVerilog."""
    (tmp_path / "inc").mkdir()
    (tmp_path / "inc" / "rom.vh").write_text("`define TURN 0\n")
    codes = (np.arange(32) + 16) % 32 - 16
    angles = np.rint(np.arctan2(codes[:, None], codes) / (2 * np.pi) * 256).astype(int) % 256
    np.savetxt(tmp_path / "atan.hex", angles.ravel(), "%02x")
    (tmp_path / "rom.v").write_text("""`include "rom.vh"
module rom #(parameter FILE = "") (clk, y, x, bit);
  input clk;
  input [`BITS-1:0] y, x;
  output reg [7:0] bit;
  reg [7:0] words[0:1023];
  initial $readmemh(FILE, words);
  always @(posedge clk) bit <= #1 words[{y, x}] + `TURN;
endmodule
""")
    keys = {"top": "rom", "sources": ["*.v"], "include_dirs": ["inc"], "adc_bits": 5, "latency": 1}
    keys |= {"settling_lines": 20, "defines": {"BITS": 5}, "parameters": {"FILE": "atan.hex"}}
    keys |= {"pins": {"clock": "clk", "sin": "y", "cos": "x", "angle": "bit"}}
    outcome = ideal(path := write_toml(tmp_path / "rom.toml", keys), sim)
    assert outcome["rms_deg"] == pytest.approx(outcome["uncorrected"]["rms_deg"], rel=0.02)
    if sim == "icarus":  # a changed header is a new build
        (tmp_path / "inc" / "rom.vh").write_text("`define TURN 64\n")
        assert ideal(path)["rms_deg"] == pytest.approx(90, abs=1)


@SLOW
@pytest.mark.parametrize("mode", [1, "modes::ON"])
def test_an_enum_parameter_and_a_struct_port(tmp_path, mode):
    (tmp_path / "it.sv").write_text("""
package modes;
  typedef enum logic {OFF, ON} mode_e;
  typedef struct packed {logic valid; logic [15:0] angle;} result_t;
endpackage
module it import modes::*; #(parameter mode_e MODE = OFF) (
    input logic ck, rst, vld, input logic signed [11:0] a, b, output result_t result);
  plain_atan atan (ck, rst, vld && MODE == ON, a, b, result.valid, result.angle);
endmodule
""")
    keys = {"top": "it", "sources": ["it.sv", str(ATAN)], "adc_bits": 12, "settling_lines": 20}
    pins = {"clock": "ck", "reset": "rst", "in_valid": "vld", "sin": "a", "cos": "b"}
    pins |= {"out_valid": "result[16]", "angle": "result[15:0]"}
    keys |= {"pins": pins, "parameters": {"MODE": mode}, "limits": {"ideal": 0.06}}
    assert ideal(write_toml(tmp_path / "it.toml", keys), "verilator")["result"] == "passed"


@SLOW
@BOTH
def test_waves_open_on_the_fault(tmp_path, monkeypatch, sim):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("sincos_tb.viewer.show", lambda path: shown.append(path))
    design(tmp_path, {"frac": "phase + (n == 2000 ? 16'd4096 : 16'd0)"})
    shown = []
    assert main(["qualify", "design.toml", "--sim", sim, "--only", "ideal", "--waves"]) == 3
    view = shown[0].with_suffix(".gtkw").read_text()
    waveform = pywellen.Waveform(str(tmp_path / "design-waves" / "ideal.fst"))
    signals = {variable.full_name: variable.signal for variable in waveform.all_vars()}
    assert set(re.findall(r"^bench[\w.]+", view, re.M)) <= signals.keys()
    marker = int(re.search(r"^\*\S+ (\d+)", view, re.M)[1])
    assert signals["bench.sincos_design.out_sample"].value_at(marker) == 2000
    error = signals["bench.sincos_design.angle_error_degrees"].value_at(marker)
    assert error == pytest.approx(22.5, abs=0.2)


@pytest.mark.parametrize("lines", [20, 201])
def test_every_scenario_has_equal_halves_and_never_clips(lines):
    page = PAGES["qualify.md"].read_text()
    for name, case in cases(10, lines).items():
        samples = case.scenario.samples()
        assert len(samples) == 2 * case.scenario.steps[-1].leg.samples, name
        assert np.abs([samples.sin, samples.cos]).max() < 511, name
        assert f"`{name}`" in page


@SLOW
def test_the_example_is_as_shown_and_gives_what_the_core_gives():
    assert code_in("qualify.md", "toml") == [EXAMPLE.read_text()]
    outcome = qualify(EXAMPLE, sim="icarus", only="constant").summary["scenarios"]["constant"]
    assert outcome["result"] == "passed"
    assert outcome["rms_deg"] == pytest.approx(outcome["sincos_hec"]["rms_deg"], rel=0.02)
