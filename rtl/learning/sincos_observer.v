// Correlates the radius's ripple with each parameter's shape, and integrates.
//
// An update is what is learned from one sample; sincos_update and sincos_supervisor describe its
// parts. It arrives on update_valid, waits in a queue, and from there moves one stage per `tick`,
// so it reaches the parameters DELAY + 7 samples after its own. An update marked disturbed cancels
// the four ahead of it; `cancel` with a tick, `load_table` and `load` cancel all.
//
// rates, load_values, values  five words, in the order of sincos_correct
// reported   what the level would add to the offsets and gains, Q5.19, while the table is active
// due_*      an update for the table, as it falls due: error * weight, and that times the basis of
//            each parameter but gain_cos
// due_tag    {unsteady, sloped, exponents of the gains, weight, tag}
`timescale 1ns / 1ps
`default_nettype none

module sincos_observer #(
    parameter BITS = 16,  // of the corrected signals
    parameter DELAY = 33,
    parameter AVERAGED_LINES = 0,  // of sincos_schedule
    parameter WEIGHT_BITS = 1,
    parameter TAG_BITS = 1
) (
    input wire clk,
    input wire rst,
    input wire freeze,
    input wire [19:0] rates,
    input wire [7:0] limit_lock,
    input wire load,
    input wire [119:0] load_values,
    input wire load_table,
    input wire update_valid,
    input wire [16:0] update_flags,  // in the order in which they leave the queue below
    input wire [BITS-4:0] update_error,
    input wire [10:0] update_level,
    input wire [5:0] update_first_phase,
    input wire [4:0] update_second_phase,
    input wire [WEIGHT_BITS-1:0] update_weight,
    input wire [TAG_BITS-1:0] update_tag,
    input wire tick,
    input wire cancel,
    output wire [119:0] values,
    output wire [95:0] reported,
    output wire settled,
    output wire table_active,
    output wire due_run,
    output wire due_skip,
    output reg [BITS+WEIGHT_BITS-4:0] due_error,
    output wire [4*(BITS+WEIGHT_BITS+3)-1:0] due_products,
    output wire [WEIGHT_BITS+TAG_BITS+5:0] due_tag
);

  localparam GAIN_SIN = 2, GAIN_COS = 3, SHEAR = 4;
  localparam HAS_TABLE = AVERAGED_LINES != 0;
  localparam ERROR_BITS = BITS - 3, STEP_BITS = BITS + 11, FRACTION = BITS + 8;
  localparam WEIGHTED_BITS = ERROR_BITS + WEIGHT_BITS, PRODUCT_BITS = WEIGHTED_BITS + 6;
  localparam DUE_TAG_BITS = WEIGHT_BITS + TAG_BITS + 6;

  wire offered, line, done, steep, by_distance, sample, disturbed, reacquire, restart;
  wire tracking, fast, slow, may_run, may_skip, sloped, changing, backward;
  wire [ERROR_BITS-1:0] error;
  wire [10:0] level;
  wire [5:0] first_phase;
  wire [4:0] second_phase;
  wire [WEIGHT_BITS-1:0] weight;
  wire [TAG_BITS-1:0] tag;

  wire to_nominal = tick && restart && !cancel && !freeze;
  wire drop_all = load || load_table || (tick && cancel) || to_nominal;
  wire drop_ahead = drop_all || (tick && disturbed);

  sincos_sample_queue #(
      .BITS (39 + ERROR_BITS + WEIGHT_BITS + TAG_BITS),
      .DELAY(DELAY)
  ) queue (
      .clk(clk),
      .rst(rst),
      .flush(drop_all),
      .write(update_valid),
      .in({
        {update_flags, update_error, update_level},
        {update_first_phase, update_second_phase, update_weight, update_tag}
      }),
      .tick(tick),
      .out({
        {offered, line, done, steep, by_distance, sample, disturbed, reacquire, restart},
        {tracking, fast, slow, may_run, may_skip, sloped, changing, backward, error, level},
        {first_phase, second_phase, weight, tag}
      })
  );

  // ---- How fast to learn

  wire tripped, held, wary, stroke_held, left_out, unsteady;
  wire due, significant, agreeing, long_agreeing, unsettled, shrinking;
  wire [3:0] halvings;
  wire take = offered && !held;

  // While acquiring, the ripple is large enough to pass for a slope.
  wire disarm = rst || load || (tick && by_distance && !tracking);

  sincos_slope_guard slope_guard (
      .clk(clk),
      .rst(disarm),
      .tick(tick),
      .steep(steep),
      .line(line),
      .done(done),
      .tripped(tripped),
      .held(held),
      .wary(wary)
  );

  // The correlator goes on meanwhile, so that the lock ends if the held parameters stop fitting.
  sincos_stroke_guard stroke_guard (
      .clk(clk),
      .rst(disarm),
      .tick(tick),
      .line(line),
      .backward(backward),
      .sloped(sloped),
      .changing(changing),
      .averaged(settled && |halvings[3:2]),  // above 1/16, the rates leave them too rough
      .held(stroke_held)
  );

  sincos_correlator correlator (
      .clk(clk),
      .rst(rst || drop_all),
      .limit_lock(limit_lock),
      .settled(settled),
      .tick(tick),
      .take(take),
      .done(done),
      .error(error[ERROR_BITS-1-:13]),
      .first_phase(first_phase),
      .second_phase(second_phase),
      .due(due),
      .significant(significant),
      .agreeing(agreeing),
      .long_agreeing(long_agreeing),
      .unsettled(unsettled),
      .shrinking(shrinking)
  );

  sincos_schedule #(
      .AVERAGED_LINES(AVERAGED_LINES)
  ) schedule (
      .clk(clk),
      .rst(rst),
      .freeze(freeze),
      .load(load),
      .load_table(load_table),
      .tick(tick),
      .line(line),
      .tracking(tracking),
      .fast(fast),
      .slow(slow),
      .sloped(sloped),
      .near_level(level[10:8] == {3{level[10]}}),
      .reacquire(reacquire),
      .to_nominal(restart),
      .due(due),
      .significant(significant),
      .agreeing(agreeing),
      .long_agreeing(long_agreeing),
      .unsettled(unsettled),
      .shrinking(shrinking),
      .tripped(tripped),
      .wary(wary),
      .halvings(halvings),
      .left_out(left_out),
      .settled(settled),
      .unsteady(unsteady),
      .table_active(table_active)
  );

  // floor(log2(gain)), 0 to 3. A gain's steps scale with it, so weak signals learn as fast.
  function [1:0] exponent(input [3:1] whole);
    exponent = whole[3] ? 2'd3 : whole[2] ? 2'd2 : {1'b0, whole[1]};
  endfunction

  wire [ 1:0] exponent_sin = exponent(values[24*GAIN_SIN+20+:3]);
  wire [ 1:0] exponent_cos = exponent(values[24*GAIN_COS+20+:3]);
  wire [ 1:0] slot;
  wire [10:0] factor;
  wire [ 5:0] scale_shift;
  wire waiting, rescale, report;

  sincos_level_control level_control (
      .clk(clk),
      .rst(rst),
      .abandon(drop_all),
      .rate(rates[4*GAIN_COS+:4]),
      .tick(tick),
      .by_distance(by_distance),
      .take(take),
      .tracking(tracking),
      .slow(slow),
      .large_error(due && unsettled),
      .level(level),
      .table_active(table_active),
      .may_report(exponent_sin != 2'd3 && exponent_cos != 2'd3),
      .waiting(waiting),
      .slot(slot),
      .factor(factor),
      .shift(scale_shift),
      .rescale(rescale),
      .report(report)
  );

  wire paused = table_active || waiting || stroke_held || left_out;
  wire learn = by_distance ? take && !paused : sample;
  wire run = may_run && table_active;
  wire skip = may_skip && table_active;
  // Where the loop's delay spans lines, the full rate would ring.
  wire [3:0] slowed = halvings | {3'd0, fast && halvings == 4'd0};
  wire [5:0] scheduled = by_distance ? 6'd62 - {2'd0, slowed} : 6'd0;  // signed
  wire weak_signal = level[10:9] == 2'b10;

  // ---- The four updates inside the gradients, the oldest on top

  reg [3:0] add_q, report_q, run_q, skip_q;
  reg [1:0] scaled_q;
  reg [2:0] own_step_q;
  reg [4*DUE_TAG_BITS-1:0] tags_q;
  wire [DUE_TAG_BITS-1:0] tag_d = {unsteady, sloped, exponent_cos, exponent_sin, weight, tag};

  always @(posedge clk) begin
    if (rst || drop_ahead) {add_q[3:1], report_q[3:1], run_q[3:1], skip_q[3:1]} <= 12'd0;
    else if (tick)
      {add_q[3:1], report_q[3:1], run_q[3:1], skip_q[3:1]} <= {
        add_q[2:0], report_q[2:0], run_q[2:0], skip_q[2:0]
      };

    if (rst || drop_all) {add_q[0], report_q[0], run_q[0], skip_q[0]} <= 4'd0;
    else if (tick)
      {add_q[0], report_q[0], run_q[0], skip_q[0]} <= {learn || rescale, report, run, skip};

    if (tick) begin
      scaled_q <= {scaled_q[0], rescale || report};
      own_step_q <= {own_step_q[1:0], rescale || report || !by_distance};
      tags_q <= {tags_q[3*DUE_TAG_BITS-1:0], tag_d};
    end
  end

  // A load or a restart needs no term here: it overrides the sum.
  wire add = tick && add_q[3] && !cancel && !disturbed && !freeze;

  assign due_run  = run_q[3] && !drop_ahead;
  assign due_skip = skip_q[3] && !drop_ahead;
  assign due_tag  = tags_q[3*DUE_TAG_BITS+:DUE_TAG_BITS];

  // Unless it is kept, Yosys 0.71 takes weighted_q into two iCE40 multipliers, and one loses it.
  (* keep *) reg [WEIGHTED_BITS-1:0] weighted_q, weighted_3_q;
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
      weight_q <= HAS_TABLE && run ? weight : 1;
      {due_error, weighted_3_q, weighted_q} <= {weighted_3_q, weighted_q, weighted_d};
      word_1_q <= by_distance ? word : {{4{error[ERROR_BITS-1]}}, error};
      word_2_q <= word_1_q;
    end
  end

  // ---- The parameters

  wire [34:0] basis;
  wire [STEP_BITS-1:0] change;
  // A round's first three changes wait for its last, and are 0 for any other update.
  reg [2*STEP_BITS-1:0] earlier_q;
  reg [3*STEP_BITS-1:0] changes_q;
  wire [4*STEP_BITS-1:0] changes = {{STEP_BITS{1'b0}}, changes_q};  // none for the shear

  always @(posedge clk) begin
    if (tick) earlier_q <= {change, earlier_q[STEP_BITS+:STEP_BITS]};
    if (tick) changes_q <= scaled_q[1] ? {change, earlier_q} : 0;
  end

  sincos_basis basis_table (
      .first_phase(first_phase),
      .second_phase(second_phase),
      .by_distance(by_distance),
      .basis(basis)
  );

  genvar param;
  generate
    for (param = 0; param <= SHEAR; param = param + 1) begin : g_param
      localparam IS_GAIN = param == GAIN_SIN || param == GAIN_COS;

      wire [3:0] rate = rates[4*param+:4];
      wire [STEP_BITS-1:0] gradient_step;
      reg [STEP_BITS-1:0] step_q;

      if (param == GAIN_COS) begin : g_level
        wire [6:0] paper_basis = basis[7*param+:7];
        wire [BITS+16:0] unused_product;

        sincos_gradient #(
            .ERROR_BITS(BITS + 1),
            .BASIS_BITS(11),
            .OPERAND_BITS(16),
            .STEP_BITS(STEP_BITS)
        ) gradient (
            .clk(clk),
            .tick(tick),
            .enable(rate != 4'd0 && (by_distance ? rates[{1'b0, slot, 2'd0}+:4] != 4'd0 : sample)),
            .shift(by_distance ? scale_shift : {2'd0, rate} + {4'd0, exponent_cos}),
            .basis(by_distance ? factor : {{4{paper_basis[6]}}, paper_basis}),
            .error(word_2_q),
            .product(unused_product),
            .step(gradient_step)
        );

        assign change = gradient_step;

        always @(posedge clk) if (tick) step_q <= own_step_q[2] ? gradient_step : 0;
      end else begin : g_ripple
        localparam LANE = param == SHEAR ? GAIN_COS : param;

        // The sine's gain takes the whole of the ratio's step. A small circle shows less shape.
        wire [2:0] boost = (param == GAIN_SIN ? {1'b0, exponent_sin} + {2'd0, by_distance} : 3'd0)
            + {2'd0, param >= GAIN_SIN && by_distance && weak_signal};
        wire [WEIGHTED_BITS+13:0] product;
        reg [PRODUCT_BITS-1:0] product_q;
        wire unused = &product;

        sincos_gradient #(
            .ERROR_BITS(WEIGHTED_BITS),
            .SPARE_BITS(1),
            .STEP_BITS (STEP_BITS)
        ) gradient (
            .clk(clk),
            .tick(tick),
            .enable(learn && rate != 4'd0 && (by_distance || param != SHEAR)),
            .shift(run ? 6'd0 : {2'd0, rate} + {3'd0, boost} + scheduled),
            .basis(basis[7*param+:7]),
            .error(weighted_q),
            .product(product),
            .step(gradient_step)
        );

        always @(posedge clk) begin
          if (tick) begin
            product_q <= product[PRODUCT_BITS-1:0];
            step_q <= gradient_step + changes[STEP_BITS*LANE+:STEP_BITS];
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

      if (param != SHEAR) begin : g_report
        reg [21:0] reported_q;

        always @(posedge clk) begin
          if (!HAS_TABLE || rst || load || (tick && (freeze || !table_active))) reported_q <= 22'd0;
          else if (tick && report_q[3] && !drop_ahead) reported_q <= step_q[STEP_BITS-1-:22];
        end

        assign reported[24*param+:24] = {{2{reported_q[21]}}, reported_q};
      end
    end
  endgenerate

endmodule

`default_nettype wire
