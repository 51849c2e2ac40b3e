// A resolver's front end: from the samples of its two windings to pairs for a core with
// ADC_BITS = 18. docs/resolver.md has the ports.
//
//   carrier -> resolver -> ADC -> window -> phasor -> projection -> power -> watch -> faults
//                                   |                     ^--- shift finder <--'
//                                   '-> peaks, instead, if SAMPLES is 1 or 2
//
// out_sin, out_cos  the windings' amplitudes, in 2^-17 of the ADC's full scale; 0 with any fault
// delay    a pair describes the middle of its window: (3 * SAMPLES - 1) / 2 samples before the
//          window's last, or at the peaks (SAMPLES - 1) / 2
// latency  from that last in_valid: 12 * SAMPLES + 47 clocks, or at the peaks 14
`timescale 1ns / 1ps
`default_nettype none

module sincos_resolver #(
    parameter ADC_BITS = 14,  // 10 to 18
    parameter SAMPLES = 16,  // in a carrier period: 8 to 64, or 1 or 2 at its peaks
    parameter CARRIER_CLOCKS = 10000,  // its length; 0 if the drive excites, and gives in_first
    parameter ADC_PIPELINED = 0  // 1 if a sample is of the `convert` before the latest
) (
    input wire clk,
    input wire rst,
    // The carrier
    input wire sync,
    output wire synced,
    output wire excitation,
    output wire convert,
    // The windings
    input wire in_valid,
    input wire signed [ADC_BITS-1:0] in_sin,
    input wire signed [ADC_BITS-1:0] in_cos,
    input wire in_first,
    input wire in_index,
    // To the core
    output wire out_valid,
    output wire signed [17:0] out_sin,
    output wire signed [17:0] out_cos,
    output wire out_index,
    output wire [4:0] out_fault,
    output wire signed [15:0] shift_sin,  // ahead of the excitation, in 2^-17 period
    output wire signed [15:0] shift_cos
);

  localparam AT_PEAKS = SAMPLES <= 2;
  localparam SAMPLE_CLOCKS = 20;  // at least: a pair is out before the next is begun

  generate
    if (ADC_BITS < 10 || ADC_BITS > 18) begin : g_check_adc_bits
      sincos_error_ADC_BITS_must_be_10_to_18 stop ();
    end
    if (SAMPLES < 1 || SAMPLES > 2 && SAMPLES < 8 || SAMPLES > 64) begin : g_check_samples
      sincos_error_SAMPLES_must_be_1_or_2_or_8_to_64 stop ();
    end
    if (CARRIER_CLOCKS != 0 && AT_PEAKS) begin : g_check_peaks
      sincos_error_CARRIER_CLOCKS_must_be_0_to_sample_at_the_peaks stop ();
    end
    if (CARRIER_CLOCKS != 0 && (CARRIER_CLOCKS < 24 * SAMPLES || CARRIER_CLOCKS > 1 << 18))
    begin : g_check_carrier
      sincos_error_CARRIER_CLOCKS_must_be_0_or_24_a_sample_to_262144 stop ();
    end
    if (ADC_PIPELINED != 0 && ADC_PIPELINED != 1) begin : g_check_pipelined
      sincos_error_ADC_PIPELINED_must_be_0_or_1 stop ();
    end
  endgenerate

  wire first, taken_valid, taken_first, complete, clipped, slipped;
  wire signed [ADC_BITS-1:0] taken_sin, taken_cos;
  wire projected, summed, watched, lost, jumped, askew, sin_stronger, disturbed, unfound;
  wire signed [17:0] sin, cos, sin_quadrature, cos_quadrature;
  wire [20:0] power, sin_power, cos_power, quadrature_power;
  wire signed [20:0] shift_error;

  generate
    if (CARRIER_CLOCKS != 0) begin : g_carrier
      wire [1:0] firsts;
      wire unused = &{in_first, firsts};

      assign first = firsts[ADC_PIPELINED];

      sincos_resolver_carrier #(
          .CLOCKS (CARRIER_CLOCKS),
          .SAMPLES(SAMPLES)
      ) carrier (
          .clk(clk),
          .rst(rst),
          .sync(sync),
          .synced(synced),
          .excitation(excitation),
          .convert(convert),
          .firsts(firsts)
      );
    end else begin : g_drives_carrier
      wire unused = sync;

      assign {first, synced, excitation, convert} = {in_first, 3'b000};
    end
  endgenerate

  sincos_resolver_window #(
      .ADC_BITS(ADC_BITS),
      .SAMPLES(SAMPLES),
      .SAMPLE_CLOCKS(SAMPLE_CLOCKS)
  ) window (
      .clk(clk),
      .rst(rst),
      .in_valid(in_valid),
      .in_sin(in_sin),
      .in_cos(in_cos),
      .in_first(first),
      .in_index(in_index),
      .out_valid(taken_valid),
      .out_sin(taken_sin),
      .out_cos(taken_cos),
      .out_first(taken_first),
      .complete(complete),
      .clipped(clipped),
      .slipped(slipped),
      .index(out_index)
  );

  generate
    if (AT_PEAKS) begin : g_peaks
      wire unused = &{askew, sin_stronger, disturbed, shift_error};

      assign {sin_quadrature, cos_quadrature, shift_sin, shift_cos, unfound} = 0;

      sincos_resolver_peaks #(
          .ADC_BITS(ADC_BITS),
          .BOTH(SAMPLES - 1)
      ) peaks (
          .clk(clk),
          .rst(rst),
          .in_valid(taken_valid),
          .in_sin(taken_sin),
          .in_cos(taken_cos),
          .in_positive(taken_first),
          .complete(complete),
          .out_valid(projected),
          .out_sin(sin),
          .out_cos(cos)
      );
    end else begin : g_mixer
      wire phasor_valid, of_cos;
      wire signed [21:0] x, y;
      wire unused = taken_first;

      sincos_resolver_phasor #(
          .ADC_BITS(ADC_BITS),
          .SAMPLES (SAMPLES)
      ) phasor (
          .clk(clk),
          .rst(rst),
          .in_valid(taken_valid),
          .in_sin(taken_sin),
          .in_cos(taken_cos),
          .complete(complete),
          .out_valid(phasor_valid),
          .out_of_cos(of_cos),
          .out_x(x),
          .out_y(y)
      );

      sincos_resolver_projection projection (
          .clk(clk),
          .rst(rst),
          .in_valid(phasor_valid),
          .in_of_cos(of_cos),
          .in_x(x),
          .in_y(y),
          .shift_sin(shift_sin),
          .shift_cos(shift_cos),
          .out_valid(projected),
          .sin(sin),
          .cos(cos),
          .sin_quadrature(sin_quadrature),
          .cos_quadrature(cos_quadrature)
      );

      sincos_resolver_shifts shifts (
          .clk(clk),
          .rst(rst),
          .step(watched),
          .shift_error(shift_error),
          .sin_stronger(sin_stronger),
          .askew(askew),
          .disturbed(disturbed),
          .shift_sin(shift_sin),
          .shift_cos(shift_cos),
          .unfound(unfound)
      );
    end
  endgenerate

  sincos_resolver_power powers (
      .clk(clk),
      .rst(rst),
      .in_valid(projected),
      .sin(sin),
      .cos(cos),
      .sin_quadrature(sin_quadrature),
      .cos_quadrature(cos_quadrature),
      .out_valid(summed),
      .power(power),
      .sin_power(sin_power),
      .cos_power(cos_power),
      .quadrature_power(quadrature_power),
      .shift_error(shift_error)
  );

  sincos_resolver_watch watch (
      .clk(clk),
      .rst(rst),
      .in_valid(summed),
      .power(power),
      .sin_power(sin_power),
      .cos_power(cos_power),
      .quadrature_power(quadrature_power),
      .out_valid(watched),
      .lost(lost),
      .jumped(jumped),
      .askew(askew),
      .sin_stronger(sin_stronger)
  );

  sincos_resolver_faults faults (
      .clk(clk),
      .rst(rst),
      .in_valid(watched),
      .sin(sin),
      .cos(cos),
      .troubles({slipped, clipped, jumped, lost}),
      .unfound(unfound),
      .disturbed(disturbed),
      .out_valid(out_valid),
      .out_sin(out_sin),
      .out_cos(out_cos),
      .out_fault(out_fault)
  );

endmodule

`default_nettype wire
