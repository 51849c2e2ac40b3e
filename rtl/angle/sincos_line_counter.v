// The line within the revolution, 0 to LINES - 1, one step up or down a sample.
//
// stepped  where this sample's step leads; combinational
// line     that, or mark_line if `mark` is set; latency 1 clock
`timescale 1ns / 1ps
`default_nettype none

module sincos_line_counter #(
    parameter LINES = 2048,
    parameter LINE_BITS = 11,
    parameter LATE_STEP = 0  // 1 if `up` and `down` come too late in the clock to enter an adder
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire                 valid,
    input  wire                 up,
    input  wire                 down,
    input  wire                 mark,
    input  wire [LINE_BITS-1:0] mark_line,
    output wire [LINE_BITS-1:0] stepped,
    output reg  [LINE_BITS-1:0] line
);

  localparam [LINE_BITS-1:0] FIRST = 0, LAST = LINES[LINE_BITS-1:0] - 1'b1;
  localparam WRAPS_ITSELF = LINES == 1 << LINE_BITS;

  wire [LINE_BITS-1:0] step = up ? 1 : {LINE_BITS{down}};
  wire [LINE_BITS-1:0] chosen = up ? line + 1'b1 : down ? line - 1'b1 : line;
  wire [LINE_BITS-1:0] moved = LATE_STEP != 0 ? chosen : line + step;
  wire wraps = !WRAPS_ITSELF && (up ? line == LAST : down && line == FIRST);

  assign stepped = !wraps ? moved : up ? FIRST : LAST;

  always @(posedge clk) begin
    if (rst) line <= FIRST;
    else if (valid) line <= mark ? mark_line : stepped;
  end

endmodule

`default_nettype wire
