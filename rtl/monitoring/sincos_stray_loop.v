// Finds a path that goes round, but not round the origin: a bias larger than the amplitude.
//
// On a loop the channels peak in turn, and both move on between two peaks. A sound loop also visits
// all four quadrants within four peaks. Noise makes such runs by chance, but it makes many more
// peaks out of turn, and after those a run must be longer.
//
// in_sin, in_cos  signed, in 1/64 of full scale
// quadrant        the two signs
// leapt           both change at once, which may have been on either side of the origin
// looping         until the path has been in every quadrant; latency 1 clock
`timescale 1ns / 1ps
`default_nettype none

module sincos_stray_loop (
    input  wire       clk,
    input  wire       rst,
    input  wire       valid,
    input  wire [6:0] in_sin,
    input  wire [6:0] in_cos,
    input  wire [1:0] quadrant,
    input  wire       leapt,
    output reg        looping
);

  localparam [3:0] RUN = 5, NOISY_RUN = 11;  // peaks in turn

  wire [1:0] onward, peaked;  // {sin, cos}

  genvar channel;
  generate
    for (channel = 0; channel < 2; channel = channel + 1) begin : g_channel
      reg [6:0] extreme_q;
      reg falling_q;

      wire [6:0] code = channel == 1 ? in_sin : in_cos;
      wire [7:0] rise = {code[6], code} - {extreme_q[6], extreme_q};
      wire rose = !rise[7] && rise[6:0] != 7'd0;
      wire rose_by_3 = !rise[7] && (rise[6:2] != 5'd0 || &rise[1:0]);
      wire fell_by_3 = rise[7] && !(&rise[6:1]);

      assign onward[channel] = falling_q ? rise[7] : rose;
      assign peaked[channel] = falling_q ? rose_by_3 : fell_by_3;

      always @(posedge clk) begin
        if (rst) {extreme_q, falling_q} <= 8'd0;
        else if (valid && (onward[channel] || peaked[channel]))
          {extreme_q, falling_q} <= {code, falling_q ^ peaked[channel]};
      end
    end
  endgenerate

  reg [3:0] visited_q, run_q, misses_q;
  reg [1:0] moved_q;  // since the last peak
  reg sin_peaked_last_q;

  wire circled = &visited_q;
  wire noisy = &misses_q;
  wire in_turn = peaked == {!sin_peaked_last_q, sin_peaked_last_q} && &moved_q;
  wire missed = |peaked && !in_turn;

  always @(posedge clk) begin
    if (rst) begin
      {visited_q, run_q, misses_q, moved_q, sin_peaked_last_q, looping} <= 16'd0;
    end else if (valid) begin
      visited_q <= (circled ? 4'd0 : visited_q) | 4'd1 << quadrant | {4{leapt}};
      moved_q   <= (|peaked ? 2'd0 : moved_q) | onward;
      if (|peaked) sin_peaked_last_q <= peaked[1];
      if (missed && !noisy) misses_q <= misses_q + 4'd1;
      if (circled || missed) run_q <= 4'd0;
      else if (in_turn) run_q <= run_q + 4'd1;
      looping <= !circled && (looping || run_q == (noisy ? NOISY_RUN : RUN));
    end
  end

endmodule

`default_nettype wire
