"""Designs that are nothing like the cores, and their design files."""

import json
import shutil
from pathlib import Path

ATAN = Path(__file__).parents[3] / "examples" / "cocotb" / "plain_atan.v"

# The default of each {} is what `plain_atan` gives, and `n` counts its results.
WRAPPED = """
module theirs #(parameter int BITS = 12, localparam int LINE_BITS = 5) (
    input logic ck, rst_n, vld,
    input logic [1:0] mode,
    input logic signed [BITS-1:0] a, b,
    output logic ready,
    output logic {sign} [15:0] frac,
    output logic [LINE_BITS-1:0] turns
);
  wire done, loose, low;
  wire [15:0] phase;
  logic again = 0;
  logic [15:0] last, older;
  logic [LINE_BITS-1:0] before_now;
  integer n = 0;
  plain_atan atan (.clock(ck), .reset(!rst_n), .strobe({strobe}), .a({a}), .b({b}),
                   .done(done), .phase(phase));
  wire [1:0] was = last[15:14] + {carry}, is = phase[15:14] + {carry};
  wire [LINE_BITS-1:0] now = before_now + (was == 3 && is == 0) - (was == 0 && is == 3);
  always @(posedge ck) again <= rst_n && done;
  always @(posedge ck or negedge rst_n)
    if (!rst_n) {{last, older, before_now}} <= 0;
    else if (done) begin
      {{last, older, before_now}} <= {{phase, last, now}};
      n <= n + 1;
    end
  assign ready = {ready};
  assign frac  = {frac};
  assign turns = {turns};
  {more}
endmodule
"""
_SOUND = {"ready": "done", "frac": "phase", "turns": "now", "strobe": "vld && mode == 2"}
_SOUND |= {"a": "a[BITS-1-:12]", "b": "b[BITS-1-:12]", "sign": "", "carry": "2'd0", "more": ""}
PINS = {"clock": "ck", "reset_n": "rst_n", "in_valid": "vld", "sin": "a", "cos": "b"}
PINS |= {"out_valid": "ready", "angle": "frac", "count": "turns"}


def write_toml(path, keys):
    """A value of None leaves its key out."""

    def lines(table):
        return [f"{key} = {value(each)}" for key, each in table.items() if each is not None]

    def value(each):
        return f"{{{', '.join(lines(each))}}}" if isinstance(each, dict) else json.dumps(each)

    text = lines({key: each for key, each in keys.items() if not isinstance(each, dict)})
    for name, table in keys.items():
        text += [f"[{name}]", *lines(table)] if isinstance(table, dict) else []
    path.write_text("\n".join(text) + "\n")
    return path


def design(folder, rtl=None, **changes):
    """The path of a design file. `rtl` fills in WRAPPED; a table in `changes` is merged."""
    (folder / "my src").mkdir(exist_ok=True)
    shutil.copy(ATAN, folder / "my src")
    (folder / "my src" / "theirs.sv").write_text(WRAPPED.format(**_SOUND | (rtl or {})))
    keys = {"top": "theirs", "sources": ["my src/*v"], "adc_bits": 12, "settling_lines": 20}
    keys |= {"pins": PINS, "tie": {"mode": 2}, "limits": {"ideal": 0.06}}
    for name, value in changes.items():
        keys[name] = keys.get(name, {}) | value if isinstance(value, dict) else value
    return write_toml(folder / "design.toml", keys)
