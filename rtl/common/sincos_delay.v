// A delay of CLOCKS clocks, or a wire for 0. Tie `rst` low where the contents need no reset.
//
// With RAM = 1 the words wait in a sincos_ram_delay. That needs `rst`, which then does not clear them.
`timescale 1ns / 1ps
`default_nettype none

module sincos_delay #(
    parameter BITS = 1,
    parameter CLOCKS = 1,
    parameter RAM = 0
) (
    input  wire            clk,
    input  wire            rst,
    input  wire [BITS-1:0] in,
    output wire [BITS-1:0] out
);

  generate
    if (CLOCKS == 0) begin : g_wire
      wire unused = &{clk, rst};

      assign out = in;
    end else if (RAM != 0) begin : g_ram
      sincos_ram_delay #(
          .BITS (BITS),
          .STEPS(CLOCKS)
      ) line (
          .clk(clk),
          .rst(rst),
          .clear(1'b0),
          .step(1'b1),
          .in(in),
          .out(out)
      );
    end else begin : g_stages
      reg  [    CLOCKS*BITS-1:0] stages_q;
      wire [(CLOCKS+1)*BITS-1:0] taps = {stages_q, in};

      always @(posedge clk) stages_q <= rst ? {(CLOCKS * BITS) {1'b0}} : taps[CLOCKS*BITS-1:0];

      assign out = taps[CLOCKS*BITS+:BITS];
    end
  endgenerate

endmodule

`default_nettype wire
