// SSI slave. The inputs are latched on the first falling edge of MA. Each rising edge sends a bit:
// the position from its top bit, the error bit if built, a zero, and then the same again.
//
// latched, sent  pulses: the inputs are taken; the last of their bits goes out
// latency  2 to 3 clocks from a rising edge of `ma`, which is asynchronous, to `slo`
`timescale 1ns / 1ps
`default_nettype none

module sincos_ssi #(
    parameter BITS = 25,
    parameter TIMEOUT_CLOCKS = 2000,
    parameter GRAY = 0,  // 1 sends the position in Gray code
    parameter ERROR_BIT = 0  // 1 sends in_error after it, as it is
) (
    input  wire            clk,
    input  wire            rst,
    input  wire [BITS-1:0] in_position,
    input  wire            in_error,
    input  wire            ma,
    output reg             slo,
    output wire            latched,
    output wire            sent
);

  generate
    if (BITS < 1 || BITS > 64) begin : g_check_bits
      sincos_error_BITS_must_be_1_to_64 stop ();
    end
    if (GRAY != 0 && GRAY != 1) begin : g_check_gray
      sincos_error_GRAY_must_be_0_or_1 stop ();
    end
    if (ERROR_BIT != 0 && ERROR_BIT != 1) begin : g_check_error_bit
      sincos_error_ERROR_BIT_must_be_0_or_1 stop ();
    end
  endgenerate

  localparam RING_BITS = BITS + ERROR_BIT + 1;
  localparam [31:0] WORD_BITS = BITS + ERROR_BIT;

  wire opening, rising, idle;
  wire [BITS-1:0] code = GRAY == 1 ? in_position ^ in_position >> 1 : in_position;
  wire [BITS+1:0] word = {code, ERROR_BIT == 1 && in_error, 1'b0};
  reg [RING_BITS-1:0] ring_q;
  reg [6:0] unsent_q;

  wire unused = word[0];

  assign {latched, sent} = {opening, rising && !idle && unsent_q == 1};

  sincos_serial_frame #(
      .TIMEOUT_CLOCKS(TIMEOUT_CLOCKS)
  ) frame (
      .clk(clk),
      .rst(rst),
      .ma(ma),
      .opening(opening),
      .rising(rising),
      .idle(idle)
  );

  always @(posedge clk) begin
    if (idle) unsent_q <= WORD_BITS[6:0];
    else if (rising && unsent_q != 0) unsent_q <= unsent_q - 7'd1;
    if (opening) ring_q <= word[BITS+1-:RING_BITS];
    if (rst || idle) slo <= 1'b1;
    else if (rising) {slo, ring_q} <= {ring_q, ring_q[RING_BITS-1]};
  end

endmodule

`default_nettype wire
