"""sincos_axi after one clock of reset: no X on any pin, and no trace of how it powered up.

The pyuvm scoreboard and the native back end do the same for the other cores.
"""

import json
from pathlib import Path
from random import Random

import cocotb
import pytest
from cocotb.clock import Clock
from cocotb.triggers import FallingEdge, RisingEdge

from sincos_models.cores.config import CoreConfig
from sincos_models.drive.axi import axi_parameters
from sincos_models.drive.register_map import REGISTERS
from sincos_tb.runner import arguments

BUILDS = {"hec": CoreConfig("hec", lines=5, harmonics=True), "ihec": CoreConfig("ihec", lines=11)}
BUS_OUTPUTS = ["awready", "wready", "bresp", "bvalid", "arready", "rdata", "rresp", "rvalid"]
OUTPUTS = ["irq", "m_axis_tdata", "m_axis_tvalid", "abz_a", "abz_b", "abz_z"]
OUTPUTS += [f"s_axil_{name}" for name in BUS_OUTPUTS]
NOISY_INPUTS = ["in_valid", "in_sin", "in_cos", "in_index", "m_axis_tready"]
QUIET_INPUTS = ["awaddr", "awvalid", "wdata", "wstrb", "wvalid", "bready", "araddr", "arvalid"]


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def reads_every_register_while_samples_arrive(dut):
    stimulus, trace = Random(arguments()), []
    for name in [*NOISY_INPUTS, "capture", *(f"s_axil_{name}" for name in QUIET_INPUTS)]:
        dut[name].value = 0
    dut.s_axil_rready.value = dut.rst.value = 1
    Clock(dut.clk, 10, "ns").start(start_high=False)
    await RisingEdge(dut.clk)

    async def clock():
        await FallingEdge(dut.clk)
        trace.append([str(dut[name].value) for name in OUTPUTS])
        for name, bits in zip(OUTPUTS, trace[-1], strict=True):
            assert set(bits) <= {"0", "1"}, f"{name} is {bits} on clock {len(trace)}"
        dut.rst.value = 0
        for name in NOISY_INPUTS:
            dut[name].value = stimulus.getrandbits(len(dut[name]))

    await clock()
    for register in REGISTERS.values():
        dut.s_axil_araddr.value, dut.s_axil_arvalid.value = register.address, 1
        while not dut.s_axil_rvalid.value:
            await clock()
        await clock()
    Path("trace.json").write_text(json.dumps(trace))


@pytest.mark.parametrize("core", BUILDS)
def test_outputs_are_defined_and_the_same_from_any_state(simulate, core, seed):
    """Icarus starts from X. Verilator starts from a state drawn from the seed, so it runs twice."""
    traces = []
    for state in range(2 if simulate.sim == "verilator" else 1):
        simulate.seed = seed + state
        folder = simulate("sincos_axi", axi_parameters(BUILDS[core]), arguments=seed)
        traces.append(json.loads((folder / "trace.json").read_text()))
    assert any(row[OUTPUTS.index("m_axis_tvalid")] == "1" for row in traces[0])
    for other in traces[1:]:
        for clock, (row, other_row) in enumerate(zip(traces[0], other, strict=True)):
            assert row == other_row, f"the outputs differ on clock {clock}"
