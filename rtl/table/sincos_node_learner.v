// The paper's equation 17: each node sums its updates under a triangular window.
//
// An update is shared between the node behind the shaft and the node ahead, by the weights that
// interpolation gives them. When a window is whole, its sums leave as one word per tick. Both
// gains get the sum of their ratio.
//
// in_error, in_products  due_error and due_products of sincos_observer
// out_unsteady  in_unsteady of the update that ended the window
// out_total    signed, 19 fraction bits
// out_full, out_partial  see sincos_significance
// latency      12 ticks to the first word
`timescale 1ns / 1ps
`default_nettype none

module sincos_node_learner #(
    parameter BITS        = 16,    // of the corrected signals
    parameter NODES       = 2048,
    parameter NODE_BITS   = 11,
    parameter RATIO_SHIFT = 0      // a node spans up to 1.25 * 2^RATIO_SHIFT lines
) (
    input  wire                    clk,
    input  wire                    rst,
    input  wire                    tick,
    input  wire                    in_take,
    input  wire                    in_skip,
    input  wire                    in_backward,
    input  wire [             3:0] in_distance,   // 1/64 line
    input  wire [   NODE_BITS+7:0] in_position,
    input  wire [             3:0] in_exponents,
    input  wire                    in_unsteady,
    input  wire [          BITS:0] in_error,
    input  wire [  4*(BITS+7)-1:0] in_products,
    output wire                    out_pending,
    output wire [   NODE_BITS-1:0] out_node,
    output wire [             2:0] out_param,
    output wire [             1:0] out_exponent,
    output wire                    out_chained,
    output wire                    out_full,
    output wire                    out_partial,
    output wire                    out_unsteady,
    output wire [RATIO_SHIFT+22:0] out_total
);

  localparam [2:0] GAIN_SIN = 2, GAIN_COS = 3, LAST_PARAM = 4;
  localparam [8:0] WHOLE_WEIGHT = 256;
  localparam PRODUCT_BITS = BITS + 7;
  localparam DROP = BITS - 11;  // from the fraction bits of a product to those of a sum
  // An update adds under 1 for each line it stands for, and a window is cut off at 4.7 lines.
  localparam SUM_BITS = RATIO_SHIFT + 23;

  reg take_1_q, skip_1_q, backward_1_q;
  reg [3:0] distance_1_q, exponents_1_q, exponents_2_q, exponents_3_q, exponents_q;
  reg [NODE_BITS-1:0] node_1_q, node_3_q;
  reg [8:0] ahead_1_q;  // weight of the node ahead, 1/256
  reg commit_3_q, chained_3_q;
  reg [15:0] size_1_q, size_2_q, size_3_q;  // of the error
  reg [3:1] unsteadies_q;
  reg pending_q, chained_q, unsteady_q;
  reg [NODE_BITS-1:0] node_q;
  reg [2:0] param_q;

  wire [8:0] fraction = {1'b0, in_position[7:0]};
  wire add_2, crossed_2, commit_2, chained_2;
  wire [NODE_BITS-1:0] node_2;

  sincos_node_window #(
      .NODES      (NODES),
      .NODE_BITS  (NODE_BITS),
      .RATIO_SHIFT(RATIO_SHIFT)
  ) window (
      .clk        (clk),
      .rst        (rst),
      .tick       (tick),
      .in_take    (take_1_q),
      .in_skip    (skip_1_q),
      .in_backward(backward_1_q),
      .in_node    (node_1_q),
      .in_early   (ahead_1_q[8:7] == 2'b00),
      .in_distance(distance_1_q),
      .add        (add_2),
      .crossed    (crossed_2),
      .commit     (commit_2),
      .chained    (chained_2),
      .node       (node_2)
  );

  always @(posedge clk) begin
    if (rst) begin
      {take_1_q, skip_1_q, commit_3_q, pending_q} <= 4'd0;
    end else if (tick) begin
      {take_1_q, skip_1_q, commit_3_q} <= {in_take, in_skip, commit_2};
      pending_q <= commit_3_q || (pending_q && param_q != LAST_PARAM);
    end

    if (tick) begin
      {backward_1_q, distance_1_q} <= {in_backward, in_distance};
      node_1_q <= in_position[NODE_BITS+7:8];
      ahead_1_q <= in_backward ? WHOLE_WEIGHT - fraction : fraction;
      {exponents_1_q, exponents_2_q, exponents_3_q} <= {in_exponents, exponents_1_q, exponents_2_q};
      unsteadies_q <= {unsteadies_q[2:1], in_unsteady};
      {chained_3_q, node_3_q} <= {chained_2, node_2};
      size_1_q <= in_error[BITS-1-:16] ^ {16{in_error[BITS]}};
      size_2_q <= size_1_q;
      size_3_q <= add_2 ? size_2_q : 16'd0;
      if (commit_3_q) begin
        {node_q, param_q, chained_q, exponents_q} <= {node_3_q, 3'd0, chained_3_q, exponents_3_q};
        unsteady_q <= unsteadies_q[3];
      end else if (pending_q) begin
        param_q <= param_q + 3'd1;
      end
    end
  end

  // A node's sum is the shares of the interval before it, and what the interval after it did not
  // share: three parts, which are put together word by word. The gains' lane serves twice.
  reg [5:1] age_q;  // the tick after a commit, one bit each
  wire [3:0] turns = {age_q[5], age_q[4] || age_q[3], age_q[2:1]};
  wire [4*3*SUM_BITS-1:0] lanes;

  genvar lane;
  generate
    for (lane = 0; lane < 4; lane = lane + 1) begin : g_lane
      wire [17:0] kept;
      wire [DROP-1:0] dropped;
      wire signed [17:0] share_d;
      wire [1:0] unused_share_sign;
      wire [7:0] unused_share_fraction;
      reg signed [17:0] whole_1_q, whole_2_q, whole_3_q, share_2_q, share_3_q;  // 19 fraction bits
      reg [SUM_BITS-1:0] wholes_q, shares_q, last_shares_q;
      reg [3*SUM_BITS-1:0] parts_q, turn_q;
      wire [SUM_BITS-1:0] wholes = wholes_q + {{(SUM_BITS - 18) {whole_3_q[17]}}, whole_3_q};
      wire [SUM_BITS-1:0] shares = shares_q + {{(SUM_BITS - 18) {share_3_q[17]}}, share_3_q};

      assign {kept, dropped} = in_products[PRODUCT_BITS*lane+:PRODUCT_BITS];
      assign {unused_share_sign, share_d, unused_share_fraction} = whole_1_q * $signed(
          {1'b0, ahead_1_q}
      );

      always @(posedge clk) begin
        if (tick) begin
          // Dropped bits set the last one: that rounds without bias or adder.
          whole_1_q <= kept | {17'd0, |dropped};
          {whole_2_q, share_2_q} <= {whole_1_q, share_d};
          {whole_3_q, share_3_q} <= add_2 ? {whole_2_q, share_2_q} : 36'd0;
          {wholes_q, shares_q} <= crossed_2 ? 0 : {wholes, shares};
          if (crossed_2) last_shares_q <= shares;
          if (commit_2) parts_q <= {last_shares_q, wholes, shares};
          turn_q <= turns[lane] ? parts_q : 0;
        end
      end

      assign lanes[3*SUM_BITS*lane+:3*SUM_BITS] = turn_q;
    end
  endgenerate

  wire [SUM_BITS-1:0] earlier, whole, shared;
  reg [SUM_BITS-1:0] both_q, shared_q, total_q;

  assign {earlier, whole, shared} = lanes[0+:3*SUM_BITS] | lanes[3*SUM_BITS+:3*SUM_BITS]
      | lanes[6*SUM_BITS+:3*SUM_BITS] | lanes[9*SUM_BITS+:3*SUM_BITS];

  always @(posedge clk) begin
    if (rst) age_q <= 5'd0;
    else if (tick) age_q <= {age_q[4:1], commit_2};
    if (tick) {both_q, shared_q, total_q} <= {earlier + whole, shared, both_q - shared_q};
  end

  sincos_significance #(
      .TOTAL_BITS(SUM_BITS)
  ) significance (
      .clk(clk),
      .tick(tick),
      .crossed(crossed_2),
      .commit(commit_2),
      .size(size_3_q),
      .unsteady(unsteady_q),
      .first(age_q[4]),
      .total(total_q),
      .full(out_full),
      .partial(out_partial)
  );

  // The words wait until all five have been judged. A total comes two ticks after the rest.
  localparam WAIT = 6, LABEL_BITS = NODE_BITS + 7;

  wire [1:0] exponent =
      param_q == GAIN_SIN ? exponents_q[1:0] : param_q == GAIN_COS ? exponents_q[3:2] : 2'd0;
  reg [WAIT+1:0] waiting_q;
  reg [(WAIT+2)*LABEL_BITS-1:0] labels_q;
  reg [WAIT*SUM_BITS-1:0] totals_q;

  always @(posedge clk) begin
    if (rst) waiting_q <= 0;
    else if (tick) waiting_q <= {pending_q, waiting_q[WAIT+1:1]};
    if (tick) begin
      labels_q <= {
        node_q, param_q, exponent, chained_q, unsteady_q, labels_q[(WAIT+2)*LABEL_BITS-1:LABEL_BITS]
      };
      totals_q <= {total_q, totals_q[WAIT*SUM_BITS-1:SUM_BITS]};
    end
  end

  assign {out_pending, out_total} = {waiting_q[0], totals_q[SUM_BITS-1:0]};
  assign {out_node, out_param, out_exponent, out_chained, out_unsteady} = labels_q[LABEL_BITS-1:0];

endmodule

`default_nettype wire
