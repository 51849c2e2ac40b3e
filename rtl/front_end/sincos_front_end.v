// The front end: makes what comes in the core's sample, in two's complement with the index active
// high.
//
// RAW      1 for codes straight from a top's inputs: they are registered here, and
//          control.offset_binary acts. 0 is for those of sincos_adc, which has seen to both.
// latency  RAW clocks
`timescale 1ns / 1ps
`default_nettype none

module sincos_front_end #(
    parameter ADC_BITS = 14,
    parameter RAW = 1
) (
    input wire clk,
    input wire rst,
    input wire [9:0] bus_word,
    input wire bus_store,
    input wire [31:0] bus_wdata,
    output wire [32:0] bus_answer,
    input wire in_valid,
    input wire [ADC_BITS-1:0] in_sin,
    input wire [ADC_BITS-1:0] in_cos,
    input wire in_index,
    output wire out_valid,
    output wire [ADC_BITS-1:0] out_sin,
    output wire [ADC_BITS-1:0] out_cos,
    output wire out_index
);

  // begin generated front end registers
  // verilog_format: off
  reg offset_binary, invert_index;
  reg [32:0] bank_answer;
  wire unused_wdata = &bus_wdata;
  always @(posedge clk) begin
    bank_answer <= 0;
    case ({bus_word, 2'b00})
      12'h018: bank_answer <= {1'b1, 30'd0, invert_index, offset_binary};
      default: ;
    endcase
    if (rst) begin
      {offset_binary, invert_index} <= 0;
    end else if (bus_store) case ({bus_word, 2'b00})
      12'h018: {invert_index, offset_binary} <= bus_wdata[1:0];
      default: ;
    endcase
  end
  // verilog_format: on
  // end generated

  wire [ADC_BITS-1:0] mid_scale = {RAW == 1 && offset_binary, {(ADC_BITS - 1) {1'b0}}};

  assign bus_answer = bank_answer;

  sincos_delay #(
      .BITS  (2 * ADC_BITS + 2),
      .CLOCKS(RAW)
  ) codes (
      .clk(clk),
      .rst(rst),
      .in ({in_valid, in_sin ^ mid_scale, in_cos ^ mid_scale, in_index ^ invert_index}),
      .out({out_valid, out_sin, out_cos, out_index})
  );

endmodule

`default_nettype wire
