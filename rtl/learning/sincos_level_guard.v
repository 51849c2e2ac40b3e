// Lets the ellipse learn only an error that exceeds what the level can have leaked into it.
//
// `bound` is the level's largest recent change per line. Along a stroke the leak cancels from line
// to line, so the change that is tolerated doubles with each line past the fourth, up to 1/8. A
// sudden slope holds learning before its line has closed. It begins a new stroke if the level does
// change: a harmonic would be as steep in every line.
//
// All sizes are in 1/2048.
// error        half the largest in the last sweep; repeated: the sweep before agreed
// rescaling    the change that the core itself is making to the level
// released     the bound is within the tolerance, or within an error that has repeated
// held         it is not, or a slope is new
// level_moves  the bound is over 1/64, and over the error; outweighs: the error is not far under it
// lines        of this stroke, up to 63. A stroke of barely a line `closes` one, and completes none.
`timescale 1ns / 1ps
`default_nettype none

module sincos_level_guard (
    input wire clk,
    input wire rst,
    input wire tick,
    input wire take,
    input wire closes,
    input wire line,
    input wire backward,
    input wire tracking,
    input wire slow,
    input wire aliased,
    input wire [8:0] closure,
    input wire [8:0] slope,
    input wire [9:0] rescaling,
    input wire [9:0] error,
    input wire repeated,
    output reg released,
    output wire held,
    output reg level_moves,
    output reg outweighs,
    output reg [5:0] lines
);

  localparam [3:0] SHORT_LINES = 3;
  localparam [5:0] LONG_LINES = 63;

  reg [9:0] bound_q;
  reg [1:0] laps_q;
  reg backward_q, started_q, steep_q;
  wire [9:0] tolerance;

  assign tolerance[0] = 1'b1;

  genvar place;
  generate
    for (place = 1; place < 10; place = place + 1) begin : g_tolerance
      wire reached = |lines[5:4] || lines[3:0] > SHORT_LINES + place[3:0];

      assign tolerance[place] = reached && (place < 8 || !tracking);
    end
  endgenerate

  // An error, and learning it, can change the radius by eight times `error`.
  wire [12:0] own = {error, 3'd0};
  wire [9:0] change = {1'b0, closure} | rescaling;
  wire counts = own < {3'd0, change} || !released;
  wire onset = tracking && |(slope & ~{2'd0, tolerance[6:0]}) && {bound_q, 2'd0} < {3'd0, slope}
      && own < {4'd0, slope};
  // The bound outlasts a short stroke, and soon fades on a long one.
  wire fades = line && (lines != 6'd0 || &laps_q);
  wire [9:0] faded = bound_q >> fades;
  wire tolerated = (bound_q & ~tolerance) == 10'd0;

  wire explained = repeated && !(error < bound_q);
  // Such a bound would hold the learning again once the error has shrunk.
  wire spent = explained && !counts && |lines[5:2];

  assign held = steep_q || !released;

  always @(posedge clk) begin
    if (rst) begin
      {laps_q, backward_q, started_q, steep_q, released, level_moves, outweighs} <= 8'd0;
    end else if (tick) begin
      if (line)
        {backward_q, laps_q, started_q} <= {backward, laps_q + 2'd1, started_q || laps_q[0]};
      steep_q <= onset || (steep_q && !line);
      released <= started_q && (tolerated || explained);
      level_moves <= |bound_q[9:5] && {error, 1'b0} < {1'b0, bound_q};
      outweighs <= !(error < bound_q >> 2);
    end

    if (rst || (tick && spent)) bound_q <= 10'd0;
    else if (tick) bound_q <= counts && faded < change ? change : faded;
    // No stroke is short at a speed at which the angle may only seem to reverse.
    if (rst || (tick && steep_q && counts)) lines <= 6'd0;
    else if (tick && take && !slow && (aliased || !tracking)) lines <= LONG_LINES;
    else if (tick && (closes || line) && backward != backward_q) lines <= 6'd0;
    else if (tick && line && lines != LONG_LINES) lines <= lines + 6'd1;
  end

endmodule

`default_nettype wire
