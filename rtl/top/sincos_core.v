// The one pipeline: corrects a sin/cos encoder, and learns the correction from the radius.
//
//   in -> input -> table -> correct -> angle -> count -> output -> out
//                    ^                   |        |
//                    +---- learner <-----+--> monitor
//
// position   out_count + out_angle / 2^ANGLE_BITS, in lines
// est_, load_, cal_, out_harmonic_  signed Q5.19;  out_residual  Q2.14;  table words  Q2.15
// It takes a sample every SAMPLE_CLOCKS, with any gaps. docs/cores.md has the ports and latency.
`timescale 1ns / 1ps
`default_nettype none

module sincos_core #(
    parameter ADC_BITS = 14,  // 10 to 18
    parameter ANGLE_BITS = 18,  // 12 to 22
    parameter COUNT_BITS = 32,  // 18 to 48
    parameter LINES = 1,  // 1 to 65536
    parameter TABLE = 0,  // 1 builds the table over the revolution
    parameter NODES = 0,  // even, at most LINES; 0 for the default
    parameter HARMONICS = 0,  // 1 builds the third-harmonic correction
    parameter SKEW = 0,  // 1 builds the skew correction
    parameter LINE_TABLE = 0,  // 1 builds the line table
    parameter REVOLUTION_NODES = 0,  // of the revolution table: a power of two, 16 to 4096, or 0
    parameter SAMPLE_CLOCKS = 1,  // samples are at least this many clocks apart
    parameter COMPARATORS = 0  // 1 counts lines from in_counter, and needs 48 clocks a sample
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
    output wire est_valid,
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
    output wire [16:0] table_nodes, // of IHEC's table; constant

    // With each sample, in place of in_index: {indexed, skipped, quarters at the index, quarters}
    input wire [33:0] in_counter
);

  sincos_core_check #(
      .ADC_BITS(ADC_BITS),
      .COUNT_BITS(COUNT_BITS),
      .LINES(LINES),
      .TABLE(TABLE),
      .NODES(NODES),
      .HARMONICS(HARMONICS),
      .SKEW(SKEW),
      .LINE_TABLE(LINE_TABLE),
      .REVOLUTION_NODES(REVOLUTION_NODES),
      .COMPARATORS(COMPARATORS)
  ) check ();

  localparam BITS = ADC_BITS > 14 ? ADC_BITS + 2 : 16;  // of the corrected signals
  localparam DEFAULT_NODES = LINES < 2 ? 2 : LINES > 4096 ? 4096 : LINES / 2 * 2;
  localparam TABLE_NODES = TABLE != 1 ? 0 : NODES > 1 ? NODES : DEFAULT_NODES;
  localparam NODE_BITS = TABLE_NODES > 2 ? $clog2(TABLE_NODES) : 2;
  localparam LINE_BITS = LINES > 1 ? $clog2(LINES) : 1;
  // A counted sample has the pipeline to itself.
  localparam SPACING = COMPARATORS == 1 && SAMPLE_CLOCKS < 48 ? 48 : SAMPLE_CLOCKS;
  localparam COUNT_DOUBTFUL = 6;  // of the faults
  localparam RAM_DELAYS = TABLE == 1 ? 0 : 1;  // a table leaves no block RAM to spare

  // The clock in which a sample reaches each point, counted from code_valid. Signals named _n are
  // n clocks past COUNT_CLOCK.
  localparam TICK_CLOCK = TABLE == 1 ? 10 : 0;  // it reads the global parameters
  localparam SAMPLE_CLOCK = TABLE == 1 ? 12 : 0;
  localparam EST_CLOCK = SAMPLE_CLOCK + 1;
  localparam POLAR_CLOCK = SAMPLE_CLOCK + 5 + ANGLE_BITS + 2;
  localparam COUNT_CLOCK = POLAR_CLOCK + 3;
  localparam UPDATE_CLOCK = COUNT_CLOCK + 3;
  // Feedback counts samples: enough of them that an update is queued in time at one per clock.
  localparam UPDATE_DELAY = UPDATE_CLOCK + 2 - TICK_CLOCK;

  wire [19:0] rates = {rate_shear, rate_gain_cos, rate_gain_sin, rate_offset_cos, rate_offset_sin};
  wire [119:0] globals, parameters, estimates;  // as learned, with the table's part, as applied

  // The forward path.
  wire code_valid, lost, clipped, turned, repeated, stuck, straight, looping, index;
  wire overrun, sample_valid, valid_0;
  wire [ADC_BITS-1:0] code_sin, code_cos, sample_sin, sample_cos;
  wire [ANGLE_BITS-1:0] angle_0, counted_angle;
  wire [BITS-1:0] residual_0;
  wire counted_valid, locked, homed, converged, line_learning, line_settled, lock_overdue;
  wire [COUNT_BITS-1:0] counted_count;
  wire [15:0] counted_line, residual;
  wire [7:0] fault, sticky;
  wire [47:0] harmonics;

  // What the count, the monitors and the learner say of a sample.
  wire lost_0, index_1, unhome_2, overspeed_2, jumped_2, seen_2;
  wire [2:0] jolt_2;
  wire ends_2, moved_2, restart_2, left_out_2;
  wire valid_3, obeyed_3, mismatch_3, homed_3, doubtful_3, line_3, done_3, rippling_3, inlier_3;
  wire tracking_3, faulty_3, interrupted_3, reacquire_3, to_nominal_3;
  wire [5:0] phase_3;
  wire [9:0] step_1;
  wire [8:0] speed_3;
  wire [BITS-1:0] deviation_3;

  // With comparators: see sincos_alias_watch and sincos_table_address.
  wire aliased, passed_over, slowed_down;
  wire [2*LINE_BITS+4:0] counted;

  // The way back, and the table.
  wire reads, tick, settled, table_active_3, unready_3, table_mismatch_3;
  wire due_run, due_skip, due_backward, due_unsteady;
  wire [3:0] due_weight, due_exponents;
  wire [NODE_BITS+7:0] position_3, due_position;
  wire [BITS:0] due_error;
  wire [4*(BITS+7)-1:0] due_products;
  wire ihec_valid, ihec_ready, ihec_rvalid;
  wire [16:0] ihec_rdata;

  // A new flag goes on top of these, and at the end of STATUS_FLAGS in the models.
  wire [23:0] status = {
    17'd0, overrun, lock_overdue, line_settled, line_learning, converged, homed, locked
  };
  // The shaft may have moved unseen while a sample was dropped.
  wire [7:0] doubt = {7'd0, overrun} << COUNT_DOUBTFUL;

  assign {out_lock_overdue, out_line_settled, out_line_learning} = out_status[5:3];
  assign {out_converged, out_homed, out_locked} = out_status[2:0];
  assign {cal_shear, cal_gain_cos, cal_gain_sin, cal_offset_cos, cal_offset_sin} = globals;
  assign {est_shear, est_gain_cos, est_gain_sin, est_offset_cos, est_offset_sin} = estimates;
  assign fault_sticky = sticky | doubt;
  assign table_nodes = TABLE_NODES[16:0];

  sincos_input_stage #(
      .ADC_BITS(ADC_BITS),
      .SKEW(SKEW),
      .SAMPLE_CLOCKS(SPACING)
  ) input_stage (
      .clk(clk),
      .rst(rst),
      .limit_signal(limit_signal),
      .limit_clip(limit_clip),
      .skew(skew),
      .in_valid(in_valid),
      .in_sin(in_sin),
      .in_cos(in_cos),
      .in_index(in_index),
      .aliased(aliased),
      .clear_overrun(clear_faults[COUNT_DOUBTFUL]),
      .overrun(overrun),
      .code_valid(code_valid),
      .code_sin(code_sin),
      .code_cos(code_cos),
      .lost(lost),
      .clipped(clipped),
      .turned(turned),
      .repeated(repeated),
      .stuck(stuck),
      .straight(straight),
      .looping(looping),
      .index(index)
  );

  sincos_table_stage #(
      .ADC_BITS(ADC_BITS),
      .BITS(BITS),
      .LINES(LINES),
      .TABLE(TABLE),
      .NODES(TABLE_NODES),
      .NODE_BITS(NODE_BITS),
      .LINE_BITS(LINE_BITS),
      .COMPARATORS(COMPARATORS),
      .TICK_CLOCK(TICK_CLOCK),
      .SAMPLE_CLOCK(SAMPLE_CLOCK),
      .UPDATE_CLOCK(UPDATE_CLOCK),
      .SAMPLE_CLOCKS(SPACING)
  ) table_stage (
      .clk(clk),
      .rst(rst),
      .freeze(freeze),
      .index_phase(index_phase),
      .rates(rates),
      .rate_table(rate_table),
      .limit_converged(limit_converged),
      .code_valid(code_valid),
      .code_sin(code_sin),
      .code_cos(code_cos),
      .lost(lost),
      .broken(COMPARATORS == 0 && (stuck || looping)),
      .index(index),
      .counted(counted),
      .globals(globals),
      .reads(reads),
      .tick(tick),
      .sample_valid(sample_valid),
      .sample_sin(sample_sin),
      .sample_cos(sample_cos),
      .parameters(parameters),
      .valid_3(valid_3),
      .table_active_3(table_active_3),
      .position_3(position_3),
      .unready_3(unready_3),
      .table_mismatch_3(table_mismatch_3),
      .converged(converged),
      .due_run(due_run),
      .due_skip(due_skip),
      .due_backward(due_backward),
      .due_weight(due_weight),
      .due_exponents(due_exponents),
      .due_position(due_position),
      .due_unsteady(due_unsteady),
      .due_error(due_error),
      .due_products(due_products),
      .load_table(load_table),
      .load_anchor(load_anchor),
      .load_anchored(load_anchored),
      .cal_anchor(cal_anchor),
      .cal_anchored(cal_anchored),
      .table_valid(ihec_valid),
      .table_ready(ihec_ready),
      .table_write(table_write),
      .table_node(table_node),
      .table_param(table_param),
      .table_wdata(table_wdata),
      .table_rvalid(ihec_rvalid),
      .table_rdata(ihec_rdata)
  );

  sincos_correct #(
      .ADC_BITS(ADC_BITS),
      .BITS(BITS),
      .WIDE_SHEAR(TABLE),
      .SAMPLE_CLOCKS(SPACING)
  ) correct (
      .clk(clk),
      .rst(rst),
      .in_valid(sample_valid),
      .in_sin(sample_sin),
      .in_cos(sample_cos),
      .in_parameters(parameters),
      .est_valid(est_valid),
      .estimates(estimates),
      .out_valid(corrected_valid),
      .out_sin(corrected_sin),
      .out_cos(corrected_cos)
  );

  sincos_angle_stage #(
      .HARMONICS(HARMONICS),
      .BITS(BITS),
      .ANGLE_BITS(ANGLE_BITS),
      .SHEAR_CLOCKS(POLAR_CLOCK - EST_CLOCK),
      .RAM_DELAYS(RAM_DELAYS),
      .SAMPLE_CLOCKS(SPACING)
  ) angle_stage (
      .clk(clk),
      .rst(rst),
      .freeze(freeze),
      .harmonic_enable(harmonic_enable),
      .rate_harmonic(rate_harmonic),
      .load(load),
      .load_harmonics({load_harmonic_sin, load_harmonic_cos}),
      .est_valid(est_valid),
      .est_shear(est_shear[21:11]),
      .corrected_valid(corrected_valid),
      .corrected_sin(corrected_sin),
      .corrected_cos(corrected_cos),
      .polar_valid(polar_valid),
      .polar_angle(polar_angle),
      .polar_radius(polar_radius),
      .valid_0(valid_0),
      .angle_0(angle_0),
      .residual_0(residual_0),
      .valid_3(valid_3),
      .inlier_3(inlier_3),
      .done_3(done_3),
      .speed_3(speed_3),
      .deviation_3(deviation_3),
      .phase_3(phase_3),
      .out_harmonics(harmonics),
      .harmonics({cal_harmonic_sin, cal_harmonic_cos})
  );

  generate
    if (COMPARATORS == 1) begin : g_counted
      wire [ 1:0] quadrant;
      wire [13:0] lines;
      wire [ 9:0] step;
      wire [17:0] move, travel_2;
      wire [LINE_BITS-1:0] stepped, offset, line;
      wire skipped, pulse, rebased, valid_2, leapt_2;
      wire unused = &{limit_speed, index_1, unhome_2};

      assign counted = {aliased || mismatch_3, pulse, rebased, quadrant, offset, stepped};
      assign {step_1, jolt_2} = 13'd0;  // a delay between the channels is not fed forward

      sincos_quarter_count #(
          .LINES(LINES),
          .LINE_BITS(LINE_BITS)
      ) quarter_count (
          .clk(clk),
          .rst(rst),
          .index_phase(index_phase),
          .in_valid(code_valid),
          .in_counter(in_counter),
          .lost(lost),
          .doubtful(doubtful_3),
          .jumped(jumped_2),
          .leapt(leapt_2),
          .quadrant(quadrant),
          .skipped(skipped),
          .too_fast(overspeed_2),
          .lines(lines),
          .stepped(stepped),
          .offset(offset),
          .pulse(pulse),
          .vouched(obeyed_3),
          .mismatch(mismatch_3),
          .rebased(rebased),
          .homed(homed_3),
          .line(line),
          .move(move)
      );

      sincos_merged_count #(
          .ANGLE_BITS(ANGLE_BITS),
          .COUNT_BITS(COUNT_BITS),
          .LINES(LINES),
          .LINE_BITS(LINE_BITS)
      ) count (
          .clk(clk),
          .rst(rst),
          .quadrant(quadrant),
          .skipped(skipped),
          .homed(homed_3),
          .lines(lines),
          .line(line),
          .move(move),
          .valid_0(valid_0),
          .angle_0(angle_0),
          .lost_0(lost_0),
          .step_1(step),
          .travel_2(travel_2),
          .valid_2(valid_2),
          .jumped_2(jumped_2),
          .leapt_2(leapt_2),
          .seen_2(seen_2),
          .out_valid(counted_valid),
          .out_angle(counted_angle),
          .out_count(counted_count),
          .out_line(counted_line),
          .out_homed(homed)
      );

      sincos_alias_watch #(
          .LINES(LINES)
      ) alias_watch (
          .clk(clk),
          .rst(rst),
          .valid_2(valid_2),
          .step_1(step),
          .travel_2(travel_2),
          .valid_4(counted_valid),
          .locked(locked),
          .slowed_down(slowed_down),
          .speed(speed_3),
          .aliased(aliased),
          .passed_over(passed_over)
      );
    end else begin : g_unwrapped
      wire unused = &{in_counter, slowed_down};

      assign {aliased, passed_over, counted} = 0;

      sincos_count #(
          .ANGLE_BITS(ANGLE_BITS),
          .COUNT_BITS(COUNT_BITS),
          .LINES(LINES),
          .SAMPLE_CLOCKS(SPACING)
      ) count (
          .clk(clk),
          .rst(rst),
          .index_phase(index_phase),
          .limit_speed(limit_speed),
          .valid_0(valid_0),
          .angle_0(angle_0),
          .lost_0(lost_0),
          .index_1(index_1),
          .unhome_2(unhome_2),
          .doubtful_3(doubtful_3),
          .step_1(step_1),
          .overspeed_2(overspeed_2),
          .jumped_2(jumped_2),
          .jolt_2(jolt_2),
          .seen_2(seen_2),
          .speed_3(speed_3),
          .obeyed_3(obeyed_3),
          .mismatch_3(mismatch_3),
          .homed_3(homed_3),
          .out_valid(counted_valid),
          .out_angle(counted_angle),
          .out_count(counted_count),
          .out_line(counted_line),
          .out_homed(homed)
      );
    end
  endgenerate

  sincos_monitor_stage #(
      .FLAG_CLOCKS(COUNT_CLOCK - 1),
      .ESTIMATE_CLOCKS(COUNT_CLOCK - EST_CLOCK),
      .STATE_CLOCKS(EST_CLOCK - TICK_CLOCK),
      .RAM_DELAYS(RAM_DELAYS),
      .SAMPLE_CLOCKS(SPACING)
  ) monitor_stage (
      .clk(clk),
      .rst(rst),
      .freeze(freeze),
      .load(load),
      .limit_radius_low(limit_radius_low),
      .limit_radius_high(limit_radius_high),
      .limit_residual(limit_residual),
      .limit_lock(limit_lock),
      .limit_offset(limit_offset),
      .limit_gain(limit_gain),
      .limit_shear(limit_shear),
      .limit_travel(limit_travel),
      .clear_faults(clear_faults),
      .lost(lost),
      .clipped(clipped),
      .turned(turned),
      .repeated(repeated),
      .stuck(stuck),
      .straight(straight),
      .looping(looping),
      .index(index),
      .estimates(estimates),
      .valid_0(valid_0),
      .residual_0(residual_0[BITS-1-:12]),
      .lost_0(lost_0),
      .index_1(index_1),
      .unhome_2(unhome_2),
      .overspeed_2(overspeed_2),
      .jumped_2(jumped_2),
      .jolt_2(jolt_2),
      .seen_2(seen_2),
      .obeyed_3(obeyed_3),
      .mismatch_3(mismatch_3),
      .table_mismatch_3(table_mismatch_3),
      .passed_over(passed_over),
      .reads(reads),
      .settled(settled),
      .table_active(cal_table_active),
      .valid_3(valid_3),
      .ends_2(ends_2),
      .moved_2(moved_2),
      .line_3(line_3),
      .done_3(done_3),
      .rippling_3(rippling_3),
      .restart_2(restart_2),
      .left_out_2(left_out_2),
      .table_active_3(table_active_3),
      .tracking_3(tracking_3),
      .faulty_3(faulty_3),
      .interrupted_3(interrupted_3),
      .reacquire_3(reacquire_3),
      .to_nominal_3(to_nominal_3),
      .doubtful_3(doubtful_3),
      .out_fault(fault),
      .out_locked(locked),
      .out_lock_overdue(lock_overdue),
      .fault_sticky(sticky)
  );

  sincos_learner_stage #(
      .BITS(BITS),
      .LINES(LINES),
      .TABLE(TABLE),
      .NODE_BITS(NODE_BITS),
      .DELAY(UPDATE_DELAY),
      .SAMPLE_CLOCKS(SPACING)
  ) learner_stage (
      .clk(clk),
      .rst(rst),
      .freeze(freeze),
      .per_sample(per_sample),
      .rates(rates),
      .limit_residual(limit_residual),
      .limit_lock(limit_lock),
      .load(load),
      .load_values({load_shear, load_gain_cos, load_gain_sin, load_offset_cos, load_offset_sin}),
      .load_table(load_table),
      .valid_0(valid_0),
      .residual_0(residual_0),
      .lost_0(lost_0),
      .phase_0(angle_0[ANGLE_BITS-1-:6]),
      .step_1(step_1),
      .aliased_3(aliased),
      .passed_over(passed_over),
      .homed_3(homed_3),
      .position_3(position_3),
      .unready_3(unready_3),
      .ends_2(ends_2),
      .moved_2(moved_2),
      .line_3(line_3),
      .done_3(done_3),
      .rippling_3(rippling_3),
      .restart_2(restart_2),
      .left_out_2(left_out_2),
      .table_active_3(table_active_3),
      .tracking_3(tracking_3),
      .faulty_3(faulty_3),
      .interrupted_3(interrupted_3),
      .reacquire_3(reacquire_3),
      .to_nominal_3(to_nominal_3),
      .doubtful_3(doubtful_3),
      .inlier_3(inlier_3),
      .deviation_3(deviation_3),
      .phase_3(phase_3),
      .out_residual(residual),
      .reads(reads),
      .tick(tick),
      .globals(globals),
      .settled(settled),
      .slowed_down(slowed_down),
      .table_active(cal_table_active),
      .due_run(due_run),
      .due_skip(due_skip),
      .due_backward(due_backward),
      .due_weight(due_weight),
      .due_exponents(due_exponents),
      .due_position(due_position),
      .due_unsteady(due_unsteady),
      .due_error(due_error),
      .due_products(due_products)
  );

  sincos_output_stage #(
      .ANGLE_BITS(ANGLE_BITS),
      .COUNT_BITS(COUNT_BITS),
      .LINES(LINES),
      .TABLE(TABLE),
      .LINE_TABLE(LINE_TABLE),
      .REVOLUTION_NODES(REVOLUTION_NODES),
      .OTHER_BITS(96)
  ) output_stage (
      .clk(clk),
      .rst(rst),
      .freeze(freeze),
      .line_learn(line_learn),
      .line_min_speed(line_min_speed),
      .in_valid(counted_valid),
      .in_locked(locked && !aliased),
      .in_homed(homed),
      .in_angle(counted_angle),
      .in_count(counted_count),
      .in_line(counted_line),
      .in_other({harmonics, residual, fault | doubt, status}),
      .line_learning(line_learning),
      .line_settled(line_settled),
      .out_valid(out_valid),
      .out_angle(out_angle),
      .out_count(out_count),
      .out_line(out_line),
      .out_other({out_harmonic_sin, out_harmonic_cos, out_residual, out_fault, out_status}),
      .table_valid(table_valid),
      .table_ready(table_ready),
      .table_write(table_write),
      .table_node(table_node),
      .table_param(table_param),
      .table_wdata(table_wdata),
      .table_rvalid(table_rvalid),
      .table_rdata(table_rdata),
      .ihec_valid(ihec_valid),
      .ihec_ready(ihec_ready),
      .ihec_rvalid(ihec_rvalid),
      .ihec_rdata(ihec_rdata)
  );

endmodule

`default_nettype wire
