// Wakes an SPI flash (0xAB), and then reads it (0x03) from ADDRESS on, bit by bit. SPI mode 0.
//
// out_valid  a pulse for each bit, which is taken a whole period after the edge that launched it
// pause      from the clock of out_valid on, holds SCK low for as long as it is high
// stop       deselects the flash; reading starts afresh when it falls
// second     reads from SLOT_BYTES further on; it counts only if that is not 0
`timescale 1ns / 1ps
`default_nettype none

module sincos_flash_reader #(
    parameter ADDRESS = 0,  // in bytes
    parameter HALF_CLOCKS = 3,  // in half a period of SCK
    parameter WAKE_CLOCKS = 5000,  // the least from waking to reading
    parameter SLOT_BYTES = 0
) (
    input  wire clk,
    input  wire rst,
    input  wire pause,
    input  wire stop,
    output reg  flash_cs_n,
    output reg  flash_sck,
    output reg  flash_mosi,
    input  wire flash_miso,
    output reg  out_valid,
    output reg  out_bit,
    input  wire second
);

  generate
    if (ADDRESS < 0 || ADDRESS > 32'hFFFFFF) begin : g_check_address
      sincos_error_ADDRESS_must_fit_24_bits stop ();
    end
    if (HALF_CLOCKS < 1) begin : g_check_half_clocks
      sincos_error_HALF_CLOCKS_must_be_at_least_1 stop ();
    end
  endgenerate

  // Time runs in words of 32 periods: one that ends with WAKE, idle ones, and then READ.
  localparam [31:0] WAKE = 32'hAB, READ = 32'h03000000 | ADDRESS, READ_SECOND = READ + SLOT_BYTES;
  localparam [31:0] FIRST_WORD = WAKE_CLOCKS / (64 * HALF_CLOCKS) + 2, HALF_WAIT = HALF_CLOCKS - 1;
  localparam WORD_BITS = $clog2(FIRST_WORD + 1), WAIT_BITS = $clog2(HALF_CLOCKS + 1);

  reg [WAIT_BITS-1:0] wait_q;
  reg high_q;  // the second half of a period
  reg [WORD_BITS-1:0] word_q;
  reg [4:0] place_q;
  reg [1:0] sent_q;  // the last bit of READ is out; and a period later, the first of the data

  wire tick = wait_q == 0 && !pause;
  wire waking = word_q == FIRST_WORD[WORD_BITS-1:0] && place_q < 8;
  wire [31:0] command = SLOT_BYTES != 0 && second ? READ_SECOND : READ;
  wire reading = word_q == 0 || sent_q[0];

  always @(posedge clk) begin
    out_valid <= tick && high_q && sent_q[1];
    out_bit   <= flash_miso;
    if (wait_q != 0) wait_q <= wait_q - 1'b1;
    if (rst || stop) begin
      {flash_cs_n, flash_sck, flash_mosi, out_valid} <= 4'b1000;
      {wait_q, high_q, sent_q} <= 0;
      {word_q, place_q} <= {FIRST_WORD[WORD_BITS-1:0], 5'd31};
    end else if (tick) begin
      wait_q <= HALF_WAIT[WAIT_BITS-1:0];
      high_q <= !high_q;
      flash_sck <= !high_q && !flash_cs_n;
      if (high_q) begin
        flash_cs_n <= !(waking || reading);
        flash_mosi <= reading ? command[place_q] : WAKE[place_q];
        {word_q, place_q} <= {word_q, place_q} - 1'b1;
        sent_q <= {sent_q[0], reading && place_q == 0 || sent_q[0]};
      end
    end
  end

endmodule

`default_nettype wire
