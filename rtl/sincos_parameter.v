// One learned parameter: an accumulator that saturates to [LOW/16, HIGH/16), on a load too.
//
// step               signed, FRACTION fraction bits
// load_value, value  Q5.19; `value` is rounded down
`default_nettype none

module sincos_parameter #(
    parameter FRACTION  = 24,
    parameter STEP_BITS = 27,   // at most FRACTION + 5
    parameter LOW       = -16,
    parameter HIGH      = 16,
    parameter NOMINAL   = 0     // 1/16
) (
    input  wire                 clk,
    input  wire                 rst,
    input  wire                 load,
    input  wire [         23:0] load_value,
    input  wire                 add,
    input  wire [STEP_BITS-1:0] step,
    output wire [         23:0] value
);

  localparam FINE_BITS = FRACTION - 4;  // below 1/16
  localparam COARSE_BITS = $clog2(HIGH) + 1;
  localparam BITS = COARSE_BITS + FINE_BITS;
  localparam SUM_BITS = FRACTION + 6;
  localparam signed [9:0] FLOOR = LOW[9:0], CEILING = HIGH[9:0];
  localparam [COARSE_BITS-1:0] TOP = CEILING[COARSE_BITS-1:0] - 1'b1;

  reg         [    BITS-1:0] value_q;
  wire        [SUM_BITS-1:0] wide = {{(SUM_BITS - BITS) {value_q[BITS-1]}}, value_q};
  wire        [SUM_BITS-1:0] sum = wide + {{(SUM_BITS - STEP_BITS) {step[STEP_BITS-1]}}, step};
  wire        [SUM_BITS-1:0] given = {load_value[23], load_value, {(FRACTION - 19) {1'b0}}};

  // Both ranges are checked before the choice, which keeps `load` off the carry path.
  wire signed [         9:0] sum_coarse = sum[SUM_BITS-1-:10];
  wire signed [         9:0] given_coarse = given[SUM_BITS-1-:10];
  wire                       too_low = load ? given_coarse < FLOOR : sum_coarse < FLOOR;
  wire                       too_high = load ? given_coarse >= CEILING : sum_coarse >= CEILING;

  always @(posedge clk) begin
    if (rst) begin
      value_q <= {NOMINAL[COARSE_BITS-1:0], {FINE_BITS{1'b0}}};
    end else if (load || add) begin
      if (too_low) value_q <= {FLOOR[COARSE_BITS-1:0], {FINE_BITS{1'b0}}};
      else if (too_high) value_q <= {TOP, {FINE_BITS{1'b1}}};
      else value_q <= load ? given[BITS-1:0] : sum[BITS-1:0];
    end
  end

  assign value = wide[FRACTION+4-:24];

endmodule

`default_nettype wire
