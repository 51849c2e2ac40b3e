// One step of sincos_cordic: turn a vector above the x axis down by atan(2^-STEP), and mirror it
// back up if it overshoots. No clock.
//
// x  unsigned
// y  -|y| without its sign bit, with Y_EXTRA more fraction bits than x; its value is half an LSB
//    more than its bits say
`default_nettype none

module sincos_cordic_step #(
    parameter STEP       = 3,
    parameter ROTATE     = 1,   // 0 once the change of x is too small to matter
    parameter X_BITS     = 19,
    parameter Y_EXTRA    = 2,
    parameter Y_IN_BITS  = 19,
    parameter Y_OUT_BITS = 18   // Y_IN_BITS or one fewer
) (
    input  wire [    X_BITS-1:0] in_x,
    input  wire [ Y_IN_BITS-1:0] in_y,
    output wire [    X_BITS-1:0] out_x,
    output wire [Y_OUT_BITS-1:0] out_y,
    output wire                  overshoot
);

  localparam WIDE = X_BITS + Y_EXTRA + 1;

  // Both on the scale of y, with one more bit below: the first that a shift drops. It enters the
  // adder as a carry, which rounds for the price of one LUT.
  wire [WIDE-1:0] x_shifted = {in_x, {(Y_EXTRA + 1) {1'b0}}} >> STEP;
  wire signed [WIDE-1:0] y_wide = {{(WIDE - Y_IN_BITS - 1) {1'b1}}, in_y, 1'b1};
  wire [WIDE-1:0] y_shifted = y_wide >>> STEP;

  wire [Y_OUT_BITS+1:0] y_sum = y_wide[Y_OUT_BITS+1:0] + x_shifted[Y_OUT_BITS+1:0];
  wire [X_BITS:0] x_sum = {in_x, 1'b0} - y_shifted[WIDE-1:Y_EXTRA];

  assign overshoot = ~y_sum[Y_OUT_BITS+1];
  assign out_y = y_sum[Y_OUT_BITS:1] ^ {Y_OUT_BITS{overshoot}};
  assign out_x = ROTATE ? x_sum[X_BITS:1] : in_x;

  wire unused = &{x_shifted, y_shifted, x_sum[0], y_sum[0]};

endmodule

`default_nettype wire
