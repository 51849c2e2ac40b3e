// Picks the samples to learn from, so that every angle of the line counts alike.
//
// Only new ground is taken, so a shaft that rests or dithers soon gives nothing. Near three or four
// samples per line, learning pauses before each sweep until the samples have drifted on.
//
// filled   a whole line has passed since `restart`
// onward   this sample is on new ground; take: learn from it
// closes   it is a line from the far end of the ground covered
// line     it completes a line. The first of a stroke needs 1/8 more, or its ends could not tell
//          the level from an offset.
// done     and a sweep: the whole lines that hold 48 takes, which is longer than the loop's delay
// latency  1 clock; all hold until the next sample
`timescale 1ns / 1ps
`default_nettype none

module sincos_sweep (
    input wire clk,
    input wire rst,
    input wire valid,
    input wire restart,
    input wire moved,
    input wire reversed,
    input wire backward,
    input wire [5:0] distance,
    input wire [3:0] sector,
    output reg filled,
    output reg onward,
    output reg take,
    output reg closes,
    output reg line,
    output reg done
);

  localparam [2:0] ANGLES = 5;  // four parameters and the level need five

  reg [6:0] ahead_q, behind_q;  // the ground that this line has covered, to either side
  reg [ 5:0] takes_q;
  reg [15:0] crowded_q;  // the sectors of the angles counted so far, and their neighbours
  reg [ 2:0] angles_q;
  reg paused_q, backward_q;

  wire goes = valid && moved && !restart;
  wire [6:0] behind = reversed ? ahead_q : behind_q;
  wire [7:0] beyond = {1'b0, reversed ? behind_q : ahead_q} - {2'd0, distance};  // signed
  wire [6:0] covered = behind + {1'b0, distance};
  wire turned = backward != backward_q || !filled;
  wire line_d = covered[6] && (|covered[5:3] || !turned);
  wire full = &takes_q[5:4];
  wire take_d = beyond[7] && filled && !paused_q;
  wire done_d = line_d && full;
  wire waiting = done_d || paused_q;
  wire spread = angles_q == ANGLES;
  wire [15:0] here = 16'd1 << sector;

  always @(posedge clk) begin
    if (rst || (valid && !goes)) {onward, take, closes, line, done} <= 5'd0;
    else if (valid)
      {onward, take, closes, line, done} <= {
        beyond[7], take_d, covered[6] && !behind[6], line_d, done_d
      };

    if (rst || (valid && restart)) filled <= 1'b0;
    else if (goes && line_d) {filled, backward_q} <= {1'b1, backward};

    if (rst || (valid && restart) || (goes && line_d)) {ahead_q, behind_q} <= 14'd0;
    else if (goes) {ahead_q, behind_q} <= {beyond[7] ? 7'd0 : beyond[6:0], covered};

    if (rst || (goes && done_d)) takes_q <= 6'd0;
    else if (goes && take_d && !full) takes_q <= takes_q + 6'd1;

    if (rst) paused_q <= 1'b1;
    else if (goes) paused_q <= waiting && !spread;

    if (rst || (goes && waiting && spread)) begin
      {crowded_q, angles_q} <= 19'd0;
    end else if (goes && !crowded_q[sector]) begin
      crowded_q <= crowded_q | here | {here[14:0], here[15]} | {here[0], here[15:1]};
      if (!spread) angles_q <= angles_q + 3'd1;
    end
  end

endmodule

`default_nettype wire
