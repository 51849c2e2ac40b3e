// sincos_count against a shaft that takes any step under half a line, with any idle clocks.
//
// The step may change by up to a quarter line from one sample to the next.
// While the signal is lost the shaft may go anywhere, if it is within half a line afterwards.
// A true pulse comes within 3/4 line of its place. In an `honest` run, a false one comes only while
// the count is homed and not doubtful, and not in the line of the pulse before, unless it is part
// of that pulse. In any other run it may come anywhere.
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
  (* anyseq *) wire rst, valid_0, lost_0, index_1, doubtful_3;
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
      .unhome_2(1'b0), .step_1(), .speed_3(), .overspeed_2(), .jumped_2(), .jolt_2(),
      .seen_2(), .obeyed_3(), .out_valid(),
      .*
  );

  (* hierconn *) wire [3:1] \dut.valid_q ;
  (* hierconn *) wire \dut.seen_1 , \dut.obeyed_2_q ;
  (* hierconn *) wire [ANGLE_BITS-1:0] \dut.angle_1 ;
  (* hierconn *) wire [LINE_BITS-1:0] \dut.line_2 , \dut.index_vote.since ;
  (* hierconn *) wire [1:0] \dut.side_2_q ;
  (* hierconn *) wire signed [5:0] \dut.unwrap.step , \dut.unwrap.last_q ;
  (* hierconn *) wire [5:0] \dut.unwrap.predicted_q ;
  (* hierconn *) wire \dut.unwrap.last_slow_q , \dut.unwrap.leapt_q , \dut.index_vote.over_q ;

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

  // In 1/64 line.
  wire signed [7:0] gained = \dut.unwrap.step - \dut.unwrap.last_q ;
  reg signed [5:0] earlier;
  wire signed [7:0] gained_before = \dut.unwrap.last_q - earlier;
  wire [5:0] predicted = angle_1[ANGLE_BITS-1-:6] - \dut.unwrap.last_q + 2 * earlier;
  reg moved = 0;

  // Lines as the index sees them: each holds a whole window.
  function [LINE_BITS-1:0] less(input [LINE_BITS-1:0] line, input [LINE_BITS-1:0] other);
    less = line >= other ? line - other : line + LINES - other;
  endfunction
  function [LINE_BITS-1:0] on_disc(input [1:0] side);
    on_disc = side == 2'b11 ? LINES - 1 : side == 2'b01 ? 1 % LINES : 0;
  endfunction
  wire [3:0] into_window = past_index + 4;
  wire [1:0] side = past_index >= 8 ? 2'b11 : past_index < -8 ? 2'b01 : 2'b00;
  wire pulse = valid_q[1] && index_1 && into_window < 8;
  wire [LINE_BITS-1:0] pulse_line = less(line_1, on_disc(side));
  reg [LINE_BITS-1:0] last_pulse_line;
  reg heard;
  wire [3:0] quarters_2 = {index_phase[3:2], angle_2[ANGLE_BITS-1-:2]};
  wire [1:0] side_2 = quarters_2 == 4'b0011 ? 2'b11 : quarters_2 == 4'b1100 ? 2'b01 : 2'b00;
  reg [3:2] false_q;

  always @(posedge clk) begin
    started <= 1;
    if (!started) assume (rst);
    assume (first_line < LINES);
    if (moves && seen_1) assume ($unsigned(step) != HALF_LINE);
    if (moves && moved) assume (gained >= -16 && gained <= 16);
    if (honest && valid_q[1] && index_1 && !near_index)
      assume (heard && !doubtful_3 && (pulse_line != last_pulse_line || !\dut.index_vote.over_q ));

    if (valid_0) {moved, earlier} <= {moves && seen_1, \dut.unwrap.last_q };
    if (pulse) {heard, last_pulse_line} <= {1'b1, pulse_line};
    false_q <= {false_q[2], pulse && !near_index};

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
      {moved, heard, last_pulse_line} <= 0;
      {valid_q, seen_1, angle_1, angle_2, angle_3, angle_4} <= 0;
      {count_1, count_2, count_3, count_4} <= 0;
      {line_1, line_2, line_3, line_4} <= {4{first_line}};
    end

    if (started) begin
      angle_is_the_shafts : assert (out_angle == angle_4);
      line_is_on_the_disc : assert (out_line < LINES);
      if (honest) count_is_the_shafts : assert (out_count == count_4);
      if (honest && out_homed) line_is_the_shafts : assert (out_line == line_4);
      if (honest && valid_q[3]) false_pulses_are_flagged : assert (mismatch_3 == false_q[3]);

      // For induction.
      assert (\dut.valid_q == valid_q);
      assert (\dut.seen_1 == seen_1 && \dut.angle_1 == angle_1);
      assert (line_1 < LINES && \dut.line_2 < LINES);
      assert (homed_3 || !out_homed);
      assert (\dut.index_vote.since < LINES && last_pulse_line < LINES && \dut.side_2_q != 2'b10);
      assert (moved || (\dut.unwrap.last_q == 0 && !\dut.unwrap.last_slow_q ));
      if (\dut.unwrap.last_slow_q ) assert (\dut.unwrap.last_q >= -10 && \dut.unwrap.last_q < 10);
      if (\dut.unwrap.leapt_q ) begin
        assert (moved && earlier >= -10 && earlier < 10 && \dut.unwrap.predicted_q == predicted);
        assert (\dut.unwrap.last_q < -14 || \dut.unwrap.last_q >= 14);
        assert (gained_before >= -16 && gained_before <= 16);
      end
      assert (heard == (homed_3 || (valid_q[2] && \dut.obeyed_2_q )));
      if (heard) assert (\dut.side_2_q == side_2);
      if (honest && heard) begin
        assert (\dut.line_2 == line_2);
        assert (\dut.index_vote.since == less(less(line_2, on_disc(side_2)), last_pulse_line));
      end

      longest_step_up : cover (honest && moves && up && step == HALF_LINE - 1);
      longest_step_down : cover (honest && moves && down && $unsigned(step) == HALF_LINE + 1);
      counts_below_zero : cover (honest && &out_count && out_homed && out_line == LINES - 1);
      false_index : cover (LINES == 1 || (honest && valid_q[3] && mismatch_3));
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
