// Smooths the means of a pass into a step, one node per tick, and measures its size.
//
// Each stage is the mean of two nodes. Six pass orders up to about 10, and have no side lobe to let
// in what sparse samples make of a large residual. With `wide`, ten keep out more of that.
//
// centring, sizing  for 64 ticks of a lap: sum the step, or its size
// first     tick of a lap: `result` takes the mean of that sum. It is taken out of the step.
// step      signed, in the unit of `mean`; of `step_node`
`timescale 1ns / 1ps
`default_nettype none

module sincos_line_step (
    input wire clk,
    input wire rst,
    input wire tick,
    input wire wide,
    input wire first,
    input wire centring,
    input wire sizing,
    input wire [19:0] mean,
    input wire [5:0] mean_node,
    output reg [17:0] step,
    output wire [5:0] step_node,
    output reg [17:0] result
);

  localparam STAGES = 10, NARROW_STAGES = 6;

  wire [20*STAGES+19:0] taps;

  assign taps[19:0] = mean;
  assign step_node  = mean_node - (wide ? 6'd19 : 6'd11);

  genvar stage;
  generate
    for (stage = 0; stage < STAGES; stage = stage + 1) begin : g_stage
      reg [19:0] last_q, last_but_one_q, mean_q;
      wire [19:0] value = taps[20*stage+:20];
      wire [19:0] earlier = stage < NARROW_STAGES ? last_q : last_but_one_q;
      wire [20:0] sum = {value[19], value} + {earlier[19], earlier};
      wire unused = sum[0];

      always @(posedge clk) begin
        if (tick) {last_but_one_q, last_q, mean_q} <= {last_q, value, sum[20:1]};
      end

      assign taps[20*stage+20+:20] = mean_q;
    end
  endgenerate

  reg [17:0] smooth_q;
  reg [23:0] total_q;
  wire [23:0] addend = {{6{step[17]}}, step} ^ {24{sizing && step[17]}};
  wire unused = &taps[20*STAGES+18+:2];

  always @(posedge clk) begin
    if (tick) begin
      smooth_q <= wide ? taps[20*STAGES+:18] : taps[20*NARROW_STAGES+:18];
      step <= smooth_q - result;
      if (first) result <= total_q[23:6];
    end

    if (rst || (tick && first)) total_q <= 24'd0;
    else if (tick && (centring || sizing)) total_q <= total_q + addend;
  end

endmodule

`default_nettype wire
