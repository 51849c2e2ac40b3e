// A position with less noise and no single spikes, moved ahead by a set time.
//
// The spikes are bridged, and the tracking loop follows what is left. The loop's position is used
// once it has stayed within 2 * window of the angle for 2^(filter + 3) samples, and is left on the
// first sample that it does not: so it cannot hide a step, or trail an acceleration by more.
//
// TRAVEL_BITS   up to 8: a step takes in so many bits of the count, and the velocity has as many
//               fewer of fraction. Samples must then be 3 clocks apart.
// window        in 1/4096 line; 0 turns off bridging and smoothing
// lead          unsigned Q7.10 samples
// in_position   {count, in_angle}, or any position that moves with it; wraps, as out_position does
// out_velocity  signed Q1.31, lines per sample
// out_spikes    counts a bridged sample once the next one is good; wraps
// latency       7 clocks; the outputs hold between samples, as in_position must
`timescale 1ns / 1ps
`default_nettype none

module sincos_filter #(
    parameter ANGLE_BITS  = 18,
    parameter BITS        = 50,  // of the position
    parameter TRAVEL_BITS = 0
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire [           3:0] filter,
    input  wire [           7:0] window,
    input  wire [          16:0] lead,
    input  wire                  in_valid,
    input  wire [ANGLE_BITS-1:0] in_angle,
    input  wire [          15:0] in_residual,
    input  wire [      BITS-1:0] in_position,
    output reg                   out_valid,
    output reg  [      BITS-1:0] out_position,
    output wire [          31:0] out_velocity,
    output wire                  out_bridged,
    output wire                  out_smoothed,
    output reg  [          31:0] out_spikes
);

  generate
    if (ANGLE_BITS < 12 || ANGLE_BITS > 22) begin : g_check_angle_bits
      sincos_error_ANGLE_BITS_must_be_12_to_22 stop ();
    end
    if (BITS < ANGLE_BITS) begin : g_check_bits
      sincos_error_BITS_must_be_at_least_ANGLE_BITS stop ();
    end
  endgenerate

  localparam GUARD = 25 - ANGLE_BITS;  // the sums are in Q8.25 lines, and TRAVEL_BITS wider
  localparam STEP_BITS = ANGLE_BITS + TRAVEL_BITS, SUM_BITS = 33 + TRAVEL_BITS;

  reg [6:1] valid_q;  // valid_q[n] and the signals named _n: the sample of n clocks ago

  // Clocks 1 and 2: bridge.
  wire [ANGLE_BITS-1:0] angle_2, shift_2;
  wire bridged_2, spike_2;

  sincos_spike_bridge #(
      .ANGLE_BITS(ANGLE_BITS)
  ) spikes (
      .clk        (clk),
      .rst        (rst),
      .window     (window),
      .in_valid   (in_valid),
      .in_angle   (in_angle),
      .in_residual(in_residual),
      .out_angle  (angle_2),
      .out_shift  (shift_2),
      .out_bridged(bridged_2),
      .out_spike  (spike_2)
  );

  // Clocks 3 and 4: track.
  wire [31:0] velocity_4;
  wire [45:0] loop_error_4;
  wire [45+TRAVEL_BITS:0] error_4 = {loop_error_4, {TRAVEL_BITS{1'b0}}};
  wire [STEP_BITS-1:0] bridged_position_2 =
      in_position[STEP_BITS-1:0] + {{TRAVEL_BITS{shift_2[ANGLE_BITS-1]}}, shift_2};

  sincos_tracking_loop #(
      .ANGLE_BITS(STEP_BITS)
  ) loop (
      .clk         (clk),
      .rst         (rst),
      .filter      (filter),
      .in_valid    (valid_q[2]),
      .in_angle    (TRAVEL_BITS == 0 ? {{TRAVEL_BITS{1'b0}}, angle_2} : bridged_position_2),
      .out_velocity(velocity_4),
      .out_error   (loop_error_4)
  );

  // Clock 5: decide whether to smooth, and multiply for the lead.
  wire [24+TRAVEL_BITS:0] error_size =
      error_4[44+TRAVEL_BITS:20] ^ {(25 + TRAVEL_BITS) {error_4[45+TRAVEL_BITS]}};  // 1/2048 line
  wire close = error_size < {{(17 + TRAVEL_BITS) {1'b0}}, window};
  wire [3:0] time_constant = filter < 4'd3 ? 4'd3 : filter;
  reg [18:0] close_for_q;  // samples
  wire [15:0] eighths = close_for_q[18:3];
  wire settled = eighths[time_constant];
  reg smoothed_5;
  reg [23:0] error_5;  // signed, within 1/8 line
  reg signed [32:0] lead_high_5;
  reg [32:0] lead_low_5;

  always @(posedge clk) begin
    if (valid_q[4]) begin
      close_for_q <= close ? close_for_q + {18'd0, !settled} : 19'd0;
      smoothed_5  <= close && settled;
      error_5     <= close && settled ? error_4[29:6] : 24'd0;
    end
    lead_high_5 <= $signed(velocity_4[31:16]) * $signed({1'b0, lead});
    lead_low_5  <= velocity_4[15:0] * lead;
    if (rst) {close_for_q, smoothed_5, error_5, lead_high_5, lead_low_5} <= 0;
  end

  // Clocks 6 and 7: add it all up, and round to the nearest.
  wire [ANGLE_BITS-1:0] shift_5;
  wire [BITS-1:0] position_6;
  wire spike_6;
  wire [32:0] ahead_5 = lead_high_5 + {16'd0, lead_low_5[32:16]};
  reg [SUM_BITS-1:0] offset_6;
  wire [BITS+SUM_BITS-1:0] offset = {{BITS{offset_6[SUM_BITS-1]}}, offset_6};
  wire unused = &{error_4[5:0], lead_low_5[15:0], offset};

  always @(posedge clk) begin
    offset_6 <= {ahead_5, {TRAVEL_BITS{1'b0}}} - {{(SUM_BITS - 24) {error_5[23]}}, error_5}
        + {{(SUM_BITS - 25) {shift_5[ANGLE_BITS-1]}}, shift_5, 1'b1, {(GUARD - 1) {1'b0}}};
    out_position <= position_6 + offset[GUARD+:BITS];
    if (valid_q[6] && spike_6) out_spikes <= out_spikes + 32'd1;
    {out_valid, valid_q} <= {valid_q, in_valid};
    if (rst) {offset_6, out_position, out_spikes, out_valid, valid_q} <= 0;
  end

  sincos_delay #(
      .BITS  (BITS),
      .CLOCKS(6)
  ) position_delay (
      .clk(clk),
      .rst(rst),
      .in (in_position),
      .out(position_6)
  );

  sincos_delay #(
      .BITS  (ANGLE_BITS),
      .CLOCKS(3)
  ) shift_delay (
      .clk(clk),
      .rst(rst),
      .in (shift_2),
      .out(shift_5)
  );

  sincos_delay #(
      .CLOCKS(4)
  ) spike_delay (
      .clk(clk),
      .rst(rst),
      .in (spike_2),
      .out(spike_6)
  );

  sincos_delay #(
      .CLOCKS(5)
  ) bridged_delay (
      .clk(clk),
      .rst(rst),
      .in (bridged_2),
      .out(out_bridged)
  );

  sincos_delay #(
      .BITS  (32),
      .CLOCKS(3)
  ) velocity_delay (
      .clk(clk),
      .rst(rst),
      .in (velocity_4),
      .out(out_velocity)
  );

  sincos_delay #(
      .CLOCKS(2)
  ) smoothed_delay (
      .clk(clk),
      .rst(rst),
      .in (smoothed_5),
      .out(out_smoothed)
  );

endmodule

`default_nettype wire
