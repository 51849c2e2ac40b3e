// sincos_abz with its registers, on the source of sincos_motion. A is the top bit of `abz`.
`timescale 1ns / 1ps
`default_nettype none

module sincos_abz_port #(
    parameter ANGLE_BITS = 18,
    parameter COUNT_BITS = 32,
    parameter LINES = 2048,
    parameter WITH_ABZ = 1,
    parameter [2:0] UNBUILT = 0  // the pins without WITH_ABZ
) (
    input wire clk,
    input wire rst,
    input wire [9:0] bus_word,
    input wire bus_store,
    input wire [31:0] bus_wdata,
    output wire [32:0] bus_answer,
    input wire restart,
    input wire invert,
    input wire source_valid,
    input wire [ANGLE_BITS-1:0] source_angle,
    input wire [COUNT_BITS-1:0] source_count,
    input wire [15:0] source_line,
    input wire [31:0] source_health,
    output wire [2:0] abz,
    output wire lagging,
    output wire lost
);

  wire indexed;
  wire [1:0] abz_status = {indexed, lagging};

  // begin generated abz registers
  // verilog_format: off
  reg [13:0] abz_hysteresis;
  reg [15:0] abz_spacing, abz_lag_limit;
  reg [23:0] abz_resolution;
  reg [32:0] bank_answer;
  wire unused_wdata = &bus_wdata;
  always @(posedge clk) begin
    bank_answer <= 0;
    case ({bus_word, 2'b00})
      12'h050: if (WITH_ABZ == 1) bank_answer <= {1'b1, 8'd0, abz_resolution};
      12'h054: if (WITH_ABZ == 1) bank_answer <= {1'b1, 18'd0, abz_hysteresis};
      12'h058: if (WITH_ABZ == 1) bank_answer <= {1'b1, 16'd0, abz_spacing};
      12'h05C: if (WITH_ABZ == 1) bank_answer <= {1'b1, 16'd0, abz_lag_limit};
      12'h060: if (WITH_ABZ == 1) bank_answer <= {1'b1, 30'd0, abz_status};
      12'h0E8: bank_answer <= {1'b1, 26'd0, WITH_ABZ[0], 5'd0};
      default: ;
    endcase
    if (rst) begin
      abz_resolution <= 0;
      abz_hysteresis <= 16;
      abz_spacing <= 10;
      abz_lag_limit <= 64;
    end else if (bus_store) case ({bus_word, 2'b00})
      12'h050: if (WITH_ABZ == 1) abz_resolution <= bus_wdata[23:0];
      12'h054: if (WITH_ABZ == 1) abz_hysteresis <= bus_wdata[13:0];
      12'h058: if (WITH_ABZ == 1) abz_spacing <= bus_wdata[15:0];
      12'h05C: if (WITH_ABZ == 1) abz_lag_limit <= bus_wdata[15:0];
      default: ;
    endcase
  end
  // verilog_format: on
  // end generated

  wire unused = &{source_count, source_health};

  assign bus_answer = bank_answer;

  generate
    if (WITH_ABZ == 1) begin : g_abz
      localparam HOMED = 9;

      sincos_abz #(
          .ANGLE_BITS(ANGLE_BITS),
          .LINES(LINES)
      ) quadrature (
          .clk(clk),
          .rst(rst),
          .restart(restart),
          .invert(invert),
          .resolution(abz_resolution),
          .hysteresis(abz_hysteresis),
          .spacing(abz_spacing),
          .lag_limit(abz_lag_limit),
          .in_valid(source_valid),
          .in_angle(source_angle),
          .in_count(source_count[$clog2(LINES)+1:0]),
          .in_line(source_line),
          .in_homed(source_health[HOMED]),
          .a(abz[2]),
          .b(abz[1]),
          .z(abz[0]),
          .indexed(indexed),
          .lagging(lagging),
          .lost(lost)
      );
    end else begin : g_no_abz
      wire unused_source = &{restart, invert, source_valid, source_angle, source_line};

      assign {abz, indexed, lagging, lost} = {UNBUILT, 3'b000};
    end
  endgenerate

endmodule

`default_nettype wire
