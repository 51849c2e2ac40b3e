// Stops elaboration on a parameter that sincos_core does not take, with a name that says why.
`timescale 1ns / 1ps
`default_nettype none

module sincos_core_check #(
    parameter ADC_BITS = 14,
    parameter COUNT_BITS = 32,
    parameter LINES = 1,
    parameter TABLE = 0,
    parameter NODES = 0,
    parameter HARMONICS = 0,
    parameter SKEW = 0,
    parameter LINE_TABLE = 0,
    parameter REVOLUTION_NODES = 0,
    parameter COMPARATORS = 0
);

  generate
    if (ADC_BITS < 10 || ADC_BITS > 18) begin : g_check_adc_bits
      sincos_error_ADC_BITS_must_be_10_to_18 stop ();
    end
    if (COUNT_BITS < 18 || COUNT_BITS > 48) begin : g_check_count_bits
      sincos_error_COUNT_BITS_must_be_18_to_48 stop ();
    end
    if (LINES < 1 || LINES > 65536) begin : g_check_lines
      sincos_error_LINES_must_be_1_to_65536 stop ();
    end
    if (HARMONICS != 0 && HARMONICS != 1) begin : g_check_harmonics
      sincos_error_HARMONICS_must_be_0_or_1 stop ();
    end
    if (SKEW != 0 && SKEW != 1) begin : g_check_skew
      sincos_error_SKEW_must_be_0_or_1 stop ();
    end
    if (COMPARATORS != 0 && (COMPARATORS != 1 || SKEW != 0)) begin : g_check_comparators
      sincos_error_COMPARATORS_must_be_0_or_without_SKEW_1 stop ();
    end
    if (TABLE != 0 && TABLE != 1) begin : g_check_table
      sincos_error_TABLE_must_be_0_or_1 stop ();
    end
    if (NODES < 0 || NODES % 2 != 0 || (NODES > LINES && NODES > 2)) begin : g_check_nodes
      sincos_error_NODES_must_be_even_and_at_most_LINES stop ();
    end
    if (LINE_TABLE != 0 && LINE_TABLE != 1) begin : g_check_line_table
      sincos_error_LINE_TABLE_must_be_0_or_1 stop ();
    end
    if (REVOLUTION_NODES != 0 && (REVOLUTION_NODES < 16 || REVOLUTION_NODES > 4096 ||
        (REVOLUTION_NODES & (REVOLUTION_NODES - 1)) != 0)) begin : g_check_revolution_nodes
      sincos_error_REVOLUTION_NODES_must_be_0_or_a_power_of_two_from_16_to_4096 stop ();
    end
  endgenerate

endmodule

`default_nettype wire
