// sincos_linearize against arithmetic too wide to wrap, for any position and any table values.
`default_nettype none

module formal_linearize_build #(
    parameter ANGLE_BITS          = 18,
    parameter COUNT_BITS          = 32,
    parameter LINES               = 1,
    parameter REVOLUTION_FRACTION = 16
) (
    input wire clk
);

  (* anyseq *) wire rst, in_valid, in_homed;
  (* anyseq *) wire [ANGLE_BITS-1:0] in_angle;
  (* anyseq *) wire [COUNT_BITS-1:0] in_count;
  (* anyseq *) wire [15:0] in_line;
  wire out_valid;
  wire [ANGLE_BITS-1:0] out_angle;
  wire [COUNT_BITS-1:0] out_count;
  wire [15:0] out_line;

  sincos_linearize #(
      .ANGLE_BITS      (ANGLE_BITS),
      .COUNT_BITS      (COUNT_BITS),
      .LINES           (LINES),
      .REVOLUTION_NODES(16)
  ) dut (
      .learn(1'b0), .min_speed(16'd0), .in_usable(1'b0), .learning(), .settled(),
      .in_other(1'b0), .out_other(),
      .table_valid(1'b0), .table_write(1'b0), .table_node(16'd0), .table_param(3'd0),
      .table_wdata(17'd0), .table_ready(), .table_rvalid(), .table_rdata(),
      .*
  );

  (* hierconn *) wire [32:0] \dut.g_table[0].g_built.value_5 ;
  (* hierconn *) wire [32:0] \dut.g_table[1].g_built.value_5 ;

  // In quarters of an angle step.
  wire signed [39:0] line_value = $signed(\dut.g_table[0].g_built.value_5 );
  wire signed [39:0] revolution_value = $signed(\dut.g_table[1].g_built.value_5 );
  wire signed [39:0] line_error = line_value >>> (34 - ANGLE_BITS);
  wire signed [39:0] revolution_error = revolution_value >>> (REVOLUTION_FRACTION + 14 - ANGLE_BITS);
  reg signed [39:0] sum_6, sum_7, sum_8;
  reg [3:0] age = 0;

  wire signed [39:0] carry = sum_8 >>> (ANGLE_BITS + 2);
  reg [8*16-1:0] lines;
  reg [8*COUNT_BITS-1:0] counts;
  wire signed [39:0] line = $signed({24'd0, lines[7*16+:16]}) + carry;
  wire signed [39:0] line_out = {24'd0, out_line};
  wire [COUNT_BITS-1:0] count = $signed(counts[7*COUNT_BITS+:COUNT_BITS]) + carry;

  always @(posedge clk) begin
    if (age == 0) assume (rst);
    if (age < 9) age <= age + 1;
    assume (in_line < LINES);

    {lines, counts} <= {lines[7*16-1:0], in_line, counts[7*COUNT_BITS-1:0], in_count};
    sum_6 <= $signed({16'd0, $past(in_angle, 5), 2'b01}) - line_error
        - ($past(in_homed, 5) || LINES == 1 ? revolution_error : 40'sd0);
    {sum_8, sum_7} <= {sum_7, sum_6};

    if (age != 0 && out_valid) begin
      angle_is_the_sums : assert (out_angle == sum_8[2+:ANGLE_BITS]);
      carry_never_wraps : assert (out_count == count);
      line_is_on_the_disc : assert (out_line < LINES);
      line_follows_the_count :
      assert (LINES == 1 || line_out == line || line_out == line - LINES || line_out == line + LINES);

      carries_past_the_index : cover (line > LINES);
      borrows_past_the_index : cover (line < -1);
    end
  end

endmodule

module formal_linearize (
    input wire clk
);

  formal_linearize_build #(18, 32, 1, 16) one_line (clk);
  formal_linearize_build #(12, 18, 3, 16) narrow (clk);
  formal_linearize_build #(18, 32, 2500, 14) usual (clk);
  formal_linearize_build #(22, 48, 65535, 10) wide (clk);

endmodule

`default_nettype wire
