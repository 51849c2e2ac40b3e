// Subtracts the angle tables, if any is built, and shares the table port between them and IHEC's.
//
// in_other   what else belongs to the sample
// ihec_*     the handshake and the answer of IHEC's table, if there is one
// latency    that of sincos_linearize, or none
`timescale 1ns / 1ps
`default_nettype none

module sincos_output_stage #(
    parameter ANGLE_BITS = 18,
    parameter COUNT_BITS = 32,
    parameter LINES = 2048,
    parameter TABLE = 1,
    parameter LINE_TABLE = 1,
    parameter REVOLUTION_NODES = 256,
    parameter OTHER_BITS = 1
) (
    input wire clk,
    input wire rst,
    input wire freeze,
    input wire line_learn,
    input wire [15:0] line_min_speed,
    input wire in_valid,
    input wire in_locked,
    input wire in_homed,
    input wire [ANGLE_BITS-1:0] in_angle,
    input wire [COUNT_BITS-1:0] in_count,
    input wire [15:0] in_line,
    input wire [OTHER_BITS-1:0] in_other,
    output wire line_learning,  // these two are in step with the inputs
    output wire line_settled,
    output wire out_valid,
    output wire [ANGLE_BITS-1:0] out_angle,
    output wire [COUNT_BITS-1:0] out_count,
    output wire [15:0] out_line,
    output wire [OTHER_BITS-1:0] out_other,
    input wire table_valid,
    output wire table_ready,
    input wire table_write,
    input wire [15:0] table_node,
    input wire [2:0] table_param,
    input wire [16:0] table_wdata,
    output wire table_rvalid,
    output wire [16:0] table_rdata,
    output wire ihec_valid,
    input wire ihec_ready,
    input wire ihec_rvalid,
    input wire [16:0] ihec_rdata
);

  generate
    if (LINE_TABLE != 0 || REVOLUTION_NODES != 0) begin : g_linearize
      // A request goes to all tables at once. Those that do not hold the word answer with 0.
      wire ihec_willing = ihec_ready || TABLE == 0;
      wire ready, rvalid;
      wire [16:0] rdata;

      sincos_linearize #(
          .ANGLE_BITS(ANGLE_BITS),
          .COUNT_BITS(COUNT_BITS),
          .LINES(LINES),
          .LINE_TABLE(LINE_TABLE),
          .REVOLUTION_NODES(REVOLUTION_NODES),
          .OTHER_BITS(OTHER_BITS)
      ) linearize (
          .clk(clk),
          .rst(rst),
          .learn(line_learn && !freeze),
          .min_speed(line_min_speed),
          .in_valid(in_valid),
          .in_usable(in_locked),
          .in_angle(in_angle),
          .in_count(in_count),
          .in_line(in_line),
          .in_homed(in_homed),
          .in_other(in_other),
          .out_valid(out_valid),
          .out_angle(out_angle),
          .out_count(out_count),
          .out_line(out_line),
          .out_other(out_other),
          .learning(line_learning),
          .settled(line_settled),
          .table_valid(table_valid && ihec_willing),
          .table_ready(ready),
          .table_write(table_write),
          .table_node(table_node),
          .table_param(table_param),
          .table_wdata(table_wdata),
          .table_rvalid(rvalid),
          .table_rdata(rdata)
      );

      assign {ihec_valid, table_ready}   = {table_valid && ready, ihec_willing && ready};
      assign {table_rvalid, table_rdata} = {ihec_rvalid, ihec_rdata} | {rvalid, rdata};
    end else begin : g_no_linearize
      wire unused = &{clk, rst, freeze, line_learn, line_min_speed, in_locked, in_homed};
      wire unused_request = &{table_write, table_node, table_param, table_wdata};

      assign {line_learning, line_settled} = 2'b00;
      assign {out_valid, out_angle, out_count} = {in_valid, in_angle, in_count};
      assign {out_line, out_other} = {in_line, in_other};
      assign {ihec_valid, table_ready} = {table_valid, ihec_ready};
      assign {table_rvalid, table_rdata} = {ihec_rvalid, ihec_rdata};
    end
  endgenerate

endmodule

`default_nettype wire
