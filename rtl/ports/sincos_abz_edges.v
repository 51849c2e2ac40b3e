// Pays out the distance owed as quadrature edges, never closer than `spacing` clocks (at least 2).
//
// in_distance  signed, in 1/LINES of an edge; added to the backlog on every clock
// backlog      signed, same unit: how far the shaft is past the start of the output's state
// phase        the output's state; `up` and `down` are high in the clock before it changes
// clear        drop the backlog and head for phase 0
// lagging      more than lag_limit edges are owed
// lost         a pulse: the backlog passed 2^31 edges or more, and must be cleared
`timescale 1ns / 1ps
`default_nettype none

module sincos_abz_edges #(
    parameter LINES = 2048
) (
    input  wire                            clk,
    input  wire                            rst,
    input  wire                            clear,
    input  wire       [              15:0] spacing,
    input  wire       [              15:0] lag_limit,
    input  wire       [$clog2(LINES)+29:0] in_distance,
    output reg signed [$clog2(LINES)+32:0] backlog,
    output reg        [               1:0] phase,
    output wire                            up,
    output wire                            down,
    output reg                             lagging,
    output reg                             lost
);

  localparam BITS = $clog2(LINES) + 33;
  localparam [31:0] LINES_WORD = LINES;
  localparam signed [BITS-1:0] NONE = 0;
  localparam signed [BITS-1:0] EDGE = {{(BITS - 32) {1'b0}}, LINES_WORD};

  reg up_q;
  reg down_q;
  reg [15:0] wait_q;  // clocks until the next edge may show
  reg [BITS-1:0] excess_q;  // backlog beyond the present state; negative if there is none
  wire [BITS-17:0] excess_limit;
  wire signed [BITS-1:0] past_edge = backlog - EDGE;
  // The backlog takes a clock to learn of an edge, which is why edges are at least two apart.
  wire free = wait_q <= 1 && !up_q && !down_q;
  wire up_d = free && !past_edge[BITS-1];
  wire down_d = free && backlog[BITS-1];
  wire [BITS-1:0] paid = up_q ? -EDGE : down_q ? EDGE : NONE;
  wire [BITS-1:0] to_phase_0 = phase[1] ? (phase[0] ? EDGE : 2 * EDGE) : (phase[0] ? -EDGE : NONE);

  sincos_abz_times_lines #(
      .BITS (16),
      .LINES(LINES)
  ) limit (
      .clk(clk),
      .setting(lag_limit),
      .product(excess_limit)
  );

  assign up   = up_q && !clear;
  assign down = down_q && !clear;

  always @(posedge clk) begin
    up_q   <= up_d;
    down_q <= down_d;
    if (up_d || down_d) wait_q <= spacing;
    else if (wait_q != 0) wait_q <= wait_q - 16'd1;
    phase    <= phase + {down, up || down};
    backlog  <= backlog + {{3{in_distance[BITS-4]}}, in_distance} + paid;
    lost     <= backlog[BITS-1] != backlog[BITS-2];

    excess_q <= backlog[BITS-1] ? ~backlog : past_edge;
    lagging  <= !excess_q[BITS-1] && excess_q >= {16'd0, excess_limit};

    if (clear) begin
      backlog <= to_phase_0;
      {up_q, down_q, lost} <= 0;
    end
    if (rst) begin
      excess_q <= -EDGE;
      {up_q, down_q, wait_q, phase, backlog, lost, lagging} <= 0;
    end
  end

endmodule

`default_nettype wire
