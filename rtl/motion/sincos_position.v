// The position that the user sees: the core's, in either direction and from any origin.
//
// in_position, value, out_position  {count, angle}; they wrap
// preset   a pulse: the origin moves so that what out_position shows now would read `value`
// shift    a pulse: `value` is added to every later position; leave a clock between two pulses
// origin   what is added to the position, once that has its direction
// hold     keeps out_position as it is; it counts only if HOLDS is 1
// latency  1 clock. There is no strobe: the input holds between samples, and so does the output.
`timescale 1ns / 1ps
`default_nettype none

module sincos_position #(
    parameter BITS  = 50,
    parameter HOLDS = 0
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            invert,
    input  wire            preset,
    input  wire            shift,
    input  wire [BITS-1:0] value,
    input  wire [BITS-1:0] in_position,
    output reg  [BITS-1:0] out_position,
    output reg  [BITS-1:0] origin,
    input  wire            hold
);

  wire [BITS-1:0] origin_d = origin + value - (preset ? out_position : {BITS{1'b0}});
  wire [BITS-1:0] mirror = {BITS{invert}};

  always @(posedge clk) begin
    if (preset || shift) origin <= origin_d;
    // ~(a + ~b) is b - a
    if (HOLDS == 0 || !hold) out_position <= (in_position + (origin ^ mirror)) ^ mirror;
    if (rst) begin
      origin       <= 0;
      out_position <= 0;
    end
  end

endmodule

`default_nettype wire
