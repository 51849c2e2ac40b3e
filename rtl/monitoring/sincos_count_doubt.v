// Says on which samples the count may have slipped.
//
// latency  1 clock
`timescale 1ns / 1ps
`default_nettype none

module sincos_count_doubt (
    input  wire clk,
    input  wire tracking,   // the radius limits are armed
    input  wire seen,
    input  wire no_signal,
    input  wire clipped,
    input  wire overspeed,
    input  wire off_range,
    input  wire excess,
    output reg  out_doubt
);

  wire misfit = off_range || (excess && clipped);

  always @(posedge clk) out_doubt <= (no_signal && seen) || overspeed || (tracking && misfit);

endmodule

`default_nettype wire
