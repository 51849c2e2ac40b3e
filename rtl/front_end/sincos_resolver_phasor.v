// Each winding's phasor: its last three periods, times a window, times either phase of the carrier.
// The samples wait in a RAM, and one multiplier works through the four sums.
//
// The window is two means over a period and two over half a period, one after the other. So it has
// a double zero at each multiple of the carrier, for offset and harmonics, and a fourfold one at
// twice the carrier, where mixing leaves an image as large as the signal.
//
// out_x, out_y  Q2.20 of full scale, over the gain of sincos_resolver_projection. A winding
//               a sin(wt + shift) gives a cos(shift) and a sin(shift).
// latency       6 * SAMPLES + 4 clocks for the sine winding, and 6 * SAMPLES more for the cosine
`timescale 1ns / 1ps
`default_nettype none

module sincos_resolver_phasor #(
    parameter ADC_BITS = 14,
    parameter SAMPLES  = 16
) (
    input  wire                       clk,
    input  wire                       rst,
    input  wire                       in_valid,
    input  wire signed [ADC_BITS-1:0] in_sin,
    input  wire signed [ADC_BITS-1:0] in_cos,
    input  wire                       complete,
    output wire                       out_valid,
    output wire                       out_of_cos,
    output reg signed  [        21:0] out_x,
    output wire signed [        21:0] out_y
);

  localparam TAPS = 3 * SAMPLES;
  localparam TAP_BITS = $clog2(SAMPLES) + 2;  // a fourth period is written while three are read
  localparam SUM_BITS = ADC_BITS + TAP_BITS + 13;
  localparam [31:0] LAST_TAP = TAPS - 1;
  localparam [63:0] PI = 64'd843314857;  // Q.28
  localparam [63:0] DIVISOR = 64'd161883;  // Q.14: 6 for the window's area, times the CORDIC's gain

  // With 12 + TAP_BITS fraction bits. Integers only: not every synthesis tool evaluates $sin.
  function [15:0] weight(input [31:0] samples, input [31:0] tap, input [31:0] quarters);
    reg [63:0] n, t, spline, angle, x, power, sine, divisor;
    begin
      n = {32'd0, samples};
      t = {31'd0, tap, 1'b1};  // in half samples; then from the nearer end
      if (t > 3 * n) t = 6 * n - t;
      spline = t * t * t;
      if (t > n) spline = spline - 2 * (t - n) * (t - n) * (t - n);
      if (t > 2 * n) spline = spline - (t - 2 * n) * (t - 2 * n) * (t - 2 * n);
      angle = {32'd0, 32'd4 * tap + quarters * samples} % (4 * n);  // in quarter samples
      x = PI * (angle % (2 * n)) / (2 * n);
      sine = 64'd1 << 28;
      for (power = 16; power > 0; power = power - 2) begin
        sine = (64'd1 << 28) - ((x * x >> 28) * sine >> 28) / (power * (power + 1));
      end
      divisor = n * n * n * n * DIVISOR >> TAP_BITS - 2;
      sine = (spline * (x * sine >> 28) + divisor / 2) / divisor;
      weight = angle < 2 * n ? sine[15:0] : -sine[15:0];
    end
  endfunction

  (* no_rw_check *) reg [2*ADC_BITS-1:0] codes[0:(1<<TAP_BITS)-1];
  (* rom_style = "block" *) reg [15:0] weights[0:(2<<TAP_BITS)-1];
  integer entry;

  initial begin
    for (entry = 0; entry < 2 << TAP_BITS; entry = entry + 1) begin
      if (entry % (1 << TAP_BITS) >= TAPS) weights[entry] = 0;
      else weights[entry] = weight(SAMPLES, entry % (1 << TAP_BITS), entry >> TAP_BITS);
    end
  end

  reg [TAP_BITS-1:0] write_q, oldest_q, tap_q;
  reg [1:0] pass_q;  // {winding, phase}
  reg running_q, of_cos_q;
  reg [2*ADC_BITS-1:0] codes_q;
  reg signed [ADC_BITS-1:0] code_q;
  reg signed [15:0] read_weight_q, weight_q;
  reg signed [SUM_BITS-1:0] product_q, sum_q;

  wire [TAP_BITS-1:0] read = oldest_q + tap_q;
  wire last_tap = tap_q == LAST_TAP[TAP_BITS-1:0];
  wire first_product, summed, summed_y;

  sincos_delay #(
      .CLOCKS(3)
  ) to_product (
      .clk(clk),
      .rst(rst),
      .in (tap_q == 0),
      .out(first_product)
  );

  sincos_delay #(
      .BITS  (3),
      .CLOCKS(4)
  ) to_sum (
      .clk(clk),
      .rst(rst),
      .in ({last_tap, pass_q}),
      .out({summed, out_of_cos, summed_y})
  );

  assign {out_valid, out_y} = {summed && summed_y, sum_q[SUM_BITS-1-:22]};

  always @(posedge clk) begin
    if (in_valid) begin
      codes[write_q] <= {in_sin, in_cos};
      write_q <= write_q + 1'b1;
    end
    if (running_q) tap_q <= last_tap ? 0 : tap_q + 1'b1;
    if (last_tap) {running_q, pass_q} <= {pass_q != 3, pass_q + 1'b1};
    if (complete) {running_q, oldest_q} <= {1'b1, write_q - LAST_TAP[TAP_BITS-1:0]};

    codes_q <= codes[read];
    read_weight_q <= weights[{pass_q[0], tap_q}];
    of_cos_q <= pass_q[1];

    code_q <= of_cos_q ? codes_q[0+:ADC_BITS] : codes_q[ADC_BITS+:ADC_BITS];
    weight_q <= read_weight_q;
    product_q <= code_q * weight_q;
    sum_q <= first_product ? product_q : sum_q + product_q;
    if (summed) out_x <= out_y;

    if (rst) {write_q, tap_q, pass_q, running_q} <= 0;
  end

endmodule

`default_nettype wire
