// The ULX3S, with an ECP5 at 25 MHz. docs/encoder.md has the pins.
`timescale 1ns / 1ps
`default_nettype none

module sincos_ulx3s (
    input wire clk_25mhz,
    input wire button,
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
    output wire tx,
    output wire flash_wp_n,
    output wire flash_hold_n,
    output wire [2:0] uvw,
    output wire [2:0] abz,
    output wire led_locked,
    output wire led_error
);

  wire flash_sck;

  assign {flash_wp_n, flash_hold_n} = 2'b11;

  // The flash's clock pin belongs to the configuration logic.
  USRMCLK flash_clock (
      .USRMCLKI (flash_sck),
      .USRMCLKTS(1'b0)
  );

  sincos_board #(
      .CLOCK_KHZ(25000),
      .EXTRAS(1)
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
      .tx(tx),
      .flash_sck(flash_sck),
      .uvw(uvw),
      .abz(abz),
      .locked(led_locked),
      .error(led_error)
  );

endmodule

`default_nettype wire
