// A line of the revolution, moved by up to a revolution either way. Combinational.
`timescale 1ns / 1ps
`default_nettype none

module sincos_line_sum #(
    parameter LINES = 2500,
    parameter LINE_BITS = 12
) (
    input  wire [LINE_BITS-1:0] line,
    input  wire [  LINE_BITS:0] move,  // signed
    output wire [LINE_BITS-1:0] sum
);

  localparam [LINE_BITS+1:0] TURN = LINES[LINE_BITS+1:0];

  wire [LINE_BITS+1:0] moved = {2'b00, line} + {move[LINE_BITS], move};
  wire [LINE_BITS+1:0] wrapped = move[LINE_BITS] ? moved + TURN : moved - TURN;
  wire wraps = move[LINE_BITS] ? moved[LINE_BITS+1] : !wrapped[LINE_BITS+1];
  wire unused = wrapped[LINE_BITS];

  assign sum =
      LINES == 1 ? 0 :
      wraps && LINES != 1 << LINE_BITS ? wrapped[LINE_BITS-1:0] : moved[LINE_BITS-1:0];

endmodule

`default_nettype wire
