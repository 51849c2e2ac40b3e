// Follows a quadrature counter, however far it goes between samples, and checks it against the
// index by the rules of sincos_count. Its lines begin at the comparators' edges, not the angle's.
//
// in_counter  as in sincos_core; `lost` comes one clock later
// too_fast    the sample came a revolution after the one before, or 128 lines, which are not counted
// lines       signed; move: the same with any repair
// stepped     where `lines` lead; offset: the line in which the index came
// vouched     the doubt may end: a pulse agrees with the last, and nothing has `jumped` in between.
//             A leap, or jumps on more than two samples in a row or apart, may have cost whole
//             revolutions, which no index shows.
// rebased     an index renumbers the lines, but moves no count
// latency     2 clocks for too_fast and `lines`, 3 for `stepped`, 4 for `offset` and 5 for the rest. All
//             hold until the next sample, but those two only until clock 5.
`timescale 1ns / 1ps
`default_nettype none

module sincos_quarter_count #(
    parameter LINES = 2500,
    parameter LINE_BITS = 12
) (
    input wire clk,
    input wire rst,
    input wire [3:0] index_phase,
    input wire in_valid,
    input wire [33:0] in_counter,
    input wire lost,
    input wire doubtful,  // as the sample before left these three
    input wire jumped,
    input wire leapt,
    output wire [1:0] quadrant,
    output reg skipped,
    output reg too_fast,
    output reg [13:0] lines,
    output reg [LINE_BITS-1:0] stepped,
    output reg [LINE_BITS-1:0] offset,
    output reg pulse,
    output reg vouched,
    output reg mismatch,
    output reg rebased,
    output reg homed,
    output reg [LINE_BITS-1:0] line,
    output reg [17:0] move
);

  localparam LIMIT = LINES > 1 && LINES < 128 ? LINES : 128;
  localparam [17:0] TURN = LINES[17:0];

  function within_limit(input [13:0] distance);
    within_limit = (distance[12:0] ^ {13{distance[13]}}) < LIMIT[12:0];
  endfunction

  // Clock 1: the counter.
  reg [4:1] valid_q;
  reg [15:0] quarters_q, at_index_q;
  reg [13:0] before_q;  // lines
  reg started_q, indexed_q;

  assign quadrant = quarters_q[1:0];

  always @(posedge clk) begin
    valid_q   <= rst ? 4'd0 : {valid_q[3:1], in_valid};
    started_q <= !rst && (started_q || in_valid);
    if (in_valid) begin
      {at_index_q, quarters_q} <= in_counter[31:0];
      {indexed_q, skipped} <= started_q ? in_counter[33:32] : 2'b00;  // else of no known time
      before_q <= started_q ? quarters_q[15:2] : in_counter[15:2];
    end
  end

  // Clock 2: the lines since the sample before, and since the index.
  wire [13:0] lines_d = quarters_q[15:2] - before_q;
  wire [1:0] carry;
  wire unused_disagrees;
  reg [13:0] past_q;

  sincos_merge index_line (
      .middle({2'd0, at_index_q[1:0], 2'd2}),
      .sixteenth(index_phase),
      .carry(carry),
      .disagrees(unused_disagrees)
  );

  always @(posedge clk) begin
    {too_fast, lines} <= within_limit(lines_d) ? {1'b0, lines_d} : {1'b1, 14'd0};
    past_q <= quarters_q[15:2] - at_index_q[15:2] - {{12{carry[1]}}, carry};
  end

  // Clocks 3 and 4: where the count is, and where the index says that it is.
  wire [17:0] wide_lines = {{4{lines[13]}}, lines}, wide_past = {{4{past_q[13]}}, past_q};
  wire [LINE_BITS-1:0] stepped_d, marked_d, offset_d;
  wire unused = &wide_past;
  reg [LINE_BITS-1:0] marked_q;

  sincos_line_sum #(
      .LINES(LINES),
      .LINE_BITS(LINE_BITS)
  ) by_count (
      .line(line),
      .move(wide_lines[LINE_BITS:0]),
      .sum (stepped_d)
  );

  sincos_line_sum #(
      .LINES(LINES),
      .LINE_BITS(LINE_BITS)
  ) by_index (
      .line({LINE_BITS{1'b0}}),
      .move(wide_past[LINE_BITS:0]),
      .sum (marked_d)
  );

  sincos_line_sum #(
      .LINES(LINES),
      .LINE_BITS(LINE_BITS)
  ) between (
      .line(stepped),
      .move(-{1'b0, marked_q}),
      .sum (offset_d)
  );

  always @(posedge clk) begin
    {stepped, marked_q, offset} <= {stepped_d, marked_d, offset_d};
    if (valid_q[2]) pulse <= indexed_q && !lost && within_limit(past_q);
  end

  // Clock 5: the verdict. A pulse is over once the shaft has been two lines from it.
  reg [LINE_BITS-1:0] suspect_q;  // the offset of the last pulse
  reg over_q, confirmed_q, clean_q, lasting_q;
  reg [1:0] age_q;  // a 1 for each sample since the first jump
  wire lasting = doubtful && (lasting_q || too_fast || leapt || (jumped && age_q[1]));
  wire clean = clean_q && !jumped;
  wire obeyed = pulse && (doubtful || !homed || (over_q && offset == suspect_q));
  wire mismatch_d = pulse && homed && offset != 0;
  wire repair = mismatch_d && obeyed && (doubtful || confirmed_q);
  wire [17:0] wide_offset = {{(18 - LINE_BITS) {1'b0}}, offset};
  wire [17:0] least = (wide_offset > TURN / 2 ? TURN : 18'd0) - wide_offset;

  always @(posedge clk) begin
    if (valid_q[4]) begin
      {mismatch, rebased} <= {mismatch_d, obeyed && !repair};
      vouched <= pulse && clean && over_q && offset == 0 && !lasting;
      move <= repair ? wide_lines + least : wide_lines;
    end
    if (rst) begin
      {line, suspect_q, over_q, confirmed_q, clean_q, lasting_q, age_q, homed} <= 0;
    end else if (valid_q[4]) begin
      line <= obeyed ? marked_q : stepped;
      over_q <= (past_q[13:1] != 13'd0 && !(&past_q)) || (over_q && !pulse);
      {clean_q, lasting_q} <= {pulse || clean, lasting};
      age_q <= doubtful ? {age_q[0], age_q[0] || jumped} : 2'd0;
      if (pulse) begin
        suspect_q <= obeyed ? 0 : offset;
        {homed, confirmed_q} <= {1'b1, homed && (confirmed_q || (mismatch_d ? obeyed : over_q))};
      end
    end
  end

endmodule

`default_nettype wire
