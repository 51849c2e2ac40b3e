// The shift for sincos_position that puts 0 at the start of the index's line, on the first pulse.
//
// latency  2 clocks from the first sample that is homed
`timescale 1ns / 1ps
`default_nettype none

module sincos_index_zero #(
    parameter ANGLE_BITS = 18,
    parameter COUNT_BITS = 32,
    parameter LINES = 2048
) (
    input wire clk,
    input wire rst,
    input wire invert,
    input wire [COUNT_BITS+ANGLE_BITS-1:0] origin,
    input wire in_homed,
    input wire [COUNT_BITS-1:0] in_count,
    input wire [15:0] in_line,
    output reg shift,
    output reg [COUNT_BITS+ANGLE_BITS-1:0] value
);

  localparam [63:0] TURN = LINES * 64'd1;

  // The pulse may come in a line beside its own.
  wire [COUNT_BITS-1:0] line = {{(COUNT_BITS - 16) {1'b0}}, in_line};
  wire behind = in_line > TURN[16:1];
  reg [COUNT_BITS-1:0] zero_q;  // the count in the index's line
  reg homed_q, homing_q;

  always @(posedge clk) begin
    zero_q <= in_count - line + (behind ? TURN[COUNT_BITS-1:0] : {COUNT_BITS{1'b0}});
    value <= {invert ? zero_q : -zero_q, {ANGLE_BITS{1'b0}}} - origin;
    {shift, homing_q, homed_q} <= rst ? 3'b000 : {homing_q, in_homed && !homed_q, in_homed};
  end

endmodule

`default_nettype wire
