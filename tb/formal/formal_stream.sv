// AXI4-Stream rules of sincos_axi_stream, for any source, consumer and settings.
`default_nettype none

module formal_stream (
    input wire         clk,
    input wire         rst,
    input wire         enable,
    input wire [ 15:0] skip,
    input wire         in_valid,
    input wire [255:0] in_data,
    input wire         tready
);

  wire [255:0] tdata;
  wire [31:0] dropped_count;
  wire tvalid, dropped;

  sincos_axi_stream dut (
      .clk, .rst, .enable, .skip, .in_valid, .in_data, .dropped, .dropped_count,
      .m_axis_tdata(tdata), .m_axis_tvalid(tvalid), .m_axis_tready(tready)
  );

  reg started = 0;
  reg [15:0] skipping;  // samples still to be left out
  reg [31:0] offered, delivered;  // wrap as dropped_count does
  wire offering = enable && in_valid && skipping == 0;
  wire stalled = tvalid && !tready;
  (* hierconn *) wire [15:0] \dut.to_skip_q ;

  always @(posedge clk) begin
    started <= 1;
    if (!started) assume (rst);

    if (in_valid) skipping <= offering ? skip : skipping - 1;
    if (rst || !enable) skipping <= 0;
    offered   <= rst ? 0 : offered + offering;
    delivered <= rst ? 0 : delivered + (tvalid && tready);

    if (started) begin
      if ($past(rst)) begin
        quiet_after_reset : assert (!tvalid);
      end else if ($past(stalled)) begin
        held_until_taken : assert (tvalid && $stable(tdata));
      end else begin
        offered_without_waiting_for_ready : assert (tvalid == $past(offering));
        if (tvalid) carries_the_sample : assert (tdata == $past(in_data));
      end
      dropped_only_in_a_stall : assert (dropped == (offering && stalled));
      every_sample_is_accounted_for : assert (offered == delivered + dropped_count + tvalid);
      counts_the_same_samples : assert (\dut.to_skip_q == skipping);

      back_to_back : cover (delivered == 3 && $past(delivered, 3) == 0);
      recovers_after_drops : cover (dropped_count == 2 && delivered == 2);
      skips : cover (delivered == 2 && skipping == 2);
    end
  end

endmodule

`default_nettype wire
