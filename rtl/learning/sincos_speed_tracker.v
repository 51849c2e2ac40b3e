// Follows the shaft's speed by one step of 1/1024 line per sample at a time, and gives only those
// steps. Its play of 1/16 keeps noise and an uncorrected angle from moving it.
`timescale 1ns / 1ps
`default_nettype none

module sincos_speed_tracker (
    input wire clk,
    input wire rst,
    input wire valid_1,
    input wire [9:0] step_1,  // signed
    output reg [1:0] speed_step_3  // signed
);

  reg [9:0] tracked_q;
  reg [10:0] gap_q;
  reg [1:0] step_2_q;

  wire [9:0] size = gap_q[9:0] ^ {10{gap_q[10]}};
  wire [9:0] play = {5'd0, tracked_q[8:4] ^ {5{tracked_q[9]}}} + 10'd1;
  wire steps;

  sincos_less #(
      .BITS(10)
  ) beyond_play (
      .a(play),
      .b(size),
      .less(steps)
  );

  always @(posedge clk) begin
    if (rst) begin
      {tracked_q, gap_q} <= 21'd0;
    end else if (valid_1) begin
      gap_q <= {step_1[9], step_1} - {tracked_q[9], tracked_q};
      if (steps) tracked_q <= tracked_q + {{9{gap_q[10]}}, 1'b1};
    end
    {speed_step_3, step_2_q} <= {step_2_q, steps && gap_q[10], steps};
  end

endmodule

`default_nettype wire
