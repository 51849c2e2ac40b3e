// Multiplies an update's error by each parameter's shape, and integrates.
//
// An update moves one stage per `tick`, and reaches `values` on the fifth, unless `drop` comes first.
//
// rates, load_values, values  five words, in the order of sincos_correct
// learn       the update trains the ellipse, at the rates halved `halvings` times
// rescale, slot, factor, scale_shift  from sincos_level_control
// shear_*, ramping, add  with sincos_channel_delay; `shears`: the update has a shear_change
// run, skip   it is for the table, with `weight` and `tag`. With `learn` as well, the ellipse follows
//             a drift, by the table's own products times 2^(DRIFT_SHIFT - 8).
// due_*       such an update as it falls due: error * weight, and that times the basis of each
//             parameter but gain_cos; due_exponents are those of the two gains
`timescale 1ns / 1ps
`default_nettype none

module sincos_observer #(
    parameter BITS = 16,  // of the corrected signals
    parameter WEIGHT_BITS = 1,
    parameter DRIFT_SHIFT = 0,  // up to 6
    parameter TAG_BITS = 1
) (
    input wire clk,
    input wire rst,
    input wire freeze,
    input wire [19:0] rates,
    input wire load,
    input wire [119:0] load_values,
    input wire to_nominal,
    input wire drop,
    input wire tick,
    input wire by_distance,
    input wire learn,
    input wire [3:0] halvings,
    input wire boost,
    input wire weak_signal,
    input wire [BITS-4:0] error,
    input wire [5:0] first_phase,
    input wire [4:0] second_phase,
    input wire rescale,
    input wire [1:0] slot,
    input wire [10:0] factor,
    input wire [2:0] scale_shift,
    input wire ramping,
    input wire shears,
    input wire [BITS+8:0] shear_change,
    output wire [BITS+8:0] shear_step,
    output wire add,
    input wire run,
    input wire skip,
    input wire [WEIGHT_BITS-1:0] weight,
    input wire [TAG_BITS-1:0] tag,
    output wire [119:0] values,
    output wire due_run,
    output wire due_skip,
    output wire [3:0] due_exponents,
    output wire [TAG_BITS-1:0] due_tag,
    output wire [BITS:0] due_error,
    output wire [4*(BITS+7)-1:0] due_products
);

  localparam GAIN_SIN = 2, GAIN_COS = 3, SHEAR = 4;
  localparam ERROR_BITS = BITS - 3, FRACTION = BITS + 8;
  // A rescale moves a gain by under 1/2, and an offset by under 1/16.
  localparam CHANGE_BITS = FRACTION, OFFSET_CHANGE_BITS = FRACTION - 3;
  localparam WEIGHTED_BITS = ERROR_BITS + WEIGHT_BITS, PRODUCT_BITS = BITS + 7;
  localparam [3:0] RAMP_HALVINGS = 5;  // of the shear's rate, at least, while it lags the speed
  localparam DUE_BITS = TAG_BITS + 4;
  localparam [3:0] FASTEST_PER_SAMPLE = 6;  // above this rate, the loop's delay makes it unstable

  // floor(log2(gain)), 0 to 3. A gain's steps scale with it, so weak signals learn as fast.
  function [1:0] exponent(input [3:1] whole);
    exponent = whole[3] ? 2'd3 : whole[2] ? 2'd2 : {1'b0, whole[1]};
  endfunction

  wire [1:0] exponent_sin = exponent(values[24*GAIN_SIN+20+:3]);
  wire [1:0] exponent_cos = exponent(values[24*GAIN_COS+20+:3]);

  // ---- The four updates inside the gradients, the oldest on top

  reg [3:0] add_q, run_q, skip_q;
  reg [1:0] scaled_q;
  reg [2:0] own_step_q;
  reg [4*DUE_BITS-1:0] tags_q;

  always @(posedge clk) begin
    if (rst || drop) {add_q, run_q, skip_q} <= 12'd0;
    else if (tick)
      {add_q, run_q, skip_q} <= {
        add_q[2:0], learn || rescale || shears, run_q[2:0], run, skip_q[2:0], skip
      };

    if (tick) begin
      scaled_q <= {scaled_q[0], rescale};
      own_step_q <= {own_step_q[1:0], rescale || !by_distance};
      tags_q <= {tags_q[3*DUE_BITS-1:0], exponent_cos, exponent_sin, tag};
    end
  end

  // A load or a restart needs no term here: it overrides the sum.
  assign add = tick && add_q[3] && !freeze;

  assign due_run = run_q[3] && !drop;
  assign due_skip = skip_q[3] && !drop;
  assign {due_exponents, due_tag} = tags_q[3*DUE_BITS+:DUE_BITS];

  // Unless it is kept, Yosys 0.71 takes weighted_q into two iCE40 multipliers, and one loses it.
  (* keep *) reg [WEIGHTED_BITS-1:0] weighted_q;
  reg [BITS:0] weighted_3_q, weighted_4_q;
  reg signed [ERROR_BITS-1:0] error_q;
  reg [WEIGHT_BITS-1:0] weight_q;
  reg [BITS:0] word_1_q, word_2_q;  // what the level scales, Q5.(BITS-4), or the paper's error

  wire signed [WEIGHTED_BITS-1:0] weighted_d = error_q * $signed({1'b0, weight_q});
  wire [BITS:0] word =
      slot[1] ? (slot[0] ? values[95-:BITS+1] : values[71-:BITS+1])
              : (slot[0] ? values[47-:BITS+1] : values[23-:BITS+1]);

  always @(posedge clk) begin
    if (tick) begin
      error_q <= error;
      weight_q <= run ? weight : 1;
      weighted_q <= weighted_d;
      weighted_3_q <= {
        {(5 - WEIGHT_BITS) {weighted_q[WEIGHTED_BITS-1]}}, weighted_q[WEIGHTED_BITS-2:0]
      };
      weighted_4_q <= weighted_3_q;
      word_1_q <= by_distance ? word : {{4{error[ERROR_BITS-1]}}, error};
      word_2_q <= word_1_q;
    end
  end

  assign due_error = weighted_4_q;

  // ---- The parameters

  wire [34:0] basis;
  wire [CHANGE_BITS-1:0] change;
  // A round's first three changes wait for its last, and are 0 for any other update.
  wire [CHANGE_BITS-1:0] offset_change = {
    {3{change[OFFSET_CHANGE_BITS-1]}}, change[OFFSET_CHANGE_BITS-1:0]
  };
  reg [2*CHANGE_BITS-1:0] earlier_q;
  reg [3*CHANGE_BITS-1:0] changes_q;

  always @(posedge clk) begin
    if (tick) earlier_q <= {offset_change, earlier_q[CHANGE_BITS+:CHANGE_BITS]};
    if (tick) changes_q <= scaled_q[1] ? {change, earlier_q} : 0;
  end

  sincos_basis basis_table (
      .first_phase(first_phase),
      .second_phase(second_phase),
      .by_distance(by_distance),
      .boost(boost),
      .basis(basis)
  );

  genvar param;
  generate
    for (param = 0; param <= SHEAR; param = param + 1) begin : g_param
      localparam IS_GAIN = param == GAIN_SIN || param == GAIN_COS;
      // At the highest rate, a step stays under 2 for this gain, 1 for the shear, and else 1/2.
      localparam STEP_BITS = FRACTION + (param == GAIN_SIN ? 2 : param == SHEAR ? 1 : 0);

      wire [3:0] asked = rates[4*param+:4];
      wire [3:0] rate = by_distance || asked < FASTEST_PER_SAMPLE ? asked : FASTEST_PER_SAMPLE;
      wire [STEP_BITS-1:0] gradient_step;
      reg [STEP_BITS-1:0] step_q;

      if (param == GAIN_COS) begin : g_level
        // The basis takes part of the exponent, which keeps every shift under 8.
        wire [10:0] wave = {{4{basis[7*param+6]}}, basis[7*param+:7]};
        wire [10:0] paper_basis = exponent_cos[1] ? wave << 2 : wave;
        wire [2:0] paper_shift = rate[2:0] + {2'd0, exponent_cos[0]};
        wire enable = rate != 4'd0 && (by_distance || learn);
        wire [BITS+16:0] unused_product;

        sincos_gradient #(
            .ERROR_BITS(BITS + 1),
            .BASIS_BITS(11),
            .OPERAND_BITS(16),
            .STEP_BITS(STEP_BITS)
        ) gradient (
            .clk(clk),
            .tick(tick),
            .enable(1'b1),
            .shift({3'd0, by_distance ? scale_shift : paper_shift}),
            .basis(!enable ? 11'd0 : by_distance ? factor : paper_basis),
            .error(word_2_q),
            .product(unused_product),
            .step(gradient_step)
        );

        assign change = gradient_step;

        always @(posedge clk) if (tick) step_q <= own_step_q[2] ? gradient_step : 0;
      end else begin : g_ripple
        localparam LANE = param == SHEAR ? GAIN_COS : param;

        // The sine's gain takes the whole of the ratio's step. A small circle shows less shape.
        wire [2:0] own = param == GAIN_SIN ? {1'b0, exponent_sin} + {2'd0, by_distance} : 3'd0;
        wire [2:0] doublings = own + {2'd0, param >= GAIN_SIN && by_distance && weak_signal};
        wire lagging = param == SHEAR && ramping && halvings < RAMP_HALVINGS;
        wire [3:0] slowing = !by_distance ? 4'd0 : (lagging ? RAMP_HALVINGS : halvings) + 4'd2;
        wire [4:0] slowed = {1'b0, rate} - {1'b0, slowing};  // signed
        wire [5:0] shift = {slowed[4], slowed} + {3'd0, doublings};
        wire [WEIGHTED_BITS+13:0] product;
        reg [PRODUCT_BITS-1:0] product_q;
        wire [STEP_BITS-1:0] beside;  // what the level or the speed changes
        wire unused = &product;

        if (param == SHEAR) begin : g_speed
          assign {beside, shear_step} = {shear_change, step_q};
        end else begin : g_scaled
          localparam TOP = CHANGE_BITS * (param + 1) - 1;

          assign beside = {
            {(STEP_BITS - CHANGE_BITS + 1) {changes_q[TOP]}}, changes_q[TOP-1-:CHANGE_BITS-1]
          };
        end

        sincos_gradient #(
            .ERROR_BITS(WEIGHTED_BITS),
            .SPARE_BITS(1),
            .STEP_BITS (STEP_BITS)
        ) gradient (
            .clk(clk),
            .tick(tick),
            .enable(learn && rate != 4'd0 && (by_distance || param != SHEAR)),
            .shift(run ? DRIFT_SHIFT[5:0] : shift),
            .basis(basis[7*param+:7]),
            .error(weighted_q),
            .product(product),
            .step(gradient_step)
        );

        always @(posedge clk) begin
          if (tick) begin
            product_q <= product[DRIFT_SHIFT+:PRODUCT_BITS];
            step_q <= gradient_step + beside;
          end
        end

        assign due_products[PRODUCT_BITS*LANE+:PRODUCT_BITS] = product_q;
      end

      // A gain stops at 14, which leaves room for the table's share below 16.
      sincos_parameter #(
          .FRACTION(FRACTION),
          .STEP_BITS(STEP_BITS),
          .LOW(IS_GAIN ? 8 : -16),
          .HIGH(IS_GAIN ? 224 : 16),
          .NOMINAL(IS_GAIN ? 20 : 0)
      ) accumulator (
          .clk(clk),
          .rst(rst || (to_nominal && !load)),
          .load(load),
          .load_value(load_values[24*param+:24]),
          .add(add),
          .step(step_q),
          .value(values[24*param+:24])
      );
    end
  endgenerate

endmodule

`default_nettype wire
