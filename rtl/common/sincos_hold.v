// Gives a sample's word again CLOCKS clocks after `valid`. That takes a delay line, or just one
// register if no other sample can come meanwhile. RAM and `rst` are as in sincos_delay.
`timescale 1ns / 1ps
`default_nettype none

module sincos_hold #(
    parameter BITS = 1,
    parameter CLOCKS = 1,
    parameter SAMPLE_CLOCKS = 1,
    parameter RAM = 0
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            valid,
    input  wire [BITS-1:0] in,
    output wire [BITS-1:0] out
);

  generate
    if (CLOCKS > 1 && SAMPLE_CLOCKS >= CLOCKS) begin : g_register
      wire unused = rst;
      reg [BITS-1:0] word_q;

      always @(posedge clk) if (valid) word_q <= in;

      assign out = word_q;
    end else begin : g_line
      wire unused = valid;

      sincos_delay #(
          .BITS  (BITS),
          .CLOCKS(CLOCKS),
          .RAM   (RAM)
      ) line (
          .clk(clk),
          .rst(rst),
          .in (in),
          .out(out)
      );
    end
  endgenerate

endmodule

`default_nettype wire
