// The ULX3S, with an ECP5 at 25 MHz. docs/encoder.md has the pins.
`timescale 1ns / 1ps
`default_nettype none

module sincos_ulx3s #(
    parameter RESOLVER = 0,
    parameter COMPARATORS = 0
) (
    input wire clk_25mhz,
    input wire button,
    input wire save,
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
    input wire cmp_sin,
    input wire cmp_cos,
    output wire excitation,
    output wire flash_wp_n,
    output wire flash_hold_n,
    output wire [2:0] uvw,
    output wire [2:0] abz,
    output wire led_locked,
    output wire led_error,
    output wire led_saved,
    output wire led_not_saved
);

  wire flash_sck, released;

  assign {flash_wp_n, flash_hold_n} = 2'b11;

  // The flash's clock pin belongs to the configuration logic. Its enable must not be a constant.
  USRMCLK flash_clock (
      .USRMCLKI (flash_sck),
      .USRMCLKTS(released)
  );

  sincos_board #(
      .CLOCK_KHZ(25000),
      .LINES(RESOLVER == 1 ? 1 : 2048),
      .EXTRAS(1),
      .RESOLVER(RESOLVER),
      .COMPARATORS(COMPARATORS)
  ) board (
      .clk(clk_25mhz),
      .run(!button),
      .self_test(self_test),
      .flash_cs_n(flash_cs_n),
      .flash_mosi(flash_mosi),
      .flash_miso(flash_miso),
      .adc_cs_n(adc_cs_n),
      .adc_sclk(adc_sclk),
      .adc_sdo_sin(adc_sdo_sin),
      .adc_sdo_cos(adc_sdo_cos),
      .index(index),
      .ma(ma),
      .slo(slo),
      .rx(rx),
      .tx(tx),
      .spi_cs_n(spi_cs_n),
      .spi_sck(spi_sck),
      .spi_mosi(spi_mosi),
      .spi_miso(spi_miso),
      .capture(capture),
      .pwm(pwm),
      .cmp({cmp_cos, cmp_sin}),
      .excitation(excitation),
      .save(save),
      .saved(led_saved),
      .not_saved(led_not_saved),
      .released(released),
      .flash_sck(flash_sck),
      .uvw(uvw),
      .abz(abz),
      .locked(led_locked),
      .error(led_error)
  );

endmodule

`default_nettype wire
