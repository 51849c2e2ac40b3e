// The iCEBreaker, with an iCE40 UP5K at 21 MHz. docs/encoder.md has the pins.
`timescale 1ns / 1ps
`default_nettype none

module sincos_icebreaker (
    input  wire clk_12mhz,
    input  wire button_n,
    input  wire save,
    input  wire self_test,
    output wire flash_cs_n,
    output wire flash_mosi,
    input  wire flash_miso,
    output wire adc_cs_n,
    output wire adc_sclk,
    input  wire adc_sdo_sin,
    input  wire adc_sdo_cos,
    input  wire index,
    input  wire ma,
    output wire slo,
    output wire tx,
    output wire flash_sck,
    output wire flash_wp_n,
    output wire flash_hold_n,
    output wire led_green_n,
    output wire led_red_n,
    output wire led_saved,
    output wire led_not_saved
);

  wire clk, pll_locked, locked, error, unused_miso, unused_released, unused_excitation;
  wire [2:0] unused_uvw, unused_abz;

  assign {flash_wp_n, flash_hold_n, led_green_n, led_red_n} = {2'b11, !locked, !error};

  // 12 MHz * (DIVF + 1) / 2^DIVQ
  SB_PLL40_PAD #(
      .FEEDBACK_PATH("SIMPLE"),
      .DIVR(4'd0),
      .DIVF(7'd55),
      .DIVQ(3'd5),
      .FILTER_RANGE(3'd1)
  ) pll (
      .PACKAGEPIN(clk_12mhz),
      .RESETB(1'b1),
      .BYPASS(1'b0),
      .PLLOUTGLOBAL(clk),
      .LOCK(pll_locked)
  );

  sincos_board #(
      .CLOCK_KHZ(21000),
      .LINES(1)  // the device has no room left to check the count against the index
  ) board (
      .clk(clk),
      .run(pll_locked && button_n),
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
      .rx(1'b1),
      .tx(tx),
      .spi_cs_n(1'b1),
      .spi_sck(1'b0),
      .spi_mosi(1'b0),
      .spi_miso(unused_miso),
      .capture(1'b0),
      .pwm(1'b0),
      .cmp(2'b00),
      .excitation(unused_excitation),
      .save(save),
      .saved(led_saved),
      .not_saved(led_not_saved),
      .released(unused_released),
      .flash_sck(flash_sck),
      .uvw(unused_uvw),
      .abz(unused_abz),
      .locked(locked),
      .error(error)
  );

endmodule

`default_nettype wire
