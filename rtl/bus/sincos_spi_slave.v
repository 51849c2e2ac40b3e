// SPI in mode 0 or 3, for sincos_link_frame. The pins are asynchronous: keep each level of SCK and
// CS for 4 clocks. MISO moves on 3 to 4 clocks after SCK has risen.
`timescale 1ns / 1ps
`default_nettype none

module sincos_spi_slave (
    input  wire clk,
    input  wire rst,
    input  wire spi_cs_n,
    input  wire spi_sck,
    input  wire spi_mosi,
    output reg  spi_miso,
    output wire selected,
    output wire shift,
    output wire in_bit,
    input  wire out_bit
);

  sincos_synchroniser #(
      .BITS(2)
  ) synchroniser (
      .clk(clk),
      .rst(rst),
      .in ({!spi_cs_n, spi_mosi}),
      .out({selected, in_bit})
  );

  sincos_rising_edge sck (
      .clk (clk),
      .rst (rst),
      .pin (spi_sck),
      .rose(shift)
  );

  always @(posedge clk) spi_miso <= out_bit && !rst;

endmodule

`default_nettype wire
