// Finds the frames in the clock of a BiSS or SSI master. A frame opens on a falling edge, and ends
// once the line has been still, high or low, for TIMEOUT_CLOCKS.
//
// opening  a pulse for that falling edge
// rising   a pulse for each rising edge, in a frame or not
// latency  1 to 2 clocks from an edge of `ma`, which is asynchronous, to its pulse
`timescale 1ns / 1ps
`default_nettype none

module sincos_serial_frame #(
    parameter TIMEOUT_CLOCKS = 2000
) (
    input  wire clk,
    input  wire rst,
    input  wire ma,
    output wire opening,
    output wire rising,
    output reg  idle
);

  generate
    if (TIMEOUT_CLOCKS < 4) begin : g_check_timeout
      sincos_error_TIMEOUT_CLOCKS_must_be_at_least_4 stop ();
    end
  endgenerate

  localparam TIMER_BITS = $clog2(TIMEOUT_CLOCKS);
  localparam [31:0] LAST = TIMEOUT_CLOCKS - 2;  // one more passes before the data line rises

  wire level;
  reg level_q;
  reg [TIMER_BITS-1:0] still_q;

  sincos_synchroniser #(
      .RESET(1'b1)
  ) synchroniser (
      .clk(clk),
      .rst(rst),
      .in (ma),
      .out(level)
  );

  assign opening = idle && level_q && !level;
  assign rising  = level && !level_q;

  always @(posedge clk) begin
    level_q <= level;
    still_q <= still_q + 1'b1;
    if (level != level_q) still_q <= 0;
    else if (still_q == LAST[TIMER_BITS-1:0]) idle <= 1'b1;
    if (opening) idle <= 1'b0;
    if (rst) {level_q, idle} <= 2'b11;
  end

endmodule

`default_nettype wire
