// The records of an image of the present state, bit by bit. It reads their words from the bus.
//
// They pass through sincos_restore as if from the flash, which keeps their place and their CRC.
//
// place, last, idle  of that: the bit of the record; it is the last; no record is being played
// fact_bit, data_bit, crc_bit  the next bit of a fact, of the word that was read, and of the CRC
// read      a pulse: read `word`. `answered` follows, with `hit`.
// play      this record must also be written to `word`
`timescale 1ns / 1ps
`default_nettype none

module sincos_composer #(
    parameter TUNABLE = 1,
    parameter TABLES  = 1   // 0 if there is none
) (
    input wire clk,
    input wire running,
    input wire [5:0] place,
    input wire last,
    input wire idle,
    input wire fact_bit,
    input wire data_bit,
    input wire crc_bit,
    output wire [9:0] word,
    output wire read,
    output wire play,
    input wire answered,
    input wire hit,
    input wire table_rewound,
    input wire table_active,
    output reg out_ready,
    output wire out_bit
);

  // A bit for each word that an image holds; for each of those that only TUNABLE builds.
  // begin generated saved words
  localparam [127:0] SAVED = 128'h03FFFFFF000000FF20000000FCF30040;
  localparam [127:0] TUNED = 128'h033FFD7E000000002000000000000000;
  // end generated
  localparam [127:0] WANTED = TUNABLE == 1 ? SAVED : SAVED & ~TUNED;
  localparam [11:0] AT_COMMAND = 12'h014, AT_TABLE_ADDRESS = 12'h160, AT_TABLE_DATA = 12'h164;
  localparam [11:0] AT_LOAD = 12'h100, AT_CAL = 12'h120;
  localparam [3:0] REQUIRE = 4'h6, WRITE = 4'h5, END = 4'hA;
  localparam [2:0] FACTS = 0, REGISTERS = 1, REWIND = 2, TABLE = 3;
  localparam [2:0] LOAD = 4, LOAD_TABLE = 5, CRC = 6;

  reg [2:0] step_q;
  reg [6:0] index_q;  // of a fact, a register or a table
  reg asked_q, sent_q;

  wire rewinding = TABLES == 1 && step_q == REWIND, in_table = TABLES == 1 && step_q == TABLE;
  wire [6:0] address =
      rewinding ? AT_TABLE_ADDRESS[8:2] : in_table ? AT_TABLE_DATA[8:2] :
      step_q == LOAD || step_q == LOAD_TABLE ? AT_COMMAND[8:2] : index_q;
  wire [15:0] head = {step_q == FACTS ? REQUIRE : step_q == CRC ? END : WRITE, 3'd0, address, 2'd0};
  wire [2:0] first_param = {index_q[1:0] != 0, index_q[1:0]};  // 0, 5 and 6
  wire [31:0] literal = {
    13'd0,
    rewinding ? first_param : 3'd0,
    9'd0,
    step_q == LOAD_TABLE && table_active,
    step_q == LOAD,
    5'd0
  };

  wire reads = step_q == REGISTERS || in_table;
  wire wanted = step_q != REGISTERS || WANTED[index_q];
  wire looking = running && !out_ready && !asked_q && !sent_q;
  wire missing = answered && !hit;
  wire next = looking && !wanted || missing || sent_q && idle;

  // What is loaded is what has been learned.
  assign word = {3'd0, address[6:3] == AT_LOAD[8:5] ? AT_CAL[8:5] : address[6:3], address[2:0]};
  assign {read, play} = {looking && reads && wanted, rewinding};
  assign out_bit =
      place[5] ? head[place[3:0]] : reads ? data_bit :
      step_q == FACTS ? fact_bit : step_q == CRC ? crc_bit : literal[place[4:0]];

  always @(posedge clk) begin
    out_ready <= out_ready && !last || looking && !reads || answered && hit;
    asked_q <= read || asked_q && !answered;
    sent_q <= last || sent_q && !idle;

    if (next && step_q == FACTS) begin
      {step_q, index_q} <= &index_q[2:0] ? {REGISTERS, 7'd0} : {FACTS, index_q + 7'd1};
    end else if (next && step_q == REGISTERS) begin
      index_q <= index_q + 7'd1;
      if (&index_q) step_q <= TABLES == 1 ? REWIND : LOAD;
    end else if (next && in_table) begin
      if (missing || table_rewound)
        {step_q, index_q} <= index_q[1] ? {LOAD, 7'd0} : {REWIND, index_q + 7'd1};
    end else if (next && step_q != CRC) begin
      step_q <= step_q + 3'd1;
    end

    if (!running) {step_q, index_q, out_ready, asked_q, sent_q} <= 0;
  end

endmodule

`default_nettype wire
