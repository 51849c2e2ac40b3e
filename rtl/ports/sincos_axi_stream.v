// AXI4-Stream output that never holds its source back.
//
// One sample in every skip + 1 is offered. If the consumer has not yet taken the previous one,
// the new one is dropped and counted.
//
// dropped        a pulse for each such sample
// dropped_count  wraps
// latency        1 clock
`timescale 1ns / 1ps
`default_nettype none

module sincos_axi_stream #(
    parameter BITS = 256
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            enable,
    input  wire [    15:0] skip,
    input  wire            in_valid,
    input  wire [BITS-1:0] in_data,
    output reg  [BITS-1:0] m_axis_tdata,
    output reg             m_axis_tvalid,
    input  wire            m_axis_tready,
    output wire            dropped,
    output reg  [    31:0] dropped_count
);

  reg  [15:0] to_skip_q;
  wire        offered = enable && in_valid && to_skip_q == 0;
  wire        stalled = m_axis_tvalid && !m_axis_tready;

  assign dropped = offered && stalled;

  always @(posedge clk) begin
    if (in_valid) to_skip_q <= offered ? skip : to_skip_q - 16'd1;
    if (!stalled) {m_axis_tvalid, m_axis_tdata} <= {offered, in_data};
    if (dropped) dropped_count <= dropped_count + 32'd1;
    if (rst || !enable) to_skip_q <= 0;
    if (rst) {m_axis_tvalid, m_axis_tdata, dropped_count} <= 0;
  end

endmodule

`default_nettype wire
