// What the raw codes say about the cable, whatever the calibration.
//
// lost      both inputs are below limit_signal
// clipped   an input is at limit_clip
// turned    one input changed sign, and it was its turn: the shaft went on by a quarter line
// repeated  one input changed sign twice running: a reversal, or the other input is dead
//
// A sound pair bends round the origin. A broken one runs straight, or loops beside it:
// stuck     as in sincos_straight_path, or both inputs are at limit_clip
// straight  as in sincos_straight_path
// looping   as in sincos_stray_loop
//
// latency   1 clock; the flags hold until the next sample
`timescale 1ns / 1ps
`default_nettype none

module sincos_input_monitor #(
    parameter ADC_BITS = 14
) (
    input  wire                clk,
    input  wire                rst,
    input  wire [         7:0] limit_signal,  // 1/256 full scale
    input  wire [         7:0] limit_clip,    // 1/256 full scale, less one
    input  wire                in_valid,
    input  wire [ADC_BITS-1:0] in_sin,
    input  wire [ADC_BITS-1:0] in_cos,
    input  wire                aliased,       // the samples trace no path: forget it
    output reg                 lost,
    output reg                 clipped,
    output reg                 turned,
    output reg                 repeated,
    output wire                stuck,
    output wire                straight,
    output wire                looping
);

  localparam [ADC_BITS-10:0] SLACK = 1;  // some converters stop one short of the most negative code

  wire [1:0] negative = {in_sin[ADC_BITS-1], in_cos[ADC_BITS-1]};
  wire [1:0] alive;
  wire [1:0] at_rail;

  genvar channel;
  generate
    for (channel = 0; channel < 2; channel = channel + 1) begin : g_channel
      wire [ADC_BITS-2:0] code = channel == 1 ? in_sin[ADC_BITS-2:0] : in_cos[ADC_BITS-2:0];
      wire [ADC_BITS-2:0] size = code ^ {(ADC_BITS - 1) {negative[channel]}};
      wire [         7:0] coarse = size[ADC_BITS-2-:8];
      wire                fine_full = &(size[ADC_BITS-10:0] | SLACK);
      wire                faint;

      sincos_less signal (
          .a(coarse),
          .b(limit_signal),
          .less(faint)
      );


      sincos_less #(
          .BITS(9)
      ) clip (
          .a({limit_clip, 1'b0}),
          .b({coarse, fine_full}),
          .less(at_rail[channel])
      );

      assign alive[channel] = !faint;
    end
  endgenerate

  reg  [1:0] negative_q;  // each sign, as last seen outside the dead band
  reg        sin_flipped_last_q;
  wire [1:0] flips = alive & (negative ^ negative_q);
  wire       one_flips = ^flips;
  wire       one_stuck;
  reg        both_at_rail_q;

  assign stuck = one_stuck || both_at_rail_q;

  sincos_straight_path straight_path (
      .clk(clk),
      .rst(rst || aliased),
      .valid(in_valid),
      .in_sin(in_sin[ADC_BITS-1-:9]),
      .in_cos(in_cos[ADC_BITS-1-:9]),
      .stuck(one_stuck),
      .straight(straight)
  );

  sincos_stray_loop stray_loop (
      .clk(clk),
      .rst(rst || aliased),
      .valid(in_valid),
      .in_sin(in_sin[ADC_BITS-1-:7]),
      .in_cos(in_cos[ADC_BITS-1-:7]),
      .quadrant(negative_q),
      .leapt(&flips),
      .looping(looping)
  );

  always @(posedge clk) begin
    if (rst) begin
      {lost, clipped, turned, repeated, both_at_rail_q} <= 5'd0;
      negative_q <= 2'd0;
      sin_flipped_last_q <= 1'b0;
    end else if (in_valid) begin
      lost           <= ~|alive;
      clipped        <= |at_rail;
      both_at_rail_q <= &at_rail;
      turned         <= one_flips & (flips[1] != sin_flipped_last_q);
      repeated       <= one_flips & (flips[1] == sin_flipped_last_q);
      negative_q     <= negative_q ^ flips;
      if (one_flips) sin_flipped_last_q <= flips[1];
    end
  end

endmodule

`default_nettype wire
