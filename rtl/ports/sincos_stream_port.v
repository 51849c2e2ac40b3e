// sincos_axi_stream with its registers, on the plain samples or on the filtered ones.
`timescale 1ns / 1ps
`default_nettype none

module sincos_stream_port #(
    parameter WITH_STREAM = 1,
    parameter WITH_FILTER = 1
) (
    input wire clk,
    input wire rst,
    input wire [9:0] bus_word,
    input wire bus_store,
    input wire [31:0] bus_wdata,
    output wire [32:0] bus_answer,
    input wire sample_valid,
    input wire [255:0] sample,
    input wire filtered_valid,
    input wire [255:0] filtered,
    output wire [255:0] m_axis_tdata,
    output wire m_axis_tvalid,
    input wire m_axis_tready,
    output wire dropped
);

  wire [31:0] stream_dropped;

  // begin generated stream registers
  // verilog_format: off
  reg stream_enable, stream_filtered;
  reg [15:0] stream_skip;
  reg [32:0] bank_answer;
  wire unused_wdata = &bus_wdata;
  always @(posedge clk) begin
    bank_answer <= 0;
    case ({bus_word, 2'b00})
      12'h018: bank_answer <= {1'b1, 28'd0, stream_enable, 3'd0};
      12'h048: if (WITH_STREAM == 1) bank_answer <= {1'b1, 16'd0, stream_skip};
      12'h04C: if (WITH_STREAM == 1) bank_answer <= {1'b1, stream_dropped};
      12'h0E4: if (WITH_FILTER == 1) bank_answer <= {1'b1, 31'd0, stream_filtered};
      12'h0E8: bank_answer <= {1'b1, 28'd0, WITH_STREAM[0], 3'd0};
      default: ;
    endcase
    if (rst) begin
      {stream_skip, stream_filtered} <= 0;
      stream_enable <= 1;
    end else if (bus_store) case ({bus_word, 2'b00})
      12'h018: stream_enable <= bus_wdata[3:3];
      12'h048: if (WITH_STREAM == 1) stream_skip <= bus_wdata[15:0];
      12'h0E4: if (WITH_FILTER == 1) stream_filtered <= bus_wdata[0:0];
      default: ;
    endcase
  end
  // verilog_format: on
  // end generated

  assign bus_answer = bank_answer;

  generate
    if (WITH_STREAM == 1) begin : g_stream
      sincos_axi_stream stream (
          .clk(clk),
          .rst(rst),
          .enable(stream_enable),
          .skip(stream_skip),
          .in_valid(stream_filtered ? filtered_valid : sample_valid),
          .in_data(stream_filtered ? filtered : sample),
          .m_axis_tdata(m_axis_tdata),
          .m_axis_tvalid(m_axis_tvalid),
          .m_axis_tready(m_axis_tready),
          .dropped(dropped),
          .dropped_count(stream_dropped)
      );
    end else begin : g_no_stream
      wire unused = &{sample_valid, sample, filtered_valid, filtered, m_axis_tready};

      assign {m_axis_tdata, m_axis_tvalid, dropped, stream_dropped} = 0;
    end
  endgenerate

endmodule

`default_nettype wire
