// Decides, for each sample, which faults it has and whether it may be learned from.
//
// acquiring  after reset or a lasting change: a wrong radius is expected, and is no fault
// tracking   after two sweeps within limit_residual, or a load: radius faults are armed
// clean      after four sweeps without a fault or a jump; with settled parameters, that is lock
// suspect    from a fault until a whole line has been clean
//
// restart, spike  combinational, for the sample that is `valid` now
// latency         1 clock for all else, which holds until the next sample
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
    // About the sample before: from sincos_sweep, sincos_level_filter and sincos_schedule.
    input wire moved,
    input wire line,
    input wire done,
    input wire rippling,
    input wire table_active,
    output wire restart,  // the sample before ended a run of usable ones
    output wire rough,
    output wire spike,
    output reg [5:0] out_alarms,  // the low bits of out_fault
    output wire out_clean,
    output reg out_tracking,
    output reg out_suspect,
    output reg out_outlier,
    output reg out_disturbed,
    output reg out_interrupted,  // disturbed, or a jump
    output reg out_reacquire,  // the signal has changed for good
    output reg out_to_nominal  // and so much that only a cold start is sure to work
);

  localparam [1:0] TRACKING_SWEEPS = 2;
  localparam [2:0] LOCK_SWEEPS = 4;

  reg running_q, excess_q;
  reg [1:0] fit_sweeps_q;  // sweeps within limit_residual
  reg [2:0] clean_sweeps_q;
  reg [5:0] quarters_q;

  wire outlier, jump;

  // A large residual that grew slowly is the encoder's own shape, and worth learning.
  wire off_range = low || high;
  wire abrupt = out_tracking && excess && outlier;
  wire disturbed = no_signal || clipped || abrupt || (out_tracking && (overspeed || off_range));
  wire clean_line = line && running_q;
  // A level that has wandered off slowly is no fault: it leaves the angle alone.
  wire unexplained = outlier || out_suspect || rippling || freeze;
  wire [5:0] alarms = {
    out_tracking && excess && unexplained,
    limited,
    overspeed,
    clipped,
    out_tracking && high,
    no_signal || (out_tracking && low)
  };
  // A lasting change: the raw signs go round 16 times without one clean line.
  wire broken = clean_line || repeated || lost || clipped;
  wire reacquire = turned && &quarters_q && !broken && !freeze;
  wire begin_again = load || (valid && reacquire);

  assign restart = !running_q;
  assign rough = !out_tracking && excess_q;
  assign out_clean = clean_sweeps_q[2];

  sincos_gate gate (
      .clk(clk),
      .rst(rst),
      .open(begin_again),
      .valid(valid),
      .deviation(deviation),
      .adapt(moved && !disturbed),
      .suspect(out_suspect),
      .eager(table_active),
      .line(line),
      .done(done),
      .outlier(outlier),
      .spike(spike),
      .jump(jump)
  );

  always @(posedge clk) begin
    if (rst || begin_again) begin
      out_tracking <= load && !rst;
      {running_q, excess_q, fit_sweeps_q, clean_sweeps_q} <= 7'd0;
    end else if (valid) begin
      running_q <= !disturbed && !jump;
      excess_q  <= excess || (excess_q && !done);
      if (fit_sweeps_q == TRACKING_SWEEPS) out_tracking <= 1'b1;

      if (disturbed || excess) fit_sweeps_q <= 2'd0;
      else if (done && !excess_q && fit_sweeps_q != TRACKING_SWEEPS)
        fit_sweeps_q <= fit_sweeps_q + 2'd1;

      if (|alarms || (jump && beyond_lock)) clean_sweeps_q <= 3'd0;
      else if (done && clean_sweeps_q != LOCK_SWEEPS) clean_sweeps_q <= clean_sweeps_q + 3'd1;
    end

    if (rst || (valid && broken)) quarters_q <= 6'd0;
    else if (valid && turned) quarters_q <= quarters_q + 6'd1;

    if (rst) out_suspect <= 1'b0;
    else if (valid) out_suspect <= disturbed || (out_suspect && !clean_line);
  end

  always @(posedge clk) begin
    out_alarms <= alarms;
    {out_outlier, out_disturbed, out_interrupted} <= {outlier, disturbed, disturbed || jump};
    {out_reacquire, out_to_nominal} <= {reacquire, reacquire && !out_tracking};
  end

endmodule

`default_nettype wire
