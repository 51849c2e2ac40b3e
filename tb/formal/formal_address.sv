// Every address that reaches the table's RAMs lies inside them, whatever the signals and requests.
//
// The look-up is proved from the raw angle, which the .sby file cuts loose, to the RAMs. A node
// comes back from there through delays and queues alone, so sincos_node_window is given any node
// that the look-up could have had, and sincos_table_port any that the window could give.
`default_nettype none

module formal_address_build #(
    parameter LINES = 2048,
    parameter NODES = 2048
) (
    input wire clk
);

  localparam NODE_BITS = NODES > 2 ? $clog2(NODES) : 2;
  localparam LINE_BITS = LINES > 1 ? $clog2(LINES) : 1;
  localparam PAIRS = NODES / 2;

  (* anyseq *) wire rst, load_table, load_anchored, valid_6, lost_6, index_6;
  (* anyseq *) wire [15:0] load_anchor, table_node;
  (* anyseq *) wire tick, in_take, in_skip, in_backward, in_early;
  (* anyseq *) wire [3:0] in_distance;
  (* anyseq *) wire [NODE_BITS-1:0] in_node, node_0;
  (* anyseq *) wire commit_0, table_valid, table_write;
  (* anyseq *) wire [2:0] param_0, table_param;
  wire [NODE_BITS+7:0] position;
  wire [15:0] anchor;
  wire commit, clearing;
  wire [NODE_BITS-1:0] node;
  wire [9:0] write_enables;
  wire [NODE_BITS-2:0] write_address, read_address;

  sincos_table_address #(LINES, NODES, NODE_BITS) address (
      .index_phase(4'd0), .sin_0(11'd0), .cos_0(11'd0), .counted({(2 * LINE_BITS + 5) {1'b0}}),
      .waiting(), .unready(), .mismatch(), .anchored(),
      .*
  );

  sincos_table #(NODES, NODE_BITS) words (
      .position_0(position), .blank_0(1'b0), .globals_2(120'd0), .write_word(17'd0),
      .values_4(), .read_words(),
      .*
  );

  sincos_node_window #(NODES, NODE_BITS) window (.add(), .crossed(), .chained(), .*);

  sincos_table_port #(NODES, NODE_BITS) port (
      .change_4(17'd0), .table_wdata(17'd0), .read_words(170'd0),
      .table_ready(), .table_rvalid(), .table_rdata(), .write_word(),
      .*
  );

  (* hierconn *) wire [NODE_BITS-2:0] \words.g_param[0].g_bank[0].ram.look_address ;
  (* hierconn *) wire [NODE_BITS-2:0] \words.g_param[0].g_bank[1].ram.look_address ;
  (* hierconn *) wire [LINE_BITS-1:0] \address.line_7 ;
  (* hierconn *) wire [2:0] \window.progress_q ;
  (* hierconn *) wire [NODE_BITS-1:0] \window.node_q , \window.above_q ;
  (* hierconn *) wire [NODE_BITS-2:0] \port.cleared_q ;
  (* hierconn *) wire [9:0] \port.read_1_q ;

  reg started = 0, settled = 0;  // the position's register has no reset, and follows a clock later
  wire [NODE_BITS-2:0] even = \words.g_param[0].g_bank[0].ram.look_address ;
  wire [NODE_BITS-2:0] odd = \words.g_param[0].g_bank[1].ram.look_address ;

  always @(posedge clk) begin
    {settled, started} <= {started, 1'b1};
    if (!started) assume (rst);
    if (in_take) assume (in_node < NODES);
    if (commit_0) assume (node_0 < NODES);

    if (settled) begin
      position_is_in_the_table : assert (position >> 8 < NODES);
      look_up_is_in_the_table : assert (even < PAIRS && odd < PAIRS);
    end
    if (started) begin
      anchor_is_on_the_disc : assert (anchor < LINES);
      if (commit) commit_is_in_the_table : assert (node < NODES);
      if (|write_enables) write_is_in_the_table : assert (write_address < PAIRS);
      if (|\port.read_1_q ) read_is_in_the_table : assert (read_address < PAIRS);

      // For induction.
      assert (\address.line_7 < LINES);
      if (|\window.progress_q ) assert (\window.node_q < NODES && \window.above_q < NODES);
      if (clearing) assert (\port.cleared_q < PAIRS);

      last_node_looks_at_the_first : cover (settled && position >> 8 == NODES - 1 && even == 0);
      last_node_is_committed : cover (commit && node == NODES - 1);
      // Clearing a large table takes longer than a cover may.
      last_pair_is_written : cover (
          NODES > 6 || ($onehot(write_enables) && write_address == PAIRS - 1));
      last_pair_is_read : cover (|\port.read_1_q && read_address == PAIRS - 1);
    end
  end

endmodule

// One line; odd and coarse tables; no power of two; and the largest disc, with and without one.
module formal_address (
    input wire clk
);

  formal_address_build #(1, 2) one_line (clk);
  formal_address_build #(7, 6) odd (clk);
  formal_address_build #(50, 6) coarse (clk);
  formal_address_build #(2048, 2048) usual (clk);
  formal_address_build #(2500, 2500) decimal (clk);
  formal_address_build #(5000, 4096) capped (clk);
  formal_address_build #(65535, 1000) long_and_coarse (clk);
  formal_address_build #(65536, 4096) longest (clk);

endmodule

`default_nettype wire
