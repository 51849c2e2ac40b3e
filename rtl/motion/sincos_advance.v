// How far the shaft has moved since the latest sample: its velocity times the sample's age.
//
// A sample, 4 clocks behind in_valid, plus the advance is the position of 3 clocks before the edge
// that takes the sum. That is how long an edge on a pin needs to get there.
//
// PERIOD, delay_clocks, delay_samples, entering  as those of sincos_sample_age
// TIME_BITS     of the longest time: twice the latency and a period, or the greatest age
// in_position   in the direction that is shown. It may move a line in SAMPLE_CLOCKS, halved.
// in_turned     that direction has changed
// advance       signed, with ANGLE_BITS of fraction; 0 while it is not `known`
// turn_advance  the same in 2^-32 turn, if WITH_TURN is 1
`timescale 1ns / 1ps
`default_nettype none

module sincos_advance #(
    parameter ANGLE_BITS = 18,
    parameter LINES = 2500,
    parameter SAMPLE_CLOCKS = 1,
    parameter PERIOD = 0,
    parameter TIME_BITS = 17,
    parameter WITH_TURN = 1
) (
    input wire clk,
    input wire rst,
    input wire [15:0] delay_clocks,
    input wire [17:0] delay_samples,
    input wire entering,
    input wire in_valid,
    input wire [ANGLE_BITS+17:0] in_position,
    input wire [15:0] in_health,
    input wire in_turned,
    output wire [ANGLE_BITS+17:0] advance,
    output wire [63:0] turn_advance,
    output wire known
);

  localparam AMPLITUDE_LOW = 0, INDEX_MISMATCH = 7, HOMED = 9, STALLED = 15;
  localparam [7:0] WILD = 8'b0010_1110;  // amplitude high, clipping, overspeed, residual
  localparam WHOLE_BITS = ANGLE_BITS + 2 - $clog2(SAMPLE_CLOCKS + 1);
  localparam FRACTION = TIME_BITS < 16 ? TIME_BITS : 16, BITS = WHOLE_BITS + FRACTION;
  localparam TRAVEL_BITS = WHOLE_BITS + TIME_BITS, PRODUCT_BITS = BITS + TIME_BITS + 1;
  localparam SPLIT = BITS > 24 ? 1 : 0;  // so that each multiplier has a clock to itself
  localparam [31:0] OWN_CLOCKS = 1 + SPLIT + WITH_TURN;  // from the age to the advance

  wire valid, age_unknown, velocity_known;
  wire [TIME_BITS-1:0] latency;
  wire signed [TIME_BITS:0] age;
  wire signed [BITS-1:0] velocity;
  reg signed [PRODUCT_BITS-1:0] product_q;
  reg homed_q;

  wire [PRODUCT_BITS+39:0] product = {{40{product_q[PRODUCT_BITS-1]}}, product_q};
  wire signed [ANGLE_BITS+17:0] early_advance = product[FRACTION+:ANGLE_BITS+18];
  wire homing = in_health[HOMED] && !homed_q;

  wire unused = &{in_position, in_health, product};

  always @(posedge clk) homed_q <= in_health[HOMED];

  sincos_delay #(
      .CLOCKS(3 - OWN_CLOCKS)
  ) align (
      .clk(clk),
      .rst(rst),
      .in (in_valid),
      .out(valid)
  );

  sincos_sample_age #(
      .PERIOD(PERIOD),
      .TIME_BITS(TIME_BITS)
  ) sample_age (
      .clk(clk),
      .rst(rst),
      .delay_clocks(delay_clocks + OWN_CLOCKS[15:0]),
      .delay_samples(delay_samples),
      .entering(entering),
      .in_valid(valid),
      .latency(latency),
      .age(age),
      .unknown(age_unknown)
  );

  sincos_travel_rate #(
      .WHOLE_BITS(WHOLE_BITS),
      .FRACTION  (FRACTION),
      .TIME_BITS (TIME_BITS)
  ) travel_rate (
      .clk(clk),
      .rst(rst),
      .latency(latency),
      .in_valid(in_valid),
      .in_position(in_position[TRAVEL_BITS-1:0]),
      .in_wild(|(in_health[7:0] & WILD)),
      .in_step(homing || in_valid && in_health[INDEX_MISMATCH]),
      .in_lost(in_health[AMPLITUDE_LOW] || in_health[STALLED] || in_turned || age_unknown),
      .out_velocity(velocity),
      .out_known(velocity_known)
  );

  sincos_delay #(
      .CLOCKS(OWN_CLOCKS)
  ) align_known (
      .clk(clk),
      .rst(rst),
      .in (velocity_known),
      .out(known)
  );

  generate
    if (SPLIT == 1) begin : g_split
      reg signed [PRODUCT_BITS-18:0] high_q;
      reg signed [TIME_BITS+18:0] low_q;

      always @(posedge clk) begin
        high_q <= $signed(velocity[BITS-1:17]) * age;
        low_q <= $signed({1'b0, velocity[16:0]}) * age;
        product_q <= {high_q, 17'd0} + {{(BITS - 18) {low_q[TIME_BITS+18]}}, low_q};
        if (rst) {high_q, low_q, product_q} <= 0;
      end
    end else begin : g_whole
      always @(posedge clk) product_q <= velocity * age;
    end

    if (WITH_TURN == 1) begin : g_turn
      localparam LINE_BITS = $clog2(LINES);
      localparam [31:0] LINES_WORD = LINES;
      localparam [63:0] STRETCH = (64'd1 << (16 + LINE_BITS)) / {32'd0, LINES_WORD};  // Q1.16

      reg signed [ANGLE_BITS+17:0] advance_q;
      reg signed [ANGLE_BITS+35:0] stretched_q;
      wire [ANGLE_BITS+79:0] padded = {{28{stretched_q[ANGLE_BITS+35]}}, stretched_q, 16'd0};

      wire unused_padding = &padded;

      always @(posedge clk) begin
        advance_q   <= early_advance;
        stretched_q <= early_advance * $signed(STRETCH[17:0]);
        if (rst) {advance_q, stretched_q} <= 0;
      end

      assign {advance, turn_advance} = {advance_q, padded[ANGLE_BITS+LINE_BITS+:64]};
    end else begin : g_no_turn
      assign {advance, turn_advance} = {early_advance, 64'd0};
    end
  endgenerate

endmodule

`default_nettype wire
