"""The encoder model, driver and monitor in a plain cocotb test: `pytest test_plain_atan.py`."""

import os
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotb_tools.runner import get_runner
from sincos_models.encoder import Encoder
from sincos_models.metrics import angle_error, peak
from sincos_models.motion import positions, travel

from sincos_tb.uvm.drivers import SampleDriver
from sincos_tb.uvm.monitors import OutputMonitor


@cocotb.test()
async def an_offset_of_one_percent_costs_0_6_degrees(dut):
    driver = SampleDriver(dut, ["a", "b"], clock="clock", valid="strobe")
    Clock(dut.clock, 10, "ns").start()
    dut.reset.value = 1
    await ClockCycles(dut.clock, 2)
    dut.reset.value = 0
    monitor = OutputMonitor(dut, ["done", "phase"], clock="clock")

    samples = Encoder(adc_bits=12, offset_sin=0.01).sample(positions(travel(3, 64.3)))
    await driver.feed(samples.sin, samples.cos, gaps=2)
    await ClockCycles(dut.clock, 20)
    error = angle_error(monitor.when("done")["phase"] / 2**16, samples.position)
    assert 0.5 < peak(error) < 0.7


def test_plain_atan():
    runner = get_runner(os.getenv("SIM", "icarus"))
    runner.build(sources=[Path(__file__).with_name("plain_atan.v")], hdl_toplevel="plain_atan")
    runner.test(test_module=Path(__file__).stem, hdl_toplevel="plain_atan")
