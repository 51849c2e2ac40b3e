// After reset, plays an image in an SPI flash to the register banks. With SLOT_BYTES it can also
// save one, and only then do the inputs from `save` on count. See docs/flash.md.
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
// restored, blank, damaged, unsuited   one of these rises with `done`; a save makes it the first
// save      a pulse; the other save_ signals are those of sincos_slots
// bus_claimed, bus_taken  no other master may start a transfer; one is in the middle of its own
`timescale 1ns / 1ps
`default_nettype none

module sincos_restore #(
    parameter [511:0] FACTS = 0,
    parameter ADDRESS = 0,  // these three are sincos_flash_reader's
    parameter HALF_CLOCKS = 3,
    parameter WAKE_CLOCKS = 5000,
    parameter NODES_PORT = 0,
    parameter SLOT_BYTES = 0,  // of each of two slots
    parameter TUNABLE = 1,  // these two are sincos_composer's
    parameter TABLES = 1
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
    output reg         restored,
    output reg         blank,
    output reg         damaged,
    output reg         unsuited,
    output wire        refused,
    output wire        reading,
    output reg         forget,
    input  wire [16:0] nodes,
    input  wire        save,
    input  wire        save_allowed,
    output wire        saving,
    output wire        saved,
    output wire        save_refused,
    output wire        save_failed,
    output wire        bus_writing,
    output wire        bus_claimed,
    input  wire        bus_taken,
    input  wire [31:0] bus_rdata,
    input  wire        table_rewound,
    input  wire        table_active
);

  // Any other kind ends the image, so that no other content is read for long.
  localparam [3:0] REQUIRE = 4'h6, WRITE = 4'h5, END = 4'hA;
  localparam [31:0] POLYNOMIAL = 32'h04C11DB7;
  localparam [5:0] FIRST_PLACE = 47;

  wire heard, heard_bit, composed, composed_bit;
  wire listening, composing, anew, second, started, verified;
  wire fetch_word, play_record;
  wire [9:0] composer_word;
  wire [2:0] reader_pins, writer_pins;  // CS, SCK and MOSI
  reg [ 5:0] place_q;  // in a record: 4 bits of kind, 12 of address, 32 of data
  reg [15:0] head_q;
  reg [31:0] crc_q;
  reg [ 1:0] seen_q;  // a one, a zero
  reg wrong_q, lacking_q, ended_q;
  // A token passes through complete, asking, fetch, decode, select, store, settle and finish.
  // A read joins at asking, and leaves after select.
  reg complete_q, asking_q, decode_q, select_q, settle_q, finish_q, transfer_q, reading_q;

  wire [511:0] facts = NODES_PORT == 1 ? {FACTS[511:96], 15'd0, nodes, FACTS[63:0]} : FACTS;
  wire [3:0] kind = head_q[15:12];
  wire in_valid = heard || composed, in_bit = composing ? composed_bit : heard_bit;
  wire fact_bit = facts[{head_q[5:2], place_q[4:0]}];
  wire in_data = in_valid && !place_q[5];
  wire last = in_valid && place_q == 0;
  wire feedback = in_bit ^ crc_q[31];
  wire ending = complete_q && kind != REQUIRE && kind != WRITE;
  wire sound = !wrong_q && kind == END;
  wire ask = complete_q && kind == WRITE && (!done || play_record) || fetch_word;
  wire granted = asking_q && !(SLOT_BYTES != 0 && bus_taken);
  wire selected = select_q && !bus_busy, answered = selected && !bus_writing;

  wire unused = &head_q[1:0];

  sincos_flash_reader #(
      .ADDRESS(ADDRESS),
      .HALF_CLOCKS(HALF_CLOCKS),
      .WAKE_CLOCKS(WAKE_CLOCKS),
      .SLOT_BYTES(SLOT_BYTES)
  ) reader (
      .clk(clk),
      .rst(rst),
      .pause(last || complete_q || transfer_q),
      .stop(ended_q || anew || !listening),
      .flash_cs_n(reader_pins[2]),
      .flash_sck(reader_pins[1]),
      .flash_mosi(reader_pins[0]),
      .flash_miso(flash_miso),
      .out_valid(heard),
      .out_bit(heard_bit),
      .second(second)
  );

  generate
    if (SLOT_BYTES != 0) begin : g_save
      wire write, erasing, writer_busy, ready;

      sincos_slots slots (
          .clk(clk),
          .rst(rst),
          .request(save),
          .allowed(save_allowed),
          .ended(ended_q),
          .whole(sound),
          .writer_busy(writer_busy),
          .anew(anew),
          .second(second),
          .listening(listening),
          .erasing(erasing),
          .programming(composing),
          .write(write),
          .started(started),
          .verified(verified),
          .saving(saving),
          .saved(saved),
          .refused(save_refused),
          .failed(save_failed)
      );

      sincos_composer #(
          .TUNABLE(TUNABLE),
          .TABLES (TABLES)
      ) composer (
          .clk(clk),
          .running(composing && !rst),
          .place(place_q),
          .last(last),
          .idle(!complete_q && !transfer_q),
          .fact_bit(fact_bit),
          .data_bit(bus_wdata[31]),
          .crc_bit(crc_q[31]),
          .word(composer_word),
          .read(fetch_word),
          .play(play_record),
          .answered(answered),
          .hit(bus_hit),
          .table_rewound(table_rewound),
          .table_active(table_active),
          .out_ready(ready),
          .out_bit(composed_bit)
      );

      sincos_flash_writer #(
          .ADDRESS(ADDRESS),
          .SLOT_BYTES(SLOT_BYTES),
          .HALF_CLOCKS(HALF_CLOCKS)
      ) writer (
          .clk(clk),
          .rst(rst),
          .start(write),
          .erasing(erasing),
          .programming(composing),
          .second(second),
          .busy(writer_busy),
          .in_ready(ready),
          .in_bit(composed_bit),
          .in_ended(ended_q),
          .taken(composed),
          .flash_cs_n(writer_pins[2]),
          .flash_sck(writer_pins[1]),
          .flash_mosi(writer_pins[0]),
          .flash_miso(flash_miso)
      );
    end else begin : g_no_save
      wire unused_inputs = &{save, save_allowed, table_rewound, table_active};

      assign {listening, started, writer_pins} = {1'b1, ended_q, 3'b100};
      assign {composed, composed_bit, composing, anew, second, verified} = 0;
      assign {fetch_word, play_record, composer_word, saving, saved, save_refused, save_failed} = 0;
    end
  endgenerate

  assign flash_cs_n = reader_pins[2] && writer_pins[2];
  assign {flash_sck, flash_mosi} = reader_pins[1:0] | writer_pins[1:0];
  assign bus_word = composing ? composer_word : head_q[11:2];
  assign bus_writing = SLOT_BYTES == 0 || !reading_q;
  assign bus_claimed = !done || transfer_q;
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
    if (answered) bus_wdata <= bus_rdata;
    // A right CRC cancels the register bit by bit.
    if (in_data && kind == END && feedback) wrong_q <= 1'b1;
    if (in_data && kind == REQUIRE && in_bit != fact_bit) lacking_q <= 1'b1;
    if (bus_store && !bus_hit) lacking_q <= 1'b1;

    complete_q <= last;
    asking_q   <= ask || asking_q && !granted;
    bus_fetch  <= granted;
    decode_q   <= bus_fetch;
    select_q   <= decode_q || select_q && bus_busy;
    bus_store  <= selected && bus_writing;
    settle_q   <= bus_store;
    finish_q   <= settle_q || finish_q && bus_busy;
    transfer_q <= ask || transfer_q && !(finish_q && !bus_busy) && !answered;
    if (ask) reading_q <= fetch_word;

    ended_q <= ended_q || ending;
    discard <= !done && ending && (!sound || lacking_q);
    forget  <= rst || discard;
    if (started) begin
      {done, restored, unsuited} <= {1'b1, sound && !lacking_q, sound && lacking_q};
      {blank, damaged} <= {seen_q != 2'b11, seen_q == 2'b11 && !sound};
    end
    if (verified) {restored, blank, damaged, unsuited} <= 4'b1000;

    if (rst || anew) begin
      {place_q, crc_q} <= {FIRST_PLACE, 32'hFFFFFFFF};
      {wrong_q, lacking_q, ended_q} <= 0;
    end
    if (rst) begin
      {head_q, bus_wdata, seen_q, discard, done, restored, blank, damaged, unsuited} <= 0;
      {complete_q, asking_q, bus_fetch, decode_q, select_q, bus_store, settle_q, finish_q} <= 0;
      {transfer_q, reading_q} <= 0;
    end
  end

endmodule

`default_nettype wire
