// sincos_axi against golden vectors made for these parameters: register writes, then the stream.
//
// Each row of WRITES is an address and a word. Among them are a calibration and offset-binary
// codes, so the stream is right only if they arrived.
`timescale 1ns / 1ps
`default_nettype none

module sincos_axi_tb #(
    parameter VECTORS = "axi.hex",
    parameter WRITES = "axi.writes.hex",
    parameter IHEC = 1,
    parameter LINES = 8
) (
    output wire passed
);

  localparam SETTLE = 64;  // clocks for the last write to take effect

  wire clk, rst, in_valid, in_index, tvalid, awready, wready, bvalid;
  wire [13:0] in_sin, in_cos;
  wire [255:0] tdata;
  wire [  1:0] bresp;

  reg awvalid, wvalid;
  reg [11:0] awaddr, address;
  reg [31:0] wdata, word;
  integer file, idle_clocks;

  initial file = $fopen(WRITES, "r");

  // One write at a time. After a refused one nothing follows, and the player gives up.
  always @(posedge clk) begin
    if (awready) awvalid <= 0;
    if (wready) wvalid <= 0;
    if (idle_clocks > 0 || bvalid && bresp == 0) idle_clocks <= idle_clocks + 1;
    if (rst) begin
      {awvalid, wvalid, awaddr, wdata} <= 0;
      idle_clocks <= 1;
    end else if (idle_clocks == 1 && file != 0) begin
      if ($fscanf(file, "%h %h", address, word) == 2) begin
        {awvalid, wvalid, awaddr, wdata} <= {2'b11, address, word};
        idle_clocks <= 0;
      end
    end
  end

  sincos_player #(
      .VECTORS (VECTORS),
      .IN_BITS (29),
      .OUT_BITS(256)
  ) player (
      .clk(clk),
      .rst(rst),
      .start(idle_clocks > SETTLE),
      .in_valid(in_valid),
      .in_data({in_index, in_sin, in_cos}),
      .out_valid(tvalid),
      .out_data(tdata),
      .passed(passed)
  );

  /* verilator lint_off PINCONNECTEMPTY */
  sincos_axi #(
      .IHEC (IHEC),
      .LINES(LINES)
  ) core (
      .clk(clk),
      .rst(rst),
      .in_valid(in_valid),
      .in_sin(in_sin),
      .in_cos(in_cos),
      .in_index(in_index),
      .capture(1'b0),
      .sync(1'b0),
      .cmp_sin(1'b0),
      .cmp_cos(1'b0),
      .cmp_strobe(1'b0),
      .excitation(),
      .convert(),
      .resolver_fault(),
      .irq(),
      .abz_a(),
      .abz_b(),
      .abz_z(),
      .m_axis_tdata(tdata),
      .m_axis_tvalid(tvalid),
      .m_axis_tready(1'b1),
      .s_axil_awaddr(awaddr),
      .s_axil_awvalid(awvalid),
      .s_axil_awready(awready),
      .s_axil_wdata(wdata),
      .s_axil_wstrb(4'hf),
      .s_axil_wvalid(wvalid),
      .s_axil_wready(wready),
      .s_axil_bresp(bresp),
      .s_axil_bvalid(bvalid),
      .s_axil_bready(1'b1),
      .s_axil_araddr(12'd0),
      .s_axil_arvalid(1'b0),
      .s_axil_arready(),
      .s_axil_rdata(),
      .s_axil_rresp(),
      .s_axil_rvalid(),
      .s_axil_rready(1'b1)
  );
  /* verilator lint_on PINCONNECTEMPTY */

endmodule

`default_nettype wire
