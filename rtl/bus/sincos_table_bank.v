// Register bank: the core's tables, one word at a time through an address that steps by itself.
//
// An access to table_data holds the bus until the table has answered. It is refused, and changes
// nothing, if the address is outside the tables or a write leaves out a byte.
`timescale 1ns / 1ps
`default_nettype none

module sincos_table_bank #(
    parameter LINE_TABLE = 0,
    parameter REVOLUTION_NODES = 0
) (
    input  wire        clk,
    input  wire        rst,
    input  wire [ 9:0] bus_word,
    input  wire        bus_writing,
    input  wire [ 3:0] bus_strobes,
    input  wire        bus_fetch,
    input  wire        bus_store,
    input  wire [18:0] bus_wdata,
    output reg  [32:0] bus_answer,
    output reg         bus_busy,
    input  wire [16:0] ihec_nodes,    // constant; 0 without that table
    output wire        rewound,       // the address is the first of a table
    output reg         table_valid,
    input  wire        table_ready,
    output reg  [15:0] table_node,
    output reg  [ 2:0] table_param,
    input  wire        table_rvalid,
    input  wire [16:0] table_rdata
);

  localparam [11:0] AT_TABLE_ADDRESS = 12'h160;
  localparam [11:0] AT_TABLE_DATA = 12'h164;
  localparam [2:0] LAST_PARAM = 4, LINE_PARAM = 5, REVOLUTION_PARAM = 6;
  localparam [31:0] LINE_END = 64 * LINE_TABLE, REVOLUTION_END = REVOLUTION_NODES;

  wire [11:0] address = {bus_word, 2'b00};
  wire at_address = address == AT_TABLE_ADDRESS;
  wire [16:0] nodes =
      table_param <= LAST_PARAM ? ihec_nodes :
      table_param == LINE_PARAM ? LINE_END[16:0] :
      table_param == REVOLUTION_PARAM ? REVOLUTION_END[16:0] : 17'd0;
  wire [16:0] next_node = {1'b0, table_node} + 17'd1;
  reg in_table_q, at_last_node_q;  // the address stands still for clocks before it is used
  wire granted_d = address == AT_TABLE_DATA && in_table_q && (!bus_writing || &bus_strobes);
  reg  granted_q;
  wire request = bus_writing ? bus_store && granted_q : bus_fetch && granted_d;
  wire accepted = table_valid && table_ready;

  assign rewound = table_node == 0 && (table_param == 0 || table_param > LAST_PARAM);

  always @(posedge clk) begin
    if (bus_fetch) begin
      granted_q  <= granted_d;
      bus_answer <= at_address ? {1'b1, 13'd0, table_param, table_node} : {granted_d, 32'd0};
    end
    if (table_rvalid) bus_answer[31:0] <= {{15{table_rdata[16]}}, table_rdata};

    table_valid <= request || table_valid && !table_ready;
    bus_busy    <= request || bus_busy && !(bus_writing ? accepted : table_rvalid);

    if (bus_store && at_address) {table_param, table_node} <= bus_wdata;
    {in_table_q, at_last_node_q} <= {{1'b0, table_node} < nodes, next_node == nodes};
    if (accepted) begin
      if (table_param < LAST_PARAM) table_param <= table_param + 3'd1;
      else table_node <= at_last_node_q ? 16'd0 : next_node[15:0];
      if (table_param == LAST_PARAM) table_param <= 3'd0;
    end

    if (rst) {granted_q, table_valid, bus_busy, bus_answer, table_param, table_node} <= 0;
  end

endmodule

`default_nettype wire
