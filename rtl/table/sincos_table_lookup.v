// The table's forward path: finds the shaft in the table, and adds the deviations there to the
// global parameters. It holds the RAMs, so commits and the table port end here too.
//
// Signals named _n belong to the sample that entered n clocks ago. sincos_table_address describes
// position_8 and the flags beside it, and sincos_table_port the commit, which has its own timing.
`timescale 1ns / 1ps
`default_nettype none

module sincos_table_lookup #(
    parameter ADC_BITS = 14,
    parameter LINES = 2048,
    parameter NODES = 2048,
    parameter NODE_BITS = 11,
    parameter LINE_BITS = 11,
    parameter COMPARATORS = 0
) (
    input wire clk,
    input wire rst,
    input wire [3:0] index_phase,
    input wire load_table,
    input wire [15:0] load_anchor,
    input wire load_anchored,
    output wire [15:0] cal_anchor,
    output wire cal_anchored,

    input wire valid_0,
    input wire [ADC_BITS-1:0] sin_0,
    input wire [ADC_BITS-1:0] cos_0,
    input wire lost_1,
    input wire index_1,
    input wire [2*LINE_BITS+4:0] counted,
    input wire [119:0] globals_10,
    output reg valid_8,
    output wire [NODE_BITS+7:0] position_8,
    output wire unready_8,
    output wire mismatch_8,
    output wire [119:0] parameters_12,

    input wire commit,
    input wire [NODE_BITS-1:0] commit_node,
    input wire [2:0] commit_param,
    input wire [16:0] commit_change,

    input wire table_valid,
    output wire table_ready,
    input wire table_write,
    input wire [15:0] table_node,
    input wire [2:0] table_param,
    input wire [16:0] table_wdata,
    output wire table_rvalid,
    output wire [16:0] table_rdata
);

  localparam COARSE_CLOCKS = 6;  // of sincos_coarse_angle

  wire valid_6, lost_6, index_6;
  reg valid_7_q;

  always @(posedge clk) {valid_8, valid_7_q} <= {valid_7_q, valid_6};

  sincos_delay #(
      .BITS  (1),
      .CLOCKS(COARSE_CLOCKS)
  ) valid_delay (
      .clk(clk),
      .rst(rst),
      .in (valid_0),
      .out(valid_6)
  );

  sincos_delay #(
      .BITS  (2),
      .CLOCKS(COARSE_CLOCKS - 1)
  ) flags_delay (
      .clk(clk),
      .rst(1'b0),
      .in ({lost_1, index_1}),
      .out({lost_6, index_6})
  );

  wire [10:0] coarse_sin, coarse_cos;
  wire [ADC_BITS-10:0] unused_fine_sin, unused_fine_cos;
  wire waiting_8, clearing;

  assign {coarse_sin, unused_fine_sin} = {sin_0, 2'b00};
  assign {coarse_cos, unused_fine_cos} = {cos_0, 2'b00};

  sincos_table_address #(
      .LINES(LINES),
      .NODES(NODES),
      .NODE_BITS(NODE_BITS),
      .LINE_BITS(LINE_BITS),
      .COMPARATORS(COMPARATORS)
  ) table_address (
      .clk(clk),
      .rst(rst),
      .index_phase(index_phase),
      .load_table(load_table),
      .load_anchor(load_anchor),
      .load_anchored(load_anchored),
      .sin_0(coarse_sin),
      .cos_0(coarse_cos),
      .valid_6(valid_6),
      .lost_6(lost_6),
      .index_6(index_6),
      .counted(counted),
      .position(position_8),
      .waiting(waiting_8),
      .unready(unready_8),
      .mismatch(mismatch_8),
      .anchor(cal_anchor),
      .anchored(cal_anchored)
  );

  wire [9:0] write_enables;
  wire [NODE_BITS-2:0] write_address, read_address;
  wire [16:0] write_word;
  wire [10*17-1:0] read_words;

  sincos_table #(
      .NODES(NODES),
      .NODE_BITS(NODE_BITS)
  ) deviations (
      .clk(clk),
      .position_0(position_8),
      .blank_0(waiting_8 || clearing),
      .globals_2(globals_10),
      .values_4(parameters_12),
      .write_enables(write_enables),
      .write_address(write_address),
      .write_word(write_word),
      .read_address(read_address),
      .read_words(read_words)
  );

  sincos_table_port #(
      .NODES(NODES),
      .NODE_BITS(NODE_BITS)
  ) table_port (
      .clk(clk),
      .rst(rst),
      .commit_0(commit),
      .node_0(commit_node),
      .param_0(commit_param),
      .change_4(commit_change),
      .table_valid(table_valid),
      .table_ready(table_ready),
      .table_write(table_write),
      .table_node(table_node),
      .table_param(table_param),
      .table_wdata(table_wdata),
      .table_rvalid(table_rvalid),
      .table_rdata(table_rdata),
      .clearing(clearing),
      .write_enables(write_enables),
      .write_address(write_address),
      .write_word(write_word),
      .read_address(read_address),
      .read_words(read_words)
  );

endmodule

`default_nettype wire
