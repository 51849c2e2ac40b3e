// A small sine table, worked out at elaboration. Combinational.
//
// value = BIAS + round(AMPLITUDE * sin(2 pi (ORDER (phase + 1/2) / 2^PHASE_BITS + QUARTERS / 4)))
//
// With WAVE_BITS, as many bits on top of `phase` choose among waves, and each of the four
// parameters has 32 bits for each wave. ROM = 1 asks for a block RAM: register `value` at once.
`timescale 1ns / 1ps
`default_nettype none

module sincos_sine #(
    parameter                       PHASE_BITS = 6,
    parameter                       BITS       = 7,   // at most 16
    parameter                       WAVE_BITS  = 0,
    parameter [(32<<WAVE_BITS)-1:0] AMPLITUDE  = 32,
    parameter [(32<<WAVE_BITS)-1:0] ORDER      = 1,
    parameter [(32<<WAVE_BITS)-1:0] QUARTERS   = 0,   // 1 gives the cosine
    parameter [(32<<WAVE_BITS)-1:0] BIAS       = 0,
    parameter                       ROM        = 0
) (
    input  wire        [WAVE_BITS+PHASE_BITS-1:0] phase,
    output wire signed [                BITS-1:0] value
);

  localparam STEPS = 1 << PHASE_BITS, WORDS = STEPS << WAVE_BITS;
  localparam [63:0] PI = 64'd3373259426;  // Q.30

  // Integers only: not every synthesis tool evaluates $sin.
  function [16*WORDS-1:0] tabulate(input integer words);
    integer step, half_steps;
    reg negative;
    reg [63:0] x, power, sine;
    begin
      for (step = 0; step < words; step = step + 1) begin
        half_steps = ORDER[step/STEPS*32+:32] * (2 * step + 1);
        half_steps = (half_steps + QUARTERS[step/STEPS*32+:32] * STEPS / 2) % (2 * STEPS);
        negative   = half_steps >= STEPS;
        half_steps = half_steps % STEPS;
        if (half_steps > STEPS / 2) half_steps = STEPS - half_steps;
        x = PI * half_steps >> PHASE_BITS;
        sine = 64'd1 << 30;
        for (power = 12; power > 0; power = power - 2) begin
          sine = (64'd1 << 30) - ((x * x >> 30) * sine >> 30) / (power * (power + 1));
        end
        sine = ((x * sine >> 30) * AMPLITUDE[step/STEPS*32+:32] + (64'd1 << 29)) >> 30;
        tabulate[16*step+:16] = BIAS[step/STEPS*32+:16] + (negative ? -sine[15:0] : sine[15:0]);
      end
    end
  endfunction

  localparam [16*WORDS-1:0] TABLE = tabulate(WORDS);

  // One truth table a bit. Synthesis would make a ROM of a word look-up, and move the caller's
  // register across it.
  function [WORDS-1:0] column(input integer position);
    integer step;
    for (step = 0; step < WORDS; step = step + 1) column[step] = TABLE[16*step+position];
  endfunction

  genvar place;
  generate
    if (ROM != 0) begin : g_rom
      // Yosys 0.71 loses bits of an iCE40 ROM whose words do not fill its block RAMs.
      localparam WIDTH = BITS > 8 ? 16 : 8;

      (* rom_style = "block" *)
      reg [WIDTH-1:0] words[0:WORDS-1];
      wire [WIDTH-1:0] word = words[phase];
      wire unused = &word;
      integer step;

      initial for (step = 0; step < WORDS; step = step + 1) words[step] = TABLE[16*step+:WIDTH];

      assign value = word[BITS-1:0];
    end else begin : g_logic
      for (place = 0; place < BITS; place = place + 1) begin : g_bit
        localparam [WORDS-1:0] COLUMN = column(place);
        assign value[place] = COLUMN[phase];
      end
    end
  endgenerate

endmodule

`default_nettype wire
