// The windings' amplitudes from samples at the carrier's positive peak, or with BOTH at either.
// Half the difference of two peaks is free of the ADC's offset.
//
// out_sin, out_cos  Q1.17 of full scale; they hold until the next sample
// latency           1 clock
`timescale 1ns / 1ps
`default_nettype none

module sincos_resolver_peaks #(
    parameter ADC_BITS = 14,
    parameter BOTH = 1
) (
    input  wire                       clk,
    input  wire                       rst,
    input  wire                       in_valid,
    input  wire signed [ADC_BITS-1:0] in_sin,
    input  wire signed [ADC_BITS-1:0] in_cos,
    input  wire                       in_positive,
    input  wire                       complete,
    output reg                        out_valid,
    output reg signed  [        17:0] out_sin,
    output reg signed  [        17:0] out_cos
);

  function [17:0] amplitude(input [ADC_BITS-1:0] now, input [ADC_BITS-1:0] last, input positive);
    reg [18:0] wide_now, wide_last, swing;
    begin
      wide_now = {{(19 - ADC_BITS) {now[ADC_BITS-1]}}, now} << 18 - ADC_BITS;
      wide_last = {{(19 - ADC_BITS) {last[ADC_BITS-1]}}, last} << 18 - ADC_BITS;
      swing = BOTH == 0 ? wide_now << 1 : positive ? wide_now - wide_last : wide_last - wide_now;
      swing = swing >> 1;
      amplitude = swing[17:0];
    end
  endfunction

  reg [ADC_BITS-1:0] sin_q, cos_q;

  always @(posedge clk) begin
    out_valid <= complete && !rst;
    if (in_valid) begin
      {sin_q, cos_q} <= {in_sin, in_cos};
      out_sin <= amplitude(in_sin, sin_q, in_positive);
      out_cos <= amplitude(in_cos, cos_q, in_positive);
    end
  end

endmodule

`default_nettype wire
