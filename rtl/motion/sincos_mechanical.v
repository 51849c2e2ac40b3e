// Mechanical angle (the paper's equation 1) and turn count, for any number of lines.
//
// in_count   the low bits of the core's line count
// out_angle  +-(in_line + in_angle) / LINES + offset; unsigned, 2^32 a turn, within 2 LSB
// out_turns  signed, wraps; {out_turns, out_angle} is one number
// preset     a pulse: the turn that out_turns shows now is given the number preset_turns
// latency    4 clocks. There is no strobe: the inputs hold between samples, as do the outputs.
`timescale 1ns / 1ps
`default_nettype none

module sincos_mechanical #(
    parameter ANGLE_BITS = 18,
    parameter LINES      = 2048
) (
    input  wire                     clk,
    input  wire                     rst,
    input  wire                     invert,
    input  wire [             31:0] offset,
    input  wire                     preset,
    input  wire [             31:0] preset_turns,
    input  wire [   ANGLE_BITS-1:0] in_angle,
    input  wire [             15:0] in_line,
    input  wire [$clog2(LINES)+1:0] in_count,
    output reg  [             31:0] out_angle,
    output reg  [             31:0] out_turns
);

  localparam LINE_BITS = $clog2(LINES);
  localparam SLIP_BITS = LINE_BITS + 2;
  localparam [31:0] LINES_WORD = LINES;
  // 2^LINE_BITS / LINES in Q1.33, rounded down so that the angle never reaches a whole turn.
  localparam [63:0] STRETCH = (64'd1 << (33 + LINE_BITS)) / {32'd0, LINES_WORD};
  localparam signed [SLIP_BITS-1:0] HALF_TURN = LINES_WORD[SLIP_BITS:1];

  wire [ANGLE_BITS+49:0] padded = {in_line, in_angle, 34'd0};
  wire [           33:0] fraction = padded[ANGLE_BITS+LINE_BITS+:34];  // of 2^LINE_BITS lines
  wire [           51:0] low;
  wire [           51:0] high;
  wire [           66:0] angle_d = {high[49:0], 17'd0} + {15'd0, low};  // Q0.67 turns
  reg  [           31:0] angle_q;

  sincos_product low_half (
      .clk    (clk),
      .rst    (rst),
      .a      ({1'b0, fraction[16:0]}),
      .b      (STRETCH[33:0]),
      .product(low)
  );

  sincos_product high_half (
      .clk    (clk),
      .rst    (rst),
      .a      ({1'b0, fraction[33:17]}),
      .b      (STRETCH[33:0]),
      .product(high)
  );

  // The count and the line move together, in a repair too, but for two events. When the line wraps
  // they slip by a whole turn. At homing they slip by any amount, and the nearer turn is taken.
  wire       [         17:0] line = {2'b00, in_line};
  wire       [SLIP_BITS-1:0] lead_d = in_count - line[SLIP_BITS-1:0];
  reg        [SLIP_BITS-1:0] lead_q;
  reg signed [SLIP_BITS-1:0] slip_q;
  reg                        forwards_q;
  reg                        backwards_q;
  reg        [         31:0] turns_q;
  reg        [         31:0] turns_offset_q;

  wire                       unused = &{padded, line, high[51:50], angle_d[34:0]};

  always @(posedge clk) begin
    lead_q      <= lead_d;
    slip_q      <= lead_d - lead_q;
    forwards_q  <= slip_q > HALF_TURN;
    backwards_q <= slip_q < -HALF_TURN;
    turns_q     <= turns_q + {{31{backwards_q}}, forwards_q || backwards_q};
    angle_q     <= angle_d[66:35];
    if (preset) turns_offset_q <= turns_offset_q + preset_turns - out_turns;
    {out_turns, out_angle} <=
        {turns_offset_q, offset} + ({turns_q, angle_q} ^ {64{invert}}) + {63'd0, invert};
    if (rst) begin
      {lead_q, slip_q, forwards_q, backwards_q} <= 0;
      {turns_q, angle_q, turns_offset_q, out_turns, out_angle} <= 0;
    end
  end

endmodule

`default_nettype wire
