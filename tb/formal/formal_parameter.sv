// sincos_parameter against arithmetic too wide to wrap, for any steps and any loads.
`default_nettype none

module formal_parameter_build #(
    parameter BITS    = 16,
    parameter LOW     = -16,
    parameter HIGH    = 16,
    parameter NOMINAL = 0
) (
    input wire clk
);

  localparam FRACTION = BITS + 8, STEP_BITS = BITS + 11;
  localparam signed [39:0] SIXTEENTH = 40'sd1 <<< (FRACTION - 4);
  localparam signed [39:0] LEAST = LOW * SIXTEENTH, MOST = HIGH * SIXTEENTH - 1;
  localparam signed [39:0] TOP = MOST + 1 - (40'sd1 <<< (FRACTION - 19));

  (* anyseq *) wire rst, load, add;
  (* anyseq *) wire signed [23:0] load_value;
  (* anyseq *) wire signed [STEP_BITS-1:0] step;
  wire signed [23:0] value;

  sincos_parameter #(
      .FRACTION (FRACTION),
      .STEP_BITS(STEP_BITS),
      .LOW      (LOW),
      .HIGH     (HIGH),
      .NOMINAL  (NOMINAL)
  ) dut (
      .*
  );

  (* hierconn *) wire [$clog2(HIGH)+FRACTION-4:0] \dut.value_q ;

  reg started = 0;
  reg signed [39:0] exact;
  wire signed [39:0] held = $signed(\dut.value_q );
  wire signed [39:0] wanted = load ? load_value <<< (FRACTION - 19) : add ? exact + step : exact;

  always @(posedge clk) begin
    started <= 1;
    if (!started) assume (rst);
    exact <= rst ? NOMINAL * SIXTEENTH : wanted < LEAST ? LEAST : wanted > MOST ? TOP : wanted;

    if (started) begin
      within_limits : assert (value >= LOW * 32768 && value < HIGH * 32768);
      saturates_and_never_wraps : assert (value == exact >>> (FRACTION - 19));
      assert (held == exact);  // for induction: the bits below `value` too

      learns_up_to_the_limit : cover ($past(!rst && !load && wanted > MOST));
      learns_down_to_the_limit : cover ($past(!rst && !load && wanted < LEAST));
      load_is_clamped : cover ($past(!rst && load && wanted > MOST));
    end
  end

endmodule

// The three ranges that the cores use, with the narrowest and the widest corrected signals.
module formal_parameter (
    input wire clk
);

  for (genvar bits = 16; bits <= 20; bits = bits + 4) begin : g_bits
    formal_parameter_build #(bits, -16, 16, 0) offset (clk);
    formal_parameter_build #(bits, 8, 224, 20) gain (clk);
    formal_parameter_build #(bits, -2, 2, 0) harmonic (clk);
  end

endmodule

`default_nettype wire
