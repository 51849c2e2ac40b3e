// The gain schedule: it follows what can be followed, and averages what cannot.
//
// The rates double while sweeps agree, and otherwise halve after two time constants. With a table,
// the first revolution halves them after one time constant instead, so that they fall as 1/n and
// the global parameters become the mean of the disc. Then the table takes over.
//
// A slope of the level that no parameter explains is the level's own, and leaks in at each
// reversal. From 1/32 on, every sweep that ends on one halves the rates.
//
// halvings  of the rates, up to 8
// left_out  an average over a long disc goes on beyond that by leaving out sweeps
// settled   four sweeps in a row found no parameter beyond limit_lock, and the level near
// unsteady  with a table: such a slope came while one set fitted. It lasts until 64 sweeps pass
//           without one, or the rates rise above 1/16.
`timescale 1ns / 1ps
`default_nettype none

module sincos_schedule #(
    parameter AVERAGED_LINES = 0  // 0 without a table
) (
    input wire clk,
    input wire rst,
    input wire freeze,
    input wire load,
    input wire load_table,
    input wire tick,
    // The update.
    input wire line,
    input wire tracking,
    input wire fast,
    input wire slow,
    input wire sloped,
    input wire near_level,  // within 1/4 of it
    input wire reacquire,
    input wire to_nominal,
    // From sincos_correlator and sincos_slope_guard.
    input wire due,
    input wire significant,
    input wire agreeing,
    input wire long_agreeing,
    input wire unsettled,
    input wire shrinking,
    input wire tripped,
    input wire wary,
    output wire [3:0] halvings,
    output wire left_out,
    output wire settled,
    output reg unsteady,
    output reg table_active
);

  localparam HAS_TABLE = AVERAGED_LINES != 0;
  localparam LINE_BITS = $clog2(AVERAGED_LINES + 2);
  localparam DEEPEST = AVERAGED_LINES > 256 ? $clog2(AVERAGED_LINES) : 8;
  localparam DWELL_BITS = DEEPEST + 2;
  // CAUTIOUS: after a load, and at least after a steep change of level. From CONSTANT on, whatever
  // is left is the table's to learn.
  localparam [4:0] CAUTIOUS = 3, AVERAGING = 4, FINE = 5, CONSTANT = 7, SLOWEST = 8;

  reg [4:0] halvings_q;
  reg [DWELL_BITS-1:0] dwell_q;  // sweeps at this rate, this one included
  reg [3:0] settled_q;  // a bit for each sweep
  reg [5:0] misfits_q;  // sweeps that one set failed, less those that it fitted
  reg [LINE_BITS-1:0] travel_q;
  reg averaged_q;
  reg once_q, twice_q;  // at the last tick, the dwell was one time constant, or two

  wire restart = load || (tick && reacquire);
  wire averaging = HAS_TABLE && tracking && !averaged_q;
  wire backing_off = wary && halvings_q < CAUTIOUS;
  wire judged = tick && due && !freeze && !backing_off;
  wire misfit = significant && !shrinking;
  wire mean = misfit && averaging;
  wire faster = (fast ? long_agreeing : agreeing) && !averaging;
  wire six_sweeps = |dwell_q[DWELL_BITS-1:3] || &dwell_q[2:1];
  // The dwell stops at its first high bit. Only the shortest run on, to make six sweeps.
  wire [DEEPEST+1:0] reached = {dwell_q[DWELL_BITS-1:2], |dwell_q[2:1], 1'b1};
  wire [31:0] once = {{(30 - DEEPEST) {1'b0}}, reached};
  wire [31:0] twice = once >> 1;
  wire moving = sloped && !significant && !averaging && halvings_q >= FINE;
  wire lasting = unsteady && dwell_q[DWELL_BITS-1:6] == 0 && halvings_q >= AVERAGING;
  wire waited = moving || (mean && once_q) || (twice_q && (mean || six_sweeps));
  wire may_halve = halvings_q < (averaging ? DEEPEST[4:0] : SLOWEST);
  wire may_double = halvings_q > (wary ? CAUTIOUS : 5'd0);
  // The rate is low while the guard is wary, so one set gets longer to prove itself.
  wire misfitting = misfits_q[5] || (!wary && |misfits_q[4:1]);
  wire constant = halvings_q >= CONSTANT && !unsteady;
  wire passed_line = HAS_TABLE && tick && line && tracking && !freeze;

  always @(posedge clk) begin
    if (rst) {once_q, twice_q} <= 2'b00;
    else if (tick) {once_q, twice_q} <= {once[halvings_q], twice[halvings_q]};

    if (rst) halvings_q <= 5'd0;
    else if (load) halvings_q <= CAUTIOUS;
    else if (tick && to_nominal) halvings_q <= 5'd0;
    else if (judged && faster) halvings_q <= halvings_q - {4'd0, may_double};
    else if ((tick && backing_off) || (judged && waited && may_halve))
      halvings_q <= halvings_q + 5'd1;

    if (rst || restart || (judged && (faster || waited))) dwell_q <= 1;
    else if (judged && near_level) dwell_q <= dwell_q + 1'b1;

    if (rst || restart || (tick && (tripped || (due && (unsettled || !near_level)))))
      settled_q <= 4'd0;
    else if (tick && due) settled_q <= {settled_q[2:0], 1'b1};

    if (rst || restart || !HAS_TABLE) misfits_q <= 6'd0;
    else if (judged && (misfit ? !misfits_q[5] : misfits_q != 6'd0))
      misfits_q <= misfits_q + {{5{!misfit}}, 1'b1};

    if (rst || !HAS_TABLE) unsteady <= 1'b0;
    else if (judged) unsteady <= lasting || (moving && misfits_q == 6'd0);

    if (rst || restart) begin
      {travel_q, averaged_q} <= 0;
    end else if (passed_line && !averaged_q) begin
      travel_q   <= travel_q + 1'b1;
      averaged_q <= travel_q == AVERAGED_LINES[LINE_BITS-1:0] - 1'b1;
    end

    if (rst || !HAS_TABLE) table_active <= 1'b0;
    else if (load_table) table_active <= 1'b1;
    else if (tick && reacquire) table_active <= 1'b0;
    else if (passed_line && averaged_q && slow && (misfitting || constant)) table_active <= 1'b1;
  end

  wire [DEEPEST:0] skipping = ~({(DEEPEST + 1) {1'b1}} << halvings_q);

  assign halvings = halvings_q >= SLOWEST ? SLOWEST[3:0] : halvings_q[3:0];
  assign left_out = DEEPEST > 8 && |({dwell_q[DEEPEST-8:0], 8'd0} & skipping);
  assign settled  = settled_q[3];

endmodule

`default_nettype wire
