// Register bank: sticky faults, sticky events and the interrupt.
//
// Writing 1 clears a flag, but an event on that same clock sets it again. `irq` is high while any
// enabled flag is.
`timescale 1ns / 1ps
`default_nettype none

module sincos_events (
    input  wire        clk,
    input  wire        rst,
    input  wire [ 9:0] bus_word,
    input  wire        bus_store,
    input  wire        bus_strobe,      // of the lowest byte, where all these registers lie
    input  wire [ 7:0] bus_wdata,
    output wire [32:0] bus_answer,
    input  wire [ 7:0] fault_sticky,
    output reg  [ 7:0] clear_faults,
    input  wire        capture_strobe,
    output wire        capture_held,
    input  wire        capture_missed,
    input  wire        stream_dropped,
    input  wire        abz_lagging,
    input  wire        abz_lost,
    input  wire        locked,
    input  wire        homed,
    input  wire        stalled,
    output reg         irq
);

  localparam [11:0] AT_FAULTS = 12'h020;
  localparam [11:0] AT_FAULT_ENABLE = 12'h024;
  localparam [11:0] AT_EVENTS = 12'h028;
  localparam [11:0] AT_EVENT_ENABLE = 12'h02C;

  wire [11:0] address = {bus_word, 2'b00};
  wire store = bus_store && bus_strobe;
  reg [7:0] fault_enable_q;
  reg [7:0] event_enable_q;
  reg [7:0] events_q;
  reg [7:0] clear_events_q;
  reg [7:0] rdata_q;
  reg hit_q, was_locked_q, was_homed_q;
  wire [7:0] happening = {
    stalled,
    homed && !was_homed_q,
    was_locked_q && !locked,
    abz_lost,
    abz_lagging,
    stream_dropped,
    capture_missed,
    capture_strobe
  };

  assign capture_held = events_q[0];
  assign bus_answer   = {hit_q, 24'd0, rdata_q};

  always @(posedge clk) begin
    hit_q   <= 1'b1;
    rdata_q <= 0;
    case (address)
      AT_FAULTS: rdata_q <= fault_sticky;
      AT_FAULT_ENABLE: rdata_q <= fault_enable_q;
      AT_EVENTS: rdata_q <= events_q;
      AT_EVENT_ENABLE: rdata_q <= event_enable_q;
      default: hit_q <= 1'b0;
    endcase
  end

  always @(posedge clk) begin
    clear_faults   <= store && address == AT_FAULTS ? bus_wdata : 8'd0;
    clear_events_q <= store && address == AT_EVENTS ? bus_wdata : 8'd0;
    if (store && address == AT_FAULT_ENABLE) fault_enable_q <= bus_wdata;
    if (store && address == AT_EVENT_ENABLE) event_enable_q <= bus_wdata;
    events_q     <= events_q & ~clear_events_q | happening;
    was_locked_q <= locked;
    was_homed_q  <= homed;
    irq          <= |{fault_sticky & fault_enable_q, events_q & event_enable_q};
    if (rst) begin
      {clear_faults, clear_events_q, fault_enable_q, event_enable_q} <= 0;
      {events_q, was_locked_q, irq} <= 0;
    end
  end

endmodule

`default_nettype wire
