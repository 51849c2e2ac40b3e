// Which line an angle belongs to, given a rough position: the one that puts it nearest.
// Combinational.
//
// middle     the rough position, from the start of its line; signed, 1/16 line
// sixteenth  the angle's top bits
// carry      signed lines, from that of `middle`
// disagrees  the two are 7/16 line or more apart, so the other line is nearly as likely
`timescale 1ns / 1ps
`default_nettype none

module sincos_merge (
    input  wire [5:0] middle,
    input  wire [3:0] sixteenth,
    output wire [1:0] carry,
    output wire       disagrees
);

  wire [3:0] margin;

  assign {carry, margin} = middle - {2'd0, sixteenth} + 6'd7;
  assign disagrees = margin == 4'd0 || &margin;

endmodule

`default_nettype wire
