// The feedback: picks the samples to learn from, and turns their residual into the parameters.
//
//   stride, mean -> sweep -> update -> queue ------------------> observer -> globals
//                                        +-> correlator -> guard, schedule -+
//
// Signals named _n belong to the sample that reached sincos_count n clocks ago. Behind the queue an
// update moves one stage per `tick`, and reaches `globals` DELAY + 7 samples after its own.
// A tick comes as a sample `reads` the globals, or 5 clocks later; see sincos_turns.
// due_*  an update for the table; see sincos_observer
`timescale 1ns / 1ps
`default_nettype none

module sincos_learner_stage #(
    parameter BITS = 16,  // of the corrected signals
    parameter LINES = 1,
    parameter TABLE = 0,
    parameter NODE_BITS = 2,
    parameter DELAY = 33,
    parameter SAMPLE_CLOCKS = 1
) (
    input wire clk,
    input wire rst,
    input wire freeze,
    input wire per_sample,
    input wire [19:0] rates,
    input wire [7:0] limit_residual,
    input wire [7:0] limit_lock,
    input wire load,
    input wire [119:0] load_values,
    input wire load_table,

    input wire valid_0,
    input wire [BITS-1:0] residual_0,
    input wire lost_0,
    input wire [5:0] phase_0,
    input wire [9:0] step_1,
    input wire aliased_3,  // the table cannot learn, so the global set does
    input wire passed_over,  // takes no part in any block; until clock 1
    input wire homed_3,
    input wire [NODE_BITS+7:0] position_3,
    input wire unready_3,

    // With the monitors.
    output wire ends_2,
    output wire moved_2,
    output wire line_3,
    output wire done_3,
    output wire rippling_3,
    input  wire restart_2,
    input  wire left_out_2,
    input  wire table_active_3,
    input  wire tracking_3,
    input  wire faulty_3,
    input  wire interrupted_3,
    input  wire reacquire_3,
    input  wire to_nominal_3,
    input  wire doubtful_3,

    // For the third harmonic.
    output wire inlier_3,
    output wire [BITS-1:0] deviation_3,
    output wire [5:0] phase_3,

    output wire [15:0] out_residual,

    input wire reads,
    output wire tick,
    output wire [119:0] globals,
    output wire settled,
    output wire slowed_down,
    output wire table_active,
    output wire due_run,
    output wire due_skip,
    output wire due_backward,
    output wire [3:0] due_weight,
    output wire [3:0] due_exponents,
    output wire [NODE_BITS+7:0] due_position,
    output wire due_unsteady,
    output wire [BITS:0] due_error,
    output wire [4*(BITS+7)-1:0] due_products
);

  localparam GAIN_COS = 3, SHEAR = 4;
  localparam AVERAGED_LINES = TABLE == 1 && LINES > 1 ? LINES : 0;  // one line needs no table
  localparam WEIGHT_BITS = TABLE == 1 ? 4 : 1;
  // Under the table, the global set follows a drift in about half a revolution.
  localparam DRIFT_SHIFT = TABLE != 1 || LINES > 512 ? 0 : LINES < 8 ? 6 : 9 - $clog2(LINES);

  // With one sample in flight its words stand still, and need no delay.
  localparam HELD = SAMPLE_CLOCKS >= 5 ? 1 : 0;
  localparam FOLDED = SAMPLE_CLOCKS >= 6 ? 1 : 0;

  // ---- Which samples to learn from

  wire begins, single_2, reversed_2, backward_2, filled_3, onward_3, take_3, closes_3, sound_move_3;
  wire [2:0] doublings;
  wire [5:0] phase_2, distance_2;
  wire [BITS-2:0] mean_2;
  wire [1:0] speed_step_3;
  wire [BITS-1:0] residual_2;
  wire [BITS-2:0] bounded_2;
  reg [BITS-1:0] residual_1_q;
  reg [BITS-2:0] bounded_1_q;
  reg [3:1] valid_q;
  wire beyond_one = residual_0[BITS-1-:2] == 2'b01;

  always @(posedge clk) begin
    valid_q <= rst ? 3'd0 : {valid_q[2:1], valid_0};
    if (valid_0) residual_1_q <= residual_0;
    if (valid_0) bounded_1_q <= beyond_one ? {1'b0, {(BITS - 2) {1'b1}}} : residual_0[BITS-2:0];
  end

  sincos_delay #(
      .BITS  (2 * BITS - 1),
      .CLOCKS(HELD != 0 ? 0 : 1)
  ) residual_delay (
      .clk(clk),
      .rst(1'b0),
      .in ({residual_1_q, bounded_1_q}),
      .out({residual_2, bounded_2})
  );

  sincos_stride #(
      .HELD(HELD)
  ) stride (
      .clk(clk),
      .rst(rst),
      .valid_0(valid_0),
      .passed_over_0(passed_over),
      .lost_0(lost_0),
      .phase_0(phase_0),
      .begins(begins),
      .doublings(doublings),
      .ends_2(ends_2),
      .single_2(single_2),
      .moved_2(moved_2),
      .reversed_2(reversed_2),
      .phase_2(phase_2),
      .backward_2(backward_2),
      .distance_2(distance_2)
  );

  sincos_block_mean #(
      .BITS(BITS)
  ) block_mean (
      .clk(clk),
      .valid_1(valid_q[1] && !passed_over),
      .begins(begins),
      .doublings(doublings),
      .residual_1(bounded_1_q),
      .mean_2(mean_2)
  );

  sincos_speed_tracker speed_tracker (
      .clk(clk),
      .rst(rst),
      .valid_1(valid_q[1]),
      .step_1(step_1),
      .speed_step_3(speed_step_3)
  );

  sincos_sweep sweep (
      .clk(clk),
      .rst(rst),
      .valid(valid_q[2]),
      .restart(restart_2),
      .moved(moved_2),
      .reversed(reversed_2),
      .backward(backward_2),
      .distance(distance_2),
      .sector(phase_2[5:2]),
      .filled(filled_3),
      .onward(onward_3),
      .take(take_3),
      .closes(closes_3),
      .line(line_3),
      .done(done_3)
  );

  wire steady_3 = filled_3 && !interrupted_3;
  wire by_distance_3 = table_active_3 || !per_sample;
  wire sample_3 = !by_distance_3 && !faulty_3;
  // A table that is tied to the shaft must not learn at a place that may be wrong.
  wire placed_3 = !unready_3 && !(doubtful_3 && homed_3);

  assign inlier_3 = steady_3 && tracking_3 && sound_move_3;

  // ---- The update, and its way back to the start of the pipeline

  wire take, closes, sample, line, done, reacquire, to_nominal, tracking, aliased;
  wire by_distance, brisk, fast, slow, run, skip, backward;
  wire [BITS-4:0] error;
  wire [10:0] level;
  wire [8:0] slope, closure;
  wire [5:0] first_phase;
  wire [4:0] second_phase;
  wire [3:0] weight;
  wire [1:0] speed_step;
  wire [NODE_BITS+7:0] position;

  wire [4:0] turn;
  wire turning, new_values, new_table, loaded, unused_loaded_table;

  sincos_turns #(
      .FOLDED(FOLDED)
  ) turns (
      .clk(clk),
      .rst(rst),
      .sample(reads),
      .in_loads({TABLE == 1 && load_table, load}),
      .turn(turn),
      .turning(turning),
      .loads({new_table, new_values}),
      .waiting({unused_loaded_table, loaded})
  );

  assign tick = turn[4];

  wire start_cold = tick && to_nominal && !freeze;
  wire drop = new_values || new_table || start_cold;

  sincos_update #(
      .BITS(BITS),
      .DELAY(DELAY),
      .HELD(HELD),
      .OTHER_BITS(NODE_BITS + 19)
  ) update (
      .clk(clk),
      .rst(rst),
      .limit_residual(limit_residual),
      .valid(valid_q[3:2]),
      .residual_2(residual_2),
      .bounded_2(bounded_2),
      .mean_2(mean_2),
      .single_2(single_2),
      .phase_2(phase_2),
      .distance_2(distance_2),
      .moved_2(moved_2),
      .reversed_2(reversed_2),
      .backward_2(backward_2),
      .left_out_2(left_out_2),
      .restart_2(restart_2),
      .filled_2(filled_3),
      .onward_3(onward_3),
      .closes_3(closes_3),
      .line_3(line_3),
      .by_distance_3(by_distance_3),
      .placed_3(placed_3 && steady_3),
      .hide_level_3(steady_3 && table_active_3 && !freeze),
      .other_3({
        {take_3 && !interrupted_3, closes_3, sample_3, line_3, done_3, reacquire_3},
        {to_nominal_3, tracking_3, aliased_3, speed_step_3, position_3}
      }),
      .deviation_3(deviation_3),
      .rippling_3(rippling_3),
      .phase_3(phase_3),
      .sound_move_3(sound_move_3),
      .out_residual(out_residual),
      .tick(tick),
      .drop(drop),
      .by_distance(by_distance),
      .error(error),
      .level(level),
      .slope(slope),
      .closure(closure),
      .first_phase(first_phase),
      .second_phase(second_phase),
      .brisk(brisk),
      .fast(fast),
      .slow(slow),
      .run(run),
      .skip(skip),
      .backward(backward),
      .weight(weight),
      .other({
        {take, closes, sample, line, done, reacquire},
        {to_nominal, tracking, aliased, speed_step, position}
      })
  );

  // ---- Whether to learn, and how fast

  wire due, significant, unsheared, following, agreeing, long_agreeing, unsettled, paused;
  wire shrinking, sheared, repeated, released, held, level_moves, outweighs;
  wire boost, left_out, strict, varying, constant, unsteady, averaging, drifting;
  wire [9:0] largest_error, rescaling;
  wire [5:0] stroke_lines;
  wire [3:0] halvings;

  sincos_correlator #(
      .FOLDED(FOLDED)
  ) correlator (
      .clk(clk),
      .rst(rst || drop),
      .limit_lock(limit_lock),
      .settled(settled),
      .strict(strict),
      .held(held),
      .turn(turn),
      .turning(turning),
      .take(take),
      .done(done),
      .error(error[BITS-4-:13]),
      .first_phase(first_phase),
      .second_phase(second_phase),
      .due(due),
      .significant(significant),
      .unsheared(unsheared),
      .agreeing(agreeing),
      .long_agreeing(long_agreeing),
      .unsettled(unsettled),
      .paused(paused),
      .largest_error(largest_error),
      .shrinking(shrinking),
      .sheared(sheared),
      .repeated(repeated),
      .following(following)
  );

  sincos_level_guard level_guard (
      .clk(clk),
      .rst(rst),
      .tick(tick),
      .take(take),
      .closes(closes),
      .line(line),
      .backward(backward),
      .tracking(tracking),
      .slow(slow),
      .aliased(aliased),
      .closure(closure),
      .slope(slope),
      .rescaling(rescaling),
      .error(largest_error),
      .repeated(repeated),
      .released(released),
      .held(held),
      .level_moves(level_moves),
      .outweighs(outweighs),
      .lines(stroke_lines)
  );

  sincos_schedule #(
      .AVERAGED_LINES(AVERAGED_LINES)
  ) schedule (
      .clk(clk),
      .rst(rst),
      .freeze(freeze),
      .load(new_values),
      .tick(tick),
      .tracking(tracking),
      .fast(fast),
      .near_level(level[10:8] == {3{level[10]}}),
      .reacquire(reacquire),
      .to_nominal(to_nominal),
      .due(due),
      .significant(significant),
      .unsheared(unsheared),
      .following(following),
      .agreeing(agreeing),
      .long_agreeing(long_agreeing),
      .unsettled(unsettled),
      .shrinking(shrinking),
      .paused(paused),
      .level_moves(level_moves),
      .outweighs(outweighs),
      .averaging(averaging && !aliased),
      .table_active(table_active),
      .halvings(halvings),
      .boost(boost),
      .left_out(left_out),
      .settled(settled),
      .strict(strict),
      .varying(varying),
      .constant(constant),
      .unsteady(unsteady)
  );

  generate
    if (AVERAGED_LINES != 0) begin : g_handover
      sincos_handover #(
          .LINES(LINES)
      ) handover (
          .clk(clk),
          .rst(rst),
          .freeze(freeze),
          .load(new_values),
          .load_table(new_table),
          .tick(tick),
          .line(line),
          .tracking(tracking),
          .slow(slow && !aliased),
          .reacquire(reacquire),
          .due(due),
          .found_error(significant && largest_error != 10'd0),
          .long_agreeing(long_agreeing),
          .held(held),
          .stroke_lines(stroke_lines),
          .varying(varying),
          .constant(constant),
          .unsteady(unsteady),
          .averaging(averaging),
          .table_active(table_active),
          .drifting(drifting)
      );
    end else begin : g_no_handover
      wire unused = &{stroke_lines, varying, constant};

      assign {averaging, table_active, drifting} = 3'd0;
    end
  endgenerate

  // ---- The parameters

  wire [1:0] slot;
  wire [10:0] factor;
  wire [2:0] scale_shift;
  wire [BITS+9:0] shear_change;
  wire [BITS+8:0] shear_step;
  wire rescale, both_ways, ramping, training, add;

  wire shear_enabled = rates[4*SHEAR+:4] != 4'd0;
  wire table_run = run && table_active && released && !ramping;
  wire delayed = both_ways && sheared && !unsteady;
  wire follows =
      table_active && !aliased ? ramping || (table_run && (drifting || delayed)) : !left_out;
  // Where the loop's delay spans lines, the full rate would ring, unless the ripple saturates.
  // Near 4 samples per line the ratio and the shear ring even then, unless sweeps agree.
  wire boosted = boost && !fast;
  wire far_off = |largest_error[9:5] && !tracking;
  wire halved = (fast || (brisk && !boosted)) && !slowed_down;

  assign slowed_down = halvings != 4'd0;

  sincos_level_control level_control (
      .clk(clk),
      .rst(rst),
      .abandon(drop),
      .rate(rates[4*GAIN_COS+:4]),
      .tick(tick),
      .by_distance(by_distance),
      .take(take),
      .tracking(tracking),
      .held(held),
      .level(level),
      .table_active(table_active),
      .slot(slot),
      .factor(factor),
      .shift(scale_shift),
      .rescaling(rescaling),
      .rescale(rescale)
  );

  sincos_channel_delay #(
      .FRACTION(BITS + 8)
  ) channel_delay (
      .clk(clk),
      .rst(rst),
      .forget(new_values || start_cold),
      .enable(shear_enabled),
      .tick(tick),
      .done(done),
      .brisk(brisk),
      .slow(slow),
      .backward(backward),
      .speed_step(speed_step),
      .sheared(sheared),
      .add(add),
      .step(shear_step),
      .both_ways(both_ways),
      .ramping(ramping),
      .training(training),
      .change(shear_change)
  );

  sincos_observer #(
      .BITS(BITS),
      .WEIGHT_BITS(WEIGHT_BITS),
      .DRIFT_SHIFT(DRIFT_SHIFT),
      .TAG_BITS(NODE_BITS + 14),
      .FOLDED(FOLDED)
  ) observer (
      .clk(clk),
      .rst(rst),
      .freeze(freeze),
      .rates(rates),
      .load(load),
      .load_values(load_values),
      .loaded(loaded),
      .to_nominal(start_cold && !new_values),
      .drop(drop),
      .turn(turn),
      .turning(turning),
      .by_distance(by_distance),
      .learn(by_distance ? take && follows && !held : sample),
      .offset_halvings(halvings | {3'd0, halved && !far_off}),
      .halvings(halvings | {3'd0, halved && !(far_off && (following || slow))}),
      .boost(boosted && by_distance && !table_active),
      .weak_signal(level[10:9] == 2'b10),
      .error(error),
      .first_phase(first_phase),
      .second_phase(second_phase),
      .rescale(rescale),
      .slot(slot),
      .factor(factor),
      .scale_shift(scale_shift),
      .ramping(ramping),
      .training(training),
      .shears(speed_step[0] && shear_enabled),
      .shear_change(shear_change),
      .shear_step(shear_step),
      .add(add),
      .run(table_run),
      .skip(skip && table_active),
      .weight(weight[WEIGHT_BITS-1:0]),
      .tag({unsteady, weight, backward, position}),
      .values(globals),
      .due_run(due_run),
      .due_skip(due_skip),
      .due_exponents(due_exponents),
      .due_tag({due_unsteady, due_weight, due_backward, due_position}),
      .due_error(due_error),
      .due_products(due_products)
  );

endmodule

`default_nettype wire
