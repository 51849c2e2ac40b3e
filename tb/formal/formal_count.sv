// sincos_count against a shaft that takes any step under half a line, with any idle clocks.
//
// While the signal is lost the shaft may go anywhere, if it is within half a line afterwards.
// An `honest` index comes only within 3/4 line of its place; any other may come anywhere.
`default_nettype none

module formal_count_build #(
    parameter ANGLE_BITS = 18,
    parameter COUNT_BITS = 32,
    parameter LINES      = 1
) (
    input wire clk
);

  localparam [ANGLE_BITS-1:0] HALF_LINE = 1 << (ANGLE_BITS - 1);
  localparam LINE_BITS = LINES > 1 ? $clog2(LINES) : 1;

  (* anyconst *) wire honest;
  (* anyconst *) wire [3:0] index_phase;
  (* anyseq *) wire rst, valid_0, lost_0, index_1;
  (* anyseq *) wire [7:0] limit_speed;
  (* anyseq *) wire [ANGLE_BITS-1:0] angle_0;
  (* anyseq *) wire [LINE_BITS-1:0] first_line;
  reg [3:1] valid_q;
  wire [ANGLE_BITS-1:0] out_angle;
  wire [COUNT_BITS-1:0] out_count;
  wire [15:0] out_line;
  wire out_homed, mismatch_3, homed_3;

  sincos_count #(
      .ANGLE_BITS(ANGLE_BITS),
      .COUNT_BITS(COUNT_BITS),
      .LINES     (LINES)
  ) dut (
      .dead_2(1'b0), .phase_1(), .speed_3(), .overspeed_2(), .seen_2(), .marked_3(), .out_valid(),
      .*
  );

  (* hierconn *) wire [3:1] \dut.valid_q ;
  (* hierconn *) wire \dut.seen_1_q ;
  (* hierconn *) wire [ANGLE_BITS-1:0] \dut.angle_1_q ;
  (* hierconn *) wire [LINE_BITS-1:0] \dut.line_2 ;

  // The shaft at the latest sample that had a signal. _n is that n clocks later, as in the block.
  reg started = 0, seen_1;
  reg [ANGLE_BITS-1:0] angle_1, angle_2, angle_3, angle_4;
  reg [COUNT_BITS-1:0] count_1, count_2, count_3, count_4;
  reg [LINE_BITS-1:0] line_1, line_2, line_3, line_4;  // on the disc, where the index is in line 0

  wire moves = valid_0 && !lost_0;
  wire signed [ANGLE_BITS-1:0] step = angle_0 - angle_1;
  wire signed [ANGLE_BITS+1:0] reached = $signed({2'b00, angle_1}) + step;
  wire up = seen_1 && reached >= (1 <<< ANGLE_BITS);
  wire down = seen_1 && reached < 0;

  wire [3:0] sixteenth = angle_1[ANGLE_BITS-1-:4];
  wire signed [6:0] past_index = {3'd0, sixteenth} - {3'd0, index_phase};
  wire near_index = (line_1 == 0 && past_index >= -12 && past_index < 12)
      || (line_1 == 1 % LINES && past_index < -4) || (line_1 == LINES - 1 && past_index >= 4);

  always @(posedge clk) begin
    started <= 1;
    if (!started) assume (rst);
    assume (first_line < LINES);
    if (moves && seen_1) assume ($unsigned(step) != HALF_LINE);
    if (honest && valid_q[1] && index_1) assume (near_index);

    valid_q <= {valid_q, valid_0};
    if (moves) begin
      {seen_1, angle_1} <= {1'b1, angle_0};
      count_1 <= count_1 + up - down;
      if (up) line_1 <= line_1 == LINES - 1 ? 0 : line_1 + 1;
      if (down) line_1 <= line_1 == 0 ? LINES - 1 : line_1 - 1;
    end
    {angle_4, angle_3, angle_2} <= {angle_3, angle_2, angle_1};
    {count_4, count_3, count_2} <= {count_3, count_2, count_1};
    {line_4, line_3, line_2} <= {line_3, line_2, line_1};
    if (rst) begin
      {valid_q, seen_1, angle_1, angle_2, angle_3, angle_4} <= 0;
      {count_1, count_2, count_3, count_4} <= 0;
      {line_1, line_2, line_3, line_4} <= {4{first_line}};
    end

    if (started) begin
      angle_is_the_shafts : assert (out_angle == angle_4);
      line_is_on_the_disc : assert (out_line < LINES);
      if (honest) count_is_the_shafts : assert (out_count == count_4);
      if (honest && out_homed) line_is_the_shafts : assert (out_line == line_4);
      if (honest && valid_q[3]) no_false_mismatch : assert (!mismatch_3);

      // For induction.
      assert (\dut.valid_q == valid_q);
      assert (\dut.seen_1_q == seen_1 && \dut.angle_1_q == angle_1);
      assert (line_1 < LINES && \dut.line_2 < LINES);
      assert (homed_3 || !out_homed);
      if (honest && homed_3) assert (\dut.line_2 == line_2);

      longest_step_up : cover (honest && moves && up && step == HALF_LINE - 1);
      longest_step_down : cover (honest && moves && down && $unsigned(step) == HALF_LINE + 1);
      counts_below_zero : cover (honest && &out_count && out_homed && out_line == LINES - 1);
      false_index : cover (LINES == 1 || (valid_q[3] && mismatch_3));
    end
  end

endmodule

module formal_count (
    input wire clk
);

  formal_count_build #(18, 32, 1) one_line (clk);
  formal_count_build #(12, 18, 3) narrow (clk);
  formal_count_build #(18, 32, 2500) usual (clk);
  formal_count_build #(22, 48, 65536) wide (clk);

endmodule

`default_nettype wire
