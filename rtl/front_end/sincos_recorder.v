// Register bank: a run of the codes that enter the core, to be read out at leisure.
`timescale 1ns / 1ps
`default_nettype none

module sincos_recorder #(
    parameter ADC_BITS = 14,
    parameter SAMPLES  = 1024  // a power of two, or 0 for no recorder
) (
    input wire clk,
    input wire rst,
    input wire [9:0] bus_word,
    input wire bus_store,
    input wire [31:0] bus_wdata,
    output wire [32:0] bus_answer,
    input wire bus_writing,
    input wire bus_fetch,
    input wire in_valid,
    input wire [ADC_BITS-1:0] in_sin,
    input wire [ADC_BITS-1:0] in_cos,
    input wire in_index
);

  localparam WITH_RECORDER = SAMPLES > 0 ? 1 : 0;
  localparam [31:0] DEPTH = SAMPLES;

  wire [31:0] record_size = DEPTH;
  wire [31:0] record_count;
  wire [18:0] record_sin;
  wire [17:0] record_cos;

  // begin generated recorder registers
  // verilog_format: off
  reg record;
  reg [15:0] record_skip;
  reg [32:0] bank_answer;
  wire unused_wdata = &bus_wdata;
  always @(posedge clk) begin
    bank_answer <= 0;
    case ({bus_word, 2'b00})
      12'h014: bank_answer <= {1'b1, 32'd0};
      12'h280: if (WITH_RECORDER == 1) bank_answer <= {1'b1, 16'd0, record_skip};
      12'h284: if (WITH_RECORDER == 1) bank_answer <= {1'b1, record_size};
      12'h288: if (WITH_RECORDER == 1) bank_answer <= {1'b1, record_count};
      12'h28C: if (WITH_RECORDER == 1) bank_answer <= {1'b1, 13'd0, record_sin};
      12'h290: if (WITH_RECORDER == 1) bank_answer <= {1'b1, 14'd0, record_cos};
      default: ;
    endcase
    record <= 0;
    if (rst) begin
      {record, record_skip} <= 0;
    end else if (bus_store) case ({bus_word, 2'b00})
      12'h014: record <= bus_wdata[9:9];
      12'h280: if (WITH_RECORDER == 1) record_skip <= bus_wdata[15:0];
      default: ;
    endcase
  end
  // verilog_format: on
  // end generated

  assign bus_answer = bank_answer;

  generate
    if (WITH_RECORDER == 1) begin : g_recorder
      localparam [11:0] AT_RECORD_COS = 12'h290;
      localparam BITS = $clog2(SAMPLES);

      (* no_rw_check, ram_style = "block", ramstyle = "no_rw_check" *)
      reg [2*ADC_BITS:0] samples[0:SAMPLES-1];
      reg [2*ADC_BITS:0] sample_q;
      reg [BITS:0] written_q;
      reg [BITS-1:0] read_q;
      reg [15:0] skipping_q;
      reg started_q;

      wire take = started_q && !written_q[BITS] && in_valid && skipping_q == 0;
      wire [ADC_BITS+17:0] sin = {{18{sample_q[2*ADC_BITS-1]}}, sample_q[ADC_BITS+:ADC_BITS]};
      wire [ADC_BITS+17:0] cos = {{18{sample_q[ADC_BITS-1]}}, sample_q[0+:ADC_BITS]};

      wire unused = &{sin, cos};

      assign record_count = {{(31 - BITS) {1'b0}}, written_q};
      assign {record_sin, record_cos} =
          written_q[BITS] ? {sample_q[2*ADC_BITS], sin[17:0], cos[17:0]} : 37'd0;

      always @(posedge clk) begin
        if (take) samples[written_q[BITS-1:0]] <= {in_index, in_sin, in_cos};
        sample_q <= samples[read_q];
      end

      always @(posedge clk) begin
        if (in_valid) skipping_q <= skipping_q == 0 ? record_skip : skipping_q - 16'd1;
        if (take) written_q <= written_q + 1'b1;
        if (bus_fetch && !bus_writing && bus_word == AT_RECORD_COS[11:2]) read_q <= read_q + 1'b1;
        if (rst || record)
          {started_q, written_q, read_q, skipping_q} <= {!rst, {(2 * BITS + 17) {1'b0}}};
      end
    end else begin : g_no_recorder
      wire unused = &{bus_writing, bus_fetch, in_valid, in_sin, in_cos, in_index, record};

      assign {record_count, record_sin, record_cos} = 0;
    end
  endgenerate

endmodule

`default_nettype wire
