// Times the lines, tunes sincos_shaft_loop to them, and tells when the speed is steady.
//
// duration  of the last line, as a logarithm: 32 for 8 samples, and 32 more for each doubling
// restart   that line was unlike the one that the loop was tuned to, and takes its place
// mantissa, backward  of that one
// thinning  a beat is 2^thinning samples, which leaves at most about 128 beats per line
// gain      0 for 64 beats per line or more, and 1 more for each halving
// count     of the samples
// steady    two lines have fitted, and the loop has not been astray in them
`timescale 1ns / 1ps
`default_nettype none

module sincos_line_pacer (
    input wire clk,
    input wire rst,
    input wire [15:0] min_speed,  // 2^-20 line per sample
    input wire tick,
    input wire [1:0] quadrant,
    input wire slipped,
    input wire astray,
    output reg [9:0] duration,
    output reg restart,
    output wire [4:0] mantissa,
    output reg backward,
    output reg [3:0] thinning,
    output reg [1:0] gain,
    output reg [14:0] count,
    output wire steady
);

  reg [1:0] quadrant_q;
  reg armed_q;  // by the middle of the line, so that noise on its end is no line
  reg [9:0] timer_q;
  reg [20:0] budget_q;
  reg due_q, stale_q, line_q, fell_q, spoiled_q;

  wire falls = quadrant_q == 2'd0 && quadrant == 2'd3;
  wire ends = armed_q && (falls || (quadrant_q == 2'd3 && quadrant == 2'd0));
  wire [4:0] octave = timer_q[9:5];
  wire too_long = octave[4] && octave[1];  // 2^20 samples
  wire [17:0] prescaler = {count, 3'd0} & ~({18{1'b1}} << octave);
  wire [2:0] increment = octave[4:1] == 4'd0 ? 3'd4 : octave == 5'd2 ? 3'd2 : {2'd0, due_q};

  always @(posedge clk) begin
    if (rst) begin
      {quadrant_q, armed_q, line_q, due_q, count, duration, fell_q, spoiled_q} <= 0;
    end else if (tick) begin
      {quadrant_q, line_q, due_q} <= {quadrant, ends, prescaler == 18'd0};
      armed_q <= ^quadrant || (armed_q && !ends);
      count <= count + 15'd1;
      if (ends) {duration, fell_q, spoiled_q} <= {timer_q, falls, stale_q || octave == 5'd0};
    end

    if (rst || (tick && ends)) begin
      {timer_q, budget_q, stale_q} <= {7'd0, !rst, 24'd0};
    end else if (tick) begin
      if (slipped || too_long || budget_q[20]) stale_q <= 1'b1;
      if (!too_long) timer_q <= timer_q + {7'd0, increment};
      budget_q <= budget_q + {5'd0, min_speed};
    end
  end

  reg  [9:0] tuned_q;
  reg  [1:0] lines_q;  // a bit for each
  wire [9:0] detuning = duration - tuned_q;
  wire       alike = detuning[9:3] == 7'h00 || detuning[9:3] == 7'h7F || detuning == 10'd8;
  wire       unlike = line_q && (!alike || fell_q != backward || spoiled_q);
  wire       fast = duration[9:7] == 3'd0;  // under 64 samples
  always @(posedge clk) begin
    if (rst) begin
      {tuned_q, backward, thinning, gain} <= 0;
    end else if (tick && unlike) begin
      {tuned_q, backward} <= {duration, fell_q};
      thinning <= fast ? 4'd0 : duration[8:5] - 4'd4;
      gain <= !fast ? 2'd0 : duration[6] ? 2'd0 - duration[6:5] : 2'd3;
    end

    if (rst) restart <= 1'b0;
    else if (tick) restart <= unlike;

    if (rst || (tick && (unlike || stale_q || astray))) lines_q <= 2'b00;
    else if (tick && line_q) lines_q <= {lines_q[0], 1'b1};
  end

  assign {mantissa, steady} = {tuned_q[4:0], lines_q[1]};

endmodule

`default_nettype wire
