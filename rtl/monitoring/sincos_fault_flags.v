// The fault mask of each sample, its sticky copy, and the doubt about the count.
//
// Doubt lasts until it is cleared or an index is obeyed. A fault wins over a clear in its clock.
// latency  1 clock; `doubtful` is combinational
`timescale 1ns / 1ps
`default_nettype none

module sincos_fault_flags (
    input  wire       clk,
    input  wire       rst,
    input  wire [7:0] clear_faults,
    input  wire       valid,
    input  wire [5:0] alarms,
    input  wire       doubt,
    input  wire       obeyed,
    input  wire       mismatch,
    output wire       doubtful,
    output reg  [7:0] out_fault,
    output reg  [7:0] fault_sticky
);

  localparam COUNT_DOUBTFUL = 6;

  reg        doubtful_q;
  wire [7:0] fault = {mismatch, doubtful, alarms};

  assign doubtful =
      (valid && doubt) || (doubtful_q && !(valid && obeyed) && !clear_faults[COUNT_DOUBTFUL]);

  always @(posedge clk) begin
    if (rst) begin
      {doubtful_q, out_fault, fault_sticky} <= 17'd0;
    end else begin
      doubtful_q   <= doubtful;
      fault_sticky <= (fault_sticky & ~clear_faults) | (valid ? fault : 8'd0);
      if (valid) out_fault <= fault;
    end
  end

endmodule

`default_nettype wire
