// A sample that comes too soon, with any data on any clock: sincos_spacing drops and flags it, and
// sincos_cordic_loop goes on exactly as a twin that never saw it.
`default_nettype none

module formal_spacing (
    input wire        clk,
    input wire        rst,
    input wire        clear,
    input wire        in_valid,
    input wire [18:0] in_x,
    input wire [18:0] in_y,
    input wire        in_backwards
);

  localparam STEPS = 18, CLOCKS = 20;

  reg started = 0;
  reg [4:0] owed, steps_left;  // clocks until each of the two takes a sample again
  wire early = in_valid && owed != 0;
  wire in_flight = steps_left != 0;
  wire out_valid, overrun, taken, finishing;
  wire [46:0] state, twin_state;

  sincos_spacing #(.CLOCKS(CLOCKS)) spacing (.clk, .rst, .clear, .in_valid, .out_valid, .overrun);

  sincos_cordic_loop #(.STEPS(STEPS)) dut (
      .clk, .rst, .in_valid, .in_x, .in_y, .in_backwards, .taken, .finishing,
      .step(state[46:42]), .x(state[41:23]), .y(state[22:1]), .backwards(state[0])
  );

  sincos_cordic_loop #(.STEPS(STEPS)) twin (
      .clk, .rst, .in_valid(in_valid && !in_flight), .in_backwards(in_backwards && !in_flight),
      .in_x(in_flight ? 19'd0 : in_x), .in_y(in_flight ? 19'd0 : in_y), .taken(), .finishing(),
      .step(twin_state[46:42]), .x(twin_state[41:23]), .y(twin_state[22:1]),
      .backwards(twin_state[0])
  );

  (* hierconn *) wire [5:0] \spacing.g_spaced.wait_q ;
  (* hierconn *) wire \dut.busy_q , \twin.busy_q , \dut.rotating_q , \twin.rotating_q ;
  (* hierconn *) wire [STEPS-1:0] \dut.spent_q , \twin.spent_q ;

  always @(posedge clk) begin
    started <= 1;
    if (!started) assume (rst);

    owed <= rst ? 0 : owed != 0 ? owed - 1 : in_valid ? CLOCKS - 1 : 0;
    steps_left <= rst ? 0 : in_flight ? steps_left - 1 : in_valid ? STEPS : 0;

    if (started) begin
      only_early_samples_are_dropped : assert (out_valid == (in_valid && !early));
      a_drop_is_flagged_until_cleared :
      assert (overrun == $past(!rst && (early || overrun && !clear)));
      waits_as_long : assert (\spacing.g_spaced.wait_q == {1'b0, owed} - 6'd1);

      taken_when_free : assert (taken == (in_valid && !in_flight));
      finishes_on_time : assert (finishing == (steps_left == 1));
      both_are_busy : assert (\dut.busy_q == in_flight && \twin.busy_q == in_flight);
      if (in_flight) counts_the_steps : assert (state[46:42] + steps_left == STEPS);
      if (in_flight || $past(finishing && !rst)) begin
        sample_in_flight_is_unharmed :
        assert (state == twin_state && \dut.rotating_q == \twin.rotating_q
                && \dut.spent_q == \twin.spent_q );
      end

      finishes_among_early_samples : cover (finishing && overrun && in_valid);
    end
  end

endmodule

`default_nettype wire
