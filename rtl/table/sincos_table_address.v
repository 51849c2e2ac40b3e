// Where in the table the shaft is, from the raw codes alone, and how the index ties it there.
//
// The table's lines are shifted to put the index in the middle of one. The first pulse makes that
// line the anchor, so nothing learned before it is lost. Later pulses put the count back on it by
// the rules of sincos_count, but this count comes earlier and takes its doubt from the raw angle.
// A table that is loaded with an anchor waits for the first pulse.
//
// With COMPARATORS, the line is that of sincos_quarter_count plus the anchor, which keeps the table
// still when an index renumbers those lines. `counted` holds its outputs.
//
// position  node number, and 8 fraction bits; latency 8 clocks
// waiting   do not apply the table; latency 8 clocks
// unready   do not learn from this sample; latency 8 clocks, as is `mismatch`
`timescale 1ns / 1ps
`default_nettype none

module sincos_table_address #(
    parameter LINES       = 2048,
    parameter NODES       = 2048,
    parameter NODE_BITS   = 11,
    parameter LINE_BITS   = LINES > 1 ? $clog2(LINES) : 1,
    parameter COMPARATORS = 0
) (
    input  wire                   clk,
    input  wire                   rst,
    input  wire [            3:0] index_phase,
    input  wire                   load_table,
    input  wire [           15:0] load_anchor,
    input  wire                   load_anchored,
    input  wire [           10:0] sin_0,          // signed; _n: n clocks after the sample entered
    input  wire [           10:0] cos_0,
    input  wire                   valid_6,
    input  wire                   lost_6,
    input  wire                   index_6,
    input  wire [2*LINE_BITS+4:0] counted,
    output reg  [  NODE_BITS+7:0] position,
    output reg                    waiting,
    output reg                    unready,
    output reg                    mismatch,
    output reg  [           15:0] anchor,
    output reg                    anchored
);

  localparam COUNTED = COMPARATORS == 1;
  localparam [3:0] MID_LINE = 8;  // 1/16 line
  localparam OVERSPEED = 28;  // 1/64 line per sample
  localparam SHIFT = LINE_BITS + 8;
  localparam [63:0] SCALE = (64'd1 * NODES << SHIFT) / (64'd1 * LINES);  // nodes per line
  localparam [NODE_BITS-1:0] CLEARING_CLOCKS = NODES[NODE_BITS:1];

  wire [7:0] angle_6;  // 1/256 line

  sincos_coarse_angle coarse_angle (
      .clk      (clk),
      .in_sin   (sin_0),
      .in_cos   (cos_0),
      .shift    (MID_LINE - index_phase),
      .out_angle(angle_6)
  );

  wire unplaced, counted_pulse, rebased, unused_disagrees;
  wire [1:0] quadrant, carry;
  wire [LINE_BITS-1:0] offset, counted_line, anchored_d, moved_anchor_d, merged_d;
  reg [LINE_BITS-1:0] anchored_q, moved_anchor_q, merged_7_q;

  assign {unplaced, counted_pulse, rebased, quadrant, offset, counted_line} = counted;

  sincos_merge merge (
      .middle({2'd0, quadrant, 2'd2} + {2'd0, MID_LINE} - {2'd0, index_phase}),
      .sixteenth(angle_6[7:4]),
      .carry(carry),
      .disagrees(unused_disagrees)
  );

  sincos_line_sum #(
      .LINES(LINES),
      .LINE_BITS(LINE_BITS)
  ) sums[2:0] (
      .line({counted_line, offset, anchored_q}),
      .move({{2{1'b0, anchor[LINE_BITS-1:0]}}, {LINE_BITS{carry[1]}}, carry[0]}),
      .sum ({anchored_d, moved_anchor_d, merged_d})
  );

  always @(posedge clk)
    {anchored_q, moved_anchor_q, merged_7_q} <= {
      anchored_d, moved_anchor_d, merged_d
    };

  // Clock 7: the line.
  wire [7:0] angle_7, unused_travel;
  wire [5:0] step;
  wire [LINE_BITS-1:0] stepped, line_7;
  wire up, down, jumped, seen, fast_up, fast_down, seconded, unused_fresh;
  wire [2:0] unused_jolt;
  reg [LINE_BITS-1:0] stepped_7_q;
  reg [NODE_BITS-1:0] age_q;  // samples since reset
  reg doubtful_q, confirmed_q, pulse_7_q, waiting_7_q, was_waiting_7_q, young_7_q;

  wire in_window = !lost_6 && angle_6[7] != angle_6[6];
  wire pulse = COUNTED ? counted_pulse : index_6 && in_window;
  wire obeyed = !COUNTED && (seconded || (pulse && (waiting_7_q || doubtful_q)));
  // Until a second pulse has confirmed the anchor, that is likelier wrong than a sound count.
  wire overrules = COUNTED ? rebased : obeyed && !doubtful_q;
  wire moves_anchor = anchored || COUNTED ? overrules && !confirmed_q : pulse;
  wire doubt = seen && (lost_6 || jumped || fast_up || fast_down);
  wire on_disc = load_anchored && {1'b0, load_anchor} < LINES[16:0];

  sincos_unwrap #(
      .ANGLE_BITS(8)
  ) unwrap (
      .clk   (clk),
      .rst   (rst),
      .valid (valid_6),
      .lost  (lost_6),
      .angle (angle_6),
      .up    (up),
      .down  (down),
      .travel(unused_travel),
      .step  (step),
      .jumped(jumped),
      .jolt  (unused_jolt),
      .held  (angle_7),
      .seen  (seen)
  );

  sincos_range #(
      .LOW (-OVERSPEED),
      .HIGH(OVERSPEED)
  ) step_range (
      .value({{4{step[5]}}, step}),
      .below(fast_down),
      .above(fast_up)
  );

  sincos_index_vote #(
      .LINES    (LINES),
      .LINE_BITS(LINE_BITS),
      .LATE_STEP(1)
  ) index_vote (
      .clk      (clk),
      .rst      (rst),
      .valid    (valid_6),
      .up       (up),
      .down     (down),
      .in_window(in_window),
      .index    (index_6),
      .fresh    (unused_fresh),
      .seconded (seconded)
  );

  sincos_line_counter #(
      .LINES    (LINES),
      .LINE_BITS(LINE_BITS),
      .LATE_STEP(1)
  ) line_counter (
      .clk      (clk),
      .rst      (rst),
      .valid    (valid_6),
      .up       (up),
      .down     (down),
      .mark     (obeyed && !moves_anchor),
      .mark_line(anchor[LINE_BITS-1:0]),
      .stepped  (stepped),
      .line     (line_7)
  );

  always @(posedge clk) begin
    stepped_7_q     <= stepped;
    pulse_7_q       <= valid_6 && pulse && !rst;
    was_waiting_7_q <= waiting_7_q;
    // Clearing the table takes NODES / 2 clocks, so it is over after that many samples.
    young_7_q       <= age_q != CLEARING_CLOCKS;

    if (rst) begin
      {doubtful_q, age_q} <= {(NODE_BITS + 1) {1'b0}};
    end else if (valid_6) begin
      doubtful_q <= doubt || (doubtful_q && !pulse);
      if (age_q != CLEARING_CLOCKS) age_q <= age_q + 1'b1;
    end

    if (rst || (load_table && !on_disc)) begin
      {anchor, anchored, confirmed_q, waiting_7_q} <= 19'd0;
    end else if (load_table) begin
      anchor[LINE_BITS-1:0] <= load_anchor[LINE_BITS-1:0];
      {anchored, confirmed_q, waiting_7_q} <= 3'b111;
    end else if (valid_6 && pulse) begin
      if (moves_anchor) anchor[LINE_BITS-1:0] <= COUNTED ? moved_anchor_q : stepped;
      if (obeyed && anchored) confirmed_q <= 1'b1;
      {anchored, waiting_7_q} <= 2'b10;
    end
  end

  // Clock 8: from lines to nodes, rounded down. With a node per line this is no logic at all.
  wire [NODE_BITS+7:0] position_d;
  wire [SHIFT-1:0] unused_fraction;
  reg disputed_q;  // the last pulse came in another line, and was not obeyed

  wire disputed = pulse_7_q ? line_7 != anchor[LINE_BITS-1:0] : disputed_q;
  wire [LINE_BITS-1:0] table_line_7 = COUNTED ? merged_7_q : line_7;
  wire misplaced = COUNTED ? unplaced || was_waiting_7_q : stepped_7_q != line_7 || disputed;

  assign {position_d, unused_fraction} = {table_line_7, angle_7} * SCALE[SHIFT+1:0];

  always @(posedge clk) begin
    {position, waiting} <= {position_d, waiting_7_q};
    mismatch <= !COUNTED && pulse_7_q && stepped_7_q != anchor[LINE_BITS-1:0] && !was_waiting_7_q;
    unready <= misplaced || waiting_7_q || young_7_q;
    disputed_q <= disputed && !rst && !load_table;
  end

endmodule

`default_nettype wire
