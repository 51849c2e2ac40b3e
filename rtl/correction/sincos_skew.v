// Brings two channels that were sampled at different instants to one, by linear interpolation.
//
// The sine is delayed by (1 + skew) / 2 samples and the cosine by (1 - skew) / 2. Those two lose
// the same amplitude, so the loss leaves the angle alone. The result is rounded to nearest, and
// lies between its two codes. With a skew of 0, and for the first sample, the codes pass untouched.
//
// skew      signed Q1.15 samples: how much later the sine is sampled than the cosine
// in_flags  faults of the raw codes, one clock after their sample and held; so are out_flags, which
//           cover both samples that a result was made from
// latency   3 clocks
`timescale 1ns / 1ps
`default_nettype none

module sincos_skew #(
    parameter ADC_BITS = 14
) (
    input wire clk,
    input wire rst,
    input wire signed [15:0] skew,
    input wire in_valid,
    input wire [ADC_BITS-1:0] in_sin,
    input wire [ADC_BITS-1:0] in_cos,
    input wire [1:0] in_flags,
    output wire out_valid,
    output wire [ADC_BITS-1:0] out_sin,
    output wire [ADC_BITS-1:0] out_cos,
    output wire [1:0] out_flags
);

  localparam LATENCY = 3;
  localparam FRACTION = 15;  // of `skew`
  localparam COS = 0, SIN = 1;

  reg started_q;
  reg [1:0] older_flags_q;
  reg signed [15:0] skew_q;
  wire interpolate = started_q && skew != 16'sd0;

  always @(posedge clk) begin
    skew_q <= skew;
    if (rst) {started_q, older_flags_q} <= 3'd0;
    else if (in_valid) {started_q, older_flags_q} <= {1'b1, interpolate ? in_flags : 2'b00};
  end

  sincos_delay #(
      .BITS  (1),
      .CLOCKS(LATENCY)
  ) valid_delay (
      .clk(clk),
      .rst(rst),
      .in (in_valid),
      .out(out_valid)
  );

  sincos_delay #(
      .BITS  (2),
      .CLOCKS(LATENCY)
  ) flags_delay (
      .clk(clk),
      .rst(1'b0),
      .in (in_flags | older_flags_q),
      .out(out_flags)
  );

  wire [2*ADC_BITS-1:0] codes = {in_sin, in_cos};
  wire [2*ADC_BITS-1:0] results;

  assign {out_sin, out_cos} = results;

  // Twice the result is 2 newer + (older - newer) + skew * slope. Adding 1 rounds the halving.
  genvar channel;
  generate
    for (channel = COS; channel <= SIN; channel = channel + 1) begin : g_channel
      wire [ADC_BITS-1:0] code = codes[ADC_BITS*channel+:ADC_BITS];
      wire [  ADC_BITS:0] newer = {code[ADC_BITS-1], code};
      reg  [ADC_BITS-1:0] code_1_q;
      reg [ADC_BITS:0] older_q, sum_2_q, shift_2_q;
      reg signed [ADC_BITS:0] slope_1_q;
      reg [ADC_BITS-1:0] result_q;
      wire [ADC_BITS:0] shift_d;
      wire [ADC_BITS-1:0] result_d;
      wire [FRACTION-1:0] unused_fraction;
      wire unused_half;

      assign {shift_d, unused_fraction} = slope_1_q * skew_q;
      assign {result_d, unused_half} = sum_2_q + shift_2_q;

      always @(posedge clk) begin
        if (in_valid) older_q <= newer;
        code_1_q <= code;
        if (!interpolate) slope_1_q <= 0;
        else slope_1_q <= channel == SIN ? older_q - newer : newer - older_q;
        sum_2_q   <= channel == SIN ? {code_1_q, 1'b1} + slope_1_q : {code_1_q, 1'b1} - slope_1_q;
        shift_2_q <= shift_d;
        result_q  <= result_d;
      end

      assign results[ADC_BITS*channel+:ADC_BITS] = result_q;
    end
  endgenerate

endmodule

`default_nettype wire
