// Finds the sample that was entering when the capture pin rose, by its serial number. So it needs
// to know no latency, as long as fewer than 256 samples are on their way.
//
// command   a pulse that acts as the pin does
// entering  a sample enters the core: a clock after the top's input, as the synchroniser needs
// serial    the low bits of the latest sample's; 0 after a reset or a restart
// held      the registers still hold a sample
// accepted  a pulse, 1 to 2 clocks after the edge
// strobe    a pulse: the latest sample is the one
// missed    a pulse: an edge came while the one before was waiting for its sample, or held
`timescale 1ns / 1ps
`default_nettype none

module sincos_capture (
    input wire clk,
    input wire rst,
    input wire restart,
    input wire pin,
    input wire command,
    input wire entering,
    input wire [7:0] serial,
    input wire held,
    output wire accepted,
    output wire strobe,
    output wire missed
);

  wire rose;
  reg  waiting_q;
  reg [7:0] entered_q, wanted_q;
  wire asked = rose || command;

  sincos_rising_edge strobe_pin (
      .clk (clk),
      .rst (rst),
      .pin (pin),
      .rose(rose)
  );

  assign strobe   = waiting_q && serial == wanted_q;
  assign accepted = asked && !waiting_q && !held;
  assign missed   = asked && !accepted;

  always @(posedge clk) begin
    waiting_q <= !rst && (waiting_q ? !strobe : accepted);
    if (entering) entered_q <= entered_q + 8'd1;
    if (!waiting_q) wanted_q <= entered_q;
    if (rst || restart) {entered_q, wanted_q} <= 0;
  end

endmodule

`default_nettype wire
