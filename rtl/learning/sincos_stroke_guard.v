// Holds the global parameters on short strokes over which the level changes.
//
// On a long stroke, what a changing level leaks into the ripple cancels from line to line. On a
// short one it is the same every time, and the radius cannot tell it from an error of the ellipse.
// A stroke ends when a line is completed in the other direction, so jitter ends none.
//
// averaged  the parameters are worth keeping; this arms the guard
// held      from the end of a stroke of at most 15 lines in which the level was `changing`, or of
//           under two in which it was `sloped`, until a stroke is longer or ends without that
`timescale 1ns / 1ps
`default_nettype none

module sincos_stroke_guard (
    input  wire clk,
    input  wire rst,
    input  wire tick,
    input  wire line,
    input  wire backward,
    input  wire sloped,
    input  wire changing,
    input  wire averaged,
    output reg  held
);

  reg armed_q, backward_q, changed_q, sloped_q;
  reg [7:0] lines_q;  // of this stroke, in a Johnson counter, which needs no adder

  wire turn = line && backward != backward_q;
  wire is_long = lines_q[7] && !lines_q[6];  // 15
  wire is_brief = !lines_q[7] && !lines_q[0];  // 0

  always @(posedge clk) begin
    if (rst) armed_q <= 1'b0;
    else if (tick && averaged) armed_q <= 1'b1;

    if (rst) backward_q <= 1'b0;
    else if (tick && line) backward_q <= backward;

    if (rst || (tick && turn)) begin
      {changed_q, sloped_q, lines_q} <= 10'd0;
    end else if (tick) begin
      if (changing && armed_q) changed_q <= 1'b1;
      if (sloped && armed_q) sloped_q <= 1'b1;
      if (line && !is_long) lines_q <= {lines_q[6:0], !lines_q[7]};
    end

    if (rst || (tick && is_long)) held <= 1'b0;
    else if (tick && turn) held <= changed_q || (sloped_q && is_brief);
  end

endmodule

`default_nettype wire
