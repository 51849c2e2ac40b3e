// BiSS-C slave, point to point, for the position alone: it has no registers, and CDS is 0.
//
// The inputs are latched on the first rising edge of MA. Each later one sends a bit: acknowledge,
// start, CDS, the position from its top bit, nE, nW, six of inverted CRC, and then zeros.
//
// in_error, in_warning  high when raised
// latched, sent         pulses: the inputs are taken; the last bit of the CRC goes out
// latency               2 to 3 clocks from a rising edge of `ma`, which is asynchronous, to `slo`
`timescale 1ns / 1ps
`default_nettype none

module sincos_biss #(
    parameter BITS = 32,
    parameter TIMEOUT_CLOCKS = 2000
) (
    input  wire            clk,
    input  wire            rst,
    input  wire [BITS-1:0] in_position,
    input  wire            in_error,
    input  wire            in_warning,
    input  wire            ma,
    output wire            slo,
    output wire            latched,
    output wire            sent
);

  generate
    if (BITS < 1 || BITS > 64) begin : g_check_bits
      sincos_error_BITS_must_be_1_to_64 stop ();
    end
  endgenerate

  localparam [5:0] POLYNOMIAL = 6'h03;  // x^6 + x + 1
  // The rising edges that come before each part.
  localparam [31:0] START = 2, DATA = 4, CRC = DATA + BITS + 2, END = CRC + 6;
  localparam EDGE_BITS = $clog2(END + 1);

  wire opening, rising, idle;
  reg [EDGE_BITS-1:0] edges_q;
  reg [BITS+1:0] data_q;
  reg [5:0] crc_q;
  reg slo_q;

  wire unused = opening;

  sincos_serial_frame #(
      .TIMEOUT_CLOCKS(TIMEOUT_CLOCKS)
  ) frame (
      .clk(clk),
      .rst(rst),
      .ma(ma),
      .opening(opening),
      .rising(rising),
      .idle(idle)
  );

  always @(posedge clk) begin
    if (rst || idle) begin
      {edges_q, crc_q} <= 0;
      slo_q <= 1'b1;
    end else if (rising) begin
      if (edges_q != END[EDGE_BITS-1:0]) edges_q <= edges_q + 1'b1;
      if (edges_q == 0) begin
        data_q <= {in_position, !in_error, !in_warning};
      end else if (edges_q < DATA[EDGE_BITS-1:0]) begin
        slo_q <= edges_q == START[EDGE_BITS-1:0];
      end else if (edges_q < CRC[EDGE_BITS-1:0]) begin
        slo_q  <= data_q[BITS+1];
        data_q <= data_q << 1;
        crc_q  <= crc_q << 1 ^ {6{crc_q[5] ^ data_q[BITS+1]}} & POLYNOMIAL;
      end else begin
        // The ones that follow the CRC in come out as the zeros of the timeout.
        {slo_q, crc_q} <= {!crc_q[5], crc_q[4:0], 1'b1};
      end
    end
  end

  assign slo = slo_q;
  assign latched = rising && !idle && edges_q == 0;
  assign sent = rising && !idle && edges_q == END[EDGE_BITS-1:0] - 1'b1;

endmodule

`default_nettype wire
