// The pins of sincos_abz, for any samples and any settings, changed at any time.
//
// The .sby file cuts the scaling out, so the proof holds for any distances at all.
`default_nettype none

module formal_abz #(
    parameter LINES = 2500
) (
    input wire                     clk,
    input wire                     rst,
    input wire                     restart,
    input wire                     invert,
    input wire [             23:0] resolution,
    input wire [             13:0] hysteresis,
    input wire [             15:0] spacing,
    input wire [             15:0] lag_limit,
    input wire                     in_valid,
    input wire [             17:0] in_angle,
    input wire [$clog2(LINES)+1:0] in_count,
    input wire [             15:0] in_line,
    input wire                     in_homed
);

  localparam BITS = $clog2(LINES) + 33;
  localparam signed [BITS+1:0] EDGE = LINES;

  wire a, b, z, indexed, lagging, lost;

  sincos_abz #(.LINES(LINES)) dut (.*);

  (* hierconn *) wire \dut.clear , \dut.up , \dut.down ;
  (* hierconn *) wire [1:0] \dut.phase ;
  (* hierconn *) wire [15:0] \dut.edges.wait_q ;
  (* hierconn *) wire [BITS-4:0] \dut.distance ;
  (* hierconn *) wire [BITS-1:0] \dut.backlog ;

  reg started = 0;
  reg [3:0] settled;  // a 1 for each of the last clocks that had no reset
  reg [15:0] since_edge, spacing_then;
  reg signed [BITS+1:0] owed;  // distance in, less edges out; too wide to wrap
  wire sending = \dut.up || \dut.down ;
  wire [1:0] state = {!b, a != b};
  wire signed [BITS-4:0] distance = \dut.distance ;
  wire signed [BITS-1:0] backlog = \dut.backlog ;
  wire signed [2:0] to_state_0 = \dut.phase == 1 ? -1 : \dut.phase == 0 ? 0 : 4 - \dut.phase ;

  always @(posedge clk) begin
    started <= 1;
    if (!started) assume (rst);
    settled <= rst ? 0 : {settled, 1'b1};
    owed <= owed + distance - (\dut.up ? EDGE : \dut.down ? -EDGE : 0);
    if (\dut.clear ) owed <= to_state_0 * EDGE;
    if (since_edge != 16'hFFFF) since_edge <= since_edge + 1;
    if (sending) {since_edge, spacing_then} <= {16'd1, $past(spacing)};
    if (rst) {since_edge, spacing_then, owed} <= {16'hFFFF, 16'd0, {(BITS + 2) {1'b0}}};

    if (started) begin
      if ($past(rst)) idle_after_reset : assert (a && b && !z);
      else one_pin_at_a_time : assert ($stable(a) || $stable(b));
      if (z) z_only_with_a_and_b : assert (a && b && indexed);
      if ($rose(z)) z_rises_with_an_edge : assert ($changed(state));

      // Each edge that is announced reaches the pins four clocks later, and no other does.
      if (&settled)
        pins_show_every_edge : assert (
            state == 2'($past(state) + $past(\dut.up , 4) - $past(\dut.down , 4)));
      if (sending)
        edges_keep_their_distance : assert (since_edge >= 2 && since_edge >= spacing_then);
      no_count_is_lost : assert (owed == backlog);
      if (\dut.up ) up_only_when_owed : assert ($past(owed) >= EDGE && !\dut.down );
      if (\dut.down ) down_only_when_owed : assert ($past(owed) < 0);
      if (settled[0] && !\dut.clear && $past(!\dut.clear && !sending && \dut.edges.wait_q <= 1))
        owed_edges_are_sent : assert (sending == $past(owed >= EDGE || owed < 0));

      // For induction: the timer has at least as long to run as the spacing asks.
      if (since_edge < spacing_then) assert (\dut.edges.wait_q + since_edge >= 32'(spacing_then));
      assert (since_edge != 0);

      forwards : cover (state == 3 && $past(state, 2) == 2 && $past(state, 4) == 1 && &settled);
      backwards : cover (state == 2 && $past(state, 2) == 3 && settled[0]);
      index : cover (z);
      spaced : cover (sending && spacing_then == 4 && since_edge == 4);
      overflow : cover (lost);
    end
  end

endmodule

`default_nettype wire
