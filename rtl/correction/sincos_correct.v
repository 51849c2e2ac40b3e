// The paper's equations 8 and 9 without their dividers, and a shear for the phase error:
//
//   out_cos = gain_cos * in_cos - offset_cos
//   out_sin = gain_sin * in_sin - offset_sin - shear * out_cos
//
// in_sin, in_cos    fractions of full scale
// in_parameters     five Q5.19 words, lowest first: offset_sin, offset_cos, gain_sin, gain_cos,
//                   shear. Offsets must lie within +-4.
// estimates         the same without the bits that the multipliers drop; latency 1 clock, held
// out_sin, out_cos  Q2.(BITS-2), saturated; latency 5 clocks
//
// Products round down, and the offsets learn that away. Sums and parameters have two guard
// bits; a shear that needs its range for a table has none.
`timescale 1ns / 1ps
`default_nettype none

module sincos_correct #(
    parameter ADC_BITS      = 14,
    parameter BITS          = 16,
    parameter WIDE_SHEAR    = 0,   // 1 for a range of +-4, and 0 for +-1
    parameter SAMPLE_CLOCKS = 1
) (
    input  wire                       clk,
    input  wire                       rst,
    input  wire                       in_valid,
    input  wire signed [ADC_BITS-1:0] in_sin,
    input  wire signed [ADC_BITS-1:0] in_cos,
    input  wire        [       119:0] in_parameters,
    output reg                        est_valid,
    output reg         [       119:0] estimates,
    output wire                       out_valid,
    output reg signed  [    BITS-1:0] out_sin,
    output wire signed [    BITS-1:0] out_cos
);

  localparam LATENCY = 5;
  // With one sample in flight the operands stand still, so no word has to be delayed.
  localparam HELD = SAMPLE_CLOCKS >= LATENCY;
  localparam GUARD = 2, SUM_BITS = BITS + GUARD + 4;  // Q6.BITS
  localparam OFFSET_SIN = 0, OFFSET_COS = 24, GAIN_SIN = 48, GAIN_COS = 72, SHEAR = 96;
  localparam GAIN_TOP = 23, OTHER_TOP = 21;  // the sign bits of Q5 and Q3
  localparam [23:0] ALL = {24{1'b1}};
  localparam SHEAR_GUARD = WIDE_SHEAR != 0 ? 0 : GUARD;
  localparam [23:0] GAIN_USED = ALL << (GAIN_TOP - BITS) | ALL << (GAIN_TOP - BITS) >> GUARD;
  localparam [23:0] OFFSET_USED = ALL << (OTHER_TOP - BITS) | ALL << (OTHER_TOP - BITS) >> GUARD;
  localparam [23:0] SHEAR_USED = WIDE_SHEAR != 0 ? ALL << (OTHER_TOP - BITS) : OFFSET_USED;
  localparam [119:0] USED = {SHEAR_USED, {2{GAIN_USED}}, {2{OFFSET_USED}}};

  sincos_delay #(
      .CLOCKS(LATENCY)
  ) valid_delay (
      .clk(clk),
      .rst(rst),
      .in (in_valid),
      .out(out_valid)
  );

  // Clock 1: operands.
  reg [2*ADC_BITS-1:0] codes_q;

  always @(posedge clk) begin
    if (in_valid || !HELD) codes_q <= {in_cos, in_sin};
    est_valid <= in_valid && !rst;
    if (rst) estimates <= 120'd0;
    else if (in_valid) estimates <= in_parameters & USED;
  end

  // Clock 2: gains. Their guard bits are worth few steps, and join the offset.
  wire [2*SUM_BITS-1:0] centred;  // {cos, sin}

  genvar channel;
  generate
    for (channel = 0; channel < 2; channel = channel + 1) begin : g_channel
      localparam GAIN = channel == 0 ? GAIN_SIN : GAIN_COS;
      localparam OFFSET = channel == 0 ? OFFSET_SIN : OFFSET_COS;

      wire signed [ADC_BITS-1:0] code = codes_q[ADC_BITS*channel+:ADC_BITS];
      wire signed [BITS:0] gain = estimates[GAIN+GAIN_TOP-:BITS+1];  // Q5.(BITS-4)
      wire [1:0] fine = estimates[GAIN+GAIN_TOP-BITS-1-:GUARD];
      wire [4:0] top = {code[ADC_BITS-1], code[ADC_BITS-1-:4]};
      wire [4:0] rest = (fine[1] ? top : 5'd0) + (fine[0] ? {top[4], top[4:1]} : 5'd0);
      wire [OTHER_TOP+1:0] offset = {estimates[OFFSET+:OTHER_TOP+1], 1'b0};  // Q3.20
      wire [SUM_BITS-1:0] scaled_d;
      wire [ADC_BITS-GUARD-4:0] unused_fraction;
      wire unused = &offset;
      reg [SUM_BITS-1:0] scaled_q;
      reg [BITS+2:0] addend_q;  // Q3.BITS

      assign {scaled_d, unused_fraction} = code * gain;

      always @(posedge clk) begin
        scaled_q <= scaled_d;
        addend_q <= {{(BITS - 2) {rest[4]}}, rest} - offset[OTHER_TOP+1-:BITS+3];
      end

      assign centred[SUM_BITS*channel+:SUM_BITS] = scaled_q + {{3{addend_q[BITS+2]}}, addend_q};
    end
  endgenerate

  // Clock 3: offsets.
  wire [BITS-1:0] cos_3_d;
  reg signed [BITS-1:0] cos_3_q;
  reg [SUM_BITS-1:0] sin_3_q;
  wire signed [BITS:0] shear_3;  // Q3.(BITS-2), or Q1.BITS

  sincos_saturate #(
      .IN_BITS (BITS + 4),
      .OUT_BITS(BITS)
  ) saturate_cos (
      .in (centred[2*SUM_BITS-1-:BITS+4]),
      .out(cos_3_d)
  );

  always @(posedge clk) begin
    cos_3_q <= cos_3_d;
    sin_3_q <= centred[SUM_BITS-1:0];
  end

  sincos_delay #(
      .BITS  (BITS + 1),
      .CLOCKS(HELD ? 0 : 2)
  ) shear_delay (
      .clk(clk),
      .rst(1'b0),
      .in (estimates[SHEAR+OTHER_TOP-SHEAR_GUARD-:BITS+1]),
      .out(shear_3)
  );

  // Clock 4: the part of the cosine that is in the sine.
  wire [SUM_BITS-2:0] crosstalk_d;  // Q5.BITS
  wire [BITS-GUARD+SHEAR_GUARD-3:0] unused_crosstalk_fraction;
  reg [SUM_BITS-2:0] crosstalk_q;
  wire [SUM_BITS-1:0] sin_4;

  assign {crosstalk_d, unused_crosstalk_fraction} = cos_3_q * shear_3;

  always @(posedge clk) crosstalk_q <= crosstalk_d;

  sincos_delay #(
      .BITS  (SUM_BITS),
      .CLOCKS(HELD ? 0 : 1)
  ) sin_delay (
      .clk(clk),
      .rst(1'b0),
      .in (sin_3_q),
      .out(sin_4)
  );

  // Clock 5: take it out.
  wire [SUM_BITS-1:0] sheared = sin_4 - {crosstalk_q[SUM_BITS-2], crosstalk_q};
  wire [BITS-1:0] sin_5_d;
  wire unused_guards = &{centred[SUM_BITS+:GUARD], sheared[GUARD-1:0]};

  sincos_saturate #(
      .IN_BITS (BITS + 4),
      .OUT_BITS(BITS)
  ) saturate_sin (
      .in (sheared[SUM_BITS-1:GUARD]),
      .out(sin_5_d)
  );

  always @(posedge clk) out_sin <= sin_5_d;

  sincos_delay #(
      .BITS  (BITS),
      .CLOCKS(HELD ? 0 : 2)
  ) cos_delay (
      .clk(clk),
      .rst(1'b0),
      .in (cos_3_q),
      .out(out_cos)
  );

endmodule

`default_nettype wire
