// A type-2 loop that follows the shaft, but not what repeats within a line. Its natural frequency
// is 0.7 to 1.4 radians per line, and its damping 0.7.
//
// start     from about `start_angle`, at the speed of the line that sincos_line_pacer timed
// angle     of a beat, in 2^-18 line
// residual  signed, in 2^-18 line: the loop's error, less the lag that an acceleration leaves in it
// node      the nearest to where the loop had the shaft then; `shift` half nodes further
// speed     its size, in 2^-14 line per beat
// astray, slipped  the error is at least 1/16 line, or 3/8
`timescale 1ns / 1ps
`default_nettype none

module sincos_shaft_loop (
    input wire clk,
    input wire rst,
    input wire start,
    input wire [6:0] start_angle,
    input wire [4:0] mantissa,
    input wire backward,
    input wire [1:0] gain,
    input wire beat,
    input wire [17:0] angle,
    input wire [6:0] shift,
    output reg [14:0] residual,
    output reg [5:0] node,
    output wire [11:0] speed,
    output wire astray,
    output wire slipped
);

  wire [32*8-1:0] speeds;  // 2^-13 line per beat, by mantissa

  genvar entry;
  generate
    for (entry = 0; entry < 32; entry = entry + 1) begin : g_speed
      localparam SPEED = 4095 / (32 + entry);
      assign speeds[8*entry+:8] = SPEED[7:0];
    end
  endgenerate

  reg [23:0] phase_q, step_q;  // 2^-24 line
  reg [29:0] speed_q;  // signed, 2^-31 line per beat
  reg [17:0] error_q;
  reg [21:0] lag_q;  // 7 more fraction bits
  reg [5:0] next_node_q;

  wire [11:0] guess = ({4'd0, speeds[{mantissa, 3'd0}+:8]} << gain) ^ {12{backward}};
  wire [7:0] place = {phase_q[23:17], 1'b1} + {shift, 1'b1};  // rounded, in quarter nodes
  wire unused = &place[1:0];

  wire [23:0] phase_d = phase_q + step_q;
  wire [29:0] speed_d = speed_q + ({{12{error_q[17]}}, error_q} << {gain, 1'b0});

  always @(posedge clk) begin
    if (rst) {phase_q[23:17], speed_q[29:18]} <= 19'd0;
    else if (start) {phase_q[23:17], speed_q[29:18]} <= {start_angle, guess};
    else if (beat) {phase_q[23:17], speed_q[29:18]} <= {phase_d[23:17], speed_d[29:18]};

    if (rst || start) begin
      {phase_q[16:0], speed_q[17:0], step_q, error_q, lag_q} <= 0;
    end else if (beat) begin
      {phase_q[16:0], speed_q[17:0]} <= {phase_d[16:0], speed_d[17:0]};
      error_q <= angle - phase_q[23:6];
      step_q <= {speed_q[29], speed_q[29:7]} + ({{6{error_q[17]}}, error_q} << gain);
      lag_q <= lag_q + ({{7{residual[14]}}, residual} << {gain[1], 1'b0});
    end

    if (rst) {residual, node, next_node_q} <= 0;
    else if (beat && !start)
      {residual, node, next_node_q} <= {error_q[14:0] - lag_q[21:7], next_node_q, place[7:2]};
  end

  assign speed   = speed_q[28:17] ^ {12{speed_q[29]}};
  assign astray  = error_q[17:14] != 4'h0 && error_q[17:14] != 4'hF;
  assign slipped = error_q[17:15] == 3'b011 || error_q[17:15] == 3'b100;

endmodule

`default_nettype wire
