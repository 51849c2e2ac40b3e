// The mean of the residual at each node, over a pass of 4 << length lines. A beat counts for its
// share of the pass's travel, under a triangular window, which keeps out what does not repeat.
//
// summing   a pass begins when it rises, and is `begun`, and at last `complete`
// scanning  `mean` shows the nodes in turn; with `clearing` it empties them
// peak      the largest size of the residual in the pass, in 2^-15 line
// mean      signed, in 2^-20 line; of `mean_node`
`timescale 1ns / 1ps
`default_nettype none

module sincos_line_average (
    input wire clk,
    input wire rst,
    input wire tick,
    input wire summing,
    input wire scanning,
    input wire clearing,
    input wire [2:0] length,
    input wire backward,
    input wire beat,
    input wire [11:0] speed,
    input wire [5:0] node,
    input wire [14:0] residual,
    output wire begun,
    output wire complete,
    output reg [10:0] peak,
    output wire [19:0] mean,
    output reg [5:0] mean_node
);

  reg [16:0] stride_q;
  reg [21:0] travel_q;  // 2^-21 pass
  reg [27:0] weight_q;
  reg signed [14:0] residual_q;
  reg signed [31:0] product_q;
  reg [25:0] term_q, fetched_q, word_q, sum_q;  // signed, 2^-26 line

  wire [10:0] window = travel_q[19:9] ^ {11{travel_q[20]}};
  wire [10:0] size = residual_q[13:3] ^ {11{residual_q[14]}};
  wire unused = &{weight_q[10:0], product_q[5:0]};

  assign {begun, complete, mean} = {|travel_q, travel_q[21], sum_q[25:6]};

  always @(posedge clk) begin
    if (rst || (tick && !(summing && beat))) stride_q <= 17'd0;
    else if (tick) stride_q <= {speed, 5'd0} >> length;

    if (rst || (tick && !summing)) travel_q <= 22'd0;
    else if (tick) travel_q <= travel_q + {5'd0, stride_q};

    // The first eighth has little weight, and the loop may still be settling.
    if (tick && summing && travel_q[21:18] == 4'd0) peak <= 11'd0;
    else if (tick && summing && peak < size) peak <= size;

    if (tick) begin
      {residual_q, term_q} <= {residual, product_q[31:6]};
      weight_q <= stride_q * window;
      product_q <= residual_q * $signed({1'b0, weight_q[27:11]});
    end
  end

  // A word that is read while its sum is on the way is not used: sum_q has it.
  (* no_rw_check, ram_style = "block", ramstyle = "no_rw_check" *) reg [25:0] sums[0:63];

  reg [5:0] node_0_q, node_1_q, node_2_q;
  reg same_node_q;
  wire [5:0] onward = (node - node_0_q) ^ {6{backward}};
  wire steps_back = &onward[5:2];  // by noise
  wire unused_nodes = &onward[1:0];

  always @(posedge clk) begin
    if (tick) begin
      sums[mean_node] <= sum_q;
      {word_q, fetched_q} <= {fetched_q, sums[node_0_q]};
      {mean_node, node_2_q, node_1_q} <= {node_2_q, node_1_q, node_0_q};
      same_node_q <= node_1_q == node_2_q;
      sum_q <= clearing ? 26'd0 : (same_node_q ? sum_q : word_q) + term_q;
    end

    if (rst) node_0_q <= 6'd0;
    else if (tick && scanning) node_0_q <= node_0_q + 6'd1;
    else if (tick && !steps_back) node_0_q <= node;
  end

endmodule

`default_nettype wire
