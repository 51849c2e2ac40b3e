// A frame of the link: a request comes in while the reply to the one before goes out. Both are 4
// bits of kind, 12 of address, 32 of data and a CRC-16, highest bit first. See docs/link.md.
//
// selected  high for a frame, and low for at least 2 clocks between two
// shift     a pulse: in_bit is taken, and out_bit moves on
// spoiled   the frame is damaged, whatever its CRC says
// rejected  a pulse: the frame that has ended was damaged, or came while `request` was high
// request   high until `replied`, with the fields beside it
`timescale 1ns / 1ps
`default_nettype none

module sincos_link_frame (
    input wire clk,
    input wire rst,
    input wire selected,
    input wire shift,
    input wire in_bit,
    input wire spoiled,
    output wire out_bit,
    output wire rejected,
    output reg request,
    output wire [44:0] transfer,  // writing, address and data
    input wire replied,
    input wire reply_refused,
    input wire [31:0] reply_data
);

  localparam [3:0] READ = 4'h3, WRITE = 4'h5, DONE = 4'h9, REFUSED = 4'hA, DAMAGED = 4'hC;
  localparam [6:0] RECORD_BITS = 48, FRAME_BITS = 64;

  function [15:0] crc_with(input [15:0] crc, input next_bit);
    crc_with = crc << 1 ^ {16{crc[15] ^ next_bit}} & 16'h1021;
  endfunction

  reg [47:0] record_q;
  reg [15:0] in_crc_q, out_crc_q;
  reg [6:0] bits_q;
  reg selected_q, deaf_q;

  wire [3:0] kind = record_q[47:44];
  wire in_record = bits_q < RECORD_BITS;
  wire closing = selected_q && !selected;
  wire whole = bits_q == FRAME_BITS && in_crc_q == 0 && !spoiled;
  wire sound = whole && (kind == READ || kind == WRITE) && record_q[33:32] == 0;

  assign out_bit  = !deaf_q && (in_record ? record_q[47] : out_crc_q[15]);
  assign rejected = closing && !sound;
  assign transfer = {kind == WRITE, record_q[43:0]};

  always @(posedge clk) begin
    selected_q <= selected;
    if (!selected) begin
      {bits_q, in_crc_q, out_crc_q} <= {7'd0, 32'hFFFFFFFF};
      deaf_q <= request || closing;
    end else if (shift && !deaf_q) begin
      if (in_record) record_q <= {record_q[46:0], in_bit};
      if (bits_q <= FRAME_BITS) bits_q <= bits_q + 7'd1;
      {in_crc_q, out_crc_q} <= {crc_with(in_crc_q, in_bit), crc_with(out_crc_q, out_bit)};
    end

    if (closing && sound) request <= 1'b1;
    if (replied) begin
      {request, record_q[47:44]} <= {1'b0, reply_refused ? REFUSED : DONE};
      if (kind == READ) record_q[31:0] <= reply_data;
    end
    if (rst || rejected && !deaf_q) record_q <= {DAMAGED, 44'd0};
    if (rst) {request, selected_q, deaf_q, bits_q} <= 0;
  end

endmodule

`default_nettype wire
