// One step of sincos_cordic: turn a vector above the x axis down by atan(2^-step), and mirror it
// back up if it overshoots. No clock.
//
// x  unsigned
// y  -|y| without its sign bit, with Y_EXTRA more fraction bits than x; its value is half an LSB
//    more than its bits say
// out_x  means nothing from step 16 on: x has stopped growing well before
//
// SCALED, y comes and goes times 2^step, so that x is added as it is. Its half LSB is then a 1 among
// its bits, with 0s below.
`timescale 1ns / 1ps
`default_nettype none

module sincos_cordic_step #(
    parameter X_BITS     = 19,
    parameter Y_EXTRA    = 2,
    parameter Y_IN_BITS  = 19,
    parameter Y_OUT_BITS = 18,  // Y_IN_BITS or one fewer
    parameter SCALED     = 0
) (
    input  wire [           4:0] step,
    input  wire [    X_BITS-1:0] in_x,
    input  wire [ Y_IN_BITS-1:0] in_y,
    output reg  [    X_BITS-1:0] out_x,
    output reg  [Y_OUT_BITS-1:0] out_y,
    output reg                   overshoot
);

  localparam WIDE = X_BITS + Y_EXTRA + 1 + 2 * SCALED;

  // Both on the scale of y, with one more bit below: the first that a shift drops. It enters the
  // adder as a carry, which rounds for the price of one LUT.
  reg        [      WIDE-1:0] x_shifted;
  reg signed [      WIDE-1:0] y_wide;
  reg        [      WIDE-1:0] y_shifted;
  reg        [      X_BITS:0] x_sum;
  reg        [Y_OUT_BITS+1:0] y_sum;

  wire       [           4:0] x_places = SCALED != 0 ? 5'd0 : step;

  always @* begin
    x_shifted = {{(2 * SCALED) {1'b0}}, in_x, {(Y_EXTRA + 1) {1'b0}}} >> x_places;
    y_wide = {{(WIDE - Y_IN_BITS - 1) {1'b1}}, in_y, 1'b1};
    y_shifted = y_wide >>> ({1'b0, step[3:0]} << SCALED);
    x_sum = {in_x, 1'b0} - y_shifted[Y_EXTRA+:X_BITS+1];
    y_sum = y_wide[Y_OUT_BITS+1:0] + x_shifted[Y_OUT_BITS+1:0];
    overshoot = ~y_sum[Y_OUT_BITS+1];
    out_x = x_sum[X_BITS:1];
    out_y = overshoot ? ~y_sum[Y_OUT_BITS:1] : y_sum[Y_OUT_BITS:1];
  end

  wire unused = &{x_shifted, y_shifted, x_sum[0], y_sum[0]};

endmodule

`default_nettype wire
