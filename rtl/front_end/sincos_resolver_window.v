// Follows the samples through the carrier's period, and says when they complete a window: three
// whole periods, or the one or two peaks.
//
// complete  with out_valid. The three flags below hold from then until the next window.
// clipped   since the last window, a code was at a rail or one short of it
// slipped   since then, in_first was out of place, or a sample came too soon and was dropped
// index     in_index in the middle of the window
// latency   1 clock
`timescale 1ns / 1ps
`default_nettype none

module sincos_resolver_window #(
    parameter ADC_BITS = 14,
    parameter SAMPLES = 16,
    parameter SAMPLE_CLOCKS = 20
) (
    input  wire                clk,
    input  wire                rst,
    input  wire                in_valid,
    input  wire [ADC_BITS-1:0] in_sin,
    input  wire [ADC_BITS-1:0] in_cos,
    input  wire                in_first,
    input  wire                in_index,
    output reg                 out_valid,
    output reg  [ADC_BITS-1:0] out_sin,
    output reg  [ADC_BITS-1:0] out_cos,
    output reg                 out_first,
    output reg                 complete,
    output reg                 clipped,
    output reg                 slipped,
    output reg                 index
);

  localparam AT_PEAKS = SAMPLES <= 2;
  localparam LENGTH = AT_PEAKS ? SAMPLES : 3 * SAMPLES;
  localparam SLOT_BITS = SAMPLES == 1 ? 1 : $clog2(SAMPLES), LENGTH_BITS = $clog2(LENGTH + 1);
  localparam [31:0] LAST = SAMPLES - 1, MIDDLE = SAMPLES / 2, MISSING = LENGTH - 1;

  function at_a_rail(input [ADC_BITS-1:1] code);
    at_a_rail = code[ADC_BITS-2:1] == {(ADC_BITS - 2) {!code[ADC_BITS-1]}};
  endfunction

  wire taken, dropped;
  reg [  SLOT_BITS-1:0] slot_q;  // of the next sample
  reg [LENGTH_BITS-1:0] missing_q;  // from the first window
  reg clipped_q, slipped_q;
  reg [1:0] index_q;  // in the middle of the last two periods

  wire first = SAMPLES == 1 || in_first;
  wire [SLOT_BITS-1:0] slot = first ? 0 : slot_q;
  wire last = slot == LAST[SLOT_BITS-1:0];
  wire completes = (last || AT_PEAKS) && missing_q == 0;
  wire clips = clipped_q || at_a_rail(in_sin[ADC_BITS-1:1]) || at_a_rail(in_cos[ADC_BITS-1:1]);
  wire slips = slipped_q || dropped || first != (slot_q == 0);

  sincos_spacing #(
      .CLOCKS(SAMPLE_CLOCKS)
  ) spacing (
      .clk(clk),
      .rst(rst),
      .clear(taken),
      .in_valid(in_valid),
      .out_valid(taken),
      .overrun(dropped)
  );

  always @(posedge clk) begin
    {out_valid, complete} <= {taken, taken && completes};
    {out_sin, out_cos, out_first} <= {in_sin, in_cos, first};
    if (taken) begin
      slot_q <= last ? 0 : slot + 1'b1;
      if (missing_q != 0) missing_q <= missing_q - 1'b1;
      if (slot == MIDDLE[SLOT_BITS-1:0]) index_q <= {index_q[0], in_index};
      {clipped_q, slipped_q} <= completes ? 2'b00 : {clips, slips};
      if (completes) {clipped, slipped, index} <= {clips, slips, AT_PEAKS ? in_index : index_q[1]};
    end
    if (rst) begin
      {out_valid, complete, slot_q, clipped_q, slipped_q, index_q, index} <= 0;
      missing_q <= MISSING[LENGTH_BITS-1:0];
    end
  end

endmodule

`default_nettype wire
