// From an ADC's pins to position pins, with no processor. docs/encoder.md has the ports.
//
//   ADC -> front end -> resolver -> core -> motion -> BiSS-C or SSI, ABZ, UVW
//              one register bus, behind the flash, SPI and a UART
//
// The ADC starts once the flash has been read. Unless its image was whole and suited this build,
// everything is reset first.
//
// latency  from the clock that takes the ADC's last bit to out_position: the core's, and that of
//          sincos_motion to its sample
`timescale 1ns / 1ps
`default_nettype none

module sincos_encoder #(
    // As those of sincos_core
    parameter ADC_BITS = 14,
    parameter ANGLE_BITS = 18,
    parameter LINES = 1,
    parameter TABLE = 0,
    parameter NODES = 0,
    parameter HARMONICS = 0,
    parameter SKEW = 0,
    parameter LINE_TABLE = -1,  // -1 builds it if LINES is 1
    parameter REVOLUTION_NODES = 0,
    // The ADC. The defaults suit an ADS8354, and a clock of up to 100 MHz.
    parameter PARALLEL_ADC = 0,
    parameter ADC_OFFSET_BINARY = 0,
    parameter ADC_WORD_BITS = 16,
    parameter ADC_LEAD_BITS = 16,
    parameter ADC_PIPELINED = 0,
    parameter ADC_HALF_CLOCKS = 3,
    parameter ADC_QUIET_CLOCKS = 4,
    parameter ADC_PERIOD = 1,
    parameter WATCHDOG_CLOCKS = 32767,
    // The flash
    parameter FLASH_ADDRESS = 0,
    parameter FLASH_HALF_CLOCKS = 3,
    parameter FLASH_WAKE_CLOCKS = 5000,
    parameter TUNABLE = 1,  // 0 makes constants of the settings that no calibration holds
    // The position
    parameter POSITION_BITS = 32,
    parameter SINGLE_TURN = 0,  // 1 gives the angle within the revolution, and no count
    parameter PROTOCOL = 0,  // BiSS-C; 1 is SSI in binary, and 2 in Gray code
    parameter SSI_ERROR_BIT = 0,
    parameter TIMEOUT_CLOCKS = 2000,
    parameter WITH_FILTER = 0,
    parameter WITH_COMMUTATION = 0,
    parameter WITH_ABZ = 0,
    parameter WITH_INSTANT = 1,  // 0 sends the latest sample as it is
    parameter INDEX_ZEROES = 0,
    parameter ADC_RESET_WORD = 0,
    parameter ADC_WAKE_CLOCKS = 0,
    // Saving, and the link to a host
    parameter WITH_SAVE = 0,
    parameter FLASH_BITSTREAM_BYTES = 3145728,  // the slots must lie beyond these
    parameter WITH_SPI = 0,
    parameter WITH_UART = 0,
    parameter UART_BIT_CLOCKS = 868,
    parameter RECORD_SAMPLES = 1024,
    parameter WITH_CAPTURE = 0,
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
    input wire clear,
    // A serial ADC
    input wire trigger,
    input wire index,
    output wire adc_cs_n,
    output wire adc_sclk,
    input wire adc_sdo_sin,
    input wire adc_sdo_cos,
    // Or a parallel one
    input wire adc_clk,
    input wire adc_valid,
    input wire [ADC_BITS-1:0] adc_sin,
    input wire [ADC_BITS-1:0] adc_cos,
    // The flash
    output wire flash_cs_n,
    output wire flash_sck,
    output wire flash_mosi,
    input wire flash_miso,
    output wire flash_restored,
    output wire flash_blank,
    output wire flash_damaged,
    output wire flash_unsuited,
    // To the drive
    input wire ma,
    output wire slo,
    output wire [2:0] uvw,
    output wire uvw_valid,
    output wire [2:0] abz,
    output wire abz_lagging,
    // To logic beside it
    output wire out_valid,
    output wire [POSITION_BITS-1:0] out_position,
    output wire out_error,
    output wire out_warning,
    output wire [7:0] out_fault,
    output wire out_locked,
    output wire out_homed,
    output wire out_interrupted,
    output wire [31:0] out_spikes,
    output wire [15:0] electrical_angle,
    output wire [POSITION_BITS-1:0] out_instant,
    output wire adc_sdi,
    // WITH_SAVE
    input wire save,
    output wire flash_saving,
    output wire flash_saved,
    output wire flash_not_saved,
    // WITH_SPI, WITH_UART and WITH_CAPTURE
    input wire spi_cs_n,
    input wire spi_sck,
    input wire spi_mosi,
    output wire spi_miso,
    input wire uart_rx,
    output wire uart_tx,
    input wire capture,
    output wire irq,
    // RESOLVER
    output wire excitation,
    output wire convert,
    output wire [4:0] resolver_fault,
    // COMPARATORS
    input wire cmp_sin,
    input wire cmp_cos,
    input wire cmp_strobe
);

  // Only motion shows a magnet off centre, which the ellipse alone makes worse.
  localparam HAS_LINE_TABLE = LINE_TABLE != -1 ? LINE_TABLE : LINES == 1 ? 1 : 0;

  // A slot has room for every table, and for 96 other records, of six bytes each.
  localparam MOST_NODES = TABLE == 0 ? 0 : NODES > 0 ? NODES : LINES > 4096 ? 4096 : LINES + 1;
  localparam TABLE_WORDS = 5 * MOST_NODES + 64 * HAS_LINE_TABLE + REVOLUTION_NODES;
  localparam IMAGE_BYTES = 6 * (TABLE_WORDS + 96);
  localparam SLOT_BYTES = WITH_SAVE == 0 ? 0 : IMAGE_BYTES < 4096 ? 4096 : 1 << $clog2(IMAGE_BYTES);

  localparam FRAME_CLOCKS =
      (2 * (ADC_LEAD_BITS + ADC_WORD_BITS) + 1) * ADC_HALF_CLOCKS + ADC_QUIET_CLOCKS;
  localparam EXCITES = RESOLVER == 1 && CARRIER_CLOCKS > 0;
  localparam CODE_BITS = RESOLVER == 1 ? 18 : ADC_BITS;

  generate
    if (SINGLE_TURN == 1 && (POSITION_BITS < 1 || POSITION_BITS > 32)) begin : g_check_turn_bits
      sincos_error_POSITION_BITS_must_be_1_to_32_for_a_single_turn stop ();
    end
    if (SINGLE_TURN == 0 && (POSITION_BITS < ANGLE_BITS || POSITION_BITS > 60)) begin : g_check_bits
      sincos_error_POSITION_BITS_must_be_ANGLE_BITS_to_60 stop ();
    end
    if (PROTOCOL < 0 || PROTOCOL > 2) begin : g_check_protocol
      sincos_error_PROTOCOL_must_be_0_to_2 stop ();
    end
    if (WATCHDOG_CLOCKS < 0 || WATCHDOG_CLOCKS > 0 && WATCHDOG_CLOCKS < ADC_PERIOD)
    begin : g_check_watchdog
      sincos_error_WATCHDOG_CLOCKS_must_be_0_or_at_least_ADC_PERIOD stop ();
    end
    if (TUNABLE != 0 && TUNABLE != 1) begin : g_check_tunable
      sincos_error_TUNABLE_must_be_0_or_1 stop ();
    end
    if (SINGLE_TURN != 0 && SINGLE_TURN != 1) begin : g_check_single_turn
      sincos_error_SINGLE_TURN_must_be_0_or_1 stop ();
    end
    if (WITH_FILTER != 0 && WITH_FILTER != 1) begin : g_check_filter
      sincos_error_WITH_FILTER_must_be_0_or_1 stop ();
    end
    if (WITH_COMMUTATION != 0 && WITH_COMMUTATION != 1) begin : g_check_commutation
      sincos_error_WITH_COMMUTATION_must_be_0_or_1 stop ();
    end
    if (WITH_ABZ != 0 && WITH_ABZ != 1) begin : g_check_abz
      sincos_error_WITH_ABZ_must_be_0_or_1 stop ();
    end
    if ((WITH_INSTANT | WITH_SAVE | WITH_SPI | WITH_UART | WITH_CAPTURE) >> 1 != 0)
    begin : g_check_parts
      sincos_error_each_WITH_parameter_must_be_0_or_1 stop ();
    end
    if (INDEX_ZEROES != 0 && (INDEX_ZEROES != 1 || LINES < 3)) begin : g_check_index_zeroes
      sincos_error_INDEX_ZEROES_must_be_0_or_with_3_LINES_or_more_1 stop ();
    end
    if (WITH_SAVE == 1 && (FLASH_ADDRESS < FLASH_BITSTREAM_BYTES || FLASH_ADDRESS % 4096 != 0))
    begin : g_check_slots
      sincos_error_FLASH_ADDRESS_must_start_a_sector_beyond_FLASH_BITSTREAM_BYTES stop ();
    end
    if (WITH_SAVE == 1 && FLASH_ADDRESS + 2 * SLOT_BYTES > 1 << 24) begin : g_check_flash_end
      sincos_error_FLASH_ADDRESS_must_leave_room_for_two_slots_in_16_MiB stop ();
    end
    if (UART_BIT_CLOCKS < 8) begin : g_check_bit_clocks
      sincos_error_UART_BIT_CLOCKS_must_be_at_least_8 stop ();
    end
    if (RECORD_SAMPLES == 1 || (RECORD_SAMPLES & RECORD_SAMPLES - 1) != 0) begin : g_check_record
      sincos_error_RECORD_SAMPLES_must_be_0_or_a_power_of_two_from_2 stop ();
    end
    if (EXCITES && PARALLEL_ADC == 0 &&
        CARRIER_CLOCKS / RESOLVER_SAMPLES - CARRIER_CLOCKS / 512 < FRAME_CLOCKS + 4)
    begin : g_check_carrier
      sincos_error_CARRIER_CLOCKS_must_leave_each_sample_a_frame_of_the_ADC stop ();
    end
    if (COMPARATORS == 1 && RESOLVER == 1) begin : g_check_front_end
      sincos_error_COMPARATORS_must_be_0_with_a_RESOLVER stop ();
    end
  endgenerate

  localparam COUNT_BITS = POSITION_BITS - ANGLE_BITS > 18 ? POSITION_BITS - ANGLE_BITS : 18;
  localparam SAMPLE_CLOCKS = PARALLEL_ADC == 1 ? 1 : FRAME_CLOCKS;
  localparam FREE_PERIOD = ADC_PERIOD > FRAME_CLOCKS ? ADC_PERIOD : FRAME_CLOCKS;
  localparam PERIOD = PARALLEL_ADC == 1 || ADC_PERIOD == 0 || RESOLVER == 1 ? 0 : FREE_PERIOD;
  localparam HOSTED = WITH_SPI | WITH_UART;
  localparam INDEX_STEPS = LINES > 1 && SINGLE_TURN + INDEX_ZEROES + REVOLUTION_NODES > 0 ? 1 : 0;

  function [511:0] fact(input integer place, input [31:0] value);
    fact = {480'd0, value} << 32 * place;
  endfunction

  // Fact 2, the table's nodes, comes from the core.
  // verilog_format: off
  localparam [511:0] FACTS =
      fact(0, "SCF1") | fact(1, LINES) | fact(3, HARMONICS) | fact(4, SKEW) |
      fact(5, HAS_LINE_TABLE) | fact(6, REVOLUTION_NODES) | fact(7, TUNABLE);
  // verilog_format: on

  wire [9:0] bus_word, flash_word;
  wire [31:0] bus_wdata, flash_wdata;
  wire bus_writing, bus_fetch, bus_store, bus_busy;
  wire flash_writing, flash_fetch, flash_store, flash_claimed, flash_waits;
  wire [32:0] front_end_answer, core_answer, motion_answer, abz_answer;
  wire [32:0] link_answer, recorder_answer, host_answer;
  wire [32:0] bus_answer =
      front_end_answer | core_answer | motion_answer | abz_answer |
      link_answer | recorder_answer | host_answer;

  wire forget, reading_flash, settings_lost, flash_save, save_refused, save_failed;
  wire table_rewound, table_active, calibrated, core_lags, reloaded, restart, dropped, abz_lost;
  wire invert, instant_known, placed, trusted, stepped, turn_stepped;
  wire [7:0] clear_faults, fault_sticky;
  wire [15:0] adc_clocks, front_clocks;
  wire [17:0] adc_samples, front_samples;
  wire [16:0] nodes;
  wire taken_valid, taken_index, code_valid, code_index, core_valid, source_valid, sample_valid;
  wire [ADC_BITS-1:0] taken_sin, taken_cos, signed_sin, signed_cos;
  wire [CODE_BITS-1:0] code_sin, code_cos;
  wire signed_valid, signed_index;
  wire [ANGLE_BITS-1:0] core_angle, source_angle;
  wire [COUNT_BITS-1:0] core_count, source_count;
  wire [15:0] core_line, source_line;
  wire [31:0] core_health, source_health, turn_origin;
  wire [255:0] sample, filtered, instant;

  assign out_spikes = filtered[127:96];
  assign flash_not_saved = save_refused || save_failed;

  /* verilator lint_off PINCONNECTEMPTY */
  sincos_restore #(
      .FACTS(FACTS),
      .ADDRESS(FLASH_ADDRESS),
      .HALF_CLOCKS(FLASH_HALF_CLOCKS),
      .WAKE_CLOCKS(FLASH_WAKE_CLOCKS),
      .NODES_PORT(1),
      .SLOT_BYTES(SLOT_BYTES),
      .TUNABLE(TUNABLE),
      .TABLES(TABLE_WORDS > 0 ? 1 : 0)
  ) restore (
      .clk(clk),
      .rst(rst),
      .flash_cs_n(flash_cs_n),
      .flash_sck(flash_sck),
      .flash_mosi(flash_mosi),
      .flash_miso(flash_miso),
      .bus_word(flash_word),
      .bus_fetch(flash_fetch),
      .bus_store(flash_store),
      .bus_wdata(flash_wdata),
      .bus_hit(bus_answer[32]),
      .bus_busy(bus_busy),
      .discard(),
      .done(),
      .restored(flash_restored),
      .blank(flash_blank),
      .damaged(flash_damaged),
      .unsuited(flash_unsuited),
      .refused(settings_lost),
      .reading(reading_flash),
      .forget(forget),
      .nodes(nodes),
      .save(flash_save),
      .save_allowed(calibrated),
      .saving(flash_saving),
      .saved(flash_saved),
      .save_refused(save_refused),
      .save_failed(save_failed),
      .bus_writing(flash_writing),
      .bus_claimed(flash_claimed),
      .bus_taken(flash_waits),
      .bus_rdata(bus_answer[31:0]),
      .table_rewound(table_rewound),
      .table_active(table_active)
  );

  sincos_link #(
      .WITH_SPI(WITH_SPI),
      .WITH_UART(WITH_UART),
      .UART_BIT_CLOCKS(UART_BIT_CLOCKS),
      .SLOT_BYTES(SLOT_BYTES)
  ) link (
      .clk(clk),
      .rst(rst),
      .spi_cs_n(spi_cs_n),
      .spi_sck(spi_sck),
      .spi_mosi(spi_mosi),
      .spi_miso(spi_miso),
      .uart_rx(uart_rx),
      .uart_tx(uart_tx),
      .save_pin(save),
      .flash_save(flash_save),
      .flash_flags({
        save_failed,
        save_refused,
        flash_saved,
        flash_saving,
        flash_unsuited,
        flash_damaged,
        flash_blank,
        flash_restored
      }),
      .flash_word(flash_word),
      .flash_writing(flash_writing),
      .flash_fetch(flash_fetch),
      .flash_store(flash_store),
      .flash_wdata(flash_wdata),
      .flash_claimed(flash_claimed),
      .flash_waits(flash_waits),
      .bus_word(bus_word),
      .bus_writing(bus_writing),
      .bus_fetch(bus_fetch),
      .bus_store(bus_store),
      .bus_wdata(bus_wdata),
      .bus_answer(link_answer),
      .bus_rdata(bus_answer[31:0]),
      .bus_hit(bus_answer[32]),
      .bus_busy(bus_busy)
  );

  sincos_adc #(
      .ADC_BITS(ADC_BITS),
      .PARALLEL_ADC(PARALLEL_ADC),
      .ADC_OFFSET_BINARY(ADC_OFFSET_BINARY),
      .ADC_WORD_BITS(ADC_WORD_BITS),
      .ADC_LEAD_BITS(ADC_LEAD_BITS),
      .ADC_PIPELINED(ADC_PIPELINED),
      .ADC_HALF_CLOCKS(ADC_HALF_CLOCKS),
      .ADC_QUIET_CLOCKS(ADC_QUIET_CLOCKS),
      .ADC_PERIOD(EXCITES ? 0 : ADC_PERIOD),
      .ADC_RESET_WORD(ADC_RESET_WORD),
      .ADC_WAKE_CLOCKS(ADC_WAKE_CLOCKS)
  ) adc (
      .clk(clk),
      .rst(reading_flash),
      .trigger(EXCITES ? convert : trigger),
      .index(index),
      .adc_cs_n(adc_cs_n),
      .adc_sclk(adc_sclk),
      .adc_sdi(adc_sdi),
      .adc_sdo_sin(adc_sdo_sin),
      .adc_sdo_cos(adc_sdo_cos),
      .adc_clk(adc_clk),
      .adc_valid(adc_valid),
      .adc_sin(adc_sin),
      .adc_cos(adc_cos),
      .out_valid(taken_valid),
      .out_sin(taken_sin),
      .out_cos(taken_cos),
      .out_index(taken_index),
      .dropped(dropped),
      .delay_clocks(adc_clocks),
      .delay_samples(adc_samples)
  );

  sincos_front_end #(
      .ADC_BITS(ADC_BITS),
      .RAW(0)
  ) front_end (
      .clk(clk),
      .rst(forget),
      .bus_word(bus_word),
      .bus_store(bus_store),
      .bus_wdata(bus_wdata),
      .bus_answer(front_end_answer),
      .in_valid(taken_valid),
      .in_sin(taken_sin),
      .in_cos(taken_cos),
      .in_index(COMPARATORS == 1 ? index : taken_index),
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
      .CARRIER_CLOCKS(CARRIER_CLOCKS),
      .ADC_PIPELINED(ADC_PIPELINED)
  ) resolver (
      .clk(clk),
      .rst(reading_flash),
      .sync(trigger),
      .excitation(excitation),
      .convert(convert),
      .fault(resolver_fault),
      .in_valid(signed_valid),
      .in_sin(signed_sin),
      .in_cos(signed_cos),
      .in_index(signed_index),
      .in_clocks(adc_clocks),
      .in_samples(adc_samples),
      .out_valid(code_valid),
      .out_sin(code_sin),
      .out_cos(code_cos),
      .out_index(code_index),
      .out_clocks(front_clocks),
      .out_samples(front_samples)
  );

  sincos_recorder #(
      .ADC_BITS(CODE_BITS),
      .SAMPLES (HOSTED * RECORD_SAMPLES)
  ) recorder (
      .clk(clk),
      .rst(forget),
      .bus_word(bus_word),
      .bus_store(bus_store),
      .bus_wdata(bus_wdata),
      .bus_answer(recorder_answer),
      .bus_writing(bus_writing),
      .bus_fetch(bus_fetch),
      .in_valid(code_valid),
      .in_sin(code_sin),
      .in_cos(code_cos),
      .in_index(code_index)
  );

  sincos_bus_core #(
      .ADC_BITS(CODE_BITS),
      .ANGLE_BITS(ANGLE_BITS),
      .COUNT_BITS(COUNT_BITS),
      .LINES(LINES),
      .TABLE(TABLE),
      .NODES(NODES),
      .HARMONICS(HARMONICS),
      .SKEW(SKEW),
      .LINE_TABLE(HAS_LINE_TABLE),
      .REVOLUTION_NODES(REVOLUTION_NODES),
      .TUNABLE(TUNABLE),
      .HOSTED(HOSTED),
      .WITH_WATCHDOG(0),
      .WATCHDOG_CLOCKS(WATCHDOG_CLOCKS + (EXCITES && WATCHDOG_CLOCKS > 0 ? CARRIER_CLOCKS : 0)),
      .SAMPLE_CLOCKS(SAMPLE_CLOCKS),
      .COMPARATORS(COMPARATORS),
      .CMP_FILTER_CLOCKS(CMP_FILTER_CLOCKS),
      .CMP_STROBE(PARALLEL_ADC == 1 ? CMP_STROBE : 1 + ADC_PIPELINED)
  ) corrector (
      .clk(clk),
      .rst(forget),
      .bus_word(bus_word),
      .bus_store(bus_store),
      .bus_wdata(bus_wdata),
      .bus_answer(core_answer),
      .bus_writing(bus_writing),
      .bus_strobes(4'hF),
      .bus_fetch(bus_fetch),
      .bus_busy(bus_busy),
      .nodes(nodes),
      .table_rewound(table_rewound),
      .table_active(table_active),
      .calibrated(calibrated),
      .lags(core_lags),
      .reloaded(reloaded),
      .hold(flash_saving),
      .restart(restart),
      .trusted(trusted),
      .clear_faults(clear_faults | {8{clear}}),
      .fault_sticky(fault_sticky),
      .dropped(dropped),
      .interrupted(out_interrupted),
      .in_valid(code_valid),
      .in_sin(code_sin),
      .in_cos(code_cos),
      .in_index(code_index),
      .cmp_pins({PARALLEL_ADC == 1 ? cmp_strobe : !adc_cs_n, cmp_cos, cmp_sin}),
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
      .WITH_PRESET(HOSTED),
      .WITH_MECHANICAL(SINGLE_TURN | WITH_COMMUTATION | HOSTED),
      .WITH_VELOCITY(HOSTED),
      .WITH_FILTER(WITH_FILTER),
      .WITH_COMMUTATION(WITH_COMMUTATION),
      .WITH_INSTANT(WITH_INSTANT),
      .FILTER_FIRST(WITH_FILTER),
      .INDEX_ZEROES(INDEX_ZEROES),
      .TUNABLE(TUNABLE),
      .SAMPLE_CLOCKS(SAMPLE_CLOCKS),
      .PERIOD(PERIOD),
      .COMPARATORS(COMPARATORS)
  ) motion (
      .clk(clk),
      .rst(forget),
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
      .filtered_valid(),
      .filtered(filtered),
      .instant(instant),
      .instant_known(instant_known),
      .electrical({uvw_valid, uvw, electrical_angle}),
      .turn_origin(turn_origin),
      .placed(placed),
      .trusted(trusted),
      .stepped(stepped),
      .turn_stepped(turn_stepped)
  );

  sincos_abz_port #(
      .ANGLE_BITS(ANGLE_BITS),
      .COUNT_BITS(COUNT_BITS),
      .LINES(LINES),
      .WITH_ABZ(WITH_ABZ)
  ) abz_port (
      .clk(clk),
      .rst(forget),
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
      .abz(abz),
      .lagging(abz_lagging),
      .lost(abz_lost)
  );
  /* verilator lint_on PINCONNECTEMPTY */

  sincos_serial_port #(
      .ANGLE_BITS(ANGLE_BITS),
      .LINES(LINES),
      .POSITION_BITS(POSITION_BITS),
      .SINGLE_TURN(SINGLE_TURN),
      .INDEX_STEPS(INDEX_STEPS),
      .PROTOCOL(PROTOCOL),
      .SSI_ERROR_BIT(SSI_ERROR_BIT),
      .TIMEOUT_CLOCKS(TIMEOUT_CLOCKS)
  ) serial_port (
      .clk(clk),
      .rst(rst),
      .forget(forget),
      .restart(restart),
      .stepped(reloaded || (SINGLE_TURN == 1 ? turn_stepped : stepped)),
      .interrupted(out_interrupted),
      .settings_lost(settings_lost),
      .calibrated(calibrated),
      .placed(placed),
      .turn_origin(turn_origin),
      .sample_valid(sample_valid),
      .sample(sample),
      .instant(instant),
      .instant_known(instant_known),
      .out_valid(out_valid),
      .out_position(out_position),
      .out_instant(out_instant),
      .out_error(out_error),
      .out_warning(out_warning),
      .out_fault(out_fault),
      .out_locked(out_locked),
      .out_homed(out_homed),
      .ma(ma),
      .slo(slo)
  );

  generate
    if (HOSTED == 1) begin : g_hosted
      sincos_host_port #(
          .WITH_CAPTURE(WITH_CAPTURE),
          .WITH_FILTER (WITH_FILTER),
          .WITH_INSTANT(WITH_INSTANT)
      ) host_port (
          .clk(clk),
          .rst(forget),
          .bus_word(bus_word),
          .bus_store(bus_store),
          .bus_wdata(bus_wdata),
          .bus_answer(host_answer),
          .bus_writing(bus_writing),
          .bus_strobes(4'hF),
          .bus_fetch(bus_fetch),
          .out_restart(restart),
          .clear_faults(clear_faults),
          .fault_sticky(fault_sticky),
          .entering(code_valid),
          .health(core_health),
          .sample(sample),
          .filtered(filtered),
          .instant(instant),
          .stream_dropped(1'b0),
          .abz_lagging(abz_lagging),
          .abz_lost(abz_lost),
          .capture_pin(capture),
          .irq(irq)
      );
    end else begin : g_alone
      wire unused = &{fault_sticky, filtered, abz_lost, capture};

      assign {host_answer, restart, clear_faults, irq} = 0;
    end
  endgenerate

endmodule

`default_nettype wire
