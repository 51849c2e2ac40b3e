// Reads a dual ADC that samples both channels as CS falls, and shifts them out on two data lines.
//
// SCLK idles high, and each bit is taken as it falls. SDI changes as it rises.
//
// RESET_WORD  unless 0, a first frame writes these 16 bits. WAKE_CLOCKS pass before it and after.
// period   clocks from one conversion to the next, or 0 to convert on a rising edge of `trigger`.
//          The least is (2 * (LEAD_BITS + BITS) + 1) * HALF_CLOCKS + QUIET_CLOCKS; less gives that.
// missed   a pulse: a trigger came too soon after the last, and was ignored
// index    comes out with the sample that was taken at that moment. It and `trigger` may be
//          asynchronous.
// latency  2 to 3 clocks from `trigger` to CS; out_valid rises as SCLK falls for the last time
`timescale 1ns / 1ps
`default_nettype none

module sincos_serial_adc #(
    parameter BITS = 16,
    parameter LEAD_BITS = 16,  // periods of SCLK before the top bit
    parameter PIPELINED = 0,  // 1 if a frame returns the conversion that the frame before began
    parameter HALF_CLOCKS = 3,  // in half a period of SCLK
    parameter QUIET_CLOCKS = 4,  // the least that CS stays high
    parameter RESET_WORD = 0,
    parameter WAKE_CLOCKS = 0
) (
    input  wire            clk,
    input  wire            rst,
    input  wire [    15:0] period,
    input  wire            trigger,
    input  wire            index,
    output reg             adc_cs_n,
    output reg             adc_sclk,
    input  wire            adc_sdo_sin,
    input  wire            adc_sdo_cos,
    output reg             out_valid,
    output reg  [BITS-1:0] out_sin,
    output reg  [BITS-1:0] out_cos,
    output wire            out_index,
    output reg             missed,
    output wire            adc_sdi
);

  generate
    if (BITS < 8 || BITS > 32) begin : g_check_bits
      sincos_error_BITS_must_be_8_to_32 stop ();
    end
    if (LEAD_BITS < 0) begin : g_check_lead_bits
      sincos_error_LEAD_BITS_must_not_be_negative stop ();
    end
    if (PIPELINED != 0 && PIPELINED != 1) begin : g_check_pipelined
      sincos_error_PIPELINED_must_be_0_or_1 stop ();
    end
    if (HALF_CLOCKS < 1) begin : g_check_half_clocks
      sincos_error_HALF_CLOCKS_must_be_at_least_1 stop ();
    end
    if (QUIET_CLOCKS < 1) begin : g_check_quiet_clocks
      sincos_error_QUIET_CLOCKS_must_be_at_least_1 stop ();
    end
    if (RESET_WORD < 0 || RESET_WORD > 65535) begin : g_check_reset_word
      sincos_error_RESET_WORD_must_fit_16_bits stop ();
    end
    if (WAKE_CLOCKS < 0) begin : g_check_wake_clocks
      sincos_error_WAKE_CLOCKS_must_not_be_negative stop ();
    end
  endgenerate

  localparam [31:0] LAST_HALF = 2 * (LEAD_BITS + BITS);
  localparam [31:0] HALF_WAIT = HALF_CLOCKS - 1, QUIET_WAIT = QUIET_CLOCKS - 1;
  localparam [31:0] WORD = RESET_WORD, WAKE_WAIT = WAKE_CLOCKS;
  localparam WAKE_BITS = $clog2(WAKE_CLOCKS + 2);
  localparam HALF_BITS = $clog2(LAST_HALF + 1);
  localparam WAIT_BITS = $clog2((HALF_CLOCKS > QUIET_CLOCKS ? HALF_CLOCKS : QUIET_CLOCKS) + 1);

  wire trigger_level, index_level;
  reg trigger_q;
  reg [15:0] until_due_q;
  reg [WAIT_BITS-1:0] wait_q;
  reg [HALF_BITS-1:0] halves_left_q;
  reg [1:0] started_q;  // as long as the synchroniser
  reg [1:0] index_q;  // of the last two conversions
  reg primed_q;  // the ADC holds a conversion of ours
  reg [WAKE_BITS-1:0] waking_q;
  reg [15:0] word_q;
  reg unset_q;

  wire awake = WAKE_CLOCKS == 0 || waking_q == 0;
  wire resetting = RESET_WORD != 0 && unset_q;
  wire triggered = awake && !resetting && period == 0 && trigger_level && !trigger_q;
  wire due = awake && (resetting || period != 0 && until_due_q[15:1] == 0);
  wire start = adc_cs_n && wait_q == 0 && (triggered || due);
  wire step = !adc_cs_n && wait_q == 0;
  wire falling = step && halves_left_q[0];

  // Reset to high, so that a trigger that is high already makes no edge.
  sincos_synchroniser #(
      .BITS (2),
      .RESET(2'b10)
  ) synchroniser (
      .clk(clk),
      .rst(rst),
      .in ({trigger, index}),
      .out({trigger_level, index_level})
  );

  assign {out_index, adc_sdi} = {index_q[PIPELINED], RESET_WORD != 0 && word_q[15]};

  always @(posedge clk) begin
    trigger_q <= trigger_level;
    missed    <= triggered && !start;
    started_q <= {started_q[0], start};
    out_valid <= falling && halves_left_q == 1 && (primed_q || PIPELINED == 0) && !resetting;
    if (started_q[1]) index_q <= {index_q[0], index_level};
    if (falling) begin
      out_sin <= {out_sin[BITS-2:0], adc_sdo_sin};
      out_cos <= {out_cos[BITS-2:0], adc_sdo_cos};
    end

    if (until_due_q[15:1] != 0) until_due_q <= until_due_q - 1'b1;
    if (wait_q != 0) wait_q <= wait_q - 1'b1;
    if (!awake) waking_q <= waking_q - 1'b1;
    if (start) begin
      adc_cs_n <= 1'b0;
      until_due_q <= period;
      halves_left_q <= LAST_HALF[HALF_BITS-1:0];
      wait_q <= HALF_WAIT[WAIT_BITS-1:0];
    end
    if (step) begin
      adc_sclk <= !falling;
      halves_left_q <= halves_left_q - 1'b1;
      wait_q <= HALF_WAIT[WAIT_BITS-1:0];
      if (!adc_sclk) word_q <= word_q << 1;
      if (halves_left_q == 0) begin
        {adc_cs_n, primed_q, unset_q, wait_q} <= {
          1'b1, !resetting, 1'b0, QUIET_WAIT[WAIT_BITS-1:0]
        };
        if (resetting) waking_q <= WAKE_WAIT[WAKE_BITS-1:0];
      end
    end

    if (rst) begin
      {adc_cs_n, adc_sclk, trigger_q, unset_q} <= 4'b1111;
      {word_q, waking_q} <= {WORD[15:0], WAKE_WAIT[WAKE_BITS-1:0]};
      {out_valid, missed, primed_q, until_due_q} <= 0;
      wait_q <= QUIET_WAIT[WAIT_BITS-1:0];
    end
  end

endmodule

`default_nettype wire
