// Gives a pair out, or zeros and the reason: to a core, zeros are a lost signal.
//
// A trouble is kept for three more pairs, until it has left the window. After reset, up to 31
// faulty pairs are left out, so that a sound start raises no fault.
//
// disturbed  with in_valid: this pair has a trouble, or follows one
// out_fault  {unfound, troubles}. It holds, also for a pair that is left out.
// latency    1 clock
`timescale 1ns / 1ps
`default_nettype none

module sincos_resolver_faults (
    input  wire               clk,
    input  wire               rst,
    input  wire               in_valid,
    input  wire signed [17:0] sin,
    input  wire signed [17:0] cos,
    input  wire        [ 3:0] troubles,
    input  wire               unfound,
    output wire               disturbed,
    output reg                out_valid,
    output reg signed  [17:0] out_sin,
    output reg signed  [17:0] out_cos,
    output reg         [ 4:0] out_fault
);

  reg [1:0] lingering_q;
  reg [4:0] patience_q;

  wire sound = !disturbed && !unfound;

  assign disturbed = troubles != 0 || lingering_q != 0;

  always @(posedge clk) begin
    out_valid <= in_valid && (sound || patience_q == 0);
    if (in_valid) begin
      {out_sin, out_cos} <= sound ? {sin, cos} : 0;
      out_fault <= {unfound && !disturbed, troubles | (lingering_q != 0 ? out_fault[3:0] : 4'd0)};
      lingering_q <= troubles != 0 ? 3 : lingering_q == 0 ? 0 : lingering_q - 1'b1;
      patience_q <= sound || patience_q == 0 ? 0 : patience_q - 1'b1;
    end
    if (rst) {out_valid, out_sin, out_cos, out_fault, lingering_q, patience_q} <= {44'd0, 5'd31};
  end

endmodule

`default_nettype wire
