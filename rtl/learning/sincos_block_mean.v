// The mean residual over a block of sincos_stride, rounded down. It counts as the block ends.
//
// residual_1, mean_2  signed, BITS - 2 fraction bits, within +-1; the mean holds
// begins, doublings   as sincos_stride has them now: of the next sample
`timescale 1ns / 1ps
`default_nettype none

module sincos_block_mean #(
    parameter BITS = 16
) (
    input wire clk,
    input wire valid_1,
    input wire begins,
    input wire [2:0] doublings,
    input wire [BITS-2:0] residual_1,
    output reg [BITS-2:0] mean_2
);

  reg [BITS+4:0] sum_q;
  reg [2:0] doublings_q;
  wire signed [BITS+4:0] sum = sum_q + {{6{residual_1[BITS-2]}}, residual_1};
  wire [BITS+4:0] mean = sum >>> doublings_q;
  wire unused = &mean[BITS+4:BITS-1];

  always @(posedge clk) begin
    if (begins) sum_q <= 0;
    else if (valid_1) sum_q <= sum;
    doublings_q <= doublings;
    if (valid_1) mean_2 <= mean[BITS-2:0];
  end

endmodule

`default_nettype wire
