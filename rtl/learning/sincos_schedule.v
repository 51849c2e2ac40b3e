// The gain schedule: it follows what can be followed, and averages what cannot.
//
// The rates double while sweeps agree, and otherwise halve after two time constants. From 1/32 on,
// every sweep that finds nothing halves them. While `averaging` a disc whose errors vary, they
// halve after one time constant, so that they fall as 1/n and give the mean.
//
// halvings  of the rates, up to 8; boost: one gear above the settings' own, sooner if `varying`
// left_out  an average over a long disc goes on beyond that by leaving out sweeps
// settled   four sweeps in a row found no parameter beyond limit_lock, and the level near
// strict    the rates are high, so the parameters may still swing
// varying   two or more sweeps found an error that learning did not shrink
// constant  the rate has stood for 128 sweeps
// unsteady  within 63 sweeps the level moved while one set fitted. The rates then rise only to 1/8.
`timescale 1ns / 1ps
`default_nettype none

module sincos_schedule #(
    parameter AVERAGED_LINES = 0  // 0 without a table
) (
    input wire clk,
    input wire rst,
    input wire freeze,
    input wire load,
    input wire tick,
    // The update.
    input wire tracking,
    input wire fast,
    input wire near_level,  // within 1/4 of it
    input wire reacquire,
    input wire to_nominal,
    // From sincos_correlator, sincos_level_guard and sincos_handover.
    input wire due,
    input wire significant,
    input wire unsheared,
    input wire following,
    input wire agreeing,
    input wire long_agreeing,
    input wire unsettled,
    input wire shrinking,
    input wire paused,
    input wire level_moves,
    input wire outweighs,
    input wire averaging,
    input wire table_active,
    output wire [3:0] halvings,
    output reg boost,
    output wire left_out,
    output wire settled,
    output wire strict,
    output wire varying,
    output wire constant,
    output wire unsteady
);

  localparam DEEPEST = AVERAGED_LINES > 256 ? $clog2(AVERAGED_LINES) : 8;
  localparam SWEEP_BITS = DEEPEST + 2, BITS = $clog2(DEEPEST + 1);
  // From CALM on, learning itself changes the radius little. CAUTIOUS also follows a load.
  localparam [BITS-1:0] CALM = 2, CAUTIOUS = 3, FINE = 5, SLOWEST = 8;

  reg [BITS-1:0] halvings_q;
  reg [SWEEP_BITS-1:0] sweeps_q;  // at this rate, this one included
  reg [3:0] settled_q;  // a bit for each sweep
  reg [1:0] varying_q;
  reg once_q, twice_q;  // at the last tick, the rate had stood for one time constant, or two

  wire restart = rst || load || (tick && reacquire);
  wire judged = tick && due && !freeze;
  wire [SWEEP_BITS-1:0] whole = {SWEEP_BITS{1'b1}} << halvings_q;  // bits of a time constant
  wire varies = unsheared && outweighs && !shrinking && !paused;
  // One quiet sweep after a loud one is only a better part of the disc.
  wire gone = !(outweighs && (unsheared || shrinking));
  wire free = !averaging && !paused;
  wire faster = (fast ? long_agreeing : agreeing) && free && !(unsteady && halvings_q < CAUTIOUS);
  wire stays = following && free && !fast && !unsteady;
  wire idle = halvings_q >= FINE && halvings_q < SLOWEST && !significant && !averaging;
  wire served = |sweeps_q[SWEEP_BITS-1:4] || (!boost && (sweeps_q[3] || &sweeps_q[2:1]));  // 16, 6
  wire mean = varies && averaging && once_q;
  wire slower = !faster && !stays && (mean || idle || (twice_q && served));
  wire may_halve = halvings_q < (averaging ? DEEPEST[BITS-1:0] : SLOWEST);
  wire may_double = unsteady ? halvings_q > CAUTIOUS : halvings_q != 0;

  sincos_timer unsteady_timer (
      .clk(clk),
      .rst(restart),
      .step(judged),
      .start(tracking && level_moves && (halvings_q >= CALM || table_active) && varying_q == 2'd0),
      .running(unsteady)
  );

  always @(posedge clk) begin
    if (rst) {once_q, twice_q} <= 2'b00;
    else if (tick) {once_q, twice_q} <= {|(sweeps_q & whole), |(sweeps_q & whole << 1)};

    if (rst) halvings_q <= 0;
    else if (load) halvings_q <= CAUTIOUS;
    else if (tick && to_nominal) halvings_q <= 0;
    else if (judged && faster && may_double) halvings_q <= halvings_q - 1'b1;
    else if (judged && slower && may_halve) halvings_q <= halvings_q + 1'b1;

    if (restart || (judged && slower)) boost <= 1'b0;
    else if (judged && (faster || (stays && varying))) boost <= halvings_q == 0 && !fast;

    if (restart || (judged && (faster || stays || slower))) sweeps_q <= 1;
    else if (judged && near_level && (settled || !paused)) sweeps_q <= sweeps_q + 1'b1;

    if (restart || (tick && due && (unsettled || !near_level))) settled_q <= 4'd0;
    else if (tick && due) settled_q <= {settled_q[2:0], 1'b1};

    if (restart) varying_q <= 2'd0;
    else if (judged && varies && varying_q != 2'd3) varying_q <= varying_q + 2'd1;
    else if (judged && gone && varying_q != 2'd0) varying_q <= varying_q - 2'd1;
  end

  assign halvings = halvings_q >= SLOWEST ? SLOWEST[3:0] : halvings_q[3:0];
  assign left_out = DEEPEST > 8 && |({sweeps_q[SWEEP_BITS-9:0], 8'd0} & ~whole);
  assign settled  = settled_q[3];
  assign strict   = halvings_q < CAUTIOUS && !settled;
  assign varying  = varying_q[1];
  assign constant = |sweeps_q[SWEEP_BITS-1:7];

endmodule

`default_nettype wire
