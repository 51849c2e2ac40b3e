// Says on which samples the count may have slipped, and when an index can be believed again.
//
// A straight path alone may be a flat peak, a stray loop an offset that is corrected, and a wrong
// radius a change of level. With a wrong radius, either path is a broken input.
//
// out_doubt  latency 1 clock
// sound      the signs have turned twice since the last doubt, this sample included; combinational
`timescale 1ns / 1ps
`default_nettype none

module sincos_count_doubt (
    input wire clk,
    input wire rst,
    input wire valid,
    input wire tracking,  // the radius limits are armed
    // From sincos_input_monitor.
    input wire no_signal,
    input wire clipped,
    input wire turned,
    input wire repeated,
    input wire astray,  // the path is straight, or loops beside the origin
    // From sincos_count and sincos_radius_monitor.
    input wire seen,
    input wire overspeed,
    input wire jumped,
    input wire [2:0] jolt,
    input wire off_range,
    input wire excess,
    input wire too_small,
    // From sincos_supervisor.
    input wire upset,  // the radius is an outlier, and off by 1/16
    input wire troubled,
    output reg out_doubt,
    output wire sound
);

  reg swollen_q;  // the radius was too large in this quarter line
  reg [1:0] jolt_q;
  reg [1:0] owed_q;  // a 1 for each turn that is still needed

  // No shaft changes its speed sharply and at once back, or just as the radius jumps.
  wire lurched = |(jolt[1:0] &{jolt_q[0], jolt_q[1]}) || (upset && |{jolt[2], jolt_q});
  // No level swings from too large to too small within a quarter line.
  wire swung = swollen_q && excess && too_small && troubled;
  wire unsound = lurched || swung || off_range || (astray && (excess || swollen_q));
  wire doubt =
      (no_signal && seen) || overspeed || jumped || (clipped && repeated) || (tracking && unsound);
  wire [1:0] owed_d = !valid ? owed_q : doubt ? 2'b11 : owed_q >> turned;

  assign sound = !owed_d[0];

  always @(posedge clk) begin
    out_doubt <= doubt;
    owed_q <= rst ? 2'b00 : owed_d;
    if (rst) {swollen_q, jolt_q} <= 3'd0;
    else if (valid)
      {swollen_q, jolt_q} <= {(excess && !too_small) || (swollen_q && !turned), jolt[1:0]};
  end

endmodule

`default_nettype wire
