// sincos_axi with its registers on a bus, and its stream unpacked for logic that is always ready.
// Use it as it is, or copy it. docs/axi.md describes every port.
`timescale 1ns / 1ps
`default_nettype none

module sincos_axi_example #(
    parameter ADC_BITS = 14,
    parameter LINES = 2048
) (
    input wire clk,
    input wire rst,
    input wire in_valid,
    input wire [ADC_BITS-1:0] in_sin,
    input wire [ADC_BITS-1:0] in_cos,
    input wire in_index,

    output wire out_valid,
    output wire signed [95:0] out_position,  // 2^32 per line
    output wire signed [63:0] out_revolutions,  // 2^32 per turn
    output wire signed [31:0] out_velocity,  // 2^-31 line per sample
    output wire [31:0] out_status,
    output wire [31:0] out_serial,

    output wire irq,
    input wire [11:0] s_axil_awaddr,
    input wire s_axil_awvalid,
    output wire s_axil_awready,
    input wire [31:0] s_axil_wdata,
    input wire [3:0] s_axil_wstrb,
    input wire s_axil_wvalid,
    output wire s_axil_wready,
    output wire [1:0] s_axil_bresp,
    output wire s_axil_bvalid,
    input wire s_axil_bready,
    input wire [11:0] s_axil_araddr,
    input wire s_axil_arvalid,
    output wire s_axil_arready,
    output wire [31:0] s_axil_rdata,
    output wire [1:0] s_axil_rresp,
    output wire s_axil_rvalid,
    input wire s_axil_rready
);

  wire unused_a, unused_b, unused_z, unused_excitation, unused_convert;
  wire [4:0] unused_resolver_fault;

  sincos_axi #(
      .ADC_BITS(ADC_BITS),
      .LINES(LINES)
  ) encoder (
      .clk(clk),
      .rst(rst),
      .in_valid(in_valid),
      .in_sin(in_sin),
      .in_cos(in_cos),
      .in_index(in_index),
      .capture(1'b0),
      .irq(irq),
      .abz_a(unused_a),
      .abz_b(unused_b),
      .abz_z(unused_z),
      .m_axis_tdata({out_serial, out_status, out_velocity, out_revolutions, out_position}),
      .m_axis_tvalid(out_valid),
      .m_axis_tready(1'b1),
      .s_axil_awaddr(s_axil_awaddr),
      .s_axil_awvalid(s_axil_awvalid),
      .s_axil_awready(s_axil_awready),
      .s_axil_wdata(s_axil_wdata),
      .s_axil_wstrb(s_axil_wstrb),
      .s_axil_wvalid(s_axil_wvalid),
      .s_axil_wready(s_axil_wready),
      .s_axil_bresp(s_axil_bresp),
      .s_axil_bvalid(s_axil_bvalid),
      .s_axil_bready(s_axil_bready),
      .s_axil_araddr(s_axil_araddr),
      .s_axil_arvalid(s_axil_arvalid),
      .s_axil_arready(s_axil_arready),
      .s_axil_rdata(s_axil_rdata),
      .s_axil_rresp(s_axil_rresp),
      .s_axil_rvalid(s_axil_rvalid),
      .s_axil_rready(s_axil_rready),
      .sync(1'b0),
      .cmp_sin(1'b0),
      .cmp_cos(1'b0),
      .cmp_strobe(1'b0),
      .excitation(unused_excitation),
      .convert(unused_convert),
      .resolver_fault(unused_resolver_fault)
  );

endmodule

`default_nettype wire
