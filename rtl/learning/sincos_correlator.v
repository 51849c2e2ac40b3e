// How much of a sweep's ripple each parameter explains, and with which sign.
//
// Four sums weigh the error by the sign of each parameter's shape, with 0 within 30 degrees of a
// crossing, which makes them blind to its third harmonic. A sum is significant above 3/8 of the
// sweep's summed size of error. The sums are judged one per tick after `done`. FOLDED, the five
// go round a ring past one adder; see sincos_turns.
//
// due          the findings are those of the sweep that ended 9 ticks ago
// significant  a sum is; unsheared: one other than the shear's
// agreeing     a sum was significant with one sign 5 sweeps running; long_agreeing: 7
// paused       learning was `held` in the sweep. A run then proves nothing, and stops at 2.
// unsettled    a significant sum is beyond limit_lock, or half of it if `strict`. The level leaks
//              into single sweeps, so one alone needs twice that, and ends no lock.
// largest_error  half the largest error of a parameter, in 1/2048; `shrinking`: under 4/5 of the
//              last; `sheared`: the shear's sum is significant; `repeated`: a sum has been twice
//              running; `following`: three times. These hold from 2 ticks before due.
`timescale 1ns / 1ps
`default_nettype none

module sincos_correlator #(
    parameter FOLDED = 0
) (
    input wire clk,
    input wire rst,
    input wire [7:0] limit_lock,  // 1/1024
    input wire settled,
    input wire strict,
    input wire held,
    input wire [4:0] turn,
    input wire turning,
    input wire take,
    input wire done,
    input wire [12:0] error,  // signed, 14 fraction bits
    input wire [5:0] first_phase,
    input wire [4:0] second_phase,
    output wire due,
    output reg significant,
    output reg unsheared,
    output reg agreeing,
    output reg long_agreeing,
    output reg unsettled,
    output reg paused,
    output reg [9:0] largest_error,
    output reg shrinking,
    output reg sheared,
    output reg repeated,
    output reg following
);

  localparam SHAPES = 4, LANES = FOLDED != 0 ? 1 : SHAPES + 1, ERROR_BITS = 13;
  localparam SUM_BITS = ERROR_BITS + 7;  // a sweep has under 128 takes
  localparam [2:0] HELD = 2, FOLLOWING = 3, AGREEING = 5, LONG_AGREEING = 7;
  // Where a half period is weighed.
  localparam [31:0] FIRST_SHAPE = 32'h07FF_FFE0;
  localparam [15:0] SECOND_SHAPE = 16'h1FF8;

  wire [5:0] first_ahead = first_phase + 6'd16;
  wire [4:0] second_ahead = second_phase + 5'd8;

  reg [9:1] age_q;  // the tick after `done`, one bit each
  reg [ERROR_BITS-1:0] error_q;
  reg [SHAPES-1:0] weighed_q, negative_q;
  reg [LANES*SUM_BITS-1:0] sums_q;  // the summed size on top
  wire [LANES*SUM_BITS-1:0] sums;  // whose turn it is
  reg [SUM_BITS-3:0] threshold_q;

  wire tick = turn[SHAPES];
  wire [SHAPES:0] weighed = {1'b1, weighed_q}, negative = {error_q[ERROR_BITS-1], negative_q};
  wire [SHAPES:0] ended = {age_q[2], age_q[5:2]};
  wire [SUM_BITS-1:0] term = {{(SUM_BITS - ERROR_BITS) {error_q[ERROR_BITS-1]}}, error_q};

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      wire [SHAPES:0] own = FOLDED != 0 ? turn : 5'd1 << lane;
      wire adds = |(own & weighed), subtracts = |(own & weighed & negative);

      // Adding the complement and a carry subtracts, on the same adder.
      wire [SUM_BITS-1:0] addend = (adds ? term : 0) ^ {SUM_BITS{subtracts}};
      wire [SUM_BITS-1:0] sum_d =
          sums[SUM_BITS*lane+:SUM_BITS] + addend + {{(SUM_BITS - 1) {1'b0}}, subtracts};

      always @(posedge clk) begin
        if (rst || (turning && |(own & ended))) sums_q[SUM_BITS*lane+:SUM_BITS] <= 0;
        else if (turning) sums_q[SUM_BITS*lane+:SUM_BITS] <= sum_d;
      end
    end
  endgenerate

  wire [SUM_BITS-2:0] spread = sums[SUM_BITS*(LANES-1)+:SUM_BITS-1];
  wire [SUM_BITS:0] triple = {2'b00, spread} + {1'b0, spread, 1'b0};
  wire unused = &triple[2:0];

  always @(posedge clk) begin
    if (rst) age_q <= 9'd0;
    else if (tick) age_q <= {age_q[8:1], done};

    if (rst || (tick && !take)) error_q <= 0;
    else if (tick) error_q <= error;

    if (rst) begin
      weighed_q <= 0;
    end else if (tick) begin
      weighed_q <= {
        SECOND_SHAPE[second_phase[3:0]],
        SECOND_SHAPE[second_ahead[3:0]],
        FIRST_SHAPE[first_ahead[4:0]],
        FIRST_SHAPE[first_phase[4:0]]
      };
    end
    if (tick) negative_q <= {second_phase[4], second_ahead[4], first_ahead[5], first_phase[5]};

    if (rst) threshold_q <= 0;
    else if (tick && age_q[2]) threshold_q <= triple[SUM_BITS:3];
  end

  // Ages 2 to 5 fetch the sums, 3 to 6 compare them, and 4 to 7 judge them.
  wire [SUM_BITS-1:0] sum;

  generate
    if (FOLDED != 0) begin : g_ring
      reg [SUM_BITS-1:0] sum_q;
      reg stale_q;  // the RAM is, since a reset

      sincos_ram_delay #(
          .BITS (SUM_BITS),
          .STEPS(SHAPES)
      ) ring (
          .clk(clk),
          .rst(rst),
          .clear(rst || stale_q),
          .step(turning),
          .in(sums_q),
          .out(sums)
      );

      always @(posedge clk) begin
        stale_q <= rst || (stale_q && !turn[SHAPES-1]);
        if (|(turn[3:0] & age_q[5:2])) sum_q <= sums;
      end

      assign sum = sum_q;
    end else begin : g_chosen
      wire [1:0] fetched = {age_q[4] || age_q[5], age_q[3] || age_q[5]};

      assign sums = sums_q;
      assign sum =
          fetched[1] ? (fetched[0] ? sums_q[3*SUM_BITS+:SUM_BITS] : sums_q[2*SUM_BITS+:SUM_BITS])
                     : (fetched[0] ? sums_q[SUM_BITS+:SUM_BITS] : sums_q[0+:SUM_BITS]);
    end
  endgenerate

  reg [SUM_BITS-2:0] size_q;
  reg [7:0] limit_q;
  reg [1:0] signs_q;
  reg [9:0] largest_q;
  reg above_q, beyond_q, far_beyond_q, settled_q, strict_q, pausing_q, repeats_q, follows_q;
  reg [4*SHAPES-1:0] runs_q;  // {sign, length} of each, taking turns at the low end

  wire [2:0] run = runs_q[3] == signs_q[1] ? runs_q[2:0] : 3'd0;
  wire [2:0] longest = paused ? HELD : LONG_AGREEING;
  wire [2:0] length = !above_q ? 3'd0 : run >= longest ? longest : run + 3'd1;
  // An error of 1/1024 adds up to about 512 over a sweep.
  wire [9:0] size = size_q[18:9];
  wire [10:0] against_limit = strict_q ? size_q[18:8] : {1'b0, size};
  wire within_limit, within_twice;
  wire judging = |age_q[7:4];
  wire repeats = repeats_q || (judging && above_q && run != 3'd0);
  wire follows = follows_q || (judging && length >= FOLLOWING);

  sincos_less #(
      .BITS(11)
  ) once (
      .a(against_limit),
      .b({3'd0, limit_q}),
      .less(within_limit)
  );

  sincos_less #(
      .BITS(10)
  ) twice (
      .a(against_limit[10:1]),
      .b({2'd0, limit_q}),
      .less(within_twice)
  );

  always @(posedge clk) begin
    if (tick) begin
      size_q <= sum[SUM_BITS-2:0] ^ {(SUM_BITS - 1) {sum[SUM_BITS-1]}};
      signs_q <= {signs_q[0], sum[SUM_BITS-1]};
      above_q <= {1'b0, threshold_q} < size_q;
      {beyond_q, far_beyond_q} <= ~{within_limit, within_twice};
    end

    if (rst) runs_q <= 0;
    else if (tick && judging) runs_q <= {signs_q[1], length, runs_q[4*SHAPES-1:4]};

    if (rst) pausing_q <= 1'b0;
    else if (tick) pausing_q <= (pausing_q && !age_q[1]) || (held && take);

    if (tick && age_q[1]) largest_q <= 10'd0;
    else if (tick && |age_q[6:3] && largest_q < size) largest_q <= size;

    if (tick) {repeats_q, follows_q} <= age_q[1] ? 2'd0 : {repeats, follows};

    if (rst) {largest_error, sheared, repeated, following} <= 13'd0;
    else if (tick && age_q[7])
      {largest_error, sheared, repeated, following} <= {largest_q, above_q, repeats, follows};
    if (tick && age_q[7])
      shrinking <= {1'b0, largest_q} + {3'd0, largest_q[9:2]} < {1'b0, largest_error};

    if (tick && age_q[1]) begin
      {limit_q, settled_q, strict_q, paused} <= {limit_lock, settled, strict, pausing_q};
      {significant, unsheared, agreeing, long_agreeing, unsettled} <= 5'd0;
    end else if (tick && judging && above_q) begin
      significant <= 1'b1;
      if (!age_q[7]) unsheared <= 1'b1;
      if (length >= AGREEING) agreeing <= 1'b1;
      if (length == LONG_AGREEING) long_agreeing <= 1'b1;
      if (run != 3'd0 ? beyond_q : far_beyond_q && !settled_q) unsettled <= 1'b1;
    end
  end

  assign due = age_q[9];

endmodule

`default_nettype wire
