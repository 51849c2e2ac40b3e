// Subtracts the line table and the revolution table from a position, and learns the first.
//
// Both are looked up at the incoming position. The revolution table's nodes are a power of two
// lines apart, so that its address is a slice of {line, angle} for any LINES. It counts only once
// the line is known: when homed, or always with one line.
//
// line table        table_param 5; 64 signed words, in 2^-20 line
// revolution table  table_param 6; signed words, in 2^-16 line; twice that per doubling of LINES
//                   above 1024
// in_usable         the line table may learn from this sample; see sincos_line_learner
// learning, settled  the line table's state, as a sample finds it with in_valid
// in_other          travels with its sample
// latency           8 clocks; the out_ signals hold between samples. A read takes 4 clocks.
`timescale 1ns / 1ps
`default_nettype none

module sincos_linearize #(
    parameter ANGLE_BITS       = 18,
    parameter COUNT_BITS       = 32,
    parameter LINES            = 2048,
    parameter LINE_TABLE       = 1,
    parameter REVOLUTION_NODES = 256,
    parameter OTHER_BITS       = 1
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire                  learn,
    input  wire [          15:0] min_speed,
    input  wire                  in_valid,
    input  wire                  in_usable,
    input  wire [ANGLE_BITS-1:0] in_angle,
    input  wire [COUNT_BITS-1:0] in_count,
    input  wire [          15:0] in_line,
    input  wire                  in_homed,
    input  wire [OTHER_BITS-1:0] in_other,
    output reg                   out_valid,
    output reg  [ANGLE_BITS-1:0] out_angle,
    output reg  [COUNT_BITS-1:0] out_count,
    output reg  [          15:0] out_line,
    output reg  [OTHER_BITS-1:0] out_other,
    output wire                  learning,
    output wire                  settled,
    input  wire                  table_valid,
    output wire                  table_ready,
    input  wire                  table_write,
    input  wire [          15:0] table_node,
    input  wire [           2:0] table_param,
    input  wire [          16:0] table_wdata,
    output wire                  table_rvalid,
    output wire [          16:0] table_rdata
);

  localparam LINE = 0, REVOLUTION = 1, FIRST_PARAM = 5;
  localparam LINE_BITS = $clog2(LINES);
  localparam LINE_NODE_BITS = 6, LINE_FRACTION = 20;
  localparam REVOLUTION_FRACTION = LINE_BITS > 10 ? 26 - LINE_BITS : 16;
  // The table spans 2^SPAN_BITS lines. Unless that is the revolution exactly, a node past the
  // revolution's end must close the curve.
  localparam SPARE_LINES = (1 << LINE_BITS) - LINES;
  localparam NO_ROOM = SPARE_LINES != 0 && SPARE_LINES * REVOLUTION_NODES < (1 << LINE_BITS);
  localparam SPAN_BITS = NO_ROOM ? LINE_BITS + 1 : LINE_BITS;
  // The sum has two guard bits, and room for the whole lines that it carries.
  localparam FRACTION = ANGLE_BITS + 2, CARRY_BITS = 19 - REVOLUTION_FRACTION;
  localparam SUM_BITS = CARRY_BITS + FRACTION;

  wire accepted = table_valid && table_ready;
  wire [1:0] ready;
  wire [2*17-1:0] rdata;
  wire [2*SUM_BITS-1:0] errors_5;
  wire [ANGLE_BITS+44:0] padded = {1'b0, in_line, in_angle, 28'd0};

  wire homed_5, valid_7, learned;
  wire [5:0] learned_node;
  wire [16:0] learned_word;
  wire [ANGLE_BITS-1:0] angle_5;
  reg [ANGLE_BITS-1:0] angle_7_q;
  wire [SUM_BITS-1:0] revolution_error =
      homed_5 || LINES == 1 ? errors_5[SUM_BITS+:SUM_BITS] : {SUM_BITS{1'b0}};

  genvar kind;
  generate
    for (kind = LINE; kind <= REVOLUTION; kind = kind + 1) begin : g_table
      if (kind == LINE ? LINE_TABLE != 0 : REVOLUTION_NODES != 0) begin : g_built
        localparam NODE_BITS = kind == LINE ? LINE_NODE_BITS : $clog2(REVOLUTION_NODES);
        localparam TOP = ANGLE_BITS + 27 + (kind == LINE ? 0 : SPAN_BITS);
        localparam DROP = (kind == LINE ? LINE_FRACTION : REVOLUTION_FRACTION) + 16 - FRACTION;
        localparam [2:0] PARAM = FIRST_PARAM + kind;

        wire [NODE_BITS+15:0] place = padded[TOP-:NODE_BITS+16];
        wire asked = accepted && table_param == PARAM;
        wire own = kind == LINE && learned;
        wire [NODE_BITS+17:0] stored;
        wire [16:0] even_2, odd_2;
        wire [32:0] value_5;
        wire [SUM_BITS+DROP-1:0] extended = {{(SUM_BITS + DROP - 33) {value_5[32]}}, value_5};
        wire unused = &extended[DROP-1:0];

        sincos_angle_store #(
            .NODE_BITS(NODE_BITS)
        ) store (
            .clk   (clk),
            .rst   (rst),
            .node_0(place[16+:NODE_BITS]),
            .even_2(even_2),
            .odd_2 (odd_2),
            .ready (ready[kind]),
            .write (own || (asked && table_write)),
            .read  (asked && !table_write),
            .node(own ? {10'd0, learned_node} : table_node),
            .wdata(own ? learned_word : table_wdata),
            .rdata (rdata[17*kind+:17]),
            .stored(stored)
        );

        sincos_interpolate interpolate (
            .clk    (clk),
            .place_0(place[16:0]),
            .even_2 (even_2),
            .odd_2  (odd_2),
            .value_5(value_5)
        );

        assign errors_5[SUM_BITS*kind+:SUM_BITS] = extended[DROP+:SUM_BITS];

        if (kind == LINE) begin : g_learned
          wire usable_7;
          wire [ANGLE_BITS+17:0] padded_7 = {angle_7_q, 18'd0};
          wire unused_bits = &padded_7;
          reg [6:0] shift_6_q, shift_7_q;
          reg rewritten_q;

          always @(posedge clk) begin
            {shift_7_q, shift_6_q} <= {shift_6_q, revolution_error[FRACTION-1-:7]};
            rewritten_q <= asked && table_write && table_node[15:6] == 10'd0 && !rst;
          end

          sincos_delay #(
              .BITS  (1),
              .CLOCKS(7)
          ) usable_delay (
              .clk(clk),
              .rst(1'b0),
              .in (in_usable),
              .out(usable_7)
          );

          sincos_line_learner learner (
              .clk(clk),
              .rst(rst),
              .allowed(learn && !rewritten_q),
              .min_speed(min_speed),
              .rewritten(rewritten_q),
              .tick(in_valid),
              .sample_valid(valid_7),
              .sample_usable(usable_7),
              .sample_shift(shift_7_q),
              .sample_angle(padded_7[ANGLE_BITS+17-:18]),
              .learning(learning),
              .settled(settled),
              .write(learned),
              .write_node(learned_node),
              .write_word(learned_word),
              .stored(stored[23:22]),
              .stored_pair(stored[21:17]),
              .stored_word(stored[16:0])
          );
        end else begin : g_loaded
          wire unused_writes = &stored;
        end
      end else begin : g_absent
        assign ready[kind] = 1'b1;
        assign {rdata[17*kind+:17], errors_5[SUM_BITS*kind+:SUM_BITS]} = 0;
      end
    end
  endgenerate

  generate
    if (LINE_TABLE == 0) begin : g_no_learner
      wire unused = &{learn, min_speed, in_usable};

      assign {learning, settled, learned, learned_node, learned_word} = 26'd0;
    end
  endgenerate

  assign table_ready = &ready && !learned;
  assign table_rdata = rdata[16:0] | rdata[33:17];

  sincos_delay #(
      .CLOCKS(4)
  ) read_delay (
      .clk(clk),
      .rst(rst),
      .in (accepted && !table_write),
      .out(table_rvalid)
  );

  wire [COUNT_BITS-1:0] count_6;
  wire [15:0] line_6;
  wire [OTHER_BITS-1:0] other_7;

  sincos_delay #(
      .CLOCKS(7)
  ) valid_delay (
      .clk(clk),
      .rst(rst),
      .in (in_valid),
      .out(valid_7)
  );

  sincos_delay #(
      .BITS  (ANGLE_BITS + 1),
      .CLOCKS(5)
  ) angle_delay (
      .clk(clk),
      .rst(1'b0),
      .in ({in_angle, in_homed}),
      .out({angle_5, homed_5})
  );

  sincos_delay #(
      .BITS  (COUNT_BITS + 16),
      .CLOCKS(6)
  ) count_delay (
      .clk(clk),
      .rst(1'b0),
      .in ({in_count, in_line}),
      .out({count_6, line_6})
  );

  sincos_delay #(
      .BITS  (OTHER_BITS),
      .CLOCKS(7)
  ) other_delay (
      .clk(clk),
      .rst(1'b0),
      .in (in_other),
      .out(other_7)
  );

  // Both errors were rounded down, so a quarter of a step rounds their sum to the nearest.
  reg [SUM_BITS-1:0] sum_6_q;
  wire [CARRY_BITS-1:0] carry = sum_6_q[FRACTION+:CARRY_BITS];  // signed, in lines
  reg [COUNT_BITS-1:0] count_7_q;
  reg [17:0] line_7_q;  // signed; less than a revolution out of range

  always @(posedge clk) begin
    sum_6_q   <= {{CARRY_BITS{1'b0}}, angle_5, 2'b01} - errors_5[0+:SUM_BITS] - revolution_error;
    angle_7_q <= sum_6_q[2+:ANGLE_BITS];
    count_7_q <= count_6 + {{(COUNT_BITS - CARRY_BITS) {carry[CARRY_BITS-1]}}, carry};
    line_7_q  <= {2'b00, line_6} + {{(18 - CARRY_BITS) {carry[CARRY_BITS-1]}}, carry};
  end

  localparam [17:0] WHOLE_TURN = LINES[17:0], LINE_MASK = (18'd1 << LINE_BITS) - 18'd1;

  wire [17:0] turn = line_7_q[17] ? WHOLE_TURN : line_7_q < WHOLE_TURN ? 18'd0 : -WHOLE_TURN;
  wire [17:0] line_d = (SPARE_LINES == 0 ? line_7_q : line_7_q + turn) & LINE_MASK;
  wire unused = &{padded, sum_6_q[1:0], line_d[17:16]};

  always @(posedge clk) begin
    out_valid <= valid_7 && !rst;
    if (rst) begin
      {out_angle, out_count, out_line, out_other} <= 0;
    end else if (valid_7) begin
      {out_angle, out_count, out_line, out_other} <= {angle_7_q, count_7_q, line_d[15:0], other_7};
    end
  end

endmodule

`default_nettype wire
