// The one pipeline: corrects a sin/cos encoder, and learns the correction from the radius.
//
//   in -> skew -> correct -> cordic -> harmonic -> count -> linearize -> out
//             |      ^                    |
//             |      |          monitors, supervisor
//             |      |                    |
//             |      +---- observer <-----+
//             |      |         |
//             +-> lookup <- learner                            (with TABLE)
//
// position   out_count + out_angle / 2^ANGLE_BITS, in lines
// est_, load_, cal_, out_harmonic_  signed Q5.19;  out_residual  Q2.14;  table words  Q2.15
// latency    ANGLE_BITS + 14 clocks to out_valid and 1 to est_valid; TABLE adds 12 and SKEW 3;
//            the angle tables add 8 to out_valid
// It takes one sample per clock, with any gaps. docs/core.md has the ports.
`timescale 1ns / 1ps
`default_nettype none

module sincos_core #(
    parameter ADC_BITS = 14,  // 10 to 18
    parameter ANGLE_BITS = 18,  // 12 to 22
    parameter COUNT_BITS = 32,  // 18 to 48
    parameter LINES = 1,  // 1 to 65536
    parameter TABLE = 0,  // 1 builds the table over the revolution
    parameter NODES = 0,  // even, at most LINES; 0 for one per line, up to 4096
    parameter HARMONICS = 0,  // 1 builds the third-harmonic correction
    parameter SKEW = 0,  // 1 builds the skew correction
    parameter LINE_TABLE = 0,  // 1 builds the line table
    parameter REVOLUTION_NODES = 0  // of the revolution table: a power of two, 16 to 4096, or 0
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
    output wire out_lock_overdue,
    output wire out_line_learning,
    output wire out_line_settled,
    output wire signed [23:0] out_harmonic_cos,
    output wire signed [23:0] out_harmonic_sin,

    // The parameters applied to each sample.
    output reg est_valid,
    output wire signed [23:0] est_offset_sin,
    output wire signed [23:0] est_offset_cos,
    output wire signed [23:0] est_gain_sin,
    output wire signed [23:0] est_gain_cos,
    output wire signed [23:0] est_shear,

    // Between the stages, for debugging. The signals and the radius are Q2.(width - 2).
    output wire corrected_valid,
    output wire signed [(ADC_BITS > 14 ? ADC_BITS + 1 : 15):0] corrected_sin,
    output wire signed [(ADC_BITS > 14 ? ADC_BITS + 1 : 15):0] corrected_cos,
    output wire polar_valid,
    output wire [ANGLE_BITS-1:0] polar_angle,
    output wire [(ADC_BITS > 14 ? ADC_BITS + 1 : 15):0] polar_radius,

    input  wire [7:0] clear_faults,
    output wire [7:0] fault_sticky,

    // begin generated setting ports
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
    input wire [3:0] rate_table,
    input wire [7:0] limit_converged,
    input wire signed [15:0] skew,
    input wire line_learn,
    input wire [15:0] line_min_speed,
    input wire [7:0] limit_travel,
    // end generated

    // The tables, word by word. Without any, these inputs are ignored and the outputs are 0.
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
    output wire signed [23:0] cal_harmonic_sin,

    output wire [23:0] out_status,  // every flag of the sample
    output wire [15:0] table_nodes  // of IHEC's table; constant
);

  generate
    if (ADC_BITS < 10 || ADC_BITS > 18) begin : g_check_adc_bits
      sincos_error_ADC_BITS_must_be_10_to_18 stop ();
    end
    if (COUNT_BITS < 18 || COUNT_BITS > 48) begin : g_check_count_bits
      sincos_error_COUNT_BITS_must_be_18_to_48 stop ();
    end
    if (LINES < 1 || LINES > 65536) begin : g_check_lines
      sincos_error_LINES_must_be_1_to_65536 stop ();
    end
    if (HARMONICS != 0 && HARMONICS != 1) begin : g_check_harmonics
      sincos_error_HARMONICS_must_be_0_or_1 stop ();
    end
    if (SKEW != 0 && SKEW != 1) begin : g_check_skew
      sincos_error_SKEW_must_be_0_or_1 stop ();
    end
    if (TABLE != 0 && TABLE != 1) begin : g_check_table
      sincos_error_TABLE_must_be_0_or_1 stop ();
    end
    if (NODES < 0 || NODES % 2 != 0 || (NODES > LINES && NODES > 2)) begin : g_check_nodes
      sincos_error_NODES_must_be_even_and_at_most_LINES stop ();
    end
    if (LINE_TABLE != 0 && LINE_TABLE != 1) begin : g_check_line_table
      sincos_error_LINE_TABLE_must_be_0_or_1 stop ();
    end
    if (REVOLUTION_NODES != 0 && (REVOLUTION_NODES < 16 || REVOLUTION_NODES > 4096 ||
        (REVOLUTION_NODES & (REVOLUTION_NODES - 1)) != 0)) begin : g_check_revolution_nodes
      sincos_error_REVOLUTION_NODES_must_be_0_or_a_power_of_two_from_16_to_4096 stop ();
    end
  endgenerate

  localparam HAS_TABLE = TABLE == 1;
  localparam BITS = ADC_BITS > 14 ? ADC_BITS + 2 : 16;  // of the corrected signals
  localparam MOST_DEFAULT_NODES = 4096;
  localparam DEFAULT_NODES =
      LINES < 2 ? 2 : LINES > MOST_DEFAULT_NODES ? MOST_DEFAULT_NODES : LINES / 2 * 2;
  localparam TABLE_NODES = NODES > 1 ? NODES : DEFAULT_NODES;
  localparam NODE_BITS = TABLE_NODES > 2 ? $clog2(TABLE_NODES) : 2;
  localparam AVERAGED_LINES = HAS_TABLE && LINES > 1 ? LINES : 0;  // one line needs no table

  // A table leaves no block RAM to spare, and fits no iCE40 anyway.
  localparam RAM_DELAYS = HAS_TABLE ? 0 : 1;

  // The clocks that each stage takes.
  localparam SKEW_CLOCKS = SKEW == 1 ? 3 : 0, LOOKUP_CLOCKS = HAS_TABLE ? 12 : 0;
  localparam CORRECT_CLOCKS = 5, CORDIC_CLOCKS = ANGLE_BITS + 2, HARMONIC_CLOCKS = 3;
  localparam SUPERVISE_CLOCKS = 3;

  // The clock in which a sample reaches each point, counted from code_valid. Signals named _n are
  // n clocks past COUNT_CLOCK.
  localparam TICK_CLOCK = HAS_TABLE ? 10 : 0;  // it reads the global parameters
  localparam EST_CLOCK = LOOKUP_CLOCKS + 1;
  localparam POLAR_CLOCK = LOOKUP_CLOCKS + CORRECT_CLOCKS + CORDIC_CLOCKS;
  localparam COUNT_CLOCK = POLAR_CLOCK + HARMONIC_CLOCKS;
  localparam UPDATE_CLOCK = COUNT_CLOCK + SUPERVISE_CLOCKS;
  // Feedback counts samples: enough of them that an update is queued in time at one per clock.
  localparam UPDATE_DELAY = UPDATE_CLOCK + 2 - TICK_CLOCK;

  wire [19:0] rates = {rate_shear, rate_gain_cos, rate_gain_sin, rate_offset_cos, rate_offset_sin};
  wire [119:0] globals, parameters, estimates;  // as learned, with the table's part, as applied

  assign {cal_shear, cal_gain_cos, cal_gain_sin, cal_offset_cos, cal_offset_sin} = globals;

  // The learning side's view of a sample: see sincos_supervisor, sincos_sweep and sincos_update.
  wire tick, settled_3, table_active_2, table_active_3, tracking_3, outlier_3, disturbed_3;
  wire steady_3, moved_3, done_3;
  wire [BITS-1:0] deviation_3;
  wire [5:0] phase_3;
  wire [95:0] reported;

  // The outputs before the angle tables, and IHEC's share of the table port.
  reg counted_valid;
  wire counted_locked, counted_overdue;
  reg [15:0] counted_residual;
  wire [ANGLE_BITS-1:0] counted_angle;
  wire [COUNT_BITS-1:0] counted_count;
  wire [15:0] counted_line;
  wire [7:0] counted_fault;
  wire [47:0] counted_harmonics;
  wire counted_homed, counted_converged, ihec_valid, ihec_ready, ihec_rvalid;
  wire [16:0] ihec_rdata;

  // ---- Input

  wire code_valid;
  wire [ADC_BITS-1:0] code_sin, code_cos;
  // What the raw codes say, one clock after in_valid and after code_valid.
  wire raw_lost, raw_clipped, raw_turned, raw_repeated, raw_dead;
  wire lost, clipped, turned, repeated, dead, index_level;
  wire index = index_level && !lost && !clipped;
  reg  raw_index_q;

  sincos_input_monitor #(
      .ADC_BITS(ADC_BITS)
  ) input_monitor (
      .clk(clk),
      .rst(rst),
      .limit_signal(limit_signal),
      .limit_clip(limit_clip),
      .in_valid(in_valid),
      .in_sin(in_sin),
      .in_cos(in_cos),
      .lost(raw_lost),
      .clipped(raw_clipped),
      .turned(raw_turned),
      .repeated(raw_repeated),
      .dead(raw_dead)
  );

  always @(posedge clk) raw_index_q <= in_index;

  sincos_delay #(
      .BITS  (4),
      .CLOCKS(SKEW_CLOCKS)
  ) skew_delay (
      .clk(clk),
      .rst(1'b0),
      .in ({raw_turned, raw_repeated, raw_dead, raw_index_q}),
      .out({turned, repeated, dead, index_level})
  );

  generate
    if (SKEW == 1) begin : g_skew
      sincos_skew #(
          .ADC_BITS(ADC_BITS)
      ) align (
          .clk(clk),
          .rst(rst),
          .skew(skew),
          .in_valid(in_valid),
          .in_sin(in_sin),
          .in_cos(in_cos),
          .in_flags({raw_lost, raw_clipped}),
          .out_valid(code_valid),
          .out_sin(code_sin),
          .out_cos(code_cos),
          .out_flags({lost, clipped})
      );
    end else begin : g_no_skew
      wire unused = &skew;

      assign {code_valid, code_sin, code_cos} = {in_valid, in_sin, in_cos};
      assign {lost, clipped} = {raw_lost, raw_clipped};
    end
  endgenerate

  // ---- Correct

  wire sample_valid;
  wire [ADC_BITS-1:0] sample_sin, sample_cos;

  sincos_delay #(
      .BITS  (1),
      .CLOCKS(LOOKUP_CLOCKS)
  ) lookup_valid_delay (
      .clk(clk),
      .rst(rst),
      .in (code_valid),
      .out(sample_valid)
  );

  sincos_delay #(
      .BITS  (2 * ADC_BITS),
      .CLOCKS(LOOKUP_CLOCKS)
  ) lookup_delay (
      .clk(clk),
      .rst(1'b0),
      .in ({code_sin, code_cos}),
      .out({sample_sin, sample_cos})
  );

  sincos_correct #(
      .ADC_BITS(ADC_BITS),
      .BITS(BITS),
      .WIDE_SHEAR(TABLE)
  ) correct (
      .clk(clk),
      .rst(rst),
      .coarse(freeze),
      .in_valid(sample_valid),
      .in_sin(sample_sin),
      .in_cos(sample_cos),
      .in_parameters(parameters),
      .estimates(estimates),
      .out_valid(corrected_valid),
      .out_sin(corrected_sin),
      .out_cos(corrected_cos)
  );

  // While the table is active, the level shows in the estimates without being applied.
  wire [95:0] reported_late;
  reg  [95:0] reported_q;

  sincos_delay #(
      .BITS  (96),
      .CLOCKS(LOOKUP_CLOCKS - TICK_CLOCK)
  ) reported_delay (
      .clk(clk),
      .rst(1'b0),
      .in (reported),
      .out(reported_late)
  );

  always @(posedge clk) begin
    est_valid <= sample_valid && !rst;
    if (rst || (sample_valid && freeze)) reported_q <= 96'd0;
    else if (sample_valid) reported_q <= reported_late;
  end

  assign est_offset_sin = estimates[23:0] + reported_q[23:0];
  assign est_offset_cos = estimates[47:24] + reported_q[47:24];
  assign est_gain_sin = estimates[71:48] + reported_q[71:48];
  assign est_gain_cos = estimates[95:72] + reported_q[95:72];
  assign est_shear = estimates[119:96];

  // ---- Angle

  wire [ANGLE_BITS-1:0] angle_0;
  wire [BITS-1:0] residual_0;  // radius - 1, Q2.(BITS-2)
  wire [3:0] valid;
  reg [8:0] speed_3_q;

  sincos_cordic #(
      .IN_BITS(BITS),
      .ANGLE_BITS(ANGLE_BITS)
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

  sincos_harmonic_stage #(
      .HARMONICS(HARMONICS),
      .BITS(BITS),
      .ANGLE_BITS(ANGLE_BITS),
      .SHEAR_CLOCKS(POLAR_CLOCK - EST_CLOCK),
      .RAM_DELAYS(RAM_DELAYS)
  ) harmonic (
      .clk(clk),
      .rst(rst),
      .freeze(freeze),
      .harmonic_enable(harmonic_enable),
      .rate_harmonic(rate_harmonic),
      .load(load),
      .load_harmonics({load_harmonic_sin, load_harmonic_cos}),
      .est_shear(est_shear[21:11]),
      .polar_valid(polar_valid),
      .polar_angle(polar_angle),
      .polar_radius(polar_radius),
      .update_valid(valid[3]),
      .update_inlier(steady_3 && tracking_3 && !outlier_3 && moved_3),
      .update_disturbed(disturbed_3),
      .update_done(done_3),
      .update_speed(speed_3_q),
      .update_deviation(deviation_3),
      .update_phase(phase_3),
      .out_angle(angle_0),
      .out_residual(residual_0),
      .out_harmonics(counted_harmonics),
      .harmonics({cal_harmonic_sin, cal_harmonic_cos})
  );

  // ---- Count

  wire valid_0, lost_0, off_range_1, dead_2;
  reg index_1_q;
  reg [3:1] valid_q;
  wire [5:0] phase_1;
  wire [8:0] speed_2;
  wire overspeed_2, seen_2, marked_3, mismatch_3, homed_3;

  assign valid = {valid_q, valid_0};

  sincos_delay #(
      .BITS  (1),
      .CLOCKS(HARMONIC_CLOCKS)
  ) valid_delay (
      .clk(clk),
      .rst(rst),
      .in (polar_valid),
      .out(valid_0)
  );

  always @(posedge clk) begin
    {counted_valid, valid_q} <= rst ? 4'd0 : valid;
    speed_3_q <= speed_2;
  end

  sincos_count #(
      .ANGLE_BITS(ANGLE_BITS),
      .COUNT_BITS(COUNT_BITS),
      .LINES(LINES)
  ) count (
      .clk(clk),
      .rst(rst),
      .index_phase(index_phase),
      .limit_speed(limit_speed),
      .valid(valid),
      .angle_0(angle_0),
      .lost_0(lost_0),
      .index_1(index_1_q && !off_range_1),
      .dead_2(dead_2),
      .phase_1(phase_1),
      .speed_2(speed_2),
      .overspeed_2(overspeed_2),
      .seen_2(seen_2),
      .marked_3(marked_3),
      .mismatch_3(mismatch_3),
      .homed_3(homed_3),
      .out_angle(counted_angle),
      .out_count(counted_count),
      .out_line(counted_line),
      .out_homed(counted_homed)
  );

  // ---- Monitors

  wire clipped_0, turned_0, repeated_0, dead_0, index_0;
  wire lost_2, clipped_2, turned_2, repeated_2, limited, limited_2, settled_2;
  wire [1:0] state;  // of the observer

  sincos_delay #(
      .BITS(6),
      .CLOCKS(COUNT_CLOCK - 1),
      .RAM(RAM_DELAYS)
  ) flags_to_count (
      .clk(clk),
      .rst(rst && RAM_DELAYS != 0),
      .in ({lost, clipped, turned, repeated, dead, index}),
      .out({lost_0, clipped_0, turned_0, repeated_0, dead_0, index_0})
  );

  sincos_delay #(
      .BITS  (5),
      .CLOCKS(2)
  ) flags_to_supervisor (
      .clk(clk),
      .rst(1'b0),
      .in ({lost_0, clipped_0, turned_0, repeated_0, dead_0}),
      .out({lost_2, clipped_2, turned_2, repeated_2, dead_2})
  );

  always @(posedge clk) index_1_q <= index_0 && !dead_0;

  sincos_limit_monitor limit_monitor (
      .clk(clk),
      .limit_offset(limit_offset),
      .limit_gain(limit_gain),
      .limit_shear(limit_shear),
      .estimates(estimates),
      .limited(limited)
  );

  sincos_delay #(
      .BITS(3),
      .CLOCKS(COUNT_CLOCK - EST_CLOCK),
      .RAM(RAM_DELAYS)
  ) state_to_supervisor (
      .clk(clk),
      .rst(rst && RAM_DELAYS != 0),
      .in ({limited, state}),
      .out({limited_2, settled_2, table_active_2})
  );

  wire low_2, high_2, excess_2, beyond_lock_2;
  wire [7:0] deviation_2;

  sincos_radius_monitor radius_monitor (
      .clk(clk),
      .limit_radius_low(limit_radius_low),
      .limit_radius_high(limit_radius_high),
      .limit_residual(limit_residual),
      .limit_lock(limit_lock),
      .in_residual(residual_0[BITS-1-:12]),
      .off_range(off_range_1),
      .deviation(deviation_2),
      .low(low_2),
      .high(high_2),
      .excess(excess_2),
      .beyond_lock(beyond_lock_2)
  );

  // ---- Supervisor

  wire moved_2, reversed_2, backward_2, restart_2, rough_2, spike_2, rippling_3;
  wire primed_3, take_3, line_3, clean_3, suspect_3, interrupted_3, reacquire_3, to_nominal_3;
  wire doubt_3, doubtful_3, table_mismatch_3, unready_3;
  wire [5:0] phase_2, distance_2, alarms_3;
  reg turned_3_q;

  sincos_stride stride (
      .clk(clk),
      .rst(rst),
      .valid(valid[1]),
      .in_phase(phase_1),
      .moved(moved_2),
      .reversed(reversed_2),
      .phase(phase_2),
      .backward(backward_2),
      .distance(distance_2)
  );

  sincos_supervisor supervisor (
      .clk(clk),
      .rst(rst),
      .freeze(freeze),
      .load(load),
      .valid(valid[2]),
      .no_signal(lost_2 || dead_2),
      .lost(lost_2),
      .clipped(clipped_2),
      .turned(turned_2),
      .repeated(repeated_2),
      .limited(limited_2),
      .deviation(deviation_2),
      .low(low_2),
      .high(high_2),
      .excess(excess_2),
      .beyond_lock(beyond_lock_2),
      .overspeed(overspeed_2),
      .seen(seen_2),
      .moved(moved_2),
      .line(line_3),
      .done(done_3),
      .rippling(rippling_3),
      .table_active(table_active_2),
      .restart(restart_2),
      .rough(rough_2),
      .spike(spike_2),
      .out_alarms(alarms_3),
      .out_doubt(doubt_3),
      .out_clean(clean_3),
      .out_tracking(tracking_3),
      .out_suspect(suspect_3),
      .out_outlier(outlier_3),
      .out_disturbed(disturbed_3),
      .out_interrupted(interrupted_3),
      .out_reacquire(reacquire_3),
      .out_to_nominal(to_nominal_3)
  );

  sincos_sweep sweep (
      .clk(clk),
      .rst(rst),
      .valid(valid[2]),
      .restart(restart_2),
      .rough(rough_2),
      .moved(moved_2),
      .reversed(reversed_2),
      .distance(distance_2),
      .sector(phase_2[5:2]),
      .primed(primed_3),
      .take(take_3),
      .line(line_3),
      .done(done_3)
  );

  sincos_fault_flags fault_flags (
      .clk(clk),
      .rst(rst),
      .clear_faults(clear_faults),
      .valid(valid[3]),
      .alarms(alarms_3),
      .doubt(doubt_3),
      .marked(marked_3),
      .mismatch(mismatch_3 || table_mismatch_3),
      .doubtful(doubtful_3),
      .out_fault(counted_fault),
      .fault_sticky(fault_sticky)
  );

  always @(posedge clk) turned_3_q <= turned_2;

  sincos_lock_watch lock_watch (
      .clk(clk),
      .rst(rst),
      .limit_travel(limit_travel),
      .valid(valid[3]),
      .locked(clean_3 && settled_3),
      .turned(turned_3_q),
      .out_locked(counted_locked),
      .out_overdue(counted_overdue)
  );

  // ---- Observer

  wire [BITS-1:0] residual_2;
  wire [15:0] residual_3;
  wire [BITS-4:0] error_4;
  wire [10:0] level_4;
  wire [5:0] first_phase_4;
  wire [4:0] second_phase_4;
  wire [3:0] weight_4;
  wire sloped_4, changing_4, steep_4, fast_4, slow_4, run_4, skip_4, backward_4;
  wire by_distance_3 = table_active_3 || !per_sample;
  // A table that is tied to the shaft must not learn at a place that may be wrong.
  wire placed_3 = HAS_TABLE && !unready_3 && !(doubtful_3 && homed_3);
  reg take_4_q, line_4_q, done_4_q, by_distance_4_q, sample_4_q;
  reg [3:0] verdict_4_q;

  assign steady_3 = primed_3 && !interrupted_3;

  sincos_delay #(
      .BITS  (BITS),
      .CLOCKS(2)
  ) residual_delay (
      .clk(clk),
      .rst(1'b0),
      .in (residual_0),
      .out(residual_2)
  );

  sincos_update #(
      .BITS(BITS)
  ) update (
      .clk(clk),
      .rst(rst),
      .limit_residual(limit_residual),
      .valid(valid[3:2]),
      .residual_2(residual_2),
      .phase_2(phase_2),
      .distance_2(distance_2),
      .moved_2(moved_2),
      .reversed_2(reversed_2),
      .backward_2(backward_2),
      .spike_2(spike_2),
      .restart_2(restart_2),
      .primed_2(primed_3),
      .by_distance_3(by_distance_3),
      .usable_3(placed_3 && by_distance_3 && steady_3),
      .residual_3(residual_3),
      .deviation_3(deviation_3),
      .rippling_3(rippling_3),
      .phase_3(phase_3),
      .moved_3(moved_3),
      .error_4(error_4),
      .level_4(level_4),
      .sloped_4(sloped_4),
      .changing_4(changing_4),
      .steep_4(steep_4),
      .first_phase_4(first_phase_4),
      .second_phase_4(second_phase_4),
      .fast_4(fast_4),
      .slow_4(slow_4),
      .run_4(run_4),
      .skip_4(skip_4),
      .backward_4(backward_4),
      .weight_4(weight_4)
  );

  always @(posedge clk) begin
    {take_4_q, line_4_q, done_4_q} <= {take_3 && !interrupted_3, line_3, done_3};
    {by_distance_4_q, sample_4_q} <= {by_distance_3, !by_distance_3 && !suspect_3};
    verdict_4_q <= {disturbed_3, reacquire_3, to_nominal_3, tracking_3};

    // Where the estimates report the level, the residual leaves it out.
    if (rst) counted_residual <= 16'd0;
    else if (valid[3] && steady_3 && table_active_3 && !freeze)
      counted_residual <= deviation_3[BITS-1-:16];
    else if (valid[3]) counted_residual <= residual_3;
  end

  // The table's updates pass through the observer too, for its multipliers, with a tag.
  localparam WEIGHT_BITS = HAS_TABLE ? 4 : 1, TAG_BITS = HAS_TABLE ? NODE_BITS + 9 : 1;

  wire after_raw_fault, settled, due_run, due_skip;
  wire [TAG_BITS-1:0] tag_4;
  wire [WEIGHT_BITS+TAG_BITS+5:0] due_tag;
  wire [BITS+WEIGHT_BITS-4:0] due_error;
  wire [4*(BITS+WEIGHT_BITS+3)-1:0] due_products;

  sincos_delay #(
      .BITS  (1),
      .CLOCKS(TICK_CLOCK)
  ) tick_delay (
      .clk(clk),
      .rst(rst),
      .in (code_valid),
      .out(tick)
  );

  // At a tick the raw flags are still those of the sample before.
  sincos_delay #(
      .BITS  (1),
      .CLOCKS(TICK_CLOCK)
  ) flags_to_observer (
      .clk(clk),
      .rst(1'b0),
      .in (lost || clipped),
      .out(after_raw_fault)
  );

  sincos_observer #(
      .BITS(BITS),
      .DELAY(UPDATE_DELAY),
      .AVERAGED_LINES(AVERAGED_LINES),
      .WEIGHT_BITS(WEIGHT_BITS),
      .TAG_BITS(TAG_BITS)
  ) observer (
      .clk(clk),
      .rst(rst),
      .freeze(freeze),
      .rates(rates),
      .limit_lock(limit_lock),
      .load(load),
      .load_values({load_shear, load_gain_cos, load_gain_sin, load_offset_cos, load_offset_sin}),
      .load_table(HAS_TABLE && load_table),
      .update_valid(counted_valid),
      .update_flags({
        {take_4_q, line_4_q, done_4_q, steep_4, by_distance_4_q, sample_4_q},
        {verdict_4_q, fast_4, slow_4, run_4, skip_4, sloped_4, changing_4, backward_4}
      }),
      .update_error(error_4),
      .update_level(level_4),
      .update_first_phase(first_phase_4),
      .update_second_phase(second_phase_4),
      .update_weight(weight_4[WEIGHT_BITS-1:0]),
      .update_tag(tag_4),
      .tick(tick),
      .cancel(after_raw_fault),
      .values(globals),
      .reported(reported),
      .settled(settled),
      .table_active(cal_table_active),
      .due_run(due_run),
      .due_skip(due_skip),
      .due_error(due_error),
      .due_products(due_products),
      .due_tag(due_tag)
  );

  // Each sample takes along the state that its tick found.
  sincos_delay #(
      .BITS  (2),
      .CLOCKS(EST_CLOCK + 2 - TICK_CLOCK)
  ) state_to_limits (
      .clk(clk),
      .rst(1'b0),
      .in ({settled, cal_table_active}),
      .out(state)
  );

  sincos_delay #(
      .BITS  (2),
      .CLOCKS(1)
  ) state_to_update (
      .clk(clk),
      .rst(1'b0),
      .in ({settled_2, table_active_2}),
      .out({settled_3, table_active_3})
  );

  // ---- Table

  generate
    if (HAS_TABLE) begin : g_table
      localparam CONVERGED_CLOCK = 7, POSITION_CLOCK = 8;

      wire [NODE_BITS+7:0] position, position_3, due_position;
      wire unready, mismatch, converged, converged_3;
      wire commit, due_backward, due_sloped, due_unsteady;
      wire [NODE_BITS-1:0] commit_node;
      wire [2:0] commit_param;
      wire [16:0] commit_change;
      wire [3:0] due_distance, due_exponents;
      reg [NODE_BITS+7:0] position_4_q;
      reg converged_q;

      sincos_table_lookup #(
          .ADC_BITS(ADC_BITS),
          .LINES(LINES),
          .NODES(TABLE_NODES),
          .NODE_BITS(NODE_BITS)
      ) lookup (
          .clk(clk),
          .rst(rst),
          .index_phase(index_phase),
          .load_table(load_table),
          .load_anchor(load_anchor),
          .load_anchored(load_anchored),
          .cal_anchor(cal_anchor),
          .cal_anchored(cal_anchored),
          .valid_0(code_valid),
          .sin_0(code_sin),
          .cos_0(code_cos),
          .lost_1(lost),
          .index_1(index),
          .globals_10(globals),
          .position_8(position),
          .unready_8(unready),
          .mismatch_8(mismatch),
          .parameters_12(parameters),
          .commit(commit),
          .commit_node(commit_node),
          .commit_param(commit_param),
          .commit_change(commit_change),
          .table_valid(ihec_valid),
          .table_ready(ihec_ready),
          .table_write(table_write),
          .table_node(table_node),
          .table_param(table_param),
          .table_wdata(table_wdata),
          .table_rvalid(ihec_rvalid),
          .table_rdata(ihec_rdata)
      );

      sincos_delay #(
          .BITS  (NODE_BITS + 10),
          .CLOCKS(UPDATE_CLOCK - POSITION_CLOCK)
      ) position_delay (
          .clk(clk),
          .rst(1'b0),
          .in ({position, unready, mismatch}),
          .out({position_3, unready_3, table_mismatch_3})
      );

      assign tag_4 = {backward_4, position_4_q};
      assign {due_unsteady, due_sloped, due_exponents, due_distance, due_backward, due_position} =
          due_tag;

      sincos_table_learner #(
          .BITS(BITS),
          .LINES(LINES),
          .NODES(TABLE_NODES),
          .NODE_BITS(NODE_BITS),
          .TICK_CLOCK(TICK_CLOCK)
      ) learner (
          .clk(clk),
          .rst(rst),
          .freeze(freeze),
          .rate_table(rate_table),
          .rates(rates),
          .limit_converged(limit_converged),
          .load_table(load_table),
          .valid_0(code_valid),
          .tick(tick),
          .due_run(due_run),
          .due_skip(due_skip),
          .due_backward(due_backward),
          .due_distance(due_distance),
          .due_exponents(due_exponents),
          .due_position(due_position),
          .due_sloped(due_sloped),
          .due_unsteady(due_unsteady),
          .due_error(due_error),
          .due_products(due_products),
          .commit(commit),
          .commit_node(commit_node),
          .commit_param(commit_param),
          .commit_change(commit_change),
          .converged_7(converged)
      );

      sincos_delay #(
          .BITS  (1),
          .CLOCKS(UPDATE_CLOCK - CONVERGED_CLOCK)
      ) converged_delay (
          .clk(clk),
          .rst(1'b0),
          .in (converged),
          .out(converged_3)
      );

      always @(posedge clk) begin
        position_4_q <= position_3;
        if (rst) converged_q <= 1'b0;
        else if (valid[3]) converged_q <= converged_3 && table_active_3;
      end

      assign counted_converged = converged_q;
    end else begin : g_no_table
      wire unused_port = &{ihec_valid, table_write, table_node, table_param, table_wdata};
      wire unused_controls = &{rate_table, limit_converged, load_anchor, load_anchored};
      wire unused_updates = &weight_4;
      wire unused_dues = &{due_run, due_skip, due_error, due_products, due_tag};

      assign parameters = globals;
      assign {tag_4, unready_3, table_mismatch_3, counted_converged} = 0;
      assign {ihec_ready, ihec_rvalid, ihec_rdata, cal_anchor, cal_anchored} = 0;
    end
  endgenerate

  // ---- Angle tables

  localparam OTHER_BITS = 75;

  wire [OTHER_BITS-1:0] other, counted_other;

  assign counted_other = {
    counted_harmonics,
    counted_residual,
    counted_fault,
    counted_locked,
    counted_overdue,
    counted_converged
  };
  assign {out_harmonic_sin, out_harmonic_cos, out_residual, out_fault} = other[OTHER_BITS-1:3];
  assign {out_locked, out_lock_overdue, out_converged} = other[2:0];
  assign out_status = {
    18'd0,
    out_lock_overdue,
    out_line_settled,
    out_line_learning,
    out_converged,
    out_homed,
    out_locked
  };
  assign table_nodes = HAS_TABLE ? TABLE_NODES[15:0] : 16'd0;

  generate
    if (LINE_TABLE != 0 || REVOLUTION_NODES != 0) begin : g_linearize
      // A request goes to all tables at once. Those that do not hold the word answer with 0.
      wire ihec_willing = ihec_ready || !HAS_TABLE;
      wire ready, rvalid;
      wire [16:0] rdata;

      sincos_linearize #(
          .ANGLE_BITS(ANGLE_BITS),
          .COUNT_BITS(COUNT_BITS),
          .LINES(LINES),
          .LINE_TABLE(LINE_TABLE),
          .REVOLUTION_NODES(REVOLUTION_NODES),
          .OTHER_BITS(OTHER_BITS)
      ) linearize (
          .clk(clk),
          .rst(rst),
          .learn(line_learn && !freeze),
          .min_speed(line_min_speed),
          .in_valid(counted_valid),
          .in_usable(counted_locked),
          .in_angle(counted_angle),
          .in_count(counted_count),
          .in_line(counted_line),
          .in_homed(counted_homed),
          .in_other(counted_other),
          .out_valid(out_valid),
          .out_angle(out_angle),
          .out_count(out_count),
          .out_line(out_line),
          .out_homed(out_homed),
          .out_learning(out_line_learning),
          .out_settled(out_line_settled),
          .out_other(other),
          .table_valid(table_valid && ihec_willing),
          .table_ready(ready),
          .table_write(table_write),
          .table_node(table_node),
          .table_param(table_param),
          .table_wdata(table_wdata),
          .table_rvalid(rvalid),
          .table_rdata(rdata)
      );

      assign {ihec_valid, table_ready}   = {table_valid && ready, ihec_willing && ready};
      assign {table_rvalid, table_rdata} = {ihec_rvalid, ihec_rdata} | {rvalid, rdata};
    end else begin : g_no_linearize
      wire unused = &{line_learn, line_min_speed};

      assign {out_line_learning, out_line_settled} = 2'b00;
      assign {out_valid, out_angle, out_count} = {counted_valid, counted_angle, counted_count};
      assign {out_line, out_homed, other} = {counted_line, counted_homed, counted_other};
      assign {ihec_valid, table_ready} = {table_valid, ihec_ready};
      assign {table_rvalid, table_rdata} = {ihec_rvalid, ihec_rdata};
    end
  endgenerate

endmodule

`default_nettype wire
