// From the corrected signals to the angle and the residual. With HARMONICS it removes a third
// harmonic on the way, and learns it.
//
// est_shear      Q3.8; with est_valid, SHEAR_CLOCKS before the same sample's polar_valid
// polar_*        the CORDIC's result
// valid_0, angle_0, residual_0  3 clocks after that; the residual is radius - 1, Q2.(BITS-2)
// *_3            3 clocks after those; see sincos_harmonic_observer
// harmonics, load_harmonics  {sin, cos}, Q5.19
// out_harmonics  as they were applied; 4 clocks after valid_0, and held
`timescale 1ns / 1ps
`default_nettype none

module sincos_angle_stage #(
    parameter HARMONICS = 1,
    parameter BITS = 16,
    parameter ANGLE_BITS = 18,
    parameter SHEAR_CLOCKS = 24,
    parameter RAM_DELAYS = 0,  // see sincos_delay
    parameter SAMPLE_CLOCKS = 1
) (
    input wire clk,
    input wire rst,
    input wire freeze,
    input wire harmonic_enable,
    input wire [3:0] rate_harmonic,
    input wire load,
    input wire [47:0] load_harmonics,
    input wire est_valid,
    input wire [10:0] est_shear,
    input wire corrected_valid,
    input wire [BITS-1:0] corrected_sin,
    input wire [BITS-1:0] corrected_cos,
    output wire polar_valid,
    output wire [ANGLE_BITS-1:0] polar_angle,
    output wire [BITS-1:0] polar_radius,
    output wire valid_0,
    output wire [ANGLE_BITS-1:0] angle_0,
    output wire [BITS-1:0] residual_0,
    input wire valid_3,
    input wire inlier_3,
    input wire done_3,
    input wire [8:0] speed_3,
    input wire [BITS-1:0] deviation_3,
    input wire [5:0] phase_3,
    output wire [47:0] out_harmonics,
    output wire [47:0] harmonics
);

  localparam LATENCY = 3, UPDATE_CLOCK = 6;

  sincos_cordic #(
      .IN_BITS(BITS),
      .ANGLE_BITS(ANGLE_BITS),
      .SAMPLE_CLOCKS(SAMPLE_CLOCKS)
  ) cordic (
      .clk(clk),
      .rst(rst),
      .in_valid(corrected_valid),
      .in_x(corrected_cos),
      .in_y(corrected_sin),
      .out_valid(polar_valid),
      .out_angle(polar_angle),
      .out_magnitude(polar_radius)
  );

  sincos_delay #(
      .BITS  (1),
      .CLOCKS(LATENCY)
  ) valid_delay (
      .clk(clk),
      .rst(rst),
      .in (polar_valid),
      .out(valid_0)
  );

  generate
    if (HARMONICS == 1) begin : g_harmonic
      localparam SIN = 24, TOP = 16;  // where the sine's word starts; the sign bit of +-1/8
      localparam [23:0] USED = {24{1'b1}} << (TOP + 5 - BITS);

      wire [47:0] applied = harmonic_enable ? harmonics & {USED, USED} : 48'd0;
      wire [47:0] applied_late;
      wire [10:0] shear;  // Q3.8
      reg  [47:0] out_harmonics_q;

      sincos_hold #(
          .BITS(11),
          .CLOCKS(SHEAR_CLOCKS),
          .SAMPLE_CLOCKS(SAMPLE_CLOCKS)
      ) shear_delay (
          .clk(clk),
          .rst(1'b0),
          .valid(est_valid),
          .in(est_shear),
          .out(shear)
      );

      sincos_harmonic #(
          .BITS(BITS),
          .ANGLE_BITS(ANGLE_BITS)
      ) harmonic (
          .clk(clk),
          .part_cos(applied[TOP-:BITS-4]),
          .part_sin(applied[SIN+TOP-:BITS-4]),
          .in_shear(shear),
          .in_angle(polar_angle),
          .in_radius(polar_radius),
          .out_angle(angle_0),
          .out_residual(residual_0)
      );

      wire [BITS-4:0] error;

      sincos_saturate #(
          .IN_BITS (BITS),
          .OUT_BITS(BITS - 3)
      ) to_quarter (
          .in (deviation_3),
          .out(error)
      );

      sincos_harmonic_observer #(
          .BITS(BITS)
      ) observer (
          .clk(clk),
          .rst(rst),
          .enable(harmonic_enable && !freeze),
          .rate(rate_harmonic),
          .load(load),
          .load_values(load_harmonics),
          .update_valid(valid_3),
          .update_inlier(inlier_3),
          .update_done(done_3),
          .update_speed(speed_3),
          .update_error(error),
          .update_phase(phase_3),
          .tick(polar_valid),
          .values(harmonics)
      );

      sincos_hold #(
          .BITS(48),
          .CLOCKS(UPDATE_CLOCK),
          .SAMPLE_CLOCKS(SAMPLE_CLOCKS)
      ) applied_delay (
          .clk(clk),
          .rst(1'b0),
          .valid(polar_valid),
          .in(applied),
          .out(applied_late)
      );

      always @(posedge clk) begin
        if (rst) out_harmonics_q <= 48'd0;
        else if (valid_3) out_harmonics_q <= applied_late;
      end

      assign out_harmonics = out_harmonics_q;
    end else begin : g_no_harmonic
      localparam [BITS-1:0] ONE = 1 << (BITS - 2);

      wire unused_controls = &{freeze, harmonic_enable, rate_harmonic, load, load_harmonics};
      wire unused_flags = &{valid_3, inlier_3};
      wire unused_values = &{est_valid, est_shear, done_3, speed_3, deviation_3, phase_3};

      // The same latency, so that both builds give the same results.
      sincos_hold #(
          .BITS(ANGLE_BITS + BITS),
          .CLOCKS(LATENCY),
          .SAMPLE_CLOCKS(SAMPLE_CLOCKS),
          .RAM(RAM_DELAYS)
      ) bypass (
          .clk(clk),
          .rst(rst && RAM_DELAYS != 0),
          .valid(polar_valid),
          .in({polar_angle, polar_radius - ONE}),
          .out({angle_0, residual_0})
      );

      assign {harmonics, out_harmonics} = 96'd0;
    end
  endgenerate

endmodule

`default_nettype wire
