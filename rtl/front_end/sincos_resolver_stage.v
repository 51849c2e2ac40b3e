// sincos_resolver as the tops build it, with its delay; or wires, if RESOLVER is 0.
//
// CODE_BITS  18 for a resolver, or else ADC_BITS
// in_index   where the drive excites and takes several samples a period, it marks the first
// in_clocks, in_samples, out_clocks, out_samples  the delay from the instant that a sample
//            describes to its valid, as sincos_advance takes it
`timescale 1ns / 1ps
`default_nettype none

module sincos_resolver_stage #(
    parameter RESOLVER = 1,
    parameter ADC_BITS = 14,
    parameter CODE_BITS = 18,
    parameter SAMPLES = 16,
    parameter CARRIER_CLOCKS = 10000,
    parameter ADC_PIPELINED = 0
) (
    input wire clk,
    input wire rst,
    input wire sync,
    output wire excitation,
    output wire convert,
    output wire [4:0] fault,
    input wire in_valid,
    input wire [ADC_BITS-1:0] in_sin,
    input wire [ADC_BITS-1:0] in_cos,
    input wire in_index,
    input wire [15:0] in_clocks,
    input wire [17:0] in_samples,
    output wire out_valid,
    output wire [CODE_BITS-1:0] out_sin,
    output wire [CODE_BITS-1:0] out_cos,
    output wire out_index,
    output wire [15:0] out_clocks,
    output wire [17:0] out_samples
);

  generate
    if (RESOLVER != 0 && RESOLVER != 1) begin : g_check_resolver
      sincos_error_RESOLVER_must_be_0_or_1 stop ();
    end
    if (RESOLVER == 1 && CARRIER_CLOCKS > 50000) begin : g_check_carrier
      sincos_error_CARRIER_CLOCKS_must_be_at_most_50000 stop ();
    end

    if (RESOLVER == 1) begin : g_resolver
      localparam AT_PEAKS = SAMPLES <= 2, STRIDE = AT_PEAKS ? 1 : SAMPLES;
      localparam LATENCY = AT_PEAKS ? 14 : 12 * SAMPLES + 47;
      localparam HALF_SAMPLES = (AT_PEAKS ? SAMPLES : 3 * SAMPLES) - 1 + 2 * ADC_PIPELINED;
      // What is given in clocks also lengthens the time over which the velocity is taken, and so
      // lowers its noise. That is as much of the delay as sincos_advance has room for.
      localparam [31:0] PAIRS =  // Q.10
      CARRIER_CLOCKS == 0 ? (512 * HALF_SAMPLES + STRIDE / 2) / STRIDE :
          CARRIER_CLOCKS > 30000 ? 768 : 0;
      localparam [31:0] CLOCKS =
          LATENCY + CARRIER_CLOCKS * HALF_SAMPLES / (2 * STRIDE) - CARRIER_CLOCKS * PAIRS / 1024;
      localparam MARKED = CARRIER_CLOCKS == 0 && SAMPLES > 1;

      wire unused = &in_samples;

      assign {out_clocks, out_samples} = {in_clocks + CLOCKS[15:0], PAIRS[17:0]};

      /* verilator lint_off PINCONNECTEMPTY */
      sincos_resolver #(
          .ADC_BITS(ADC_BITS),
          .SAMPLES(SAMPLES),
          .CARRIER_CLOCKS(CARRIER_CLOCKS),
          .ADC_PIPELINED(ADC_PIPELINED)
      ) resolver (
          .clk(clk),
          .rst(rst),
          .sync(sync),
          .synced(),
          .excitation(excitation),
          .convert(convert),
          .in_valid(in_valid),
          .in_sin(in_sin),
          .in_cos(in_cos),
          .in_first(in_index),
          .in_index(in_index && !MARKED),
          .out_valid(out_valid),
          .out_sin(out_sin),
          .out_cos(out_cos),
          .out_index(out_index),
          .out_fault(fault),
          .shift_sin(),
          .shift_cos()
      );
      /* verilator lint_on PINCONNECTEMPTY */
    end else begin : g_encoder
      wire unused = &{clk, rst, sync};

      assign {excitation, convert, fault} = 0;
      assign {out_valid, out_sin, out_cos, out_index} = {in_valid, in_sin, in_cos, in_index};
      assign {out_clocks, out_samples} = {in_clocks, in_samples};
    end
  endgenerate

endmodule

`default_nettype wire
