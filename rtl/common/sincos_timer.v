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

  // A shift register with this feedback goes through 63 states, and needs no adder.
  localparam [5:0] FIRST = 6'b000000, LAST = 6'b100000;

  reg [5:0] state_q;

  always @(posedge clk) begin
    if (rst) running <= 1'b0;
    else if (step) running <= start || (running && state_q != LAST);

    if (step) state_q <= start ? FIRST : {state_q[4:0], state_q[5] == state_q[4]};
  end

endmodule

`default_nettype wire
