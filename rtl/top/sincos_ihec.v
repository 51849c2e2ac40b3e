// Iterative Harmonic Error Correction: sincos_core with a table of parameters over the revolution.
// docs/cores.md describes the ports that sincos_hec lacks.
`timescale 1ns / 1ps
`default_nettype none

module sincos_ihec #(
    parameter ADC_BITS = 14,  // 10 to 18
    parameter ANGLE_BITS = 18,  // 12 to 22
    parameter COUNT_BITS = 32,  // 18 to 48
    parameter LINES = 2048,  // 1 to 65536
    parameter NODES = 0,  // even, at most LINES; 0 for one per line, up to 4096
    parameter HARMONICS = 0,  // 1 builds the third-harmonic correction
    parameter SAMPLE_CLOCKS = 1  // samples are at least this many clocks apart
) (
    input wire clk,
    input wire rst,

    input wire in_valid,
    input wire signed [ADC_BITS-1:0] in_sin,
    input wire signed [ADC_BITS-1:0] in_cos,
    input wire in_index,

    output wire out_valid,
    output wire [ANGLE_BITS-1:0] out_angle,
    output wire signed [COUNT_BITS-1:0] out_count,
    output wire [15:0] out_line,
    output wire signed [15:0] out_residual,
    output wire [7:0] out_fault,
    output wire out_locked,
    output wire out_homed,
    output wire out_converged,
    output wire signed [23:0] out_harmonic_cos,
    output wire signed [23:0] out_harmonic_sin,

    // The parameters applied to each sample.
    output wire est_valid,
    output wire signed [23:0] est_offset_sin,
    output wire signed [23:0] est_offset_cos,
    output wire signed [23:0] est_gain_sin,
    output wire signed [23:0] est_gain_cos,
    output wire signed [23:0] est_shear,

    input  wire [7:0] clear_faults,
    output wire [7:0] fault_sticky,

    // Settings.
    input wire freeze,
    input wire per_sample,
    input wire [3:0] rate_offset_sin,
    input wire [3:0] rate_offset_cos,
    input wire [3:0] rate_gain_sin,
    input wire [3:0] rate_gain_cos,
    input wire [3:0] rate_shear,
    input wire [3:0] rate_harmonic,
    input wire [3:0] rate_table,
    input wire harmonic_enable,
    input wire [3:0] index_phase,
    input wire [7:0] limit_signal,
    input wire [7:0] limit_clip,
    input wire [7:0] limit_radius_low,
    input wire [7:0] limit_radius_high,
    input wire [7:0] limit_residual,
    input wire [7:0] limit_lock,
    input wire [7:0] limit_speed,
    input wire [7:0] limit_offset,
    input wire [7:0] limit_gain,
    input wire [7:0] limit_shear,
    input wire [7:0] limit_converged,

    // The table, word by word.
    input wire table_valid,
    output wire table_ready,
    input wire table_write,
    input wire [15:0] table_node,
    input wire [2:0] table_param,
    input wire signed [16:0] table_wdata,
    output wire table_rvalid,
    output wire signed [16:0] table_rdata,

    // Restoring and saving a calibration.
    input wire load,
    input wire signed [23:0] load_offset_sin,
    input wire signed [23:0] load_offset_cos,
    input wire signed [23:0] load_gain_sin,
    input wire signed [23:0] load_gain_cos,
    input wire signed [23:0] load_shear,
    input wire signed [23:0] load_harmonic_cos,
    input wire signed [23:0] load_harmonic_sin,
    input wire load_table,
    input wire [15:0] load_anchor,
    input wire load_anchored,
    output wire [15:0] cal_anchor,
    output wire cal_anchored,
    output wire cal_table_active,
    output wire signed [23:0] cal_offset_sin,
    output wire signed [23:0] cal_offset_cos,
    output wire signed [23:0] cal_gain_sin,
    output wire signed [23:0] cal_gain_cos,
    output wire signed [23:0] cal_shear,
    output wire signed [23:0] cal_harmonic_cos,
    output wire signed [23:0] cal_harmonic_sin
);

  // The benches compare these with the model.
  localparam BITS = ADC_BITS > 14 ? ADC_BITS + 2 : 16;

  wire corrected_valid, polar_valid;
  wire signed [BITS-1:0] corrected_sin, corrected_cos;
  wire [ANGLE_BITS-1:0] polar_angle;
  wire [BITS-1:0] polar_radius;
  wire unused_corrected = &{corrected_valid, corrected_sin, corrected_cos};
  wire unused_polar = &{polar_valid, polar_angle, polar_radius};

  /* verilator lint_off PINCONNECTEMPTY */
  sincos_core #(
      .ADC_BITS(ADC_BITS),
      .ANGLE_BITS(ANGLE_BITS),
      .COUNT_BITS(COUNT_BITS),
      .LINES(LINES),
      .TABLE(1),
      .NODES(NODES),
      .HARMONICS(HARMONICS),
      .SAMPLE_CLOCKS(SAMPLE_CLOCKS)
  ) core (
      // begin generated ihec settings
      .freeze(freeze),
      .per_sample(per_sample),
      .rate_offset_sin(rate_offset_sin),
      .rate_offset_cos(rate_offset_cos),
      .rate_gain_sin(rate_gain_sin),
      .rate_gain_cos(rate_gain_cos),
      .rate_shear(rate_shear),
      .harmonic_enable(harmonic_enable),
      .rate_harmonic(rate_harmonic),
      .index_phase(index_phase),
      .limit_signal(limit_signal),
      .limit_clip(limit_clip),
      .limit_radius_low(limit_radius_low),
      .limit_radius_high(limit_radius_high),
      .limit_residual(limit_residual),
      .limit_lock(limit_lock),
      .limit_speed(limit_speed),
      .limit_offset(limit_offset),
      .limit_gain(limit_gain),
      .limit_shear(limit_shear),
      .rate_table(rate_table),
      .limit_converged(limit_converged),
      .skew(16'd0),
      .line_learn(1'd1),
      .line_min_speed(16'd64),
      .limit_travel(8'd32),
      // end generated
      .clk(clk),
      .rst(rst),
      .in_valid(in_valid),
      .in_sin(in_sin),
      .in_cos(in_cos),
      .in_index(in_index),
      .in_counter(34'd0),
      .out_valid(out_valid),
      .out_angle(out_angle),
      .out_count(out_count),
      .out_line(out_line),
      .out_residual(out_residual),
      .out_fault(out_fault),
      .out_locked(out_locked),
      .out_homed(out_homed),
      .out_converged(out_converged),
      .out_line_learning(),
      .out_line_settled(),
      .out_lock_overdue(),
      .out_status(),
      .table_nodes(),
      .out_harmonic_cos(out_harmonic_cos),
      .out_harmonic_sin(out_harmonic_sin),
      .est_valid(est_valid),
      .est_offset_sin(est_offset_sin),
      .est_offset_cos(est_offset_cos),
      .est_gain_sin(est_gain_sin),
      .est_gain_cos(est_gain_cos),
      .est_shear(est_shear),
      .corrected_valid(corrected_valid),
      .corrected_sin(corrected_sin),
      .corrected_cos(corrected_cos),
      .polar_valid(polar_valid),
      .polar_angle(polar_angle),
      .polar_radius(polar_radius),
      .clear_faults(clear_faults),
      .fault_sticky(fault_sticky),
      .table_valid(table_valid),
      .table_ready(table_ready),
      .table_write(table_write),
      .table_node(table_node),
      .table_param(table_param),
      .table_wdata(table_wdata),
      .table_rvalid(table_rvalid),
      .table_rdata(table_rdata),
      .load(load),
      .load_offset_sin(load_offset_sin),
      .load_offset_cos(load_offset_cos),
      .load_gain_sin(load_gain_sin),
      .load_gain_cos(load_gain_cos),
      .load_shear(load_shear),
      .load_harmonic_cos(load_harmonic_cos),
      .load_harmonic_sin(load_harmonic_sin),
      .load_table(load_table),
      .load_anchor(load_anchor),
      .load_anchored(load_anchored),
      .cal_anchor(cal_anchor),
      .cal_anchored(cal_anchored),
      .cal_table_active(cal_table_active),
      .cal_offset_sin(cal_offset_sin),
      .cal_offset_cos(cal_offset_cos),
      .cal_gain_sin(cal_gain_sin),
      .cal_gain_cos(cal_gain_cos),
      .cal_shear(cal_shear),
      .cal_harmonic_cos(cal_harmonic_cos),
      .cal_harmonic_sin(cal_harmonic_sin)
  );
  /* verilator lint_on PINCONNECTEMPTY */

endmodule

`default_nettype wire
