// A whole folded core, beside a twin that never sees a sample that comes too soon. From any state
// that they share, their outputs and their next states are the same, but for the flag `overrun`.
//
// The .sby file turns each one's flip-flops into ports, and joins the two as `miter`.
`default_nettype none

module formal_early_core #(parameter BLIND = 0) (
    input wire clk, rst, in_valid, in_index,
    input wire [13:0] in_sin, in_cos,
    output wire early
);

  (* hierconn *) wire \dut.input_stage.spacing.g_spaced.ready ;
  wire hidden = BLIND && early;

  assign early = !\dut.input_stage.spacing.g_spaced.ready ;

  sincos_core #(.LINES(6), .SAMPLE_CLOCKS(32)) dut (
      .clk, .rst, .in_valid(in_valid && !hidden), .in_index(in_index && !hidden),
      .in_sin(hidden ? 14'd0 : in_sin), .in_cos(hidden ? 14'd0 : in_cos)
  );

endmodule

module formal_early (input wire clk, in_valid);

  wire differs, early;

  miter twins (.in_in_valid(in_valid), .gold_early(early), .trigger(differs));

  always @(posedge clk) begin
    an_early_sample_changes_nothing : assert (!differs);
    a_sample_comes_early : cover (in_valid && early);
  end

endmodule

`default_nettype wire
