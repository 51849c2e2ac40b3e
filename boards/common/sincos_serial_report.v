// Prints the position and the status on a serial port, 8N1, line after line: "0012A400 L-B".
// docs/encoder.md explains the letters.
`timescale 1ns / 1ps
`default_nettype none

module sincos_serial_report #(
    parameter BIT_CLOCKS = 217
) (
    input  wire        clk,
    input  wire        rst,
    input  wire [31:0] position,
    input  wire        locked,
    input  wire        error,
    input  wire [ 3:0] flash,     // restored, blank, damaged, unsuited
    output reg         tx
);

  localparam WAIT_BITS = $clog2(BIT_CLOCKS);
  localparam [31:0] LAST_WAIT = BIT_CLOCKS - 1;
  localparam [3:0] STOP_BIT = 9;

  reg [WAIT_BITS-1:0] wait_q;
  reg [3:0] bit_q, column_q;
  reg [31:0] digits_q;
  reg [1:0] status_q;
  reg [3:0] flash_q;
  reg [7:0] character;

  wire [3:0] digit = digits_q[31:28];
  wire [9:0] frame = {1'b1, character, 1'b0};
  wire [7:0] outcome =
      flash_q[3] ? "R" : flash_q[2] ? "B" : flash_q[1] ? "D" : flash_q[0] ? "U" : "-";
  wire pause = column_q >= 14;  // lets a receiver find the start bits

  always @* begin
    case (column_q)
      8: character = " ";
      9: character = status_q[1] ? "L" : "-";
      10: character = status_q[0] ? "E" : "-";
      11: character = outcome;
      12: character = 8'h0D;
      13: character = 8'h0A;
      default: character = digit < 10 ? {4'h3, digit} : {5'h08, digit[2:0] - 3'd1};
    endcase
  end

  always @(posedge clk) begin
    wait_q <= wait_q + 1'b1;
    if (wait_q == LAST_WAIT[WAIT_BITS-1:0]) begin
      wait_q <= 0;
      tx <= frame[bit_q] || pause;
      bit_q <= bit_q + 1'b1;
      if (bit_q == STOP_BIT) begin
        bit_q <= 0;
        column_q <= column_q + 1'b1;
        digits_q <= pause ? position : digits_q << 4;
        if (pause) {status_q, flash_q} <= {locked, error, flash};
      end
    end
    if (rst) {wait_q, bit_q, column_q, tx} <= {{WAIT_BITS{1'b0}}, 4'd0, 4'd14, 1'b1};
  end

endmodule

`default_nettype wire
