-- Generated from the Verilog modules by `make registers`. Do not edit.
--
-- Their component declarations, in VHDL-93. Signed ports are std_logic_vector too. VHDL ignores
-- case, so a generic that has the name of a port is an extended identifier.

library ieee;
use ieee.std_logic_1164.all;

package sincos_components is

  function clog2(value : integer) return integer;
  function choose(condition : boolean; if_true, if_false : integer) return integer;

  component sincos_axi is
    generic (
      IHEC : integer := 0;
      ADC_BITS : integer := 14;
      ANGLE_BITS : integer := 18;
      COUNT_BITS : integer := 32;
      LINES : integer := 1;
      HARMONICS : integer := 0;
      NODES : integer := 0;
      SKEW : integer := 0;
      LINE_TABLE : integer := 0;
      REVOLUTION_NODES : integer := 0;
      WITH_PRESET : integer := 1;
      WITH_MECHANICAL : integer := 1;
      WITH_VELOCITY : integer := 1;
      WITH_STREAM : integer := 1;
      WITH_CAPTURE : integer := 1;
      WITH_ABZ : integer := 1;
      WITH_WATCHDOG : integer := 1;
      WITH_FILTER : integer := 1;
      WITH_COMMUTATION : integer := 1;
      SAMPLE_CLOCKS : integer := 1;
      WITH_INSTANT : integer := 1;
      RESOLVER : integer := 0;
      RESOLVER_SAMPLES : integer := 16;
      CARRIER_CLOCKS : integer := 10000;
      COMPARATORS : integer := 0;
      CMP_FILTER_CLOCKS : integer := 4;
      \CMP_STROBE\ : integer := 0
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      in_valid : in std_logic;
      in_sin : in std_logic_vector(ADC_BITS - 1 downto 0);
      in_cos : in std_logic_vector(ADC_BITS - 1 downto 0);
      in_index : in std_logic;
      capture : in std_logic;
      irq : out std_logic;
      abz_a : out std_logic;
      abz_b : out std_logic;
      abz_z : out std_logic;
      m_axis_tdata : out std_logic_vector(255 downto 0);
      m_axis_tvalid : out std_logic;
      m_axis_tready : in std_logic;
      s_axil_awaddr : in std_logic_vector(11 downto 0);
      s_axil_awvalid : in std_logic;
      s_axil_awready : out std_logic;
      s_axil_wdata : in std_logic_vector(31 downto 0);
      s_axil_wstrb : in std_logic_vector(3 downto 0);
      s_axil_wvalid : in std_logic;
      s_axil_wready : out std_logic;
      s_axil_bresp : out std_logic_vector(1 downto 0);
      s_axil_bvalid : out std_logic;
      s_axil_bready : in std_logic;
      s_axil_araddr : in std_logic_vector(11 downto 0);
      s_axil_arvalid : in std_logic;
      s_axil_arready : out std_logic;
      s_axil_rdata : out std_logic_vector(31 downto 0);
      s_axil_rresp : out std_logic_vector(1 downto 0);
      s_axil_rvalid : out std_logic;
      s_axil_rready : in std_logic;
      sync : in std_logic;
      excitation : out std_logic;
      convert : out std_logic;
      resolver_fault : out std_logic_vector(4 downto 0);
      cmp_sin : in std_logic;
      cmp_cos : in std_logic;
      cmp_strobe : in std_logic
    );
  end component;

  component sincos_cordic is
    generic (
      IN_BITS : integer := 16;
      ANGLE_BITS : integer := 18;
      SAMPLE_CLOCKS : integer := 1
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      in_valid : in std_logic;
      in_x : in std_logic_vector(IN_BITS - 1 downto 0);
      in_y : in std_logic_vector(IN_BITS - 1 downto 0);
      out_valid : out std_logic;
      out_angle : out std_logic_vector(ANGLE_BITS - 1 downto 0);
      out_magnitude : out std_logic_vector(IN_BITS - 1 downto 0)
    );
  end component;

  component sincos_core is
    generic (
      ADC_BITS : integer := 14;
      ANGLE_BITS : integer := 18;
      COUNT_BITS : integer := 32;
      LINES : integer := 1;
      TABLE : integer := 0;
      NODES : integer := 0;
      HARMONICS : integer := 0;
      \SKEW\ : integer := 0;
      LINE_TABLE : integer := 0;
      REVOLUTION_NODES : integer := 0;
      SAMPLE_CLOCKS : integer := 1;
      COMPARATORS : integer := 0
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      in_valid : in std_logic;
      in_sin : in std_logic_vector(ADC_BITS - 1 downto 0);
      in_cos : in std_logic_vector(ADC_BITS - 1 downto 0);
      in_index : in std_logic;
      out_valid : out std_logic;
      out_angle : out std_logic_vector(ANGLE_BITS - 1 downto 0);
      out_count : out std_logic_vector(COUNT_BITS - 1 downto 0);
      out_line : out std_logic_vector(15 downto 0);
      out_residual : out std_logic_vector(15 downto 0);
      out_fault : out std_logic_vector(7 downto 0);
      out_locked : out std_logic;
      out_homed : out std_logic;
      out_converged : out std_logic;
      out_lock_overdue : out std_logic;
      out_line_learning : out std_logic;
      out_line_settled : out std_logic;
      out_harmonic_cos : out std_logic_vector(23 downto 0);
      out_harmonic_sin : out std_logic_vector(23 downto 0);
      est_valid : out std_logic;
      est_offset_sin : out std_logic_vector(23 downto 0);
      est_offset_cos : out std_logic_vector(23 downto 0);
      est_gain_sin : out std_logic_vector(23 downto 0);
      est_gain_cos : out std_logic_vector(23 downto 0);
      est_shear : out std_logic_vector(23 downto 0);
      corrected_valid : out std_logic;
      corrected_sin : out std_logic_vector((choose(ADC_BITS > 14, ADC_BITS + 1, 15)) downto 0);
      corrected_cos : out std_logic_vector((choose(ADC_BITS > 14, ADC_BITS + 1, 15)) downto 0);
      polar_valid : out std_logic;
      polar_angle : out std_logic_vector(ANGLE_BITS - 1 downto 0);
      polar_radius : out std_logic_vector((choose(ADC_BITS > 14, ADC_BITS + 1, 15)) downto 0);
      clear_faults : in std_logic_vector(7 downto 0);
      fault_sticky : out std_logic_vector(7 downto 0);
      freeze : in std_logic;
      per_sample : in std_logic;
      rate_offset_sin : in std_logic_vector(3 downto 0);
      rate_offset_cos : in std_logic_vector(3 downto 0);
      rate_gain_sin : in std_logic_vector(3 downto 0);
      rate_gain_cos : in std_logic_vector(3 downto 0);
      rate_shear : in std_logic_vector(3 downto 0);
      harmonic_enable : in std_logic;
      rate_harmonic : in std_logic_vector(3 downto 0);
      index_phase : in std_logic_vector(3 downto 0);
      limit_signal : in std_logic_vector(7 downto 0);
      limit_clip : in std_logic_vector(7 downto 0);
      limit_radius_low : in std_logic_vector(7 downto 0);
      limit_radius_high : in std_logic_vector(7 downto 0);
      limit_residual : in std_logic_vector(7 downto 0);
      limit_lock : in std_logic_vector(7 downto 0);
      limit_speed : in std_logic_vector(7 downto 0);
      limit_offset : in std_logic_vector(7 downto 0);
      limit_gain : in std_logic_vector(7 downto 0);
      limit_shear : in std_logic_vector(7 downto 0);
      rate_table : in std_logic_vector(3 downto 0);
      limit_converged : in std_logic_vector(7 downto 0);
      skew : in std_logic_vector(15 downto 0);
      line_learn : in std_logic;
      line_min_speed : in std_logic_vector(15 downto 0);
      limit_travel : in std_logic_vector(7 downto 0);
      table_valid : in std_logic;
      table_ready : out std_logic;
      table_write : in std_logic;
      table_node : in std_logic_vector(15 downto 0);
      table_param : in std_logic_vector(2 downto 0);
      table_wdata : in std_logic_vector(16 downto 0);
      table_rvalid : out std_logic;
      table_rdata : out std_logic_vector(16 downto 0);
      load : in std_logic;
      load_offset_sin : in std_logic_vector(23 downto 0);
      load_offset_cos : in std_logic_vector(23 downto 0);
      load_gain_sin : in std_logic_vector(23 downto 0);
      load_gain_cos : in std_logic_vector(23 downto 0);
      load_shear : in std_logic_vector(23 downto 0);
      load_harmonic_cos : in std_logic_vector(23 downto 0);
      load_harmonic_sin : in std_logic_vector(23 downto 0);
      load_table : in std_logic;
      load_anchor : in std_logic_vector(15 downto 0);
      load_anchored : in std_logic;
      cal_anchor : out std_logic_vector(15 downto 0);
      cal_anchored : out std_logic;
      cal_table_active : out std_logic;
      cal_offset_sin : out std_logic_vector(23 downto 0);
      cal_offset_cos : out std_logic_vector(23 downto 0);
      cal_gain_sin : out std_logic_vector(23 downto 0);
      cal_gain_cos : out std_logic_vector(23 downto 0);
      cal_shear : out std_logic_vector(23 downto 0);
      cal_harmonic_cos : out std_logic_vector(23 downto 0);
      cal_harmonic_sin : out std_logic_vector(23 downto 0);
      out_status : out std_logic_vector(23 downto 0);
      table_nodes : out std_logic_vector(16 downto 0);
      in_counter : in std_logic_vector(33 downto 0)
    );
  end component;

  component sincos_encoder is
    generic (
      ADC_BITS : integer := 14;
      ANGLE_BITS : integer := 18;
      LINES : integer := 1;
      TABLE : integer := 0;
      NODES : integer := 0;
      HARMONICS : integer := 0;
      SKEW : integer := 0;
      LINE_TABLE : integer := -1;
      REVOLUTION_NODES : integer := 0;
      PARALLEL_ADC : integer := 0;
      ADC_OFFSET_BINARY : integer := 0;
      ADC_WORD_BITS : integer := 16;
      ADC_LEAD_BITS : integer := 16;
      ADC_PIPELINED : integer := 0;
      ADC_HALF_CLOCKS : integer := 3;
      ADC_QUIET_CLOCKS : integer := 4;
      ADC_PERIOD : integer := 1;
      WATCHDOG_CLOCKS : integer := 32767;
      FLASH_ADDRESS : integer := 0;
      FLASH_HALF_CLOCKS : integer := 3;
      FLASH_WAKE_CLOCKS : integer := 5000;
      TUNABLE : integer := 1;
      POSITION_BITS : integer := 32;
      SINGLE_TURN : integer := 0;
      PROTOCOL : integer := 0;
      SSI_ERROR_BIT : integer := 0;
      TIMEOUT_CLOCKS : integer := 2000;
      WITH_FILTER : integer := 0;
      WITH_COMMUTATION : integer := 0;
      WITH_ABZ : integer := 0;
      WITH_INSTANT : integer := 1;
      INDEX_ZEROES : integer := 0;
      ADC_RESET_WORD : integer := 0;
      ADC_WAKE_CLOCKS : integer := 0;
      WITH_SAVE : integer := 0;
      FLASH_BITSTREAM_BYTES : integer := 3145728;
      WITH_SPI : integer := 0;
      WITH_UART : integer := 0;
      UART_BIT_CLOCKS : integer := 868;
      RECORD_SAMPLES : integer := 1024;
      WITH_CAPTURE : integer := 0;
      RESOLVER : integer := 0;
      RESOLVER_SAMPLES : integer := 16;
      CARRIER_CLOCKS : integer := 10000;
      COMPARATORS : integer := 0;
      CMP_FILTER_CLOCKS : integer := 4;
      \CMP_STROBE\ : integer := 0
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      clear : in std_logic;
      trigger : in std_logic;
      index : in std_logic;
      adc_cs_n : out std_logic;
      adc_sclk : out std_logic;
      adc_sdo_sin : in std_logic;
      adc_sdo_cos : in std_logic;
      adc_clk : in std_logic;
      adc_valid : in std_logic;
      adc_sin : in std_logic_vector(ADC_BITS - 1 downto 0);
      adc_cos : in std_logic_vector(ADC_BITS - 1 downto 0);
      flash_cs_n : out std_logic;
      flash_sck : out std_logic;
      flash_mosi : out std_logic;
      flash_miso : in std_logic;
      flash_restored : out std_logic;
      flash_blank : out std_logic;
      flash_damaged : out std_logic;
      flash_unsuited : out std_logic;
      ma : in std_logic;
      slo : out std_logic;
      uvw : out std_logic_vector(2 downto 0);
      uvw_valid : out std_logic;
      abz : out std_logic_vector(2 downto 0);
      abz_lagging : out std_logic;
      out_valid : out std_logic;
      out_position : out std_logic_vector(POSITION_BITS - 1 downto 0);
      out_error : out std_logic;
      out_warning : out std_logic;
      out_fault : out std_logic_vector(7 downto 0);
      out_locked : out std_logic;
      out_homed : out std_logic;
      out_interrupted : out std_logic;
      out_spikes : out std_logic_vector(31 downto 0);
      electrical_angle : out std_logic_vector(15 downto 0);
      out_instant : out std_logic_vector(POSITION_BITS - 1 downto 0);
      adc_sdi : out std_logic;
      save : in std_logic;
      flash_saving : out std_logic;
      flash_saved : out std_logic;
      flash_not_saved : out std_logic;
      spi_cs_n : in std_logic;
      spi_sck : in std_logic;
      spi_mosi : in std_logic;
      spi_miso : out std_logic;
      uart_rx : in std_logic;
      uart_tx : out std_logic;
      capture : in std_logic;
      irq : out std_logic;
      excitation : out std_logic;
      convert : out std_logic;
      resolver_fault : out std_logic_vector(4 downto 0);
      cmp_sin : in std_logic;
      cmp_cos : in std_logic;
      cmp_strobe : in std_logic
    );
  end component;

  component sincos_hec is
    generic (
      ADC_BITS : integer := 14;
      ANGLE_BITS : integer := 18;
      COUNT_BITS : integer := 32;
      LINES : integer := 1;
      HARMONICS : integer := 0;
      SAMPLE_CLOCKS : integer := 1
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      in_valid : in std_logic;
      in_sin : in std_logic_vector(ADC_BITS - 1 downto 0);
      in_cos : in std_logic_vector(ADC_BITS - 1 downto 0);
      in_index : in std_logic;
      out_valid : out std_logic;
      out_angle : out std_logic_vector(ANGLE_BITS - 1 downto 0);
      out_count : out std_logic_vector(COUNT_BITS - 1 downto 0);
      out_line : out std_logic_vector(15 downto 0);
      out_residual : out std_logic_vector(15 downto 0);
      out_fault : out std_logic_vector(7 downto 0);
      out_locked : out std_logic;
      out_homed : out std_logic;
      out_harmonic_cos : out std_logic_vector(23 downto 0);
      out_harmonic_sin : out std_logic_vector(23 downto 0);
      est_valid : out std_logic;
      est_offset_sin : out std_logic_vector(23 downto 0);
      est_offset_cos : out std_logic_vector(23 downto 0);
      est_gain_sin : out std_logic_vector(23 downto 0);
      est_gain_cos : out std_logic_vector(23 downto 0);
      est_shear : out std_logic_vector(23 downto 0);
      clear_faults : in std_logic_vector(7 downto 0);
      fault_sticky : out std_logic_vector(7 downto 0);
      freeze : in std_logic;
      per_sample : in std_logic;
      rate_offset_sin : in std_logic_vector(3 downto 0);
      rate_offset_cos : in std_logic_vector(3 downto 0);
      rate_gain_sin : in std_logic_vector(3 downto 0);
      rate_gain_cos : in std_logic_vector(3 downto 0);
      rate_shear : in std_logic_vector(3 downto 0);
      rate_harmonic : in std_logic_vector(3 downto 0);
      harmonic_enable : in std_logic;
      index_phase : in std_logic_vector(3 downto 0);
      limit_signal : in std_logic_vector(7 downto 0);
      limit_clip : in std_logic_vector(7 downto 0);
      limit_radius_low : in std_logic_vector(7 downto 0);
      limit_radius_high : in std_logic_vector(7 downto 0);
      limit_residual : in std_logic_vector(7 downto 0);
      limit_lock : in std_logic_vector(7 downto 0);
      limit_speed : in std_logic_vector(7 downto 0);
      limit_offset : in std_logic_vector(7 downto 0);
      limit_gain : in std_logic_vector(7 downto 0);
      limit_shear : in std_logic_vector(7 downto 0);
      load : in std_logic;
      load_offset_sin : in std_logic_vector(23 downto 0);
      load_offset_cos : in std_logic_vector(23 downto 0);
      load_gain_sin : in std_logic_vector(23 downto 0);
      load_gain_cos : in std_logic_vector(23 downto 0);
      load_shear : in std_logic_vector(23 downto 0);
      load_harmonic_cos : in std_logic_vector(23 downto 0);
      load_harmonic_sin : in std_logic_vector(23 downto 0);
      cal_offset_sin : out std_logic_vector(23 downto 0);
      cal_offset_cos : out std_logic_vector(23 downto 0);
      cal_gain_sin : out std_logic_vector(23 downto 0);
      cal_gain_cos : out std_logic_vector(23 downto 0);
      cal_shear : out std_logic_vector(23 downto 0);
      cal_harmonic_cos : out std_logic_vector(23 downto 0);
      cal_harmonic_sin : out std_logic_vector(23 downto 0)
    );
  end component;

  component sincos_ihec is
    generic (
      ADC_BITS : integer := 14;
      ANGLE_BITS : integer := 18;
      COUNT_BITS : integer := 32;
      LINES : integer := 2048;
      NODES : integer := 0;
      HARMONICS : integer := 0;
      SAMPLE_CLOCKS : integer := 1
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      in_valid : in std_logic;
      in_sin : in std_logic_vector(ADC_BITS - 1 downto 0);
      in_cos : in std_logic_vector(ADC_BITS - 1 downto 0);
      in_index : in std_logic;
      out_valid : out std_logic;
      out_angle : out std_logic_vector(ANGLE_BITS - 1 downto 0);
      out_count : out std_logic_vector(COUNT_BITS - 1 downto 0);
      out_line : out std_logic_vector(15 downto 0);
      out_residual : out std_logic_vector(15 downto 0);
      out_fault : out std_logic_vector(7 downto 0);
      out_locked : out std_logic;
      out_homed : out std_logic;
      out_converged : out std_logic;
      out_harmonic_cos : out std_logic_vector(23 downto 0);
      out_harmonic_sin : out std_logic_vector(23 downto 0);
      est_valid : out std_logic;
      est_offset_sin : out std_logic_vector(23 downto 0);
      est_offset_cos : out std_logic_vector(23 downto 0);
      est_gain_sin : out std_logic_vector(23 downto 0);
      est_gain_cos : out std_logic_vector(23 downto 0);
      est_shear : out std_logic_vector(23 downto 0);
      clear_faults : in std_logic_vector(7 downto 0);
      fault_sticky : out std_logic_vector(7 downto 0);
      freeze : in std_logic;
      per_sample : in std_logic;
      rate_offset_sin : in std_logic_vector(3 downto 0);
      rate_offset_cos : in std_logic_vector(3 downto 0);
      rate_gain_sin : in std_logic_vector(3 downto 0);
      rate_gain_cos : in std_logic_vector(3 downto 0);
      rate_shear : in std_logic_vector(3 downto 0);
      rate_harmonic : in std_logic_vector(3 downto 0);
      rate_table : in std_logic_vector(3 downto 0);
      harmonic_enable : in std_logic;
      index_phase : in std_logic_vector(3 downto 0);
      limit_signal : in std_logic_vector(7 downto 0);
      limit_clip : in std_logic_vector(7 downto 0);
      limit_radius_low : in std_logic_vector(7 downto 0);
      limit_radius_high : in std_logic_vector(7 downto 0);
      limit_residual : in std_logic_vector(7 downto 0);
      limit_lock : in std_logic_vector(7 downto 0);
      limit_speed : in std_logic_vector(7 downto 0);
      limit_offset : in std_logic_vector(7 downto 0);
      limit_gain : in std_logic_vector(7 downto 0);
      limit_shear : in std_logic_vector(7 downto 0);
      limit_converged : in std_logic_vector(7 downto 0);
      table_valid : in std_logic;
      table_ready : out std_logic;
      table_write : in std_logic;
      table_node : in std_logic_vector(15 downto 0);
      table_param : in std_logic_vector(2 downto 0);
      table_wdata : in std_logic_vector(16 downto 0);
      table_rvalid : out std_logic;
      table_rdata : out std_logic_vector(16 downto 0);
      load : in std_logic;
      load_offset_sin : in std_logic_vector(23 downto 0);
      load_offset_cos : in std_logic_vector(23 downto 0);
      load_gain_sin : in std_logic_vector(23 downto 0);
      load_gain_cos : in std_logic_vector(23 downto 0);
      load_shear : in std_logic_vector(23 downto 0);
      load_harmonic_cos : in std_logic_vector(23 downto 0);
      load_harmonic_sin : in std_logic_vector(23 downto 0);
      load_table : in std_logic;
      load_anchor : in std_logic_vector(15 downto 0);
      load_anchored : in std_logic;
      cal_anchor : out std_logic_vector(15 downto 0);
      cal_anchored : out std_logic;
      cal_table_active : out std_logic;
      cal_offset_sin : out std_logic_vector(23 downto 0);
      cal_offset_cos : out std_logic_vector(23 downto 0);
      cal_gain_sin : out std_logic_vector(23 downto 0);
      cal_gain_cos : out std_logic_vector(23 downto 0);
      cal_shear : out std_logic_vector(23 downto 0);
      cal_harmonic_cos : out std_logic_vector(23 downto 0);
      cal_harmonic_sin : out std_logic_vector(23 downto 0)
    );
  end component;

  component sincos_serial_adc is
    generic (
      BITS : integer := 16;
      LEAD_BITS : integer := 16;
      PIPELINED : integer := 0;
      HALF_CLOCKS : integer := 3;
      QUIET_CLOCKS : integer := 4;
      RESET_WORD : integer := 0;
      WAKE_CLOCKS : integer := 0
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      period : in std_logic_vector(15 downto 0);
      trigger : in std_logic;
      index : in std_logic;
      adc_cs_n : out std_logic;
      adc_sclk : out std_logic;
      adc_sdo_sin : in std_logic;
      adc_sdo_cos : in std_logic;
      out_valid : out std_logic;
      out_sin : out std_logic_vector(BITS - 1 downto 0);
      out_cos : out std_logic_vector(BITS - 1 downto 0);
      out_index : out std_logic;
      missed : out std_logic;
      adc_sdi : out std_logic
    );
  end component;

  component sincos_resolver is
    generic (
      ADC_BITS : integer := 14;
      SAMPLES : integer := 16;
      CARRIER_CLOCKS : integer := 10000;
      ADC_PIPELINED : integer := 0
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      sync : in std_logic;
      synced : out std_logic;
      excitation : out std_logic;
      convert : out std_logic;
      in_valid : in std_logic;
      in_sin : in std_logic_vector(ADC_BITS - 1 downto 0);
      in_cos : in std_logic_vector(ADC_BITS - 1 downto 0);
      in_first : in std_logic;
      in_index : in std_logic;
      out_valid : out std_logic;
      out_sin : out std_logic_vector(17 downto 0);
      out_cos : out std_logic_vector(17 downto 0);
      out_index : out std_logic;
      out_fault : out std_logic_vector(4 downto 0);
      shift_sin : out std_logic_vector(15 downto 0);
      shift_cos : out std_logic_vector(15 downto 0)
    );
  end component;

  component sincos_crossing is
    generic (
      BITS : integer := 29
    );
    port (
      in_clk : in std_logic;
      in_valid : in std_logic;
      in_data : in std_logic_vector(BITS - 1 downto 0);
      clk : in std_logic;
      rst : in std_logic;
      out_valid : out std_logic;
      out_data : out std_logic_vector(BITS - 1 downto 0);
      overrun : out std_logic
    );
  end component;

  component sincos_watchdog is
    generic (
      BITS : integer := 24
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      limit : in std_logic_vector(BITS - 1 downto 0);
      clear : in std_logic;
      in_valid : in std_logic;
      stalled : out std_logic;
      tripped : out std_logic
    );
  end component;

  component sincos_position is
    generic (
      BITS : integer := 50;
      HOLDS : integer := 0
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      invert : in std_logic;
      preset : in std_logic;
      shift : in std_logic;
      value : in std_logic_vector(BITS - 1 downto 0);
      in_position : in std_logic_vector(BITS - 1 downto 0);
      out_position : out std_logic_vector(BITS - 1 downto 0);
      origin : out std_logic_vector(BITS - 1 downto 0);
      hold : in std_logic
    );
  end component;

  component sincos_mechanical is
    generic (
      ANGLE_BITS : integer := 18;
      LINES : integer := 2048
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      invert : in std_logic;
      offset : in std_logic_vector(31 downto 0);
      preset : in std_logic;
      preset_turns : in std_logic_vector(31 downto 0);
      in_angle : in std_logic_vector(ANGLE_BITS - 1 downto 0);
      in_line : in std_logic_vector(15 downto 0);
      in_count : in std_logic_vector(clog2(LINES) + 1 downto 0);
      out_angle : out std_logic_vector(31 downto 0);
      out_turns : out std_logic_vector(31 downto 0)
    );
  end component;

  component sincos_velocity is
    generic (
      ANGLE_BITS : integer := 18
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      invert : in std_logic;
      filter : in std_logic_vector(3 downto 0);
      in_valid : in std_logic;
      in_angle : in std_logic_vector(ANGLE_BITS - 1 downto 0);
      out_velocity : out std_logic_vector(31 downto 0)
    );
  end component;

  component sincos_filter is
    generic (
      ANGLE_BITS : integer := 18;
      BITS : integer := 50;
      TRAVEL_BITS : integer := 0
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      filter : in std_logic_vector(3 downto 0);
      window : in std_logic_vector(7 downto 0);
      lead : in std_logic_vector(16 downto 0);
      in_valid : in std_logic;
      in_angle : in std_logic_vector(ANGLE_BITS - 1 downto 0);
      in_residual : in std_logic_vector(15 downto 0);
      in_position : in std_logic_vector(BITS - 1 downto 0);
      out_valid : out std_logic;
      out_position : out std_logic_vector(BITS - 1 downto 0);
      out_velocity : out std_logic_vector(31 downto 0);
      out_bridged : out std_logic;
      out_smoothed : out std_logic;
      out_spikes : out std_logic_vector(31 downto 0)
    );
  end component;

  component sincos_commutation is
    port (
      clk : in std_logic;
      rst : in std_logic;
      pole_pairs : in std_logic_vector(5 downto 0);
      offset : in std_logic_vector(15 downto 0);
      hysteresis : in std_logic_vector(7 downto 0);
      in_angle : in std_logic_vector(31 downto 0);
      in_known : in std_logic;
      out_angle : out std_logic_vector(15 downto 0);
      out_valid : out std_logic;
      u : out std_logic;
      v : out std_logic;
      w : out std_logic
    );
  end component;

  component sincos_abz is
    generic (
      ANGLE_BITS : integer := 18;
      LINES : integer := 2048
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      restart : in std_logic;
      invert : in std_logic;
      resolution : in std_logic_vector(23 downto 0);
      hysteresis : in std_logic_vector(13 downto 0);
      spacing : in std_logic_vector(15 downto 0);
      lag_limit : in std_logic_vector(15 downto 0);
      in_valid : in std_logic;
      in_angle : in std_logic_vector(ANGLE_BITS - 1 downto 0);
      in_count : in std_logic_vector(clog2(LINES) + 1 downto 0);
      in_line : in std_logic_vector(15 downto 0);
      in_homed : in std_logic;
      a : out std_logic;
      b : out std_logic;
      z : out std_logic;
      indexed : out std_logic;
      lagging : out std_logic;
      lost : out std_logic
    );
  end component;

  component sincos_biss is
    generic (
      BITS : integer := 32;
      TIMEOUT_CLOCKS : integer := 2000
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      in_position : in std_logic_vector(BITS - 1 downto 0);
      in_error : in std_logic;
      in_warning : in std_logic;
      ma : in std_logic;
      slo : out std_logic;
      latched : out std_logic;
      sent : out std_logic
    );
  end component;

  component sincos_ssi is
    generic (
      BITS : integer := 25;
      TIMEOUT_CLOCKS : integer := 2000;
      GRAY : integer := 0;
      ERROR_BIT : integer := 0
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      in_position : in std_logic_vector(BITS - 1 downto 0);
      in_error : in std_logic;
      ma : in std_logic;
      slo : out std_logic;
      latched : out std_logic;
      sent : out std_logic
    );
  end component;

  component sincos_stream_frame is
    generic (
      BITS : integer := 256
    );
    port (
      clk : in std_logic;
      rst : in std_logic;
      length : in std_logic_vector(15 downto 0);
      s_axis_tdata : in std_logic_vector(BITS - 1 downto 0);
      s_axis_tvalid : in std_logic;
      s_axis_tready : out std_logic;
      m_axis_tdata : out std_logic_vector(BITS - 1 downto 0);
      m_axis_tkeep : out std_logic_vector(BITS / 8 - 1 downto 0);
      m_axis_tlast : out std_logic;
      m_axis_tvalid : out std_logic;
      m_axis_tready : in std_logic
    );
  end component;

end package;

package body sincos_components is

  function clog2(value : integer) return integer is
    variable bits : integer := 0;
  begin
    while 2 ** bits < value loop
      bits := bits + 1;
    end loop;
    return bits;
  end function;

  function choose(condition : boolean; if_true, if_false : integer) return integer is
  begin
    if condition then
      return if_true;
    end if;
    return if_false;
  end function;

end package body;
