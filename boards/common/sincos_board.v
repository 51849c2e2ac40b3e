// What the boards share: sincos_encoder, a built-in encoder to test it with, and a serial port.
//
// run        low resets; it may be asynchronous
// self_test  read during reset: high takes the built-in encoder, and low an ADS8354 on the pins
// released   the flash is left alone, as the board is in reset
`timescale 1ns / 1ps
`default_nettype none

module sincos_board #(
    parameter CLOCK_KHZ = 25000,  // up to 48000
    parameter LINES = 2048,
    parameter EXTRAS = 0,  // 1 builds every setting, the filter, UVW, ABZ and the link
    parameter RESOLVER = 0,  // 1 excites one at 10 kHz, and has no self-test
    parameter COMPARATORS = 0  // 1 counts lines from them, and has none either
) (
    input wire clk,
    input wire run,
    input wire self_test,
    output wire flash_cs_n,
    output wire flash_mosi,
    input wire flash_miso,
    output wire adc_cs_n,
    output wire adc_sclk,
    input wire adc_sdo_sin,
    input wire adc_sdo_cos,
    input wire index,
    input wire ma,
    output wire slo,
    input wire rx,
    output wire tx,
    input wire spi_cs_n,
    input wire spi_sck,
    input wire spi_mosi,
    output wire spi_miso,
    input wire capture,
    input wire pwm,
    input wire [1:0] cmp,  // {cos, sin}
    output wire excitation,
    input wire save,
    output wire saved,
    output wire not_saved,
    output wire released,
    output wire flash_sck,
    output wire [2:0] uvw,
    output wire [2:0] abz,
    output wire locked,
    output wire error
);

  localparam BAUD = 115200, TIMEOUT_US = 20;
  localparam BIT_CLOCKS = (1000 * CLOCK_KHZ + BAUD / 2) / BAUD;

  reg [3:0] running_q;
  reg testing_q;
  wire rst = !running_q[3];
  wire test_sin, test_cos, test_index, link_tx, report_tx;
  wire [ 3:0] flash;
  wire [31:0] position;

  assign {tx, released} = {EXTRAS == 1 ? link_tx : report_tx, rst && flash_cs_n};

  initial running_q = 0;

  always @(posedge clk) begin
    running_q <= {running_q[2:0], run};
    if (rst) testing_q <= self_test && RESOLVER == 0 && COMPARATORS == 0;
  end

  sincos_test_signal #(
      .LINES(LINES)
  ) test_signal (
      .clk(clk),
      .rst(rst),
      .sclk(adc_sclk),
      .sdo_sin(test_sin),
      .sdo_cos(test_cos),
      .index(test_index)
  );

  /* verilator lint_off PINCONNECTEMPTY */
  sincos_encoder #(
      .ANGLE_BITS(16),
      .LINES(LINES),
      .LINE_TABLE(0),
      .ADC_HALF_CLOCKS(1),
      .ADC_QUIET_CLOCKS(2),
      .WATCHDOG_CLOCKS(0),
      .FLASH_ADDRESS('h300000),
      .FLASH_HALF_CLOCKS(2),
      .FLASH_WAKE_CLOCKS(CLOCK_KHZ / 20),
      .TUNABLE(EXTRAS),
      .TIMEOUT_CLOCKS(CLOCK_KHZ * TIMEOUT_US / 1000),
      .WITH_FILTER(EXTRAS),
      .WITH_COMMUTATION(EXTRAS),
      .WITH_ABZ(EXTRAS),
      .WITH_SAVE(1),
      .WITH_SPI(EXTRAS),
      .WITH_UART(EXTRAS),
      .UART_BIT_CLOCKS(BIT_CLOCKS),
      .RECORD_SAMPLES(4096),
      .WITH_CAPTURE(EXTRAS),
      .RESOLVER(RESOLVER),
      .CARRIER_CLOCKS(CLOCK_KHZ / 10),
      .COMPARATORS(COMPARATORS)
  ) encoder (
      .clk(clk),
      .rst(rst),
      .clear(1'b0),
      .trigger(pwm),
      .index(testing_q ? test_index : index),
      .adc_cs_n(adc_cs_n),
      .adc_sclk(adc_sclk),
      .adc_sdo_sin(testing_q ? test_sin : adc_sdo_sin),
      .adc_sdo_cos(testing_q ? test_cos : adc_sdo_cos),
      .adc_clk(1'b0),
      .adc_valid(1'b0),
      .adc_sin(14'd0),
      .adc_cos(14'd0),
      .flash_cs_n(flash_cs_n),
      .flash_sck(flash_sck),
      .flash_mosi(flash_mosi),
      .flash_miso(flash_miso),
      .flash_restored(flash[3]),
      .flash_blank(flash[2]),
      .flash_damaged(flash[1]),
      .flash_unsuited(flash[0]),
      .ma(ma),
      .slo(slo),
      .uvw(uvw),
      .uvw_valid(),
      .abz(abz),
      .abz_lagging(),
      .out_valid(),
      .out_position(position),
      .out_error(error),
      .out_warning(),
      .out_fault(),
      .out_locked(locked),
      .out_homed(),
      .out_interrupted(),
      .out_spikes(),
      .electrical_angle(),
      .out_instant(),
      .adc_sdi(),
      .save(save),
      .flash_saving(),
      .flash_saved(saved),
      .flash_not_saved(not_saved),
      .spi_cs_n(spi_cs_n),
      .spi_sck(spi_sck),
      .spi_mosi(spi_mosi),
      .spi_miso(spi_miso),
      .uart_rx(rx),
      .uart_tx(link_tx),
      .capture(capture),
      .irq(),
      .excitation(excitation),
      .convert(),
      .resolver_fault(),
      .cmp_sin(cmp[0]),
      .cmp_cos(cmp[1]),
      .cmp_strobe(1'b0)
  );
  /* verilator lint_on PINCONNECTEMPTY */

  sincos_serial_report #(
      .BIT_CLOCKS(BIT_CLOCKS)
  ) report (
      .clk(clk),
      .rst(rst),
      .position(position),
      .locked(locked),
      .error(error),
      .flash(flash),
      .tx(report_tx)
  );

endmodule

`default_nettype wire
