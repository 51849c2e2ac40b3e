// The table's feedback path: sums the observer's steps by node, and turns each sum into a commit.
//
// due_*         from sincos_observer, which moves on the same `tick`
// commit*       to sincos_table_lookup
// Signals named _n belong to the sample that entered the look-up n clocks ago.
`timescale 1ns / 1ps
`default_nettype none

module sincos_table_learner #(
    parameter BITS = 16,  // of the corrected signals
    parameter LINES = 2048,
    parameter NODES = 2048,
    parameter NODE_BITS = 11,
    parameter TICK_CLOCK = 10  // from valid_0 to `tick`
) (
    input wire clk,
    input wire rst,
    input wire freeze,
    input wire [3:0] rate_table,
    input wire [19:0] rates,
    input wire [7:0] limit_converged,
    input wire load_table,
    input wire valid_0,
    input wire tick,
    input wire due_run,
    input wire due_skip,
    input wire due_backward,
    input wire [3:0] due_weight,
    input wire [3:0] due_exponents,
    input wire [NODE_BITS+7:0] due_position,
    input wire due_unsteady,
    input wire [BITS:0] due_error,
    input wire [4*(BITS+7)-1:0] due_products,
    output wire commit,
    output wire [NODE_BITS-1:0] commit_node,
    output wire [2:0] commit_param,
    output wire [16:0] commit_change,
    output wire converged_7
);

  // How often `have` must double to reach `need`.
  function integer doublings(input [63:0] have, input [63:0] need);
    doublings = $clog2((need + have - 64'd1) / have);
  endfunction

  // A node that spans several lines sums that many lines of error.
  localparam RATIO_SHIFT = doublings(5 * NODES, 4 * LINES);
  // A commit takes up to LOOP_LINES to land. On a short disc the shaft is back before that, so the
  // gain must be lower.
  localparam LOOP_LINES = 12;
  localparam LOOP_SHIFT = doublings(64'd1 * LINES * NODES, LOOP_LINES * NODES + 2 * LINES);
  localparam WORDS_IN_FLIGHT = 32;  // samples, in the queue and in sincos_node_learner
  localparam TOTAL_BITS = RATIO_SHIFT + 23;

  wire pending, chained, full, partial, unsteady;
  wire pending_1, chained_1, full_1, partial_1, unsteady_1;
  wire [NODE_BITS-1:0] node, node_1;
  wire [2:0] param, param_1;
  wire [1:0] exponent, exponent_1;
  wire [TOTAL_BITS-1:0] total, total_1;

  sincos_node_learner #(
      .BITS(BITS),
      .NODES(NODES),
      .NODE_BITS(NODE_BITS),
      .RATIO_SHIFT(RATIO_SHIFT)
  ) node_learner (
      .clk(clk),
      .rst(rst),
      .tick(tick),
      .in_take(due_run),
      .in_skip(due_skip),
      .in_backward(due_backward),
      .in_distance(due_weight),
      .in_position(due_position),
      .in_exponents(due_exponents),
      .in_unsteady(due_unsteady),
      .in_error(due_error),
      .in_products(due_products),
      .out_pending(pending),
      .out_node(node),
      .out_param(param),
      .out_exponent(exponent),
      .out_chained(chained),
      .out_full(full),
      .out_partial(partial),
      .out_unsteady(unsteady),
      .out_total(total)
  );

  // Each word rides in with a later sample, and is written as that sample looks up the table.
  sincos_sample_queue #(
      .BITS (NODE_BITS + TOTAL_BITS + 10),
      .DELAY(TICK_CLOCK + 1),
      .MUTE (WORDS_IN_FLIGHT)
  ) word_queue (
      .clk(clk),
      .rst(rst),
      .flush(load_table),
      .write(tick),
      .in({pending, chained, full, partial, unsteady, node, param, exponent, total}),
      .tick(valid_0),
      .out({
        pending_1, chained_1, full_1, partial_1, unsteady_1, node_1, param_1, exponent_1, total_1
      })
  );

  reg valid_1_q;

  always @(posedge clk) valid_1_q <= valid_0 && !rst;

  sincos_commit #(
      .NODES(NODES),
      .NODE_BITS(NODE_BITS),
      .TOTAL_BITS(TOTAL_BITS),
      .SHIFT(RATIO_SHIFT + LOOP_SHIFT)
  ) scaler (
      .clk(clk),
      .rst(rst),
      .forget(load_table),
      .freeze(freeze),
      .rate_table(rate_table),
      .rates(rates),
      .limit_converged(limit_converged),
      .pending_0(pending_1 && valid_1_q),
      .node_0(node_1),
      .param_0(param_1),
      .exponent_0(exponent_1),
      .chained_0(chained_1),
      .full_0(full_1),
      .partial_0(partial_1),
      .unsteady_0(unsteady_1),
      .total_0(total_1),
      .commit_1(commit),
      .node_1(commit_node),
      .param_1(commit_param),
      .change_5(commit_change),
      .converged_6(converged_7)
  );

endmodule

`default_nettype wire
