// Turns each winding's phasor back by its shift, in a CORDIC of 14 steps. That leaves the winding's
// amplitude on one axis, and its speed voltage on the other.
//
// in_x, in_y            Q2.20 of full scale, over the CORDIC's gain; the sine's come first
// shift_sin, shift_cos  in 2^-17 period, within a quarter period
// sin, cos, and their quadratures  Q1.17 of full scale, saturated; they hold
// latency               30 clocks from the cosine's phasor
`timescale 1ns / 1ps
`default_nettype none

module sincos_resolver_projection (
    input  wire               clk,
    input  wire               rst,
    input  wire               in_valid,
    input  wire               in_of_cos,
    input  wire signed [21:0] in_x,
    input  wire signed [21:0] in_y,
    input  wire signed [15:0] shift_sin,
    input  wire signed [15:0] shift_cos,
    output reg                out_valid,
    output reg signed  [17:0] sin,
    output reg signed  [17:0] cos,
    output reg signed  [17:0] sin_quadrature,
    output reg signed  [17:0] cos_quadrature
);

  localparam [3:0] STEPS = 14;
  // verilog_format: off
  localparam [255:0] ARCTANGENTS = {
    32'd0, 16'd3, 16'd5, 16'd10, 16'd20, 16'd41, 16'd81, 16'd163,
    16'd326, 16'd652, 16'd1302, 16'd2594, 16'd5110, 16'd9672, 16'd16384
  };
  // verilog_format: on

  // One adder for either sign.
  function [21:0] plus_or_minus(input [21:0] a, input minus, input [21:0] b);
    plus_or_minus = a + (b ^ {22{minus}}) + {21'd0, minus};
  endfunction

  reg running_q, adding_q, of_cos_q;
  reg [3:0] step_q;
  reg signed [21:0] x_q, y_q, shifted_x_q, shifted_y_q;
  reg [15:0] angle_q, arctangent_q;

  wire behind = angle_q[15];
  wire done = running_q && step_q == STEPS;
  wire [21:0] next_angle = plus_or_minus({6'd0, angle_q}, !behind, {6'd0, arctangent_q});
  wire unused = &next_angle[21:16];
  wire [17:0] along, across;

  sincos_saturate #(
      .IN_BITS (19),
      .OUT_BITS(18)
  ) narrow_x (
      .in (x_q[21:3]),
      .out(along)
  );

  sincos_saturate #(
      .IN_BITS (19),
      .OUT_BITS(18)
  ) narrow_y (
      .in (y_q[21:3]),
      .out(across)
  );

  always @(posedge clk) begin
    shifted_x_q <= x_q >>> step_q;
    shifted_y_q <= y_q >>> step_q;
    arctangent_q <= ARCTANGENTS[16*step_q+:16];
    adding_q <= running_q && !adding_q && !done;
    if (adding_q) begin
      x_q <= plus_or_minus(x_q, behind, shifted_y_q);
      y_q <= plus_or_minus(y_q, !behind, shifted_x_q);
      angle_q <= next_angle[15:0];
      step_q <= step_q + 1'b1;
    end
    if (in_valid) begin
      {x_q, y_q, angle_q} <= {in_x, in_y, in_of_cos ? shift_cos : shift_sin};
      {running_q, of_cos_q, step_q} <= {1'b1, in_of_cos, 4'd0};
    end

    if (done) running_q <= 1'b0;
    if (done && !of_cos_q) {sin, sin_quadrature} <= {along, across};
    if (done && of_cos_q) {cos, cos_quadrature} <= {along, across};
    out_valid <= done && of_cos_q;

    if (rst) {running_q, adding_q, out_valid} <= 0;
  end

endmodule

`default_nettype wire
