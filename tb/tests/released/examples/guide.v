// The two instantiations of the integration guide.
module guide_encoder;
  sincos_encoder #(
      .LINES(2048),
      .FLASH_ADDRESS('h300000)
  ) encoder (
      .clk(clk), .rst(rst), .clear(1'b0), .trigger(1'b0), .index(index),
      .adc_cs_n(adc_cs_n), .adc_sclk(adc_sclk), .adc_sdo_sin(sdo_a), .adc_sdo_cos(sdo_b),
      .adc_clk(1'b0), .adc_valid(1'b0), .adc_sin(14'd0), .adc_cos(14'd0),  // no parallel ADC
      .flash_cs_n(flash_cs_n), .flash_sck(flash_sck), .flash_mosi(mosi), .flash_miso(miso),
      .ma(biss_ma), .slo(biss_slo)
  );
endmodule

module guide_hec;
  wire [13:0] adc_sin, adc_cos;
  wire valid, locked;
  wire [17:0] angle;  // 2^18 per line
  wire signed [31:0] count;  // whole lines
  wire [7:0] fault;
  wire signed [49:0] position = {count, angle};

  sincos_hec_example #(
      .ADC_BITS(14)
  ) encoder (
      .clk(clk),
      .rst(rst),
      .in_valid(adc_valid),
      .in_sin(adc_sin),
      .in_cos(adc_cos),
      .in_index(1'b0),
      .clear_faults(8'd0),
      .out_valid(valid),
      .out_angle(angle),
      .out_count(count),
      .out_fault(fault),
      .out_locked(locked)
  );
endmodule
