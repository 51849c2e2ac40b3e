// A UART, 8N1, for sincos_link_frame. It answers each byte with one, and eight make a frame.
//
// A pause of 1024 bits ends a frame early. After a rejected frame all are `spoiled` until such a
// pause, since they may be out of step, or depend on the one that was lost.
`timescale 1ns / 1ps
`default_nettype none

module sincos_uart #(
    parameter BIT_CLOCKS = 868
) (
    input  wire clk,
    input  wire rst,
    input  wire uart_rx,
    output wire uart_tx,
    output reg  selected,
    output wire shift,
    output wire in_bit,
    input  wire out_bit,
    output reg  spoiled,
    input  wire rejected
);

  localparam WAIT_BITS = $clog2(BIT_CLOCKS);
  localparam [31:0] BIT_WAIT = BIT_CLOCKS - 1, HALF_WAIT = BIT_CLOCKS / 2 - 1;
  localparam [3:0] START_BIT = 10, STOP_BIT = 1;

  wire rx;
  reg [WAIT_BITS-1:0] rx_wait_q, tx_wait_q;
  reg [3:0] rx_bit_q;  // counts down; 0 between bytes
  reg [10:0] pause_q;  // in bits
  reg [7:0] byte_q;
  reg [8:0] swapping_q;  // a token: 8 clocks to trade the byte for the reply's, 1 to send that
  reg [2:0] bytes_q;
  reg [8:0] tx_q;

  wire paused = pause_q[10];
  wire mid_bit = rx_wait_q == 0;
  wire received = mid_bit && rx_bit_q == STOP_BIT;
  wire swapped = swapping_q[8];

  assign {shift, in_bit, uart_tx} = {|swapping_q[7:0], byte_q[7], tx_q[0]};

  sincos_synchroniser #(
      .RESET(1'b1)
  ) synchroniser (
      .clk(clk),
      .rst(rst),
      .in (uart_rx),
      .out(rx)
  );

  always @(posedge clk) begin
    rx_wait_q <= mid_bit ? BIT_WAIT[WAIT_BITS-1:0] : rx_wait_q - 1'b1;
    if (rx_bit_q == 0) begin
      if (mid_bit && !paused) pause_q <= pause_q + 11'd1;
      if (!rx) {rx_bit_q, rx_wait_q, pause_q} <= {START_BIT, HALF_WAIT[WAIT_BITS-1:0], 11'd0};
    end else if (mid_bit) begin
      rx_bit_q <= rx_bit_q == START_BIT && rx ? 4'd0 : rx_bit_q - 4'd1;
      if (rx_bit_q != START_BIT && rx_bit_q != STOP_BIT) byte_q <= {rx, byte_q[7:1]};
    end

    swapping_q <= {swapping_q[7:0], received};
    if (shift) byte_q <= {byte_q[6:0], out_bit};
    if (received) {selected, bytes_q} <= {1'b1, bytes_q + 3'd1};
    if (swapped && bytes_q == 0) selected <= 1'b0;
    if (rejected || received && !rx) spoiled <= 1'b1;

    tx_wait_q <= tx_wait_q == 0 || swapped ? BIT_WAIT[WAIT_BITS-1:0] : tx_wait_q - 1'b1;
    if (tx_wait_q == 0) tx_q <= {1'b1, tx_q[8:1]};
    if (swapped) tx_q <= {byte_q, 1'b0};

    if (rst || paused) {selected, bytes_q, spoiled} <= 0;
    if (rst)
      {rx_wait_q, tx_wait_q, rx_bit_q, pause_q, swapping_q, tx_q} <= {
        {(2 * WAIT_BITS + 24) {1'b0}}, 9'h1FF
      };
  end

endmodule

`default_nettype wire
