// The `electrical` register: sincos_commutation, told when the shaft's place is known.
//
// That takes a sample with a signal and, with more than one line, the index and a count that is
// not in doubt.
//
// in_health  the low half of a sample's
// latency    4 clocks
`timescale 1ns / 1ps
`default_nettype none

module sincos_electrical #(
    parameter LINES = 2048
) (
    input wire clk,
    input wire rst,
    input wire [5:0] pole_pairs,
    input wire [15:0] offset,
    input wire [7:0] hysteresis,
    input wire in_valid,
    input wire [31:0] in_angle,
    input wire [15:0] in_health,
    output wire [19:0] electrical
);

  localparam AMPLITUDE_LOW = 0, COUNT_DOUBTFUL = 6, HOMED = 9, STALLED = 15;

  reg  started_q;
  wire seen = (in_valid || started_q) && !in_health[AMPLITUDE_LOW] && !in_health[STALLED];
  wire placed = LINES == 1 || in_health[HOMED] && !in_health[COUNT_DOUBTFUL];

  wire unused = &in_health;

  always @(posedge clk) started_q <= (in_valid || started_q) && !rst;

  sincos_commutation commutation (
      .clk(clk),
      .rst(rst),
      .pole_pairs(pole_pairs),
      .offset(offset),
      .hysteresis(hysteresis),
      .in_angle(in_angle),
      .in_known(seen && placed),
      .out_angle(electrical[15:0]),
      .out_valid(electrical[19]),
      .u(electrical[18]),
      .v(electrical[17]),
      .w(electrical[16])
  );

endmodule

`default_nettype wire
