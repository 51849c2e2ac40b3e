// Erases or programs one slot of an SPI NOR flash, and can reach nothing else. SPI mode 0.
//
// start     a pulse; `busy` follows until the flash is idle again. With neither `erasing` nor
//           `programming` it only waits for that.
// erasing   every sector of 4 KiB (0x20), the first first
// programming  pages of 256 bytes (0x02), from in_bit until in_ended; SCK waits for in_ready
// taken     a pulse for each in_bit
`timescale 1ns / 1ps
`default_nettype none

module sincos_flash_writer #(
    parameter ADDRESS = 0,  // of the first slot
    parameter SLOT_BYTES = 4096,  // a power of two
    parameter HALF_CLOCKS = 3
) (
    input  wire clk,
    input  wire rst,
    input  wire start,
    input  wire erasing,
    input  wire programming,
    input  wire second,
    output reg  busy,
    input  wire in_ready,
    input  wire in_bit,
    input  wire in_ended,
    output wire taken,
    output reg  flash_cs_n,
    output reg  flash_sck,
    output reg  flash_mosi,
    input  wire flash_miso
);

  // All but DATA last 32 periods. ENABLE and STATUS are selected from the ninth, for one or two bytes.
  localparam [1:0] ENABLE = 0, COMMAND = 1, DATA = 2, STATUS = 3;
  localparam [7:0] WRITE_ENABLE = 8'h06, READ_STATUS = 8'h05, ERASE = 8'h20, PROGRAM = 8'h02;
  localparam [31:0] FIRST = ADDRESS, HALF_WAIT = HALF_CLOCKS - 1;
  localparam PAGE_BITS = $clog2(SLOT_BYTES) - 8, WAIT_BITS = $clog2(HALF_CLOCKS + 1);

  reg [WAIT_BITS-1:0] wait_q;
  reg high_q;  // the second half of a period
  reg [1:0] phase_q;
  reg [10:0] period_q;  // of that phase; the next to begin
  reg [PAGE_BITS-1:0] page_q;
  reg hearing_q, working_q, absent_q;  // the status; its last bit; all its bits

  wire [23:0] address = FIRST[23:0] + {{(15 - PAGE_BITS) {1'b0}}, second, page_q, 8'd0};
  wire [31:0] command = {erasing ? ERASE : PROGRAM, address};
  wire [7:0] short_command = phase_q == ENABLE ? WRITE_ENABLE : READ_STATUS;
  wire [PAGE_BITS:0] next_page = {1'b0, page_q} + (erasing ? 16 : 1);

  wire sending = phase_q == DATA && !in_ended;
  wire hearing = phase_q == STATUS && period_q[4:3] == 2;
  wire selected = phase_q == DATA ? sending : phase_q == COMMAND || period_q[4:3] == 1 || hearing;
  wire phase_ends = phase_q == DATA ? in_ended || &period_q : &period_q[4:0];
  wire tick = busy && wait_q == 0 && !(high_q && sending && !in_ready);
  wire next_period = tick && high_q;

  assign taken = next_period && sending;

  always @(posedge clk) begin
    if (wait_q != 0) wait_q <= wait_q - 1'b1;
    if (tick)
      {wait_q, high_q, flash_sck} <= {HALF_WAIT[WAIT_BITS-1:0], !high_q, !high_q && !flash_cs_n};

    if (next_period) begin
      flash_cs_n <= !selected;
      flash_mosi <= selected && (
          phase_q == DATA ? in_bit :
          phase_q == COMMAND ? command[~period_q[4:0]] : short_command[~period_q[2:0]]);
      hearing_q <= hearing;
      if (hearing_q) {working_q, absent_q} <= {flash_miso, absent_q && flash_miso};
      period_q <= phase_ends ? 11'd0 : period_q + 11'd1;
    end

    if (next_period && phase_ends) begin
      absent_q <= 1'b1;
      if (phase_q == COMMAND && erasing) phase_q <= STATUS;
      else if (phase_q != STATUS) phase_q <= phase_q + 2'd1;
      else if (!working_q || absent_q) begin
        {phase_q, page_q} <= {ENABLE, next_page[PAGE_BITS-1:0]};
        busy <= (erasing || programming && !in_ended) && !next_page[PAGE_BITS];
      end
    end

    if (start) begin
      {busy, absent_q, page_q, period_q} <= {2'b11, {PAGE_BITS{1'b0}}, 11'd0};
      phase_q <= erasing || programming ? ENABLE : STATUS;
    end
    if (rst) begin
      {flash_cs_n, flash_sck, flash_mosi} <= 3'b100;
      {busy, wait_q, high_q, hearing_q}   <= 0;
    end
  end

endmodule

`default_nettype wire
