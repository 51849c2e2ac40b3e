// Judges each sample: its faults, the lock, and whether it may be learned from.
//
// Signals named _n belong to the sample that reached sincos_count n clocks ago. The inputs come
// from earlier stages, and wait here for their sample:
//   lost to index          FLAG_CLOCKS before valid_0
//   estimates              ESTIMATE_CLOCKS before valid_0
//   settled, table_active  as the sample `reads` them, STATE_CLOCKS before its `estimates`
// The out_ signals have a latency of 4 clocks, and hold. sincos_supervisor describes the verdict.
`timescale 1ns / 1ps
`default_nettype none

module sincos_monitor_stage #(
    parameter FLAG_CLOCKS = 27,
    parameter ESTIMATE_CLOCKS = 27,
    parameter STATE_CLOCKS = 1,
    parameter RAM_DELAYS = 1,  // see sincos_delay
    parameter SAMPLE_CLOCKS = 1
) (
    input wire clk,
    input wire rst,
    input wire freeze,
    input wire load,
    input wire [7:0] limit_radius_low,
    input wire [7:0] limit_radius_high,
    input wire [7:0] limit_residual,
    input wire [7:0] limit_lock,
    input wire [7:0] limit_offset,
    input wire [7:0] limit_gain,
    input wire [7:0] limit_shear,
    input wire [7:0] limit_travel,
    input wire [7:0] clear_faults,

    input wire lost,
    input wire clipped,
    input wire turned,
    input wire repeated,
    input wire stuck,
    input wire straight,
    input wire looping,
    input wire index,
    input wire [119:0] estimates,
    input wire valid_0,
    input wire [11:0] residual_0,  // Q2.10

    // With sincos_count and the table.
    output wire lost_0,
    output wire index_1,
    output wire unhome_2,
    input wire overspeed_2,
    input wire jumped_2,
    input wire [2:0] jolt_2,
    input wire seen_2,
    input wire obeyed_3,
    input wire mismatch_3,
    input wire table_mismatch_3,

    // With the learner.
    input  wire passed_over,
    input  wire reads,
    input  wire settled,
    input  wire table_active,
    input  wire ends_2,
    input  wire moved_2,
    input  wire line_3,
    input  wire done_3,
    input  wire rippling_3,
    output wire restart_2,
    output wire left_out_2,
    output wire valid_3,
    output reg  table_active_3,
    output wire tracking_3,
    output wire faulty_3,
    output wire interrupted_3,
    output wire reacquire_3,
    output wire to_nominal_3,
    output wire doubtful_3,

    output wire [7:0] out_fault,
    output wire out_locked,
    output wire out_lock_overdue,
    output wire [7:0] fault_sticky
);

  localparam LIMIT_CLOCKS = 2;  // of sincos_limit_monitor
  // The inputs hold until the next sample, which may be long enough.
  localparam HELD = SAMPLE_CLOCKS > FLAG_CLOCKS + LIMIT_CLOCKS;

  wire clipped_0, turned_0, repeated_0, stuck_0, straight_0, looping_0, index_0;
  wire off_range_1, stuck_2, straight_2, looping_2, sound_2;
  wire lost_2, clipped_2, turned_2, repeated_2, limited, limited_2, settled_2, table_active_2;
  wire [7:0] flags;
  wire [1:0] state;
  reg  [3:1] valid_q;
  reg index_1_q, turned_3_q, settled_3_q;

  always @(posedge clk) begin
    valid_q <= rst ? 3'd0 : {valid_q[2:1], valid_0};
    index_1_q <= index_0;
    {turned_3_q, settled_3_q, table_active_3} <= {turned_2, settled_2, table_active_2};
  end

  // While tracking, the radius judges a loop: the offsets may have been corrected.
  wire broken_2 = stuck_2 || (looping_2 && !tracking_3);

  assign unhome_2 = broken_2 && !tracking_3;
  assign index_1  = index_1_q && !off_range_1 && sound_2;
  assign valid_3  = valid_q[3];

  sincos_delay #(
      .BITS  (8),
      .CLOCKS(HELD ? 0 : FLAG_CLOCKS - ESTIMATE_CLOCKS)
  ) flags_to_estimates (
      .clk(clk),
      .rst(1'b0),
      .in ({lost, clipped, turned, repeated, stuck, straight, looping, index}),
      .out(flags)
  );

  sincos_delay #(
      .BITS  (7),
      .CLOCKS(HELD ? 0 : 2)
  ) flags_to_supervisor (
      .clk(clk),
      .rst(1'b0),
      .in ({lost_0, clipped_0, turned_0, repeated_0, stuck_0, straight_0, looping_0}),
      .out({lost_2, clipped_2, turned_2, repeated_2, stuck_2, straight_2, looping_2})
  );

  sincos_limit_monitor limit_monitor (
      .clk(clk),
      .limit_offset(limit_offset),
      .limit_gain(limit_gain),
      .limit_shear(limit_shear),
      .estimates(estimates),
      .limited(limited)
  );

  sincos_hold #(
      .BITS(2),
      .CLOCKS(STATE_CLOCKS + LIMIT_CLOCKS),
      .SAMPLE_CLOCKS(SAMPLE_CLOCKS)
  ) state_to_limits (
      .clk(clk),
      .rst(1'b0),
      .valid(reads),
      .in({settled, table_active}),
      .out(state)
  );

  // The flags and the state share one RAM, though the state's sample is two clocks older.
  sincos_delay #(
      .BITS(11),
      .CLOCKS(HELD ? 0 : ESTIMATE_CLOCKS),
      .RAM(RAM_DELAYS)
  ) long_wait (
      .clk(clk),
      .rst(rst && RAM_DELAYS != 0),
      .in({flags, limited, state}),
      .out({
        {lost_0, clipped_0, turned_0, repeated_0, stuck_0, straight_0, looping_0, index_0},
        {limited_2, settled_2, table_active_2}
      })
  );

  wire too_small_2, low_2, high_2, excess_2, beyond_lock_2;
  wire [7:0] deviation_2;

  sincos_radius_monitor radius_monitor (
      .clk(clk),
      .limit_radius_low(limit_radius_low),
      .limit_radius_high(limit_radius_high),
      .limit_residual(limit_residual),
      .limit_lock(limit_lock),
      .in_residual(residual_0),
      .off_range(off_range_1),
      .deviation(deviation_2),
      .too_small(too_small_2),
      .low(low_2),
      .high(high_2),
      .excess(excess_2),
      .beyond_lock(beyond_lock_2)
  );

  wire [5:0] alarms_3;
  wire outlier_2, troubled_2, doubt_3, clean_3;

  sincos_supervisor supervisor (
      .clk(clk),
      .rst(rst),
      .freeze(freeze),
      .load(load),
      .valid(valid_q[2]),
      .no_signal(lost_2 || broken_2),
      .lost(lost_2),
      .clipped(clipped_2),
      .turned(turned_2),
      .repeated(repeated_2 || passed_over),  // no line can be clean, so none is missed
      .limited(limited_2),
      .deviation(deviation_2),
      .low(low_2),
      .high(high_2),
      .excess(excess_2),
      .beyond_lock(beyond_lock_2),
      .overspeed(overspeed_2),
      .ends(ends_2),
      .moved(moved_2),
      .line(line_3),
      .done(done_3),
      .rippling(rippling_3),
      .table_active(table_active_2),
      .restart(restart_2),
      .left_out(left_out_2),
      .outlier(outlier_2),
      .troubled(troubled_2),
      .out_alarms(alarms_3),
      .out_clean(clean_3),
      .out_tracking(tracking_3),
      .out_faulty(faulty_3),
      .out_interrupted(interrupted_3),
      .out_reacquire(reacquire_3),
      .out_to_nominal(to_nominal_3)
  );

  sincos_count_doubt count_doubt (
      .clk(clk),
      .rst(rst),
      .valid(valid_q[2]),
      .tracking(tracking_3),
      .no_signal(lost_2 || broken_2),
      .clipped(clipped_2),
      .turned(turned_2),
      .repeated(repeated_2),
      .astray(straight_2 || looping_2),
      .seen(seen_2),
      .overspeed(overspeed_2),
      .jumped(jumped_2),
      .jolt(jolt_2),
      .off_range(low_2 || high_2),
      .excess(excess_2),
      .too_small(too_small_2),
      .upset(outlier_2 && |deviation_2[7:6]),
      .troubled(troubled_2),
      .out_doubt(doubt_3),
      .sound(sound_2)
  );

  sincos_fault_flags fault_flags (
      .clk(clk),
      .rst(rst),
      .clear_faults(clear_faults),
      .valid(valid_3),
      .alarms(alarms_3),
      .doubt(doubt_3),
      .obeyed(obeyed_3),
      .mismatch(mismatch_3 || table_mismatch_3),
      .doubtful(doubtful_3),
      .out_fault(out_fault),
      .fault_sticky(fault_sticky)
  );

  sincos_lock_watch lock_watch (
      .clk(clk),
      .rst(rst),
      .limit_travel(limit_travel),
      .valid(valid_3),
      .locked(clean_3 && settled_3_q),
      .turned(turned_3_q),
      .out_locked(out_locked),
      .out_overdue(out_lock_overdue)
  );

endmodule

`default_nettype wire
