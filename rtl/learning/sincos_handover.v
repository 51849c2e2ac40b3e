// When the table takes over from the global set, and when that set follows a drift beside it.
//
// averaging     the first revolution, over which the global set becomes the mean of the disc
// table_active  from then on a long, slow stroke: at once if the errors vary, else once constant.
//               Under an unsteady level only the first will do, and the stroke must be longer.
// drifting      the table has had four revolutions, and a sweep of the last 63 found an error.
//               Under an unsteady level, seven in a row must agree on one.
`timescale 1ns / 1ps
`default_nettype none

module sincos_handover #(
    parameter LINES = 2048
) (
    input wire clk,
    input wire rst,
    input wire freeze,
    input wire load,
    input wire load_table,
    input wire tick,
    input wire line,
    input wire tracking,
    input wire slow,
    input wire reacquire,
    input wire due,
    input wire found_error,
    input wire long_agreeing,
    input wire held,
    input wire [5:0] stroke_lines,
    input wire varying,
    input wire constant,
    input wire unsteady,
    output wire averaging,
    output reg table_active,
    output wire drifting
);

  localparam LINE_BITS = $clog2(LINES + 1);
  localparam [2:0] MATURE = 5;

  reg [LINE_BITS-1:0] lines_q;
  reg [2:0] revolutions_q;

  wire restart = rst || load || (tick && reacquire);
  wire passed_line = tick && line && !freeze;
  wire counts = passed_line && (averaging || table_active) && !held;
  wire turned = counts && lines_q == LINES[LINE_BITS-1:0] - 1'b1;
  wire ready = unsteady ? varying && &stroke_lines : (varying || constant) && stroke_lines > 6'd3;

  assign averaging = tracking && revolutions_q == 3'd0;

  sincos_timer drift_timer (
      .clk(clk),
      .rst(restart),
      .step(tick && due && !freeze),
      .start(unsteady ? long_agreeing : found_error && revolutions_q == MATURE),
      .running(drifting)
  );

  always @(posedge clk) begin
    if (restart || turned) lines_q <= 0;
    else if (counts) lines_q <= lines_q + 1'b1;

    if (restart) revolutions_q <= 3'd0;
    else if (turned && revolutions_q != MATURE) revolutions_q <= revolutions_q + 3'd1;

    if (rst) table_active <= 1'b0;
    else if (load_table) table_active <= 1'b1;
    else if (tick && reacquire) table_active <= 1'b0;
    else if (passed_line && tracking && !averaging && slow && ready) table_active <= 1'b1;
  end

endmodule

`default_nettype wire
