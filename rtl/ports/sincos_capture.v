// Finds the sample that was entering when the capture pin rose, by its serial number. So it needs
// to know no latency, as long as fewer than 256 samples are on their way.
//
// command   a pulse that acts as the pin does
// entering  a sample enters the core: a clock after the top's input, as the synchroniser needs
// serial    the low bits of the latest sample's; 0 after a reset or a restart
// strobe    a pulse: the latest sample is the one
// missed    a pulse: an edge came while the one before was waiting for its sample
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
    output wire strobe,
    output wire missed
);

  (* ASYNC_REG = "TRUE" *) reg [1:0] synchroniser_q;
  reg was_high_q, waiting_q;
  reg [7:0] entered_q, wanted_q;
  wire asked = synchroniser_q[1] && !was_high_q || command;

  assign strobe = waiting_q && serial == wanted_q;
  assign missed = waiting_q && asked;

  always @(posedge clk) begin
    // Reset to high, so that a pin that is high already makes no edge.
    {was_high_q, synchroniser_q} <= rst ? 3'b111 : {synchroniser_q, pin};
    waiting_q <= !rst && (waiting_q ? !strobe : asked);
    if (entering) entered_q <= entered_q + 8'd1;
    if (!waiting_q) wanted_q <= entered_q;
    if (rst || restart) {entered_q, wanted_q} <= 0;
  end

endmodule

`default_nettype wire
