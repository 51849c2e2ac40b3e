// The shaft's progress in steps of 1/64 line, judged once per block of samples.
//
// At a creep, the first sample on new ground is the one that noise threw furthest, and its radius
// is biased too. So a block grows, up to 64 samples, until it lasts for half a step to one. It is
// given up if the shaft leaps. One step of hysteresis keeps noise from passing for motion.
//
// begins, doublings  the next sample begins a block; that has 2^doublings samples
// ends_2             this sample ends a block; single_2: it is the whole of it
// reversed_2         this move goes the other way than the last
// phase_2, backward_2, distance_2  those of the last move
`timescale 1ns / 1ps
`default_nettype none

module sincos_stride #(
    parameter HELD = 0  // 1 if no sample follows within two clocks
) (
    input wire clk,
    input wire rst,
    input wire valid_0,
    input wire passed_over_0,  // the sample takes no part in any block
    input wire lost_0,
    input wire [5:0] phase_0,
    output wire begins,
    output reg [2:0] doublings,
    output reg ends_2,
    output reg single_2,
    output reg moved_2,
    output reg reversed_2,
    output wire [5:0] phase_2,
    output wire backward_2,
    output wire [5:0] distance_2
);

  localparam [2:0] LONGEST_BLOCK = 6;

  reg [5:0] samples_q, phase_q, distance_q;
  reg stalled_q, ends_q, single_q, moved_q, reversed_q, backward_q;

  wire [5:0] step = phase_0 - phase_q;  // signed
  wire single = doublings == 3'd0;
  wire leap = !passed_over_0 && !single && !lost_0 && step[5:3] != {3{step[5]}};
  wire ends = &(samples_q | 6'h3F << doublings) && !leap && !passed_over_0;
  wire moves = ends && !lost_0 && step != 6'd0 && step != (backward_q ? 6'd1 : 6'd63);
  wire too_long = ends && !lost_0 && step[5:1] != 5'd0 && step != 6'd63;
  wire too_short = ends && stalled_q && !moves;

  assign begins = samples_q == 6'd0;

  always @(posedge clk) begin
    if (rst || (valid_0 && (ends || leap))) samples_q <= 6'd0;
    else if (valid_0 && !passed_over_0) samples_q <= samples_q + 6'd1;

    if (rst || (valid_0 && leap)) doublings <= 3'd0;
    else if (valid_0 && too_long) doublings <= doublings - {2'd0, !single};
    else if (valid_0 && too_short) doublings <= doublings + {2'd0, doublings != LONGEST_BLOCK};

    if (rst) begin
      {stalled_q, phase_q, backward_q, distance_q} <= 14'd0;
    end else if (valid_0) begin
      if (ends) stalled_q <= !moves && !stalled_q;
      if (moves) {phase_q, backward_q, distance_q} <= {phase_0, step[5], step[5] ? -step : step};
    end

    {ends_q, single_q, moved_q, reversed_q} <= {
      ends, single, moves, moves && step[5] != backward_q
    };
    {ends_2, single_2, moved_2, reversed_2} <= {ends_q, single_q, moved_q, reversed_q};
  end

  sincos_delay #(
      .BITS  (13),
      .CLOCKS(HELD != 0 ? 0 : 1)
  ) move_delay (
      .clk(clk),
      .rst(1'b0),
      .in ({phase_q, backward_q, distance_q}),
      .out({phase_2, backward_2, distance_2})
  );

endmodule

`default_nettype wire
