// sincos_core on the register bus: what it is built as, its settings, calibration and tables, and
// the health of its samples. The parameters are those of sincos_core and of sincos_health.
//
// restart  resets the core and leaves the registers as they are
// hold     freezes the core, whatever the register says
// trusted  a pulse that clears the fault "count doubtful"
// lags     the skew correction delays the position by half a sample
// reloaded a pulse: a write changes the correction
// cmp_pins {strobe, cos, sin} of sincos_comparators, which also takes in_index as a pin
// latency  the core's
`timescale 1ns / 1ps
`default_nettype none

module sincos_bus_core #(
    parameter ADC_BITS = 14,
    parameter ANGLE_BITS = 18,
    parameter COUNT_BITS = 32,
    parameter LINES = 1,
    parameter TABLE = 0,
    parameter NODES = 0,
    parameter HARMONICS = 0,
    parameter SKEW = 0,
    parameter LINE_TABLE = 0,
    parameter REVOLUTION_NODES = 0,
    parameter TUNABLE = 1,  // 0 keeps the settings that no calibration holds at their defaults
    parameter HOSTED = 1,  // 0 answers only with the words that a save needs, and makes no copies
    parameter WITH_WATCHDOG = 1,
    parameter WATCHDOG_CLOCKS = 0,
    parameter SAMPLE_CLOCKS = 1,
    parameter COMPARATORS = 0,
    parameter CMP_FILTER_CLOCKS = 4,
    parameter CMP_STROBE = 0
) (
    input wire clk,
    input wire rst,
    input wire [9:0] bus_word,
    input wire bus_store,
    input wire [31:0] bus_wdata,
    output wire [32:0] bus_answer,
    input wire bus_writing,
    input wire [3:0] bus_strobes,
    input wire bus_fetch,
    output wire bus_busy,
    output wire [16:0] nodes,  // constant: of IHEC's table, or 0
    output wire table_rewound,
    output wire table_active,
    output wire calibrated,
    output wire lags,
    output wire reloaded,
    input wire hold,
    input wire restart,
    input wire trusted,
    input wire [7:0] clear_faults,
    output wire [7:0] fault_sticky,
    input wire dropped,
    output wire interrupted,
    input wire in_valid,
    input wire [ADC_BITS-1:0] in_sin,
    input wire [ADC_BITS-1:0] in_cos,
    input wire in_index,
    input wire [2:0] cmp_pins,
    output wire out_valid,
    output wire [ANGLE_BITS-1:0] out_angle,
    output wire [COUNT_BITS-1:0] out_count,
    output wire [15:0] out_line,
    output wire [31:0] out_health
);

  localparam [11:0] AT_CAL = 12'h120;
  localparam [11:0] AT_EST = 12'h140;
  localparam [32:0] HIT = 33'h100000000;
  localparam LOCKED = 0, LOCK_OVERDUE = 5;  // of the flags
  localparam COUNT_DOUBTFUL = 6;  // of the faults
  localparam [31:0] NOMINAL_GAIN = 32'h000A0000;

  function [31:0] widen(input [23:0] parameter_word);
    widen = {{8{parameter_word[23]}}, parameter_word};
  endfunction

  wire [27:0] build_info = {
    COMPARATORS[0], SKEW[0], HARMONICS[0], TABLE[0], COUNT_BITS[7:0], ANGLE_BITS[7:0], ADC_BITS[7:0]
  };
  wire [31:0] lines = LINES, angle_nodes = 64 * LINE_TABLE | REVOLUTION_NODES << 16;
  wire [23:0] status, flags;
  wire [15:0] residual;
  wire [7:0] fault, core_sticky;
  wire [7:0] cleared = clear_faults | {7'd0, trusted} << COUNT_DOUBTFUL;
  reg  [1:0] state;

  // begin generated core registers
  // verilog_format: off
  reg load, load_table, freeze, per_sample, harmonic_enable, line_learn;
  reg [3:0] rate_offset_sin, rate_offset_cos, rate_gain_sin, rate_gain_cos, rate_shear,
          rate_harmonic, index_phase, rate_table;
  reg [7:0] limit_signal, limit_clip, limit_radius_low, limit_radius_high, limit_residual,
          limit_lock, limit_speed, limit_offset, limit_gain, limit_shear, limit_converged,
          limit_travel;
  reg [15:0] skew, line_min_speed;
  reg [16:0] load_anchor;
  reg [23:0] watchdog_limit, load_offset_sin, load_offset_cos, load_gain_sin, load_gain_cos,
          load_shear, load_harmonic_cos, load_harmonic_sin;
  reg [32:0] bank_answer;
  wire unused_wdata = &bus_wdata;
  always @(posedge clk) begin
    bank_answer <= 0;
    case ({bus_word, 2'b00})
      12'h000: bank_answer <= HOSTED == 1 ? {1'b1, 32'h53494E43} : HIT;
      12'h004: bank_answer <= HOSTED == 1 ? {1'b1, 32'h200} : HIT;
      12'h008: bank_answer <= HOSTED == 1 ? {1'b1, 4'd0, build_info} : HIT;
      12'h00C: bank_answer <= HOSTED == 1 ? {1'b1, lines} : HIT;
      12'h010: bank_answer <= HOSTED == 1 ? {1'b1, 15'd0, nodes} : HIT;
      12'h014: bank_answer <= HOSTED == 1 ? {1'b1, 32'd0} : HIT;
      12'h01C: bank_answer <= HOSTED == 1 ? {1'b1, 30'd0, state} : HIT;
      12'h064: if (WITH_WATCHDOG == 1) bank_answer <= HOSTED == 1 ? {1'b1, 8'd0, watchdog_limit} :
          HIT;
      12'h0E8: bank_answer <= HOSTED == 1 ? {1'b1, 25'd0, WITH_WATCHDOG[0], 6'd0} : HIT;
      12'h0EC: bank_answer <= HOSTED == 1 ? {1'b1, angle_nodes} : HIT;
      12'h0F0: bank_answer <= HOSTED == 1 ? {1'b1, 8'd0, flags} : HIT;
      12'h0FC: bank_answer <= HOSTED == 1 ? {1'b1, 31'd0, calibrated} : HIT;
      12'h100: bank_answer <= HOSTED == 1 ? {1'b1, 8'd0, load_offset_sin} : HIT;
      12'h104: bank_answer <= HOSTED == 1 ? {1'b1, 8'd0, load_offset_cos} : HIT;
      12'h108: bank_answer <= HOSTED == 1 ? {1'b1, 8'd0, load_gain_sin} : HIT;
      12'h10C: bank_answer <= HOSTED == 1 ? {1'b1, 8'd0, load_gain_cos} : HIT;
      12'h110: bank_answer <= HOSTED == 1 ? {1'b1, 8'd0, load_shear} : HIT;
      12'h114: bank_answer <= HOSTED == 1 ? {1'b1, 8'd0, load_harmonic_cos} : HIT;
      12'h118: bank_answer <= HOSTED == 1 ? {1'b1, 8'd0, load_harmonic_sin} : HIT;
      12'h11C: bank_answer <= HOSTED == 1 ? {1'b1, 15'd0, load_anchor} : HIT;
      12'h180: bank_answer <= {1'b1, 31'd0, freeze};
      12'h184: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 31'd0, per_sample} : HIT;
      12'h188: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 28'd0, rate_offset_sin} : HIT;
      12'h18C: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 28'd0, rate_offset_cos} : HIT;
      12'h190: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 28'd0, rate_gain_sin} : HIT;
      12'h194: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 28'd0, rate_gain_cos} : HIT;
      12'h198: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 28'd0, rate_shear} : HIT;
      12'h19C: bank_answer <= {1'b1, 31'd0, harmonic_enable};
      12'h1A0: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 28'd0, rate_harmonic} : HIT;
      12'h1A4: bank_answer <= {1'b1, 28'd0, index_phase};
      12'h1A8: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 24'd0, limit_signal} : HIT;
      12'h1AC: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 24'd0, limit_clip} : HIT;
      12'h1B0: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 24'd0, limit_radius_low} : HIT;
      12'h1B4: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 24'd0, limit_radius_high} : HIT;
      12'h1B8: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 24'd0, limit_residual} : HIT;
      12'h1BC: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 24'd0, limit_lock} : HIT;
      12'h1C0: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 24'd0, limit_speed} : HIT;
      12'h1C4: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 24'd0, limit_offset} : HIT;
      12'h1C8: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 24'd0, limit_gain} : HIT;
      12'h1CC: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 24'd0, limit_shear} : HIT;
      12'h1D0: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 28'd0, rate_table} : HIT;
      12'h1D4: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 24'd0, limit_converged} : HIT;
      12'h1D8: bank_answer <= HOSTED == 1 || SKEW == 1 ? {1'b1, 16'd0, skew} : HIT;
      12'h1DC: bank_answer <= {1'b1, 31'd0, line_learn};
      12'h1E0: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 16'd0, line_min_speed} : HIT;
      12'h1E4: bank_answer <= HOSTED == 1 || TUNABLE == 1 ? {1'b1, 24'd0, limit_travel} : HIT;
      default: ;
    endcase
    {load, load_table} <= 0;
    if (rst) begin
      {load, load_table, watchdog_limit, load_offset_sin, load_offset_cos, load_shear,
          load_harmonic_cos, load_harmonic_sin, load_anchor, freeze, per_sample, harmonic_enable,
          skew} <= 0;
      load_gain_sin <= 655360;
      load_gain_cos <= 655360;
      rate_offset_sin <= 10;
      rate_offset_cos <= 10;
      rate_gain_sin <= 10;
      rate_gain_cos <= 10;
      rate_shear <= 10;
      rate_harmonic <= 8;
      index_phase <= 2;
      limit_signal <= 4;
      limit_clip <= 255;
      limit_radius_low <= 64;
      limit_radius_high <= 192;
      limit_residual <= 160;
      limit_lock <= 10;
      limit_speed <= 208;
      limit_offset <= 192;
      limit_gain <= 192;
      limit_shear <= 160;
      rate_table <= 10;
      limit_converged <= 32;
      line_learn <= 1;
      line_min_speed <= 64;
      limit_travel <= 32;
    end else if (bus_store) case ({bus_word, 2'b00})
      12'h014: {load_table, load} <= bus_wdata[6:5];
      12'h064: if (WITH_WATCHDOG == 1) watchdog_limit <= bus_wdata[23:0];
      12'h100: load_offset_sin <= bus_wdata[23:0];
      12'h104: load_offset_cos <= bus_wdata[23:0];
      12'h108: load_gain_sin <= bus_wdata[23:0];
      12'h10C: load_gain_cos <= bus_wdata[23:0];
      12'h110: load_shear <= bus_wdata[23:0];
      12'h114: load_harmonic_cos <= bus_wdata[23:0];
      12'h118: load_harmonic_sin <= bus_wdata[23:0];
      12'h11C: load_anchor <= bus_wdata[16:0];
      12'h180: freeze <= bus_wdata[0:0];
      12'h184: if (TUNABLE == 1) per_sample <= bus_wdata[0:0];
      12'h188: if (TUNABLE == 1) rate_offset_sin <= bus_wdata[3:0];
      12'h18C: if (TUNABLE == 1) rate_offset_cos <= bus_wdata[3:0];
      12'h190: if (TUNABLE == 1) rate_gain_sin <= bus_wdata[3:0];
      12'h194: if (TUNABLE == 1) rate_gain_cos <= bus_wdata[3:0];
      12'h198: if (TUNABLE == 1) rate_shear <= bus_wdata[3:0];
      12'h19C: harmonic_enable <= bus_wdata[0:0];
      12'h1A0: if (TUNABLE == 1) rate_harmonic <= bus_wdata[3:0];
      12'h1A4: index_phase <= bus_wdata[3:0];
      12'h1A8: if (TUNABLE == 1) limit_signal <= bus_wdata[7:0];
      12'h1AC: if (TUNABLE == 1) limit_clip <= bus_wdata[7:0];
      12'h1B0: if (TUNABLE == 1) limit_radius_low <= bus_wdata[7:0];
      12'h1B4: if (TUNABLE == 1) limit_radius_high <= bus_wdata[7:0];
      12'h1B8: if (TUNABLE == 1) limit_residual <= bus_wdata[7:0];
      12'h1BC: if (TUNABLE == 1) limit_lock <= bus_wdata[7:0];
      12'h1C0: if (TUNABLE == 1) limit_speed <= bus_wdata[7:0];
      12'h1C4: if (TUNABLE == 1) limit_offset <= bus_wdata[7:0];
      12'h1C8: if (TUNABLE == 1) limit_gain <= bus_wdata[7:0];
      12'h1CC: if (TUNABLE == 1) limit_shear <= bus_wdata[7:0];
      12'h1D0: if (TUNABLE == 1) rate_table <= bus_wdata[3:0];
      12'h1D4: if (TUNABLE == 1) limit_converged <= bus_wdata[7:0];
      12'h1D8: skew <= bus_wdata[15:0];
      12'h1DC: line_learn <= bus_wdata[0:0];
      12'h1E0: if (TUNABLE == 1) line_min_speed <= bus_wdata[15:0];
      12'h1E4: if (TUNABLE == 1) limit_travel <= bus_wdata[7:0];
      default: ;
    endcase
  end
  // verilog_format: on
  // end generated

  always @(posedge clk) state <= rst || restart ? 2'b00 : state | {load_table && TABLE == 1, load};

  wire [23:0] cal_offset_sin, cal_offset_cos, cal_gain_sin, cal_gain_cos, cal_shear;
  wire [23:0] cal_harmonic_cos, cal_harmonic_sin;
  wire [17:0] cal_anchor;  // {table active, anchored, line}
  wire [23:0] est_offset_sin, est_offset_cos, est_gain_sin, est_gain_cos, est_shear;
  wire [32:0] cal_answer, est_answer, table_answer;
  wire reading = bus_fetch && !bus_writing;

  assign bus_answer = bank_answer | cal_answer | est_answer | table_answer;
  assign {table_active, lags} = {cal_anchor[17], SKEW == 1 && skew != 0};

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

  sincos_snapshot #(
      .BASE (AT_CAL),
      .RESET({128'd0, {2{NOMINAL_GAIN}}, 64'd0}),
      .COPY (HOSTED)
  ) cal (
      .clk(clk),
      .rst(rst),
      .bus_word(bus_word),
      .bus_answer(cal_answer),
      .take(reading && bus_word == AT_CAL[11:2]),
      .words(cal_words)
  );

  sincos_snapshot #(
      .BASE (AT_EST),
      .WORDS(5),
      .COPY (HOSTED)
  ) est (
      .clk(clk),
      .rst(rst),
      .bus_word(bus_word),
      .bus_answer(est_answer),
      .take(reading && bus_word == AT_EST[11:2]),
      .words(HOSTED == 1 ? est_words : 160'd0)
  );

  wire table_valid, table_ready, table_rvalid;
  wire [15:0] table_node;
  wire [ 2:0] table_param;
  wire [16:0] table_word;

  assign reloaded = load || load_table || table_valid && bus_writing;

  generate
    if (TABLE == 1 || LINE_TABLE != 0 || REVOLUTION_NODES != 0) begin : g_table
      sincos_table_bank #(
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
          .bus_answer(table_answer),
          .bus_busy(bus_busy),
          .ihec_nodes(nodes),
          .rewound(table_rewound),
          .table_valid(table_valid),
          .table_ready(table_ready),
          .table_node(table_node),
          .table_param(table_param),
          .table_rvalid(table_rvalid),
          .table_rdata(table_word)
      );
    end else begin : g_no_table
      wire unused = &{bus_strobes, table_ready, table_rvalid, table_word};

      assign {table_answer, bus_busy, table_rewound, table_valid, table_node, table_param} = 0;
    end
  endgenerate

  wire [33:0] counter;

  generate
    if (COMPARATORS == 1) begin : g_comparators
      sincos_comparators #(
          .FILTER_CLOCKS(CMP_FILTER_CLOCKS),
          .STROBE(CMP_STROBE)
      ) comparators (
          .clk(clk),
          .rst(rst),
          .index_phase(index_phase),
          .cmp_sin(cmp_pins[0]),
          .cmp_cos(cmp_pins[1]),
          .index(in_index),
          .strobe(cmp_pins[2]),
          .in_valid(in_valid),
          .out_counter(counter)
      );
    end else begin : g_no_comparators
      wire unused_pins = &cmp_pins;
      assign counter = 34'd0;
    end
  endgenerate

  /* verilator lint_off PINCONNECTEMPTY */
  sincos_core #(
      .ADC_BITS(ADC_BITS),
      .ANGLE_BITS(ANGLE_BITS),
      .COUNT_BITS(COUNT_BITS),
      .LINES(LINES),
      .TABLE(TABLE),
      .NODES(NODES),
      .HARMONICS(HARMONICS),
      .SKEW(SKEW),
      .LINE_TABLE(LINE_TABLE),
      .REVOLUTION_NODES(REVOLUTION_NODES),
      .SAMPLE_CLOCKS(SAMPLE_CLOCKS),
      .COMPARATORS(COMPARATORS)
  ) core (
      .freeze(freeze || hold),
      // begin generated core settings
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
      .in_counter(counter),
      .out_valid(out_valid),
      .out_angle(out_angle),
      .out_count(out_count),
      .out_line(out_line),
      .out_residual(residual),
      .out_fault(fault),
      .out_status(status),
      .out_locked(),
      .out_homed(),
      .out_converged(),
      .out_line_learning(),
      .out_line_settled(),
      .out_lock_overdue(),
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
      .clear_faults(cleared),
      .fault_sticky(core_sticky),
      .table_nodes(nodes),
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

  sincos_fit_watch fit (
      .clk(clk),
      .rst(rst || restart),
      .load(load),
      .limit_lock(limit_lock),
      .in_valid(out_valid),
      .in_residual(residual[15:5]),
      .in_locked(status[LOCKED]),
      .in_lock_overdue(status[LOCK_OVERDUE]),
      .calibrated(calibrated)
  );

  sincos_health #(
      .WITH_WATCHDOG  (WITH_WATCHDOG),
      .WATCHDOG_CLOCKS(WATCHDOG_CLOCKS)
  ) health (
      .clk(clk),
      .rst(rst || restart),
      .watchdog_limit(watchdog_limit),
      .clear_faults(cleared),
      .dropped(dropped),
      .interrupted(interrupted),
      .entering(in_valid),
      .in_valid(out_valid),
      .in_residual(residual),
      .in_status(status),
      .in_fault(fault),
      .in_sticky(core_sticky),
      .out_health(out_health),
      .out_flags(flags),
      .out_sticky(fault_sticky)
  );

endmodule

`default_nettype wire
