// Follows the common level by scaling gains and offsets alike, which leaves the angle alone.
//
// One multiplier scales the four words in turn, so a round takes four ticks, and its last update
// carries all four changes. A round rescales after every four takes. With the table active, a level
// within 1/16 is left as it is: the table's words would not be scaled with the rest.
//
// A rescale leaks into the ripple. So from reset it is gentle, and the ellipse waits until the
// level is within 1/16. Both end for good once the core tracks, or a sweep finds an error that
// outweighs the leak, or the shaft is so fast that a line holds little of it.
//
// waiting         the ellipse is not to be learned yet
// slot            the word that this tick scales
// factor, shift   for sincos_gradient; `shift` is signed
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
    input wire slow,
    input wire large_error,
    input wire [10:0] level,  // signed, 1/1024
    input wire table_active,
    output wire waiting,
    output reg [1:0] slot,
    output reg [10:0] factor,
    output wire [5:0] shift,
    output wire rescale
);

  // At rate 10 a round takes 1/64 of the level's error away, and twice that if hurried.
  localparam [4:0] HALVINGS = 6, FASTEST = 5;

  reg [1:0] takes_q;
  reg pending_q, rescale_q, started_q, hurried_q;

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

    if (rst) started_q <= 1'b0;
    else if (tick && (tracking || large_error || (take && !slow))) started_q <= 1'b1;

    if (decide) hurried_q <= started_q && !tracking;
  end

  wire [4:0] eager_rate = {1'b0, rate} + {4'd0, hurried_q};

  assign waiting = rate != 4'd0 && !started_q && !near;
  assign shift =       eager_rate > HALVINGS + FASTEST ? {1'b0, FASTEST} : {1'b0, eager_rate} - {1'b0, HALVINGS};
  assign rescale = rescale_q && &slot && by_distance;

endmodule

`default_nettype wire
