// sincos_encoder between a flash, an ADS8354 and a BiSS-C master, against golden vectors.
`timescale 1ns / 1ps
`default_nettype none

module sincos_encoder_tb #(
    parameter VECTORS = "encoder.hex",
    parameter IMAGE   = "encoder.flash.hex"
) (
    output reg passed
);

  localparam IMAGE_BYTES = 128;

  wire clk, rst, sampling, played, out_valid, out_locked, out_homed, restored, slo;
  wire adc_cs_n, adc_sclk, flash_cs_n, flash_sck;
  wire [28:0] in_data;
  wire [31:0] out_position;
  wire [ 7:0] out_fault;

  sincos_player #(
      .VECTORS (VECTORS),
      .IN_BITS (29),
      .OUT_BITS(42)
  ) player (
      .clk(clk),
      .rst(rst),
      .start(restored),
      .in_valid(sampling),
      .in_data(in_data),
      .out_valid(out_valid && !rst),
      .out_data({out_position, out_fault, out_locked, out_homed}),
      .passed(played)
  );

  // The flash answers after 32 bits of command and address. Its status is 0.
  reg [7:0] image[0:IMAGE_BYTES-1];
  reg miso;
  integer place;

  initial $readmemh(IMAGE, image);
  always @(posedge flash_sck or posedge flash_cs_n) place <= flash_cs_n ? -32 : place + 1;
  always @(negedge flash_sck) miso <= place >= 0 && image[place/8][7-place%8];

  // The ADC sends 16 zeros, and then its codes. The vectors come just as its CS falls.
  reg [31:0] sin, cos;
  reg sclk_before;

  always @(posedge clk) begin
    sclk_before <= adc_sclk;
    if (sclk_before && !adc_sclk) {sin, cos} <= {sin << 1, cos << 1};
    if (sampling) begin
      sin <= {16'd0, in_data[27:14], 2'd0};
      cos <= {16'd0, in_data[13:0], 2'd0};
    end
  end

  // The player's clock stops when it is done, so the master brings its own.
  reg ma, master_clk;
  reg [37:0] frame;

  initial begin
    {passed, ma, master_clk} = 3'b010;
    wait (played);
    repeat (2 * 400) #5 master_clk = !master_clk;  // with no signal, the position holds
    repeat (2 * 36) begin
      ma = !ma;
      repeat (2 * 4) #5 master_clk = !master_clk;
      if (ma) frame = {frame[36:0], slo};
    end
    if (frame[35:0] === {4'b1010, out_position}) passed = 1;
    else player.fail("wrong BiSS frame");
  end

  /* verilator lint_off PINMISSING */
  sincos_encoder #(
      .ANGLE_BITS(16),
      .LINE_TABLE(0),
      .ADC_HALF_CLOCKS(1),
      .ADC_QUIET_CLOCKS(1),
      .FLASH_HALF_CLOCKS(1),
      .FLASH_WAKE_CLOCKS(1050),
      .FLASH_ADDRESS('h300000),
      .WITH_SAVE(1),
      .TUNABLE(0),
      .TIMEOUT_CLOCKS(420)
  ) encoder (
      .clk(clk || master_clk),
      .rst(rst),
      .clear(1'b0),
      .save(1'b0),
      .trigger(1'b0),
      .index(in_data[28]),
      .adc_cs_n(adc_cs_n),
      .adc_sclk(adc_sclk),
      .adc_sdo_sin(sin[31]),
      .adc_sdo_cos(cos[31]),
      .adc_clk(1'b0),
      .adc_valid(1'b0),
      .adc_sin(14'd0),
      .adc_cos(14'd0),
      .flash_cs_n(flash_cs_n),
      .flash_sck(flash_sck),
      .flash_miso(miso),
      .flash_restored(restored),
      .ma(ma),
      .spi_cs_n(1'b1),
      .spi_sck(1'b0),
      .spi_mosi(1'b0),
      .uart_rx(1'b1),
      .capture(1'b0),
      .cmp_sin(1'b0),
      .cmp_cos(1'b0),
      .cmp_strobe(1'b0),
      .slo(slo),
      .out_valid(out_valid),
      .out_position(out_position),
      .out_fault(out_fault),
      .out_locked(out_locked),
      .out_homed(out_homed)
  );
  /* verilator lint_on PINMISSING */

endmodule

`default_nettype wire
