# Vivado: sincos_axi as the top, at 100 MHz. An example; change the names to suit your design.
create_clock -name clk -period 10.000 [get_ports clk]

# The capture pin is the only asynchronous input. It ends in a synchroniser marked ASYNC_REG.
set_false_path -from [get_ports capture]

# Replace these with the clock-to-output times of your ADC, plus the board's delay.
set_input_delay -clock clk -max 5.000 [get_ports {in_valid in_sin[*] in_cos[*] in_index}]
set_input_delay -clock clk -min 1.000 [get_ports {in_valid in_sin[*] in_cos[*] in_index}]

# The receiver of ABZ has its own clock. Keep the skew far below the spacing of the edges.
set_max_delay -datapath_only -from [get_clocks clk] -to [get_ports {abz_a abz_b abz_z}] 10.000
