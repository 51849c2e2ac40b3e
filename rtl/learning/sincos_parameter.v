// One learned parameter: an accumulator that saturates to [LOW/16, HIGH/16), on a load too.
// At either limit, the bits below `value` are 0.
//
// step               signed, FRACTION fraction bits
// load_value, value  Q5.19; `value` is rounded down
`timescale 1ns / 1ps
`default_nettype none

module sincos_parameter #(
    parameter FRACTION  = 24,
    parameter STEP_BITS = 27,   // at most FRACTION + 5
    parameter LOW       = -16,
    parameter HIGH      = 16,
    parameter NOMINAL   = 0     // 1/16
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire                 load,
    input  wire [         23:0] load_value,
    input  wire                 add,
    input  wire [STEP_BITS-1:0] step,
    output wire [         23:0] value
);

  localparam FINE_BITS = FRACTION - 4;  // below 1/16
  localparam HIDDEN_BITS = FRACTION - 19;
  localparam COARSE_BITS = $clog2(HIGH) + 1;
  localparam BITS = COARSE_BITS + FINE_BITS;
  localparam SUM_BITS = (BITS > STEP_BITS ? BITS : STEP_BITS) + 1;
  localparam [COARSE_BITS-1:0] TOP = HIGH[COARSE_BITS-1:0] - 1'b1;

  reg [BITS-1:0] value_q;
  wire [SUM_BITS-1:0] wide = {{(SUM_BITS - BITS) {value_q[BITS-1]}}, value_q};
  wire [SUM_BITS-1:0] sum = wide + {{(SUM_BITS - STEP_BITS) {step[STEP_BITS-1]}}, step};
  wire [FRACTION+5:0] given = {load_value[23], load_value, {HIDDEN_BITS{1'b0}}};

  wire [9:0] coarse_sum = {
    {(FINE_BITS + 11 - SUM_BITS) {sum[SUM_BITS-1]}}, sum[SUM_BITS-2:FINE_BITS]
  };

  // Both ranges are checked before the choice, which keeps `load` off the carry path.
  wire sum_low, sum_high, given_low, given_high;

  sincos_range #(
      .LOW (LOW),
      .HIGH(HIGH)
  ) sum_range (
      .value(coarse_sum),
      .below(sum_low),
      .above(sum_high)
  );
  sincos_range #(
      .LOW (LOW),
      .HIGH(HIGH)
  ) given_range (
      .value(given[FINE_BITS+:10]),
      .below(given_low),
      .above(given_high)
  );

  wire too_low = load ? given_low : sum_low;
  wire too_high = load ? given_high : sum_high;

  wire [BITS-1:0] chosen = load ? given[BITS-1:0] : sum[BITS-1:0];
  wire changes = load || add;
  wire unused = &chosen[HIDDEN_BITS-1:0];

  // The fine bits are written as a reset and an OR, which takes one LUT for each.
  always @(posedge clk) begin
    if (rst) value_q[BITS-1:FINE_BITS] <= NOMINAL[COARSE_BITS-1:0];
    else if (changes && too_low) value_q[BITS-1:FINE_BITS] <= LOW[COARSE_BITS-1:0];
    else if (changes) value_q[BITS-1:FINE_BITS] <= too_high ? TOP : chosen[BITS-1:FINE_BITS];

    if (rst || (changes && too_low)) value_q[FINE_BITS-1:HIDDEN_BITS] <= 0;
    else if (changes)
      value_q[FINE_BITS-1:HIDDEN_BITS] <= chosen[FINE_BITS-1:HIDDEN_BITS] | {15{too_high}};
    if (rst || load || (add && (sum_low || sum_high))) value_q[HIDDEN_BITS-1:0] <= 0;
    else if (add) value_q[HIDDEN_BITS-1:0] <= sum[HIDDEN_BITS-1:0];
  end

  assign value = {{(FRACTION + 6 - BITS) {value_q[BITS-1]}}, value_q[BITS-2:HIDDEN_BITS]};

endmodule

`default_nettype wire
