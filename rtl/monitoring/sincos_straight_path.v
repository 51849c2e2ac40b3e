// Finds a path that does not bend: one channel stands still while the other swings wide.
//
// One watch serves both channels: when the one that it looks at moves, it turns to the other.
// A side counts on its second sample in a row, so one wild sample at rest is no swing.
//
// in_sin, in_cos  signed, in 1/256 of full scale
// stuck           the swing went there and back; a chord that long bends on any sound ellipse
// straight        an earlier and weaker sign: it came in from far out, or changed sides
// latency         1 clock; the flags hold until the next sample
`timescale 1ns / 1ps
`default_nettype none

module sincos_straight_path (
    input  wire       clk,
    input  wire       rst,
    input  wire       valid,
    input  wire [8:0] in_sin,
    input  wire [8:0] in_cos,
    output wire       stuck,
    output reg        straight
);

  reg [8:0] level_q;  // where the watched channel stands
  reg [1:0] sides_q;  // that the other has visited in turn
  reg watch_sin_q, side_q, wide_q, far_q, negative_q;

  wire [8:0] code = watch_sin_q ? in_sin : in_cos;
  wire [8:0] other = watch_sin_q ? in_cos : in_sin;
  wire [9:0] change = {code[8], code} - {level_q[8], level_q};
  wire still = change[9:1] == 9'd0 || &change;

  // Wide is 4 to 7 in 1/32 of full scale, since a sound path is flatter far from the centre.
  // Far is twice that.
  wire [1:0] further = level_q[7:6] ^ {2{level_q[8]}};
  wire negative = other[8];
  wire [4:0] swing = other[7:3] ^ {5{negative}};
  wire wide = |swing[4:3] || (swing[2] && swing[1:0] >= further);
  wire far = swing[4] || (swing[3] && swing[2:1] >= further);
  wire flipped = negative != negative_q;
  wire new_side = wide && wide_q && !flipped && (sides_q == 2'd0 || negative != side_q);

  assign stuck = &sides_q;

  always @(posedge clk) begin
    if (rst) begin
      {level_q, watch_sin_q, side_q, negative_q} <= 12'd0;
    end else if (valid) begin
      if (!still) {level_q, watch_sin_q} <= {other, !watch_sin_q};
      if (new_side) side_q <= negative;
      negative_q <= negative;
    end

    if (rst || (valid && !still)) begin
      {sides_q, wide_q, far_q, straight} <= 5'd0;
    end else if (valid) begin
      if (new_side && !stuck) sides_q <= sides_q + 2'd1;
      {wide_q, far_q} <= {wide, wide && (far || far_q)};
      straight <= (wide ? wide_q && flipped : far_q) || (new_side && sides_q != 2'd0);
    end
  end

endmodule

`default_nettype wire
