// Removes a third harmonic, which shows as a ripple four times a line:
//
//   radius - 1 = part_cos * cos 4e + part_sin * sin 4e
//   angle - e  = part_sin * cos 4e - part_cos * sin 4e
//
// With a phase error, some of the harmonic passes for an ellipse, and correcting that twists the
// angle by -k * shear * (part_cos * (1/2 + cos 2e) + part_sin * sin 2e). k is 4 where the whole
// waveform is shifted and 1 where only its fundamental is; 3 serves both.
//
// part_cos, part_sin  signed, BITS - 2 fraction bits, within +-1/8
// in_shear            Q3.8
// in_radius           unsigned Q2.(BITS-2)
// out_residual        radius - 1, Q2.(BITS-2), saturated to [-1, 2)
// latency             3 clocks; sums round down
`timescale 1ns / 1ps
`default_nettype none

module sincos_harmonic #(
    parameter BITS       = 16,
    parameter ANGLE_BITS = 18
) (
    input  wire                         clk,
    input  wire signed [      BITS-5:0] part_cos,
    input  wire signed [      BITS-5:0] part_sin,
    input  wire signed [          10:0] in_shear,
    input  wire        [ANGLE_BITS-1:0] in_angle,
    input  wire        [      BITS-1:0] in_radius,
    output reg         [ANGLE_BITS-1:0] out_angle,
    output reg         [      BITS-1:0] out_residual
);

  localparam UNIT_RIPPLE = 128;
  localparam RADIAN = 163;  // in 1/1024 line
  localparam SHEAR_TWIST = 3 * RADIAN;
  localparam TWIST_BITS = BITS + 8;  // a whole line
  localparam [BITS:0] ONE = 1 << (BITS - 2);

  // part_sin's ripple and twist are negated, to be subtracted: of two registered products that are
  // added, Yosys 0.71 loses one when it maps them to iCE40 multipliers.
  wire [2*(BITS+8)-1:0] ripples;  // by part; BITS + 5 fraction bits
  wire [2*TWIST_BITS-1:0] twists, shear_twists;

  genvar part;
  generate
    for (part = 0; part < 2; part = part + 1) begin : g_part
      wire signed [BITS-5:0] size = part == 0 ? part_cos : part_sin;
      wire signed [BITS-2:0] sheared_d;
      wire        [     7:0] unused_sheared_fraction;
      wire signed [8:0] radial_d, tangential_d;
      wire signed [10:0] double_d;

      sincos_sine #(
          .PHASE_BITS(7),
          .BITS      (9),
          .AMPLITUDE (UNIT_RIPPLE),
          .QUARTERS  (1 + part)
      ) radial_wave (
          .phase(in_angle[ANGLE_BITS-3-:7]),
          .value(radial_d)
      );
      sincos_sine #(
          .PHASE_BITS(7),
          .BITS      (9),
          .AMPLITUDE (RADIAN),
          .QUARTERS  (2 + part)
      ) tangential_wave (
          .phase(in_angle[ANGLE_BITS-3-:7]),
          .value(tangential_d)
      );
      sincos_sine #(
          .BITS     (11),
          .AMPLITUDE(SHEAR_TWIST),
          .QUARTERS (1 - part),
          .BIAS     (part == 0 ? SHEAR_TWIST / 2 : 0)
      ) double_wave (
          .phase(in_angle[ANGLE_BITS-2-:6]),
          .value(double_d)
      );

      assign {sheared_d, unused_sheared_fraction} = size * in_shear;

      reg signed [BITS-5:0] size_q;
      reg signed [BITS-2:0] sheared_q;
      reg signed [8:0] radial_q, tangential_q;
      reg signed [10:0] double_q;
      reg signed [BITS+7:0] ripple_q;
      reg signed [TWIST_BITS-1:0] twist_q, shear_twist_q;

      always @(posedge clk) begin
        {size_q, sheared_q} <= {size, sheared_d};
        {radial_q, tangential_q, double_q} <= {radial_d, tangential_d, double_d};
        ripple_q <= size_q * radial_q;
        twist_q <= size_q * tangential_q;
        shear_twist_q <= sheared_q * double_q;
      end

      assign ripples[(BITS+8)*part+:BITS+8] = ripple_q;
      assign twists[TWIST_BITS*part+:TWIST_BITS] = twist_q;
      assign shear_twists[TWIST_BITS*part+:TWIST_BITS] = shear_twist_q;
    end
  endgenerate

  reg [ANGLE_BITS-1:0] angle_1_q, angle_2_q;
  reg [BITS-1:0] radius_1_q;
  reg [BITS:0] residual_2_q;

  wire [ANGLE_BITS-1:0] twist;
  wire [TWIST_BITS-ANGLE_BITS-1:0] unused_twist_fraction;
  wire [BITS:0] ripple;
  wire [6:0] unused_ripple_fraction;

  assign {twist, unused_twist_fraction} = twists[0+:TWIST_BITS] - twists[TWIST_BITS+:TWIST_BITS]
      - shear_twists[0+:TWIST_BITS] - shear_twists[TWIST_BITS+:TWIST_BITS];
  assign {ripple, unused_ripple_fraction} = ripples[0+:BITS+8] - ripples[BITS+8+:BITS+8];

  // No radius is below 0, and the learner relies on that.
  wire [BITS:0] residual = residual_2_q - ripple;
  wire too_low = residual[BITS] && !(&residual[BITS-1-:2]), too_high = residual[BITS-:2] == 2'b01;

  always @(posedge clk) begin
    {angle_1_q, radius_1_q} <= {in_angle, in_radius};
    angle_2_q <= angle_1_q;
    residual_2_q <= {1'b0, radius_1_q} - ONE;
    out_angle <= angle_2_q - twist;
    if (too_low) out_residual <= -ONE[BITS-1:0];
    else out_residual <= too_high ? {1'b0, {(BITS - 1) {1'b1}}} : residual[BITS-1:0];
  end

endmodule

`default_nettype wire
