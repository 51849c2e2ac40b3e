// Learns the two parts of the third harmonic, as sincos_observer learns the ellipse.
//
// Seven unknowns need more angles than five. So a sector gives a second sample only once all 16
// have given one, or after a sweep with more than eight samples per line.
//
// values, load_values  {part_sin, part_cos}, Q5.19
// An update must arrive 6 clocks after its sample's `tick`; it reaches `values` 15 samples later.
`timescale 1ns / 1ps
`default_nettype none

module sincos_harmonic_observer #(
    parameter BITS = 16
) (
    input  wire            clk,
    input  wire            rst,
    input  wire            enable,
    input  wire [     3:0] rate,
    input  wire            load,
    input  wire [    47:0] load_values,
    input  wire            update_valid,
    input  wire            update_inlier,
    input  wire            update_done,
    input  wire [     8:0] update_speed,   // 1/1024 line per sample
    input  wire [BITS-4:0] update_error,   // signed, BITS - 2 fraction bits
    input  wire [     5:0] update_phase,   // 1/64 line
    input  wire            tick,
    output wire [    47:0] values
);

  localparam ERROR_BITS = BITS - 3;
  localparam [8:0] SLOW_SPEED = 124;

  reg  [          15:0] visited_q;
  reg                   too_fast_q;
  reg                   write_q;
  reg  [ERROR_BITS+4:0] picked_q;

  wire [           3:0] sector = update_phase[5:2];
  wire                  again = &visited_q || (update_done && !too_fast_q);
  wire                  take = update_inlier && !again && !visited_q[sector];

  always @(posedge clk) begin
    picked_q <= {take, update_error, update_phase[3:0]};
    if (rst) begin
      {visited_q, too_fast_q, write_q} <= 18'd0;
    end else begin
      write_q <= update_valid;
      if (update_valid) begin
        too_fast_q <= update_speed >= SLOW_SPEED || (too_fast_q && !update_done);
        if (again) visited_q <= 16'd0;
        else if (take) visited_q <= visited_q | 16'd1 << sector;
      end
    end
  end

  wire learn;
  wire [ERROR_BITS-1:0] error;
  wire [3:0] phase;  // of 4e

  sincos_sample_queue #(
      .BITS (ERROR_BITS + 5),
      .DELAY(8)
  ) queue (
      .clk  (clk),
      .rst  (rst),
      .flush(load),
      .write(write_q),
      .in   (picked_q),
      .tick (tick),
      .out  ({learn, error, phase})
  );

  reg [3:0] learn_q;
  reg [ERROR_BITS-1:0] error_1_q, error_2_q;

  always @(posedge clk) begin
    if (rst || load) learn_q <= 4'd0;
    else if (tick) learn_q <= {learn_q[2:0], learn};
    if (tick) {error_1_q, error_2_q} <= {error, error_1_q};
  end

  genvar part;
  generate
    for (part = 0; part < 2; part = part + 1) begin : g_part
      wire [6:0] basis;
      wire [ERROR_BITS+13:0] step, unused_product;
      reg [ERROR_BITS+13:0] step_q;

      sincos_sine #(
          .PHASE_BITS(4),
          .AMPLITUDE (32),
          .QUARTERS  (1 - part)
      ) wave (
          .phase(phase),
          .value(basis)
      );

      sincos_gradient #(
          .ERROR_BITS(ERROR_BITS),
          .STEP_BITS (ERROR_BITS + 14)
      ) gradient (
          .clk(clk),
          .tick(tick),
          .enable(rate != 4'd0),
          .shift({2'd0, rate}),
          .basis(basis),
          .error(error_2_q),
          .product(unused_product),
          .step(step)
      );

      always @(posedge clk) if (tick) step_q <= step;

      sincos_parameter #(
          .FRACTION (BITS + 8),
          .STEP_BITS(ERROR_BITS + 14),
          .LOW      (-2),
          .HIGH     (2)
      ) accumulator (
          .clk       (clk),
          .rst       (rst),
          .load      (load),
          .load_value(load_values[24*part+:24]),
          .add       (tick && learn_q[3] && enable),
          .step      (step_q),
          .value     (values[24*part+:24])
      );
    end
  endgenerate

endmodule

`default_nettype wire
