// Gathers what is to be learned from one sample, and queues that *update* for the observer.
//
// The level filter makes a ripple lead by an amount that depends on the speed, so the phases lead
// by as much. The paper's law (not `by_distance`) takes residual and phase as they are. A block
// that is left out keeps its place, with no error.
//
// Signals named _n belong to the sample that reached sincos_count n clocks ago. The outputs with no
// such number are the update, DELAY + 1 samples later, and all 0 after a `drop`.
// out_residual  Q2.14, and held; without the level if `hide_level_3`
// error         signed, BITS - 2 fraction bits, within 1/4
// rippling_3, level, slope, closure  see sincos_level_filter and sincos_closure
// first_phase, second_phase  of the ripples once and twice per line, in 1/64 line
// brisk, fast   the loop's delay spans over a line, or over two
// slow          slow enough for the table to take over, and for a line to close at one angle
// run           the table may learn from it, with `weight` in about 1/64 line
// skip          the shaft has not moved; with neither, the table's run is broken
// other         whatever else belongs to the update
`timescale 1ns / 1ps
`default_nettype none

module sincos_update #(
    parameter BITS = 16,
    parameter DELAY = 33,
    parameter HELD = 0,  // 1 if the words among the _2 inputs hold for three clocks
    parameter OTHER_BITS = 1
) (
    input wire clk,
    input wire rst,
    input wire [7:0] limit_residual,  // 1/1024
    input wire [3:2] valid,
    input wire [BITS-1:0] residual_2,
    input wire [BITS-2:0] bounded_2,  // the residual, within +-1
    input wire [BITS-2:0] mean_2,
    input wire single_2,
    input wire [5:0] phase_2,
    input wire [5:0] distance_2,
    input wire moved_2,
    input wire reversed_2,
    input wire backward_2,
    input wire left_out_2,
    input wire restart_2,
    input wire filled_2,  // as the sample before left it
    input wire onward_3,
    input wire closes_3,
    input wire line_3,
    input wire by_distance_3,
    input wire placed_3,  // the table's position is sound
    input wire hide_level_3,
    input wire [OTHER_BITS-1:0] other_3,
    output wire [BITS-1:0] deviation_3,
    output wire rippling_3,
    output wire [5:0] phase_3,
    output wire sound_move_3,
    output reg [15:0] out_residual,
    input wire tick,
    input wire drop,
    output wire by_distance,
    output wire [BITS-4:0] error,
    output wire [10:0] level,
    output wire [8:0] slope,
    output wire [8:0] closure,
    output wire [5:0] first_phase,
    output wire [4:0] second_phase,
    output wire brisk,
    output wire fast,
    output wire slow,
    output wire run,
    output wire skip,
    output wire backward,
    output wire [3:0] weight,
    output wire [OTHER_BITS-1:0] other
);

  // One hexadecimal digit for each distance, from 15 or more down to 0. The filter takes two gaps
  // per line, or as near as can be. Its gain is above 1, which the table's weight takes out again.
  localparam [63:0] SPEEDUPS = 64'h3333_3333_3322_2100;
  localparam [63:0] FIRST_LEADS = 64'h3444_5567_8957_8660;
  localparam [63:0] SECOND_LEADS = 64'h0011_1122_2222_2220;
  localparam [63:0] WEIGHTS = 64'h0000_9876_6554_3210;
  localparam [3:0] BRISK = 2, FAST = 4, SLOW = 9, TABLE_LIMIT = 11;

  wire [3:0] row_2 = |distance_2[5:4] ? 4'd15 : distance_2[3:0];
  wire [BITS:0] ripple_3;
  wire [10:0] level_3;
  wire [BITS-1:0] level_free_3;
  wire [8:0] slope_4, closure_4;
  wire unused = &level_free_3;

  // At a creep, noise steps to and fro. Were that distance, the level would follow the ripple.
  sincos_level_filter #(
      .BITS(BITS)
  ) level_filter (
      .clk(clk),
      .rst(rst),
      .limit_residual(limit_residual),
      .valid(valid),
      .residual_0(bounded_2),
      .mean_0(mean_2),
      .speedup_0(SPEEDUPS[{row_2, 2'd0}+:2]),
      .moved_0(moved_2 && !left_out_2 && !(reversed_2 && filled_2)),
      .restart_0(restart_2),
      .level_free_1(level_free_3),
      .rippling_1(rippling_3),
      .deviation_1(deviation_3),
      .ripple_1(ripple_3),
      .level_1(level_3),
      .slope_2(slope_4)
  );

  reg  [ 3:0] row_3_q;
  wire [11:0] radius_3;
  reg moved_3_q, single_3_q, restart_3_q, reversed_3_q, backward_3_q, left_out_3_q;
  wire [BITS-1:0] residual_3;
  wire [BITS-4:0] error_3;
  reg [BITS-4:0] error_4;
  wire [10:0] level_4;
  reg [5:0] first_phase_4;
  reg [4:0] second_phase_4;
  reg [3:0] weight_4;
  reg [OTHER_BITS-1:0] other_4;
  reg valid_4, by_distance_4, brisk_4, fast_4, slow_4, run_4, skip_4, backward_4;

  wire [5:0] first_lead = by_distance_3 ? {2'd0, FIRST_LEADS[{row_3_q, 2'd0}+:4]} : 6'd0;
  wire [4:0] second_lead = by_distance_3 ? {3'd0, SECOND_LEADS[{row_3_q, 2'd0}+:2]} : 5'd0;

  assign sound_move_3 = moved_3_q && !left_out_3_q;

  sincos_closure line_closure (
      .clk(clk),
      .rst(rst),
      .valid(valid[3]),
      .restart(restart_3_q),
      .reversed(reversed_3_q),
      .onward(onward_3 && !left_out_3_q),
      .closes(closes_3),
      .exact(!left_out_3_q && row_3_q <= SLOW),
      .line(line_3),
      .radius(radius_3),
      .closure(closure_4)
  );

  sincos_delay #(
      .BITS  (BITS + 18),
      .CLOCKS(HELD != 0 ? 0 : 1)
  ) sample_delay (
      .clk(clk),
      .rst(1'b0),
      .in ({mean_2[BITS-2-:12], residual_2, phase_2}),
      .out({radius_3, residual_3, phase_3})
  );

  sincos_delay #(
      .BITS  (11),
      .CLOCKS(HELD != 0 ? 0 : 1)
  ) level_delay (
      .clk(clk),
      .rst(1'b0),
      .in (level_3),
      .out(level_4)
  );

  sincos_saturate #(
      .IN_BITS (BITS + 1),
      .OUT_BITS(BITS - 3)
  ) to_quarter (
      .in (by_distance_3 ? ripple_3 : {residual_3[BITS-1], residual_3}),
      .out(error_3)
  );

  always @(posedge clk) begin
    {single_3_q, restart_3_q, row_3_q, left_out_3_q} <= {single_2, restart_2, row_2, left_out_2};
    {moved_3_q, reversed_3_q, backward_3_q} <= {moved_2, reversed_2, backward_2};

    error_4 <= by_distance_3 && left_out_3_q ? 0 : error_3;
    first_phase_4 <= phase_3 + (first_lead ^ {6{backward_3_q}}) + {5'd0, backward_3_q};
    second_phase_4 <= phase_3[4:0] + (second_lead ^ {5{backward_3_q}}) + {4'd0, backward_3_q};
    {backward_4, weight_4} <= {backward_3_q, WEIGHTS[{row_3_q, 2'd0}+:4]};
    {brisk_4, fast_4, slow_4} <= {single_3_q && row_3_q >= BRISK, row_3_q >= FAST, row_3_q <= SLOW};
    run_4 <= placed_3 && by_distance_3 && moved_3_q && !reversed_3_q && row_3_q <= TABLE_LIMIT;
    skip_4 <= placed_3 && by_distance_3 && !moved_3_q;
    {valid_4, by_distance_4, other_4} <= {valid[3] && !rst, by_distance_3, other_3};

    if (rst) out_residual <= 16'd0;
    else if (valid[3])
      out_residual <= hide_level_3 ? level_free_3[BITS-1-:16] : residual_3[BITS-1-:16];
  end

  sincos_sample_queue #(
      .BITS (BITS + 48 + OTHER_BITS),
      .DELAY(DELAY)
  ) queue (
      .clk(clk),
      .rst(rst),
      .flush(drop),
      .write(valid_4),
      .in({
        {by_distance_4, error_4, level_4, slope_4, closure_4, first_phase_4},
        {second_phase_4, brisk_4, fast_4, slow_4, run_4, skip_4, backward_4, weight_4, other_4}
      }),
      .tick(tick),
      .out({
        {by_distance, error, level, slope, closure, first_phase},
        {second_phase, brisk, fast, slow, run, skip, backward, weight, other}
      })
  );

endmodule

`default_nettype wire
