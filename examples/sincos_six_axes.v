// Six encoders in one ECP5-25k. Their samples come at most every 32 clocks, 2.5 MS/s at 80 MHz,
// which lets each core share its arithmetic.
//
// Each port has a bit or a word for each axis, the first lowest. The settings and the words to be
// loaded are common to all. docs/cores.md describes them.
`timescale 1ns / 1ps
`default_nettype none

module sincos_six_axes #(
    parameter LINES = 1
) (
    input wire clk,
    input wire rst,
    // begin generated hec setting ports
    input wire freeze,
    input wire per_sample,
    input wire [3:0] rate_offset_sin,
    input wire [3:0] rate_offset_cos,
    input wire [3:0] rate_gain_sin,
    input wire [3:0] rate_gain_cos,
    input wire [3:0] rate_shear,
    input wire harmonic_enable,
    input wire [3:0] rate_harmonic,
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
    // end generated
    input wire [5:0] in_valid,
    input wire [6*14-1:0] in_sin,
    input wire [6*14-1:0] in_cos,
    input wire [5:0] in_index,
    input wire [6*8-1:0] clear_faults,
    output wire [6*8-1:0] fault_sticky,
    output wire [5:0] out_valid,
    output wire [6*18-1:0] out_angle,
    output wire [6*32-1:0] out_count,
    output wire [6*16-1:0] out_line,
    output wire [6*16-1:0] out_residual,
    output wire [6*8-1:0] out_fault,
    output wire [5:0] out_locked,
    output wire [5:0] out_homed,
    // Five words, the first lowest: the offsets of sine and cosine, their gains, and the shear
    input wire [5:0] load,
    input wire [119:0] load_words,
    output wire [6*120-1:0] cal_words
);

  genvar axis;
  generate
    for (axis = 0; axis < 6; axis = axis + 1) begin : g_axis
      /* verilator lint_off PINCONNECTEMPTY */
      sincos_hec #(
          .LINES(LINES),
          .SAMPLE_CLOCKS(32)
      ) core (
          .clk(clk),
          .rst(rst),
          // begin generated hec connections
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
          // end generated
          .in_valid(in_valid[axis]),
          .in_sin(in_sin[14*axis+:14]),
          .in_cos(in_cos[14*axis+:14]),
          .in_index(in_index[axis]),
          .clear_faults(clear_faults[8*axis+:8]),
          .fault_sticky(fault_sticky[8*axis+:8]),
          .out_valid(out_valid[axis]),
          .out_angle(out_angle[18*axis+:18]),
          .out_count(out_count[32*axis+:32]),
          .out_line(out_line[16*axis+:16]),
          .out_residual(out_residual[16*axis+:16]),
          .out_fault(out_fault[8*axis+:8]),
          .out_locked(out_locked[axis]),
          .out_homed(out_homed[axis]),
          .load(load[axis]),
          .load_offset_sin(load_words[0+:24]),
          .load_offset_cos(load_words[24+:24]),
          .load_gain_sin(load_words[48+:24]),
          .load_gain_cos(load_words[72+:24]),
          .load_shear(load_words[96+:24]),
          .load_harmonic_cos(24'sd0),
          .load_harmonic_sin(24'sd0),
          .cal_offset_sin(cal_words[120*axis+:24]),
          .cal_offset_cos(cal_words[120*axis+24+:24]),
          .cal_gain_sin(cal_words[120*axis+48+:24]),
          .cal_gain_cos(cal_words[120*axis+72+:24]),
          .cal_shear(cal_words[120*axis+96+:24]),
          .cal_harmonic_cos(),
          .cal_harmonic_sin(),
          .est_valid(),
          .est_offset_sin(),
          .est_offset_cos(),
          .est_gain_sin(),
          .est_gain_cos(),
          .est_shear(),
          .out_harmonic_cos(),
          .out_harmonic_sin()
      );
      /* verilator lint_on PINCONNECTEMPTY */
    end
  endgenerate

endmodule

`default_nettype wire
