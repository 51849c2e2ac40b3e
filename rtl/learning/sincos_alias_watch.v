// What the learner may take from samples that are lines apart. It sees only their angle's step, and
// mostly learns from that as well as from a shaft so slow. Two speeds would mislead it:
//
// - Near half a line, a ripple twice per line passes for a level. Every second sample alone shows a
//   slow shaft, so the others are passed over, from 27/64 line until under 24/64.
// - Near a whole number of half lines, runout passes for an error of the ellipse. While a revolution
//   lasts for under two turns of the angle, a locked core passes over every sample.
//
// step_1, travel_2  from sincos_merged_count
// aliased      one of the last three travels was 3/8 line or more; from clock 3
// passed_over  for the next sample
`timescale 1ns / 1ps
`default_nettype none

module sincos_alias_watch #(
    parameter LINES = 2500
) (
    input wire clk,
    input wire rst,
    input wire valid_2,
    input wire [9:0] step_1,
    input wire [17:0] travel_2,
    input wire valid_4,
    input wire locked,
    input wire slowed_down,  // the rates have; at lock alone, they are still converging
    output wire [8:0] speed,  // the size of step_1
    output wire aliased,
    output wire passed_over
);

  reg [ 5:0] earlier_q;
  reg [ 2:0] leaps_q;
  reg [23:0] beats_q;  // in a revolution, times the lines in a sample; 10 fraction bits
  reg halving_q, odd_q, resonant_q, proven_q;

  wire [17:0] size = travel_2 ^ {18{travel_2[17]}};
  wire [5:0] both = step_1[9:4] + earlier_q;
  wire [4:0] both_size = both[4:0] ^ {5{both[5]}};
  wire halving = speed[8] && both_size < (halving_q ? 5'd16 : 5'd10);
  wire [7:0] beat = step_1[7:0] ^ {8{step_1[8]}};  // from the nearest half line
  wire [7:0] lines = size[11:4] + {7'd0, size[3]};
  wire unused = &{size[0], beats_q[10:0]};

  assign speed = step_1[8:0] ^ {9{step_1[9]}};
  assign aliased = |leaps_q;
  assign passed_over = odd_q || (resonant_q && proven_q);

  always @(posedge clk) begin
    beats_q  <= beat * LINES[16:0];
    proven_q <= !rst && (valid_4 ? locked && (proven_q || slowed_down) : proven_q);
    if (rst) begin
      {earlier_q, leaps_q, halving_q, odd_q, resonant_q} <= 12'd0;
    end else if (valid_2) begin
      resonant_q <= LINES > 1 && beats_q[23:11] < {5'd0, lines};
      leaps_q <= {leaps_q[1:0], |size[17:3] || &size[2:1]};
      {earlier_q, halving_q, odd_q} <= {step_1[9:4], halving, halving && !odd_q};
    end
  end

endmodule

`default_nettype wire
