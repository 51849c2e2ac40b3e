// The samples of a serial ADC, or of a parallel one on its own clock. The parameters are those of
// sincos_encoder.
//
// out_sin, out_cos  two's complement
// dropped           a pulse: a sample was lost, or a trigger came too soon
// delay_clocks, delay_samples  constant: from the sampling instant to out_valid, as sincos_advance
//                   takes them
`timescale 1ns / 1ps
`default_nettype none

module sincos_adc #(
    parameter ADC_BITS = 14,
    parameter PARALLEL_ADC = 0,
    parameter ADC_OFFSET_BINARY = 0,
    parameter ADC_WORD_BITS = 16,
    parameter ADC_LEAD_BITS = 16,
    parameter ADC_PIPELINED = 0,
    parameter ADC_HALF_CLOCKS = 3,
    parameter ADC_QUIET_CLOCKS = 4,
    parameter ADC_PERIOD = 1,
    parameter ADC_RESET_WORD = 0,
    parameter ADC_WAKE_CLOCKS = 0
) (
    input  wire                clk,
    input  wire                rst,
    input  wire                trigger,
    input  wire                index,
    output wire                adc_cs_n,
    output wire                adc_sclk,
    output wire                adc_sdi,
    input  wire                adc_sdo_sin,
    input  wire                adc_sdo_cos,
    input  wire                adc_clk,
    input  wire                adc_valid,
    input  wire [ADC_BITS-1:0] adc_sin,
    input  wire [ADC_BITS-1:0] adc_cos,
    output wire                out_valid,
    output wire [ADC_BITS-1:0] out_sin,
    output wire [ADC_BITS-1:0] out_cos,
    output wire                out_index,
    output wire                dropped,
    output wire [        15:0] delay_clocks,
    output wire [        17:0] delay_samples
);

  generate
    if (PARALLEL_ADC != 0 && PARALLEL_ADC != 1) begin : g_check_parallel_adc
      sincos_error_PARALLEL_ADC_must_be_0_or_1 stop ();
    end
    if (ADC_OFFSET_BINARY != 0 && ADC_OFFSET_BINARY != 1) begin : g_check_offset_binary
      sincos_error_ADC_OFFSET_BINARY_must_be_0_or_1 stop ();
    end
    if (PARALLEL_ADC == 0 && ADC_WORD_BITS < ADC_BITS) begin : g_check_word_bits
      sincos_error_ADC_WORD_BITS_must_be_at_least_ADC_BITS stop ();
    end
    if (ADC_PERIOD < 0 || ADC_PERIOD > 65535) begin : g_check_period
      sincos_error_ADC_PERIOD_must_be_0_to_65535 stop ();
    end
  endgenerate

  localparam [31:0] PERIOD = ADC_PERIOD;
  localparam [31:0] CROSSING_CLOCKS = 3;
  localparam [31:0] READ_CLOCKS = 2 * (ADC_LEAD_BITS + ADC_WORD_BITS) * ADC_HALF_CLOCKS;

  wire [ADC_BITS-1:0] mid_scale = {ADC_OFFSET_BINARY == 1, {(ADC_BITS - 1) {1'b0}}};
  wire [ADC_BITS-1:0] raw_sin, raw_cos;

  generate
    if (PARALLEL_ADC == 1) begin : g_parallel
      wire unused = &{trigger, adc_sdo_sin, adc_sdo_cos};

      assign {adc_cs_n, adc_sclk, adc_sdi} = 3'b110;
      assign {delay_clocks, delay_samples} = {CROSSING_CLOCKS[15:0], 18'd0};

      sincos_crossing #(
          .BITS(2 * ADC_BITS + 1)
      ) crossing (
          .in_clk(adc_clk),
          .in_valid(adc_valid),
          .in_data({index, adc_sin, adc_cos}),
          .clk(clk),
          .rst(rst),
          .out_valid(out_valid),
          .out_data({out_index, raw_sin, raw_cos}),
          .overrun(dropped)
      );
    end else begin : g_serial
      wire [ADC_WORD_BITS-1:0] sin, cos;
      wire unused = &{adc_clk, adc_valid, adc_sin, adc_cos, sin, cos};

      assign {raw_sin, raw_cos} = {sin[ADC_WORD_BITS-1-:ADC_BITS], cos[ADC_WORD_BITS-1-:ADC_BITS]};
      assign {delay_clocks, delay_samples} = {READ_CLOCKS[15:0], 7'd0, ADC_PIPELINED == 1, 10'd0};

      sincos_serial_adc #(
          .BITS(ADC_WORD_BITS),
          .LEAD_BITS(ADC_LEAD_BITS),
          .PIPELINED(ADC_PIPELINED),
          .HALF_CLOCKS(ADC_HALF_CLOCKS),
          .QUIET_CLOCKS(ADC_QUIET_CLOCKS),
          .RESET_WORD(ADC_RESET_WORD),
          .WAKE_CLOCKS(ADC_WAKE_CLOCKS)
      ) adc (
          .clk(clk),
          .rst(rst),
          .period(PERIOD[15:0]),
          .trigger(trigger),
          .index(index),
          .adc_cs_n(adc_cs_n),
          .adc_sclk(adc_sclk),
          .adc_sdi(adc_sdi),
          .adc_sdo_sin(adc_sdo_sin),
          .adc_sdo_cos(adc_sdo_cos),
          .out_valid(out_valid),
          .out_sin(sin),
          .out_cos(cos),
          .out_index(out_index),
          .missed(dropped)
      );
    end
  endgenerate

  assign {out_sin, out_cos} = {raw_sin ^ mid_scale, raw_cos ^ mid_scale};

endmodule

`default_nettype wire
