// Flags a shaft that has gone a long way without lock. It counts by the raw signs, which need no
// calibration.
//
// latency  1 clock; the flags hold until the next sample
`timescale 1ns / 1ps
`default_nettype none

module sincos_lock_watch (
    input wire clk,
    input wire rst,
    input wire [7:0] limit_travel,  // 16 lines; 0 for never
    input wire valid,
    input wire locked,
    input wire turned,  // a quarter line
    output reg out_locked,
    output reg out_overdue
);

  reg [13:0] quarters_q;

  always @(posedge clk) begin
    if (rst || (valid && locked)) quarters_q <= 14'd0;
    else if (valid && turned && !(&quarters_q[13:6])) quarters_q <= quarters_q + 14'd1;

    if (rst) begin
      {out_locked, out_overdue} <= 2'b00;
    end else if (valid) begin
      out_locked  <= locked;
      out_overdue <= !locked && limit_travel != 8'd0 && !(quarters_q[13:6] < limit_travel);
    end
  end

endmodule

`default_nettype wire
