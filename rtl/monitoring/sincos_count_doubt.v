// Says on which samples the count may have slipped, and when an index can be believed again.
//
// A straight path alone may be a flat peak, and a wrong radius alone a change of level. Together
// they are a stuck channel, and show before it has cost a line.
//
// out_doubt  latency 1 clock
// sound      the signs have turned twice since the last doubt, this sample included; combinational
`timescale 1ns / 1ps
`default_nettype none

module sincos_count_doubt (
    input  wire clk,
    input  wire rst,
    input  wire valid,
    input  wire tracking,   // the radius limits are armed
    // From sincos_input_monitor.
    input  wire no_signal,
    input  wire clipped,
    input  wire turned,
    input  wire repeated,
    input  wire straight,
    // From sincos_count and sincos_radius_monitor.
    input  wire seen,
    input  wire overspeed,
    input  wire jumped,
    input  wire lurched,
    input  wire off_range,
    input  wire excess,
    output reg  out_doubt,
    output wire sound
);

  reg excess_q;  // in this quarter line
  reg [1:0] owed_q;  // a 1 for each turn that is still needed

  wire misfit = lurched || off_range || (excess && clipped) || (straight && (excess || excess_q));
  wire doubt =
      (no_signal && seen) || overspeed || jumped || (clipped && repeated) || (tracking && misfit);
  wire [1:0] owed_d = !valid ? owed_q : doubt ? 2'b11 : owed_q >> turned;

  assign sound = !owed_d[0];

  always @(posedge clk) begin
    out_doubt <= doubt;
    owed_q <= rst ? 2'b00 : owed_d;
    if (rst) excess_q <= 1'b0;
    else if (valid) excess_q <= excess || (excess_q && !turned);
  end

endmodule

`default_nettype wire
