// A retriggerable timer: `running` for 63 steps from the last step that came with `start`.
`timescale 1ns / 1ps
`default_nettype none

module sincos_timer (
    input  wire clk,
    input  wire rst,
    input  wire step,
    input  wire start,
    output reg  running
);

  reg [5:0] left_q;  // steps after the next

  always @(posedge clk) begin
    if (rst) running <= 1'b0;
    else if (step) running <= start || (running && left_q != 6'd0);

    if (step) left_q <= start ? 6'd62 : left_q - 6'd1;
  end

endmodule

`default_nettype wire
