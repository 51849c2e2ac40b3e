// Whether a node's sums explain the ripple in its window, or are noise and leakage.
//
// A node is learned in full if any of its sums stands out from the window's summed size of error,
// and in part from half of that, unless the level is `unsteady`, which leaks into the sums.
//
// size           of one update's weighted error, with 14 fraction bits; 0 for none
// crossed        the next update is past a node; with `commit`, the window behind it is whole
// first          four ticks after `commit`: `total` shows the first of five words, one per tick
// full, partial  from 6 ticks after `first`, for 6 ticks at least
`timescale 1ns / 1ps
`default_nettype none

module sincos_significance #(
    parameter TOTAL_BITS = 23
) (
    input wire clk,
    input wire tick,
    input wire crossed,
    input wire commit,
    input wire [15:0] size,
    input wire unsteady,  // with `first`
    input wire first,
    input wire [TOTAL_BITS-1:0] total,  // signed, 19 fraction bits
    output reg full,
    output reg partial
);

  localparam SPREAD_BITS = TOTAL_BITS - 3;

  reg [SPREAD_BITS-1:0] spread_q, last_spread_q, near_q, far_q;
  reg [SPREAD_BITS-4:0] window_q;  // a sixteenth
  reg [TOTAL_BITS-2:0] threshold_q, size_q;
  reg [5:1] words_q;  // which of them size_q holds
  reg leaky_q, full_q, partial_q;

  wire [SPREAD_BITS-1:0] spread = spread_q + {{(SPREAD_BITS - 16) {1'b0}}, size};
  wire [SPREAD_BITS:0] window = {1'b0, near_q} + {1'b0, far_q};
  wire negative = total[TOTAL_BITS-1];
  wire [TOTAL_BITS-2:0] magnitude = total[TOTAL_BITS-2:0] ^ {(TOTAL_BITS - 1) {negative}};
  wire full_d = threshold_q < size_q || (full_q && !words_q[1]);
  wire partial_d = (threshold_q >> 1 < size_q && !leaky_q) || (partial_q && !words_q[1]);
  wire unused = &window[3:0];

  always @(posedge clk) begin
    if (tick) begin
      spread_q <= crossed ? 0 : spread;
      if (crossed) last_spread_q <= spread;
      if (commit) {near_q, far_q} <= {spread, last_spread_q};
      window_q <= window[SPREAD_BITS:4];
      if (first) {threshold_q, leaky_q} <= {{5'd0, window_q} + {4'd0, window_q, 1'b0}, unsteady};
      words_q <= {words_q[4:1], first};
      size_q <= magnitude >> words_q[4];  // the shear's basis is twice as large
      {full_q, partial_q} <= {full_d, partial_d};
      if (words_q[5]) {full, partial} <= {full_d, partial_d};
    end
  end

endmodule

`default_nettype wire
