// How far the radius is from that at the same angle a line back. An error of the ellipse gives the
// same radius there, so this is the level's change alone.
//
// It keeps the radius at both ends of the ground that sincos_sweep has covered.
// radius, closure  in 1/2048; the closure is a size, and holds until a sample next `closes` a line
// exact            that sample is sound, and near enough to the same angle; else the closure is 0
// latency          1 clock
`timescale 1ns / 1ps
`default_nettype none

module sincos_closure (
    input wire clk,
    input wire rst,
    input wire valid,
    input wire restart,
    input wire reversed,
    input wire onward,
    input wire closes,
    input wire exact,
    input wire line,
    input wire [11:0] radius,  // signed
    output wire [8:0] closure
);

  // The ends point into two words, so that a reversal moves no radius.
  reg [23:0] radii_q;
  reg front_q, rear_q;
  reg [12:0] change_q;

  wire extends_ground = restart || onward;
  wire rear = reversed ? front_q : rear_q;
  wire front = extends_ground ? !rear : reversed ? rear_q : front_q;
  wire [11:0] earlier = rear ? radii_q[23:12] : radii_q[11:0];
  wire [11:0] size = change_q[11:0] ^ {12{change_q[12]}};

  always @(posedge clk) begin
    if (rst) {front_q, rear_q} <= 2'b00;
    else if (valid) {front_q, rear_q} <= {front, restart || line ? front : rear};

    if (valid && extends_ground && rear) radii_q[11:0] <= radius;
    if (valid && extends_ground && !rear) radii_q[23:12] <= radius;
    if (rst || (valid && closes && !exact)) change_q <= 13'd0;
    else if (valid && closes) change_q <= {radius[11], radius} - {earlier[11], earlier};
  end

  assign closure = size[8:0] | {9{|size[11:9]}};

endmodule

`default_nettype wire
