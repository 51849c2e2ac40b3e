// The words of one angle table: cleared after reset, looked up in pairs, and reached one by one.
//
// Even and odd nodes have a bank each, so a node and the next are read in one clock. The node after
// the last is node 0.
//
// node_0          _n: n clocks later
// even_2, odd_2   the words of node_0 and the next; 0 while the table is being cleared
// write, read     for one clock, and only while `ready`; outside the table they do nothing
// rdata           4 clocks after `read`, and otherwise 0
// stored          {bank enables, pair, word} of each write as the RAMs take it, clearing included
`timescale 1ns / 1ps
`default_nettype none

module sincos_angle_store #(
    parameter NODE_BITS = 6
) (
    input  wire                  clk,
    input  wire                  rst,
    input  wire [ NODE_BITS-1:0] node_0,
    output wire [          16:0] even_2,
    output wire [          16:0] odd_2,
    output reg                   ready,
    input  wire                  write,
    input  wire                  read,
    input  wire [          15:0] node,
    input  wire [          16:0] wdata,
    output wire [          16:0] rdata,
    output wire [NODE_BITS+17:0] stored
);

  wire [NODE_BITS-2:0] pair = node_0[NODE_BITS-1:1];
  wire [NODE_BITS-2:0] even_pair = pair + {{(NODE_BITS - 2) {1'b0}}, node_0[0]};
  wire in_table = node[15:NODE_BITS] == 0;

  reg [NODE_BITS-2:0] address_q;
  reg [16:0] wdata_q;
  reg [1:0] writes_q, reads_1_q, reads_2_q;  // a bit for each bank
  reg [2*17-1:0] words_3_q, words_4_q;  // 0 unless read
  wire [2*17-1:0] looked_up, stored_2;

  genvar bank;
  generate
    for (bank = 0; bank < 2; bank = bank + 1) begin : g_bank
      sincos_table_ram #(
          .DEPTH       (1 << (NODE_BITS - 1)),
          .ADDRESS_BITS(NODE_BITS - 1)
      ) ram (
          .clk          (clk),
          .look_address (bank == 0 ? even_pair : pair),
          .blank        (!ready),
          .look_word    (looked_up[17*bank+:17]),
          .write        (writes_q[bank]),
          .write_address(address_q),
          .write_word   (wdata_q),
          .read_address (address_q),
          .read_word    (stored_2[17*bank+:17])
      );
    end
  endgenerate

  assign {odd_2, even_2} = looked_up;
  assign rdata = words_4_q[33:17] | words_4_q[16:0];
  assign stored = {writes_q, address_q, wdata_q};

  always @(posedge clk) begin
    words_3_q[16:0] <= reads_2_q[0] && !rst ? stored_2[16:0] : 17'd0;
    words_3_q[33:17] <= reads_2_q[1] && !rst ? stored_2[33:17] : 17'd0;
    words_4_q <= rst ? 34'd0 : words_3_q;
    if (rst) begin
      {ready, address_q, wdata_q, reads_1_q, reads_2_q} <= 0;
      writes_q <= 2'b11;
    end else if (!ready) begin
      address_q <= address_q + 1'b1;
      if (&address_q) {ready, writes_q} <= 3'b100;
    end else begin
      {address_q, wdata_q} <= {node[NODE_BITS-1:1], wdata};
      writes_q <= write && in_table ? 2'b01 << node[0] : 2'b00;
      reads_1_q <= read && in_table ? 2'b01 << node[0] : 2'b00;
      reads_2_q <= reads_1_q;
    end
  end

endmodule

`default_nettype wire
