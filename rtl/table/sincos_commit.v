// Scales a node's sum by the learning rate (the paper's equation 18), and judges the paper's stop
// criterion: `converged` once a whole revolution of commits in a row has each been small.
//
// The first node of a run gets half the rate. A sharp edge between learned and unlearned nodes
// barely shows in the radius, so it would take many revolutions to fade. A node that is
// significant in part gets a quarter. What has not converged after seven passes over the table does
// not repeat with the revolution, so from there the rate falls, and the table averages.
//
// A single pass cannot tell a level that moves from an error of the disc. So under an unsteady
// level the rate is 1/16, and a significant node counts as a large change, however small it was.
//
// total_0   signed, 19 fraction bits; _n: n clocks later
// change_5  Q2.15, rounded to nearest and saturated
`timescale 1ns / 1ps
`default_nettype none

module sincos_commit #(
    parameter NODES      = 2048,
    parameter NODE_BITS  = 11,
    parameter TOTAL_BITS = 23,
    parameter SHIFT      = 0      // halvings of the rate
) (
    input wire clk,
    input wire rst,
    input wire forget,
    input wire freeze,
    input wire [3:0] rate_table,
    input wire [19:0] rates,  // a parameter whose own rate is 0 does not change
    input wire [7:0] limit_converged,  // 1/32768
    input wire pending_0,
    input wire [NODE_BITS-1:0] node_0,
    input wire [2:0] param_0,
    input wire [1:0] exponent_0,
    input wire chained_0,
    input wire full_0,
    input wire partial_0,
    input wire unsteady_0,
    input wire [TOTAL_BITS-1:0] total_0,
    output wire commit_1,
    output reg [NODE_BITS-1:0] node_1,
    output reg [2:0] param_1,
    output reg [16:0] change_5,
    output reg converged_6
);

  localparam [2:0] FIRST_PARAM = 0, GAIN_COS = 3, LAST_PARAM = 4, UNSTEADY_HALVINGS = 4;

  wire learning = !freeze && rate_table != 4'd0;
  // A commit takes the halvings that stood when the last one began: by then those are known.
  reg [1:0] halvings_q, next_halvings_q;
  wire first_0 = param_0 == FIRST_PARAM;
  wire [2:0] halvings =
      unsteady_0 ? UNSTEADY_HALVINGS :
      {1'b0, first_0 ? next_halvings_q : halvings_q} + {1'b0, !full_0, !chained_0};
  wire [5:0] code = {2'd0, rate_table} + {4'd0, exponent_0} - {3'd0, halvings};  // signed
  wire [31:0] param_rates = {12'd0, rates};

  reg [5:1] commits_q;
  reg [4:1] held_back_q;
  reg [3:0] halvings_1_q;
  reg still_1_q, large_5_q;
  reg signed [TOTAL_BITS+1:0] total_1_q, scaled_2_q;  // Q.16 once scaled
  reg [TOTAL_BITS+1:0] rounded_3_q;  // Q.15
  reg [16:0] change_4_q;
  wire [16:0] change_d;
  wire [15:0] size = change_4_q[15:0] ^ {16{change_4_q[16]}};
  wire [TOTAL_BITS+1:0] shifted = total_1_q >>> halvings_1_q;
  wire [TOTAL_BITS+1:0] halved = scaled_2_q >>> 1;

  sincos_saturate #(
      .IN_BITS (TOTAL_BITS + 2),
      .OUT_BITS(17)
  ) saturate_change (
      .in (rounded_3_q),
      .out(change_d)
  );

  always @(posedge clk) begin
    commits_q <= rst ? 5'd0 : {commits_q[4:1], pending_0 && learning};
    held_back_q <= {held_back_q[3:1], unsteady_0 && full_0};
    {node_1, param_1} <= {node_0, param_0};
    total_1_q <= $signed({total_0, 2'b00}) >>> SHIFT;
    halvings_1_q <= code[5] ? 4'd15 : code[4] ? 4'd0 : ~code[3:0];
    still_1_q <= param_rates[{param_0, 2'd0}+:4] == 4'd0 || !(full_0 || partial_0);
    // Opposite changes of the gains leave the level alone. Rounding makes the complement exact.
    scaled_2_q <= shifted ^ {(TOTAL_BITS + 2) {param_1 == GAIN_COS}};
    if (still_1_q) scaled_2_q <= {(TOTAL_BITS + 2) {1'b0}};
    rounded_3_q <= halved + {{(TOTAL_BITS + 1) {1'b0}}, scaled_2_q[0]};
    change_4_q <= change_d;
    change_5 <= change_4_q;
    large_5_q <= held_back_q[4] || |size[15:8] || !(size[7:0] < limit_converged);
  end

  assign commit_1 = commits_q[1];

  wire first_5, last_5, chained_5;
  reg [NODE_BITS:0] settled_nodes_q;
  wire all_settled = settled_nodes_q == NODES[NODE_BITS:0];

  sincos_delay #(
      .BITS  (3),
      .CLOCKS(5)
  ) word_delay (
      .clk(clk),
      .rst(1'b0),
      .in ({first_0, param_0 == LAST_PARAM, chained_0}),
      .out({first_5, last_5, chained_5})
  );

  always @(posedge clk) begin
    if (rst || forget || (commits_q[5] && large_5_q)) begin
      {settled_nodes_q, converged_6} <= {(NODE_BITS + 2) {1'b0}};
    end else if ((pending_0 && !learning) || (commits_q[5] && first_5 && !chained_5)) begin
      settled_nodes_q <= {(NODE_BITS + 1) {1'b0}};
    end else if (commits_q[5]) begin
      if (first_5 && !all_settled) settled_nodes_q <= settled_nodes_q + 1'b1;
      if (last_5 && all_settled) converged_6 <= 1'b1;
    end
  end

  localparam [3:0] MOST_PASSES = 11;
  localparam [31:0] HALVINGS = {8'd0, 2'd3, 2'd2, 2'd2, 2'd1, 2'd1, 14'd0};  // by the passes

  reg committed_6_q;
  reg [NODE_BITS-1:0] nodes_q;
  reg [3:0] passes_q;  // since the table last converged
  wire passed = committed_6_q && nodes_q == NODES[NODE_BITS-1:0] - 1'b1;

  always @(posedge clk) begin
    committed_6_q <= commits_q[5] && last_5 && !rst;

    if (rst || forget || converged_6 || passed) nodes_q <= 0;
    else if (committed_6_q) nodes_q <= nodes_q + 1'b1;

    if (rst || forget || converged_6) passes_q <= 4'd0;
    else if (passed && passes_q != MOST_PASSES) passes_q <= passes_q + 4'd1;

    if (rst || forget) begin
      {halvings_q, next_halvings_q} <= 4'd0;
    end else begin
      if (pending_0 && learning && first_0) halvings_q <= next_halvings_q;
      if (commits_q[5] && first_5) next_halvings_q <= HALVINGS[{passes_q, 1'b0}+:2];
    end
  end

endmodule

`default_nettype wire
