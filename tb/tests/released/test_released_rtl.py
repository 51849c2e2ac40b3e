"""A design or a program that follows the docs of release 0.2.0 works with today's RTL.

`examples/` has that release's Verilog. It connects ports by name, so outputs may be added.
"""

import re
from pathlib import Path

import numpy as np
import pytest

from sincos_models.drive.encoder import SMALL, encoder_latency
from sincos_models.drive.register_map import REGISTERS
from sincos_models.judging.metrics import angle_error, peak
from sincos_tb.toolchain import require, run_tool, sources_named_in

EXAMPLES = Path(__file__).with_name("examples")
TODAYS_EXAMPLES = Path(__file__).parents[3] / "examples"
ON_ICARUS = pytest.mark.parametrize("sim", ["icarus"])
# They float in a released design, where no parameter turns them on.
LATER_INPUTS = {"save", "spi_cs_n", "spi_sck", "spi_mosi", "uart_rx", "capture", "sync"}
LATER_INPUTS |= {"in_counter", "cmp_sin", "cmp_cos", "cmp_strobe"}
PACE = 20  # samples per line
# An encoder turns from angle 0, with a sample on each clock. Each result is printed.
BENCH = """`timescale 1ns / 1ps
module bench;
  reg clk = 0;
  integer clock = -10;
  wire rst = clock < -8, in_valid = clock >= 0;
  wire [13:0] in_sin = $rtoi({offset} + 6500 * $sin(6.283185307 * clock / {pace}));
  wire [13:0] in_cos = $rtoi(6500 * $cos(6.283185307 * clock / {pace}));
  {module} dut (.clk(clk), .rst(rst), .in_valid(in_valid), {inputs});
  always #1 clk = !clk;
  always @(posedge clk) begin
    if (!rst && dut.out_valid) $display("%0d %0d", clock, dut.{angle});
    clock <= clock + 1;
    if (clock == {clocks}) $finish;
  end
endmodule
"""
SIGNALS = ".in_sin(in_sin), .in_cos(in_cos), .in_index(1'b0)"
CORE = f"{SIGNALS}, .clear_faults(8'd0)"
IDLE_BUS = ", ".join(
    f".s_axil_{pin}(0)"
    for pin in "awaddr awvalid wdata wstrb wvalid bready araddr arvalid rready".split()  # noqa: SIM905
)


def compiled(folder, top, *files):
    rtl = sources_named_in(" ".join(path.read_text() for path in files))
    printed = run_tool(
        [require("iverilog"), "-g2005", "-Wportbind", "-s", top, *files, *rtl], folder
    )
    dangling = set(re.findall(r"dangling input port \d+ \((\w+)\)", printed))
    assert dangling <= LATER_INPUTS and "not found" not in printed, printed
    assert len(dangling) == printed.count("dangling input"), printed
    return folder / "a.out"


def results(folder, module, inputs, clocks, offset=0, angle="out_angle"):
    """The clock of each result, counted from the first sample, and its error in degrees."""
    bench = folder / "bench.v"
    words = {"module": module, "inputs": inputs, "clocks": clocks, "offset": offset, "angle": angle}
    bench.write_text(BENCH.format(pace=PACE, **words))
    example = EXAMPLES.glob(f"{module.split()[0]}.v")
    printed = run_tool([require("vvp"), "-n", compiled(folder, "bench", bench, *example)])
    clock, angles = np.loadtxt([line for line in printed.splitlines() if line[0].isdigit()]).T
    return clock, angle_error(angles / 2**18, np.arange(len(angles)) / PACE)


@ON_ICARUS
@pytest.mark.parametrize(("core", "latency"), [("hec", 32), ("ihec", 44)])
def test_a_copy_of_a_cores_example_corrects_with_its_latency(core, latency, sim, tmp_path):
    module = f"sincos_{core}_example #(.LINES(8))"
    clock, error = results(tmp_path, module, CORE, 105 * PACE, offset=600)
    assert clock[0] == latency
    assert peak(error[:PACE]) > 5 and peak(error[100 * PACE :]) < 0.1


@ON_ICARUS
@pytest.mark.parametrize(
    ("module", "inputs", "angle", "latency"),
    [
        ("sincos_axi_example", f"{SIGNALS}, {IDLE_BUS}", "out_position[31:14]", 38),
        ("sincos_cordic #(.IN_BITS(14))", ".in_x(in_cos), .in_y(in_sin)", "out_angle", 20),
    ],
    ids=["axi", "cordic"],
)
def test_the_angle_comes_with_its_latency(module, inputs, angle, latency, sim, tmp_path):
    clock, error = results(tmp_path, module, inputs, 60, angle=angle)
    assert clock[0] == latency and peak(error) < 0.1


def test_the_latency_to_which_the_pin_tests_hold_sincos_encoder():
    builds = SMALL, SMALL | {"WITH_FILTER": 1}, SMALL | {"SINGLE_TURN": 1}
    assert [encoder_latency(build) for build in builds] == [36, 44, 36]


@ON_ICARUS
@pytest.mark.parametrize("top", ["guide_encoder", "guide_hec"])
def test_an_instantiation_of_the_guide_connects_every_input(top, sim, tmp_path):
    compiled(tmp_path, top, EXAMPLES / "guide.v", TODAYS_EXAMPLES / "sincos_hec_example.v")


def test_each_register_keeps_its_address_and_each_field_its_place():
    for line in (EXAMPLES / "registers.txt").read_text().splitlines():
        address, name, *fields = line.split()
        now = REGISTERS[name]
        assert now.address == int(address, 16), name
        assert set(fields) <= {f"{part}@{field.lsb}" for part, field in now.fields.items()}, name
