// The velocity of sincos_tracking_loop, in either direction.
//
// filter        3 to 15; less acts as 3. A change keeps the velocity.
// out_velocity  signed Q1.31, lines per sample
// latency       3 clocks; the output holds between samples
`timescale 1ns / 1ps
`default_nettype none

module sincos_velocity #(
    parameter ANGLE_BITS = 18
) (
    input  wire                        clk,
    input  wire                        rst,
    input  wire                        invert,
    input  wire       [           3:0] filter,
    input  wire                        in_valid,
    input  wire       [ANGLE_BITS-1:0] in_angle,
    output reg signed [          31:0] out_velocity
);

  wire [31:0] velocity;
  wire [45:0] unused_error;

  sincos_tracking_loop #(
      .ANGLE_BITS(ANGLE_BITS)
  ) loop (
      .clk         (clk),
      .rst         (rst),
      .filter      (filter),
      .in_valid    (in_valid),
      .in_angle    (in_angle),
      .out_velocity(velocity),
      .out_error   (unused_error)
  );

  always @(posedge clk) out_velocity <= rst ? 32'd0 : (velocity ^ {32{invert}}) + {31'd0, invert};

endmodule

`default_nettype wire
