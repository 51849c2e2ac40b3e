// A pulse for each rising edge of an asynchronous pin, 1 to 2 clocks after it. A pin that is high
// already at reset makes none.
`timescale 1ns / 1ps
`default_nettype none

module sincos_rising_edge (
    input  wire clk,
    input  wire rst,
    input  wire pin,
    output wire rose
);

  wire level;
  reg  level_q;

  sincos_synchroniser #(
      .RESET(1'b1)
  ) synchroniser (
      .clk(clk),
      .rst(rst),
      .in (pin),
      .out(level)
  );

  assign rose = level && !level_q;

  always @(posedge clk) level_q <= level || rst;

endmodule

`default_nettype wire
