// sincos_filter on a whole sample of the core. It sees the core's own position, so that no preset
// and no change of direction disturbs it.
//
// out_angle, out_count, out_line  the sample, moved. For the line, the lead must stay under one
//            revolution, unless LINES is a power of two.
// out_words  those of the `filtered` registers, with the direction and origin of sincos_position
// latency    that of sincos_filter, and 1 clock; the outputs hold between samples
`timescale 1ns / 1ps
`default_nettype none

module sincos_filter_stage #(
    parameter ANGLE_BITS = 18,
    parameter COUNT_BITS = 32,
    parameter LINES = 2500,
    parameter TRAVEL_BITS = 0
) (
    input wire clk,
    input wire rst,
    input wire [3:0] filter,
    input wire [7:0] window,
    input wire [16:0] lead,
    input wire invert,
    input wire [COUNT_BITS+ANGLE_BITS-1:0] origin,
    input wire in_valid,
    input wire [ANGLE_BITS-1:0] in_angle,
    input wire [COUNT_BITS-1:0] in_count,
    input wire [15:0] in_line,
    input wire [31:0] in_health,
    output reg out_valid,
    output reg [ANGLE_BITS-1:0] out_angle,
    output reg [COUNT_BITS-1:0] out_count,
    output reg [15:0] out_line,
    output reg [31:0] out_health,
    output wire [255:0] out_words
);

  localparam BITS = COUNT_BITS + ANGLE_BITS, FILTER_CLOCKS = 7, STALLED = 15;
  localparam [31:0] TURN = LINES, LINE_MASK = (1 << $clog2(LINES)) - 1;

  wire valid, bridged, smoothed;
  wire [BITS-1:0] position;
  wire [31:0] velocity, spikes, health;
  wire [17:0] first_line;  // the line at which the count is 0

  sincos_filter #(
      .ANGLE_BITS(ANGLE_BITS),
      .BITS(BITS),
      .TRAVEL_BITS(TRAVEL_BITS)
  ) smoother (
      .clk(clk),
      .rst(rst),
      .filter(filter),
      .window(window),
      .lead(lead),
      .in_valid(in_valid),
      .in_angle(in_angle),
      .in_residual(in_health[31:16]),
      .in_position({in_count, in_angle}),
      .out_valid(valid),
      .out_position(position),
      .out_velocity(velocity),
      .out_bridged(bridged),
      .out_smoothed(smoothed),
      .out_spikes(spikes)
  );

  sincos_delay #(
      .BITS  (32 + 18),
      .CLOCKS(FILTER_CLOCKS)
  ) align (
      .clk(clk),
      .rst(rst),
      .in ({in_health, {2'b00, in_line} - in_count[17:0]}),
      .out({health, first_line})
  );

  wire [17:0] turn = TURN[17:0];
  wire [17:0] line = first_line + position[ANGLE_BITS+:18];  // signed
  wire [17:0] wrapped = line[17] ? line + turn : line >= turn ? line - turn : line;
  reg [COUNT_BITS-1:0] count_q;
  reg [ANGLE_BITS-1:0] angle_q;
  reg [31:0] spikes_q, velocity_q, serial_q;
  reg [1:0] action_q;

  wire unused = &wrapped[17:16];

  always @(posedge clk) begin
    {out_valid, out_count, out_angle, out_health} <= {valid, position, health};
    out_line <= wrapped[15:0] & LINE_MASK[15:0];
    {count_q, angle_q} <= origin + (position ^ {BITS{invert}}) + {{(BITS - 1) {1'b0}}, invert};
    velocity_q <= health[STALLED] ? 32'd0 : (velocity ^ {32{invert}}) + {31'd0, invert};
    {spikes_q, action_q} <= {spikes, smoothed, bridged};
    if (valid) serial_q <= serial_q + 32'd1;
    // The reset reaches the other words a clock later, through their inputs.
    if (rst) {out_valid, out_count, out_angle, out_line, out_health, serial_q} <= 0;
  end

  assign out_words = {
    serial_q,
    out_health,
    velocity_q,
    {30'd0, action_q},
    spikes_q,
    {{(64 - COUNT_BITS) {count_q[COUNT_BITS-1]}}, count_q},
    {angle_q, {(32 - ANGLE_BITS) {1'b0}}}
  };

endmodule

`default_nettype wire
