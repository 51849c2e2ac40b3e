// After reset, plays an image in an SPI flash to the register banks. See docs/encoder.md.
//
// The writes are made as they are read, and the CRC comes last. So until `done`, nothing may be
// made of the registers, and `discard` must reset all that the writes can reach.
//
// FACTS     sixteen words that describe the build, the first lowest. An image may require any.
// nodes     the third of them, if NODES_PORT is 1: only the core knows it
// bus_*     as those of sincos_axi_port, for writes of whole words
// discard   a pulse, in the clock before `done` rises, unless the image was restored
// forget    `rst` or `discard`, a clock later: the reset for all that the writes can reach
// refused   damaged or unsuited
// restored, blank, damaged, unsuited   one of these rises with `done`
`timescale 1ns / 1ps
`default_nettype none

module sincos_restore #(
    parameter [511:0] FACTS = 0,
    parameter ADDRESS = 0,  // these three are sincos_flash_reader's
    parameter HALF_CLOCKS = 3,
    parameter WAKE_CLOCKS = 5000,
    parameter NODES_PORT = 0
) (
    input  wire        clk,
    input  wire        rst,
    output wire        flash_cs_n,
    output wire        flash_sck,
    output wire        flash_mosi,
    input  wire        flash_miso,
    output wire [ 9:0] bus_word,
    output reg         bus_fetch,
    output reg         bus_store,
    output reg  [31:0] bus_wdata,
    input  wire        bus_hit,
    input  wire        bus_busy,
    output reg         discard,
    output reg         done,
    output wire        restored,
    output wire        blank,
    output wire        damaged,
    output wire        unsuited,
    output wire        refused,
    output wire        reading,
    output reg         forget,
    input  wire [16:0] nodes
);

  // Any other kind ends the image, so that no other content is read for long.
  localparam [3:0] REQUIRE = 4'h6, WRITE = 4'h5, END = 4'hA;
  localparam [31:0] POLYNOMIAL = 32'h04C11DB7;
  localparam [5:0] FIRST_PLACE = 47;

  wire in_valid, in_bit;
  reg [ 5:0] place_q;  // in a record: 4 bits of kind, 12 of address, 32 of data
  reg [15:0] head_q;
  reg [31:0] crc_q;
  reg [ 1:0] seen_q;  // a one, a zero
  reg wrong_q, lacking_q, ended_q;
  // A token passes through complete, fetch, decode, select, store, settle and finish.
  reg complete_q, decode_q, select_q, settle_q, finish_q, writing_q;

  wire [511:0] facts = NODES_PORT == 1 ? {FACTS[511:96], 15'd0, nodes, FACTS[63:0]} : FACTS;
  wire [3:0] kind = head_q[15:12];
  wire in_data = in_valid && !place_q[5];
  wire last = in_valid && place_q == 0;
  wire feedback = in_bit ^ crc_q[31];
  wire ending = complete_q && kind != REQUIRE && kind != WRITE;
  wire sound = !wrong_q && kind == END;

  wire unused = &head_q[1:0];

  sincos_flash_reader #(
      .ADDRESS(ADDRESS),
      .HALF_CLOCKS(HALF_CLOCKS),
      .WAKE_CLOCKS(WAKE_CLOCKS)
  ) reader (
      .clk(clk),
      .rst(rst),
      .pause(last || complete_q || writing_q),
      .stop(ended_q),
      .flash_cs_n(flash_cs_n),
      .flash_sck(flash_sck),
      .flash_mosi(flash_mosi),
      .flash_miso(flash_miso),
      .out_valid(in_valid),
      .out_bit(in_bit)
  );

  assign bus_word = head_q[11:2];
  assign restored = done && sound && !lacking_q;
  assign unsuited = done && sound && lacking_q;
  assign blank    = done && seen_q != 2'b11;
  assign damaged  = done && !sound && !blank;
  assign refused = damaged || unsuited;
  assign reading = !done;

  always @(posedge clk) begin
    if (in_valid) begin
      place_q <= last ? FIRST_PLACE : place_q - 1'b1;
      crc_q   <= crc_q << 1 ^ {32{feedback}} & POLYNOMIAL;
      seen_q  <= seen_q | {in_bit, !in_bit};
      if (place_q[5]) head_q <= {head_q[14:0], in_bit};
      else bus_wdata <= {bus_wdata[30:0], in_bit};
    end
    // A right CRC cancels the register bit by bit.
    if (in_data && kind == END && feedback) wrong_q <= 1'b1;
    if (in_data && kind == REQUIRE && in_bit != facts[{bus_word[3:0], place_q[4:0]}])
      lacking_q <= 1'b1;
    if (bus_store && !bus_hit) lacking_q <= 1'b1;

    complete_q <= last;
    bus_fetch <= complete_q && kind == WRITE;
    decode_q <= bus_fetch;
    select_q <= decode_q || select_q && bus_busy;
    bus_store <= select_q && !bus_busy;
    settle_q <= bus_store;
    finish_q <= settle_q || finish_q && bus_busy;
    writing_q <= complete_q && kind == WRITE || writing_q && !(finish_q && !bus_busy);

    ended_q <= ended_q || ending;
    discard <= ending && (!sound || lacking_q);
    forget <= rst || discard;
    done <= ended_q;

    if (rst) begin
      {place_q, crc_q} <= {FIRST_PLACE, 32'hFFFFFFFF};
      {head_q, bus_wdata, seen_q, wrong_q, lacking_q, ended_q, discard, done} <= 0;
      {complete_q, bus_fetch, decode_q, select_q, bus_store, settle_q, finish_q, writing_q} <= 0;
    end
  end

endmodule

`default_nettype wire
