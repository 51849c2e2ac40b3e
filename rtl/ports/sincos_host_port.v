// What a processor needs beside the settings: samples to read, capture, the interrupt and restart.
//
// entering  a sample enters the core
// health    the core's; the other inputs are named as their parts name them
`timescale 1ns / 1ps
`default_nettype none

module sincos_host_port #(
    parameter WITH_CAPTURE = 1,
    parameter WITH_FILTER  = 1,
    parameter WITH_INSTANT = 1
) (
    input wire clk,
    input wire rst,
    input wire [9:0] bus_word,
    input wire bus_store,
    input wire [31:0] bus_wdata,
    output wire [32:0] bus_answer,
    input wire bus_writing,
    input wire [3:0] bus_strobes,
    input wire bus_fetch,
    output wire out_restart,
    output wire [7:0] clear_faults,
    input wire [7:0] fault_sticky,
    input wire entering,
    input wire [31:0] health,
    input wire [255:0] sample,
    input wire [255:0] filtered,
    input wire [255:0] instant,
    input wire stream_dropped,
    input wire abz_lagging,
    input wire abz_lost,
    input wire capture_pin,
    output wire irq
);

  localparam [11:0] AT_NOW = 12'h080;
  localparam LOCKED = 8, HOMED = 9, STALLED = 15;

  // begin generated host registers
  // verilog_format: off
  reg restart, capture;
  reg [32:0] bank_answer;
  wire unused_wdata = &bus_wdata;
  always @(posedge clk) begin
    bank_answer <= 0;
    case ({bus_word, 2'b00})
      12'h014: bank_answer <= {1'b1, 32'd0};
      12'h0E8: bank_answer <= {1'b1, 27'd0, WITH_CAPTURE[0], 4'd0};
      default: ;
    endcase
    {restart, capture} <= 0;
    if (rst) begin
      {restart, capture} <= 0;
    end else if (bus_store) case ({bus_word, 2'b00})
      12'h014: {capture, restart} <= bus_wdata[1:0];
      default: ;
    endcase
  end
  // verilog_format: on
  // end generated

  wire [32:0] events_answer, now_answer, captured_answer, filtered_answer;
  wire [32:0] instant_answer, strobed_answer;
  wire reading = bus_fetch && !bus_writing;
  wire capture_accepted, capture_strobe, capture_held, capture_missed;

  wire unused = &{bus_strobes, health, filtered, instant};
  wire unused_capture = &{entering, capture_pin, capture, capture_accepted, capture_held};

  assign bus_answer  =
      bank_answer | events_answer | now_answer | captured_answer | filtered_answer |
      instant_answer | strobed_answer;
  assign out_restart = restart;

  sincos_events events (
      .clk(clk),
      .rst(rst),
      .bus_word(bus_word),
      .bus_store(bus_store),
      .bus_strobe(bus_strobes[0]),
      .bus_wdata(bus_wdata[7:0]),
      .bus_answer(events_answer),
      .fault_sticky(fault_sticky),
      .clear_faults(clear_faults),
      .capture_strobe(capture_strobe),
      .capture_held(capture_held),
      .capture_missed(capture_missed),
      .stream_dropped(stream_dropped),
      .abz_lagging(abz_lagging),
      .abz_lost(abz_lost),
      .locked(health[LOCKED]),
      .homed(health[HOMED]),
      .stalled(health[STALLED]),
      .irq(irq)
  );

  sincos_snapshot #(
      .BASE(AT_NOW)
  ) now_copy (
      .clk(clk),
      .rst(rst),
      .bus_word(bus_word),
      .bus_answer(now_answer),
      .take(reading && bus_word == AT_NOW[11:2]),
      .words(sample)
  );

  generate
    if (WITH_CAPTURE == 1) begin : g_capture
      localparam [11:0] AT_CAPTURED = 12'h0A0;
      localparam SERIAL = 7;  // of a sample's words

      sincos_capture trigger (
          .clk(clk),
          .rst(rst),
          .restart(restart),
          .pin(capture_pin),
          .command(capture),
          .entering(entering),
          .serial(sample[32*SERIAL+:8]),
          .held(capture_held),
          .accepted(capture_accepted),
          .strobe(capture_strobe),
          .missed(capture_missed)
      );

      sincos_snapshot #(
          .BASE(AT_CAPTURED)
      ) captured_copy (
          .clk(clk),
          .rst(rst),
          .bus_word(bus_word),
          .bus_answer(captured_answer),
          .take(capture_strobe),
          .words(sample)
      );
    end else begin : g_no_capture
      assign {capture_accepted, capture_strobe, capture_missed, captured_answer} = 0;
    end

    if (WITH_FILTER == 1) begin : g_filter
      localparam [11:0] AT_FILTERED = 12'h0C0;

      sincos_snapshot #(
          .BASE(AT_FILTERED)
      ) filtered_copy (
          .clk(clk),
          .rst(rst),
          .bus_word(bus_word),
          .bus_answer(filtered_answer),
          .take(reading && bus_word == AT_FILTERED[11:2]),
          .words(filtered)
      );
    end else begin : g_no_filter
      assign filtered_answer = 0;
    end

    if (WITH_INSTANT == 1) begin : g_instant
      localparam [11:0] AT_INSTANT = 12'h240, AT_STROBED = 12'h260;

      sincos_snapshot #(
          .BASE(AT_INSTANT)
      ) instant_copy (
          .clk(clk),
          .rst(rst),
          .bus_word(bus_word),
          .bus_answer(instant_answer),
          .take(reading && bus_word == AT_INSTANT[11:2]),
          .words(instant)
      );

      sincos_snapshot #(
          .BASE(AT_STROBED)
      ) strobed_copy (
          .clk(clk),
          .rst(rst),
          .bus_word(bus_word),
          .bus_answer(strobed_answer),
          .take(capture_accepted),
          .words(instant)
      );
    end else begin : g_no_instant
      assign {instant_answer, strobed_answer} = 0;
    end
  endgenerate

endmodule

`default_nettype wire
