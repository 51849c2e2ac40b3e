// command.place: tells the shaft's place within the revolution, to stand in for the index.
//
// Once that has come, or with one line, the place is known, and UVW must stay with the rotor. The
// command then only moves turn_origin, which a single-turn frame adds.
//
// in_homed  the source's;  in_angle  the sample's mechanical angle
// offset    for sincos_mechanical: mechanical_offset, and the move until the sample of the index
// placed    rises as the mechanical angle shows the move
// trusted   a pulse: the count has a new reference
`timescale 1ns / 1ps
`default_nettype none

module sincos_place #(
    parameter LINES = 2048,
    parameter WITH_PRESET = 1
) (
    input wire clk,
    input wire rst,
    input wire [9:0] bus_word,
    input wire bus_store,
    input wire [31:0] bus_wdata,
    output wire [32:0] bus_answer,
    input wire restart,
    input wire [31:0] mechanical_offset,
    input wire in_homed,
    input wire [31:0] in_angle,
    output wire [31:0] offset,
    output reg [31:0] turn_origin,
    output wire placing,
    output wire placed,
    output wire trusted
);

  // begin generated place registers
  // verilog_format: off
  reg place;
  reg [31:0] preset_mechanical;
  reg [32:0] bank_answer;
  wire unused_wdata = &bus_wdata;
  always @(posedge clk) begin
    bank_answer <= 0;
    case ({bus_word, 2'b00})
      12'h014: bank_answer <= {1'b1, 32'd0};
      12'h0F8: if (WITH_PRESET == 1) bank_answer <= {1'b1, preset_mechanical};
      default: ;
    endcase
    place <= 0;
    if (rst) begin
      {place, preset_mechanical} <= 0;
    end else if (bus_store) case ({bus_word, 2'b00})
      12'h014: place <= bus_wdata[7:7];
      12'h0F8: if (WITH_PRESET == 1) preset_mechanical <= bus_wdata[31:0];
      default: ;
    endcase
  end
  // verilog_format: on
  // end generated

  reg [31:0] gap_q, move_q, offset_q;
  reg [2:0] placed_q;
  reg homed_q;

  wire absolute = LINES == 1 || homed_q;

  assign bus_answer = bank_answer;
  assign placing = WITH_PRESET == 1 && place;
  assign offset = WITH_PRESET == 1 ? offset_q : mechanical_offset;
  assign placed = placed_q[2];
  assign trusted = placing && (LINES == 1 || !homed_q);

  always @(posedge clk) begin
    homed_q <= in_homed;
    gap_q <= preset_mechanical - in_angle;
    offset_q <= mechanical_offset + move_q;
    placed_q <= {placed_q[1:0], placed_q[0] || placing};
    if (placing && absolute) turn_origin <= gap_q;
    if (placing) move_q <= move_q + gap_q;
    if (absolute) move_q <= 0;
    // The core takes an index back if it came on a broken signal.
    if (rst || restart || homed_q && !in_homed) {move_q, turn_origin, placed_q} <= 0;
    if (rst) offset_q <= 0;
  end

endmodule

`default_nettype wire
