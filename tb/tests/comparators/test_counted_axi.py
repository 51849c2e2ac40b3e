"""sincos_axi with COMPARATORS, from the pins: every word of the stream against the models."""

from dataclasses import replace

import cocotb
import numpy as np
import pytest
from cocotb.triggers import ClockCycles, FallingEdge, Timer

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.formats import TRAVEL_BITS
from sincos_models.drive.axi import axi_parameters
from sincos_models.drive.comparators import counted
from sincos_models.drive.filter import lead_word
from sincos_models.drive.wrap import wrap
from sincos_models.signal.comparators import Comparators, pins
from sincos_models.signal.encoder import Encoder
from sincos_tb.drive.axi_bench import CLOCK_NS, AxiBench
from sincos_tb.runner import arguments

CONFIG = CoreConfig(lines=50, comparators=True)
PERIOD, SAMPLES, TRAVEL = 64, 110, -2.3  # clocks; samples; lines a sample
STROBE, VALID = 10, 40  # clocks of a period


@pytest.mark.parametrize("sim", ["icarus"])
@pytest.mark.parametrize("filtered", [1, pytest.param(0, marks=pytest.mark.slow)])
def test_the_stream(simulate, filtered):
    simulate("sincos_axi", axi_parameters(CONFIG) | {"CMP_STROBE": 1}, arguments=filtered)


@cocotb.test()
async def follows_the_true_travel(dut):
    dut.cmp_sin.value, dut.cmp_cos.value, dut.cmp_strobe.value = 1, 1, 0
    bench = await AxiBench.start(dut, CONFIG)
    writes = {"velocity_filter": 3, "position_filter": 3, "filter_lead": lead_word(1.5)}
    for name, word in (writes | {"stream_filtered": arguments()}).items():
        await bench.write(name, word)
    clock = np.arange(PERIOD * SAMPLES)
    path = 0.2 + TRAVEL / PERIOD * clock
    strobes = clock[STROBE::PERIOD]
    made = replace(Encoder(), noise=1).sample(path[strobes], 1)
    rows = *pins(Comparators(0.03, -0.02).quarters(path, -1)), ((path - 19.9) % 50 < 0.5) * 1
    expected = bench.model.run(made.sin, made.cos, counted(*rows, strobes))

    ports = (
        dut.cmp_sin,
        dut.cmp_cos,
        dut.in_index,
        dut.cmp_strobe,
        dut.in_valid,
        dut.in_sin,
        dut.in_cos,
    )
    rows += (clock % PERIOD == STROBE) * 1, (clock % PERIOD == VALID) * 1
    rows += tuple(np.repeat(codes % 2**14, PERIOD) for codes in (made.sin, made.cos))
    await FallingEdge(dut.clk)
    for levels in np.transpose(rows).tolist():
        for port, level in zip(ports, levels, strict=True):
            port.value = level
        await Timer(CLOCK_NS, "ns")
    await ClockCycles(dut.clk, PERIOD)

    beats = {name.removeprefix("filtered_"): row for name, row in bench.beats().items()}
    for name, row in beats.items():
        assert list(row) == list(expected["filtered_" * arguments() + name]), name
    speed = wrap(beats["velocity"][-1], 32) / 2 ** (31 - TRAVEL_BITS)
    last = wrap(beats["count_low"][-1], 32) + beats["angle"][-1] / 2**32
    assert speed == pytest.approx(TRAVEL, rel=1e-3)
    assert last == pytest.approx(made.position[-1] + 1 + 1.5 * TRAVEL * arguments(), abs=0.01)
    assert (await bench.bus.fields("build_info"))["comparators"] and not await bench.bus.read(
        "faults"
    )
