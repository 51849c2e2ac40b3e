// Says when an angle passes from one line into the next.
//
// Between samples the shaft is taken to have gone the shorter way. But one wild sample can lead
// round the far side of the circle. So if two leaps in one direction end where the slow step before
// them predicted, the second goes the longer way, which takes the line back.
//
// travel   signed, the shorter way; step: likewise, between the angles' top 6 bits
// jumped   the last step was a leap, between slow ones that did not go its way. No shaft does that,
//          and no single wild sample.
// jolt     {kink, up, down}: the speed changed by KINK; and by JOLT, in that direction
// latency  none for those, `up` and `down`; 1 clock for `held` and `seen`
`timescale 1ns / 1ps
`default_nettype none

module sincos_unwrap #(
    parameter ANGLE_BITS = 18
) (
    input wire clk,
    input wire rst,
    input wire valid,
    input wire lost,
    input wire [ANGLE_BITS-1:0] angle,
    output wire up,
    output wire down,
    output wire [ANGLE_BITS-1:0] travel,
    output wire [5:0] step,
    output wire jumped,
    output wire [2:0] jolt,
    output reg [ANGLE_BITS-1:0] held,  // the latest angle that had a signal
    output reg seen
);

  localparam TOP = ANGLE_BITS - 1;
  localparam SLOW = 10, LEAP = 14, JOLT = 9, KINK = 6;  // 1/64 line per sample

  reg [5:0] last_q, predicted_q;
  reg last_backward_q, last_slow_q, earlier_up_q, earlier_down_q;
  reg  leapt_q;  // the last step was a leap, and the one before it slow

  wire moves = seen && !lost;
  wire changed_half = angle[TOP] != held[TOP];
  wire backward = travel[TOP];
  wire crosses = changed_half && backward == angle[TOP];

  assign travel = angle - held;
  assign step   = angle[TOP-:6] - held[TOP-:6];

  wire [2:0] miss;  // 1/8 line
  wire [2:0] unused_fine_miss;

  assign {miss, unused_fine_miss} = angle[TOP-:6] - predicted_q;

  wire leap_up, leap_down;

  sincos_range #(
      .LOW (-LEAP),
      .HIGH(LEAP)
  ) leap_range (
      .value({{4{step[5]}}, step}),
      .below(leap_down),
      .above(leap_up)
  );

  wire leap = leap_up || leap_down;
  wire leaps_on = leap && backward == last_backward_q;
  wire longer_way = leapt_q && leaps_on && (miss == 3'b000 || miss == 3'b111);
  wire wraps = moves && crosses != longer_way;

  assign up   = wraps && backward == longer_way;
  assign down = wraps && backward != longer_way;

  wire [5:0] gained = step - last_q;
  wire fast_up, fast_down, jolt_up, jolt_down, kink_up, kink_down;

  sincos_range #(
      .LOW (-SLOW),
      .HIGH(SLOW)
  ) step_range (
      .value({{4{step[5]}}, step}),
      .below(fast_down),
      .above(fast_up)
  );

  sincos_range #(
      .LOW (-JOLT),
      .HIGH(JOLT)
  ) gained_range (
      .value({{4{gained[5]}}, gained}),
      .below(jolt_down),
      .above(jolt_up)
  );

  sincos_range #(
      .LOW (-KINK),
      .HIGH(KINK)
  ) kink_range (
      .value({{4{gained[5]}}, gained}),
      .below(kink_down),
      .above(kink_up)
  );

  // {up, down} for a slow step. A step of 1 may be rounding alone.
  function [1:0] way(input [4:0] slow_step);
    way = {!slow_step[4] && |slow_step[3:1], slow_step[4] && !(&slow_step)};
  endfunction

  wire slow = moves && !fast_up && !fast_down;
  wire [1:0] ways = way(step[4:0]) | {earlier_up_q, earlier_down_q};

  assign jumped = leapt_q && slow && !ways[!last_backward_q];
  assign jolt   = moves ? {kink_up || kink_down, jolt_up, jolt_down} : 3'd0;

  always @(posedge clk) begin
    if (rst) {held, seen} <= {(ANGLE_BITS + 1) {1'b0}};
    else if (valid && !lost) {held, seen} <= {angle, 1'b1};

    if (rst || (valid && !moves)) {last_q, last_slow_q, leapt_q} <= 8'd0;
    else if (valid) {last_q, last_slow_q, leapt_q} <= {step, slow, leap && last_slow_q};

    if (valid) begin
      predicted_q <= held[TOP-:6] + {last_q[4:0], 1'b0};
      {last_backward_q, earlier_up_q, earlier_down_q} <= {backward, way(last_q[4:0])};
    end
  end

endmodule

`default_nettype wire
