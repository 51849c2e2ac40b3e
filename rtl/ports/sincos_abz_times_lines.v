// A setting times LINES, as a sum of shifts: it is not worth a multiplier.
//
// latency  1 clock
`timescale 1ns / 1ps
`default_nettype none

module sincos_abz_times_lines #(
    parameter BITS  = 24,
    parameter LINES = 2048
) (
    input  wire                        clk,
    input  wire [            BITS-1:0] setting,
    output reg  [BITS+$clog2(LINES):0] product
);

  localparam LINE_BITS = $clog2(LINES) + 1;
  localparam [31:0] LINES_WORD = LINES;

  wire [BITS+LINE_BITS-1:0] wide = {{LINE_BITS{1'b0}}, setting};
  reg [BITS+LINE_BITS-1:0] product_d;
  integer place;

  always @* begin
    product_d = 0;
    for (place = 0; place < LINE_BITS; place = place + 1) begin
      if (LINES_WORD[place]) product_d = product_d + (wide << place);
    end
  end

  always @(posedge clk) product <= product_d;

endmodule

`default_nettype wire
