"""`sincos qualify` on the handshakes and angle formats that real cores have, in both languages."""

import re

import pytest
import pywellen
from stranger import write_toml

from sincos_tools import InputError, qualify, replay, simulate
from sincos_tools.cli import main
from sincos_tools.replaying.wording import summary_text

SLOW = pytest.mark.slow

# Twins. `angle` takes 2 to 5 clocks, by the codes, and `piped` 3. A start while busy is lost.
VERILOG = """
module core #(parameter real TURN = 65536.0, parameter WRAPS = 0) (
    input clk, rst, ce, start, input [1:0] mode, input signed [15:0] x, y,
    output ready, output reg busy, done, valid, output reg [15:0] angle,
    output piped_valid, output reg [15:0] piped);
  real lines;
  reg [15:0] now, held, first, second;
  reg [1:0] left;
  reg [2:0] valids;
  always @* begin
    lines = $atan2($itor(y), $itor(x)) / 6.283185307179586;
    now = mode == 1 ? (WRAPS && lines < 0 ? lines + 1 : lines) * TURN : 0.0;
  end
  assign ready = !busy, piped_valid = valids[2];
  always @(posedge clk)
    if (rst) {angle, busy, done, valid, valids} <= 6'b010000;
    else if (ce) begin
      {piped, second, first, valids} <= {second, first, now, valids[1:0], start};
      valid <= 0;
      if (!busy) begin
        if (start) {busy, done, held, left} <= {2'b10, now, x[3:2]};
      end else if (left) left <= left - 1;
      else {busy, done, valid, angle} <= {3'b011, held};
    end
endmodule
"""
VHDL = """
library ieee, theirs;
use ieee.std_logic_1164.all, ieee.numeric_std.all, ieee.math_real.all;
use theirs.types.all;

entity Core is  -- was: entity core is port (a : in bit); \xb5
  generic (TURN : real := 65536.0; Wraps : boolean := false; NAME : string; BITS : natural := 8);
  port (
    clk, rst, ce : in std_ulogic;
    start : in boolean;
    Mode : in mode_t;
    x, y : in signed(2 * BITS - 1 downto 0) := (others => '0');
    ready, busy, done, valid, piped_valid : out std_logic;
    angle : out std_logic_vector(0 to 15);
    piped : out integer range -65536 to 65535
  );
end entity;

architecture rtl of Core is
  signal working : std_logic;
  signal valids : std_logic_vector(2 downto 0);
begin
  busy <= working;
  ready <= not working;
  piped_valid <= valids(2);
  process (clk)
    variable lines : real;
    variable now, held, first, second, left : integer := 0;
  begin
    if rising_edge(clk) and rst = '1' then
      working <= '0'; done <= '1'; valid <= '0'; valids <= "000";
    elsif rising_edge(clk) and ce = '1' and mode = vectoring and NAME = "it" then
      lines := 0.0;
      if x /= 0 or y /= 0 then
        lines := arctan(real(to_integer(y)), real(to_integer(x))) / math_2_pi;
      end if;
      if wraps and lines < 0.0 then lines := lines + 1.0; end if;
      now := integer(lines * TURN);
      piped <= second; second := first; first := now;
      valids <= valids(1 downto 0) & '0';
      if start then valids(0) <= '1'; end if;
      valid <= '0';
      if working = '0' then
        if start then
          working <= '1'; done <= '0'; held := now; left := to_integer(unsigned(x(3 downto 2)));
        end if;
      elsif left > 0 then left := left - 1;
      else
        working <= '0'; done <= '1'; valid <= '1';
        angle <= std_logic_vector(to_unsigned(held mod 65536, 16));
      end if;
    end if;
  end process;
end;
"""
TYPES = "package types is type mode_t is (rotating, vectoring); end;"


def core(folder, sim, pins, wraps=False, edit=("", ""), **keys):
    """`ce` and `start` are tied high unless they have a role."""
    pins = {"clock": "clk", "reset": "rst", "sin": "y[13:2]", "cos": "x[13:2]"} | pins
    tie = {name: 1 for name in ("ce", "start", "mode") if name not in pins.values()}
    parameters = {"WRAPS": wraps, "TURN": keys.pop("turn", None)}
    if sim == "ghdl":
        (folder / "core.vhd").write_text(VHDL.replace(*edit), encoding="latin-1")
        (folder / "types.vhd").write_text(TYPES)
        tie, parameters = tie | {"mode": "vectoring"}, parameters | {"NAME": "it"}
    else:
        (folder / "core.v").write_text(VERILOG)
    limits = {"gaps": 4}
    keys = {"top": "core", "sources": ["*.v*"], "adc_bits": 12, "settling_lines": 20} | keys
    keys = {"pins": pins, "tie": tie, "parameters": parameters, "limits": limits} | keys
    return write_toml(folder / "core.toml", keys)


SERIAL = {"in_valid": "start", "angle": "angle"}
PIPED = {"enable": "ce", "angle": "piped[15:0]"}
RADIANS = {"angle_unit": "radians", "angle_scale": 8192, "turn": 51471.85}
DEGREES = {"angle_unit": "degrees", "angle_scale": 128, "turn": 46080.0}
ROLES = {
    "enable": (PIPED, {"latency": 3}),
    "enable-strobes": (PIPED | {"in_valid": "start", "out_valid": "piped_valid"}, {"latency": 3}),
    "enable-slow": (PIPED | {"out_valid": "piped_valid"}, {"clocks_per_sample": 2}),
    "ready": (SERIAL | {"ready": "ready", "out_valid": "valid"}, {}),
    "ready-alone": ({"angle": "angle", "ready": "ready", "out_valid": "valid"}, {}),
    "busy": (SERIAL | {"busy": "busy", "out_valid": "valid"}, RADIANS),
    "done": (SERIAL | {"done": "done", "enable": "ce"}, RADIANS),
    "done-pulse": (SERIAL | {"done": "valid"}, DEGREES),
    "unsigned": (SERIAL | {"done": "done"}, DEGREES | {"wraps": True}),
}
QUICK = [("icarus", "ready"), ("ghdl", "done")]


@pytest.mark.parametrize(
    ("sim", "roles"),
    [
        pytest.param(sim, roles, marks=() if (sim, roles) in QUICK else SLOW)
        for sim in ("icarus", "ghdl", "verilator")
        for roles in ROLES
        if sim != "verilator" or roles in ("ready", "done")
    ],
)
def test_a_sound_core_needs_no_wrapper(tmp_path, sim, roles):
    pins, keys = ROLES[roles]
    summary = qualify(core(tmp_path, sim, pins, **keys), sim=sim, only="gaps").summary
    gaps = summary["scenarios"]["gaps"]
    assert (summary["passed"], summary["notes"], summary["sim"]) == (True, [], sim)
    assert gaps["rms_deg"] == pytest.approx(gaps["uncorrected"]["rms_deg"], abs=0.002)
    least, most = (3, 3) if "piped" in pins["angle"] else (2, 5)
    assert gaps["latency_clocks"] == {"min": least, "max": most}


@SLOW
@pytest.mark.parametrize(
    ("pins", "keys", "words"),
    [
        ({"in_valid": "ce", "angle": "piped"}, {"latency": 3}, "if ce is a clock enable, make it"),
        (SERIAL | {"out_valid": "valid"}, {}, "missing sample.*needs ready, busy or"),
        (SERIAL | {"out_valid": "done"}, {}, r"extra sample.*stays high is \[pins\] done"),
        (SERIAL | {"out_valid": "valid", "busy": "ready"}, {}, "timed out.*for ready to be low"),
        (SERIAL | {"done": "done"}, {"turn": 46080.0}, "check angle_unit and angle_scale"),
    ],
    ids=["enable", "ready", "done", "polarity", "scale"],
)
def test_a_missing_role_is_named(tmp_path, capsys, pins, keys, words):
    path = core(tmp_path, "icarus", pins, **keys)
    assert main(["qualify", str(path), "--sim", "icarus", "--only", "gaps"]) == 3
    assert re.search(words, capsys.readouterr().out)


@SLOW
@pytest.mark.parametrize("sim", ["icarus", "ghdl"])
def test_waves_show_the_error_of_a_scaled_angle(tmp_path, sim):
    path = core(tmp_path, sim, ROLES["busy"][0], **RADIANS)
    result = qualify(path, sim=sim, only="gaps", waves=tmp_path / "waves")
    view = (tmp_path / "waves" / "gaps.gtkw").read_text()
    waveform = pywellen.Waveform(result.summary["scenarios"]["gaps"]["waves"])
    signals = {variable.full_name: variable.signal for variable in waveform.all_vars()}
    assert set(re.findall(r"^bench[\w.]+", view, re.M)) <= signals.keys()
    marker = int(re.search(r"^\*\S+ (\d+)", view, re.M)[1])
    error = signals["bench.sincos_design.angle_error_degrees"].value_at(marker)
    assert abs(error) == pytest.approx(result.summary["scenarios"]["gaps"]["peak_deg"], abs=0.01)


@SLOW
def test_a_capture_runs_through_vhdl(tmp_path):
    path = core(tmp_path, "ghdl", ROLES["done"][0], **RADIANS)
    summary = replay(simulate("constant", travel=30, adc_bits=12), design=path, ref="ref").summary
    errors = summary["angle_error_deg"]
    assert errors["design"]["rms"] == pytest.approx(errors["uncorrected"]["rms"], rel=0.01)
    assert summary["sim"] == "ghdl" and "RTL on GHDL" in summary_text(summary)


@SLOW
def test_vhdl_93_runs_and_an_undefined_output_is_found(tmp_path):
    """`force` is a keyword of VHDL-2008. No simulator is named."""
    edit = "  busy <= working;", "  force : busy <= 'U' when x = -8192 else working;"
    path = core(tmp_path, "ghdl", ROLES["busy"][0], edit=edit)
    summary = qualify(path, only=["ideal", "square"]).summary
    assert summary["scenarios"]["ideal"]["peak_deg"] < 0.2
    assert "unknown output: busy" in summary["scenarios"]["square"]["failures"][0]["message"]


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (("not working", "not wroking"), r'core.vhd:\d+:\d+: no declaration for "wroking"'),
        (("NAME : string", "NAME, OTHER : string"), r"\[parameters\] other is missing"),
        (("Core", "Other"), "no entity 'core'; there are: other"),
    ],
    ids=["source", "generic", "top"],
)
def test_a_mistake_in_vhdl_is_named(tmp_path, edit, message):
    with pytest.raises(InputError, match=message):
        qualify(core(tmp_path, "ghdl", ROLES["done"][0], edit=edit))


def test_vhdl_needs_ghdl_and_no_verilog_beside_it(tmp_path, monkeypatch, capsys):
    command = ["qualify", str(core(tmp_path, "ghdl", ROLES["done"][0]))]
    monkeypatch.setenv("PATH", "")
    assert main(command) == 1 and "apt install ghdl" in capsys.readouterr().err
    (tmp_path / "more.v").touch()
    assert main(command) == 2 and "mixes types.vhd with more.v" in capsys.readouterr().err
