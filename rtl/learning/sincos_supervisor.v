// Decides, for each sample, which faults it has and whether it may be learned from.
//
// acquiring  after reset or a lasting change: a wrong radius is expected, and is no fault
// tracking   after two sweeps within limit_residual, or a load: radius faults are armed
// clean      after four sweeps without lasting trouble; with settled parameters, that is lock
// suspect    from a lasting fault until a whole line has been clean
//
// A brief fault or outlier spoils its block and no more. It lasts once it has filled a block.
//
// restart to troubled  combinational, for the sample that is `valid` now
// latency              1 clock for all else
`timescale 1ns / 1ps
`default_nettype none

module sincos_supervisor (
    input wire clk,
    input wire rst,
    input wire freeze,
    input wire load,
    input wire valid,
    // From the monitors and sincos_count.
    input wire no_signal,
    input wire lost,
    input wire clipped,
    input wire turned,
    input wire repeated,
    input wire limited,
    input wire [7:0] deviation,
    input wire low,
    input wire high,
    input wire excess,
    input wire beyond_lock,
    input wire overspeed,
    input wire ends,
    input wire moved,
    // About the sample before: from sincos_sweep, sincos_level_filter and sincos_handover.
    input wire line,
    input wire done,
    input wire rippling,
    input wire table_active,
    output wire restart,  // this block follows an interruption
    output wire left_out,
    output wire outlier,  // from sincos_gate
    output wire troubled,  // the sample before was in lasting trouble
    output reg [5:0] out_alarms,  // the low bits of out_fault
    output wire out_clean,
    output reg out_tracking,
    output reg out_faulty,  // or suspect
    output reg out_interrupted,  // by lasting trouble
    output reg out_reacquire,  // the signal has changed for good
    output reg out_to_nominal  // and so much that only a cold start is sure to work
);

  localparam [1:0] TRACKING_SWEEPS = 2;
  localparam [2:0] LOCK_SWEEPS = 4;

  reg running_q, suspect_q, spoiled_q, excess_q;
  reg [1:0] off_blocks_q;  // a bit for each that ended in unbroken trouble
  reg [1:0] fit_sweeps_q;  // sweeps within limit_residual
  reg [2:0] clean_sweeps_q;
  reg [5:0] quarters_q;

  wire gated;

  // A large residual that grew slowly is the encoder's own shape, and worth learning.
  wire off_range = low || high;
  wire abrupt = out_tracking && excess && outlier;
  wire faulty = no_signal || clipped || abrupt || (out_tracking && off_range);
  wire spoiled = spoiled_q || faulty || (out_tracking && overspeed);
  wire clean_line = line && running_q;
  // A level that has wandered off slowly is no fault: it leaves the angle alone.
  wire unexplained = outlier || suspect_q || rippling || freeze;
  wire [5:0] alarms = {
    out_tracking && excess && unexplained,
    limited,
    overspeed,
    clipped,
    out_tracking && high,
    no_signal || (out_tracking && low)
  };
  // A wild sample makes the next one too fast as well, so overspeed does not count.
  wire alarmed = |{alarms[5:4], alarms[2:0]};
  wire off = alarmed || outlier;
  wire [1:0] off_blocks = !off ? 2'b00 : ends ? {off_blocks_q[0], 1'b1} : off_blocks_q;
  wire lasting = off_blocks[1];
  wire interrupted = lasting && (faulty || outlier);
  wire suspect = (lasting && faulty) || (suspect_q && !clean_line);
  wire unfit = excess && rippling;
  // A lasting change: the raw signs go round 16 times without one clean line.
  wire broken = clean_line || repeated || lost || clipped;
  wire reacquire = turned && &quarters_q && !broken && !freeze;
  wire begin_again = load || (valid && reacquire);

  assign restart   = ends && !running_q;
  assign left_out  = spoiled || gated;
  assign troubled  = off_blocks_q[1];
  assign out_clean = clean_sweeps_q[2] && out_alarms[4:0] == 5'd0;

  sincos_gate gate (
      .clk(clk),
      .rst(rst),
      .open(begin_again),
      .valid(valid),
      .deviation(deviation),
      .ends(ends),
      .moved(moved && !spoiled),
      .suspect(suspect_q),
      .eager(table_active),
      .line(line),
      .done(done),
      .outlier(outlier),
      .left_out(gated)
  );

  always @(posedge clk) begin
    if (rst || begin_again) begin
      out_tracking <= load && !rst;
      {running_q, excess_q, fit_sweeps_q, clean_sweeps_q} <= 7'd0;
    end else if (valid) begin
      running_q <= !interrupted && (running_q || (ends && !spoiled));
      excess_q  <= unfit || (excess_q && !done);
      if (fit_sweeps_q == TRACKING_SWEEPS) out_tracking <= 1'b1;

      if ((lasting && faulty) || unfit) fit_sweeps_q <= 2'd0;
      else if (done && !excess_q && !excess && fit_sweeps_q != TRACKING_SWEEPS)
        fit_sweeps_q <= fit_sweeps_q + 2'd1;

      if ((lasting && (alarmed || beyond_lock)) || (rippling && alarmed)) clean_sweeps_q <= 3'd0;
      else if (done && clean_sweeps_q != LOCK_SWEEPS) clean_sweeps_q <= clean_sweeps_q + 3'd1;
    end

    if (rst || (valid && broken)) quarters_q <= 6'd0;
    else if (valid && turned) quarters_q <= quarters_q + 6'd1;

    if (rst) {suspect_q, spoiled_q, off_blocks_q} <= 4'd0;
    else if (valid) {suspect_q, spoiled_q, off_blocks_q} <= {suspect, spoiled && !ends, off_blocks};
  end

  always @(posedge clk) begin
    out_alarms <= alarms;
    {out_faulty, out_interrupted} <= {faulty || suspect, interrupted};
    {out_reacquire, out_to_nominal} <= {reacquire, reacquire && !out_tracking};
  end

endmodule

`default_nettype wire
