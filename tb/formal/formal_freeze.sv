// Both cores whole, with harmonics: the limits of every parameter, and what `freeze` holds.
//
// The .sby file cuts the updates and their steps loose, and the inputs left open here take any
// value, so the proof holds for whatever the cores might try to learn.
`default_nettype none

module formal_freeze_checks (
    input wire clk, rst, freeze, load,
    input wire signed [23:0] offset_sin, offset_cos, gain_sin, gain_cos, shear,
    input wire signed [23:0] harmonic_cos, harmonic_sin
);

  localparam ONE = 1 << 19;

  function automatic between(input signed [23:0] word, input integer low, input integer high);
    between = word >= low && word < high;
  endfunction

  reg started = 0;
  wire [119:0] ellipse = {offset_sin, offset_cos, gain_sin, gain_cos, shear};
  wire [47:0] harmonic = {harmonic_cos, harmonic_sin};

  always @(posedge clk) begin
    started <= 1;
    if (!started) assume (rst);

    if (started) begin
      offsets_within_limits : assert (
          between(offset_sin, -ONE, ONE) && between(offset_cos, -ONE, ONE));
      gains_within_limits : assert (
          between(gain_sin, ONE / 2, 14 * ONE) && between(gain_cos, ONE / 2, 14 * ONE));
      shear_within_limits : assert (between(shear, -ONE, ONE));
      harmonic_within_limits : assert (
          between(harmonic_cos, -ONE / 8, ONE / 8) && between(harmonic_sin, -ONE / 8, ONE / 8));
      if ($past(freeze && !load && !rst)) begin
        freeze_holds_the_ellipse : assert ($stable(ellipse));
        freeze_holds_the_harmonic : assert ($stable(harmonic));
      end

      gain_is_learned_to_its_limit : cover (
          $past(!load && !rst) && $changed(gain_cos) && gain_cos == 14 * ONE - 1);
      harmonic_is_learned : cover ($past(!load && !rst) && $changed(harmonic));
      load_works_while_frozen : cover ($past(freeze && !rst) && $changed(ellipse));
    end
  end

endmodule

module formal_freeze (
    input wire clk, rst, freeze, load, table_valid, table_write
);

  wire [23:0] hec[7], ihec[7];

  sincos_hec #(.HARMONICS(1)) hec_core (
      .clk, .rst, .freeze, .load,
      .cal_offset_sin(hec[0]), .cal_offset_cos(hec[1]), .cal_gain_sin(hec[2]),
      .cal_gain_cos(hec[3]), .cal_shear(hec[4]), .cal_harmonic_cos(hec[5]),
      .cal_harmonic_sin(hec[6])
  );

  sincos_ihec #(.HARMONICS(1), .LINES(6)) dut (
      .clk, .rst, .freeze, .load, .table_valid, .table_write,
      .cal_offset_sin(ihec[0]), .cal_offset_cos(ihec[1]), .cal_gain_sin(ihec[2]),
      .cal_gain_cos(ihec[3]), .cal_shear(ihec[4]), .cal_harmonic_cos(ihec[5]),
      .cal_harmonic_sin(ihec[6])
  );

  formal_freeze_checks hec_checks (
      clk, rst, freeze, load, hec[0], hec[1], hec[2], hec[3], hec[4], hec[5], hec[6]
  );
  formal_freeze_checks ihec_checks (
      clk, rst, freeze, load, ihec[0], ihec[1], ihec[2], ihec[3], ihec[4], ihec[5], ihec[6]
  );

  (* hierconn *) wire [9:0] \dut.core.table_stage.g_table.lookup.write_enables ;
  (* hierconn *) wire \dut.core.table_stage.g_table.lookup.clearing ;

  reg started = 0;
  reg [6:0] frozen = 0;  // a 1 for each of the last clocks with `freeze`
  reg asked;  // the table is being cleared, or written through its port
  wire learns = |\dut.core.table_stage.g_table.lookup.write_enables && !asked;

  always @(posedge clk) begin
    started <= 1;
    frozen  <= {frozen, freeze};
    asked   <= \dut.core.table_stage.g_table.lookup.clearing || (table_valid && table_write);

    if (started) begin
      if (&frozen) freeze_holds_the_table : assert (!learns);
      last_word_lands_six_clocks_late : cover (learns && &frozen[5:0]);
    end
  end

endmodule

`default_nettype wire
