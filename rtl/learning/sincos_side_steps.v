// What joins each gradient's step in sincos_observer: the level's change of the offsets and of
// gain_sin, and the speed's change of the shear.
//
// A round of sincos_level_control scales one word per update. Its first three changes wait here for
// the update that ends it, so that the angle never sees a part of them.
//
// rescale       as the update enters the lanes; shear_change comes one sample later
// level_change  as it leaves the level's gradient
// besides       for each lane, as the update leaves its gradient: a signed step of FRACTION
//               fraction bits, and below it a carry to be added as well
`timescale 1ns / 1ps
`default_nettype none

module sincos_side_steps #(
    parameter FRACTION = 24,
    parameter LANES = 5  // or 1
) (
    input wire clk,
    input wire rst,
    input wire [4:0] turn,
    input wire turning,
    input wire rescale,
    input wire [FRACTION-1:0] level_change,
    input wire [FRACTION+1:0] shear_change,  // with its carry
    output wire [LANES*(FRACTION+3)-1:0] besides
);

  reg [2:0] scaled_q;

  function [FRACTION+2:0] widened(input [FRACTION-1:0] change);
    widened = {{2{change[FRACTION-1]}}, change, 1'b0};
  endfunction

  always @(posedge clk) if (turning) scaled_q <= {scaled_q[1:0], rescale};

  generate
    if (LANES == 1) begin : g_shared
      // A step leaves the gradient three turns after it entered.
      wire level_leaves = turn[3], shear_leaves = turn[2];
      wire unused = &turn;
      wire [FRACTION-1:0] oldest;

      sincos_ram_delay #(
          .BITS (FRACTION),
          .STEPS(3)
      ) changes (
          .clk(clk),
          .rst(rst),
          .clear(1'b0),
          .step(turning && scaled_q[2] != level_leaves),
          .in(level_change),
          .out(oldest)
      );

      wire [FRACTION+2:0] scaling = scaled_q[2] && !level_leaves ? widened(oldest) : 0;

      assign besides = shear_leaves ? {shear_change[FRACTION+1], shear_change} : scaling;
    end else begin : g_lanes
      // A rescale moves a gain by under 1/2, and an offset by under 1/16.
      wire [FRACTION-1:0] offset_change = {
        {3{level_change[FRACTION-4]}}, level_change[FRACTION-4:0]
      };
      wire unused = &{rst, turn, scaled_q[2]};
      reg [3*FRACTION-1:0] changes_q;  // the oldest lowest
      reg [2*FRACTION-1:0] earlier_q;
      reg [FRACTION+1:0] shear_2_q, shear_3_q;

      always @(posedge clk) begin
        if (turning) earlier_q <= {offset_change, earlier_q[FRACTION+:FRACTION]};
        if (turning) changes_q <= scaled_q[1] ? {level_change, earlier_q} : 0;
        if (turning) {shear_3_q, shear_2_q} <= {shear_2_q, shear_change};
      end

      assign besides = {
        {shear_3_q[FRACTION+1], shear_3_q},
        {(FRACTION + 3) {1'b0}},
        widened(changes_q[2*FRACTION+:FRACTION]),
        widened(changes_q[FRACTION+:FRACTION]),
        widened(changes_q[0+:FRACTION])
      };
    end
  endgenerate

endmodule

`default_nettype wire
