// The steps of sincos_cordic on one set of adders, one a clock. The formats are those of
// sincos_cordic_step. Doubling y on each step saves shifting x.
//
// taken      in_valid, unless the steps of the sample before are under way
// step       0 in the clock after `taken`, and counts to STEPS
// x, y, backwards  what stage n of the pipeline would hold, n clocks after `taken`, to STEPS + 1;
//            y is times 2^step
// finishing  STEPS clocks after `taken`; the next sample may come in the clock after
`timescale 1ns / 1ps
`default_nettype none

module sincos_cordic_loop #(
    parameter STEPS         = 18,
    parameter LAST_ROTATION = 8,
    parameter X_BITS        = 19,
    parameter Y_EXTRA       = 2,
    parameter Y_BITS        = 19
) (
    input  wire              clk,
    input  wire              rst,
    input  wire              in_valid,
    input  wire [X_BITS-1:0] in_x,
    input  wire [Y_BITS-1:0] in_y,
    input  wire              in_backwards,
    output wire              taken,
    output reg  [       4:0] step,
    output reg  [X_BITS-1:0] x,
    output reg  [Y_BITS+2:0] y,
    output reg               backwards,
    output wire              finishing
);

  localparam [31:0] LAST_STEP = STEPS - 1;

  wire [X_BITS-1:0] x_d;
  wire [Y_BITS+1:0] y_d;
  wire overshoot;
  reg busy_q, rotating_q;
  reg  [ STEPS-1:0] spent_q;  // the bits that y has moved out of, after this step

  wire [Y_BITS+2:0] spent = {{(Y_BITS + 3 - STEPS) {1'b0}}, spent_q};
  wire [Y_BITS+2:0] doubled = {y_d, 1'b0} & ~spent | spent & ~(spent >> 1);

  assign taken = in_valid && !busy_q;
  assign finishing = busy_q && step == LAST_STEP[4:0];

  sincos_cordic_step #(
      .X_BITS    (X_BITS),
      .Y_EXTRA   (Y_EXTRA),
      .Y_IN_BITS (Y_BITS + 3),
      .Y_OUT_BITS(Y_BITS + 2),
      .SCALED    (1)
  ) turn (
      .step     (step),
      .in_x     (x),
      .in_y     (y),
      .out_x    (x_d),
      .out_y    (y_d),
      .overshoot(overshoot)
  );

  always @(posedge clk) begin
    busy_q <= !rst && (taken || (busy_q && !finishing));
    if (busy_q) begin
      {y, backwards} <= {doubled, backwards ^ overshoot};
      spent_q <= {spent_q[STEPS-2:0], 1'b1};
      if (rotating_q) x <= x_d;
      step <= step + 1'b1;
      if (step == LAST_ROTATION[4:0]) rotating_q <= 1'b0;
    end else begin
      {x, y, backwards} <= {in_x, 3'b111, in_y, in_backwards};
      spent_q <= 1;
      {step, rotating_q} <= {5'd0, 1'b1};
    end
  end

endmodule

`default_nettype wire
