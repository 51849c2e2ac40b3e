"""The pyuvm bench of `sincos_cordic`, `sincos_hec` and `sincos_ihec`.

    sequences -> agents (cocotb-bus drivers) -> core -> cocotb-bus monitors -> recorder
    recorder -> scoreboard, accuracy check, coverage

`launch.run_bench` starts it from pytest, and `bench` is the module that the simulator loads.
"""
