// The shape that one parameter's error leaves in the radius, in 1/16.
//
// parameter   by distance    the paper's law
// offset_sin  35 sin e       35 sin e
// offset_cos  35 cos e       35 cos e
// gain_sin    41 cos 2e      -40 sin^2 e
// gain_cos    not used       -40 cos^2 e
// shear       63 sin 2e      not used
//
// By distance, each shape is blind to the other parameters and to the level. The gains carry their
// nominal value, 1.25. `boost` makes the offsets' half as large again.
//
// latency  none, or 1 clock from a ROM
`timescale 1ns / 1ps
`default_nettype none

module sincos_basis #(
    parameter ROM = 0
) (
    input wire clk,
    input wire [4:0] param,  // one bit for each, in the order above from the lowest
    input wire [5:0] first_phase,  // 1/64 line
    input wire [4:0] second_phase,
    input wire by_distance,
    input wire boost,
    output wire [6:0] basis  // signed
);

  localparam OFFSET_SIN = 0, OFFSET_COS = 1, GAIN_SIN = 2, SHEAR = 4;

  // Each wave is even or odd about a zero or a peak, and mirroring it there halves its table.
  wire cosine = param[OFFSET_COS];
  wire falling = first_phase[4] ^ cosine, negative = first_phase[5] ^ (first_phase[4] && cosine);
  wire [5:0] of_offset = {negative, 1'b0, first_phase[3:0] ^ {4{falling}}};
  wire [5:0] of_gain = {2'd0, second_phase[3:0] ^ {4{second_phase[4]}}};
  wire [5:0] of_shear = {1'b0, second_phase[4], 1'b0, second_phase[2:0] ^ {3{second_phase[3]}}};
  wire [8:0] place =
      param[OFFSET_SIN] || cosine ? {2'd0, boost, of_offset} :
      param[GAIN_SIN] ? {2'd1, by_distance, of_gain} :
      param[SHEAR] ? {3'd5, of_shear} : {3'd4, of_gain};
  wire [6:0] basis_d;
  wire unused = &param;

  // verilog_format: off
  sincos_sine #(
      .WAVE_BITS(3),
      .AMPLITUDE({64'd0, 32'd63,  32'd20, 32'd41,  32'd20, 32'd52, 32'd35}),
      .ORDER    ({64'd0, 32'd2,   32'd2,  32'd2,   32'd2,  32'd1,  32'd1}),
      .QUARTERS ({64'd0, 32'd0,   32'd3,  32'd1,   32'd1,  32'd0,  32'd0}),
      .BIAS     ({64'd0, 32'd0,  -32'd20, 32'd0,  -32'd20, 32'd0,  32'd0}),
      .ROM(ROM)
  ) waves (
      .phase(place),
      .value(basis_d)
  );
  // verilog_format: on

  sincos_delay #(
      .BITS  (7),
      .CLOCKS(ROM)
  ) read (
      .clk(clk),
      .rst(1'b0),
      .in (basis_d),
      .out(basis)
  );

endmodule

`default_nettype wire
