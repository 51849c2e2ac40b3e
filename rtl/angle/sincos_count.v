// Unwraps the angle to a line count, and checks that count against the index.
//
// While the signal is lost, angle and count hold. An index pulse is obeyed if it is the first, if
// the count is doubtful, or if it agrees with the pulse before. It then sets out_line, and moves
// out_count by the least amount that fits. But out_count stays for the first pulse, and when two
// pulses overrule a first one that nothing had confirmed.
//
// Signals named _n belong to the sample that entered n clocks ago.
// latency  4 clocks; the out_ signals hold between samples
`timescale 1ns / 1ps
`default_nettype none

module sincos_count #(
    parameter ANGLE_BITS    = 18,
    parameter COUNT_BITS    = 32,
    parameter LINES         = 1,
    parameter SAMPLE_CLOCKS = 1
) (
    input wire clk,
    input wire rst,
    input wire [3:0] index_phase,  // 1/16 line
    input wire [7:0] limit_speed,  // 1/512 line per sample
    input wire valid_0,
    input wire [ANGLE_BITS-1:0] angle_0,
    input wire lost_0,
    input wire index_1,
    input wire unhome_2,  // any index so far came at an angle that meant nothing
    input wire doubtful_3,  // index_1 must be low after a sample that raises it
    output reg [9:0] step_1,  // signed, 1/1024 line; 0 without a signal
    output reg overspeed_2,
    output reg jumped_2,  // see sincos_unwrap
    output reg [2:0] jolt_2,
    output reg seen_2,  // there has been a signal since reset
    output reg [8:0] speed_3,  // 1/1024 line per sample
    output reg obeyed_3,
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
  localparam [1:0] BEFORE = 2'b11, AFTER = 2'b01;  // -1 and 1 line

  reg  [3:1] valid_q;
  wire [3:0] valid = {valid_q, valid_0};

  always @(posedge clk) {out_valid, valid_q} <= rst ? 4'd0 : valid;

  // Clock 1: the step.
  wire [ANGLE_BITS-1:0] angle_1, travel_0;
  wire [5:0] unused_step;
  wire unused = &travel_0;
  wire up_0, down_0, jumped_0, seen_1;
  wire [2:0] jolt_0;
  reg up_1_q, down_1_q, jumped_1_q;
  reg [2:0] jolt_1_q;

  sincos_unwrap #(
      .ANGLE_BITS(ANGLE_BITS)
  ) unwrap (
      .clk   (clk),
      .rst   (rst),
      .valid (valid[0]),
      .lost  (lost_0),
      .angle (angle_0),
      .up    (up_0),
      .down  (down_0),
      .travel(travel_0),
      .step  (unused_step),
      .jumped(jumped_0),
      .jolt  (jolt_0),
      .held  (angle_1),
      .seen  (seen_1)
  );

  always @(posedge clk) begin
    {up_1_q, down_1_q, jumped_1_q, jolt_1_q} <= {up_0, down_0, jumped_0, jolt_0};
    if (lost_0 || !seen_1) step_1 <= 10'd0;
    else step_1 <= travel_0[ANGLE_BITS-1-:10];
  end

  // Clock 2: the line. The index marks line 0, but half its window may lie in a neighbour.
  wire [3:0] sixteenth = angle_1[ANGLE_BITS-1-:4];
  wire [8:0] speed = step_1[8:0] ^ {9{step_1[9]}};
  wire [3:0] into_window = sixteenth - index_phase + INDEX_WINDOW / 4'd2;
  wire in_window = into_window < INDEX_WINDOW;
  wire [3:0] quarters = {index_phase[3:2], sixteenth[3:2]};
  wire [1:0] side = quarters == IN_LINE_BEFORE ? BEFORE : quarters == IN_LINE_AFTER ? AFTER : 2'd0;

  function [LINE_BITS-1:0] marked_line(input [1:0] on_side);
    marked_line = on_side == BEFORE ? LAST_LINE : on_side == AFTER ? SECOND_LINE : FIRST_LINE;
  endfunction

  wire [LINE_BITS-1:0] stepped, line_2;
  wire fresh, seconded;
  reg [ANGLE_BITS-1:0] angle_2_q;
  reg [LINE_BITS-1:0] stepped_2_q;
  reg signed [MOVE_BITS-1:0] jump_2_q;
  reg [8:0] speed_2_q;
  reg [1:0] side_2_q;
  reg up_2_q, down_2_q, pulse_2_q, fresh_2_q, obeyed_2_q, doubtful_2_q;

  // The sample before may have obeyed a pulse, and not yet have reached those two flags.
  wire just_obeyed = valid[2] && obeyed_2_q;
  wire doubtful = doubtful_3 && !just_obeyed;
  wire pulse = index_1 && in_window;
  wire obeyed = seconded || (pulse && (doubtful || !(homed_3 || just_obeyed)));
  wire [1:0] window_move = {down_1_q, up_1_q || down_1_q} + side_2_q - side;

  sincos_index_vote #(
      .LINES    (LINES),
      .LINE_BITS(LINE_BITS)
  ) index_vote (
      .clk      (clk),
      .rst      (rst),
      .valid    (valid[1]),
      .up       (window_move == AFTER),
      .down     (window_move == BEFORE),
      .in_window(in_window),
      .index    (index_1),
      .fresh    (fresh),
      .seconded (seconded)
  );

  sincos_line_counter #(
      .LINES    (LINES),
      .LINE_BITS(LINE_BITS)
  ) line_counter (
      .clk      (clk),
      .rst      (rst),
      .valid    (valid[1]),
      .up       (up_1_q),
      .down     (down_1_q),
      .mark     (obeyed),
      .mark_line(marked_line(side)),
      .stepped  (stepped),
      .line     (line_2)
  );

  always @(posedge clk) begin
    {angle_2_q, seen_2, speed_2_q} <= {angle_1, seen_1, speed};
    {jumped_2, jolt_2} <= {jumped_1_q, jolt_1_q};
    {up_2_q, down_2_q, stepped_2_q} <= {up_1_q, down_1_q, stepped};
    {pulse_2_q, fresh_2_q, obeyed_2_q, doubtful_2_q} <= {pulse, fresh, obeyed, doubtful};
    overspeed_2 <= !(speed[8:1] < limit_speed);
    jump_2_q <= {2'b00, marked_line(side)} - {2'b00, line_2};
    if (rst) side_2_q <= 2'd0;
    else if (valid[1]) side_2_q <= side;
  end

  // Clock 3: how far the count moves.
  reg confirmed_q;
  wire mismatch = pulse_2_q && homed_3 && stepped_2_q != marked_line(side_2_q);
  wire repair = mismatch && obeyed_2_q && (doubtful_2_q || confirmed_q);
  wire confirms = mismatch ? obeyed_2_q : fresh_2_q;
  reg [ANGLE_BITS-1:0] angle_3_q;
  reg [15:0] line_3_q;
  reg [MOVE_BITS-1:0] move_3_q;

  always @(posedge clk) begin
    {angle_3_q, speed_3, obeyed_3, mismatch_3} <= {angle_2_q, speed_2_q, obeyed_2_q, mismatch};
    line_3_q <= 16'd0;
    line_3_q[LINE_BITS-1:0] <= line_2;
    if (!repair) move_3_q <= {{(MOVE_BITS - 1) {down_2_q}}, up_2_q | down_2_q};
    else if (jump_2_q > HALF_TURN) move_3_q <= jump_2_q - WHOLE_TURN;
    else if (jump_2_q < -HALF_TURN) move_3_q <= jump_2_q + WHOLE_TURN;
    else move_3_q <= jump_2_q;
    if (rst) begin
      {homed_3, confirmed_q} <= 2'b00;
    end else if (valid[2]) begin
      homed_3 <= (homed_3 || obeyed_2_q) && !unhome_2;
      confirmed_q <= homed_3 && (confirmed_q || confirms);
    end
  end

  // Clock 4: the count. With one sample in flight, its angle is still held.
  wire [ANGLE_BITS-1:0] angle_3 = SAMPLE_CLOCKS >= 3 ? angle_1 : angle_3_q;
  wire [COUNT_BITS-1:0] count_d =
      out_count + {{(COUNT_BITS - MOVE_BITS + 1) {move_3_q[MOVE_BITS-1]}}, move_3_q[MOVE_BITS-2:0]};

  always @(posedge clk) begin
    if (rst) begin
      {out_angle, out_count, out_line} <= {(ANGLE_BITS + COUNT_BITS + 16) {1'b0}};
      out_homed <= 1'b0;
    end else if (valid[3]) begin
      {out_angle, out_count, out_line} <= {angle_3, count_d, line_3_q};
      out_homed <= homed_3;
    end
  end

endmodule

`default_nettype wire
