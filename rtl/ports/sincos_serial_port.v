// The position, error and warning that a drive reads, and BiSS-C or SSI to read them by. The
// parameters and the outputs are those of sincos_encoder, and the inputs those of its parts.
//
// The out_ signals are the latest sample's. A frame has the position of its latching edge, and any
// error since the frame before.
//
// forget   the position's reset; it leaves a frame alone
// stepped  a pulse: the position that is sent will make a step that the shaft did not
`timescale 1ns / 1ps
`default_nettype none

module sincos_serial_port #(
    parameter ANGLE_BITS = 18,
    parameter LINES = 1,
    parameter POSITION_BITS = 32,
    parameter SINGLE_TURN = 0,
    parameter INDEX_STEPS = 0,  // 1 if the first index pulse moves the position that is sent
    parameter PROTOCOL = 0,
    parameter SSI_ERROR_BIT = 0,
    parameter TIMEOUT_CLOCKS = 2000
) (
    input wire clk,
    input wire rst,
    input wire forget,
    input wire restart,
    input wire stepped,
    input wire interrupted,
    input wire settings_lost,
    input wire calibrated,
    input wire placed,
    input wire [31:0] turn_origin,
    input wire sample_valid,
    input wire [255:0] sample,
    input wire [255:0] instant,
    input wire instant_known,
    output wire out_valid,
    output wire [POSITION_BITS-1:0] out_position,
    output wire [POSITION_BITS-1:0] out_instant,
    output wire out_error,
    output wire out_warning,
    output wire [7:0] out_fault,
    output wire out_locked,
    output wire out_homed,
    input wire ma,
    output wire slo
);

  localparam MECHANICAL_ANGLE = 3, STATUS = 6;  // of a sample's words
  localparam COUNT_DOUBTFUL = 6, STALLED = 15;
  localparam SENDS_COUNT = LINES > 1 || SINGLE_TURN == 0 && POSITION_BITS > ANGLE_BITS;
  // With one line the angle is absolute, and a doubt can only be of whole turns.
  localparam [7:0] ERRORS = LINES > 1 ? 8'hFF : ~(8'd1 << COUNT_DOUBTFUL);

  wire [31:0] health = sample[32*STATUS+:32];
  wire doubtful = health[COUNT_DOUBTFUL], stalled = health[STALLED];
  wire faulty = (out_fault & ERRORS) != 0 || stalled || SENDS_COUNT && interrupted;
  wire unplaced = SINGLE_TURN == 1 && LINES > 1 && !out_homed && !placed;
  wire held_error, latched, sent;
  reg started_q, doubtful_q, homed_q;

  wire started = started_q || out_valid;
  wire homing = INDEX_STEPS == 1 && out_homed && !homed_q;
  wire step = restart || stepped || homing || doubtful && !doubtful_q;

  wire unused = &{turn_origin, sample, instant, instant_known, health};

  always @(posedge clk)
    {started_q, doubtful_q, homed_q} <= {
      started && !forget && !restart, doubtful, out_homed
    };

  assign {out_valid, out_homed, out_locked, out_fault} = {sample_valid, health[9:0]};
  assign out_error = !started || faulty;
  assign out_warning =
      !calibrated || stalled || settings_lost || unplaced || SENDS_COUNT && doubtful;

  sincos_error_hold hold (
      .clk(clk),
      .rst(forget),
      .in_valid(sample_valid),
      .in_error(started && faulty),
      .in_step(started_q && step),
      .latched(latched),
      .sent(sent),
      .out_error(held_error)
  );

  generate
    if (SINGLE_TURN == 1) begin : g_single_turn
      wire [31:0] sampled = sample[32*MECHANICAL_ANGLE+:32] + turn_origin;
      wire [31:0] present = instant[32*MECHANICAL_ANGLE+:32] + turn_origin;

      wire unused_fraction = &{sampled, present};

      assign {out_position, out_instant} = {sampled[31-:POSITION_BITS], present[31-:POSITION_BITS]};
    end else begin : g_multi_turn
      assign out_position = sample[32-ANGLE_BITS+:POSITION_BITS];
      assign out_instant  = instant[32-ANGLE_BITS+:POSITION_BITS];
    end

    if (PROTOCOL == 0) begin : g_biss
      sincos_biss #(
          .BITS(POSITION_BITS),
          .TIMEOUT_CLOCKS(TIMEOUT_CLOCKS)
      ) port (
          .clk(clk),
          .rst(rst),
          .in_position(out_instant),
          .in_error(!started || held_error),
          .in_warning(out_warning || !instant_known),
          .ma(ma),
          .slo(slo),
          .latched(latched),
          .sent(sent)
      );
    end else begin : g_ssi
      sincos_ssi #(
          .BITS(POSITION_BITS),
          .TIMEOUT_CLOCKS(TIMEOUT_CLOCKS),
          .GRAY(PROTOCOL - 1),
          .ERROR_BIT(SSI_ERROR_BIT)
      ) port (
          .clk(clk),
          .rst(rst),
          .in_position(out_instant),
          .in_error(!started || held_error),
          .ma(ma),
          .slo(slo),
          .latched(latched),
          .sent(sent)
      );
    end
  endgenerate

endmodule

`default_nettype wire
