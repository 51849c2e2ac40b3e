// Paces the learner, whose five sums and five parameters each take a turn for every sample.
//
// By default all five turns are the sample's own clock. FOLDED, they are the five clocks after it,
// so that one adder and one multiplier can serve them all. The rest of the learner moves on with
// the last turn, so every turn sees what the sample itself would have.
//
// turning  any turn
// loads    in_loads; during the turns they wait for the last, and so keep their place after it
// waiting  they are doing so
`timescale 1ns / 1ps
`default_nettype none

module sincos_turns #(
    parameter FOLDED = 0  // 1 needs samples 6 clocks apart
) (
    input  wire       clk,
    input  wire       rst,
    input  wire       sample,
    input  wire [1:0] in_loads,
    output wire [4:0] turn,
    output wire       turning,
    output wire [1:0] loads,
    output wire [1:0] waiting
);

  generate
    if (FOLDED != 0) begin : g_folded
      reg [4:0] turn_q;
      reg [1:0] waiting_q;
      reg turning_q;
      wire unfinished = sample || (turning_q && !turn_q[4]);

      always @(posedge clk) begin
        if (rst) {turn_q, turning_q} <= 6'd0;
        else {turn_q, turning_q} <= {turn_q[3:0], sample, unfinished};
        waiting_q <= unfinished && !rst ? waiting_q | in_loads : 2'd0;
      end

      assign {turn, turning, waiting} = {turn_q, turning_q, waiting_q};
      assign loads = unfinished ? 2'd0 : waiting_q | in_loads;
    end else begin : g_at_once
      wire unused = &{clk, rst};

      assign {turn, turning, loads, waiting} = {{6{sample}}, in_loads, 2'd0};
    end
  endgenerate

endmodule

`default_nettype wire
