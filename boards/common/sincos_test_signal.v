// Stands in for an ADS8354 behind an imperfect encoder that moves 1/256 line per conversion.
//
// Its errors are those of the `constant` scenario, without the noise.
// It shares the clock and the reset of the sincos_serial_adc that reads it.
`timescale 1ns / 1ps
`default_nettype none

module sincos_test_signal #(
    parameter LINES = 2048
) (
    input  wire clk,
    input  wire rst,
    input  wire sclk,
    output reg  sdo_sin,
    output reg  sdo_cos,
    output reg  index
);

  localparam real STEP = 2.0 * 3.14159265358979 / 256.0, PHASE = STEP * 256.0 / 180.0;
  localparam real AMPLITUDE = 0.8 * 32768.0;
  localparam LINE_BITS = LINES > 1 ? $clog2(LINES) : 1;
  localparam [31:0] LAST_LINE = LINES - 1;

  // Stored bit by bit, so that block RAM does the shifting.
  reg [1:0] bits[0:256*16-1];
  integer step, place;

  function bit_of(input integer code, input integer from_top);
    bit_of = code[15-from_top];
  endfunction

  initial begin
    for (step = 0; step < 256; step = step + 1) begin
      for (place = 0; place < 16; place = place + 1) begin
        bits[16*step+place] = {
          bit_of($rtoi(AMPLITUDE * (0.05 + 1.05 * $sin(STEP * step + PHASE))), place),
          bit_of($rtoi(AMPLITUDE * (-0.04 + 0.93 * $cos(STEP * step))), place)
        };
      end
    end
  end

  reg sclk_q;
  reg [12:0] falls_q;  // the step in the line, and 32 falling edges of SCLK
  reg [LINE_BITS-1:0] line_q;

  always @(posedge clk) begin
    sclk_q <= sclk;
    index  <= {line_q, falls_q[12:11]} == 0;
    if (sclk_q && !sclk) begin
      {sdo_sin, sdo_cos} <= bits[{falls_q[12:5], falls_q[3:0]}];
      falls_q <= falls_q + 1'b1;
      if (&falls_q) line_q <= line_q == LAST_LINE[LINE_BITS-1:0] ? 0 : line_q + 1'b1;
    end
    if (rst) {sclk_q, line_q, falls_q} <= 1;
  end

endmodule

`default_nettype wire
