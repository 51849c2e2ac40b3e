// The corrected radius against its limits.
//
// in_residual  radius - 1, Q2.10
// off_range    the radius is low or high; latency 1 clock
// deviation    the residual's size in 1/1024, up to 1/4; this and all below have latency 2 clocks
// too_small    the residual is negative
// excess       the deviation has reached limit_residual
// beyond_lock  the deviation has reached limit_lock
`timescale 1ns / 1ps
`default_nettype none

module sincos_radius_monitor (
    input  wire        clk,
    input  wire [ 7:0] limit_radius_low,   // 1/128
    input  wire [ 7:0] limit_radius_high,  // 1/128
    input  wire [ 7:0] limit_residual,     // 1/1024
    input  wire [ 7:0] limit_lock,         // 1/1024
    input  wire [11:0] in_residual,
    output wire        off_range,
    output reg  [ 7:0] deviation,
    output reg         too_small,
    output reg         low,
    output reg         high,
    output reg         excess,
    output reg         beyond_lock
);

  // The residual and the limits less 1, in 1/128 and offset binary, which takes no adder.
  wire [8:0] residual = {!in_residual[11], in_residual[10:3]};
  wire [8:0] lowest = {limit_radius_low[7], !limit_radius_low[7], limit_radius_low[6:0]};
  wire [8:0] highest = {limit_radius_high[7], !limit_radius_high[7], limit_radius_high[6:0]};
  wire too_low, under_high, within_residual, within_lock;
  wire [8:0] error_d;
  reg  [8:0] error_q;
  reg low_q, high_q;

  sincos_less #(
      .BITS(9)
  ) low_limit (
      .a(residual),
      .b(lowest),
      .less(too_low)
  );

  sincos_less #(
      .BITS(9)
  ) high_limit (
      .a(residual),
      .b(highest),
      .less(under_high)
  );

  sincos_saturate #(
      .IN_BITS (12),
      .OUT_BITS(9)
  ) saturate_error (
      .in (in_residual),
      .out(error_d)
  );

  always @(posedge clk) begin
    error_q <= error_d;
    low_q   <= too_low;
    high_q  <= !under_high;
  end

  assign off_range = low_q | high_q;

  wire [7:0] deviation_d = error_q[7:0] ^ {8{error_q[8]}};

  sincos_less residual_limit (
      .a(deviation_d),
      .b(limit_residual),
      .less(within_residual)
  );

  sincos_less lock_limit (
      .a(deviation_d),
      .b(limit_lock),
      .less(within_lock)
  );

  always @(posedge clk) begin
    {low, high} <= {low_q, high_q};
    {too_small, deviation} <= {error_q[8], deviation_d};
    excess <= !within_residual;
    beyond_lock <= !within_lock;
  end

endmodule

`default_nettype wire
