// A second-order loop that tracks the angle, critically damped, with both poles near 2^-filter
// radians per sample. It follows the angle's steps, so no wrap, preset or count repair reaches it.
//
// filter        3 to 15; less acts as 3. A change keeps the velocity and empties the loop.
// out_velocity  signed Q1.31, lines per sample
// out_error     signed Q15.31, lines by which the loop trails the angle
// latency       2 clocks; the outputs hold between samples
//
// Nothing here can overflow. All three poles are real and positive, so the velocity is a weighted
// mean of steps, each within half a line; and the following error stays under 0.37 * 2^filter.
`timescale 1ns / 1ps
`default_nettype none

module sincos_tracking_loop #(
    parameter ANGLE_BITS = 18
) (
    input  wire                        clk,
    input  wire                        rst,
    input  wire       [           3:0] filter,
    input  wire                        in_valid,
    input  wire       [ANGLE_BITS-1:0] in_angle,
    output wire       [          31:0] out_velocity,
    output reg signed [          45:0] out_error
);

  localparam [3:0] MIN_FILTER = 3;

  reg                  started_q;  // there is an earlier angle to step from
  reg [ANGLE_BITS-1:0] angle_q;
  reg [ANGLE_BITS-1:0] step_q;  // signed Q0.ANGLE_BITS lines
  reg                  step_valid_q;

  always @(posedge clk) begin
    step_valid_q <= in_valid;
    step_q       <= started_q ? in_angle - angle_q : {ANGLE_BITS{1'b0}};
    if (in_valid) begin
      started_q <= 1'b1;
      angle_q   <= in_angle;
    end
    if (rst) {started_q, step_valid_q} <= 0;
  end

  wire        [ 3:0] filter_d = filter < MIN_FILTER ? MIN_FILTER : filter;
  reg         [ 3:0] filter_q;
  reg                retuned_q;
  reg         [31:0] proportional_q;  // signed Q1.31, error * 2^(1 - filter)
  reg         [47:0] acceleration_q;  // signed Q1.47, error * 2^(-2 * filter)
  reg         [47:0] velocity_q;  // signed Q1.47
  wire        [45:0] step = {{15{step_q[ANGLE_BITS-1]}}, step_q, {(31 - ANGLE_BITS) {1'b0}}};
  wire signed [46:0] proportional_d = $signed({out_error, 1'b0}) >>> filter_q;
  wire signed [61:0] acceleration_d = $signed({out_error, 16'd0}) >>> {filter_q, 1'b0};

  wire               unused = &{proportional_d[46:32], acceleration_d[61:48]};

  assign out_velocity = velocity_q[47:16];

  always @(posedge clk) begin
    filter_q  <= filter_d;
    retuned_q <= filter_d != filter_q;
    if (step_valid_q) begin
      out_error <= out_error + step - {{14{out_velocity[31]}}, out_velocity}
          - {{14{proportional_q[31]}}, proportional_q};
      proportional_q <= proportional_d[31:0];
      acceleration_q <= acceleration_d[47:0];
      velocity_q <= velocity_q + acceleration_q;
    end
    // An error that a slow loop has built up would kick a fast one.
    if (rst || retuned_q) {out_error, proportional_q, acceleration_q} <= 0;
    if (rst) {retuned_q, velocity_q} <= 0;
  end

endmodule

`default_nettype wire
