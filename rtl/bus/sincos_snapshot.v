// Register bank: WORDS read-only words from BASE on, all taken on the same clock.
//
// BASE is a multiple of 32, and WORDS at most 8.
// For a coherent read, `take` is the start of a read of the first word.
// With COPY = 0 the words are read as they are, and the reader must hold them still.
`timescale 1ns / 1ps
`default_nettype none

module sincos_snapshot #(
    parameter [        11:0] BASE  = 12'h080,
    parameter                WORDS = 8,
    parameter [32*WORDS-1:0] RESET = 0,
    parameter                COPY  = 1
) (
    input  wire                clk,
    input  wire                rst,
    input  wire [         9:0] bus_word,
    output reg  [        32:0] bus_answer,
    input  wire                take,
    input  wire [32*WORDS-1:0] words
);

  localparam [7:0] PRESENT = 8'hFF >> (8 - WORDS);

  reg [32*WORDS-1:0] words_q;
  wire [32*WORDS-1:0] shown = COPY == 1 ? words_q : words;
  wire hit = bus_word[9:3] == BASE[11:5] && PRESENT[bus_word[2:0]];

  always @(posedge clk) begin
    if (take) words_q <= words;
    bus_answer <= hit ? {1'b1, shown[32*bus_word[2:0]+:32]} : 33'd0;
    if (rst) words_q <= RESET;
  end

endmodule

`default_nettype wire
