// Keeps a whole image in one of two slots at every moment.
//
// The first slot counts if it is whole, and otherwise the second. A save goes to the one that does
// not count, and reads it back. If that was the second, it then erases the first. So an image that
// a programmer has put into the first slot always counts.
//
// anew      a pulse as each step begins
// ended, whole  the slot has been read; its CRC was right
// started   a pulse: the last slot that power-up needs has been read
// verified  a pulse: the new image counts
// saved, refused, failed  of the last request; one rises as `saving` falls, or in its place
`timescale 1ns / 1ps
`default_nettype none

module sincos_slots (
    input  wire clk,
    input  wire rst,
    input  wire request,
    input  wire allowed,
    input  wire ended,
    input  wire whole,
    input  wire writer_busy,
    output reg  anew,
    output reg  second,
    output wire listening,
    output wire erasing,
    output wire programming,
    output wire write,
    output wire started,
    output wire verified,
    output wire saving,
    output reg  saved,
    output reg  refused,
    output reg  failed
);

  // SETTLE lets the flash finish what a reset has cut short.
  localparam [2:0] SETTLE = 0, RESTORE = 1, IDLE = 2;
  localparam [2:0] ERASE = 4, CHECK_ERASED = 5, PROGRAM = 6, CHECK_WRITTEN = 7;

  reg [2:0] step_q;
  reg retiring_q;  // the first slot, since the second is new

  wire over = !anew && step_q != IDLE && (listening ? ended : !writer_busy);
  wire accepted = step_q == IDLE && request && allowed;
  wire failing = over && step_q == (whole ? CHECK_ERASED : CHECK_WRITTEN);
  wire written = over && whole && step_q == CHECK_WRITTEN;

  assign {saving, listening} = {step_q[2], step_q[0]};
  assign {erasing, programming} = {step_q == ERASE, step_q == PROGRAM};
  assign write = anew && !listening && step_q != IDLE;
  assign started = over && step_q == RESTORE && (whole || second);
  assign verified = written && !second || over && !whole && step_q == CHECK_ERASED && retiring_q;

  always @(posedge clk) begin
    anew <= over || accepted;
    if (over && step_q != RESTORE) step_q <= step_q + 3'd1;
    if (accepted || written) {step_q, retiring_q} <= {ERASE, written};
    if (started || verified || failing) step_q <= IDLE;

    // While idle, `second` says where the next save goes.
    if (over && step_q == RESTORE) second <= !second;
    if (written || failing && retiring_q) second <= !second;

    if (step_q == IDLE && request) {saved, refused, failed} <= {1'b0, !allowed, 1'b0};
    if (verified) saved <= 1'b1;
    if (failing) failed <= 1'b1;

    if (rst) {anew, step_q, second, saved, refused, failed} <= {1'b1, SETTLE, 4'd0};
  end

endmodule

`default_nettype wire
