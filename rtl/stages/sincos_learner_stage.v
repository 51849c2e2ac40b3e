// The feedback: picks the samples to learn from, and turns their residual into the parameters.
//
//   stride -> sweep -> update -> queue -> observer -> globals
//                                  +-> correlator -> schedule
//
// Signals named _n belong to the sample that reached sincos_count n clocks ago. Behind the queue an
// update moves one stage per `tick`, and reaches `globals` DELAY + 7 samples after its own.
// due_*  an update for the table; see sincos_observer
`timescale 1ns / 1ps
`default_nettype none

module sincos_learner_stage #(
    parameter BITS = 16,  // of the corrected signals
    parameter LINES = 1,
    parameter TABLE = 0,
    parameter NODE_BITS = 2,
    parameter DELAY = 33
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
    input wire [5:0] phase_1,
    input wire homed_3,
    input wire [NODE_BITS+7:0] position_3,
    input wire unready_3,

    // With the monitors.
    output wire moved_2,
    output wire line_3,
    output wire done_3,
    output wire rippling_3,
    input  wire restart_2,
    input  wire rough_2,
    input  wire spike_2,
    input  wire table_active_3,
    input  wire tracking_3,
    input  wire suspect_3,
    input  wire outlier_3,
    input  wire disturbed_3,
    input  wire interrupted_3,
    input  wire reacquire_3,
    input  wire to_nominal_3,
    input  wire doubtful_3,

    // For the third harmonic.
    output wire inlier_3,
    output wire [BITS-1:0] deviation_3,
    output wire [5:0] phase_3,

    output wire [15:0] out_residual,

    input wire tick,
    input wire after_raw_fault,
    output wire [119:0] globals,
    output wire settled,
    output wire table_active,
    output wire due_run,
    output wire due_skip,
    output wire due_backward,
    output wire [3:0] due_weight,
    output wire [3:0] due_exponents,
    output wire [NODE_BITS+7:0] due_position,
    output wire due_sloped,
    output wire due_unsteady,
    output wire [BITS:0] due_error,
    output wire [4*(BITS+7)-1:0] due_products
);

  localparam GAIN_COS = 3;
  localparam AVERAGED_LINES = TABLE == 1 && LINES > 1 ? LINES : 0;  // one line needs no table
  localparam WEIGHT_BITS = TABLE == 1 ? 4 : 1;

  // ---- Which samples to learn from

  wire reversed_2, backward_2, primed_3, take_3, moved_3;
  wire [5:0] phase_2, distance_2;
  reg [BITS-1:0] residual_1_q, residual_2_q;
  reg [3:1] valid_q;

  always @(posedge clk) begin
    valid_q <= rst ? 3'd0 : {valid_q[2:1], valid_0};
    {residual_2_q, residual_1_q} <= {residual_1_q, residual_0};
  end

  sincos_stride stride (
      .clk(clk),
      .rst(rst),
      .valid(valid_q[1]),
      .in_phase(phase_1),
      .moved(moved_2),
      .reversed(reversed_2),
      .phase(phase_2),
      .backward(backward_2),
      .distance(distance_2)
  );

  sincos_sweep sweep (
      .clk(clk),
      .rst(rst),
      .valid(valid_q[2]),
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


  wire steady_3 = primed_3 && !interrupted_3;
  wire by_distance_3 = table_active_3 || !per_sample;
  // The lock is judged by distance, also while the paper's law learns from each sample.
  wire usable_3 = take_3 && !interrupted_3;
  wire sample_3 = !by_distance_3 && !suspect_3;
  // A table that is tied to the shaft must not learn at a place that may be wrong.
  wire placed_3 = !unready_3 && !(doubtful_3 && homed_3);

  assign inlier_3 = steady_3 && tracking_3 && !outlier_3 && moved_3;

  // ---- The update, and its way back to the start of the pipeline

  wire usable, sample, line, done, disturbed, reacquire, to_nominal, tracking;
  wire by_distance, sloped, changing, steep, fast, slow, run, skip, backward;
  wire [BITS-4:0] error;
  wire [10:0] level;
  wire [5:0] first_phase;
  wire [4:0] second_phase;
  wire [3:0] weight;
  wire [NODE_BITS+7:0] position;

  wire start_cold = tick && to_nominal && !after_raw_fault && !freeze;
  wire drop = load || (TABLE == 1 && load_table) || (tick && after_raw_fault) || start_cold;

  sincos_update #(
      .BITS(BITS),
      .DELAY(DELAY),
      .OTHER_BITS(NODE_BITS + 16)
  ) update (
      .clk(clk),
      .rst(rst),
      .limit_residual(limit_residual),
      .valid(valid_q[3:2]),
      .residual_2(residual_2_q),
      .phase_2(phase_2),
      .distance_2(distance_2),
      .moved_2(moved_2),
      .reversed_2(reversed_2),
      .backward_2(backward_2),
      .spike_2(spike_2),
      .restart_2(restart_2),
      .primed_2(primed_3),
      .by_distance_3(by_distance_3),
      .placed_3(placed_3 && steady_3),
      .level_free_3(steady_3 && table_active_3 && !freeze),
      .other_3({
        {usable_3, sample_3, line_3, done_3, disturbed_3},
        {reacquire_3, to_nominal_3, tracking_3, position_3}
      }),
      .deviation_3(deviation_3),
      .rippling_3(rippling_3),
      .phase_3(phase_3),
      .moved_3(moved_3),
      .out_residual(out_residual),
      .tick(tick),
      .drop(drop),
      .by_distance(by_distance),
      .error(error),
      .level(level),
      .sloped(sloped),
      .changing(changing),
      .steep(steep),
      .first_phase(first_phase),
      .second_phase(second_phase),
      .fast(fast),
      .slow(slow),
      .run(run),
      .skip(skip),
      .backward(backward),
      .weight(weight),
      .other({usable, sample, line, done, disturbed, reacquire, to_nominal, tracking, position})
  );

  // ---- How fast to learn

  wire tripped, held, wary, stroke_held, left_out, unsteady;
  wire due, significant, agreeing, long_agreeing, unsettled, shrinking;
  wire [3:0] halvings;
  wire take = usable && !held;

  // While acquiring, the ripple is large enough to pass for a slope.
  wire disarm = rst || load || (tick && by_distance && !tracking);

  sincos_slope_guard slope_guard (
      .clk(clk),
      .rst(disarm),
      .tick(tick),
      .steep(steep),
      .line(line),
      .done(done),
      .tripped(tripped),
      .held(held),
      .wary(wary)
  );

  // The correlator goes on meanwhile, so that the lock ends if the held parameters stop fitting.
  sincos_stroke_guard stroke_guard (
      .clk(clk),
      .rst(disarm),
      .tick(tick),
      .line(line),
      .backward(backward),
      .sloped(sloped),
      .changing(changing),
      .averaged(settled && |halvings[3:2]),  // above 1/16, the rates leave them too rough
      .held(stroke_held)
  );

  sincos_correlator correlator (
      .clk(clk),
      .rst(rst || drop),
      .limit_lock(limit_lock),
      .settled(settled),
      .tick(tick),
      .take(take),
      .done(done),
      .error(error[BITS-4-:13]),
      .first_phase(first_phase),
      .second_phase(second_phase),
      .due(due),
      .significant(significant),
      .agreeing(agreeing),
      .long_agreeing(long_agreeing),
      .unsettled(unsettled),
      .shrinking(shrinking)
  );

  sincos_schedule #(
      .AVERAGED_LINES(AVERAGED_LINES)
  ) schedule (
      .clk(clk),
      .rst(rst),
      .freeze(freeze),
      .load(load),
      .load_table(TABLE == 1 && load_table),
      .tick(tick),
      .line(line),
      .tracking(tracking),
      .fast(fast),
      .slow(slow),
      .sloped(sloped),
      .near_level(level[10:8] == {3{level[10]}}),
      .reacquire(reacquire),
      .to_nominal(to_nominal),
      .due(due),
      .significant(significant),
      .agreeing(agreeing),
      .long_agreeing(long_agreeing),
      .unsettled(unsettled),
      .shrinking(shrinking),
      .tripped(tripped),
      .wary(wary),
      .halvings(halvings),
      .left_out(left_out),
      .settled(settled),
      .unsteady(unsteady),
      .table_active(table_active)
  );

  wire [ 1:0] slot;
  wire [10:0] factor;
  wire [ 5:0] scale_shift;
  wire waiting, rescale;

  sincos_level_control level_control (
      .clk(clk),
      .rst(rst),
      .abandon(drop),
      .rate(rates[4*GAIN_COS+:4]),
      .tick(tick),
      .by_distance(by_distance),
      .take(take),
      .tracking(tracking),
      .slow(slow),
      .large_error(due && unsettled),
      .level(level),
      .table_active(table_active),
      .waiting(waiting),
      .slot(slot),
      .factor(factor),
      .shift(scale_shift),
      .rescale(rescale)
  );

  wire paused = table_active || waiting || stroke_held || left_out;
  // Where the loop's delay spans lines, the full rate would ring.
  wire [3:0] slowed = halvings | {3'd0, fast && halvings == 4'd0};

  sincos_observer #(
      .BITS(BITS),
      .WEIGHT_BITS(WEIGHT_BITS),
      .TAG_BITS(NODE_BITS + 15)
  ) observer (
      .clk(clk),
      .rst(rst),
      .freeze(freeze),
      .rates(rates),
      .load(load),
      .load_values(load_values),
      .to_nominal(start_cold),
      .drop(drop),
      .tick(tick),
      .after_raw_fault(after_raw_fault),
      .disturbed(disturbed),
      .by_distance(by_distance),
      .learn(by_distance ? take && !paused : sample),
      .halvings(slowed),
      .weak_signal(level[10:9] == 2'b10),
      .error(error),
      .first_phase(first_phase),
      .second_phase(second_phase),
      .rescale(rescale),
      .slot(slot),
      .factor(factor),
      .scale_shift(scale_shift),
      .run(run && table_active),
      .skip(skip && table_active),
      .weight(weight[WEIGHT_BITS-1:0]),
      .tag({unsteady, sloped, weight, backward, position}),
      .values(globals),
      .due_run(due_run),
      .due_skip(due_skip),
      .due_exponents(due_exponents),
      .due_tag({due_unsteady, due_sloped, due_weight, due_backward, due_position}),
      .due_error(due_error),
      .due_products(due_products)
  );

endmodule

`default_nettype wire
