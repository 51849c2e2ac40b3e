// What sincos_gradient multiplies one parameter's error by: its shape, and its rate as a shift.
// Combinational.
//
// By distance, gain_cos has no shape: its turn scales a word by the level's `factor` instead.
//
// param      one bit for each, in the order of sincos_correct
// exponents  {cos, sin}: floor(log2(gain)). A gain's steps scale with it, so weak signals learn as
//            fast.
// shape      from sincos_basis
// The other inputs are those of sincos_observer.
`timescale 1ns / 1ps
`default_nettype none

module sincos_rate #(
    parameter DRIFT_SHIFT = 0
) (
    input wire [4:0] param,
    input wire [19:0] rates,
    input wire [3:0] exponents,
    input wire by_distance,
    input wire learn,
    input wire run,
    input wire [3:0] offset_halvings,
    input wire [3:0] halvings,
    input wire weak_signal,
    input wire ramping,
    input wire training,
    input wire [6:0] shape,
    input wire [10:0] factor,
    input wire [2:0] scale_shift,
    output wire enable,
    output wire [5:0] shift,  // signed
    output wire [10:0] basis  // signed
);

  localparam GAIN_SIN = 2, GAIN_COS = 3, SHEAR = 4;
  localparam [3:0] RAMP_HALVINGS = 4;  // of the shear's rate, at least, while it lags the speed
  localparam [3:0] FASTEST_PER_SAMPLE = 6;  // above this rate, the loop's delay makes it unstable

  reg [3:0] asked;
  integer each;

  always @* begin
    asked = 4'd0;
    for (each = 0; each <= SHEAR; each = each + 1)
    asked = asked | rates[4*each+:4] & {4{param[each]}};
  end

  wire [3:0] rate = by_distance || asked < FASTEST_PER_SAMPLE ? asked : FASTEST_PER_SAMPLE;
  wire [10:0] wave = {{4{shape[6]}}, shape};

  // The ripple. The sine's gain takes the whole of the ratio's step. A small circle shows less shape.
  wire [2:0] own = param[GAIN_SIN] ? {1'b0, exponents[1:0]} + {2'd0, by_distance} : 3'd0;
  wire [2:0] doublings = own + {2'd0, |param[SHEAR:GAIN_SIN] && by_distance && weak_signal};
  wire lagging = param[SHEAR] && ramping && halvings < RAMP_HALVINGS;
  // Unequal filters overrule the schedule: they change the ratio with the speed as well.
  wire [3:0] own_halvings =
      |param[GAIN_SIN-1:0] ? offset_halvings :
      param[GAIN_SIN] && ramping ? 4'd0 :
      param[SHEAR] && training ? 4'd1 : lagging ? RAMP_HALVINGS : halvings;
  wire [3:0] slowing = by_distance ? own_halvings + 4'd2 : 4'd0;
  wire [4:0] slowed = {1'b0, rate} - {1'b0, slowing};  // signed
  wire [5:0] ripple_shift = run ? DRIFT_SHIFT[5:0] : {slowed[4], slowed} + {3'd0, doublings};
  wire ripple_enable = learn && asked != 4'd0 && (by_distance || !param[SHEAR]);

  // The level. Its basis takes part of the exponent, which keeps every shift under 8.
  wire [2:0] level_shift = by_distance ? scale_shift : rate[2:0] + {2'd0, exponents[2]};
  wire [10:0] level_basis =
      asked == 4'd0 || !(by_distance || learn) ? 11'd0 :
      by_distance ? factor : exponents[3] ? wave << 2 : wave;

  assign {enable, shift, basis} =
      param[GAIN_COS] ? {4'b1000, level_shift, level_basis} : {ripple_enable, ripple_shift, wave};

endmodule

`default_nettype wire
