// Counts the edges of two comparators, four a line, and gives sincos_core the count at the instant
// of each sample. All four pins may be asynchronous.
//
// A pin counts once it has stood for FILTER_CLOCKS. If both change at once, the count goes on by
// two the way that it last went, and is marked as skipped.
//
// STROBE       0: the count is taken at in_valid, and is FILTER_CLOCKS + 3 clocks old.
//              1: at the last rising edge of `strobe`, which is FILTER_CLOCKS + 4 clocks or more
//              before in_valid. 2: at the edge before, for an ADC that returns the last conversion.
// index        is ignored in the quarter opposite to index_phase, which either line could claim
// out_counter  in_counter of sincos_core; for the clock of in_valid
`timescale 1ns / 1ps
`default_nettype none

module sincos_comparators #(
    parameter FILTER_CLOCKS = 4,  // 2 to 64
    parameter STROBE = 1
) (
    input wire clk,
    input wire rst,
    input wire [3:0] index_phase,
    input wire cmp_sin,
    input wire cmp_cos,
    input wire index,
    input wire strobe,
    input wire in_valid,
    output wire [33:0] out_counter
);

  generate
    if (FILTER_CLOCKS < 2 || FILTER_CLOCKS > 64) begin : g_check_filter_clocks
      sincos_error_FILTER_CLOCKS_must_be_2_to_64 stop ();
    end
    if (STROBE < 0 || STROBE > 2) begin : g_check_strobe
      sincos_error_STROBE_must_be_0_to_2 stop ();
    end
  endgenerate

  localparam SIN = 0, COS = 1, INDEX = 2, STROBE_PIN = 3;

  wire [3:0] pins;
  reg  [2:0] levels_q;

  // The comparators are inverted, so that a reset leaves quarter 0.
  sincos_synchroniser #(
      .BITS(4)
  ) synchroniser (
      .clk(clk),
      .rst(rst),
      .in ({STROBE != 0 && strobe, index, !cmp_cos, !cmp_sin}),
      .out(pins)
  );

  genvar pin;
  generate
    for (pin = SIN; pin <= INDEX; pin = pin + 1) begin : g_filter
      reg [FILTER_CLOCKS-2:0] past_q;
      wire [FILTER_CLOCKS-1:0] recent = {past_q, pins[pin]};
      wire level = &recent || (levels_q[pin] && |recent);

      always @(posedge clk) begin
        if (rst) {past_q, levels_q[pin]} <= 0;
        else {past_q, levels_q[pin]} <= {recent[FILTER_CLOCKS-2:0], level};
      end
    end
  endgenerate

  reg [15:0] quarters_q, at_index_q;
  reg [FILTER_CLOCKS+1:0] strobes_q;  // as late as the count
  reg [33:0] latest_q, earlier_q;
  reg backward_q, skipped_q, indexed_q;

  wire [1:0] step = {levels_q[SIN], levels_q[SIN] ^ levels_q[COS]} - quarters_q[1:0];
  wire backward = step[0] ? step[1] : backward_q;
  wire marks = levels_q[INDEX] && quarters_q[1:0] != (index_phase[3:2] ^ 2'b10);
  wire takes = STROBE == 0 ? in_valid : strobes_q[FILTER_CLOCKS+:2] == 2'b01;
  wire [33:0] counter = {indexed_q, skipped_q, at_index_q, quarters_q};
  wire unused = &index_phase[1:0];

  assign out_counter = STROBE == 0 ? counter : STROBE == 1 ? latest_q : earlier_q;

  always @(posedge clk) begin
    strobes_q <= {strobes_q[FILTER_CLOCKS:0], pins[STROBE_PIN]};
    {quarters_q, backward_q} <= {quarters_q + {{14{backward && step[1]}}, step}, backward};
    skipped_q <= step == 2'd2 || (skipped_q && !takes);
    indexed_q <= marks || (indexed_q && !takes);
    if (marks) at_index_q <= quarters_q;
    if (takes) {earlier_q, latest_q} <= {latest_q, counter};
    if (rst) begin
      {strobes_q, quarters_q, at_index_q, backward_q, skipped_q, indexed_q} <= 0;
      {earlier_q, latest_q} <= 0;
    end
  end

endmodule

`default_nettype wire
