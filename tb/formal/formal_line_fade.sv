// sincos_line_fade against arithmetic too wide to wrap, for any stored word and any step.
`default_nettype none

module formal_line_fade (
    input wire clk, rst, drop, tick, fading, adding
);

  wire write;
  wire signed [16:0] write_word;

  sincos_line_fade dut (.clk, .rst, .drop, .tick, .fading, .adding, .write, .write_word);

  (* hierconn *) wire signed [16:0] \dut.word_q ;
  (* hierconn *) wire signed [18:0] \dut.change_q ;
  (* hierconn *) wire signed [19:0] \dut.sum_q ;
  (* hierconn *) wire [4:0] \dut.pending_q ;

  reg started = 0;
  reg signed [31:0] exact;

  always @(posedge clk) begin
    started <= 1;
    if (!started) assume (rst);
    if (tick) exact <= adding ? \dut.word_q + \dut.change_q : \dut.word_q - \dut.change_q ;

    if (started) begin
      if (write) word_never_wraps : assert (write_word == exact);
      if (!tick) holds_when_told : assert (!write);
      if (\dut.pending_q [4]) assert (\dut.sum_q == exact);  // for induction

      largest_word_is_written : cover (write && write_word == 17'sd65535);
      too_large_a_word_is_not : cover (tick && \dut.pending_q [4] && !write);
    end
  end

endmodule

`default_nettype wire
