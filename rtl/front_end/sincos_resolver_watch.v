// What the windings' powers say about the cable. The inputs are sincos_resolver_power's.
//
// A resolver's level is steady, so a jump is a fault, even before the core has learned anything.
// The new level is then accepted, unless it is a drop with the angle on an axis or a diagonal,
// where an open winding or a short between the two puts it.
//
// lost     the amplitude is under 1/16 of full scale
// jumped   the power is a quarter off its mean of 32 pairs, which it had kept to for 63
// askew    the phasors are over 14 degrees from the shifts
// latency  3 clocks; the outputs hold
`timescale 1ns / 1ps
`default_nettype none

module sincos_resolver_watch (
    input  wire        clk,
    input  wire        rst,
    input  wire        in_valid,
    input  wire [20:0] power,
    input  wire [20:0] sin_power,
    input  wire [20:0] cos_power,
    input  wire [20:0] quadrature_power,
    output wire        out_valid,
    output reg         lost,
    output reg         jumped,
    output reg         askew,
    output wire        sin_stronger
);

  function [20:0] size(input [21:0] value);
    size = value[20:0] ^ {21{value[21]}};
  endfunction

  // Yosys makes half as much of this as of the operator.
  function is_less(input [20:0] a, input [20:0] b);
    is_less = |(({1'b0, a} -{1'b0, b}) >> 21);
  endfunction

  reg [ 3:1] clock_q;  // one-hot: clocks since in_valid
  reg [20:0] level_q;
  reg [21:0] change_q, excess_q;  // signed
  reg [5:0] steady_q;
  reg [1:0] jumps_q;  // in a row: a window takes three periods to show all of a change
  reg on_axis_q, suspect_q, jump_q;

  wire trusted = &steady_q;
  wire dropped = change_q[21];

  assign {out_valid, sin_stronger} = {clock_q[3], !excess_q[21]};

  always @(posedge clk) begin
    clock_q <= {clock_q[2:1], in_valid};
    if (in_valid) begin
      lost <= power[20:10] == 0;
      askew <= is_less(power >> 4, quadrature_power);
      on_axis_q <= is_less(sin_power, power >> 8) || is_less(cos_power, power >> 8);
      change_q <= {1'b0, power} - {1'b0, level_q};
      excess_q <= {1'b0, sin_power} - {1'b0, cos_power};
    end

    jump_q <= is_less(level_q >> 2, size(change_q));
    suspect_q <= lost || on_axis_q || is_less(size(excess_q), power >> 4);

    if (clock_q[2]) begin
      jumped  <= jump_q && trusted;
      jumps_q <= 0;
      if (!jump_q) begin
        if (!trusted) steady_q <= steady_q + 1'b1;
        if (!(trusted && suspect_q)) level_q <= level_q + {{4{dropped}}, change_q[21:5]};
      end else if (trusted && (jumps_q != 3 || dropped && suspect_q)) begin
        jumps_q <= jumps_q == 3 ? jumps_q : jumps_q + 1'b1;
      end else begin
        {level_q, steady_q} <= {power, 6'd0};
      end
    end

    if (rst) {clock_q, level_q, steady_q, jumps_q} <= 0;
  end

endmodule

`default_nettype wire
