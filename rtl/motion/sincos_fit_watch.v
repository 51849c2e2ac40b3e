// Says that the calibration can be trusted. Lock says so too, but needs motion.
//
// calibrated  the core is locked. Or it has been locked or loaded, and for 63 samples the radius has
//             been within twice limit_lock, unless lock is overdue.
// latency     1 clock
`timescale 1ns / 1ps
`default_nettype none

module sincos_fit_watch (
    input wire clk,
    input wire rst,
    input wire load,
    input wire [7:0] limit_lock,  // 1/1024
    input wire in_valid,
    input wire [10:0] in_residual,  // Q2.9
    input wire in_locked,
    input wire in_lock_overdue,
    output wire calibrated
);

  wire [9:0] deviation = in_residual[9:0] ^ {10{in_residual[10]}};
  wire misfit;
  reg learned_q, locked_q, overdue_q;

  assign calibrated = locked_q || learned_q && !misfit && !overdue_q;

  always @(posedge clk) begin
    learned_q <= learned_q || load || locked_q;
    if (in_valid) {locked_q, overdue_q} <= {in_locked, in_lock_overdue};
    if (rst) {learned_q, locked_q, overdue_q} <= 0;
  end

  sincos_timer hold_off (
      .clk(clk),
      .rst(rst),
      .step(in_valid),
      .start(deviation >= {2'b00, limit_lock}),
      .running(misfit)
  );

endmodule

`default_nettype wire
