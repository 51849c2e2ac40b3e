// sincos_merge against whole numbers: wherever the shaft is, and whatever the comparators count
// within the margin, the merged position is the shaft's.
`default_nettype none

module formal_merge (
    input wire clk,
    input wire signed [17:0] shaft,  // 1/1024 line, by the corrected angle
    input wire signed [9:0] error,  // of the comparators
    input wire [3:0] index_phase
);

  localparam QUIET_MARGIN = 320, MARGIN = 384, FLAGGED_MARGIN = 448;  // 5/16, 3/8 and 7/16 line

  wire signed [19:0] quarters = (shaft + error) >>> 8;
  wire signed [19:0] counted_line = quarters >>> 2;
  wire [5:0] middle = {2'd0, quarters[1:0], 2'd2};
  wire signed [1:0] carry, table_carry;
  wire disagrees;

  // IHEC's table has its lines shifted, to put the index in the middle of one.
  wire signed [5:0] shift = 6'd8 - index_phase;
  wire signed [19:0] shifted = shaft + 64 * shift;

  sincos_merge merge (.middle, .sixteenth(shaft[9:6]), .carry, .disagrees);
  sincos_merge for_the_table (.middle(middle + shift), .sixteenth(shifted[9:6]), .carry(table_carry));

  wire right = counted_line + carry == shaft >>> 10;

  always @(posedge clk) begin
    if (error >= -MARGIN && error <= MARGIN) begin
      right_within_the_margin : assert (right);
      the_table_is_right_too : assert (counted_line + table_carry == shifted >>> 10);
    end
    if (error >= -QUIET_MARGIN && error <= QUIET_MARGIN) no_false_alarm : assert (!disagrees);
    if (error >= -FLAGGED_MARGIN && error <= FLAGGED_MARGIN) begin
      just_beyond_it_is_flagged : assert (right || disagrees);
    end

    wrong_just_beyond_the_margin : cover (!right && error == MARGIN + 1);
  end

endmodule

`default_nettype wire
