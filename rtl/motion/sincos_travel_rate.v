// The velocity per clock: the travel from one marked sample to the next, over the clocks between.
//
// Marks are at least twice `latency` apart, so that a position carried that far ahead gains little
// noise. The division takes a clock for each bit, which must be over by then.
//
// in_position   its low bits; it wraps
// in_wild       this sample must not be a mark
// in_step       the position has made a step that is no travel
// in_lost       the velocity is 0 and not known, until two more marks have come
// out_velocity  signed, in 2^-FRACTION of in_position's unit; rounded down
`timescale 1ns / 1ps
`default_nettype none

module sincos_travel_rate #(
    parameter WHOLE_BITS = 19,  // of the velocity, with its sign
    parameter FRACTION   = 16,
    parameter TIME_BITS  = 17
) (
    input wire clk,
    input wire rst,
    input wire [TIME_BITS-1:0] latency,
    input wire in_valid,
    input wire [WHOLE_BITS+TIME_BITS-1:0] in_position,
    input wire in_wild,
    input wire in_step,
    input wire in_lost,
    output reg [WHOLE_BITS+FRACTION-1:0] out_velocity,
    output reg out_known
);

  localparam TRAVEL_BITS = WHOLE_BITS + TIME_BITS;
  localparam [31:0] BITS = WHOLE_BITS + FRACTION;

  reg [TRAVEL_BITS-1:0] mark_q;  // inverted, which the subtraction needs
  reg [TIME_BITS:0] timer_q;  // since the mark; the top bit says too long ago
  reg [TIME_BITS-1:0] interval_q;
  reg [TIME_BITS:0] remainder_q;  // signed
  reg [BITS-1:0] quotient_q;  // it takes the place of the dividend, bit by bit
  reg marked_q, due_q, dividing_q, divided_q;

  wire mark = in_valid && !in_wild && !in_step && (due_q || !marked_q);
  wire [TRAVEL_BITS-1:0] travel = in_position + mark_q + 1'b1;
  wire last_bit = timer_q[5:0] == BITS[5:0];

  // Non-restoring division: subtract from a positive remainder, and add to a negative one.
  wire subtract = !remainder_q[TIME_BITS];
  wire [TIME_BITS:0] remainder_d =
      {remainder_q[TIME_BITS-1:0], quotient_q[BITS-1]}
      + ({1'b0, interval_q} ^ {(TIME_BITS + 1) {subtract}}) + {{TIME_BITS{1'b0}}, subtract};

  always @(posedge clk) begin
    if (!timer_q[TIME_BITS]) timer_q <= timer_q + 1'b1;
    due_q <= timer_q[TIME_BITS:1] >= latency;
    {remainder_q, quotient_q} <= {remainder_d, quotient_q[BITS-2:0], !remainder_d[TIME_BITS]};
    {dividing_q, divided_q} <= {dividing_q && !last_bit, dividing_q && last_bit};
    if (divided_q) {out_known, out_velocity} <= {1'b1, quotient_q};

    if (in_step) marked_q <= 1'b0;
    if (mark) begin
      {mark_q, interval_q} <= {~in_position, timer_q[TIME_BITS-1:0]};
      timer_q <= 1;
      {remainder_q, quotient_q} <= {travel[TRAVEL_BITS-1], travel, {FRACTION{1'b0}}};
      {marked_q, due_q, dividing_q, divided_q} <= {2'b10, marked_q, 1'b0};
    end

    if (rst || in_lost || timer_q[TIME_BITS])
      {marked_q, dividing_q, divided_q, out_known, out_velocity} <= 0;
    if (rst) timer_q <= 0;
  end

endmodule

`default_nettype wire
