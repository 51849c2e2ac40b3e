// Learns a delay between the channels, which is a shear in proportion to speed.
//
// The shear moves by a slope with each step of the speed. Once the shaft has been fast both ways,
// the slope learns whatever the shear does, with the sign of the direction. One direction alone
// cannot tell the two apart. While the slope is small, it learns only after a sweep that is
// `sheared`, so that noise leaves it at 0.
//
// sheared    the last sweep found an error of the shear
// both_ways  for 63 fast sweeps from the last change of direction
// ramping    the speed is changing and the delay matters, so the shear lags by the loop's delay
// training   the speed is steady, and the slope has been found wrong
// change     for the shear, one tick after speed_step; its lowest bit is a carry to be added too
// add, step  the shear's own, four ticks after the rest
`timescale 1ns / 1ps
`default_nettype none

module sincos_channel_delay #(
    parameter FRACTION = 24
) (
    input wire clk,
    input wire rst,
    input wire forget,
    input wire enable,
    input wire tick,
    input wire done,
    input wire brisk,
    input wire slow,
    input wire backward,
    input wire [1:0] speed_step,  // signed
    input wire sheared,
    input wire add,
    input wire [FRACTION:0] step,
    output wire both_ways,
    output wire ramping,
    output wire training,
    output reg [FRACTION+1:0] change
);

  localparam SLOPE_SHIFT = 8;  // the slope is the shear at 2^8 steps of speed
  localparam NOTICEABLE = 8;  // a slope of 2^-8 is a delay of 1/400 sample

  reg seen_q, backward_q, noticeable_q;
  reg [3:0] trains_q, backwards_q;
  reg [FRACTION:0] slope_q;  // signed
  wire changing;
  wire fast_sweep = tick && done && brisk;
  wire trains = both_ways && (sheared || noticeable_q) && brisk && slow && !speed_step[0];

  sincos_timer direction_timer (
      .clk(clk),
      .rst(rst),
      .step(fast_sweep),
      .start(seen_q && backward_q != backward),
      .running(both_ways)
  );

  sincos_timer ramp_timer (
      .clk(clk),
      .rst(rst),
      .step(tick),
      .start(speed_step[0]),
      .running(changing)
  );

  wire [FRACTION:0] signed_step = step ^ {(FRACTION + 1) {backwards_q[3]}};
  wire [FRACTION+1:0] sum = {slope_q[FRACTION], slope_q} + {signed_step[FRACTION], signed_step};
  wire in_range = sum[FRACTION+1] == sum[FRACTION];
  wire [FRACTION:0] unit = {{SLOPE_SHIFT{slope_q[FRACTION]}}, slope_q[FRACTION:SLOPE_SHIFT]};

  assign ramping  = noticeable_q && changing;
  assign training = noticeable_q && !changing && both_ways && sheared;

  always @(posedge clk) begin
    if (rst) seen_q <= 1'b0;
    else if (fast_sweep) {seen_q, backward_q} <= {1'b1, backward};

    if (rst || forget) slope_q <= 0;
    else if (add && trains_q[3] && in_range) slope_q <= sum[FRACTION:0];

    if (tick) begin
      noticeable_q <= slope_q[FRACTION-1-:NOTICEABLE] != {NOTICEABLE{slope_q[FRACTION]}};
      {trains_q, backwards_q} <= {trains_q[2:0], trains, backwards_q[2:0], backward};
      change <= enable && speed_step[0] ? {unit, 1'b0} ^ {(FRACTION + 2) {speed_step[1]}} : 0;
    end
  end

endmodule

`default_nettype wire
