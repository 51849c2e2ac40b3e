// Trains the line table on what a steady shaft seems to do within a line.
//
// The residual of a loop that follows the shaft is summed by node over a pass of many lines. Laps
// over the nodes then centre, size and judge that step, and fade it in. Unsteady motion drops a
// pass, but not a fade. Without `allowed`, all of that stands still.
//
// tick      a sample looks up the table; its sample_* follow 7 clocks later
// learning, settled  before this tick
// write*, stored*    see sincos_line_fade
`timescale 1ns / 1ps
`default_nettype none

module sincos_line_learner (
    input wire clk,
    input wire rst,
    input wire allowed,
    input wire [15:0] min_speed,
    input wire rewritten,  // through the table port, with `stored_word`
    input wire tick,
    input wire sample_valid,
    input wire sample_usable,
    input wire [6:0] sample_shift,  // what the revolution table took off, in half nodes
    input wire [17:0] sample_angle,  // as corrected
    output wire learning,
    output wire settled,
    output wire write,
    output wire [5:0] write_node,
    output wire [16:0] write_word,
    input wire [1:0] stored,
    input wire [4:0] stored_pair,
    input wire [16:0] stored_word
);

  wire usable;
  wire [6:0] shift;
  wire [17:0] angle;

  sincos_sample_queue #(
      .BITS (26),
      .DELAY(8)
  ) queue (
      .clk(clk),
      .rst(rst),
      .flush(1'b0),
      .write(sample_valid),
      .in({sample_usable, sample_shift, sample_angle}),
      .tick(tick),
      .out({usable, shift, angle})
  );

  wire slipped, astray, restart, backward, steady, beat;
  wire [ 1:0] gain;
  wire [ 3:0] thinning;
  wire [ 4:0] mantissa;
  wire [ 5:0] node;
  wire [ 9:0] duration;
  wire [11:0] speed;
  wire [14:0] count, residual;
  wire [17:0] beat_angle;

  sincos_line_pacer pacer (
      .clk(clk),
      .rst(rst),
      .min_speed(min_speed),
      .tick(tick),
      .quadrant(angle[17:16]),
      .slipped(slipped),
      .astray(astray),
      .duration(duration),
      .restart(restart),
      .mantissa(mantissa),
      .backward(backward),
      .thinning(thinning),
      .gain(gain),
      .count(count),
      .steady(steady)
  );

  sincos_line_decimator decimator (
      .clk(clk),
      .rst(rst),
      .tick(tick),
      .count(count[13:0]),
      .thinning(thinning),
      .angle(angle),
      .beat(beat),
      .mean(beat_angle)
  );

  sincos_shaft_loop shaft_loop (
      .clk(clk),
      .rst(rst),
      .start(tick && restart),
      .start_angle(angle[17:11]),
      .mantissa(mantissa),
      .backward(backward),
      .gain(gain),
      .beat(tick && beat),
      .angle(beat_angle),
      .shift(shift),
      .residual(residual),
      .node(node),
      .speed(speed),
      .astray(astray),
      .slipped(slipped)
  );

  localparam [2:0] CLEAR = 0, SUM = 1, CENTRE = 2, SIZE = 3, JUDGE = 4, FADE = 5;

  reg ready_q, last_q;
  reg [2:0] stage_q;
  reg [6:0] lap_q;  // 32 ticks in which the filter fills, and one for each node
  reg [9:0] pass_duration_q;
  wire begun, complete, step, undo, undo_probe, faded, coarse, finished, loaded, overruled;

  wire advance = tick && allowed;
  wire filled = |lap_q[6:5];
  wire under_way = stage_q == SUM ? begun : stage_q != CLEAR && stage_q != FADE;
  wire dropped = advance && under_way && !ready_q;
  wire judged = stage_q == JUDGE && last_q && ready_q;

  always @(posedge clk) begin
    if (rst || rewritten) ready_q <= 1'b0;
    else if (tick) ready_q <= allowed && usable && steady && !overruled;

    if (rst || rewritten || dropped) begin
      {stage_q, lap_q, last_q} <= {CLEAR, 8'd0};
    end else if (advance) begin
      lap_q  <= last_q || stage_q == SUM ? 7'd0 : lap_q + 7'd1;
      last_q <= lap_q == 7'd94;
      case (stage_q)
        SUM: {stage_q, pass_duration_q} <= {complete ? CENTRE : SUM, duration};
        JUDGE: if (last_q) stage_q <= step || undo ? FADE : SUM;
        FADE: if (faded && !undo_probe) stage_q <= SUM;
        default: if (last_q) stage_q <= stage_q + 3'd1;
      endcase
    end
  end

  assign learning = ready_q && !(finished || loaded);

  wire undoing;
  wire [1:0] halvings;
  wire [2:0] length;
  wire [5:0] mean_node, step_node;
  wire [10:0] peak;
  wire [17:0] step_value, size;
  wire [19:0] mean;
  wire unused = &{count[14], size[17], size[1:0]};

  // Under 12 samples a line a pass has at least 32 lines, for its samples to drift over the line.
  wire [2:0] pass_length = &gain && !mantissa[4] && !length[2] ? 3'd3 : length;

  sincos_line_average average (
      .clk(clk),
      .rst(rst),
      .tick(advance),
      .summing(stage_q == SUM && ready_q),
      .scanning(stage_q != SUM),
      .clearing(stage_q == CLEAR || stage_q == JUDGE),
      .length(pass_length),
      .backward(backward),
      .beat(beat),
      .speed(speed),
      .node(node),
      .residual(residual),
      .begun(begun),
      .complete(complete),
      .peak(peak),
      .mean(mean),
      .mean_node(mean_node)
  );

  sincos_line_step shape (
      .clk(clk),
      .rst(rst),
      .tick(advance),
      .wide(coarse),
      .first(lap_q == 7'd0),
      .centring(filled && stage_q == CENTRE),
      .sizing(filled && stage_q == SIZE),
      .mean(mean),
      .mean_node(mean_node),
      .step(step_value),
      .step_node(step_node),
      .result(size)
  );

  sincos_line_judge judge (
      .clk(clk),
      .rst(rst),
      .written(rewritten),
      .written_zero(stored_word == 17'd0),
      .start_over(advance && !ready_q),
      .decide(advance && judged),
      .faded(advance && faded),
      .size(size[16:2]),
      .peak(peak),
      .duration(pass_duration_q),
      .present(duration),
      .step(step),
      .undo(undo),
      .undo_probe(undo_probe),
      .undoing(undoing),
      .halvings(halvings),
      .length(length),
      .coarse(coarse),
      .finished(finished),
      .loaded(loaded),
      .settled(settled),
      .overruled(overruled)
  );

  sincos_line_fade fade (
      .clk(clk),
      .rst(rst),
      .drop(rewritten),
      .tick(advance),
      .record(stage_q == SIZE),
      .step_node(step_node),
      .step(step_value),
      .newer(judged && step),
      .older(faded && undo_probe),
      .fading(stage_q == FADE),
      .adding(!undoing),
      .halvings(halvings),
      .half_octaves(pass_duration_q[9:4]),
      .lap(lap_q),
      .last(last_q),
      .faded(faded),
      .write(write),
      .write_node(write_node),
      .write_word(write_word),
      .stored(stored),
      .stored_pair(stored_pair),
      .stored_word(stored_word)
  );

endmodule

`default_nettype wire
