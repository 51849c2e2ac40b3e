// Follows the common level by scaling gains and offsets alike, which leaves the angle alone.
//
// One multiplier scales the four words in turn, so a round takes four ticks, and its last update
// carries all four changes. A round rescales after every four takes. With the table active, a level
// within 1/16 is left as it is: the table's words would not be scaled with the rest.
//
// A rescale leaks into the ripple. That does no harm while the ellipse is held or far off, so it is
// twice as quick then.
//
// slot            the word that this tick scales
// factor, shift   for sincos_gradient
// rescaling       the size of `factor` in a round that rescales
// rescale         this update ends a round that rescales
`timescale 1ns / 1ps
`default_nettype none

module sincos_level_control (
    input wire clk,
    input wire rst,
    input wire abandon,  // the round
    input wire [3:0] rate,
    input wire tick,
    input wire by_distance,
    input wire take,
    input wire tracking,
    input wire held,
    input wire [10:0] level,  // signed, 1/1024
    input wire table_active,
    output reg [1:0] slot,
    output reg [10:0] factor,
    output wire [2:0] shift,
    output wire [9:0] rescaling,
    output wire rescale
);

  // One hexadecimal digit for each rate, from 15 down to 0. At rate 10 a round takes 1/64 of the
  // level's error away.
  localparam [63:0] SHIFTS = 64'h5555_5432_1000_0000, QUICK_SHIFTS = 64'h5555_5543_2100_0000;

  reg [1:0] takes_q;
  reg pending_q, rescale_q, quick_q;

  wire [10:0] error = ~level;
  wire near = level[10:6] == {5{level[10]}};
  wire [4:0] excess = error[10:6] + {{4{!error[10]}}, 1'b1};
  wire decide = tick && &slot;

  always @(posedge clk) begin
    if (rst) begin
      {slot, takes_q, pending_q} <= 5'd0;
    end else if (tick) begin
      slot <= slot + 2'd1;
      takes_q <= takes_q + {1'b0, take};
      pending_q <= (pending_q && !decide) || (take && &takes_q);
    end

    if (rst || abandon || (tick && !by_distance)) rescale_q <= 1'b0;
    else if (decide) rescale_q <= pending_q && !(table_active && near);

    if (rst) factor <= 11'd0;
    else if (decide) factor <= {table_active ? excess : error[10:6], error[5:0]};

    if (decide) quick_q <= held || !tracking;
  end

  assign rescaling = rescale_q ? factor[9:0] ^ {10{factor[10]}} : 10'd0;
  assign shift = quick_q ? QUICK_SHIFTS[{rate, 2'd0}+:3] : SHIFTS[{rate, 2'd0}+:3];
  assign rescale = rescale_q && &slot && by_distance;

endmodule

`default_nettype wire
