"""examples/sincos_six_axes.v: each axis has its own samples, load and outputs."""

from pathlib import Path

import cocotb
import numpy as np
import pytest
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, FallingEdge

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import from_ellipse
from sincos_models.cores.settings import Settings

CONFIG = CoreConfig(sample_clocks=32)
OUTPUT_BITS = {"angle": 18, "count": 32, "residual": 16, "fault": 8, "locked": 1, "homed": 1}


def packed(words, bits):
    return sum(int(word) % 2**bits << bits * place for place, word in enumerate(words))


@pytest.mark.parametrize("sim", ["icarus"])
def test_six_axes(simulate):
    source = Path(__file__).parents[3] / "examples/sincos_six_axes.v"
    simulate(source.stem, {}, extra_sources={source.name: source.read_text()})


@cocotb.test()
async def each_axis_follows_its_own_model(dut):
    rng, models = np.random.default_rng(0), [CoreModel(CONFIG) for _ in range(6)]
    for name, value in Settings().ports(CONFIG).items():
        getattr(dut, name).value = value
    dut.rst.value, dut.in_valid.value, dut.load.value, dut.clear_faults.value = 1, 0, 0, 0
    Clock(dut.clk, 10, "ns").start(start_high=False)
    await ClockCycles(dut.clk, 2, FallingEdge)
    dut.rst.value = 0
    for axis, model in enumerate(models):
        calibration = from_ellipse(0.01 * axis, -0.03, 0.84, 0.7 + 0.02 * axis, 0.03)
        model.load(calibration)
        dut.load.value, dut.load_words.value = 1 << axis, packed(calibration[:5], 24)
        await FallingEdge(dut.clk)
    dut.load.value = 0
    for sin, cos, index in rng.integers(-8192, 8192, (8, 3, 6)):
        dut.in_sin.value, dut.in_cos.value = packed(sin, 14), packed(cos, 14)
        dut.in_valid.value, dut.in_index.value = 0x3F, packed(index, 1)
        await FallingEdge(dut.clk)
        dut.in_valid.value = 0
        await ClockCycles(dut.clk, CONFIG.latency - 1, FallingEdge)
        results = [m.run(*sample) for m, *sample in zip(models, sin, cos, index & 1, strict=True)]
        assert dut.out_valid.value == 0x3F
        for name, bits in OUTPUT_BITS.items():
            wanted = packed([result[f"out_{name}"][0] for result in results], bits)
            assert getattr(dut, f"out_{name}").value == wanted, name
    assert dut.cal_words.value == packed([w for m in models for w in m.parameters()[:5]], 24)
