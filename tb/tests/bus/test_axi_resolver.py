"""sincos_axi with RESOLVER = 1, against the true shaft."""

import cocotb
import numpy as np
import pytest
from cocotb.simtime import get_sim_time
from cocotb.triggers import ClockCycles, FallingEdge, RisingEdge

from sincos_models.cores.config import CoreConfig
from sincos_models.judging.metrics import angle_error
from sincos_models.signal.resolver import Resolver
from sincos_tb.drive.axi_bench import CLOCK_NS, AxiBench

SAMPLES, APART, PERIODS = 8, 50, 50
SPEED = 1 / (100 * SAMPLES)  # lines a sample
ADC_CLOCKS = 10


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def a_strobe_allows_for_the_demodulator(dut):
    dut.sync.value = 0
    bench = await AxiBench.start(dut, CoreConfig())
    resolver = Resolver(samples_per_period=SAMPLES, shift_sin=1, shift_cos=1)
    codes = resolver.sample(SPEED * np.arange(PERIODS * SAMPLES))
    cocotb.start_soon(bench.bus.write("input_delay", ADC_CLOCKS))
    for sin, cos in zip(codes.sin.tolist(), codes.cos.tolist(), strict=True):
        await RisingEdge(dut.convert)
        sampled = get_sim_time("ns")
        await ClockCycles(dut.clk, ADC_CLOCKS)
        await FallingEdge(dut.clk)
        dut.in_valid.value, dut.in_sin.value, dut.in_cos.value = 1, sin % 2**14, cos % 2**14
        await FallingEdge(dut.clk)
        dut.in_valid.value = 0
    dut.capture.value = 1
    true = codes.position[-1] + SPEED * (get_sim_time("ns") - sampled) / CLOCK_NS / APART
    await ClockCycles(dut.clk, 10)
    miss = angle_error(await bench.bus.read("strobed_angle") / 2**32, true)
    assert abs(miss) < 0.01 + 3 * 360 * SPEED / APART
    assert await bench.bus.read("faults") == dut.resolver_fault.value == 0


@pytest.mark.slow
@pytest.mark.parametrize("sim", ["icarus"])
def test_axi_with_a_resolver(simulate):
    build = {"RESOLVER": 1, "RESOLVER_SAMPLES": SAMPLES, "CARRIER_CLOCKS": SAMPLES * APART}
    simulate("sincos_axi", build | {"SAMPLE_CLOCKS": APART})
