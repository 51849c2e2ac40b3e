// Motion: all that is derived from the core's position, and the registers that set it up.
//
//   in -+-> filter -+----------> filtered
//       |           |
//       +------> source -+-> position, mechanical angle, velocity -> sample -> electrical angle
//                        +-> advance ------------------------------> + -> instant
//                        +-> to ABZ, which cannot wait for the sample
//
// FILTER_FIRST  1 makes the filtered position the source of everything; 0 leaves it beside
// PERIOD        clocks from one sample to the next if that never changes, else 0
// COMPARATORS   1: a sample may come 128 lines after the last, and velocities are Q9.23
// entering      a sample enters the core
// front_clocks, front_samples  the front end's delay: from the sampling instant to `entering`, in
//               clocks, and on top of that in samples, signed Q8.10
// core_lags     the core adds half a sample
// sample, filtered, instant  the eight words of the registers `now`, `filtered` and `instant`
// stepped, turn_stepped  pulses: a write moves the position; the mechanical angle
// latency  to filtered: that of sincos_filter_stage. From the source to the sample: 4 clocks, and
//          4 more to the electrical angle. The outputs hold between samples, as the inputs must.
`timescale 1ns / 1ps
`default_nettype none

module sincos_motion #(
    parameter ANGLE_BITS = 18,
    parameter COUNT_BITS = 32,
    parameter LINES = 2048,
    parameter WITH_PRESET = 1,
    parameter WITH_MECHANICAL = 1,
    parameter WITH_VELOCITY = 1,
    parameter WITH_FILTER = 1,
    parameter WITH_COMMUTATION = 1,  // needs WITH_MECHANICAL
    parameter WITH_INSTANT = 1,
    parameter FILTER_FIRST = 0,  // needs WITH_FILTER
    parameter INDEX_ZEROES = 0,
    parameter TUNABLE = 1,
    parameter SAMPLE_CLOCKS = 1,
    parameter PERIOD = 0,
    parameter COMPARATORS = 0
) (
    input wire clk,
    input wire rst,
    input wire [9:0] bus_word,
    input wire bus_store,
    input wire [31:0] bus_wdata,
    output wire [32:0] bus_answer,
    input wire restart,
    output wire invert,
    input wire entering,
    input wire [15:0] front_clocks,
    input wire [17:0] front_samples,
    input wire core_lags,
    input wire in_valid,
    input wire [ANGLE_BITS-1:0] in_angle,
    input wire [COUNT_BITS-1:0] in_count,
    input wire [15:0] in_line,
    input wire [31:0] in_health,
    output wire source_valid,
    output wire [ANGLE_BITS-1:0] source_angle,
    output wire [COUNT_BITS-1:0] source_count,
    output wire [15:0] source_line,
    output wire [31:0] source_health,
    output reg sample_valid,
    output wire [255:0] sample,
    output wire filtered_valid,
    output wire [255:0] filtered,
    output wire [255:0] instant,
    output wire instant_known,
    output wire [19:0] electrical,
    output wire [31:0] turn_origin,
    output wire placed,
    output wire trusted,
    output wire stepped,
    output wire turn_stepped
);

  localparam BITS = COUNT_BITS + ANGLE_BITS, LOCKED = 8, HOMED = 9, STALLED = 15;
  // Samples that are apart need no delay line: the sample before is held until the rest is ready.
  localparam HOLDS = SAMPLE_CLOCKS > 3 ? 1 : 0;
  localparam TRAVEL_BITS = 8 * COMPARATORS;  // of the count, that a step takes in
  localparam [11:0] AT_MECHANICAL_OFFSET = 12'h040;

  function [95:0] position_words(input [BITS-1:0] lines);
    position_words = {{(64 - COUNT_BITS) {lines[BITS-1]}}, lines, {(32 - ANGLE_BITS) {1'b0}}};
  endfunction

  // begin generated motion registers
  // verilog_format: off
  reg preset, shift, set_turns, invert_direction;
  reg [3:0] velocity_filter, position_filter;
  reg [5:0] pole_pairs;
  reg [7:0] filter_window, uvw_hysteresis;
  reg [11:0] input_delay;
  reg [15:0] preset_count_high, electrical_offset;
  reg [16:0] filter_lead;
  reg [31:0] preset_angle, preset_count_low, preset_turns, mechanical_offset;
  reg [32:0] bank_answer;
  wire unused_wdata = &bus_wdata;
  always @(posedge clk) begin
    bank_answer <= 0;
    case ({bus_word, 2'b00})
      12'h014: bank_answer <= {1'b1, 32'd0};
      12'h018: bank_answer <= {1'b1, 29'd0, invert_direction, 2'd0};
      12'h030: if (WITH_PRESET == 1) bank_answer <= {1'b1, preset_angle};
      12'h034: if (WITH_PRESET == 1) bank_answer <= {1'b1, preset_count_low};
      12'h038: if (WITH_PRESET == 1) bank_answer <= {1'b1, 16'd0, preset_count_high};
      12'h03C: if (WITH_MECHANICAL == 1) bank_answer <= {1'b1, preset_turns};
      12'h040: if (WITH_MECHANICAL == 1) bank_answer <= {1'b1, mechanical_offset};
      12'h044: if (WITH_VELOCITY == 1) bank_answer <= {1'b1, 28'd0, velocity_filter};
      12'h068: if (WITH_FILTER == 1) bank_answer <= {1'b1, 28'd0, position_filter};
      12'h06C: if (WITH_FILTER == 1) bank_answer <= {1'b1, 24'd0, filter_window};
      12'h070: if (WITH_FILTER == 1) bank_answer <= {1'b1, 15'd0, filter_lead};
      12'h074: if (WITH_COMMUTATION == 1) bank_answer <= {1'b1, 26'd0, pole_pairs};
      12'h078: if (WITH_COMMUTATION == 1) bank_answer <= {1'b1, 16'd0, electrical_offset};
      12'h07C: if (WITH_COMMUTATION == 1) bank_answer <= {1'b1, 24'd0, uvw_hysteresis};
      12'h0E0: if (WITH_COMMUTATION == 1) bank_answer <= {1'b1, 12'd0, electrical};
      12'h0E8: bank_answer <= {1'b1, 22'd0, WITH_INSTANT[0], WITH_COMMUTATION[0], WITH_FILTER[0],
          4'd0, WITH_VELOCITY[0], WITH_MECHANICAL[0], WITH_PRESET[0]};
      12'h0F4: if (WITH_INSTANT == 1) bank_answer <= {1'b1, 20'd0, input_delay};
      default: ;
    endcase
    {preset, shift, set_turns} <= 0;
    if (rst) begin
      {preset, shift, set_turns, invert_direction, preset_angle, preset_count_low,
          preset_count_high, preset_turns, mechanical_offset, filter_lead, pole_pairs,
          electrical_offset, input_delay} <= 0;
      velocity_filter <= 8;
      position_filter <= 5;
      filter_window <= 10;
      uvw_hysteresis <= 4;
    end else if (bus_store) case ({bus_word, 2'b00})
      12'h014: {set_turns, shift, preset} <= bus_wdata[4:2];
      12'h018: invert_direction <= bus_wdata[2:2];
      12'h030: if (WITH_PRESET == 1) preset_angle <= bus_wdata[31:0];
      12'h034: if (WITH_PRESET == 1) preset_count_low <= bus_wdata[31:0];
      12'h038: if (WITH_PRESET == 1) preset_count_high <= bus_wdata[15:0];
      12'h03C: if (WITH_MECHANICAL == 1) preset_turns <= bus_wdata[31:0];
      12'h040: if (WITH_MECHANICAL == 1) mechanical_offset <= bus_wdata[31:0];
      12'h044: if (WITH_VELOCITY == 1) velocity_filter <= bus_wdata[3:0];
      12'h068: if (WITH_FILTER == 1) position_filter <= bus_wdata[3:0];
      12'h06C: if (WITH_FILTER == 1) filter_window <= bus_wdata[7:0];
      12'h070: if (WITH_FILTER == 1) filter_lead <= bus_wdata[16:0];
      12'h074: if (WITH_COMMUTATION == 1) pole_pairs <= bus_wdata[5:0];
      12'h078: if (WITH_COMMUTATION == 1) electrical_offset <= bus_wdata[15:0];
      12'h07C: if (WITH_COMMUTATION == 1) uvw_hysteresis <= bus_wdata[7:0];
      12'h0F4: if (WITH_INSTANT == 1) if (TUNABLE == 1) input_delay <= bus_wdata[11:0];
      default: ;
    endcase
  end
  // verilog_format: on
  // end generated

  wire clear = rst || restart;
  wire [47:0] preset_count = {preset_count_high, preset_count_low};
  wire [ANGLE_BITS-1:0] filtered_angle;
  wire [COUNT_BITS-1:0] filtered_count;
  wire [15:0] filtered_line;
  wire [31:0] filtered_health, late_health, mechanical_angle, turns, velocity, offset;
  wire [BITS-1:0] origin, late_position, shown, zeroing_value;
  wire [32:0] place_answer;
  wire [ANGLE_BITS+17:0] advance;
  wire [63:0] turn_advance;
  wire placing, zeroing;
  reg [3:1] valid_q;
  reg inverted_q;
  reg [31:0] velocity_q, health_q, serial_q;

  wire [BITS-1:0] preset_value = {preset_count[COUNT_BITS-1:0], preset_angle[31-:ANGLE_BITS]};
  wire hold = HOLDS == 1 && (source_valid || valid_q[2:1] != 0);
  wire turned = invert != inverted_q;
  wire [BITS+17:0] wide_advance = {{COUNT_BITS{advance[ANGLE_BITS+17]}}, advance};

  wire unused = &{preset_count, set_turns, origin, offset, wide_advance};

  assign {bus_answer, invert} = {bank_answer | place_answer, invert_direction};
  assign stepped = turned || WITH_PRESET == 1 && (preset || shift);
  assign turn_stepped = turned || placing || bus_store && bus_word == AT_MECHANICAL_OFFSET[11:2];
  assign {source_valid, source_angle, source_count, source_line, source_health} =
      FILTER_FIRST == 1 ?
      {filtered_valid, filtered_angle, filtered_count, filtered_line, filtered_health} :
      {in_valid, in_angle, in_count, in_line, in_health};

  sincos_delay #(
      .BITS  (BITS + 32),
      .CLOCKS(HOLDS == 1 ? 0 : 3)
  ) align (
      .clk(clk),
      .rst(clear),
      .in ({source_count, source_angle, source_health}),
      .out({late_position, late_health})
  );

  sincos_place #(
      .LINES(LINES),
      .WITH_PRESET(WITH_PRESET)
  ) first_place (
      .clk(clk),
      .rst(rst),
      .bus_word(bus_word),
      .bus_store(bus_store),
      .bus_wdata(bus_wdata),
      .bus_answer(place_answer),
      .restart(restart),
      .mechanical_offset(mechanical_offset),
      .in_homed(source_health[HOMED]),
      .in_angle(mechanical_angle),
      .offset(offset),
      .turn_origin(turn_origin),
      .placing(placing),
      .placed(placed),
      .trusted(trusted)
  );

  sincos_position #(
      .BITS (BITS),
      .HOLDS(HOLDS)
  ) position (
      .clk(clk),
      .rst(clear),
      .invert(invert),
      .preset(preset && WITH_PRESET == 1 && !zeroing),
      .shift(shift && WITH_PRESET == 1 || zeroing),
      .value(zeroing ? zeroing_value : preset_value),
      .in_position(late_position),
      .out_position(shown),
      .origin(origin),
      .hold(hold)
  );

  generate
    if (WITH_FILTER == 1) begin : g_filter
      sincos_filter_stage #(
          .ANGLE_BITS(ANGLE_BITS),
          .COUNT_BITS(COUNT_BITS),
          .LINES(LINES),
          .TRAVEL_BITS(TRAVEL_BITS)
      ) stage (
          .clk(clk),
          .rst(clear),
          .filter(position_filter),
          .window(filter_window),
          .lead(filter_lead),
          .invert(invert),
          .origin(origin),
          .in_valid(in_valid),
          .in_angle(in_angle),
          .in_count(in_count),
          .in_line(in_line),
          .in_health(in_health),
          .out_valid(filtered_valid),
          .out_angle(filtered_angle),
          .out_count(filtered_count),
          .out_line(filtered_line),
          .out_health(filtered_health),
          .out_words(filtered)
      );
    end else begin : g_no_filter
      assign {filtered_valid, filtered_angle, filtered_count, filtered_line} = 0;
      assign {filtered_health, filtered} = 0;
    end

    if (WITH_MECHANICAL == 1) begin : g_mechanical
      sincos_mechanical #(
          .ANGLE_BITS(ANGLE_BITS),
          .LINES(LINES)
      ) mechanical (
          .clk(clk),
          .rst(clear),
          .invert(invert),
          .offset(offset),
          .preset(set_turns),
          .preset_turns(preset_turns),
          .in_angle(source_angle),
          .in_line(source_line),
          .in_count(source_count[$clog2(LINES)+1:0]),
          .out_angle(mechanical_angle),
          .out_turns(turns)
      );
    end else begin : g_no_mechanical
      assign {mechanical_angle, turns} = 0;
    end

    if (WITH_VELOCITY == 1) begin : g_velocity
      wire [BITS-1:0] place = {source_count, source_angle};
      wire unused_count = &place;

      sincos_velocity #(
          .ANGLE_BITS(ANGLE_BITS + TRAVEL_BITS)
      ) velocity_loop (
          .clk(clk),
          .rst(clear),
          .invert(invert),
          .filter(velocity_filter),
          .in_valid(source_valid),
          .in_angle(place[ANGLE_BITS+TRAVEL_BITS-1:0]),
          .out_velocity(velocity)
      );
    end else begin : g_no_velocity
      assign velocity = 0;
    end

    if (WITH_COMMUTATION == 1) begin : g_commutation
      sincos_electrical #(
          .LINES(LINES)
      ) commutation (
          .clk(clk),
          .rst(clear),
          .pole_pairs(pole_pairs),
          .offset(electrical_offset),
          .hysteresis(uvw_hysteresis),
          .in_valid(sample_valid),
          .in_angle(mechanical_angle),
          .in_health(health_q[15:0] | {15'd0, placed} << HOMED),
          .electrical(electrical)
      );
    end else begin : g_no_commutation
      assign electrical = 0;
    end

    if (INDEX_ZEROES == 1) begin : g_index_zero
      sincos_index_zero #(
          .ANGLE_BITS(ANGLE_BITS),
          .COUNT_BITS(COUNT_BITS),
          .LINES(LINES)
      ) index_zero (
          .clk(clk),
          .rst(clear),
          .invert(invert),
          .origin(origin),
          .in_homed(source_health[HOMED]),
          .in_count(source_count),
          .in_line(source_line),
          .shift(zeroing),
          .value(zeroing_value)
      );
    end else begin : g_no_index_zero
      assign {zeroing, zeroing_value} = 0;
    end

    if (WITH_INSTANT == 1) begin : g_instant
      // Every time is short if the period is, and no register can add to it.
      localparam IS_BRIEF = PERIOD > 0 && PERIOD < 16384 && TUNABLE == 0 && FILTER_FIRST == 0;

      wire [17:0] lead = FILTER_FIRST == 1 ? {1'b0, filter_lead} : 18'd0;
      reg  [15:0] delay_clocks_q;
      reg  [17:0] delay_samples_q;

      always @(posedge clk) begin
        delay_clocks_q  <= front_clocks + {4'd0, input_delay};
        delay_samples_q <= front_samples + {8'd0, core_lags, 9'd0} - lead;
      end

      sincos_advance #(
          .ANGLE_BITS(ANGLE_BITS),
          .LINES(LINES),
          .SAMPLE_CLOCKS(COMPARATORS == 1 ? 8 : SAMPLE_CLOCKS),  // no line is counted faster
          .PERIOD(PERIOD),
          .TIME_BITS(IS_BRIEF ? $clog2(4 * PERIOD + 512) : 17),
          .WITH_TURN(WITH_MECHANICAL)
      ) to_instant (
          .clk(clk),
          .rst(clear),
          .delay_clocks(delay_clocks_q),
          .delay_samples(delay_samples_q),
          .entering(entering),
          .in_valid(source_valid),
          .in_position({source_count[17:0], source_angle} ^ {(ANGLE_BITS + 18) {invert}}),
          .in_health(source_health[15:0]),
          .in_turned(turned),
          .advance(advance),
          .turn_advance(turn_advance),
          .known(instant_known)
      );
    end else begin : g_no_instant
      wire unused_delay = &{entering, front_clocks, front_samples, core_lags, input_delay};

      assign {advance, turn_advance, instant_known} = 1;
    end
  endgenerate

  always @(posedge clk) begin
    {sample_valid, valid_q, inverted_q} <= {valid_q, source_valid, invert};
    if (!hold) health_q <= late_health;
    velocity_q <= late_health[STALLED] ? 32'd0 : velocity;
    if (valid_q[3]) serial_q <= serial_q + 32'd1;
    if (rst) inverted_q <= 1'b0;
    if (clear) {sample_valid, valid_q, health_q, velocity_q, serial_q} <= 0;
  end

  assign sample = {serial_q, health_q, velocity_q, turns, mechanical_angle, position_words(shown)};
  assign instant = {
    serial_q,
    health_q & ~({31'd0, !instant_known} << LOCKED),
    velocity_q,
    sample[159:96] + turn_advance,
    position_words(shown + wide_advance[BITS-1:0])
  };

endmodule

`default_nettype wire
