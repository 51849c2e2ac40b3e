// sincos_ihec with its default settings, learning from every reset. Use it as it is, or copy it
// and connect the ports that you need. docs/cores.md describes them all.
`timescale 1ns / 1ps
`default_nettype none

module sincos_ihec_example #(
    parameter ADC_BITS = 14,
    parameter LINES = 2048,
    parameter HARMONICS = 0
) (
    input wire clk,
    input wire rst,
    input wire in_valid,
    input wire signed [ADC_BITS-1:0] in_sin,
    input wire signed [ADC_BITS-1:0] in_cos,
    input wire in_index,
    input wire [7:0] clear_faults,
    output wire [7:0] fault_sticky,
    output wire out_valid,
    output wire [17:0] out_angle,
    output wire signed [31:0] out_count,
    output wire [15:0] out_line,
    output wire signed [15:0] out_residual,
    output wire [7:0] out_fault,
    output wire out_locked,
    output wire out_homed,
    output wire out_converged
);

  /* verilator lint_off PINCONNECTEMPTY */
  sincos_ihec #(
      .ADC_BITS(ADC_BITS),
      .LINES(LINES),
      .HARMONICS(HARMONICS)
  ) core (
      .clk(clk),
      .rst(rst),
      .in_valid(in_valid),
      .in_sin(in_sin),
      .in_cos(in_cos),
      .in_index(in_index),
      .clear_faults(clear_faults),
      .fault_sticky(fault_sticky),
      .out_valid(out_valid),
      .out_angle(out_angle),
      .out_count(out_count),
      .out_line(out_line),
      .out_residual(out_residual),
      .out_fault(out_fault),
      .out_locked(out_locked),
      .out_homed(out_homed),
      .out_converged(out_converged),
      // begin generated ihec defaults
      .freeze(1'd0),
      .per_sample(1'd0),
      .rate_offset_sin(4'd10),
      .rate_offset_cos(4'd10),
      .rate_gain_sin(4'd10),
      .rate_gain_cos(4'd10),
      .rate_shear(4'd10),
      .harmonic_enable(HARMONICS != 0),
      .rate_harmonic(4'd8),
      .index_phase(4'd2),
      .limit_signal(8'd4),
      .limit_clip(8'd255),
      .limit_radius_low(8'd64),
      .limit_radius_high(8'd192),
      .limit_residual(8'd160),
      .limit_lock(8'd10),
      .limit_speed(8'd208),
      .limit_offset(8'd192),
      .limit_gain(8'd192),
      .limit_shear(8'd160),
      .rate_table(4'd10),
      .limit_converged(8'd32),
      // end generated
      // To restore a calibration
      .load(1'b0),
      .load_offset_sin(24'sd0),
      .load_offset_cos(24'sd0),
      .load_gain_sin(24'sd0),
      .load_gain_cos(24'sd0),
      .load_shear(24'sd0),
      .load_harmonic_cos(24'sd0),
      .load_harmonic_sin(24'sd0),
      .load_table(1'b0),
      .load_anchor(16'd0),
      .load_anchored(1'b0),
      .table_valid(1'b0),
      .table_write(1'b0),
      .table_node(16'd0),
      .table_param(3'd0),
      .table_wdata(17'sd0),
      // To watch or save one
      .cal_offset_sin(),
      .cal_offset_cos(),
      .cal_gain_sin(),
      .cal_gain_cos(),
      .cal_shear(),
      .cal_harmonic_cos(),
      .cal_harmonic_sin(),
      .est_valid(),
      .est_offset_sin(),
      .est_offset_cos(),
      .est_gain_sin(),
      .est_gain_cos(),
      .est_shear(),
      .out_harmonic_cos(),
      .out_harmonic_sin(),
      .cal_anchor(),
      .cal_anchored(),
      .cal_table_active(),
      .table_ready(),
      .table_rvalid(),
      .table_rdata()
  );
  /* verilator lint_on PINCONNECTEMPTY */

endmodule

`default_nettype wire
