// The six products of a pair and its quadratures, on one multiplier. The inputs must hold.
//
// All outputs are in 2^-18 of full scale squared, and hold until the next in_valid.
// sin_power, cos_power  of both axes, so they do not depend on the shifts; `power` is their sum
// shift_error       sin * sin_quadrature + cos * cos_quadrature: each shift's error, weighted with
//                   its winding's power. The two speed voltages cancel in it.
// latency           8 clocks
`timescale 1ns / 1ps
`default_nettype none

module sincos_resolver_power (
    input  wire               clk,
    input  wire               rst,
    input  wire               in_valid,
    input  wire signed [17:0] sin,
    input  wire signed [17:0] cos,
    input  wire signed [17:0] sin_quadrature,
    input  wire signed [17:0] cos_quadrature,
    output wire               out_valid,
    output reg         [20:0] power,
    output reg         [20:0] sin_power,
    output reg         [20:0] cos_power,
    output reg         [20:0] quadrature_power,
    output reg signed  [20:0] shift_error
);

  reg [8:1] clock_q;  // one-hot: clocks since in_valid
  reg signed [17:0] a_q, b_q;
  reg signed [35:0] product_q;
  reg [20:0] last_term_q;

  wire of_cos = clock_q[2] || clock_q[3] || clock_q[5];
  wire signed [17:0] along = of_cos ? cos : sin;
  wire signed [17:0] across = of_cos ? cos_quadrature : sin_quadrature;
  wire [20:0] term = {product_q[35], product_q[35:16]};
  wire [20:0] both = last_term_q + term;
  wire unused = &product_q[15:0];

  assign out_valid = clock_q[8];

  always @(posedge clk) begin
    clock_q <= rst ? 0 : {clock_q[7:1], in_valid};
    a_q <= clock_q[1] || clock_q[3] ? across : along;
    b_q <= clock_q[1] || |clock_q[5:3] ? across : along;
    product_q <= a_q * b_q;
    last_term_q <= term;
    if (clock_q[3]) {sin_power, quadrature_power} <= {both, term};
    if (clock_q[5]) {cos_power, quadrature_power} <= {both, quadrature_power + term};
    if (clock_q[6]) power <= sin_power + cos_power;
    if (clock_q[7]) shift_error <= both;
  end

endmodule

`default_nettype wire
