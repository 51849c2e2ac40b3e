"""Each board's top from pins to pins, with stand-ins for the two vendor cells."""

import math
import re

import cocotb
import pytest
from cocotb.triggers import FallingEdge, RisingEdge

from sincos_models.cores.formats import from_ellipse
from sincos_models.drive.adcs import ADCS
from sincos_models.drive.flash_image import encode
from sincos_models.drive.link import DONE, READ, Frame, decode
from sincos_models.drive.programming import calibration_writes
from sincos_models.drive.register_map import REGISTERS
from sincos_tb.pins.adc import AdcModel
from sincos_tb.pins.flash import FlashModel
from sincos_tb.pins.masters import BissMaster
from sincos_tb.pins.timing import now, start_clock, wait
from sincos_tb.runner import arguments

NAMES = ("icebreaker", "ulx3s")
FLASH_ADDRESS, BIT_NS = 0x300000, 1e9 / 115200
# The PLL passes its input on, and the test drives that at the rate that its dividers give.
CELLS = """`timescale 1ns / 1ps
/* verilator lint_off UNUSED */
/* verilator lint_off DECLFILENAME */
module SB_PLL40_PAD #(parameter FEEDBACK_PATH = "", DIVR = 0, DIVF = 0, DIVQ = 0, FILTER_RANGE = 0)
    (input PACKAGEPIN, RESETB, BYPASS, output PLLOUTGLOBAL, LOCK);
  assign {PLLOUTGLOBAL, LOCK} = {PACKAGEPIN, RESETB && !BYPASS};
endmodule
module USRMCLK (input USRMCLKI, USRMCLKTS);
endmodule
"""


def board(name):
    from sincos_dev.boards import boards  # slow to import, and the simulator needs none of it

    return boards()[name]


def verilog(name):
    files = board(name).files()
    return {file: text for file, text in files.items() if file.endswith(".v")} | {"cells.v": CELLS}


@pytest.mark.slow
@pytest.mark.parametrize("sim", ["verilator"])
@pytest.mark.parametrize("name", NAMES)
def test_board(simulate, name):
    details = name, board(name).clock_mhz
    simulate(board(name).top, arguments=details, extra_sources=verilog(name))


@pytest.mark.parametrize("name", NAMES)
def test_every_port_has_a_pin_of_its_own(name):
    from sincos_tb.compilers import Design
    from sincos_tb.elaboration import elaborate

    top = elaborate(Design(board(name).top, {}, verilog(name)))
    ports = [
        f"{port.name}[{bit}]" if port.bits > 1 else port.name
        for port in (*top.inputs, *top.outputs)
        for bit in range(port.bits)
    ]
    constraints = board(name).files()[board(name).placement[-1]].replace('"', "")
    pins = re.findall(
        r"^(?:set_io(?: -pullup yes)?|LOCATE COMP) (\S+)(?: SITE)? (\w+)", constraints, re.M
    )
    assert sorted(port for port, _ in pins) == sorted(ports)
    assert len({pin for _, pin in pins}) == len(ports)


def test_the_enable_of_the_ulx3s_flash_clock_is_no_constant():
    assert re.search(r"\.USRMCLKTS\([a-z_]+\)", verilog("ulx3s")["sincos_ulx3s.v"])


def test_the_pll_gives_the_clock_that_is_timed():
    top = verilog("icebreaker")["sincos_icebreaker.v"]
    divr, divf, divq = (int(re.search(rf"\.DIV{n}\(\d'd(\d+)", top)[1]) for n in "RFQ")
    assert 12 * (divf + 1) / (divr + 1) / 2**divq == board("icebreaker").clock_mhz


@pytest.mark.parametrize("name", NAMES)
def test_verilator_has_no_warning(name, tmp_path):
    from sincos_tb.compilers import Design
    from sincos_tb.toolchain import run_tool, verilator

    files = Design(board(name).top, {}, verilog(name)).files()
    (tmp_path / "rtl").mkdir()
    for file, text in files.items():
        (tmp_path / file).write_text(text)
    program, environment = verilator()
    command = [program, "--lint-only", "-Wall", "--top-module", board(name).top, *files]
    assert "%Warning" not in run_tool(command, tmp_path, environment)


async def power_up(dut, self_test, image=b""):
    name, mhz = arguments()
    clock, button, pressed = {
        "icebreaker": ("clk_12mhz", "button_n", 0),
        "ulx3s": ("clk_25mhz", "button", 1),
    }[name]
    period = start_clock(dut[clock], mhz)
    master = BissMaster(dut, 32, 1.9, 3.1 * period)
    dut.self_test.value, dut.index.value, dut[button].value = self_test, 0, pressed
    dut.save.value = 0
    if name == "ulx3s":
        dut.rx.value = dut.spi_cs_n.value = 1
    await wait(1000)
    FlashModel(dut, image, FLASH_ADDRESS)
    dut[button].value = 1 - pressed
    assert dut.flash_wp_n.value and dut.flash_hold_n.value
    return master


def leds(dut):
    """Locked, and error."""
    if arguments()[0] == "icebreaker":
        return not dut.led_green_n.value, not dut.led_red_n.value
    return bool(dut.led_locked.value), bool(dut.led_error.value)


async def read_byte(dut):
    """At 115200 baud: when it began, and its value."""
    await FallingEdge(dut.tx)
    began, bits = now(), []
    for share in (0.5, *[1] * 9):
        await wait(share * BIT_NS)
        bits.append(int(dut.tx.value))
    assert (bits[0], bits[9]) == (0, 1)
    return began, sum(bit << place for place, bit in enumerate(bits[1:9]))


async def read_register(dut, name):
    async def send(data):
        for byte in data:
            for place in range(11):
                dut.rx.value = (byte << 1 | 0x600) >> place & 1
                await wait(BIT_NS)

    sending = cocotb.start_soon(send(2 * Frame(READ, REGISTERS[name].address).encode()))
    reply = decode(bytes([(await read_byte(dut))[1] for _ in range(16)][8:]))
    await sending
    assert reply.kind == DONE
    return reply.word


async def read_line(dut):
    """As a terminal sees it: when it began, the position, and the letters."""
    text, starts = "", []
    while not text.endswith("\r\n"):
        began, byte = await read_byte(dut)
        text, starts = text + chr(byte), [*starts, began]
    assert re.fullmatch(r"[0-9A-F]{8} [L-][E-][RBDU-]\r\n", text), repr(text)
    return starts[0], int(text[:8], 16), text[9:12]


@cocotb.test(timeout_time=200, timeout_unit="ms")
async def the_bare_board_locks_tells_its_position_and_saves(dut):
    master = await power_up(dut, self_test=1)
    await (check_link if arguments()[0] == "ulx3s" else check_report)(dut, master)
    assert leds(dut) == (True, False) and not dut.led_saved.value
    dut.save.value = 1
    await RisingEdge(dut.led_saved)
    assert not dut.led_not_saved.value


async def check_link(dut, master):
    await wait(20e6)
    assert await read_register(dut, "id") == REGISTERS["id"].reset
    angle = await read_register(dut, "now_angle") >> 16
    assert abs((angle + 128) % 256 - 128) * 360 / 65536 < 0.1
    assert not any((await master.read())[1:3])


async def check_report(dut, master):
    while (line := await read_line(dut))[2] != "L-B":
        assert line[2] == "--B" or line[1] == 0
    dut._log.info(f"locked after {now() / 1e6:.1f} ms, at {line[1]:08X}")
    lines = [await read_line(dut) for _ in range(6)]
    # The true position is a whole number of 1/256 lines, and a conversion takes 67 clocks.
    errors = [abs((position + 128) % 256 - 128) * 360 / 65536 for _, position, _ in lines]
    assert max(errors) < 0.1 and {letters for *_, letters in lines} == {"L-B"}
    conversions = (lines[-1][0] - lines[0][0]) * arguments()[1] / 1000 / 67
    assert (lines[-1][1] - lines[0][1]) / 256 == pytest.approx(conversions, abs=1.5)
    frame = await master.read()
    assert 0 < frame.position - lines[-1][1] < 3 << 16 and not (frame.error or frame.warning)


@cocotb.test(timeout_time=50, timeout_unit="ms")
async def a_real_encoder_is_corrected_from_the_flash(dut):
    writes = calibration_writes(from_ellipse(0.1, 0, 0.7, 0.8, 0))
    if extras := arguments()[0] == "ulx3s":
        writes += [("pole_pairs", 4), ("electrical_offset", 1 << 14), ("abz_resolution", 2048)]
    master = await power_up(dut, self_test=0, image=encode(writes))
    shaft = {"angle": 0.1, "size": 1}

    def signal():
        angle, size = 2 * math.pi * shaft["angle"], shaft["size"] * 32768
        levels = 0.1 + 0.7 * math.sin(angle), 0.8 * math.cos(angle)
        return tuple(round(size * level) % 65536 for level in levels)

    AdcModel(dut, ADCS["ADS8354"], signal)
    dut.index.value = 1
    if extras:
        await wait(1e6)
    else:
        await read_line(dut)  # this one may be from before the first sample
        assert (await read_line(dut))[2] == "--R"
    await master.read()  # the first index may be a step
    frame = await master.read()
    assert frame.position == pytest.approx(0.1 * 65536, abs=4) and frame[1:3] == (False, False)
    if extras:
        before = int(dut.abz.value)
        for _ in range(2):  # one leap would put the count in doubt
            shaft["angle"] += 0.125
            await wait(30_000)
        assert int(dut.uvw.value) == 0b100 and (int(dut.abz.value) ^ before) >> 1 in (1, 2)
    shaft["size"] = 0
    await wait(30_000)
    assert (await master.read()).error and leds(dut) == (False, True)
