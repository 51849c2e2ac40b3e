// The mean angle of each 2^thinning samples, which is a beat.
//
// count  of the samples
// beat   `mean` is ready at this tick. A sum is halved once per tick, up to the next beat.
`timescale 1ns / 1ps
`default_nettype none

module sincos_line_decimator (
    input wire clk,
    input wire rst,
    input wire tick,
    input wire [13:0] count,
    input wire [3:0] thinning,
    input wire [17:0] angle,
    output reg beat,
    output wire [17:0] mean
);

  reg near_zero_q;  // then angles are summed as signed numbers, so that none wraps
  reg [3:0] halvings_q;
  reg [31:0] sum_q, mean_q;
  wire [31:0] sum_d = sum_q + {{14{near_zero_q && angle[17]}}, angle};

  always @(posedge clk) begin
    if (rst || (tick && beat)) sum_q <= 32'd0;
    else if (tick) sum_q <= sum_d;

    if (rst) begin
      {beat, near_zero_q, halvings_q, mean_q} <= 0;
    end else if (tick) begin
      beat <= (count & ~({14{1'b1}} << thinning)) == 14'd0;
      if (beat) {mean_q, halvings_q, near_zero_q} <= {sum_d, thinning, angle[17] == angle[16]};
      else if (|halvings_q) {mean_q, halvings_q} <= {mean_q >> 1, halvings_q - 4'd1};
    end
  end

  assign mean = mean_q[17:0];

endmodule

`default_nettype wire
