// The angle of sincos_cordic: the sum of +-atan(2^-i), four steps to a look-up and an adder.
//
// left          the vector's x was negative; from the CORDIC's input
// backwards[i]  step i is subtracted; from stage i + 1, the last one from stage ANGLE_BITS + 1
// taken, step   with ITERATES, from sincos_cordic_loop: a sample enters; the step under way
// angle         unsigned, 2^ANGLE_BITS a turn, rounded; to be registered as stage ANGLE_BITS + 2
`timescale 1ns / 1ps
`default_nettype none

module sincos_cordic_angle #(
    parameter ANGLE_BITS = 18,
    parameter ITERATES   = 0
) (
    input  wire                  clk,
    input  wire                  taken,
    input  wire [           4:0] step,
    input  wire                  left,
    input  wire [ANGLE_BITS+1:0] backwards,
    output wire [ANGLE_BITS-1:0] angle
);

  localparam STEPS = ANGLE_BITS + 2;
  localparam GROUPS = (STEPS + 3) / 4;  // group 0 holds the finest steps, and is added last
  localparam GUARD = 4;
  localparam SUM_BITS = ANGLE_BITS + GUARD;

  // atan(2^-i), 2^32 a turn.
  function [31:0] step_angle(input integer i);
    case (i)
      0: step_angle = 536870912;
      1: step_angle = 316933406;
      2: step_angle = 167458907;
      3: step_angle = 85004756;
      4: step_angle = 42667331;
      5: step_angle = 21354465;
      6: step_angle = 10679838;
      7: step_angle = 5340245;
      8: step_angle = 2670163;
      9: step_angle = 1335087;
      10: step_angle = 667544;
      default: step_angle = 683565276 >> i;
    endcase
  endfunction

  // A group's look-up: 32 bits for each of the 16 codes of its directions, of which the top
  // SUM_BITS are added. Entries are raised so that none is negative; the coarsest group takes that
  // back, and adds half an LSB to round.
  function [16*32-1:0] lookup(input integer group);
    integer code, k;
    reg [31:0] start, entry;
    begin
      start = 32'd1 << (31 - SUM_BITS);
      if (group == GROUPS - 1) begin
        start = 32'd1 << (31 - ANGLE_BITS);
        for (k = 0; k < STEPS; k = k + 1) start = start - step_angle(k);
      end
      for (code = 0; code < 16; code = code + 1) begin
        entry = start;
        for (k = 0; k < 4 && 4 * group + k < STEPS; k = k + 1) begin
          if (!code[k]) entry = entry + 2 * step_angle(STEPS - 1 - 4 * group - k);
        end
        lookup[32*code+:32] = entry;
      end
    end
  endfunction

  localparam [16*32-1:0] FINEST = lookup(0) >> (32 - SUM_BITS);

  wire [3:0] finest_code;  // in each code, the finest step is lowest
  wire [SUM_BITS-1:0] coarser;  // the sum of the other groups, and half a turn if `left`
  wire [SUM_BITS-1:0] total = coarser + FINEST[{finest_code, 5'd0}+:SUM_BITS];

  genvar n;
  generate
    if (ITERATES != 0) begin : g_loop
      // The directions come one a clock, and a group is added as soon as it is whole.
      localparam [31:0] LAST = STEPS - 1;

      // By step / 4 and code. Yosys 0.71 loses bits of an iCE40 ROM that has narrower words.
      (* rom_style = "block" *)
      reg [31:0] entries[0:127];
      reg [31:0] word_q;
      reg [SUM_BITS-1:0] entry_q, sum_q;
      reg [2:0] earlier_q;
      reg [1:0] whole_q;
      wire direction = backwards[ANGLE_BITS];
      wire unused_bits = &{backwards, word_q};

      for (n = 0; n < 8; n = n + 1) begin : g_group
        localparam [16*32-1:0] LOOKUP = lookup(n < GROUPS ? GROUPS - 1 - n : 0);
        integer code;
        initial begin
          for (code = 0; code < 16; code = code + 1) entries[16*n+code] = LOOKUP[32*code+:32];
        end
      end

      always @(posedge clk) begin
        word_q <= entries[{step[4:2], earlier_q, direction}];
        entry_q <= word_q[31-:SUM_BITS];
        earlier_q <= taken ? 3'd0 : {earlier_q[1:0], direction};
        whole_q <= taken ? 2'd0 : {whole_q[0], step[1:0] == LAST[1:0]};
        if (taken) sum_q <= {left, {(SUM_BITS - 1) {1'b0}}};
        else if (whole_q[1]) sum_q <= sum_q + entry_q;
      end

      assign finest_code = {earlier_q[1:0], direction, backwards[STEPS-1]};
      assign coarser = sum_q;
    end else begin : g_pipeline
      // Directions wait for their group's turn: that takes fewer flip-flops than a sum would.
      localparam LEFT_WAIT = STEPS - GROUPS;

      reg [LEFT_WAIT-1:0] left_q;
      wire [4*GROUPS-1:0] codes;
      wire [SUM_BITS-1:0] sums[1:GROUPS];  // of group n and all coarser ones
      wire unused_loop = &{taken, step};

      always @(posedge clk) left_q <= {left_q[LEFT_WAIT-2:0], left};

      for (n = 0; n < 4 * GROUPS; n = n + 1) begin : g_direction
        localparam WAIT = n - 1 - n / 4;
        if (n >= STEPS) begin : g_spare
          assign codes[n] = 1'b0;
        end else if (WAIT <= 0) begin : g_now
          assign codes[n] = backwards[STEPS-1-n];
        end else begin : g_later
          reg  [WAIT-1:0] wait_q;
          wire [  WAIT:0] taps = {wait_q, backwards[STEPS-1-n]};
          always @(posedge clk) wait_q <= taps[WAIT-1:0];
          assign codes[n] = taps[WAIT];
        end
      end

      for (n = 1; n < GROUPS; n = n + 1) begin : g_group
        localparam [16*32-1:0] LOOKUP = lookup(n) >> (32 - SUM_BITS);
        wire [SUM_BITS-1:0] entry = LOOKUP[{codes[4*n+:4], 5'd0}+:SUM_BITS];
        reg  [SUM_BITS-1:0] sum_q;
        always @(posedge clk) sum_q <= n == GROUPS - 1 ? sums[n+1] ^ entry : sums[n+1] + entry;
        assign sums[n] = sum_q;
      end

      assign sums[GROUPS] = {left_q[LEFT_WAIT-1], {(SUM_BITS - 1) {1'b0}}};
      assign finest_code = codes[3:0];
      assign coarser = sums[1];
    end
  endgenerate

  assign angle = total[SUM_BITS-1:GUARD];

  wire unused = &total[GUARD-1:0];

endmodule

`default_nettype wire
