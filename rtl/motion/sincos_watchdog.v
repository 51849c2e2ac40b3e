// Notices that the samples have stopped, which a core cannot: it counts samples, not clocks.
//
// limit    the most clocks that may pass from one sample, or from reset, to the next; 0 is off
// stalled  high from the clock after a sample was due until the clock after one comes
// tripped  follows `stalled` up, and stays until `clear`: the shaft may have moved unseen
`timescale 1ns / 1ps
`default_nettype none

module sincos_watchdog #(
    parameter BITS = 24
) (
    input  wire            clk,
    input  wire            rst,
    input  wire [BITS-1:0] limit,
    input  wire            clear,
    input  wire            in_valid,
    output reg             stalled,
    output reg             tripped
);

  generate
    if (BITS < 2 || BITS > 32) begin : g_check_bits
      sincos_error_BITS_must_be_2_to_32 stop ();
    end
  endgenerate

  localparam [BITS-1:0] ONE = 1;

  reg  [BITS-1:0] waited_q;
  wire            stalled_d = !in_valid && limit != 0 && (stalled || waited_q >= limit);

  always @(posedge clk) begin
    waited_q <= in_valid || limit == 0 ? ONE : waited_q + ONE;
    stalled  <= stalled_d;
    tripped  <= stalled_d || tripped && !clear;
    if (rst) {waited_q, stalled, tripped} <= {ONE, 2'b00};
  end

endmodule

`default_nettype wire
