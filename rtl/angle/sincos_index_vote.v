// Checks each index pulse against the one before, so that a false one cannot act alone.
//
// A pulse is over once the shaft has stood at another line's place for the index and seen none.
// Until then, chatter and reversals are all the same pulse.
//
// up, down  between lines that hold the whole of `in_window`
// fresh     this sample begins a pulse
// seconded  and it is a whole number of revolutions from the last; both are combinational
`timescale 1ns / 1ps
`default_nettype none

module sincos_index_vote #(
    parameter LINES     = 2048,
    parameter LINE_BITS = 11,
    parameter LATE_STEP = 0      // see sincos_line_counter
) (
    input  wire clk,
    input  wire rst,
    input  wire valid,
    input  wire up,
    input  wire down,
    input  wire in_window,
    input  wire index,
    output wire fresh,
    output wire seconded
);

  localparam [LINE_BITS-1:0] SAME = 0, NEXT = 1, LAST = LINES[LINE_BITS-1:0] - 1'b1;

  wire pulse = in_window && index;
  wire [LINE_BITS-1:0] since, unused_stepped;  // lines from the last pulse
  reg over_q;

  sincos_line_counter #(
      .LINES    (LINES),
      .LINE_BITS(LINE_BITS),
      .LATE_STEP(LATE_STEP)
  ) line_counter (
      .clk      (clk),
      .rst      (rst),
      .valid    (valid),
      .up       (up),
      .down     (down),
      .mark     (pulse),
      .mark_line(SAME),
      .stepped  (unused_stepped),
      .line     (since)
  );

  // Compared before the step, which comes late in the clock.
  wire same_line = LINES == 1 || (up ? since == LAST : down ? since == NEXT : since == SAME);

  assign fresh = pulse && (over_q || !same_line);
  assign seconded = pulse && over_q && same_line;

  always @(posedge clk) begin
    if (rst) over_q <= 1'b0;
    else if (valid && in_window) over_q <= !index && (over_q || !same_line);
  end

endmodule

`default_nettype wire
