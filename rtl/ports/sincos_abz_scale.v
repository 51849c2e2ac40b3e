// Turns each sample into the distance that the ABZ output owes, after hysteresis.
//
// Distances are signed and in 1/LINES of an edge. A line is then 4 * resolution of them, so any
// resolution suits any line count with no division and no drift.
//
// in_count      the low bits of the core's line count
// hysteresis    play to either side of the angle, in 1/65536 line
// clear         forget everything; the next sample is measured from the start of its line
// out_distance  travel since the previous sample, count repairs included; 0 between samples
// out_place     where the sample lies from the start of its line
// out_marked    a sample that came with in_marked
// latency       6 clocks
`timescale 1ns / 1ps
`default_nettype none

module sincos_abz_scale #(
    parameter ANGLE_BITS = 18,
    parameter LINES      = 2048
) (
    input  wire                      clk,
    input  wire                      clear,
    input  wire                      invert,
    input  wire [              23:0] resolution,
    input  wire [              13:0] hysteresis,
    input  wire                      in_valid,
    input  wire [    ANGLE_BITS-1:0] in_angle,
    input  wire [ $clog2(LINES)+1:0] in_count,
    input  wire                      in_marked,
    output reg  [$clog2(LINES)+29:0] out_distance,
    output reg  [              27:0] out_place,
    output reg                       out_marked
);

  localparam MOVE_BITS = $clog2(LINES) + 2;  // a repair moves the count by up to LINES / 2

  wire [ANGLE_BITS+3:0] padded = {in_angle, 4'd0};
  wire [15:0] angle = padded[ANGLE_BITS+3-:16];
  reg started_q;
  reg [4:0] valid_q;
  reg [4:0] marked_q;

  // Stage 1: the step in angle and in count.
  reg [15:0] angle_q;
  reg [MOVE_BITS-1:0] count_q;
  reg [15:0] step_q;  // signed
  reg [MOVE_BITS-1:0] move_q;  // signed, lines

  // Stage 2: the output trails the angle by `play`, as a schedule with backlash does.
  // All are signed, in 1/65536 line. The three sums stand side by side for speed.
  reg [16:0] play_q;
  reg [16:0] most_play_q;
  reg [16:0] least_play_q;
  wire [16:0] step = {step_q[15], step_q};
  wire [16:0] room_above = most_play_q - play_q - step;
  wire [16:0] room_below = most_play_q + play_q + step;
  wire [16:0] play_d = room_above[16] ? most_play_q : room_below[16] ? least_play_q : play_q + step;
  reg [15:0] late_angle_q;
  reg [MOVE_BITS-1:0] late_move_q;

  // Stage 3: direction. Stages 4 and 5: scale.
  wire [17:0] unplayed = {2'b00, late_angle_q};
  wire [17:0] play = {play_q[16], play_q};
  reg [17:0] played_q;  // signed Q2.16 lines
  reg [MOVE_BITS-1:0] directed_move_q;
  wire [41:0] place;  // signed, 14 fraction bits
  wire [MOVE_BITS+23:0] cycles;  // signed, a quarter of the distance

  wire unused = &{padded, place[13:0], room_above[15:0], room_below[15:0]};

  sincos_product #(
      .B_BITS(24)
  ) scale_angle (
      .clk    (clk),
      .rst    (1'b0),
      .a      (played_q),
      .b      (resolution),
      .product(place)
  );

  sincos_product #(
      .A_BITS(MOVE_BITS),
      .B_BITS(24)
  ) scale_move (
      .clk    (clk),
      .rst    (1'b0),
      .a      (directed_move_q),
      .b      (resolution),
      .product(cycles)
  );

  always @(posedge clk) begin
    valid_q  <= {valid_q[3:0], in_valid};
    marked_q <= {marked_q[3:0], in_valid && in_marked};

    step_q   <= started_q ? angle - angle_q : 16'd0;
    move_q   <= started_q ? in_count - count_q : {MOVE_BITS{1'b0}};
    if (in_valid) {started_q, angle_q, count_q} <= {1'b1, angle, in_count};

    most_play_q  <= {3'b000, hysteresis};
    least_play_q <= -{3'b000, hysteresis};
    if (valid_q[0]) play_q <= play_d;
    late_angle_q    <= angle_q;
    late_move_q     <= move_q;

    played_q        <= invert ? play - unplayed : unplayed - play;
    directed_move_q <= invert ? -late_move_q : late_move_q;

    out_marked      <= marked_q[4];
    out_distance    <= 0;
    if (valid_q[4]) begin
      out_place <= place[41:14];
      out_distance <= {{2{cycles[MOVE_BITS+23]}}, cycles, 2'b00}
          + {{MOVE_BITS{place[41]}}, place[41:14]} - {{MOVE_BITS{out_place[27]}}, out_place};
    end

    if (clear) {started_q, valid_q, marked_q, play_q, out_distance, out_place, out_marked} <= 0;
  end

endmodule

`default_nettype wire
