// The applied parameters against their alarm levels.
//
// limited  a parameter is at its alarm level, or at the end of its range
// latency  2 clocks
`timescale 1ns / 1ps
`default_nettype none

module sincos_limit_monitor (
    input  wire         clk,
    input  wire [  7:0] limit_offset,  // 1/256
    input  wire [  7:0] limit_gain,    // 1/16
    input  wire [  7:0] limit_shear,   // 1/256
    input  wire [119:0] estimates,     // as in sincos_correct
    output reg          limited
);

  localparam GAIN_SIN = 2, GAIN_COS = 3, SHEAR = 4;  // words of `estimates`
  localparam GAIN_FLOOR = 8, GAIN_CEILING = 224;  // 1/16, as in sincos_observer

  wire [4:0] beyond_d;
  reg  [4:0] beyond_q;

  genvar param;
  generate
    for (param = 0; param <= SHEAR; param = param + 1) begin : g_param
      if (param == GAIN_SIN || param == GAIN_COS) begin : g_gain
        wire [8:0] gain;  // signed, 1/16
        wire at_floor, at_ceiling, allowed;
        wire [14:0] unused_fraction;

        sincos_range #(
            .LOW (GAIN_FLOOR + 1),
            .HIGH(GAIN_CEILING - 1)
        ) gain_range (
            .value({gain[8], gain}),
            .below(at_floor),
            .above(at_ceiling)
        );

        sincos_less alarm (
            .a(gain[7:0]),
            .b(limit_gain),
            .less(allowed)
        );

        assign {gain, unused_fraction} = estimates[24*param+:24];
        assign beyond_d[param] = at_floor || at_ceiling || !allowed;
      end else begin : g_other
        wire        negative;
        wire [11:0] coarse;  // 1/256
        wire [10:0] unused_fraction;
        wire [ 7:0] limit = param == SHEAR ? limit_shear : limit_offset;
        wire [11:0] size = coarse ^ {12{negative}};
        wire        allowed;

        sincos_less alarm (
            .a(size[7:0]),
            .b(limit),
            .less(allowed)
        );

        assign {negative, coarse, unused_fraction} = estimates[24*param+:24];
        assign beyond_d[param] = |size[11:8] || !allowed;
      end
    end
  endgenerate

  always @(posedge clk) begin
    beyond_q <= beyond_d;
    limited  <= |beyond_q;
  end

endmodule

`default_nettype wire
