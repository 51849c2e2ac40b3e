// Judges the raw codes, and with SKEW brings the two channels to one instant.
//
// overrun  a sample came too soon, and was dropped; see sincos_spacing
// code_*   the sample; latency 3 clocks with SKEW, and none without
// the rest what sincos_input_monitor says of it, one clock later and held
`timescale 1ns / 1ps
`default_nettype none

module sincos_input_stage #(
    parameter ADC_BITS = 14,
    parameter SKEW = 1,
    parameter SAMPLE_CLOCKS = 1
) (
    input wire clk,
    input wire rst,
    input wire [7:0] limit_signal,
    input wire [7:0] limit_clip,
    input wire signed [15:0] skew,
    input wire in_valid,
    input wire [ADC_BITS-1:0] in_sin,
    input wire [ADC_BITS-1:0] in_cos,
    input wire in_index,
    input wire aliased,
    input wire clear_overrun,
    output wire overrun,
    output wire code_valid,
    output wire [ADC_BITS-1:0] code_sin,
    output wire [ADC_BITS-1:0] code_cos,
    output wire lost,
    output wire clipped,
    output wire turned,
    output wire repeated,
    output wire stuck,
    output wire straight,
    output wire looping,
    output wire index  // on a sound sample
);

  localparam SKEW_CLOCKS = SKEW == 1 ? 3 : 0;

  wire raw_lost, raw_clipped, raw_turned, raw_repeated, raw_stuck, raw_straight, raw_looping;
  wire taken, index_level;
  reg raw_index_q;

  assign index = index_level && !lost && !clipped;

  sincos_spacing #(
      .CLOCKS(SAMPLE_CLOCKS)
  ) spacing (
      .clk(clk),
      .rst(rst),
      .clear(clear_overrun),
      .in_valid(in_valid),
      .out_valid(taken),
      .overrun(overrun)
  );

  sincos_input_monitor #(
      .ADC_BITS(ADC_BITS)
  ) input_monitor (
      .clk(clk),
      .rst(rst),
      .limit_signal(limit_signal),
      .limit_clip(limit_clip),
      .in_valid(taken),
      .in_sin(in_sin),
      .in_cos(in_cos),
      .aliased(aliased),
      .lost(raw_lost),
      .clipped(raw_clipped),
      .turned(raw_turned),
      .repeated(raw_repeated),
      .stuck(raw_stuck),
      .straight(raw_straight),
      .looping(raw_looping)
  );

  always @(posedge clk) if (taken) raw_index_q <= in_index;

  sincos_delay #(
      .BITS  (6),
      .CLOCKS(SKEW_CLOCKS)
  ) skew_delay (
      .clk(clk),
      .rst(1'b0),
      .in ({raw_turned, raw_repeated, raw_stuck, raw_straight, raw_looping, raw_index_q}),
      .out({turned, repeated, stuck, straight, looping, index_level})
  );

  generate
    if (SKEW == 1) begin : g_skew
      sincos_skew #(
          .ADC_BITS(ADC_BITS)
      ) align (
          .clk(clk),
          .rst(rst),
          .skew(skew),
          .in_valid(taken),
          .in_sin(in_sin),
          .in_cos(in_cos),
          .in_flags({raw_lost, raw_clipped}),
          .out_valid(code_valid),
          .out_sin(code_sin),
          .out_cos(code_cos),
          .out_flags({lost, clipped})
      );
    end else begin : g_no_skew
      wire unused = &skew;

      assign {code_valid, code_sin, code_cos} = {taken, in_sin, in_cos};
      assign {lost, clipped} = {raw_lost, raw_clipped};
    end
  endgenerate

endmodule

`default_nettype wire
