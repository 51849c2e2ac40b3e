// AXI4-Lite subordinate: one transfer at a time, reads and writes taking turns.
//
// It is a master of the register bus. bus_word, bus_writing and bus_strobes hold for a transfer:
//   bus_fetch   a pulse at its start, on which a bank may take a snapshot
//   bus_rdata   taken two clocks later with bus_hit, or as soon after as bus_busy is low
//   bus_store   a pulse, for a write; bus_wdata is bus_rdata with the strobed bytes replaced
// Each part gives {bus_hit, bus_rdata} as its bus_answer, a clock after bus_word, with zeros where
// it has no register or field. So the answers are joined by OR.
// A transfer without bus_hit ends in SLVERR. A write is answered only once it has taken effect.
`timescale 1ns / 1ps
`default_nettype none

module sincos_axi_port (
    input  wire        clk,
    input  wire        rst,
    input  wire [11:0] s_axil_awaddr,
    input  wire        s_axil_awvalid,
    output wire        s_axil_awready,
    input  wire [31:0] s_axil_wdata,
    input  wire [ 3:0] s_axil_wstrb,
    input  wire        s_axil_wvalid,
    output wire        s_axil_wready,
    output wire [ 1:0] s_axil_bresp,
    output reg         s_axil_bvalid,
    input  wire        s_axil_bready,
    input  wire [11:0] s_axil_araddr,
    input  wire        s_axil_arvalid,
    output wire        s_axil_arready,
    output reg  [31:0] s_axil_rdata,
    output wire [ 1:0] s_axil_rresp,
    output reg         s_axil_rvalid,
    input  wire        s_axil_rready,
    output reg  [ 9:0] bus_word,
    output reg         bus_writing,
    output reg  [ 3:0] bus_strobes,
    output reg         bus_fetch,
    output reg         bus_store,
    output reg  [31:0] bus_wdata,
    input  wire [31:0] bus_rdata,
    input  wire        bus_hit,
    input  wire        bus_busy
);

  localparam SETTLE_CLOCKS = 4;  // for a command or a cleared flag to reach what can be read

  // One token passes through idle, fetch, decode, select, and then either rvalid, or merge, store,
  // settle, finish and bvalid.
  reg idle_q;
  reg decode_q;
  reg select_q;
  reg merge_q;
  reg [SETTLE_CLOCKS-1:0] settle_q;
  reg finish_q;
  reg error_q;

  wire write_waits = s_axil_awvalid && s_axil_wvalid;
  wire start = idle_q && (write_waits || s_axil_arvalid);
  wire writing_d = write_waits && !(s_axil_arvalid && bus_writing);
  wire selected = select_q && !bus_busy;
  wire answered = s_axil_bvalid && s_axil_bready || s_axil_rvalid && s_axil_rready;
  wire [31:0] strobed = {
    {8{bus_strobes[3]}}, {8{bus_strobes[2]}}, {8{bus_strobes[1]}}, {8{bus_strobes[0]}}
  };

  wire unused = &{s_axil_awaddr[1:0], s_axil_araddr[1:0]};

  assign s_axil_awready = bus_fetch && bus_writing;
  assign s_axil_wready  = s_axil_awready;
  assign s_axil_arready = bus_fetch && !bus_writing;
  assign s_axil_bresp   = {error_q, 1'b0};
  assign s_axil_rresp   = {error_q, 1'b0};

  always @(posedge clk) begin
    idle_q        <= idle_q && !start || answered;
    bus_fetch     <= start;
    decode_q      <= bus_fetch;
    select_q      <= decode_q || select_q && bus_busy;
    s_axil_rvalid <= selected && !bus_writing || s_axil_rvalid && !s_axil_rready;
    merge_q       <= selected && bus_writing;
    bus_store     <= merge_q;
    settle_q      <= {settle_q[SETTLE_CLOCKS-2:0], bus_store};
    finish_q      <= settle_q[SETTLE_CLOCKS-1] || finish_q && bus_busy;
    s_axil_bvalid <= finish_q && !bus_busy || s_axil_bvalid && !s_axil_bready;

    if (start) begin
      bus_writing <= writing_d;
      bus_word    <= writing_d ? s_axil_awaddr[11:2] : s_axil_araddr[11:2];
      bus_strobes <= s_axil_wstrb;
      bus_wdata   <= s_axil_wdata;
    end
    if (selected) {error_q, s_axil_rdata} <= {!bus_hit, bus_rdata};
    if (merge_q) bus_wdata <= bus_wdata & strobed | s_axil_rdata & ~strobed;

    if (rst) begin
      idle_q <= 1'b1;
      {bus_fetch, decode_q, select_q, merge_q, bus_store, settle_q, finish_q} <= 0;
      {s_axil_rvalid, s_axil_bvalid, s_axil_rdata, error_q} <= 0;
      {bus_word, bus_writing, bus_strobes, bus_wdata} <= 0;
    end
  end

endmodule

`default_nettype wire
