// Adds a step to the line table, or takes it back, in slices too thin to show in the position: one
// for each lap over the nodes. The slower the shaft, the more slices. Rounded down, they add up to
// the step exactly; a half or a quarter of it skips some.
//
// record    the next step's value at a node
// newer, older  go on to that step, or back to the one before the present
// drop      ends a fade where it is
// faded     this tick ends the last lap
// write     for one clock; a word that would leave its range is not written
// stored*   each write as the table's RAMs take it, for a copy that is read here
`timescale 1ns / 1ps
`default_nettype none

module sincos_line_fade (
    input wire clk,
    input wire rst,
    input wire drop,
    input wire tick,
    input wire record,
    input wire [5:0] step_node,
    input wire [17:0] step,
    input wire newer,
    input wire older,
    input wire fading,
    input wire adding,
    input wire [1:0] halvings,
    input wire [5:0] half_octaves,  // of sincos_line_pacer's duration
    input wire [6:0] lap,
    input wire last,
    output wire faded,
    output wire write,
    output wire [5:0] write_node,
    output wire [16:0] write_word,
    input wire [1:0] stored,
    input wire [4:0] stored_pair,
    input wire [16:0] stored_word
);

  localparam LATENCY = 5;

  // No word is used if it was read as it was written.
  (* no_rw_check, ram_style = "block", ramstyle = "no_rw_check" *) reg [17:0] steps[0:255];
  wire [2*17-1:0] copies;
  reg [6*LATENCY-1:0] nodes_q;  // those of the last ticks

  genvar bank;
  generate
    for (bank = 0; bank < 2; bank = bank + 1) begin : g_bank
      (* no_rw_check, ram_style = "block", ramstyle = "no_rw_check" *)reg [16:0] words  [0:31];
      reg [16:0] copy_q;

      always @(posedge clk) begin
        if (stored[bank]) words[stored_pair] <= stored_word;
        if (tick) copy_q <= words[nodes_q[7+:5]];
      end

      assign copies[17*bank+:17] = copy_q;
    end
  endgenerate

  reg [1:0] ring_q;
  reg [1:0] fineness_q;  // 4^fineness slices
  reg [5:0] slice_q, next_slice_q;
  reg ending_q;
  reg [LATENCY-1:0] pending_q;
  reg [17:0] fetched_q, step_q;
  reg signed [18:0] biased_q, change_q;
  reg [16:0] word_q;
  reg [19:0] sum_q;

  wire few = half_octaves[5:3] == 3'd0 && halvings == 2'd0;
  wire [19:0] word = {{3{word_q[16]}}, word_q}, change = {change_q[18], change_q};

  // These are constant for a lap, and not needed in its first ticks.
  always @(posedge clk) begin
    fineness_q <= half_octaves > 6'd16 ? 2'd3 : half_octaves > 6'd11 ? 2'd2 : {1'b0, !few};
    next_slice_q <= (slice_q + (6'd1 << halvings)) & ~(6'h3F << {fineness_q, 1'b0});
    ending_q <= next_slice_q == 6'd0;
  end

  always @(posedge clk) begin
    if (tick) begin
      if (record) steps[{ring_q+2'd1, step_node}] <= step;
      {step_q, fetched_q} <= {fetched_q, steps[{ring_q, lap[5:0]}]};
      biased_q <= {step_q[17], step_q} + {13'd0, slice_q};
      change_q <= biased_q >>> {fineness_q, 1'b0};
      nodes_q <= {nodes_q[6*(LATENCY-1)-1:0], lap[5:0]};
      word_q <= nodes_q[12] ? copies[17+:17] : copies[0+:17];
      sum_q <= word + (change ^ {20{!adding}}) + {19'd0, !adding};
    end

    if (rst) ring_q <= 2'd0;
    else if (tick && (newer || older)) ring_q <= ring_q + {older, 1'b1};

    if (rst || drop) begin
      {slice_q, pending_q} <= 0;
    end else if (tick && fading) begin
      pending_q <= {pending_q[LATENCY-2:0], !lap[6]};
      if (last) slice_q <= next_slice_q;
    end
  end

  assign faded = fading && last && ending_q;
  assign write = tick && pending_q[LATENCY-1] && (sum_q[19:16] == 4'h0 || sum_q[19:16] == 4'hF);
  assign {write_node, write_word} = {nodes_q[6*(LATENCY-1)+:6], sum_q[16:0]};

endmodule

`default_nettype wire
