// Follows where the ABZ output is on the shaft, to tell when it passes the index.
//
// The output may be far behind the shaft, so its place is worked out once, from a sample in the
// index's line and the backlog, and from then on only its own edges move it.
//
// in_place, backlog  signed, in 1/LINES of an edge
// in_marked          in_place is measured from the index; its distance is entering the backlog
// up, down           an edge, as sincos_abz_edges announces it
// known              the output's place has been found
// at_index           3 clocks after an edge: it led into one of the 4 states nearest the index
`timescale 1ns / 1ps
`default_nettype none

module sincos_abz_index #(
    parameter LINES = 2048
) (
    input  wire                      clk,
    input  wire                      clear,
    input  wire [              23:0] resolution,
    input  wire [              27:0] in_place,
    input  wire                      in_marked,
    input  wire [$clog2(LINES)+32:0] backlog,
    input  wire                      up,
    input  wire                      down,
    output reg                       known,
    output wire                      at_index
);

  localparam BITS = $clog2(LINES) + 33;
  localparam [31:0] LINES_WORD = LINES;
  localparam [BITS-1:0] NONE = 0;
  localparam [BITS-1:0] EDGE = {{(BITS - 32) {1'b0}}, LINES_WORD};

  wire [BITS-9:0] quarter_turn;

  sincos_abz_times_lines #(
      .LINES(LINES)
  ) turn_length (
      .clk(clk),
      .setting(resolution),
      .product(quarter_turn)
  );

  // Places are signed, and count from two edges before the index so that `at_index` is one range.
  wire [BITS-1:0] turn = {6'd0, quarter_turn, 2'b00};
  reg  [BITS-1:0] shaft_q;
  reg  [BITS-1:0] found_q;
  reg  [BITS-1:0] place_q;
  reg  [     1:0] marked_q;
  reg             up_q;
  reg             down_q;
  wire            find = marked_q[1] && !known;
  wire [BITS-1:0] moved = (find ? found_q : place_q) + (up_q ? EDGE : down_q ? -EDGE : NONE);
  wire [BITS-1:0] turn_less = place_q - turn;

  assign at_index = known && place_q < 4 * EDGE;

  always @(posedge clk) begin
    marked_q <= {marked_q[0], in_marked};
    up_q     <= up;
    down_q   <= down;
    shaft_q  <= {{(BITS - 28) {in_place[27]}}, in_place} + 2 * EDGE;
    found_q  <= shaft_q - backlog;
    if (find) known <= 1'b1;

    // The clock after an edge is always free to wrap the place into the turn.
    if (find || up_q || down_q) place_q <= moved;
    else if (place_q[BITS-1]) place_q <= place_q + turn;
    else if (!turn_less[BITS-1]) place_q <= turn_less;

    if (clear) {marked_q, known} <= 0;
  end

endmodule

`default_nettype wire
