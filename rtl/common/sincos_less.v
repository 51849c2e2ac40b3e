// Whether a < b, unsigned. Combinational.
//
// This is plain logic, which shrinks to a few LUTs where a setting is constant. The operator would
// keep its carry chain, and on an iCE40 take a cell for each bit, or two.
`timescale 1ns / 1ps
`default_nettype none

module sincos_less #(
    parameter BITS = 8
) (
    input  wire [BITS-1:0] a,
    input  wire [BITS-1:0] b,
    output reg             less
);

  integer place;

  always @* begin
    less = 1'b0;
    for (place = 0; place < BITS; place = place + 1) less = a[place] == b[place] ? less : b[place];
  end

endmodule

`default_nettype wire
