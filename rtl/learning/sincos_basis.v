// The shape that each parameter's error leaves in the radius, in 1/16. Combinational.
//
// parameter   by distance    the paper's law
// offset_sin  35 sin e       35 sin e
// offset_cos  35 cos e       35 cos e
// gain_sin    41 cos 2e      -40 sin^2 e
// gain_cos    not used       -40 cos^2 e
// shear       63 sin 2e      0
//
// By distance, each shape is blind to the other parameters and to the level. The gains carry their
// nominal value, 1.25. `boost` makes the offsets' half as large again.
`timescale 1ns / 1ps
`default_nettype none

module sincos_basis (
    input wire [5:0] first_phase,  // 1/64 line
    input wire [4:0] second_phase,
    input wire by_distance,
    input wire boost,
    output wire [34:0] basis  // five signed 7-bit words, in the order above from the lowest
);

  wire [13:0] offsets, paper_gains;
  wire [6:0] ratio, shear;

  genvar channel;
  generate
    for (channel = 0; channel < 2; channel = channel + 1) begin : g_channel
      wire [6:0] wave;

      assign offsets[7*channel+:7] = wave + (boost ? {wave[6], wave[6:1]} : 7'd0);

      sincos_sine #(
          .AMPLITUDE(35),
          .QUARTERS (channel)
      ) offset_wave (
          .phase(first_phase),
          .value(wave)
      );
      sincos_sine #(
          .PHASE_BITS(5),
          .AMPLITUDE(20),
          .QUARTERS(1 + 2 * channel),
          .BIAS(-20)
      ) paper_wave (
          .phase(second_phase),
          .value(paper_gains[7*channel+:7])
      );
    end
  endgenerate

  sincos_sine #(
      .PHASE_BITS(5),
      .AMPLITUDE (41),
      .QUARTERS  (1)
  ) ratio_wave (
      .phase(second_phase),
      .value(ratio)
  );
  sincos_sine #(
      .PHASE_BITS(5),
      .AMPLITUDE (63)
  ) shear_wave (
      .phase(second_phase),
      .value(shear)
  );

  assign basis = {shear, paper_gains[13:7], by_distance ? ratio : paper_gains[6:0], offsets};

endmodule

`default_nettype wire
