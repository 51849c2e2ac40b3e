// Unwraps the angle to a line count, and checks that count against the index.
//
// Between samples the shaft is taken to have gone the shorter way. While the signal is lost, angle
// and count hold. The first index pulse sets out_line alone; a later one that disagrees moves
// out_count too, by the least amount that fits.
//
// Signals named _n belong to the sample that entered n clocks ago.
// latency  4 clocks; the out_ signals hold between samples
`timescale 1ns / 1ps
`default_nettype none

module sincos_count #(
    parameter ANGLE_BITS = 18,
    parameter COUNT_BITS = 32,
    parameter LINES      = 1
) (
    input wire clk,
    input wire rst,
    input wire [3:0] index_phase,  // 1/16 line
    input wire [7:0] limit_speed,  // 1/512 line per sample
    input wire valid_0,
    input wire [ANGLE_BITS-1:0] angle_0,
    input wire lost_0,
    input wire index_1,
    input wire dead_2,  // an index so far came at an angle that meant nothing
    output wire [5:0] phase_1,  // 1/64 line
    output reg overspeed_2,
    output reg seen_2,  // there has been a signal since reset
    output reg [8:0] speed_3,  // 1/1024 line per sample
    output reg marked_3,  // the index counted on this sample
    output reg mismatch_3,
    output reg homed_3,
    output reg out_valid,
    output reg [ANGLE_BITS-1:0] out_angle,
    output reg [COUNT_BITS-1:0] out_count,  // signed; wraps
    output reg [15:0] out_line,
    output reg out_homed
);

  localparam LINE_BITS = LINES > 1 ? $clog2(LINES) : 1;
  localparam MOVE_BITS = LINE_BITS + 2;
  localparam signed [MOVE_BITS-1:0] WHOLE_TURN = LINES[MOVE_BITS-1:0], HALF_TURN = WHOLE_TURN / 2;
  localparam [LINE_BITS-1:0] LAST_LINE = LINES[LINE_BITS-1:0] - 1'b1;
  localparam [LINE_BITS-1:0] FIRST_LINE = 0, SECOND_LINE = LINES > 1 ? 1 : 0;
  localparam [3:0] INDEX_WINDOW = 8;  // 1/16 line, centred on index_phase
  // {quarter of index_phase, quarter of the angle}, where the window reaches into a neighbour.
  localparam [3:0] IN_LINE_BEFORE = {2'd0, 2'd3}, IN_LINE_AFTER = {2'd3, 2'd0};

  reg  [3:1] valid_q;
  wire [3:0] valid = {valid_q, valid_0};

  always @(posedge clk) {out_valid, valid_q} <= rst ? 4'd0 : valid;

  // Clock 1: the step.
  reg [ANGLE_BITS-1:0] angle_1_q;
  reg [           9:0] step_1_q;  // signed, 1/1024 line
  reg changed_half_1_q, less_in_half_1_q;
  reg seen_1_q;

  always @(posedge clk) begin
    if (lost_0 || !seen_1_q) begin
      step_1_q <= 10'd0;
      changed_half_1_q <= 1'b0;
    end else begin
      step_1_q <= angle_0[ANGLE_BITS-1-:10] - angle_1_q[ANGLE_BITS-1-:10];
      changed_half_1_q <= angle_0[ANGLE_BITS-1] != angle_1_q[ANGLE_BITS-1];
    end
    less_in_half_1_q <= angle_0[ANGLE_BITS-2:0] < angle_1_q[ANGLE_BITS-2:0];
    if (rst) {angle_1_q, seen_1_q} <= {(ANGLE_BITS + 1) {1'b0}};
    else if (valid[0] && !lost_0) {angle_1_q, seen_1_q} <= {angle_0, 1'b1};
  end

  // Clock 2: the line. The index marks line 0, but half its window may lie in a neighbour.
  wire [3:0] sixteenth = angle_1_q[ANGLE_BITS-1-:4];
  wire [8:0] speed = step_1_q[8:0] ^ {9{step_1_q[9]}};
  wire up = changed_half_1_q & less_in_half_1_q & ~sixteenth[3];
  wire down = changed_half_1_q & ~less_in_half_1_q & sixteenth[3];
  wire [3:0] into_window = sixteenth - index_phase + INDEX_WINDOW / 4'd2;
  wire marked = index_1 && into_window < INDEX_WINDOW;
  wire [3:0] quarters = {index_phase[3:2], sixteenth[3:2]};
  wire [LINE_BITS-1:0] marked_line =
      quarters == IN_LINE_BEFORE ? LAST_LINE : quarters == IN_LINE_AFTER ? SECOND_LINE : FIRST_LINE;

  wire [LINE_BITS-1:0] stepped, line_2;
  reg [ANGLE_BITS-1:0] angle_2_q;
  reg [LINE_BITS-1:0] stepped_2_q;
  reg signed [MOVE_BITS-1:0] jump_2_q;
  reg [8:0] speed_2_q;
  reg up_2_q, down_2_q, marked_2_q;

  sincos_line_counter #(
      .LINES    (LINES),
      .LINE_BITS(LINE_BITS)
  ) line_counter (
      .clk      (clk),
      .rst      (rst),
      .valid    (valid[1]),
      .up       (up),
      .down     (down),
      .mark     (marked),
      .mark_line(marked_line),
      .stepped  (stepped),
      .line     (line_2)
  );

  always @(posedge clk) begin
    {angle_2_q, seen_2, speed_2_q} <= {angle_1_q, seen_1_q, speed};
    {up_2_q, down_2_q, marked_2_q, stepped_2_q} <= {up, down, marked, stepped};
    overspeed_2 <= speed[8:1] >= limit_speed;
    jump_2_q <= {2'b00, marked_line} - {2'b00, line_2};
  end

  assign phase_1 = angle_1_q[ANGLE_BITS-1-:6];

  // Clock 3: how far the count moves.
  wire mismatch = homed_3 && stepped_2_q != line_2;
  reg [ANGLE_BITS-1:0] angle_3_q;
  reg [15:0] line_3_q;
  reg [MOVE_BITS-1:0] move_3_q;

  always @(posedge clk) begin
    {angle_3_q, speed_3, marked_3, mismatch_3} <= {angle_2_q, speed_2_q, marked_2_q, mismatch};
    line_3_q <= 16'd0;
    line_3_q[LINE_BITS-1:0] <= line_2;
    if (!mismatch) move_3_q <= {{(MOVE_BITS - 1) {down_2_q}}, up_2_q | down_2_q};
    else if (jump_2_q > HALF_TURN) move_3_q <= jump_2_q - WHOLE_TURN;
    else if (jump_2_q < -HALF_TURN) move_3_q <= jump_2_q + WHOLE_TURN;
    else move_3_q <= jump_2_q;
    if (rst) homed_3 <= 1'b0;
    else if (valid[2]) homed_3 <= (homed_3 || marked_2_q) && !dead_2;
  end

  // Clock 4: the count.
  wire [COUNT_BITS-1:0] count_d =
      out_count + {{(COUNT_BITS - MOVE_BITS + 1) {move_3_q[MOVE_BITS-1]}}, move_3_q[MOVE_BITS-2:0]};

  always @(posedge clk) begin
    if (rst) begin
      {out_angle, out_count, out_line} <= {(ANGLE_BITS + COUNT_BITS + 16) {1'b0}};
      out_homed <= 1'b0;
    end else if (valid[3]) begin
      {out_angle, out_count, out_line} <= {angle_3_q, count_d, line_3_q};
      out_homed <= homed_3;
    end
  end

endmodule

`default_nettype wire
