// sincos_core, with the register banks that hold its settings and its calibration.
//
// restart  resets the core and leaves the registers as they are
`timescale 1ns / 1ps
`default_nettype none

module sincos_axi_core #(
    parameter TUNABLE = 1,
    parameter IHEC = 0,
    parameter ADC_BITS = 14,
    parameter ANGLE_BITS = 18,
    parameter COUNT_BITS = 32,
    parameter LINES = 1,
    parameter HARMONICS = 0,
    parameter SKEW = 0,
    parameter LINE_TABLE = 0,
    parameter REVOLUTION_NODES = 0,
    parameter NODES = 0  // as built: 0 means no table
) (
    input wire clk,
    input wire rst,
    input wire [9:0] bus_word,
    input wire bus_writing,
    input wire [3:0] bus_strobes,
    input wire bus_fetch,
    input wire bus_store,
    input wire [23:0] bus_wdata,
    output wire [31:0] bus_rdata,
    output wire bus_hit,
    output wire bus_busy,
    input wire restart,
    input wire load,
    input wire load_table,
    input wire [7:0] clear_faults,
    output wire [7:0] fault_sticky,
    input wire in_valid,
    input wire [ADC_BITS-1:0] in_sin,
    input wire [ADC_BITS-1:0] in_cos,
    input wire in_index,
    output wire out_valid,
    output wire [ANGLE_BITS-1:0] out_angle,
    output wire [COUNT_BITS-1:0] out_count,
    output wire [15:0] out_line,
    output wire [15:0] out_residual,
    output wire [7:0] out_fault,
    output wire out_locked,
    output wire out_homed,
    output wire out_converged,
    output wire out_line_learning,
    output wire out_line_settled,
    output wire out_lock_overdue
);

  localparam [11:0] AT_CAL = 12'h120;
  localparam [11:0] AT_EST = 12'h140;
  localparam [31:0] NOMINAL_GAIN = 32'h000A0000;

  function [31:0] widen(input [23:0] parameter_word);
    widen = {{8{parameter_word[23]}}, parameter_word};
  endfunction

  // begin generated stored wires
  wire [23:0] load_offset_sin;
  wire [23:0] load_offset_cos;
  wire [23:0] load_gain_sin;
  wire [23:0] load_gain_cos;
  wire [23:0] load_shear;
  wire [23:0] load_harmonic_cos;
  wire [23:0] load_harmonic_sin;
  wire [16:0] load_anchor;
  wire freeze;
  wire per_sample;
  wire [3:0] rate_offset_sin;
  wire [3:0] rate_offset_cos;
  wire [3:0] rate_gain_sin;
  wire [3:0] rate_gain_cos;
  wire [3:0] rate_shear;
  wire harmonic_enable;
  wire [3:0] rate_harmonic;
  wire [3:0] index_phase;
  wire [7:0] limit_signal;
  wire [7:0] limit_clip;
  wire [7:0] limit_radius_low;
  wire [7:0] limit_radius_high;
  wire [7:0] limit_residual;
  wire [7:0] limit_lock;
  wire [7:0] limit_speed;
  wire [7:0] limit_offset;
  wire [7:0] limit_gain;
  wire [7:0] limit_shear;
  wire [3:0] rate_table;
  wire [7:0] limit_converged;
  wire [15:0] skew;
  wire line_learn;
  wire [15:0] line_min_speed;
  wire [7:0] limit_travel;
  // end generated
  wire [23:0] cal_offset_sin, cal_offset_cos, cal_gain_sin, cal_gain_cos, cal_shear;
  wire [23:0] cal_harmonic_cos, cal_harmonic_sin;
  wire [17:0] cal_anchor;  // {table active, anchored, line}
  wire [23:0] est_offset_sin, est_offset_cos, est_gain_sin, est_gain_cos, est_shear;
  wire [23:0] settings_rdata;
  wire [31:0] cal_rdata, est_rdata, table_rdata;
  wire settings_hit, cal_hit, est_hit, table_hit;
  wire reading = bus_fetch && !bus_writing;

  assign bus_rdata = cal_rdata | est_rdata | table_rdata | {8'd0, settings_rdata};
  assign bus_hit   = settings_hit || cal_hit || est_hit || table_hit;

  sincos_axi_settings #(
      .TUNABLE(TUNABLE)
  ) settings (
      // begin generated stored connections
      .load_offset_sin(load_offset_sin),
      .load_offset_cos(load_offset_cos),
      .load_gain_sin(load_gain_sin),
      .load_gain_cos(load_gain_cos),
      .load_shear(load_shear),
      .load_harmonic_cos(load_harmonic_cos),
      .load_harmonic_sin(load_harmonic_sin),
      .load_anchor(load_anchor),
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
      .skew(skew),
      .line_learn(line_learn),
      .line_min_speed(line_min_speed),
      .limit_travel(limit_travel),
      // end generated
      .clk(clk),
      .rst(rst),
      .bus_word(bus_word),
      .bus_store(bus_store),
      .bus_wdata(bus_wdata),
      .bus_rdata(settings_rdata),
      .bus_hit(settings_hit)
  );

  wire [255:0] cal_words = {
    {14'd0, cal_anchor},
    widen(cal_harmonic_sin),
    widen(cal_harmonic_cos),
    widen(cal_shear),
    widen(cal_gain_cos),
    widen(cal_gain_sin),
    widen(cal_offset_cos),
    widen(cal_offset_sin)
  };
  wire [159:0] est_words = {
    widen(est_shear),
    widen(est_gain_cos),
    widen(est_gain_sin),
    widen(est_offset_cos),
    widen(est_offset_sin)
  };

  sincos_axi_snapshot #(
      .BASE (AT_CAL),
      .RESET({128'd0, {2{NOMINAL_GAIN}}, 64'd0})
  ) cal (
      .clk(clk),
      .rst(rst),
      .bus_word(bus_word),
      .bus_rdata(cal_rdata),
      .bus_hit(cal_hit),
      .take(reading && bus_word == AT_CAL[11:2]),
      .words(cal_words)
  );

  sincos_axi_snapshot #(
      .BASE (AT_EST),
      .WORDS(5)
  ) est (
      .clk(clk),
      .rst(rst),
      .bus_word(bus_word),
      .bus_rdata(est_rdata),
      .bus_hit(est_hit),
      .take(reading && bus_word == AT_EST[11:2]),
      .words(est_words)
  );

  wire table_valid, table_ready, table_rvalid;
  wire [15:0] table_node;
  wire [ 2:0] table_param;
  wire [16:0] table_word;

  generate
    if (IHEC == 1 || LINE_TABLE != 0 || REVOLUTION_NODES != 0) begin : g_table
      sincos_axi_table #(
          .NODES(NODES),
          .LINE_TABLE(LINE_TABLE),
          .REVOLUTION_NODES(REVOLUTION_NODES)
      ) table_port (
          .clk(clk),
          .rst(rst),
          .bus_word(bus_word),
          .bus_writing(bus_writing),
          .bus_strobes(bus_strobes),
          .bus_fetch(bus_fetch),
          .bus_store(bus_store),
          .bus_wdata(bus_wdata[18:0]),
          .bus_rdata(table_rdata),
          .bus_hit(table_hit),
          .bus_busy(bus_busy),
          .table_valid(table_valid),
          .table_ready(table_ready),
          .table_node(table_node),
          .table_param(table_param),
          .table_rvalid(table_rvalid),
          .table_rdata(table_word)
      );
    end else begin : g_no_table
      wire unused = &{bus_strobes, table_ready, table_rvalid, table_word};

      assign {table_rdata, table_hit, bus_busy, table_valid, table_node, table_param} = 0;
    end
  endgenerate

  /* verilator lint_off PINCONNECTEMPTY */
  sincos_core #(
      .ADC_BITS(ADC_BITS),
      .ANGLE_BITS(ANGLE_BITS),
      .COUNT_BITS(COUNT_BITS),
      .LINES(LINES),
      .TABLE(IHEC),
      .NODES(NODES),
      .HARMONICS(HARMONICS),
      .SKEW(SKEW),
      .LINE_TABLE(LINE_TABLE),
      .REVOLUTION_NODES(REVOLUTION_NODES)
  ) core (
      // begin generated core settings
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
      .skew(skew),
      .line_learn(line_learn),
      .line_min_speed(line_min_speed),
      .limit_travel(limit_travel),
      // end generated
      .clk(clk),
      .rst(rst || restart),
      .in_valid(in_valid),
      .in_sin(in_sin),
      .in_cos(in_cos),
      .in_index(in_index),
      .out_valid(out_valid),
      .out_angle(out_angle),
      .out_count(out_count),
      .out_line(out_line),
      .out_residual(out_residual),
      .out_fault(out_fault),
      .out_locked(out_locked),
      .out_homed(out_homed),
      .out_converged(out_converged),
      .out_line_learning(out_line_learning),
      .out_line_settled(out_line_settled),
      .out_lock_overdue(out_lock_overdue),
      .out_status(),
      .table_nodes(),
      .out_harmonic_cos(),
      .out_harmonic_sin(),
      .est_valid(),
      .est_offset_sin(est_offset_sin),
      .est_offset_cos(est_offset_cos),
      .est_gain_sin(est_gain_sin),
      .est_gain_cos(est_gain_cos),
      .est_shear(est_shear),
      .corrected_valid(),
      .corrected_sin(),
      .corrected_cos(),
      .polar_valid(),
      .polar_angle(),
      .polar_radius(),
      .clear_faults(clear_faults),
      .fault_sticky(fault_sticky),
      .table_valid(table_valid),
      .table_ready(table_ready),
      .table_write(bus_writing),
      .table_node(table_node),
      .table_param(table_param),
      .table_wdata(bus_wdata[16:0]),
      .table_rvalid(table_rvalid),
      .table_rdata(table_word),
      .load(load),
      .load_offset_sin(load_offset_sin),
      .load_offset_cos(load_offset_cos),
      .load_gain_sin(load_gain_sin),
      .load_gain_cos(load_gain_cos),
      .load_shear(load_shear),
      .load_harmonic_cos(load_harmonic_cos),
      .load_harmonic_sin(load_harmonic_sin),
      .load_table(load_table),
      .load_anchor(load_anchor[15:0]),
      .load_anchored(load_anchor[16]),
      .cal_anchor(cal_anchor[15:0]),
      .cal_anchored(cal_anchor[16]),
      .cal_table_active(cal_anchor[17]),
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
