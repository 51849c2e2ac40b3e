// Carries samples from an ADC's own clock to `clk`, in order. Neither side ever waits.
//
// The writer has no reset and never looks at the reader, so `in_clk` may stop or start at any time.
// Any value of its pointer will do at power-up: a reset makes the reader start from there.
//
// overrun  a pulse: eight samples were waiting, and all that waited were dropped
// latency  3 to 4 clocks of `clk`
// examples/constraints has the timing constraints, which it needs.
`timescale 1ns / 1ps
`default_nettype none

module sincos_crossing #(
    parameter BITS = 29
) (
    input  wire            in_clk,
    input  wire            in_valid,
    input  wire [BITS-1:0] in_data,
    input  wire            clk,
    input  wire            rst,
    output reg             out_valid,
    output reg  [BITS-1:0] out_data,
    output reg             overrun
);

  // Half the slots are a margin for writes that the reader has yet to see. The pointers count well
  // past the slots, so that a much faster writer cannot lap the reader unnoticed.
  localparam SLOT_BITS = 4, POINTER_BITS = 8;

  reg [BITS-1:0] slots_q[0:(1<<SLOT_BITS)-1];
  reg [POINTER_BITS-1:0] write_gray_q;
  wire [POINTER_BITS-1:0] write, seen_gray, seen;
  wire [POINTER_BITS-1:0] write_next = write + 1'b1;

  genvar place;
  generate
    for (place = 0; place < POINTER_BITS; place = place + 1) begin : g_binary
      assign write[place] = ^write_gray_q[POINTER_BITS-1:place];
      assign seen[place]  = ^seen_gray[POINTER_BITS-1:place];
    end
  endgenerate

  initial write_gray_q = 0;  // for simulators

  always @(posedge in_clk) begin
    if (in_valid) begin
      slots_q[write[SLOT_BITS-1:0]] <= in_data;
      write_gray_q <= write_next ^ write_next >> 1;
    end
  end

  sincos_synchroniser #(
      .BITS(POINTER_BITS)
  ) synchroniser (
      .clk(clk),
      .rst(1'b0),
      .in (write_gray_q),
      .out(seen_gray)
  );

  reg [POINTER_BITS-1:0] written_q, read_q;
  reg [2:0] settling_q;  // until the writer's pointer has come through, after power-up
  wire [POINTER_BITS-1:0] waiting = written_q - read_q;
  wire running = !rst && !settling_q[2];
  wire too_many = waiting[POINTER_BITS-1:SLOT_BITS-1] != 0;
  wire take = running && waiting != 0 && !too_many;

  always @(posedge clk) begin
    settling_q <= rst ? 3'b111 : settling_q << 1;
    written_q  <= seen;
    out_valid  <= take;
    overrun    <= running && too_many;
    read_q     <= take ? read_q + 1'b1 : written_q;
    if (take) out_data <= slots_q[read_q[SLOT_BITS-1:0]];
  end

endmodule

`default_nettype wire
