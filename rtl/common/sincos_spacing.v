// Keeps samples at least CLOCKS clocks apart, by dropping any that comes sooner.
//
// overrun  a sample was dropped; from the next clock until `clear`. A drop wins over a clear.
// latency  none
`timescale 1ns / 1ps
`default_nettype none

module sincos_spacing #(
    parameter CLOCKS = 32
) (
    input  wire clk,
    input  wire rst,
    input  wire clear,
    input  wire in_valid,
    output wire out_valid,
    output wire overrun
);

  generate
    if (CLOCKS > 1) begin : g_spaced
      localparam BITS = $clog2(CLOCKS);
      localparam [31:0] WAIT = CLOCKS - 2;

      reg [BITS:0] wait_q;  // negative once a sample may come
      reg overrun_q;
      wire ready = wait_q[BITS];

      always @(posedge clk) begin
        if (rst) wait_q <= {(BITS + 1) {1'b1}};
        else if (!ready) wait_q <= wait_q - 1'b1;
        else if (in_valid) wait_q <= WAIT[BITS:0];
        overrun_q <= !rst && ((in_valid && !ready) || (overrun_q && !clear));
      end

      assign {out_valid, overrun} = {in_valid && ready, overrun_q};
    end else begin : g_every_clock
      wire unused = &{clk, rst, clear};

      assign {out_valid, overrun} = {in_valid, 1'b0};
    end
  endgenerate

endmodule

`default_nettype wire
