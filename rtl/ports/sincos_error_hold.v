// Holds an error until a whole frame has carried it, however brief it was.
//
// in_step  a pulse: the position is about to make a step. It is an error until two more samples
//          have come, so that the frame which first shows the step has it.
// latched, sent  pulses: a frame takes out_error; it has gone out to its end
`timescale 1ns / 1ps
`default_nettype none

module sincos_error_hold (
    input  wire clk,
    input  wire rst,
    input  wire in_valid,
    input  wire in_error,
    input  wire in_step,
    input  wire latched,
    input  wire sent,
    output wire out_error
);

  reg [1:0] stepping_q;
  reg waiting_q, riding_q;  // for a frame; in one

  wire error = in_error || in_step || stepping_q[0];

  assign out_error = error || waiting_q || riding_q;

  always @(posedge clk) begin
    stepping_q <= in_step ? 2'b11 : stepping_q >> in_valid;
    waiting_q  <= !latched && (waiting_q || error);
    riding_q   <= latched ? out_error : riding_q && !sent;
    if (rst) {stepping_q, waiting_q, riding_q} <= 0;
  end

endmodule

`default_nettype wire
