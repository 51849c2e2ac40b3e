// Adds to the core's flags what it cannot know, since it counts samples and not clocks: that they
// have stopped, or that one was dropped. It sits behind the core, in step with the samples.
//
// WITH_WATCHDOG  1 watches with watchdog_limit, from the moment that it is set. 0 watches with
//                WATCHDOG_CLOCKS, if any, from the first sample on, so that a PWM may start late.
// entering       a sample enters the core
// interrupted    a sample was overdue or dropped, so the shaft may have moved unseen. It is the
//                fault "count doubtful" too, and stays until that is cleared.
// out_health     the `status` word of the register map; out_flags is the register `flags`
// latency        none
`timescale 1ns / 1ps
`default_nettype none

module sincos_health #(
    parameter WITH_WATCHDOG   = 1,
    parameter WATCHDOG_CLOCKS = 0
) (
    input wire clk,
    input wire rst,
    input wire [23:0] watchdog_limit,
    input wire [7:0] clear_faults,
    input wire dropped,
    output wire interrupted,
    input wire entering,
    input wire in_valid,
    input wire [15:0] in_residual,
    input wire [23:0] in_status,
    input wire [7:0] in_fault,
    input wire [7:0] in_sticky,
    output wire [31:0] out_health,
    output wire [23:0] out_flags,
    output wire [7:0] out_sticky
);

  localparam LOCKED = 0, COUNT_DOUBTFUL = 6;  // of the flags; of the faults
  localparam [31:0] FIXED_LIMIT = WATCHDOG_CLOCKS;
  localparam LIMIT_BITS = WITH_WATCHDOG == 1 ? 24 : $clog2(FIXED_LIMIT | 3) + 1;

  wire [31:0] limit = WITH_WATCHDOG == 1 ? {8'd0, watchdog_limit} : FIXED_LIMIT;
  wire overdue, tripped;
  reg entered_q, emerged_q, dropped_q;
  // The first sample's way through the core is no gap.
  wire excused = !emerged_q && (entering || entered_q || WITH_WATCHDOG == 0);
  wire stalled = overdue && !in_valid;
  wire [7:0] doubt = {7'd0, interrupted} << COUNT_DOUBTFUL;

  wire unused = &{limit, clear_faults, excused};

  always @(posedge clk) begin
    {entered_q, emerged_q} <= {entered_q || entering, emerged_q || in_valid};
    dropped_q <= dropped || dropped_q && !clear_faults[COUNT_DOUBTFUL];
    if (rst) {entered_q, emerged_q, dropped_q} <= 0;
  end

  generate
    if (WITH_WATCHDOG == 1 || WATCHDOG_CLOCKS > 0) begin : g_watchdog
      sincos_watchdog #(
          .BITS(LIMIT_BITS)
      ) watchdog (
          .clk(clk),
          .rst(rst),
          .limit(limit[LIMIT_BITS-1:0]),
          .clear(clear_faults[COUNT_DOUBTFUL]),
          .in_valid(in_valid || excused),
          .stalled(overdue),
          .tripped(tripped)
      );
    end else begin : g_no_watchdog
      assign {overdue, tripped} = 0;
    end
  endgenerate

  assign interrupted = tripped || dropped_q;
  assign out_flags   = in_status & ~({23'd0, stalled} << LOCKED);
  assign out_health  = {in_residual, stalled, out_flags[6:0], in_fault | doubt};
  assign out_sticky  = in_sticky | doubt;

endmodule

`default_nettype wire
