// The mean residual over a block of sincos_stride, rounded down. It counts as the block ends.
//
// residual_0, mean_2  signed, BITS - 2 fraction bits; the mean is within +-1
`timescale 1ns / 1ps
`default_nettype none

module sincos_block_mean #(
    parameter BITS = 16
) (
    input wire clk,
    input wire valid_0,
    input wire begins,
    input wire [2:0] doublings,
    input wire [BITS-1:0] residual_0,
    output reg [BITS-2:0] mean_2
);

  wire [BITS-2:0] bounded;

  sincos_saturate #(
      .IN_BITS (BITS),
      .OUT_BITS(BITS - 1)
  ) to_one (
      .in (residual_0),
      .out(bounded)
  );

  reg signed [BITS+4:0] sum_q;
  reg [2:0] doublings_q;
  wire [BITS+4:0] mean = sum_q >>> doublings_q;
  wire unused = &mean[BITS+4:BITS-1];

  always @(posedge clk) begin
    if (valid_0) sum_q <= (begins ? 0 : sum_q) + {{6{bounded[BITS-2]}}, bounded};
    doublings_q <= doublings;
    mean_2 <= mean[BITS-2:0];
  end

endmodule

`default_nettype wire
