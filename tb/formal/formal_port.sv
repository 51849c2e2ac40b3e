// AXI4-Lite rules of sincos_axi_port, for any lawful manager and whatever the banks answer.
`default_nettype none

module formal_port (
    input wire        clk,
    input wire        rst,
    input wire [11:0] awaddr,
    input wire        awvalid,
    input wire [31:0] wdata,
    input wire [ 3:0] wstrb,
    input wire        wvalid,
    input wire        bready,
    input wire [11:0] araddr,
    input wire        arvalid,
    input wire        rready,
    input wire [31:0] bus_rdata,
    input wire        bus_hit,
    input wire        bus_busy
);

  localparam LONGEST_WAIT = 10;  // clocks from a request's handshake to its answer, banks willing

  wire awready, wready, bvalid, arready, rvalid, bus_writing, bus_fetch, bus_store;
  wire [1:0] bresp, rresp;
  wire [31:0] rdata, bus_wdata;
  wire [9:0] bus_word;
  wire [3:0] bus_strobes;

  sincos_axi_port dut (
      .clk, .rst, .bus_word, .bus_writing, .bus_strobes, .bus_fetch, .bus_store, .bus_wdata,
      .bus_rdata, .bus_hit, .bus_busy,
      .s_axil_awaddr(awaddr), .s_axil_awvalid(awvalid), .s_axil_awready(awready),
      .s_axil_wdata(wdata), .s_axil_wstrb(wstrb), .s_axil_wvalid(wvalid), .s_axil_wready(wready),
      .s_axil_bresp(bresp), .s_axil_bvalid(bvalid), .s_axil_bready(bready),
      .s_axil_araddr(araddr), .s_axil_arvalid(arvalid), .s_axil_arready(arready),
      .s_axil_rdata(rdata), .s_axil_rresp(rresp), .s_axil_rvalid(rvalid), .s_axil_rready(rready)
  );

  (* hierconn *) wire \dut.idle_q , \dut.decode_q , \dut.select_q , \dut.merge_q , \dut.finish_q ;
  (* hierconn *) wire [3:0] \dut.settle_q ;

  // What the manager has handed over and not yet had answered.
  reg started = 0;
  reg write_owed, read_owed, stored, last_was_write;
  reg [9:0] word;
  reg [31:0] data, mask;
  reg [3:0] waited;  // clocks since the handshake, less those that the banks asked for
  wire write_taken = awvalid && awready;
  wire read_taken = arvalid && arready;
  wire owed = write_owed || read_owed;
  wire held_by_bank = bus_busy && (\dut.select_q || \dut.finish_q );

  function [31:0] bytes(input [3:0] strobes);
    bytes = {{8{strobes[3]}}, {8{strobes[2]}}, {8{strobes[1]}}, {8{strobes[0]}}};
  endfunction

  always @(posedge clk) begin
    started <= 1;
    write_owed <= write_taken || write_owed && !(bvalid && bready);
    read_owed <= read_taken || read_owed && !(rvalid && rready);
    stored <= !write_taken && (stored || bus_store);
    if (!bvalid && !rvalid && !held_by_bank) waited <= waited + 1;
    if (write_taken || read_taken) begin
      last_was_write <= write_taken;
      word <= write_taken ? awaddr[11:2] : araddr[11:2];
      data <= wdata;
      mask <= bytes(wstrb);
      waited <= 1;
    end
    if (rst) {write_owed, read_owed, last_was_write} <= 0;
  end

  // The manager's side of the protocol.
  always @(posedge clk) begin
    if (!started) assume (rst);
    if (started && !$past(rst)) begin
      if ($past(awvalid && !awready)) assume (awvalid && $stable(awaddr));
      if ($past(wvalid && !wready)) assume (wvalid && $stable(wdata) && $stable(wstrb));
      if ($past(arvalid && !arready)) assume (arvalid && $stable(araddr));
    end
  end

  always @(posedge clk)
    if (started) begin
      if ($past(rst)) begin
        quiet_after_reset : assert (!bvalid && !rvalid && !bus_store);
      end else begin
        if ($past(bvalid && !bready)) write_answer_held : assert (bvalid && $stable(bresp));
        if ($past(rvalid && !rready))
          read_answer_held : assert (rvalid && $stable(rresp) && $stable(rdata));
        if ($rose(rvalid))
          read_answer_is_the_banks : assert (
              rdata == $past(bus_rdata) && rresp == {!$past(bus_hit), 1'b0} && !$past(bus_busy));
        if (\dut.merge_q ) write_answer_is_the_banks : assert (bresp == {!$past(bus_hit), 1'b0});
        else if (write_owed && waited > 3) write_answer_is_kept : assert ($stable(bresp));
        if ($past(!owed && !bus_fetch && (awvalid && wvalid || arvalid)))
          taken_at_once_when_idle : assert (write_taken || read_taken);
        if ($past(awvalid && wvalid && arvalid) && bus_fetch)
          reads_and_writes_take_turns : assert (write_taken != last_was_write);
      end
      address_and_data_together : assert (write_taken == (wvalid && wready));
      if (write_taken || read_taken) one_at_a_time : assert (!owed && write_taken != read_taken);
      if (bvalid) write_answered_once_stored : assert (write_owed && stored);
      if (rvalid) read_answered_once_asked : assert (read_owed);
      if (owed) answered_in_time : assert (waited <= LONGEST_WAIT);
      if (owed) banks_see_the_address : assert (bus_word == word && bus_writing == write_owed);
      if (bus_store)
        stored_once_with_its_bytes : assert (
            write_owed && !stored && bus_wdata == (data & mask | rdata & ~mask));

      write_refused : cover (bvalid && bready && bresp == 2);
      read_after_a_busy_bank : cover (rvalid && rready && rresp == 0 && $past(bus_busy, 2));
      answer_stalls : cover (bvalid && $past(bvalid, 2) && arvalid);
      write_follows_read : cover (write_taken && $past(rvalid, 2));
    end

  // For induction: the port's one token is where the time waited says it is.
  wire [10:0] places = {
    bvalid, \dut.finish_q , \dut.settle_q , bus_store,
    \dut.merge_q , \dut.select_q , \dut.decode_q , 1'b0
  };
  always @(posedge clk)
    if (started) begin
      assert (!(write_owed && read_owed));
      assert ({\dut.idle_q , bus_fetch} != 3 && (\dut.idle_q || bus_fetch) == !owed);
      if (!owed) assert (places == 0 && !rvalid);
      if (!bus_fetch) assert (bus_writing == last_was_write);
      if (owed) assert (waited >= 1);
      if (read_owed) assert (rvalid ? places == 0 : waited < 3 && places == 1 << waited);
      if (write_owed) assert (places == 1 << waited && stored == (waited > 4));
      if (write_owed) assert (!rvalid);
      if (write_owed && waited < 4) assert (bus_wdata == data);
      if (write_owed) assert (mask == bytes(bus_strobes));
    end

endmodule

`default_nettype wire
