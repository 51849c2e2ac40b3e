// Finds the phase by which each winding's carrier leads the excitation.
//
// A search halves the range seven times, for both windings together. From then on the stronger
// winding integrates the error, so that the one near its null keeps what it has learned.
//
// A shift and its opposite look alike, and differ by 180 degrees of angle. So only one within 84
// degrees is believed, and the search starts again as soon as the phasors leave it.
//
// shift_sin, shift_cos  in 2^-17 period
// unfound               this step's pair was not projected on a shift that is believed
`timescale 1ns / 1ps
`default_nettype none

module sincos_resolver_shifts (
    input  wire               clk,
    input  wire               rst,
    input  wire               step,
    input  wire signed [20:0] shift_error,
    input  wire               sin_stronger,
    input  wire               askew,
    input  wire               disturbed,
    output wire signed [15:0] shift_sin,
    output wire signed [15:0] shift_cos,
    output wire               unfound
);

  // In 2^-24 period. At 0.8 of full scale, a step then takes 1/16 off the error.
  reg [22:0] sin_q, cos_q, change_q;
  reg [6:0] stride_q;  // one-hot, from 45 degrees; 0 once the search is over
  reg restart_q, move_sin_q, move_cos_q;

  function is_too_far(input [4:0] top);
    is_too_far = top == 5'b01111 || top == 5'b10000;
  endfunction

  wire searching = stride_q != 0;
  wire astray = askew || is_too_far(sin_q[22:18]) || is_too_far(cos_q[22:18]);
  wire moves = step && !disturbed && (searching || !astray);
  wire [7:0] stride = shift_error[20] ? -{1'b0, stride_q} : {1'b0, stride_q};

  assign {shift_sin, shift_cos, unfound} = {sin_q[22:7], cos_q[22:7], searching || astray};

  always @(posedge clk) begin
    restart_q  <= step && (searching ? disturbed : astray && !disturbed);
    move_sin_q <= moves && (searching || sin_stronger);
    move_cos_q <= moves && (searching || !sin_stronger);
    change_q   <= searching ? {stride, 15'd0} : {{2{shift_error[20]}}, shift_error};

    if (move_sin_q) sin_q <= sin_q + change_q;
    if (move_cos_q) cos_q <= cos_q + change_q;
    if (move_sin_q) stride_q <= stride_q >> 1;
    if (rst || restart_q) {sin_q, cos_q, stride_q} <= {46'd0, 7'b1000000};
    if (rst) {move_sin_q, move_cos_q} <= 0;
  end

endmodule

`default_nettype wire
