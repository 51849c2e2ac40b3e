// The position, error and warning that a drive reads, and BiSS-C or SSI to read them by. The
// parameters and the outputs are those of sincos_encoder.
//
// A count is the source of sincos_motion, at once. A single turn is its sample's mechanical angle.
`timescale 1ns / 1ps
`default_nettype none

module sincos_serial_port #(
    parameter ANGLE_BITS = 18,
    parameter COUNT_BITS = 18,
    parameter LINES = 1,
    parameter POSITION_BITS = 32,
    parameter SINGLE_TURN = 0,
    parameter PROTOCOL = 0,
    parameter SSI_ERROR_BIT = 0,
    parameter TIMEOUT_CLOCKS = 2000
) (
    input wire clk,
    input wire rst,
    input wire forget,  // the position's reset; it leaves a frame alone
    input wire invert,
    input wire interrupted,
    input wire settings_lost,
    input wire source_valid,
    input wire [ANGLE_BITS-1:0] source_angle,
    input wire [COUNT_BITS-1:0] source_count,
    input wire [31:0] source_health,
    input wire sample_valid,
    input wire [255:0] sample,
    output wire out_valid,
    output wire [POSITION_BITS-1:0] out_position,
    output wire out_error,
    output wire out_warning,
    output wire [7:0] out_fault,
    output wire out_locked,
    output wire out_homed,
    input wire ma,
    output wire slo
);

  wire [COUNT_BITS+ANGLE_BITS-1:0] position = {source_count, source_angle};
  reg started_q;

  wire unused = &{invert, source_valid, position, source_health, sample_valid, sample};

  always @(posedge clk) started_q <= !forget && (started_q || out_valid);

  assign out_error   = !(started_q || out_valid) || out_fault != 0 || interrupted;
  assign out_warning = !out_locked || settings_lost || SINGLE_TURN == 1 && LINES > 1 && !out_homed;

  generate
    if (SINGLE_TURN == 1) begin : g_single_turn
      localparam MECHANICAL_ANGLE = 3, STATUS = 6;  // of a sample's words

      assign out_position = sample[32*MECHANICAL_ANGLE+31-:POSITION_BITS];
      assign {out_valid, out_homed, out_locked, out_fault} = {sample_valid, sample[32*STATUS+:10]};
    end else begin : g_multi_turn
      // One LSB short of the negative, which spares an adder.
      assign out_position = position[POSITION_BITS-1:0] ^ {POSITION_BITS{invert}};
      assign {out_valid, out_homed, out_locked, out_fault} = {source_valid, source_health[9:0]};
    end

    if (PROTOCOL == 0) begin : g_biss
      sincos_biss #(
          .BITS(POSITION_BITS),
          .TIMEOUT_CLOCKS(TIMEOUT_CLOCKS)
      ) port (
          .clk(clk),
          .rst(rst),
          .in_position(out_position),
          .in_error(out_error),
          .in_warning(out_warning),
          .ma(ma),
          .slo(slo)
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
          .in_position(out_position),
          .in_error(out_error),
          .ma(ma),
          .slo(slo)
      );
    end
  endgenerate

endmodule

`default_nettype wire
