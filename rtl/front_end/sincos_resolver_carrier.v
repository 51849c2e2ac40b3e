// The carrier: a sine as the density of ones on a pin, and SAMPLES conversions in each period.
//
// A rising edge of `sync` within 1/512 period of a period's end ends it. After an edge anywhere
// else, the period waits that long for one. So the carrier slips until it meets an edge, and then
// follows it, at any whole number of edges a period. `sync` may be asynchronous.
//
// synced   the last period was ended by an edge
// convert  a pulse. That of a period's first sample comes as the sine rises through zero.
// firsts   whether the latest conversion, and in bit 1 the one before, was a period's first
`timescale 1ns / 1ps
`default_nettype none

module sincos_resolver_carrier #(
    parameter CLOCKS  = 10000,
    parameter SAMPLES = 16
) (
    input  wire       clk,
    input  wire       rst,
    input  wire       sync,
    output reg        synced,
    output wire       excitation,
    output reg        convert,
    output reg  [1:0] firsts
);

  localparam BITS = $clog2(CLOCKS) + 1;
  localparam PHASE_BITS = BITS + 9;
  localparam SLACK = (CLOCKS + 511) / 512;
  localparam [31:0] EARLIEST = CLOCKS - 3 - SLACK, NOMINAL = CLOCKS - 2, LATEST = NOMINAL + SLACK;
  localparam [31:0] EARN = SAMPLES, SPEND = SAMPLES - CLOCKS;
  localparam [31:0] PHASE_STEP = ((1 << PHASE_BITS) + CLOCKS / 2) / CLOCKS;

  wire sync_level;
  wire [9:0] sine;
  reg sync_q, edge_seen_q, ending_q, restart_q;
  reg [BITS-1:0] clock_q;
  reg [BITS-1:0] credit_q;  // signed: SAMPLES for each clock, less CLOCKS for each conversion
  reg [PHASE_BITS-1:0] phase_q;
  reg [9:0] sine_q;
  reg [10:0] density_q;

  wire rises = sync_level && !sync_q;
  wire overdue = clock_q == (edge_seen_q || synced ? LATEST[BITS-1:0] : NOMINAL[BITS-1:0]);
  wire ends = ending_q && (rises || overdue);
  wire due = !credit_q[BITS-1] && !ending_q;

  sincos_synchroniser #(
      .RESET(1'b1)
  ) synchroniser (
      .clk(clk),
      .rst(rst),
      .in (sync),
      .out(sync_level)
  );

  // From 1/16 to 15/16, so that the pin never rests for long.
  sincos_sine #(
      .PHASE_BITS(6),
      .BITS(10),
      .AMPLITUDE(448),
      .BIAS(512)
  ) wave (
      .phase(phase_q[PHASE_BITS-1-:6]),
      .value(sine)
  );

  assign excitation = density_q[10];

  always @(posedge clk) begin
    sync_q <= sync_level;
    restart_q <= ends;
    edge_seen_q <= rises || (edge_seen_q && !restart_q);
    if (ends) {ending_q, synced} <= {1'b0, rises};
    else if (clock_q == EARLIEST[BITS-1:0]) ending_q <= 1'b1;

    clock_q  <= restart_q ? 0 : clock_q + 1'b1;
    phase_q  <= restart_q ? 0 : phase_q + PHASE_STEP[PHASE_BITS-1:0];
    credit_q <= restart_q ? SPEND[BITS-1:0] : credit_q + (due ? SPEND[BITS-1:0] : EARN[BITS-1:0]);
    convert  <= restart_q || due;
    if (restart_q || due) firsts <= {firsts[0], restart_q};

    sine_q <= sine;
    density_q <= {1'b0, density_q[9:0]} + {1'b0, sine_q};

    if (rst) begin
      {sync_q, restart_q} <= 2'b11;
      {edge_seen_q, ending_q, synced, clock_q, convert, firsts, sine_q, density_q} <= 0;
      phase_q <= 0;
    end
  end

endmodule

`default_nettype wire
