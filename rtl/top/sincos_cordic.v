// Angle and magnitude of a vector.
//
// out_angle      atan2(in_y, in_x), unsigned, 2^ANGLE_BITS a turn; 0 for the vector (0, 0)
// out_magnitude  length of the vector, unsigned, in input LSBs
// latency        ANGLE_BITS + 2 clocks; both outputs are 0 while out_valid is low
//
// It takes a sample on every clock, unless SAMPLE_CLOCKS is above ANGLE_BITS. Then it iterates, to
// the same results at the same time, and ignores in_valid for ANGLE_BITS clocks after each sample.
//
// The vector is mirrored into the first quadrant and turned towards the x axis by atan(2^-i), for
// i = 0, 1, 2... When it overshoots it is mirrored back, so every step turns the same way and no
// adder has to choose between adding and subtracting.
`timescale 1ns / 1ps
`default_nettype none

module sincos_cordic #(
    parameter IN_BITS    = 16,  // 10 to 20
    parameter ANGLE_BITS = 18,  // 12 to 22
    parameter SAMPLE_CLOCKS = 1  // samples are at least this many clocks apart
) (
    input  wire                         clk,
    input  wire                         rst,
    input  wire                         in_valid,
    input  wire signed [   IN_BITS-1:0] in_x,
    input  wire signed [   IN_BITS-1:0] in_y,
    output wire                         out_valid,
    output reg         [ANGLE_BITS-1:0] out_angle,
    output reg         [   IN_BITS-1:0] out_magnitude
);

  generate
    if (IN_BITS < 10 || IN_BITS > 20) begin : g_check_in_bits
      sincos_error_IN_BITS_must_be_10_to_20 stop ();
    end
    if (ANGLE_BITS < 12 || ANGLE_BITS > 22) begin : g_check_angle_bits
      sincos_error_ANGLE_BITS_must_be_12_to_22 stop ();
    end
    if (SAMPLE_CLOCKS < 1) begin : g_check_sample_clocks
      sincos_error_SAMPLE_CLOCKS_must_be_at_least_1 stop ();
    end
  endgenerate

  function integer larger(input integer a, input integer b);
    larger = a > b ? a : b;
  endfunction

  localparam LATENCY = ANGLE_BITS + 2;
  localparam ITERATES = SAMPLE_CLOCKS > ANGLE_BITS;
  localparam Y_GUARD = larger(3, ANGLE_BITS - IN_BITS + 2);  // fraction bits of y
  localparam X_GUARD = larger(2, Y_GUARD - 2);  // an error in x reaches the angle after a shift
  localparam X_BITS = IN_BITS + 1 + X_GUARD;
  localparam Y_BITS = IN_BITS - 1 + Y_GUARD;
  // After this step x is as long as it will get, and the other steps only divide y by it.
  localparam LAST_ROTATION = larger((IN_BITS + 1) / 2, ANGLE_BITS / 3 + 1);
  localparam GAIN_TAPS = IN_BITS / 2 + 1;

  // Bits of y that are left once `steps` steps have each halved it.
  function integer y_bits(input integer steps);
    y_bits = Y_BITS - larger(0, steps - 3);
  endfunction

  // Mirror into the first quadrant. y is kept as -|y| without its sign bit, and stands for half an
  // LSB more than its bits say, so that inverting them negates it exactly.
  wire in_left = in_x[IN_BITS-1];
  wire in_below = in_y[IN_BITS-1];
  wire [IN_BITS-1:0] distance = (in_x + {IN_BITS{in_left}}) ^ {IN_BITS{in_left}};
  wire [X_BITS-1:0] mirrored_x = {1'b0, distance, {X_GUARD{1'b0}}};  // |x|
  wire [Y_BITS-1:0] mirrored_y = {in_y[IN_BITS-2:0], {Y_GUARD{1'b0}}} ^ {Y_BITS{~in_below}};

  wire [ANGLE_BITS+1:0] backwards;  // bit i: step i counts against the angle
  wire [X_BITS-1:0] xs[0:ANGLE_BITS];  // before step i, in stage i + 1; X_GUARD fraction bits
  wire [GAIN_TAPS*X_BITS-1:0] x_taps;  // x after each of the last steps, the latest lowest
  wire finishing;  // a sample is in stage ANGLE_BITS
  wire taken;
  wire [4:0] step;

  // The last step is a few bits wide, and shares a clock with the step before or with the angle.
  wire [X_BITS-1:0] last_x, unused_x;
  wire [y_bits(ANGLE_BITS)-1:0] last_y;
  wire [y_bits(ANGLE_BITS+1)-1:0] unused_y;
  wire last_overshoot;

  sincos_cordic_step #(
      .X_BITS    (X_BITS),
      .Y_EXTRA   (Y_GUARD - X_GUARD),
      .Y_IN_BITS (y_bits(ANGLE_BITS)),
      .Y_OUT_BITS(y_bits(ANGLE_BITS + 1))
  ) last_step (
      .step     (ANGLE_BITS[4:0]),
      .in_x     (last_x),
      .in_y     (last_y),
      .out_x    (unused_x),
      .out_y    (unused_y),
      .overshoot(last_overshoot)
  );

  genvar i;
  generate
    if (ITERATES) begin : g_loop
      wire [Y_BITS+2:0] y;
      wire direction;
      wire unused = &y;

      sincos_cordic_loop #(
          .STEPS        (ANGLE_BITS),
          .LAST_ROTATION(LAST_ROTATION),
          .X_BITS       (X_BITS),
          .Y_EXTRA      (Y_GUARD - X_GUARD),
          .Y_BITS       (Y_BITS)
      ) steps (
          .clk         (clk),
          .rst         (rst),
          .in_valid    (in_valid),
          .in_x        (mirrored_x),
          .in_y        (mirrored_y),
          .in_backwards(in_left ^ in_below),
          .taken       (taken),
          .step        (step),
          .x           (last_x),
          .y           (y),
          .backwards   (direction),
          .finishing   (finishing)
      );

      // The loop's registers are each stage in turn.
      assign last_y = y[ANGLE_BITS+:y_bits(ANGLE_BITS)];
      assign backwards = {direction ^ last_overshoot, {(ANGLE_BITS + 1) {direction}}};
      for (i = 0; i <= ANGLE_BITS; i = i + 1) begin : g_stage
        assign xs[i] = last_x;
      end
    end else begin : g_pipeline
      wire [Y_BITS:0] ys[0:ANGLE_BITS-1];  // as xs, in the lowest y_bits(i)
      reg [X_BITS-1:0] first_x_q;
      reg [Y_BITS-1:0] first_y_q;
      reg first_backwards_q;
      reg [ANGLE_BITS-1:0] filled_q;

      always @(posedge clk) begin
        {first_x_q, first_y_q} <= {mirrored_x, mirrored_y};
        first_backwards_q <= in_left ^ in_below;
        filled_q <= rst ? {ANGLE_BITS{1'b0}} : {filled_q[ANGLE_BITS-2:0], in_valid};
      end

      assign backwards[0] = first_backwards_q;
      assign xs[0] = first_x_q;
      assign ys[0] = {1'b1, first_y_q};
      assign {taken, step} = 6'd0;
      assign finishing = filled_q[ANGLE_BITS-1];

      for (i = 0; i < ANGLE_BITS; i = i + 1) begin : g_step
        localparam [31:0] STEP = i;

        wire [X_BITS-1:0] x_d;
        wire [y_bits(i+1)-1:0] y_d;
        wire overshoot;
        wire backwards_d = backwards[i] ^ overshoot;
        reg [X_BITS-1:0] x_q;
        reg next_backwards_q;

        sincos_cordic_step #(
            .X_BITS    (X_BITS),
            .Y_EXTRA   (Y_GUARD - X_GUARD),
            .Y_IN_BITS (y_bits(i)),
            .Y_OUT_BITS(y_bits(i + 1))
        ) turn (
            .step     (STEP[4:0]),
            .in_x     (xs[i]),
            .in_y     (ys[i][y_bits(i)-1:0]),
            .out_x    (x_d),
            .out_y    (y_d),
            .overshoot(overshoot)
        );

        always @(posedge clk) begin
          x_q <= i <= LAST_ROTATION ? x_d : xs[i];
          next_backwards_q <= backwards_d;
        end

        assign xs[i+1] = x_q;
        assign backwards[i+1] = next_backwards_q;

        if (i < ANGLE_BITS - 1) begin : g_next
          reg [y_bits(i+1)-1:0] y_q;
          always @(posedge clk) y_q <= y_d;
          assign ys[i+1] = {{(Y_BITS + 1 - y_bits(i + 1)) {1'b1}}, y_q};
        end else begin : g_last
          reg last_backwards_q;
          always @(posedge clk) last_backwards_q <= backwards_d ^ last_overshoot;
          assign {last_x, last_y} = {xs[i], y_d};
          assign backwards[i+2]   = last_backwards_q;
        end
      end
    end

    for (i = 0; i < GAIN_TAPS; i = i + 1) begin : g_tap
      assign x_taps[i*X_BITS+:X_BITS] = xs[ANGLE_BITS-i];
    end
  endgenerate

  wire [ANGLE_BITS-1:0] angle_d;
  wire [   IN_BITS-1:0] magnitude_d;

  sincos_cordic_angle #(
      .ANGLE_BITS(ANGLE_BITS),
      .ITERATES  (ITERATES)
  ) angle_sum (
      .clk      (clk),
      .taken    (taken),
      .step     (step),
      .left     (in_left),
      .backwards(backwards),
      .angle    (angle_d)
  );

  sincos_cordic_gain #(
      .IN_BITS      (IN_BITS),
      .X_GUARD      (X_GUARD),
      .LAST_ROTATION(LAST_ROTATION),
      .TAPS         (GAIN_TAPS)
  ) gain (
      .clk      (clk),
      .x_taps   (x_taps),
      .magnitude(magnitude_d)
  );

  reg [LATENCY-1:LATENCY-2] valid_q;
  reg origin_q;  // the vector is (0, 0): any other has grown to at least one LSB

  always @(posedge clk) begin
    valid_q       <= rst ? 2'b00 : {valid_q[LATENCY-2], finishing};
    origin_q      <= ~|xs[ANGLE_BITS-1][X_BITS-1:X_GUARD];
    out_angle     <= rst || !valid_q[LATENCY-2] || origin_q ? {ANGLE_BITS{1'b0}} : angle_d;
    out_magnitude <= rst || !valid_q[LATENCY-2] ? {IN_BITS{1'b0}} : magnitude_d;
  end

  assign out_valid = valid_q[LATENCY-1];

endmodule

`default_nettype wire
