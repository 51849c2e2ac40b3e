// ABZ quadrature output of `resolution` cycles per revolution, for any line count.
//
// A leads B while the position rises. Z is one state wide, with A and B high, once a revolution.
// The edges add up to floor(4 * resolution * position / LINES), with the position taken from the
// start of the line in which the output was started, and moved by the hysteresis.
//
// resolution  0 turns the output off. A change of it or of `invert` starts the output again.
// restart     starts it again too; unlike `rst`, with none but legal transitions
// in_count    the low bits of the core's line count
// latency     12 clocks from a sample to its first edge
`timescale 1ns / 1ps
`default_nettype none

module sincos_abz #(
    parameter ANGLE_BITS = 18,
    parameter LINES      = 2048
) (
    input  wire                     clk,
    input  wire                     rst,
    input  wire                     restart,
    input  wire                     invert,
    input  wire [             23:0] resolution,
    input  wire [             13:0] hysteresis,
    input  wire [             15:0] spacing,
    input  wire [             15:0] lag_limit,
    input  wire                     in_valid,
    input  wire [   ANGLE_BITS-1:0] in_angle,
    input  wire [$clog2(LINES)+1:0] in_count,
    input  wire [             15:0] in_line,
    input  wire                     in_homed,
    output reg                      a,
    output reg                      b,
    output reg                      z,
    output wire                     indexed,
    output wire                     lagging,
    output wire                     lost
);

  reg  [              23:0] resolution_q;
  reg                       invert_q;
  reg                       restart_q;
  wire                      clear = rst || restart_q || lost;
  // With one line per revolution the angle is absolute, and needs no index.
  wire                      in_index_line = LINES == 1 || in_homed && in_line == 0;
  wire [$clog2(LINES)+29:0] distance;
  wire [              27:0] place;
  wire                      marked;
  wire [$clog2(LINES)+32:0] backlog;
  wire [               1:0] phase;
  wire                      up;
  wire                      down;
  wire                      at_index;

  sincos_abz_scale #(
      .ANGLE_BITS(ANGLE_BITS),
      .LINES     (LINES)
  ) scale (
      .clk         (clk),
      .clear       (clear),
      .invert      (invert_q),
      .resolution  (resolution_q),
      .hysteresis  (hysteresis),
      .in_valid    (in_valid),
      .in_angle    (in_angle),
      .in_count    (in_count),
      .in_marked   (in_index_line && resolution_q != 0),
      .out_distance(distance),
      .out_place   (place),
      .out_marked  (marked)
  );

  sincos_abz_edges #(
      .LINES(LINES)
  ) edges (
      .clk        (clk),
      .rst        (rst),
      .clear      (clear),
      .spacing    (spacing),
      .lag_limit  (lag_limit),
      .in_distance(distance),
      .backlog    (backlog),
      .phase      (phase),
      .up         (up),
      .down       (down),
      .lagging    (lagging),
      .lost       (lost)
  );

  sincos_abz_index #(
      .LINES(LINES)
  ) index (
      .clk       (clk),
      .clear     (clear),
      .resolution(resolution_q),
      .in_place  (place),
      .in_marked (marked),
      .backlog   (backlog),
      .up        (up),
      .down      (down),
      .known     (indexed),
      .at_index  (at_index)
  );

  // The phase waits for `at_index`, so that all three pins change on the same clock.
  reg  [3:0] phases_q;
  wire       a_d = phases_q[3] == phases_q[2];
  wire       b_d = !phases_q[3];

  always @(posedge clk) begin
    resolution_q <= resolution;
    invert_q     <= invert;
    restart_q    <= restart || resolution != resolution_q || invert != invert_q;
    phases_q     <= {phases_q[1:0], phase};
    {a, b}       <= {a_d, b_d};
    if (a_d != a || b_d != b) z <= at_index && a_d && b_d;
    if (clear) z <= 1'b0;
    if (rst) begin
      {resolution_q, invert_q, restart_q, phases_q} <= 0;
      {a, b} <= 2'b11;
    end
  end

endmodule

`default_nettype wire
