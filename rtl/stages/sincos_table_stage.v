// Gives each sample its parameters: the global ones, and with TABLE what the table adds at the
// shaft's place. The table learns here too, from the updates that fall due in the learner.
//
// code_*           from sincos_input_stage, as are the flags one clock later
// reads            the sample reads `globals`, TICK_CLOCK clocks after code_valid
// tick             the learner moves on for it
// sample_*         the sample with its `parameters`, at SAMPLE_CLOCK
// *_3              at UPDATE_CLOCK; see sincos_table_address
// converged        one clock after those, and held
`timescale 1ns / 1ps
`default_nettype none

module sincos_table_stage #(
    parameter ADC_BITS = 14,
    parameter BITS = 16,  // of the corrected signals
    parameter LINES = 2048,
    parameter TABLE = 1,
    parameter NODES = 2048,
    parameter NODE_BITS = 11,
    parameter LINE_BITS = 11,
    parameter COMPARATORS = 0,
    parameter TICK_CLOCK = 10,
    parameter SAMPLE_CLOCK = 12,
    parameter UPDATE_CLOCK = 43,
    parameter SAMPLE_CLOCKS = 1
) (
    input wire clk,
    input wire rst,
    input wire freeze,
    input wire [3:0] index_phase,
    input wire [19:0] rates,
    input wire [3:0] rate_table,
    input wire [7:0] limit_converged,

    input wire code_valid,
    input wire [ADC_BITS-1:0] code_sin,
    input wire [ADC_BITS-1:0] code_cos,
    input wire lost,
    input wire broken,
    input wire index,
    input wire [2*LINE_BITS+4:0] counted,
    input wire [119:0] globals,
    output wire reads,
    input wire tick,
    output wire sample_valid,
    output wire [ADC_BITS-1:0] sample_sin,
    output wire [ADC_BITS-1:0] sample_cos,
    output wire [119:0] parameters,

    input wire valid_3,
    input wire table_active_3,
    output wire [NODE_BITS+7:0] position_3,
    output wire unready_3,
    output wire table_mismatch_3,
    output wire converged,

    input wire due_run,
    input wire due_skip,
    input wire due_backward,
    input wire [3:0] due_weight,
    input wire [3:0] due_exponents,
    input wire [NODE_BITS+7:0] due_position,
    input wire due_unsteady,
    input wire [BITS:0] due_error,
    input wire [4*(BITS+7)-1:0] due_products,

    input wire load_table,
    input wire [15:0] load_anchor,
    input wire load_anchored,
    output wire [15:0] cal_anchor,
    output wire cal_anchored,
    input wire table_valid,
    output wire table_ready,
    input wire table_write,
    input wire [15:0] table_node,
    input wire [2:0] table_param,
    input wire [16:0] table_wdata,
    output wire table_rvalid,
    output wire [16:0] table_rdata
);

  sincos_delay #(
      .BITS  (1),
      .CLOCKS(TICK_CLOCK)
  ) tick_delay (
      .clk(clk),
      .rst(rst),
      .in (code_valid),
      .out(reads)
  );

  sincos_delay #(
      .BITS  (1),
      .CLOCKS(SAMPLE_CLOCK)
  ) valid_delay (
      .clk(clk),
      .rst(rst),
      .in (code_valid),
      .out(sample_valid)
  );

  sincos_hold #(
      .BITS(2 * ADC_BITS),
      .CLOCKS(SAMPLE_CLOCK),
      .SAMPLE_CLOCKS(SAMPLE_CLOCKS)
  ) code_delay (
      .clk(clk),
      .rst(1'b0),
      .valid(code_valid),
      .in({code_sin, code_cos}),
      .out({sample_sin, sample_cos})
  );

  generate
    if (TABLE == 1) begin : g_table
      localparam CONVERGED_CLOCK = 7, POSITION_CLOCK = 8;

      wire [NODE_BITS+7:0] position;
      wire valid_8, unready, table_mismatch, converged_7, converged_3, commit;
      wire [NODE_BITS-1:0] commit_node;
      wire [2:0] commit_param;
      wire [16:0] commit_change;
      reg converged_q;

      sincos_table_lookup #(
          .ADC_BITS(ADC_BITS),
          .LINES(LINES),
          .NODES(NODES),
          .NODE_BITS(NODE_BITS),
          .LINE_BITS(LINE_BITS),
          .COMPARATORS(COMPARATORS)
      ) lookup (
          .clk(clk),
          .rst(rst),
          .index_phase(index_phase),
          .load_table(load_table),
          .load_anchor(load_anchor),
          .load_anchored(load_anchored),
          .cal_anchor(cal_anchor),
          .cal_anchored(cal_anchored),
          .valid_0(code_valid),
          .sin_0(code_sin),
          .cos_0(code_cos),
          .lost_1(lost || broken),
          .index_1(index),
          .counted(counted),
          .globals_10(globals),
          .valid_8(valid_8),
          .position_8(position),
          .unready_8(unready),
          .mismatch_8(table_mismatch),
          .parameters_12(parameters),
          .commit(commit),
          .commit_node(commit_node),
          .commit_param(commit_param),
          .commit_change(commit_change),
          .table_valid(table_valid),
          .table_ready(table_ready),
          .table_write(table_write),
          .table_node(table_node),
          .table_param(table_param),
          .table_wdata(table_wdata),
          .table_rvalid(table_rvalid),
          .table_rdata(table_rdata)
      );

      sincos_hold #(
          .BITS(NODE_BITS + 10),
          .CLOCKS(UPDATE_CLOCK - POSITION_CLOCK),
          .SAMPLE_CLOCKS(SAMPLE_CLOCKS)
      ) position_delay (
          .clk(clk),
          .rst(1'b0),
          .valid(valid_8),
          .in({position, unready, table_mismatch}),
          .out({position_3, unready_3, table_mismatch_3})
      );

      sincos_table_learner #(
          .BITS(BITS),
          .LINES(LINES),
          .NODES(NODES),
          .NODE_BITS(NODE_BITS),
          .TICK_CLOCK(TICK_CLOCK)
      ) learner (
          .clk(clk),
          .rst(rst),
          .freeze(freeze),
          .rate_table(rate_table),
          .rates(rates),
          .limit_converged(limit_converged),
          .load_table(load_table),
          .valid_0(code_valid),
          .tick(tick),
          .due_run(due_run),
          .due_skip(due_skip),
          .due_backward(due_backward),
          .due_weight(due_weight),
          .due_exponents(due_exponents),
          .due_position(due_position),
          .due_unsteady(due_unsteady),
          .due_error(due_error),
          .due_products(due_products),
          .commit(commit),
          .commit_node(commit_node),
          .commit_param(commit_param),
          .commit_change(commit_change),
          .converged_7(converged_7)
      );

      sincos_delay #(
          .BITS  (1),
          .CLOCKS(UPDATE_CLOCK - CONVERGED_CLOCK)
      ) converged_delay (
          .clk(clk),
          .rst(1'b0),
          .in (converged_7),
          .out(converged_3)
      );


      always @(posedge clk) begin
        if (rst) converged_q <= 1'b0;
        else if (valid_3) converged_q <= converged_3 && table_active_3;
      end

      assign converged = converged_q;
    end else begin : g_no_table
      wire unused_settings = &{freeze, index_phase, rates, rate_table, limit_converged};
      wire unused_flags = &{index, valid_3, table_active_3, load_table, load_anchor, load_anchored};
      wire unused_input = &{lost, broken, tick, counted};
      wire unused_port = &{table_valid, table_write, table_node, table_param, table_wdata};
      wire unused_dues = &{due_run, due_skip, due_backward, due_weight, due_exponents};
      wire unused_sums = &{due_position, due_unsteady, due_error, due_products};

      assign parameters = globals;
      assign {position_3, table_mismatch_3, converged, cal_anchor, cal_anchored} = 0;
      assign {unready_3, table_ready, table_rvalid, table_rdata} = {1'b1, 19'd0};
    end
  endgenerate

endmodule

`default_nettype wire
