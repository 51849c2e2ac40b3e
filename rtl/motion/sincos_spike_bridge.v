// Replaces a single outlier by the angle that the recent steps predict.
//
// A sample is an outlier if its angle is window / 4096 line from that prediction, or its radius
// window / 256 from the last one. The second outlier in a row passes as it is, and so does every
// further one until four samples in a row have been good.
//
// in_residual  the radius less 1, signed Q2.14
// out_shift    signed Q0.ANGLE_BITS lines: out_angle less in_angle
// out_spike    the sample before was bridged, and this one shows that it was a spike
// latency      2 clocks; the outputs hold between samples
`timescale 1ns / 1ps
`default_nettype none

module sincos_spike_bridge #(
    parameter ANGLE_BITS = 18
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire [           7:0] window,
    input  wire                  in_valid,
    input  wire [ANGLE_BITS-1:0] in_angle,
    input  wire [          15:0] in_residual,
    output reg  [ANGLE_BITS-1:0] out_angle,
    output reg  [ANGLE_BITS-1:0] out_shift,
    output reg                   out_bridged,
    output reg                   out_spike
);

  localparam TRUST_SAMPLES = 4;
  localparam WINDOW_SHIFT = ANGLE_BITS - 12;

  // The window's edges are made first, which leaves one subtraction in the loop below.
  wire [ANGLE_BITS+7:0] reach = {{ANGLE_BITS{1'b0}}, window} << WINDOW_SHIFT;
  wire [11:0] radius = {{2{in_residual[15]}}, in_residual[15:6]};
  reg valid_q;
  reg [ANGLE_BITS-1:0] angle_q, ahead_q, behind_q;
  reg [11:0] radius_q, outer_q, inner_q;  // signed Q4.8

  always @(posedge clk) begin
    {valid_q, angle_q, radius_q} <= {in_valid && !rst, in_angle, radius};
    ahead_q <= in_angle + reach[ANGLE_BITS-1:0];
    behind_q <= in_angle - reach[ANGLE_BITS-1:0];
    outer_q <= radius + {4'd0, window};
    inner_q <= radius - {4'd0, window};
  end

  reg [ANGLE_BITS-1:0] predicted_q;
  reg [ANGLE_BITS+1:0] pace_q;  // Q0.(ANGLE_BITS + 2) lines: the mean of about four steps
  reg [11:0] last_radius_q;
  reg [TRUST_SAMPLES-1:0] trust_q;  // fills with ones

  wire [ANGLE_BITS-1:0] step = pace_q[ANGLE_BITS+1:2];
  wire [ANGLE_BITS-1:0] miss = predicted_q - angle_q;
  wire [ANGLE_BITS-1:0] past_ahead = predicted_q - ahead_q, past_behind = predicted_q - behind_q;
  wire [11:0] to_outer = outer_q - last_radius_q, to_inner = inner_q - last_radius_q;
  // Four sign bits, and so one level of logic. It is kept so that synthesis does not add more.
  (* keep *) wire outlier;

  assign outlier =
      !past_ahead[ANGLE_BITS-1] || past_behind[ANGLE_BITS-1] || to_outer[11] || !to_inner[11];

  wire bridge = outlier && trust_q[TRUST_SAMPLES-1] && !out_bridged;
  // Neither a spike nor a step in position is a change of speed.
  wire keep_pace = bridge || outlier && out_bridged;
  wire [ANGLE_BITS+1:0] pace_d = pace_q - {{2{miss[ANGLE_BITS-1]}}, miss};
  wire [ANGLE_BITS-1:0] angle_d = bridge ? predicted_q : angle_q;

  wire unused = &{in_residual[5:0], reach, past_ahead, past_behind, to_outer, to_inner};

  always @(posedge clk) begin
    if (valid_q) begin
      // Both sums are made before the choice between them, which comes late.
      predicted_q <= bridge ? predicted_q + step : angle_q + step;
      if (!keep_pace) pace_q <= pace_d;
      if (!bridge) begin
        last_radius_q <= radius_q;
        trust_q <= outlier ? {TRUST_SAMPLES{1'b0}} : {trust_q[TRUST_SAMPLES-2:0], 1'b1};
      end
      out_angle   <= angle_d;
      out_shift   <= bridge ? miss : {ANGLE_BITS{1'b0}};
      out_bridged <= bridge;
      out_spike   <= out_bridged && !outlier;
    end
    if (rst) begin
      {predicted_q, pace_q, last_radius_q, trust_q}  <= 0;
      {out_angle, out_shift, out_bridged, out_spike} <= 0;
    end
  end

endmodule

`default_nettype wire
