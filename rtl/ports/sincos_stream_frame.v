// Cuts an AXI4-Stream into frames for a DMA engine: TLAST marks every `length`-th beat.
//
// length   beats in a frame; 0 is 65536. A new value counts from the next frame whose first beat
//          is not on offer yet, so TLAST never changes under a stalled beat.
// latency  none: data, valid and ready are wires
`timescale 1ns / 1ps
`default_nettype none

module sincos_stream_frame #(
    parameter BITS = 256
) (
    input wire clk,
    input wire rst,
    input wire [15:0] length,
    input wire [BITS-1:0] s_axis_tdata,
    input wire s_axis_tvalid,
    output wire s_axis_tready,
    output wire [BITS-1:0] m_axis_tdata,
    output wire [BITS/8-1:0] m_axis_tkeep,
    output wire m_axis_tlast,
    output wire m_axis_tvalid,
    input wire m_axis_tready
);

  generate
    if (BITS < 8 || BITS % 8 != 0) begin : g_check_bits
      sincos_error_BITS_must_be_a_multiple_of_8 stop ();
    end
  endgenerate

  reg [15:0] left_q;  // beats, with the next one
  reg between_q;  // no beat of this frame has been taken
  wire taken = s_axis_tvalid && m_axis_tready;

  assign {m_axis_tdata, m_axis_tvalid, s_axis_tready} = {
    s_axis_tdata, s_axis_tvalid, m_axis_tready
  };
  assign m_axis_tkeep = {(BITS / 8) {1'b1}};
  assign m_axis_tlast = left_q == 16'd1;

  always @(posedge clk) begin
    if (taken) {left_q, between_q} <= {left_q - 16'd1, 1'b0};
    if (rst || taken && m_axis_tlast || between_q && !s_axis_tvalid)
      {left_q, between_q} <= {length, 1'b1};
  end

endmodule

`default_nettype wire
