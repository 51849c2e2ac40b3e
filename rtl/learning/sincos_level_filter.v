// Parts the residual into the common level and the ripple within the line.
//
// Two high-pass stages run over distance. One removes a level, and two a steady slope as well. Each
// moves by 2^-shift of its gap when the shaft has moved, and `restart` presets them.
//
// All but the last two are signed, with BITS - 2 fraction bits; _n: n clocks later.
// level_free_1  residual - level; holds until the next sample
// rippling_1    that has reached half of limit_residual; likewise
// deviation_1   mean - level; likewise
// ripple_1      the mean after both stages; not registered
// level_1       signed, 1/1024
// slope_2       size of the level's change per line, in 1/2048
`timescale 1ns / 1ps
`default_nettype none

module sincos_level_filter #(
    parameter BITS = 16
) (
    input wire clk,
    input wire rst,
    input wire [7:0] limit_residual,  // 1/1024
    input wire [1:0] valid,  // of clocks 0 and 1
    input wire [BITS-2:0] residual_0,
    input wire [BITS-2:0] mean_0,
    input wire [1:0] speedup_0,  // 5 - shift
    input wire moved_0,
    input wire restart_0,
    output reg [BITS-1:0] level_free_1,
    output reg rippling_1,
    output reg [BITS-1:0] deviation_1,
    output wire [BITS:0] ripple_1,
    output wire [10:0] level_1,
    output wire [8:0] slope_2
);

  localparam GUARD = 5;  // fraction bits of the two integrators, below the residual's

  reg [BITS+GUARD-2:0] first_q;
  reg [BITS+GUARD-1:0] second_q;
  reg [1:0] speedup_1_q;
  reg moved_1_q, restart_1_q;

  wire [BITS-2:0] level = first_q[GUARD+:BITS-1];
  wire [BITS-1:0] deviation = {mean_0[BITS-2], mean_0} - {level[BITS-2], level};
  wire [BITS-1:0] level_free = {residual_0[BITS-2], residual_0} - {level[BITS-2], level};
  wire [11:0] size = level_free[BITS-2-:12] ^ {12{level_free[BITS-1]}};  // 1/2048
  wire smooth = size[11:8] == 4'd0 && size[7:0] < limit_residual;
  wire [BITS-1:0] slope = second_q[GUARD+:BITS];

  assign ripple_1 = {deviation_1[BITS-1], deviation_1} - {slope[BITS-1], slope};

  always @(posedge clk) begin
    {speedup_1_q, moved_1_q, restart_1_q} <= {speedup_0, moved_0, restart_0};

    if (rst) {level_free_1, rippling_1} <= 0;
    else if (valid[0]) {level_free_1, rippling_1} <= {level_free, !smooth};
    if (valid[0]) deviation_1 <= deviation;

    if (rst) first_q <= 0;
    else if (valid[0] && restart_0) first_q[GUARD+:BITS-1] <= mean_0;
    else if (valid[0] && moved_0)
      first_q <= first_q + ({{(GUARD - 1) {deviation[BITS-1]}}, deviation} << speedup_0);

    if (rst || (valid[1] && restart_1_q)) second_q <= 0;
    else if (valid[1] && moved_1_q)
      second_q <= second_q + ({{(GUARD - 1) {ripple_1[BITS]}}, ripple_1} << speedup_1_q);
  end

  // The second integrator holds about half the level's change per line.
  wire [12:0] steepness = slope[BITS-2-:13] ^ {13{slope[BITS-1]}};

  assign level_1 = level[BITS-2-:11];
  assign slope_2 = steepness[8:0] | {9{|steepness[12:9]}};

endmodule

`default_nettype wire
