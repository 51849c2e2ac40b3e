// The age of the latest sample: clocks since the shaft was where that sample says.
//
// The latency from `entering` to in_valid is timed on the first sample, so it may be anything
// under 256 clocks.
//
// PERIOD        clocks from one sample to the next if that never changes; 0 measures it
// delay_clocks, delay_samples  what counts on top of that latency; the second is signed Q8.10
// latency       the part of the age at in_valid that does not depend on the sample rate
// age           signed; it starts again on the clock after in_valid
// unknown       a sample is overdue, samples are over 65535 clocks apart, or `age` is out of range
`timescale 1ns / 1ps
`default_nettype none

module sincos_sample_age #(
    parameter PERIOD = 0,
    parameter TIME_BITS = 17
) (
    input wire clk,
    input wire rst,
    input wire [15:0] delay_clocks,
    input wire signed [17:0] delay_samples,
    input wire entering,
    input wire in_valid,
    output reg [TIME_BITS-1:0] latency,
    output wire [TIME_BITS:0] age,
    output reg unknown
);

  localparam [31:0] FIXED_PERIOD = PERIOD;
  localparam [17:0] JITTER = 8;  // clocks that a sample may be late by, beside a whole period

  reg entered_q, emerged_q;
  reg [7:0] pipeline_q;
  reg [16:0] since_q, spacing_q;  // the top bit stays once it is set
  reg [17:0] deadline_q;
  reg signed [34:0] lag_q;
  reg [24:0] first_age_q;
  reg [TIME_BITS+1:0] age_q;

  wire [15:0] period = PERIOD > 0 ? FIXED_PERIOD[15:0] : spacing_q[15:0];
  wire [24:0] latency_d = {9'd0, delay_clocks} + {17'd0, pipeline_q};
  wire overdue = PERIOD == 0 && (since_q[16] || spacing_q[16] || {1'b0, since_q} > deadline_q);
  wire in_range = ~|first_age_q[24:TIME_BITS] || &first_age_q[24:TIME_BITS];

  wire unused = &lag_q[9:0];

  assign age = age_q[TIME_BITS:0];

  always @(posedge clk) begin
    {entered_q, emerged_q} <= {entered_q || entering, emerged_q || in_valid};
    if (entered_q && !emerged_q) pipeline_q <= pipeline_q + 8'd1;
    latency <= latency_d[TIME_BITS-1:0];

    if (!since_q[16]) since_q <= since_q + 17'd1;
    if (entering) {spacing_q, since_q} <= {since_q, 17'd1};
    deadline_q <= {spacing_q, 1'b0} + JITTER;
    lag_q <= $signed({1'b0, period}) * delay_samples;

    first_age_q <= latency_d + lag_q[34:10];
    age_q <= in_valid ? first_age_q[TIME_BITS+1:0] : age_q + 1'b1;
    unknown <= overdue || !in_range || age_q[TIME_BITS+1] != age_q[TIME_BITS];

    if (rst) begin
      {entered_q, emerged_q, pipeline_q, age_q, lag_q, first_age_q, latency, unknown} <= 0;
      {since_q, spacing_q, deadline_q} <= {{2{17'h10000}}, 18'd0};
    end
  end

endmodule

`default_nettype wire
