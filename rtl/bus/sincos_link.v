// The masters of sincos_encoder's register bus: an SPI slave, a UART and the flash. Each has it for
// one transfer at a time. The flash's register and command are here too, as is its `save` pin.
//
// flash_*  the flash's side of the bus, as sincos_restore has it
// A save reads the tables and must find the calibration unchanged. So while it runs, a host is
// refused the tables and `command`.
`timescale 1ns / 1ps
`default_nettype none

module sincos_link #(
    parameter WITH_SPI = 1,
    parameter WITH_UART = 1,
    parameter UART_BIT_CLOCKS = 868,
    parameter SLOT_BYTES = 4096
) (
    input wire clk,
    input wire rst,
    input wire spi_cs_n,
    input wire spi_sck,
    input wire spi_mosi,
    output wire spi_miso,
    input wire uart_rx,
    output wire uart_tx,
    input wire save_pin,
    output wire flash_save,
    input wire [7:0] flash_flags,  // as the register `flash` has them
    input wire [9:0] flash_word,
    input wire flash_writing,
    input wire flash_fetch,
    input wire flash_store,
    input wire [31:0] flash_wdata,
    input wire flash_claimed,
    output wire flash_waits,
    output wire [9:0] bus_word,
    output wire bus_writing,
    output wire bus_fetch,
    output wire bus_store,
    output wire [31:0] bus_wdata,
    output wire [32:0] bus_answer,
    input wire [31:0] bus_rdata,
    input wire bus_hit,
    input wire bus_busy
);

  localparam WITH_LINK = WITH_SPI | WITH_UART, SAVING = 4, SPI = 0, UART = 1;
  localparam [31:0] SLOT_SECTORS = SLOT_BYTES / 4096;
  localparam [11:0] AT_COMMAND = 12'h014, AT_TABLES = 12'h160, NOWHERE = 12'hFFC;

  wire [23:0] flash = {SLOT_SECTORS[15:0], flash_flags};

  // begin generated link registers
  // verilog_format: off
  reg save;
  reg [32:0] bank_answer;
  wire unused_wdata = &bus_wdata;
  always @(posedge clk) begin
    bank_answer <= 0;
    case ({bus_word, 2'b00})
      12'h014: bank_answer <= {1'b1, 32'd0};
      12'h294: if (WITH_LINK == 1) bank_answer <= {1'b1, 8'd0, flash};
      default: ;
    endcase
    save <= 0;
    if (rst) begin
      save <= 0;
    end else if (bus_store) case ({bus_word, 2'b00})
      12'h014: save <= bus_wdata[8:8];
      default: ;
    endcase
  end
  // verilog_format: on
  // end generated

  // By host.
  wire [1:0] selected, shift, in_bit, out_bit, rejected, request;
  wire [89:0] transfers;
  reg active_q, offered_q, host_q;

  wire [9:0] host_word;
  wire [31:0] host_wdata, reply_data;
  wire [1:0] response;
  wire host_writing, host_fetch, host_store, was_read, was_written, uart_spoiled, pressed;

  wire [44:0] transfer = host_q ? transfers[89:45] : transfers[44:0];
  wire writing = transfer[44];
  wire [11:0] address = transfer[43:32];
  wire guarded = address[11:3] == AT_TABLES[11:3] || writing && address == AT_COMMAND;
  wire [11:0] reached = flash_flags[SAVING] && guarded ? NOWHERE : address;
  wire start = !active_q && !flash_claimed && request != 0;
  wire replied = was_read || was_written;

  wire unused = &{response[0], rejected[SPI]};

  assign bus_answer = bank_answer;
  assign flash_save = pressed || WITH_LINK == 1 && save;
  assign flash_waits = WITH_LINK == 1 && active_q;
  assign {bus_word, bus_writing, bus_fetch, bus_store, bus_wdata} = flash_waits ?
      {host_word, host_writing, host_fetch, host_store, host_wdata} :
      {flash_word, flash_writing, flash_fetch, flash_store, flash_wdata};

  always @(posedge clk) begin
    active_q  <= start || active_q && !replied;
    offered_q <= start || offered_q && !host_fetch;
    if (start) host_q <= &request ? !host_q : request[UART];
    if (rst) {active_q, offered_q, host_q} <= 0;
  end

  sincos_rising_edge button (
      .clk (clk),
      .rst (rst),
      .pin (save_pin),
      .rose(pressed)
  );

  // A host that is not built is held in reset, and synthesis drops it.
  sincos_spi_slave spi (
      .clk(clk),
      .rst(rst || WITH_SPI == 0),
      .spi_cs_n(spi_cs_n),
      .spi_sck(spi_sck),
      .spi_mosi(spi_mosi),
      .spi_miso(spi_miso),
      .selected(selected[SPI]),
      .shift(shift[SPI]),
      .in_bit(in_bit[SPI]),
      .out_bit(out_bit[SPI])
  );

  sincos_uart #(
      .BIT_CLOCKS(UART_BIT_CLOCKS)
  ) uart (
      .clk(clk),
      .rst(rst || WITH_UART == 0),
      .uart_rx(uart_rx),
      .uart_tx(uart_tx),
      .selected(selected[UART]),
      .shift(shift[UART]),
      .in_bit(in_bit[UART]),
      .out_bit(out_bit[UART]),
      .spoiled(uart_spoiled),
      .rejected(rejected[UART])
  );

  genvar host;
  generate
    for (host = SPI; host <= UART; host = host + 1) begin : g_host
      sincos_link_frame frame (
          .clk(clk),
          .rst(rst || (host == SPI ? WITH_SPI : WITH_UART) == 0),
          .selected(selected[host]),
          .shift(shift[host]),
          .in_bit(in_bit[host]),
          .spoiled(host == UART && uart_spoiled),
          .out_bit(out_bit[host]),
          .rejected(rejected[host]),
          .request(request[host]),
          .transfer(transfers[45*host+:45]),
          .replied(replied && host_q == host),
          .reply_refused(response[1]),
          .reply_data(reply_data)
      );
    end
  endgenerate

  /* verilator lint_off PINCONNECTEMPTY */
  sincos_axi_port port (
      .clk(clk),
      .rst(rst || WITH_LINK == 0),
      .s_axil_awaddr(reached),
      .s_axil_awvalid(offered_q && writing),
      .s_axil_awready(),
      .s_axil_wdata(transfer[31:0]),
      .s_axil_wstrb(4'hF),
      .s_axil_wvalid(1'b1),
      .s_axil_wready(),
      .s_axil_bresp(response),
      .s_axil_bvalid(was_written),
      .s_axil_bready(1'b1),
      .s_axil_araddr(reached),
      .s_axil_arvalid(offered_q && !writing),
      .s_axil_arready(),
      .s_axil_rdata(reply_data),
      .s_axil_rresp(),
      .s_axil_rvalid(was_read),
      .s_axil_rready(1'b1),
      .bus_word(host_word),
      .bus_writing(host_writing),
      .bus_strobes(),
      .bus_fetch(host_fetch),
      .bus_store(host_store),
      .bus_wdata(host_wdata),
      .bus_rdata(bus_rdata),
      .bus_hit(bus_hit),
      .bus_busy(bus_busy)
  );
  /* verilator lint_on PINCONNECTEMPTY */

endmodule

`default_nettype wire
