// Multiplies an update's error by each parameter's shape, and integrates.
//
// An update moves one stage per sample, and reaches `values` on the fifth, unless `drop` comes
// first. Each parameter has a *lane* for that. FOLDED, they take turns in one; see sincos_turns.
//
// rates, load_values, values  five words, in the order of sincos_correct
// loaded      a load has come during this sample's turns, and overrides what is left of them
// learn       the update trains the ellipse, at the rates halved `offset_halvings` and `halvings` times
// rescale, slot, factor, scale_shift  from sincos_level_control
// shear_*, ramping, training, add  with sincos_channel_delay; `shears`: it has a shear_change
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
    parameter TAG_BITS = 1,
    parameter FOLDED = 0
) (
    input wire clk,
    input wire rst,
    input wire freeze,
    input wire [19:0] rates,
    input wire load,
    input wire loaded,
    input wire [119:0] load_values,
    input wire to_nominal,
    input wire drop,
    input wire [4:0] turn,
    input wire turning,
    input wire by_distance,
    input wire learn,
    input wire [3:0] offset_halvings,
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
    input wire training,
    input wire shears,
    input wire [BITS+9:0] shear_change,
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
  localparam LANES = FOLDED != 0 ? 1 : 5;
  localparam ERROR_BITS = BITS - 3, FRACTION = BITS + 8, WIDEST_STEP = FRACTION + 2;
  localparam WEIGHTED_BITS = ERROR_BITS + WEIGHT_BITS, PRODUCT_BITS = BITS + 7;
  localparam DUE_BITS = TAG_BITS + 4;

  // floor(log2(gain)), 0 to 3.
  function [1:0] exponent(input [3:1] whole);
    exponent = whole[3] ? 2'd3 : whole[2] ? 2'd2 : {1'b0, whole[1]};
  endfunction

  // At the highest rate, a step stays under 2 for this gain, 1 for the shear, and else 1/2.
  function integer step_bits(input integer param);
    step_bits = FRACTION + (param == GAIN_SIN ? 2 : param == SHEAR ? 1 : 0);
  endfunction

  // The level goes first, since it reads a word that a later turn changes.
  wire [4:0] own_turn = {turn[4], turn[0], turn[3:1]};
  wire tick = turn[4];
  wire [3:0] exponents = {exponent(values[24*GAIN_COS+20+:3]), exponent(values[24*GAIN_SIN+20+:3])};
  wire [3:0] first_exponents;

  sincos_hold #(
      .BITS(4),
      .CLOCKS(5 - LANES),
      .SAMPLE_CLOCKS(5)
  ) exponent_hold (
      .clk(clk),
      .rst(1'b0),
      .valid(turn[0]),
      .in(exponents),
      .out(first_exponents)
  );

  // ---- The four updates inside the lanes, the oldest on top

  reg [3:0] add_q, run_q, skip_q, level_step_q;
  reg [4*DUE_BITS-1:0] tags_q;

  always @(posedge clk) begin
    if (rst || drop) {add_q, run_q, skip_q} <= 12'd0;
    else if (tick)
      {add_q, run_q, skip_q} <= {
        add_q[2:0], learn || rescale || shears, run_q[2:0], run, skip_q[2:0], skip
      };
    if (tick) begin
      level_step_q <= {level_step_q[2:0], rescale || !by_distance};
      tags_q <= {tags_q[3*DUE_BITS-1:0], first_exponents, tag};
    end
  end

  // A load or a restart in this clock needs no term here: it overrides the sum.
  wire adding = add_q[3] && !freeze && !loaded;
  wire [4:0] adds = adding ? own_turn & {1'b1, level_step_q[3], 3'b111} : 5'd0;

  assign add = adds[SHEAR];
  assign due_run = run_q[3] && !drop;
  assign due_skip = skip_q[3] && !drop;
  assign {due_exponents, due_tag} = tags_q[3*DUE_BITS+:DUE_BITS];

  // ---- What the lanes multiply: the weighted error, or in the level's lane the word to be scaled

  // Unless it is kept, Yosys 0.71 takes weighted_q into two iCE40 multipliers, and one loses it.
  (* keep *) reg [WEIGHTED_BITS-1:0] weighted_q;
  reg [BITS:0] weighted_3_q, weighted_4_q;
  reg signed [ERROR_BITS-1:0] error_q;
  reg [WEIGHT_BITS-1:0] weight_q, word_weight_q;
  reg signed [BITS:0] word_1_q, word_2_q;  // a word is Q5.(BITS-4)
  wire signed [WEIGHTED_BITS-1:0] weighted_d = error_q * $signed({1'b0, weight_q});
  wire levels_turn = FOLDED == 0 || own_turn[GAIN_COS];
  wire [BITS:0] word =
      slot[1] ? (slot[0] ? values[95-:BITS+1] : values[71-:BITS+1])
              : (slot[0] ? values[47-:BITS+1] : values[23-:BITS+1]);

  always @(posedge clk) begin
    if (tick) begin
      error_q <= error;
      weight_q <= run ? weight : 1;
      weighted_q <= FOLDED != 0 && WEIGHT_BITS == 1 ? 0 : weighted_d;  // 0 if unused
      weighted_3_q <= {
        {(5 - WEIGHT_BITS) {weighted_q[WEIGHTED_BITS-1]}}, weighted_q[WEIGHTED_BITS-2:0]
      };
      weighted_4_q <= weighted_3_q;
    end
    if (turning) begin
      word_1_q <= by_distance && levels_turn ? word : {{4{error[ERROR_BITS-1]}}, error};
      word_weight_q <= run && !levels_turn ? weight : 1;
      word_2_q <= word_1_q * $signed({1'b0, word_weight_q});
    end
  end

  assign due_error = weighted_4_q;

  // ---- The lanes

  wire [FRACTION-1:0] level_change;
  wire [LANES*(WIDEST_STEP+1)-1:0] besides;  // each with a carry below
  wire [LANES*WIDEST_STEP-1:0] steps;
  wire [LANES*PRODUCT_BITS-1:0] products;
  wire unused = &{weighted_q, steps, products};

  sincos_side_steps #(
      .FRACTION(FRACTION),
      .LANES(LANES)
  ) side_steps (
      .clk(clk),
      .rst(rst),
      .turn(turn),
      .turning(turning),
      .rescale(rescale),
      .level_change(level_change),
      .shear_change(shear_change),
      .besides(besides)
  );

  genvar lane, param;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
      localparam SCALES = FOLDED != 0 || lane == GAIN_COS;
      localparam FACTOR_BITS = SCALES ? BITS + 1 : WEIGHTED_BITS, OPERAND_BITS = SCALES ? 16 : 14;
      localparam STEP_BITS = FOLDED != 0 ? WIDEST_STEP : step_bits(lane);

      wire enable;
      wire [5:0] shift;
      wire [6:0] shape;
      wire [10:0] basis;
      wire [FACTOR_BITS-1:0] multiplicand;
      wire [FACTOR_BITS+OPERAND_BITS-1:0] product;
      wire [STEP_BITS-1:0] gradient_step, step;
      wire [WIDEST_STEP:0] beside = besides[(WIDEST_STEP+1)*lane+:WIDEST_STEP+1];
      wire [STEP_BITS-1:0] step_d =
          gradient_step + beside[STEP_BITS:1] + {{(STEP_BITS - 1) {1'b0}}, beside[0]};
      wire [PRODUCT_BITS+STEP_BITS-1:0] result_d = {product[DRIFT_SHIFT+:PRODUCT_BITS], step_d};
      wire unused_bits = &{product, beside};

      // A shared lane looks the shape up a turn ahead.
      sincos_basis #(
          .ROM(FOLDED)
      ) shapes (
          .clk(clk),
          .param(FOLDED != 0 ? {turn[3], !(|turn[3:0]), turn[2:0]} : 5'd1 << lane),
          .first_phase(first_phase),
          .second_phase(second_phase),
          .by_distance(by_distance),
          .boost(boost),
          .basis(shape)
      );

      sincos_rate #(
          .DRIFT_SHIFT(DRIFT_SHIFT)
      ) operands (
          .param(FOLDED != 0 ? own_turn : 5'd1 << lane),
          .rates(rates),
          .exponents(exponents),
          .by_distance(by_distance),
          .learn(learn),
          .run(run),
          .offset_halvings(offset_halvings),
          .halvings(halvings),
          .weak_signal(weak_signal),
          .ramping(ramping),
          .training(training),
          .shape(shape),
          .factor(factor),
          .scale_shift(scale_shift),
          .enable(enable),
          .shift(shift),
          .basis(basis)
      );

      sincos_gradient #(
          .ERROR_BITS(FACTOR_BITS),
          .BASIS_BITS(11),
          .OPERAND_BITS(OPERAND_BITS),
          .SPARE_BITS(SCALES ? 0 : 1),
          .STEP_BITS(STEP_BITS)
      ) gradient (
          .clk(clk),
          .tick(turning),
          .enable(enable),
          .shift(shift),
          .basis(basis),
          .error(multiplicand),
          .product(product),
          .step(gradient_step)
      );

      if (SCALES) begin : g_level
        assign {multiplicand, level_change} = {word_2_q, gradient_step[FRACTION-1:0]};
      end else begin : g_ripple
        assign multiplicand = weighted_q;
      end

      // A result falls due four samples after it began. In a shared lane that is 16 turns later.
      wire [PRODUCT_BITS+STEP_BITS-1:0] result;

      if (FOLDED != 0) begin : g_queue
        sincos_ram_delay #(
            .BITS (PRODUCT_BITS + STEP_BITS),
            .STEPS(17)
        ) queue (
            .clk(clk),
            .rst(rst),
            .clear(1'b0),
            .step(turning),
            .in(result_d),
            .out(result)
        );
      end else begin : g_register
        reg [PRODUCT_BITS+STEP_BITS-1:0] result_q;
        always @(posedge clk) if (tick) result_q <= result_d;
        assign result = result_q;
      end

      assign {products[PRODUCT_BITS*lane+:PRODUCT_BITS], step} = result;
      assign steps[WIDEST_STEP*lane+:WIDEST_STEP] = {
        {(WIDEST_STEP - STEP_BITS + 1) {step[STEP_BITS-1]}}, step[STEP_BITS-2:0]
      };
    end

    // ---- The parameters

    for (param = 0; param <= SHEAR; param = param + 1) begin : g_param
      localparam IS_GAIN = param == GAIN_SIN || param == GAIN_COS;
      localparam LANE = param % LANES, STEP_BITS = step_bits(param);

      // A gain stops at 14, which leaves room for the table's share below 16.
      sincos_parameter #(
          .FRACTION(FRACTION),
          .STEP_BITS(STEP_BITS),
          .LOW(IS_GAIN ? 8 : -16),
          .HIGH(IS_GAIN ? 224 : 16),
          .NOMINAL(IS_GAIN ? 20 : 0)
      ) accumulator (
          .clk(clk),
          .rst(rst || to_nominal),
          .load(load),
          .load_value(load_values[24*param+:24]),
          .add(adds[param]),
          .step(steps[WIDEST_STEP*LANE+:STEP_BITS]),
          .value(values[24*param+:24])
      );

      if (param != GAIN_COS) begin : g_product
        sincos_hold #(
            .BITS(PRODUCT_BITS),
            .CLOCKS(param == SHEAR ? 0 : 5 - LANES),
            .SAMPLE_CLOCKS(5)
        ) until_the_last_turn (
            .clk(clk),
            .rst(1'b0),
            .valid(own_turn[param]),
            .in(products[PRODUCT_BITS*LANE+:PRODUCT_BITS]),
            .out(due_products[PRODUCT_BITS*(param==SHEAR?GAIN_COS : param)+:PRODUCT_BITS])
        );
      end
    end
  endgenerate

  assign shear_step = steps[WIDEST_STEP*(LANES-1)+:FRACTION+1];

endmodule

`default_nettype wire
