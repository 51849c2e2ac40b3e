// Takes the place of sincos_count where comparators count the lines: each angle goes to the line
// that puts it nearest the middle of the counted quarter.
//
// That is right while the comparators are within 3/8 line of the angle. Beyond that the position
// is out by a whole line, which shows as a sudden change of the travel between samples.
//
// quadrant to move  from sincos_quarter_count, and held
// jumped_2  the count may be wrong: the travel changed by half a line, the angle disagrees with
//           the counter, or that skipped a quarter
// leapt_2   the travel changed by four lines
// step_1, travel_2  signed: the angle's, in 1/1024 line; the shaft's, in 1/16. Both hold.
// The other ports and the latency are those of sincos_count.
`timescale 1ns / 1ps
`default_nettype none

module sincos_merged_count #(
    parameter ANGLE_BITS = 18,
    parameter COUNT_BITS = 32,
    parameter LINES = 2500,
    parameter LINE_BITS = 12
) (
    input wire clk,
    input wire rst,
    input wire [1:0] quadrant,
    input wire skipped,
    input wire homed,
    input wire [13:0] lines,
    input wire [LINE_BITS-1:0] line,
    input wire [17:0] move,
    input wire valid_0,
    input wire [ANGLE_BITS-1:0] angle_0,
    input wire lost_0,
    output reg [9:0] step_1,
    output reg [17:0] travel_2,
    output wire valid_2,
    output reg jumped_2,
    output reg leapt_2,
    output reg seen_2,
    output reg out_valid,
    output reg [ANGLE_BITS-1:0] out_angle,
    output reg [COUNT_BITS-1:0] out_count,
    output reg [15:0] out_line,
    output reg out_homed
);

  reg [3:1] valid_q;
  reg [ANGLE_BITS-1:0] angle_q;
  reg [1:0] counted_q;  // the two samples before had seen a signal

  // Positions from the start of the counted line, and travels: signed, in 1/16 line.
  reg [5:0] place_q;
  reg [17:0] expected_q, move_q;
  reg far_q;  // the expected place is 8 lines or more from the counted line

  wire [ANGLE_BITS-1:0] step = lost_0 ? 0 : angle_0 - angle_q;
  wire [1:0] carry;
  wire disagrees;
  wire [17:0] place = {{12{carry[1]}}, carry, angle_q[ANGLE_BITS-1-:4]};
  wire [17:0] start = {{12{place_q[5]}}, place_q} - {lines, 4'd0};  // of this sample's travel
  wire [8:0] change = place[8:0] - expected_q[8:0];
  wire lurched = counted_q[1] && (far_q || change[8:3] != {6{change[8]}});
  wire [LINE_BITS-1:0] line_d;
  wire [COUNT_BITS:0] wide_move = {{(COUNT_BITS - 17) {move_q[17]}}, move_q};
  wire unused = &{step, change[2:0], wide_move[COUNT_BITS]};

  assign valid_2 = valid_q[2];

  sincos_merge merge (
      .middle({2'd0, quadrant, 2'd2}),
      .sixteenth(angle_q[ANGLE_BITS-1-:4]),
      .carry(carry),
      .disagrees(disagrees)
  );

  sincos_line_sum #(
      .LINES(LINES),
      .LINE_BITS(LINE_BITS)
  ) carried (
      .line(line),
      .move({{LINE_BITS{place_q[5]}}, place_q[4]}),
      .sum (line_d)
  );

  always @(posedge clk) begin
    {out_valid, valid_q} <= {valid_q, valid_0};
    expected_q <= start + travel_2;
    far_q <= expected_q[17:7] != {11{expected_q[17]}};
    if (valid_0) begin
      if (!lost_0) {angle_q, seen_2} <= {angle_0, 1'b1};
      counted_q <= {counted_q[0], seen_2};
      step_1 <= step[ANGLE_BITS-1-:10];
    end
    if (valid_q[1]) begin
      {place_q, travel_2} <= {place[5:0], counted_q[0] ? place - start : 18'd0};
      leapt_2 <= counted_q[1] && (far_q || change[8:6] != {3{change[8]}});
      jumped_2 <= seen_2 && (disagrees || lurched || skipped);
      move_q <= move + {{16{carry[1]}}, carry} - {{16{place_q[5]}}, place_q[5:4]};
    end
    if (valid_q[3]) begin
      {out_angle, out_homed} <= {angle_q, homed};
      if (counted_q[0]) out_count <= out_count + wide_move[COUNT_BITS-1:0];
      out_line[LINE_BITS-1:0] <= line_d;
    end
    if (rst) begin
      {out_valid, valid_q, angle_q, seen_2, jumped_2, leapt_2, counted_q} <= 0;
      {out_angle, out_count, out_line, out_homed} <= 0;
    end
  end

endmodule

`default_nettype wire
