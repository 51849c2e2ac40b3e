"""The examples that docs/axi.md shows, run as they stand."""

import re
from pathlib import Path

import cocotb
import pytest
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, FallingEdge

from sincos_dev.examples import code_in
from sincos_models.cores.config import CoreConfig
from sincos_models.drive.axi import axi_latency
from sincos_models.drive.register_map import REGISTERS
from sincos_models.signal.motion import positions, travel
from sincos_models.signal.presets import CONSTANT
from sincos_tb.drive.bus import RegisterBus
from sincos_tb.toolchain import require, rtl_file, run_tool

ROOT = Path(__file__).parents[3]
PAGE = (ROOT / "docs/axi.md").read_text()


def test_every_port_is_on_the_page():
    ports = re.findall(r"put wire (?:\[.*\] )?(\w+)", rtl_file("sincos_axi.v").read_text())
    assert len(ports) == 38 and [port for port in ports if f"`{port}`" not in PAGE] == []


def test_c_example_keeps_the_stream_on(tmp_path):
    control = REGISTERS["control"]
    (tmp_path / "main.cpp").write_text(f"""
        #include <stdio.h>
        #include "{ROOT}/registers/sincos_axi.h"
        #define ENCODER_BASE &page
        #define SAMPLE_RATE 1e6
        sincos_axi_t page;
        int main() {{
            page.control = {control.reset};
            page.lines = 1000;
            page.now.velocity = -(1 << 28);
            {code_in("axi.md", "c")[0]}
            printf("%u %.0f", page.control, rpm);
        }}""")
    run_tool([require("c++"), "-o", "main", "main.cpp"], tmp_path)
    wanted = control.pack(offset_binary=1, stream_enable=1)
    assert run_tool([tmp_path / "main"]) == f"{wanted} -7500"


@pytest.mark.parametrize("sim", ["icarus"])
def test_verilog_example(simulate):
    source = ROOT / "examples/sincos_axi_example.v"
    simulate(source.stem, {"LINES": 16}, extra_sources={source.name: source.read_text()})


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def streams_the_position_and_answers_the_bus(dut):
    samples = CONSTANT.sample(positions(travel(40, 20.3), start=0.25), 1)
    dut.rst.value, dut.in_valid.value, dut.in_index.value = 1, 0, 0
    Clock(dut.clk, 10, "ns").start(start_high=False)
    await ClockCycles(dut.clk, 2, FallingEdge)
    dut.rst.value, dut.in_valid.value = 0, 1
    bus = RegisterBus(dut)
    for sin, cos in zip(samples.sin.tolist(), samples.cos.tolist(), strict=True):
        dut.in_sin.value, dut.in_cos.value = sin, cos
        await FallingEdge(dut.clk)
    dut.in_valid.value = 0
    await ClockCycles(dut.clk, axi_latency(CoreConfig()))
    last = samples.position[-1]
    assert dut.out_position.value.to_signed() / 2**32 == pytest.approx(last, abs=1e-3)
    assert dut.out_revolutions.value.to_signed() / 2**32 == pytest.approx(last / 16, abs=1e-3)
    assert dut.out_velocity.value.to_signed() / 2**31 == pytest.approx(1 / 20.3, rel=0.25)
    assert dut.out_serial.value == len(samples.sin)
    assert await bus.read("lines") == 16
