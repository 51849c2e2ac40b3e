// Tells a glitch from a change: a window around the recent radius error, in powers of two.
//
// It doubles when a block uses half of it: once per line, unless `eager` or in a jump. It halves
// after a sweep that used under a quarter, down to 2/1024.
//
// outlier   this sample is outside the window
// left_out  so was a sample of this block, in a spike: none of the three blocks before used half
//           of it; or in a jump: the block before had an outlier too
// Both are combinational; the state advances on `valid`.
`timescale 1ns / 1ps
`default_nettype none

module sincos_gate (
    input wire clk,
    input wire rst,
    input wire open,  // forget the past
    input wire valid,
    input wire [7:0] deviation,  // 1/1024
    input wire ends,
    input wire moved,
    input wire eager,
    input wire suspect,  // a fault must stay an outlier: it widens no further than 1/8
    input wire line,
    input wire done,
    output wire outlier,
    output wire left_out
);

  reg [7:1] outside_q;  // the bits of a deviation that put it outside
  reg [2:0] recent_q;
  reg needed_q, may_widen_q, had_outlier_q, has_outlier_q, has_half_q;

  wire has_outlier = has_outlier_q || outlier;
  wire has_half = has_half_q || |(deviation &{1'b1, outside_q});
  wire uses_quarter = |(deviation &{2'b11, outside_q[7:2]});
  wire spike = has_outlier && recent_q == 3'd0;
  wire jump = has_outlier && had_outlier_q;
  wire widen =
      moved && has_half && !spike && (may_widen_q || jump || eager) && (outside_q[6] || !suspect);

  assign outlier  = |(deviation[7:1] & outside_q);
  assign left_out = spike || jump;

  always @(posedge clk) begin
    if (rst || open) begin
      {outside_q, needed_q} <= 8'd0;
    end else if (valid) begin
      if (widen) outside_q <= outside_q << 1;
      else if (done && !needed_q) outside_q <= {1'b1, outside_q[7:2]};
      needed_q <= (needed_q && !done) || uses_quarter;
    end

    if (rst) begin
      {recent_q, may_widen_q, had_outlier_q, has_outlier_q, has_half_q} <= 7'd0;
    end else if (valid) begin
      if (ends) {recent_q, had_outlier_q} <= {recent_q[1:0], has_half, has_outlier};
      {has_outlier_q, has_half_q} <= ends ? 2'b00 : {has_outlier, has_half};
      may_widen_q <= !widen && (may_widen_q || line);
    end
  end

endmodule

`default_nettype wire
