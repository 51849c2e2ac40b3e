// A shift register of STEPS words, 3 or more, that keeps all but the last in a block RAM. A
// flip-flop takes a whole cell of an iCE40.
//
// `rst` spoils the contents, and `clear` sets the last word to 0.
`timescale 1ns / 1ps
`default_nettype none

module sincos_ram_delay #(
    parameter BITS  = 1,
    parameter STEPS = 3
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            clear,
    input  wire            step,
    input  wire [BITS-1:0] in,
    output reg  [BITS-1:0] out
);

  localparam ADDRESS_BITS = $clog2(STEPS - 1);
  localparam [31:0] LAST = STEPS - 2;

  (* no_rw_check, ram_style = "block", ramstyle = "no_rw_check" *)
  reg [BITS-1:0] words[0:(1<<ADDRESS_BITS)-1];
  reg [ADDRESS_BITS-1:0] read_address_q, write_address_q;
  reg [BITS-1:0] word_q;
  wire wraps = STEPS - 1 != 1 << ADDRESS_BITS && read_address_q == LAST[ADDRESS_BITS-1:0];

  always @(posedge clk) begin
    if (rst || (step && wraps)) read_address_q <= 0;
    else if (step) read_address_q <= read_address_q + 1'b1;
    if (rst) write_address_q <= LAST[ADDRESS_BITS-1:0];
    else if (step) write_address_q <= read_address_q;
    if (step) words[write_address_q] <= in;
    if (step) word_q <= words[read_address_q];
    if (clear) out <= 0;
    else if (step) out <= word_q;
  end

endmodule

`default_nettype wire
