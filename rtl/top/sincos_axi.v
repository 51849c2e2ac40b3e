// sincos_core behind AXI4-Lite and AXI4-Stream, with what a drive derives from the position.
//
//   in -> front end -> resolver -> core -> motion -> AXI4-Stream, ABZ, samples to read
//              one register bus, behind AXI4-Lite
//
// One clock. Only `capture`, `sync` and the comparators' pins may be asynchronous. The stream runs
// from reset with no bus access. docs/axi.md has the formats, and docs/registers.md the registers.
//
// latency  from in_valid to m_axis_tvalid: the core's and 6 clocks
`timescale 1ns / 1ps
`default_nettype none

module sincos_axi #(
    parameter IHEC = 0,  // 1 builds the table; the next nine parameters are sincos_core's
    parameter ADC_BITS = 14,
    parameter ANGLE_BITS = 18,
    parameter COUNT_BITS = 32,
    parameter LINES = 1,
    parameter HARMONICS = 0,
    parameter NODES = 0,
    parameter SKEW = 0,
    parameter LINE_TABLE = 0,
    parameter REVOLUTION_NODES = 0,
    // The optional parts: 0 leaves one out.
    parameter WITH_PRESET = 1,
    parameter WITH_MECHANICAL = 1,
    parameter WITH_VELOCITY = 1,
    parameter WITH_STREAM = 1,
    parameter WITH_CAPTURE = 1,
    parameter WITH_ABZ = 1,
    parameter WITH_WATCHDOG = 1,
    parameter WITH_FILTER = 1,
    parameter WITH_COMMUTATION = 1,  // needs WITH_MECHANICAL
    parameter SAMPLE_CLOCKS = 1,  // samples are at least this many clocks apart
    parameter WITH_INSTANT = 1,
    // A resolver, as docs/resolver.md has it
    parameter RESOLVER = 0,
    parameter RESOLVER_SAMPLES = 16,
    parameter CARRIER_CLOCKS = 10000,
    // Comparators, as docs/comparators.md has them
    parameter COMPARATORS = 0,
    parameter CMP_FILTER_CLOCKS = 4,
    parameter CMP_STROBE = 0
) (
    input wire clk,
    input wire rst,
    // From the encoder
    input wire in_valid,
    input wire [ADC_BITS-1:0] in_sin,
    input wire [ADC_BITS-1:0] in_cos,
    input wire in_index,
    // To and from the controller
    input wire capture,
    output wire irq,
    output wire abz_a,
    output wire abz_b,
    output wire abz_z,
    // Samples
    output wire [255:0] m_axis_tdata,
    output wire m_axis_tvalid,
    input wire m_axis_tready,
    // Registers
    input wire [11:0] s_axil_awaddr,
    input wire s_axil_awvalid,
    output wire s_axil_awready,
    input wire [31:0] s_axil_wdata,
    input wire [3:0] s_axil_wstrb,
    input wire s_axil_wvalid,
    output wire s_axil_wready,
    output wire [1:0] s_axil_bresp,
    output wire s_axil_bvalid,
    input wire s_axil_bready,
    input wire [11:0] s_axil_araddr,
    input wire s_axil_arvalid,
    output wire s_axil_arready,
    output wire [31:0] s_axil_rdata,
    output wire [1:0] s_axil_rresp,
    output wire s_axil_rvalid,
    input wire s_axil_rready,
    // RESOLVER
    input wire sync,
    output wire excitation,
    output wire convert,
    output wire [4:0] resolver_fault,
    // COMPARATORS
    input wire cmp_sin,
    input wire cmp_cos,
    input wire cmp_strobe
);

  generate
    if (IHEC != 0 && IHEC != 1) begin : g_check_ihec
      sincos_error_IHEC_must_be_0_or_1 stop ();
    end
    if ((WITH_PRESET | WITH_MECHANICAL | WITH_VELOCITY | WITH_STREAM | WITH_CAPTURE | WITH_ABZ |
         WITH_WATCHDOG | WITH_FILTER | WITH_COMMUTATION | WITH_INSTANT) >> 1 != 0)
    begin : g_check_parts
      sincos_error_each_WITH_parameter_must_be_0_or_1 stop ();
    end
    if (COMPARATORS == 1 && RESOLVER == 1) begin : g_check_front_end
      sincos_error_COMPARATORS_must_be_0_with_a_RESOLVER stop ();
    end
  endgenerate

  localparam CODE_BITS = RESOLVER == 1 ? 18 : ADC_BITS;

  wire [ 9:0] bus_word;
  wire [ 3:0] bus_strobes;
  wire [31:0] bus_wdata;
  wire bus_writing, bus_fetch, bus_store, bus_busy;
  wire [32:0] front_end_answer, core_answer, motion_answer, abz_answer, stream_answer, host_answer;
  wire [32:0] bus_answer =
      front_end_answer | core_answer | motion_answer | abz_answer | stream_answer | host_answer;

  wire restart, invert, stream_dropped, abz_lagging, abz_lost, core_lags, trusted;
  wire [7:0] clear_faults, fault_sticky;
  wire code_valid, code_index, core_valid, source_valid, sample_valid, filtered_valid;
  wire signed_valid, signed_index;
  wire [ADC_BITS-1:0] signed_sin, signed_cos;
  wire [CODE_BITS-1:0] code_sin, code_cos;
  wire [15:0] front_clocks;
  wire [17:0] front_samples;
  wire [ANGLE_BITS-1:0] core_angle, source_angle;
  wire [COUNT_BITS-1:0] core_count, source_count;
  wire [15:0] core_line, source_line;
  wire [31:0] core_health, source_health;
  wire [255:0] sample, filtered, instant;

  sincos_axi_port port (
      .clk(clk),
      .rst(rst),
      .s_axil_awaddr(s_axil_awaddr),
      .s_axil_awvalid(s_axil_awvalid),
      .s_axil_awready(s_axil_awready),
      .s_axil_wdata(s_axil_wdata),
      .s_axil_wstrb(s_axil_wstrb),
      .s_axil_wvalid(s_axil_wvalid),
      .s_axil_wready(s_axil_wready),
      .s_axil_bresp(s_axil_bresp),
      .s_axil_bvalid(s_axil_bvalid),
      .s_axil_bready(s_axil_bready),
      .s_axil_araddr(s_axil_araddr),
      .s_axil_arvalid(s_axil_arvalid),
      .s_axil_arready(s_axil_arready),
      .s_axil_rdata(s_axil_rdata),
      .s_axil_rresp(s_axil_rresp),
      .s_axil_rvalid(s_axil_rvalid),
      .s_axil_rready(s_axil_rready),
      .bus_word(bus_word),
      .bus_writing(bus_writing),
      .bus_strobes(bus_strobes),
      .bus_fetch(bus_fetch),
      .bus_store(bus_store),
      .bus_wdata(bus_wdata),
      .bus_rdata(bus_answer[31:0]),
      .bus_hit(bus_answer[32]),
      .bus_busy(bus_busy)
  );

  sincos_front_end #(
      .ADC_BITS(ADC_BITS)
  ) front_end (
      .clk(clk),
      .rst(rst),
      .bus_word(bus_word),
      .bus_store(bus_store),
      .bus_wdata(bus_wdata),
      .bus_answer(front_end_answer),
      .in_valid(in_valid),
      .in_sin(in_sin),
      .in_cos(in_cos),
      .in_index(in_index),
      .out_valid(signed_valid),
      .out_sin(signed_sin),
      .out_cos(signed_cos),
      .out_index(signed_index)
  );

  sincos_resolver_stage #(
      .RESOLVER(RESOLVER),
      .ADC_BITS(ADC_BITS),
      .CODE_BITS(CODE_BITS),
      .SAMPLES(RESOLVER_SAMPLES),
      .CARRIER_CLOCKS(CARRIER_CLOCKS)
  ) resolver (
      .clk(clk),
      .rst(rst),
      .sync(sync),
      .excitation(excitation),
      .convert(convert),
      .fault(resolver_fault),
      .in_valid(signed_valid),
      .in_sin(signed_sin),
      .in_cos(signed_cos),
      .in_index(signed_index),
      .in_clocks(16'd0),
      .in_samples(18'd0),
      .out_valid(code_valid),
      .out_sin(code_sin),
      .out_cos(code_cos),
      .out_index(code_index),
      .out_clocks(front_clocks),
      .out_samples(front_samples)
  );

  /* verilator lint_off PINCONNECTEMPTY */
  sincos_bus_core #(
      .ADC_BITS(CODE_BITS),
      .ANGLE_BITS(ANGLE_BITS),
      .COUNT_BITS(COUNT_BITS),
      .LINES(LINES),
      .TABLE(IHEC),
      .NODES(NODES),
      .HARMONICS(HARMONICS),
      .SKEW(SKEW),
      .LINE_TABLE(LINE_TABLE),
      .REVOLUTION_NODES(REVOLUTION_NODES),
      .WITH_WATCHDOG(WITH_WATCHDOG),
      .SAMPLE_CLOCKS(SAMPLE_CLOCKS),
      .COMPARATORS(COMPARATORS),
      .CMP_FILTER_CLOCKS(CMP_FILTER_CLOCKS),
      .CMP_STROBE(CMP_STROBE)
  ) corrector (
      .clk(clk),
      .rst(rst),
      .bus_word(bus_word),
      .bus_store(bus_store),
      .bus_wdata(bus_wdata),
      .bus_answer(core_answer),
      .bus_writing(bus_writing),
      .bus_strobes(bus_strobes),
      .bus_fetch(bus_fetch),
      .bus_busy(bus_busy),
      .nodes(),
      .table_rewound(),
      .table_active(),
      .calibrated(),
      .lags(core_lags),
      .reloaded(),
      .hold(1'b0),
      .restart(restart),
      .trusted(trusted),
      .clear_faults(clear_faults),
      .fault_sticky(fault_sticky),
      .dropped(1'b0),
      .interrupted(),
      .in_valid(code_valid),
      .in_sin(code_sin),
      .in_cos(code_cos),
      .in_index(code_index),
      .cmp_pins({cmp_strobe, cmp_cos, cmp_sin}),
      .out_valid(core_valid),
      .out_angle(core_angle),
      .out_count(core_count),
      .out_line(core_line),
      .out_health(core_health)
  );

  sincos_motion #(
      .ANGLE_BITS(ANGLE_BITS),
      .COUNT_BITS(COUNT_BITS),
      .LINES(LINES),
      .WITH_PRESET(WITH_PRESET),
      .WITH_MECHANICAL(WITH_MECHANICAL),
      .WITH_VELOCITY(WITH_VELOCITY),
      .WITH_FILTER(WITH_FILTER),
      .WITH_COMMUTATION(WITH_COMMUTATION & WITH_MECHANICAL),
      .WITH_INSTANT(WITH_INSTANT),
      .SAMPLE_CLOCKS(SAMPLE_CLOCKS),
      .COMPARATORS(COMPARATORS)
  ) motion (
      .clk(clk),
      .rst(rst),
      .bus_word(bus_word),
      .bus_store(bus_store),
      .bus_wdata(bus_wdata),
      .bus_answer(motion_answer),
      .restart(restart),
      .invert(invert),
      .entering(code_valid),
      .front_clocks(front_clocks),
      .front_samples(front_samples),
      .core_lags(core_lags),
      .in_valid(core_valid),
      .in_angle(core_angle),
      .in_count(core_count),
      .in_line(core_line),
      .in_health(core_health),
      .source_valid(source_valid),
      .source_angle(source_angle),
      .source_count(source_count),
      .source_line(source_line),
      .source_health(source_health),
      .sample_valid(sample_valid),
      .sample(sample),
      .filtered_valid(filtered_valid),
      .filtered(filtered),
      .instant(instant),
      .instant_known(),
      .electrical(),
      .turn_origin(),
      .placed(),
      .trusted(trusted),
      .stepped(),
      .turn_stepped()
  );
  /* verilator lint_on PINCONNECTEMPTY */

  sincos_abz_port #(
      .ANGLE_BITS(ANGLE_BITS),
      .COUNT_BITS(COUNT_BITS),
      .LINES(LINES),
      .WITH_ABZ(WITH_ABZ),
      .UNBUILT(3'b110)
  ) abz_port (
      .clk(clk),
      .rst(rst),
      .bus_word(bus_word),
      .bus_store(bus_store),
      .bus_wdata(bus_wdata),
      .bus_answer(abz_answer),
      .restart(restart),
      .invert(invert),
      .source_valid(source_valid),
      .source_angle(source_angle),
      .source_count(source_count),
      .source_line(source_line),
      .source_health(source_health),
      .abz({abz_a, abz_b, abz_z}),
      .lagging(abz_lagging),
      .lost(abz_lost)
  );

  sincos_stream_port #(
      .WITH_STREAM(WITH_STREAM),
      .WITH_FILTER(WITH_FILTER)
  ) stream_port (
      .clk(clk),
      .rst(rst),
      .bus_word(bus_word),
      .bus_store(bus_store),
      .bus_wdata(bus_wdata),
      .bus_answer(stream_answer),
      .sample_valid(sample_valid),
      .sample(sample),
      .filtered_valid(filtered_valid),
      .filtered(filtered),
      .m_axis_tdata(m_axis_tdata),
      .m_axis_tvalid(m_axis_tvalid),
      .m_axis_tready(m_axis_tready),
      .dropped(stream_dropped)
  );

  sincos_host_port #(
      .WITH_CAPTURE(WITH_CAPTURE),
      .WITH_FILTER (WITH_FILTER),
      .WITH_INSTANT(WITH_INSTANT)
  ) host_port (
      .clk(clk),
      .rst(rst),
      .bus_word(bus_word),
      .bus_store(bus_store),
      .bus_wdata(bus_wdata),
      .bus_answer(host_answer),
      .bus_writing(bus_writing),
      .bus_strobes(bus_strobes),
      .bus_fetch(bus_fetch),
      .out_restart(restart),
      .clear_faults(clear_faults),
      .fault_sticky(fault_sticky),
      .entering(code_valid),
      .health(core_health),
      .sample(sample),
      .filtered(filtered),
      .instant(instant),
      .stream_dropped(stream_dropped),
      .abz_lagging(abz_lagging),
      .abz_lost(abz_lost),
      .capture_pin(capture),
      .irq(irq)
  );

endmodule

`default_nettype wire
