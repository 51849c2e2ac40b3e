// What becomes of a pass: try a step that stands out, and keep it if it shrinks the residual.
//
// A step stands out if its size, times the pass's lines, exceeds the largest single residual. The
// first is a probe, of a quarter. It stays only if, with a half step, it takes 5/16 off the
// residual: in a stiff speed loop the residual can shrink by less while the error grows. From then
// on steps are `proven`, and a sixteenth will do. A pass that brings no step doubles the next one's
// length. A table that was loaded is only measured.
//
// size, peak, duration  of the pass; constant for some clocks before `decide`
// start_over  the motion is not steady
// faded       a step has been made or undone
// step, undo, undo_probe  the fade to begin, with `halvings` and `undoing`
// written     a word came through the table port
// overruled   the table has settled at a higher speed than `present`
`timescale 1ns / 1ps
`default_nettype none

module sincos_line_judge (
    input wire clk,
    input wire rst,
    input wire written,
    input wire written_zero,
    input wire start_over,
    input wire decide,
    input wire faded,
    input wire [14:0] size,  // 2^-18 line
    input wire [10:0] peak,  // 2^-15 line
    input wire [9:0] duration,
    input wire [9:0] present,
    output reg step,
    output reg undo,
    output wire undo_probe,
    output reg undoing,
    output reg [1:0] halvings,
    output reg [2:0] length,  // 4 << length lines
    output wire coarse,
    output reg finished,
    output reg loaded,
    output reg settled,
    output wire overruled
);

  localparam [2:0] FINE = 2, LONGEST = 5;
  localparam [1:0] WHOLE = 0, HALF = 1, PROBE = 2;

  reg on_trial_q, confirming_q, proven_q;
  reg warm_q;  // this is not the first pass, which may still hold the loop's transient
  reg [14:0] before_q;  // the size that the step on trial must beat
  reg [9:0] before_duration_q, best_q;
  reg [ 5:0] zeros_q;

  reg [10:0] threshold_q;
  reg [14:0] margin_q;
  reg [15:0] drop_q;  // signed
  reg [10:0] slowing_q;  // signed
  reg stands_out_q, smaller_q, shrunk_q, grown_q, faster_q, small_q;
  reg slower_q, much_slower_q, much_faster_q;
  wire [14:0] change = drop_q[14:0] ^ {15{drop_q[15]}};
  // The difference less one
  wire [10:0] behind = {1'b0, present} + ~{1'b0, best_q};
  wire unused = &behind[2:0];

  assign coarse = length < FINE;
  assign overruled = settled && !behind[10] && |behind[9:3];

  always @(posedge clk) begin
    threshold_q <= peak >> (coarse ? length : length - 3'd1);
    stands_out_q <= {4'd0, threshold_q} < size && |size[14:1];  // at least 0.003 degrees
    small_q <= size[14:4] == 11'd0;  // under 0.022 degrees
    drop_q <= {1'b0, before_q} - {1'b0, size};
    smaller_q <= !drop_q[15] && before_q >> 4 < change;
    margin_q <= (before_q >> 2) + (before_q >> 4);
    {grown_q, shrunk_q} <= margin_q < change ? {drop_q[15], !drop_q[15]} : 2'b00;
    slowing_q <= {1'b0, duration} - {1'b0, before_duration_q};
    slower_q <= !slowing_q[10] && |slowing_q[9:0];
    // Up to 16 samples a line, one sample more is no lower speed.
    much_slower_q <= !slowing_q[10] && |slowing_q[9:2] && duration > 10'd64;
    much_faster_q <= slowing_q[10] && !(&slowing_q[9:5]);
    faster_q <= duration < best_q;
  end

  reg kept_q, refuted_q;
  wire probing = on_trial_q && halvings == PROBE;
  wire enough = confirming_q ? shrunk_q : smaller_q && (stands_out_q || !probing);
  wire proven = proven_q || (kept_q && confirming_q);
  wire whole = kept_q && shrunk_q && !probing;
  wire wanted = (warm_q || !settled) && (grown_q || !finished);
  wire settles = small_q || length[2] || (proven && !coarse) || refuted_q;  // or 64 lines
  wire longest = length == LONGEST;

  always @(posedge clk) begin
    // A speed loop hides more of the error at a lower speed, which is no success of a step.
    kept_q <= on_trial_q && enough && (proven_q || !much_slower_q);
    // Cogging changes with the speed, and an error of the table does not.
    refuted_q <= loaded && stands_out_q && much_faster_q && !(shrunk_q || grown_q);
    undo <= on_trial_q && !kept_q;
    step <= stands_out_q && wanted && !(undo || loaded);
  end

  assign undo_probe = confirming_q && undoing;

  always @(posedge clk) begin
    if (rst) begin
      {length, proven_q, finished, warm_q} <= 6'd0;
    end else if (start_over) begin
      {length, finished, warm_q} <= {settled || loaded ? FINE : 3'd0, 2'b00};
      // A settled table learns at no lower speed, and a speed loop does less at a higher one.
      proven_q <= proven_q && settled;
    end else if (decide) begin
      {proven_q, finished, warm_q} <= {proven, !step && longest, 1'b1};
      if (warm_q && !step && !longest) length <= length + 3'd1;
    end

    if (rst || written) begin
      {on_trial_q, confirming_q, settled, before_duration_q} <= 13'd0;
    end else if (decide) begin
      {on_trial_q, undoing} <= {step, undo};
      if (kept_q) confirming_q <= probing;
      if (step) halvings <= !(probing || proven) ? PROBE : whole ? WHOLE : HALF;
      if ((step && !probing) || (loaded && (slower_q || much_faster_q)))
        {before_q, before_duration_q} <= {size, duration};
      if (settles) settled <= 1'b1;
      if (settles && (faster_q || !settled)) best_q <= duration;
    end else begin
      if (faded && undo_probe) {confirming_q, halvings} <= {1'b0, PROBE};
      // What comes next cannot be compared. A step of a proven kind stays, a probe must wait.
      if (start_over && proven_q) on_trial_q <= 1'b0;
    end

    // A table of zeros is no calibration.
    if (rst) {loaded, zeros_q} <= 7'd0;
    else if (written && !written_zero) {loaded, zeros_q} <= {1'b1, 6'd0};
    else if (written) {loaded, zeros_q} <= {loaded && !(&zeros_q), zeros_q + 6'd1};
    else if (decide && refuted_q) loaded <= 1'b0;
  end

endmodule

`default_nettype wire
