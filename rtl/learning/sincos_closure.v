// How far the radius is from that at the same angle a line back. An error of the ellipse gives the
// same radius there, so this is the level's change alone.
//
// It keeps the radius at both ends of the ground that sincos_sweep has covered.
// radius, closure  in 1/2048; the closure is a size, and 0 unless the sample `closes` a line
// latency          1 clock
`timescale 1ns / 1ps
`default_nettype none

module sincos_closure (
    input wire clk,
    input wire valid,
    input wire restart,
    input wire reversed,
    input wire onward,
    input wire closes,
    input wire line,
    input wire [11:0] radius,  // signed
    output wire [8:0] closure
);

  reg [11:0] front_q, rear_q;
  reg  [12:0] change_q;

  wire [11:0] rear = reversed ? front_q : rear_q;
  wire [11:0] front = restart || onward ? radius : reversed ? rear_q : front_q;
  wire [11:0] size = change_q[11:0] ^ {12{change_q[12]}};

  always @(posedge clk) begin
    if (valid) {front_q, rear_q} <= {front, restart || line ? front : rear};
    change_q <= closes ? {radius[11], radius} - {rear[11], rear} : 13'd0;
  end

  assign closure = size[8:0] | {9{|size[11:9]}};

endmodule

`default_nettype wire
