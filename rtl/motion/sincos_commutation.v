// A motor's electrical angle, and the signals of three Hall sensors, from the mechanical angle.
//
// in_angle    unsigned, 2^32 per turn
// in_known    low while the shaft's position within the revolution is unknown
// out_angle   in_angle * pole_pairs + offset; unsigned, 2^16 per pole pair, up to 2 LSB low
// out_valid   in_known, and pole_pairs is 1 to 32. While it is low, so are u, v and w.
// u, v, w     high for half a period from 0, 120 and 240 degrees
// hysteresis  how far past its place an edge comes, in 1/256 of 60 degrees
// latency     4 clocks. There is no strobe: the inputs hold between samples, as do the outputs.
`timescale 1ns / 1ps
`default_nettype none

module sincos_commutation (
    input  wire        clk,
    input  wire        rst,
    input  wire [ 5:0] pole_pairs,
    input  wire [15:0] offset,
    input  wire [ 7:0] hysteresis,
    input  wire [31:0] in_angle,
    input  wire        in_known,
    output reg  [15:0] out_angle,
    output reg         out_valid,
    output reg         u,
    output reg         v,
    output reg         w
);

  localparam [17:0] PATTERNS = {3'b001, 3'b011, 3'b010, 3'b110, 3'b100, 3'b101};  // UVW by sector

  // Shifts and adds, since small devices have no multiplier to spare.
  wire [20:0] angle = in_angle[31:11];
  wire [20:0] times[0:5];
  genvar place;
  generate
    for (place = 0; place < 6; place = place + 1) begin : g_times
      assign times[place] = pole_pairs[place] ? angle << place : 21'd0;
    end
  endgenerate

  reg  [20:0] low_q;
  reg  [20:0] high_q;
  wire [20:0] electrical_d = low_q + high_q + {offset, 5'd0};
  reg  [15:0] electrical_q;
  reg  [15:0] late_q;
  wire [18:0] sixths_d = {1'b0, electrical_q, 2'b00} + {2'b00, electrical_q, 1'b0};
  reg  [ 2:0] sector_q;
  reg  [ 7:0] fraction_q;  // of the sector
  reg  [ 2:0] known_q;

  // One sector on, the pattern is rotated and inverted.
  wire [ 2:0] pattern = PATTERNS[3*sector_q+:3];
  wire        just_ahead = pattern == ~{v, w, u} && fraction_q < hysteresis;
  wire        just_behind = pattern == ~{w, u, v} && ~fraction_q < hysteresis;

  wire        unused = &{in_angle[10:0], electrical_d[4:0], sixths_d[7:0]};

  always @(posedge clk) begin
    low_q <= times[0] + times[1] + times[2];
    high_q <= times[3] + (times[4] | times[5]);
    electrical_q <= electrical_d[20:5];
    {sector_q, fraction_q} <= sixths_d[18:8];
    {out_angle, late_q} <= {late_q, electrical_q};
    {out_valid, known_q} <= {known_q, in_known && pole_pairs != 0 && pole_pairs <= 32};
    if (!known_q[2]) {u, v, w} <= 0;
    else if (!just_ahead && !just_behind) {u, v, w} <= pattern;
    if (rst) {low_q, high_q, electrical_q, late_q, out_angle, known_q, out_valid, u, v, w} <= 0;
  end

endmodule

`default_nettype wire
