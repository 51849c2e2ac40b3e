"""sincos_axi with either core, driven by cocotbext-axi."""

import random
from dataclasses import fields, replace

import cocotb
import numpy as np
import pytest
import pyuvm
from cocotb.triggers import ClockCycles, FallingEdge, RisingEdge, gather
from cocotb.utils import get_sim_time
from cocotbext.axi import AxiResp
from numpy.testing import assert_array_equal

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import AngleTables, Table
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import (
    LINE_PARAM,
    REVOLUTION_PARAM,
    TABLE_PARAMETERS,
    Fault,
    Parameters,
    from_ellipse,
)
from sincos_models.cores.settings import Settings
from sincos_models.drive.axi import (
    FILTER_CLOCKS,
    FILTERED_WORDS,
    PARTS,
    SAMPLE_WORDS,
    axi_latency,
    axi_parameters,
    built_parts,
)
from sincos_models.drive.filter import lead_word
from sincos_models.drive.programming import calibration_writes, setting_writes
from sincos_models.drive.register_map import REGISTERS
from sincos_models.drive.wrap import wrap
from sincos_models.judging.metrics import angle_error, peak
from sincos_models.signal.defects import Spike, Stuck
from sincos_models.signal.encoder import Course, Harmonic, Index
from sincos_models.signal.motion import positions, travel
from sincos_models.signal.presets import CONSTANT
from sincos_tb.drive.axi_bench import CLOCK_NS, AxiBench
from sincos_tb.drive.bus import random_pauses
from sincos_tb.drive.register_agent import RegisterAgent
from sincos_tb.runner import arguments

BUILDS = {"hec": CoreConfig("hec", lines=5, harmonics=True), "ihec": CoreConfig("ihec", lines=11)}
ODD_BUILDS = {
    "narrow": CoreConfig("ihec", adc_bits=12, angle_bits=14, count_bits=18, lines=7, nodes=4),
    "wide": CoreConfig("hec", adc_bits=18, angle_bits=22, count_bits=48, lines=8),
}
WORD = 0xFFFFFFFF
EVENTS = {name: field.mask for name, field in REGISTERS["events"].fields.items()}
CAL = [f"cal_{name}" for name in Parameters._fields]
STATUS = REGISTERS["now_status"].fields


@pytest.mark.parametrize(
    ("sim", "core"),
    [
        ("verilator", "hec"),
        ("verilator", "ihec"),
        pytest.param("icarus", "hec", marks=pytest.mark.slow),
        pytest.param("icarus", "ihec", marks=pytest.mark.slow),
    ],
)
def test_axi(simulate, core):
    simulate("sincos_axi", axi_parameters(BUILDS[core]), arguments=BUILDS[core])


@pytest.mark.parametrize("sim", ["icarus", pytest.param("verilator", marks=pytest.mark.slow)])
def test_axi_with_skew(simulate):
    config = replace(BUILDS["hec"], skew=True)
    tests = [
        "tells_its_build",
        "follows_a_shaft",
        "passes_every_setting_to_the_core",
        "captures_the_sample_that_was_entering",
    ]
    simulate("sincos_axi", axi_parameters(config), test=tests, arguments=config)


@pytest.mark.parametrize("sim", ["icarus"])
def test_axi_registers_of_ihec(simulate):
    """The quick part of the slow run above."""
    tests = ["EveryField", "counts_what_a_stalled_stream_drops", "refuses_words_outside_the_table"]
    tests.append("refuses_unmapped_addresses_among_other_traffic")
    simulate("sincos_axi", axi_parameters(BUILDS["ihec"]), test=tests, arguments=BUILDS["ihec"])


@pytest.mark.parametrize("sim", ["icarus"])
@pytest.mark.parametrize("build", ODD_BUILDS)
def test_axi_at_other_widths(simulate, build):
    config, tests = ODD_BUILDS[build], ["tells_its_build", "follows_a_shaft"]
    tests.append("streams_a_filtered_position")
    simulate("sincos_axi", axi_parameters(config), test=tests, arguments=config)


@pytest.mark.parametrize("sim", ["icarus"])
@pytest.mark.parametrize(
    "config",
    [
        CoreConfig("hec", lines=5, revolution_nodes=16),
        pytest.param(CoreConfig("ihec", lines=4, line_table=True), marks=pytest.mark.slow),
    ],
    ids=["revolution", "line"],
)
def test_axi_with_angle_tables(simulate, config):
    tests = ["tells_its_build", "loads_the_angle_tables", "captures_the_sample_that_was_entering"]
    simulate("sincos_axi", axi_parameters(config), test=tests, arguments=config)


@pytest.mark.parametrize("sim", ["icarus"])
@pytest.mark.parametrize(
    "without",
    [
        PARTS,
        *(
            pytest.param((part,), marks=[pytest.mark.slow] * (part != "WITH_FILTER"))
            for part in PARTS
        ),
    ],
    ids=lambda parts: "all" if parts == PARTS else parts[0],
)
def test_axi_without_parts(simulate, without):
    parameters = axi_parameters(BUILDS["hec"], without)
    simulate("sincos_axi", parameters, test=["has_only_its_parts"], arguments=BUILDS["hec"])


def bench_test(function):
    return cocotb.test(timeout_time=1, timeout_unit="ms")(function)


async def start(dut):
    return await AxiBench.start(dut, arguments())


class Shaft:
    """An encoder that remembers where it stands."""

    def __init__(self, position=0.4, **changes):
        config = arguments()
        self.encoder = replace(CONSTANT, lines=config.lines, adc_bits=config.adc_bits, **changes)
        self.position = position

    def move(self, lines, samples_per_line=9.7):
        leg = travel(lines, samples_per_line)
        samples = self.encoder.sample(positions(leg, start=self.position), random.getrandbits(32))
        self.position += leg.speed * leg.samples
        return samples


def position(words):
    return (words["count_low"] | words["count_high"] << 32) + words["angle"] / 2**32


def revolutions(words):
    return wrap(words["turns"], 32) + words["mechanical_angle"] / 2**32


def sample(words, number):
    return {name: words[name][number] for name in SAMPLE_WORDS}


async def read_signed(bench, names):
    return tuple(wrap(np.array([await bench.bus.read(name) for name in names], int), 32).tolist())


async def clocks_from_sample_to(dut, trigger):
    await RisingEdge(dut.in_valid)  # in the middle of its clock
    entered = get_sim_time("ns") - CLOCK_NS / 2
    await trigger
    return round((get_sim_time("ns") - entered) / CLOCK_NS)


def mapped(config):
    built = {n: r for n, r in REGISTERS.items() if r.needs in (None, *PARTS)}
    return {n: r for n, r in built.items() if config.port_nodes or not n.startswith("table_")}


def storage(config):
    """The registers that read back what was written."""
    return {
        name: register
        for name, register in mapped(config).items()
        if name != "table_data" and all(f.access == "rw" for f in register.fields.values())
    }


def mask_of(register):
    return sum(field.mask for field in register.fields.values())


# ---- The register map


def accesses(register):
    return {field.get_access() for field in register.get_fields()}


@pyuvm.test(timeout_time=1, timeout_unit="ms")
class EveryField(pyuvm.uvm_test):
    """Reset values and access, with the pyuvm model as the judge."""

    def build_phase(self):
        self.agent = RegisterAgent("agent", self)

    async def run_phase(self):
        self.raise_objection()
        bench = await start(cocotb.top)
        bench.bus.add_backpressure(0.2)
        self.agent.driver.bus = bench.bus
        addresses = {register.address for register in mapped(bench.config).values()}
        registers = [
            r for r in self.agent.registers.get_registers() if r.get_address() in addresses
        ]
        assert len(registers) == len(addresses)

        # Backwards, so that a copy is read before its first word refreshes it, and the table's
        # address before a read of its data steps it.
        registers.sort(key=lambda r: (r.get_name() == "table_data", -r.get_address()))
        for register in registers:
            _, word = await register.read()
            assert word == register.get_reset() or not register.has_reset(), register.get_name()

        fixed = [r for r in registers if accesses(r) <= {"RO", "W1C"}]
        held = [await register.read() for register in reversed(fixed)][::-1]
        for register, (_, word) in zip(fixed, held, strict=True):
            await bench.bus.write(register.get_address(), word ^ WORD)  # the model would refuse
            assert (await register.read())[1] == word, register.get_full_name()

        # That leaves command and table_data, which act on others and have tests of their own.
        stored = [r for r in registers if accesses(r) == {"RW"} and r.get_name() != "table_data"]
        assert len(fixed) + len(stored) + 1 + bench.config.has_table == len(registers)
        words = {register: random.getrandbits(32) for register in stored}
        for flip in (0, WORD):
            for register in random.sample(stored, len(stored)):
                await register.write(words[register] ^ flip)
            for register in stored:
                mask = mask_of(REGISTERS[register.get_name()])
                _, word = await register.read()
                assert word == (words[register] ^ flip) & mask, register.get_name()
        self.drop_objection()


@bench_test
async def tells_its_build(dut):
    bench = await start(dut)
    config = bench.config
    assert await bench.bus.fields("build_info") == {
        "adc_bits": config.adc_bits,
        "angle_bits": config.angle_bits,
        "count_bits": config.count_bits,
        "ihec": config.has_table,
        "harmonics": config.harmonics,
        "skew": config.skew,
        "comparators": 0,
    }
    assert await bench.bus.read("lines") == config.lines
    assert await bench.bus.read("nodes") == config.table_nodes
    nodes = {"line": 64 * config.line_table, "revolution": config.revolution_nodes}
    assert await bench.bus.fields("angle_nodes") == nodes
    await bench.bus.write("command", WORD)
    assert await bench.bus.read("command") == 0


@bench_test
async def refuses_unmapped_addresses_among_other_traffic(dut):
    bench = await start(dut)
    bus, registers = bench.bus, storage(bench.config)
    bus.add_backpressure()
    taken = {register.address for register in mapped(bench.config).values()}
    holes = sorted(set(range(0, 0x2A0, 4)) - taken)
    banks = ("control", "event_enable", "now_angle", "load_shear", "table_address", "freeze")
    holes += [REGISTERS[name].address | 1 << bit for name in banks for bit in (9, 10, 11)]
    holes = [address for address in holes if address not in taken]

    async def write(address):
        await bus.write(address, WORD, AxiResp.SLVERR)

    async def read(address):
        assert await bus.read(address, AxiResp.SLVERR) == 0
        assert await bus.read("id") == int.from_bytes(b"SINC")

    await gather(*map(write, holes), *map(read, holes))
    for name, register in registers.items():
        assert await bus.read(name) == register.reset, name


@bench_test
async def honours_byte_strobes(dut):
    bench = await start(dut)
    bench.bus.add_backpressure()
    cases = [("preset_turns", strobes) for strobes in range(16)]
    cases += [(name, s) for name in ("load_shear", "fault_enable", "limit_gain") for s in (14, 1)]
    for name, strobes in cases:
        before = await bench.bus.read(name)
        await bench.bus.write_bytes(name, before ^ WORD, strobes)
        changed = sum(0xFF << 8 * byte for byte in range(4) if strobes >> byte & 1)
        assert await bench.bus.read(name) == before ^ changed & mask_of(REGISTERS[name])


@bench_test
async def has_only_its_parts(dut):
    without = [part for part in PARTS if not int(getattr(dut, part).value)]
    bench, built = await AxiBench.start(dut, arguments(), without), built_parts(without)
    bus = bench.bus
    told = await bus.fields("parts")
    assert {f"WITH_{name.upper()}" for name, present in told.items() if present} == built
    for name, register in REGISTERS.items():
        if register.needs in built:
            assert await bus.read(name) == register.reset
        elif register.needs:
            await bus.write(name, WORD, AxiResp.SLVERR)
            assert await bus.read(name, AxiResp.SLVERR) == 0
    for name, word in {"abz_resolution": 5, "pole_pairs": 2, "preset_angle": 1 << 30}.items():
        if REGISTERS[name].needs in built:
            await bench.write(name, word)

    shaft = Shaft(index=Index(line=1))
    for _ in range(2):
        await bench.write("command", preset=1)
        samples = shaft.move(2)
        expected = bench.predict(samples)
        await bench.drive(samples, capture_at=3)
    assert await bench.read_sample("now") == sample(expected, -1)
    assert_array_equal(
        bench.beats()["serial"], np.arange(2 * len(samples) * ("WITH_STREAM" in built)) + 1
    )
    assert (await bus.fields("events"))["captured"] == ("WITH_CAPTURE" in built)
    assert bench.abz()[0][-1] == expected["abz"][-1]
    for name in expected.keys() & REGISTERS.keys() & {"electrical", "filtered_angle"}:
        assert await bus.read(name) == expected[name][-1]


# ---- Samples


@bench_test
async def streams_from_reset_with_the_stated_latency(dut):
    bench = await start(dut)
    running = cocotb.start_soon(bench.run(Shaft().move(2)))
    clocks = await clocks_from_sample_to(dut, RisingEdge(dut.m_axis_tvalid))
    assert clocks == axi_latency(bench.config)
    await running
    assert len(bench.abz()[0]) == 1


@bench_test
async def drops_a_sample_that_enters_with_a_reset(dut):
    bench = await start(dut)
    await FallingEdge(dut.clk)
    dut.rst.value = dut.in_valid.value = 1
    await FallingEdge(dut.clk)
    dut.rst.value = dut.in_valid.value = 0
    await ClockCycles(dut.clk, axi_latency(bench.config) + 1)
    assert (await bench.read_sample("now"))["serial"] == 0


@bench_test
async def follows_a_shaft(dut):
    """Offset-binary codes, homing, a cut cable, the repair of the count, presets and inversion."""
    bench = await start(dut)
    lines = bench.config.lines
    resolution = lines - 1
    shaft = Shaft(index=Index(line=2))
    for name, word in {
        "abz_resolution": resolution,
        "abz_spacing": 2,
        "velocity_filter": 3,
    }.items():
        await bench.write(name, word)
    await bench.write("control", offset_binary=1, invert_index=1)
    await bench.run(shaft.move(4 * lines + 3))
    assert await bench.bus.read("events") & EVENTS["homed"]

    # The cable is cut for two lines, and the count is that much short until the index comes.
    await bench.run(Stuck(sin=0, cos=0).apply(shaft.move(2)))
    await bench.run(shaft.move(0.5), most_gap=2)
    samples = shaft.move(lines + 4)
    out = await bench.run(samples)
    error = position(out) - samples.position
    assert round(error[0]) == -2 and peak(error[-20:]) < 0.003
    assert peak((revolutions(out) - (samples.position - 2) / lines)[-20:]) < 0.003 / lines
    assert np.ptp(out["velocity"][-40:]) < 0.02 * 2**31 / 9.7
    assert abs(out["velocity"][-1] / 2**31 * 9.7 - 1) < 0.002
    assert await bench.read_sample("now") == sample(out, -1)
    assert await bench.bus.read("flags") == out["flags"][-1] != 0
    count, z = bench.abz()
    assert count[-1] == out["abz"][-1]
    assert abs(count[-1] - samples.position[-1] * 4 * resolution / lines) < 1.1
    assert len(count[z == 1]) >= 5 and np.all(
        (count[z == 1] - bench.model.abz.z_count) % (4 * resolution) == 0
    )
    assert await bench.bus.fields("abz_status") == {"lagging": 0, "indexed": 1}

    # A preset next to the count's wrap moves the position, and neither the velocity nor ABZ.
    top = (1 << (bench.config.count_bits - 1)) - 1
    presets = {"angle": 0xC0000000, "count_low": top, "count_high": top >> 32, "turns": WORD >> 1}
    for name, word in presets.items():
        await bench.write(f"preset_{name}", word)
    await bench.write("command", preset=1, set_turns=1)
    now = await bench.read_sample("now")
    assert now == sample(out, -1) | {name: word & WORD for name, word in presets.items()}
    await bench.write("mechanical_offset", random.getrandbits(32))
    out = await bench.run(shaft.move(lines + 1))
    assert position(out)[-1] < 0 and revolutions(out)[-1] < 0
    assert bench.abz()[0][-1] == out["abz"][-1]

    for name in presets:
        await bench.write(f"preset_{name}", random.getrandbits(32))
    await bench.write("command", shift=1)
    await bench.run(shaft.move(-1), most_gap=1)

    await bench.write("control", offset_binary=0, invert_index=0, invert_direction=1)
    await bench.write("command", restart=1)
    await bench.write("mechanical_offset", 0)
    assert not any((await bench.read_sample("now")).values())
    origin = bench.abz()[0][-1]
    shaft.position = 0.4
    samples = shaft.move(lines + 3)
    out = await bench.run(samples)
    assert peak(position(out) + samples.position) < 0.03
    assert abs(revolutions(out)[-1] + (samples.position[-1] - 2) / lines) < 0.03 / lines
    assert abs(wrap(out["velocity"], 32)[-1] / 2**31 * 9.7 + 1) < 0.02
    assert bench.abz()[0][-1] - origin == out["abz"][-1] < 0


@bench_test
async def counts_what_a_stalled_stream_drops(dut):
    bench = await start(dut)
    shaft = Shaft()
    await bench.write("event_enable", EVENTS["dropped"])
    await bench.run(shaft.move(1))
    assert not dut.irq.value
    bench.sink.set_pause_generator(random_pauses(0.5))
    samples = shaft.move(15)
    expected = bench.predict(samples)
    await bench.drive(samples, most_gap=1)
    bench.sink.clear_pause_generator()
    bench.sink.pause = False
    await ClockCycles(dut.clk, 4)
    beats = bench.beats()
    numbers = beats["serial"] - expected["serial"][0]
    assert np.all(np.diff(numbers) > 0) and 20 < len(numbers) < len(samples) - 20
    for word, row in beats.items():
        assert_array_equal(row, expected[word][numbers])
    assert await bench.bus.read("stream_dropped") == len(samples) - len(numbers)
    assert dut.irq.value

    await bench.write("events", EVENTS["dropped"])
    await bench.write("stream_skip", 3)
    for enable, kept in ((1, slice(None, None, 4)), (0, slice(0))):
        await bench.write("control", stream_enable=enable)
        samples = shaft.move(2)
        expected = bench.predict(samples)
        await bench.drive(samples)
        assert_array_equal(bench.beats()["angle"], expected["angle"][kept])
    assert not dut.irq.value


@bench_test
async def reads_coherently_at_full_speed(dut):
    bench = await start(dut)
    bench.bus.add_backpressure()
    samples = Shaft().move(60, 6.3)
    core = CoreModel(bench.config)
    estimates, parameters = set(), set()
    for codes in zip(samples.sin, samples.cos, strict=True):
        out = core.run(*codes)
        estimates.add(tuple(int(out[f"est_{name}"][0]) for name in TABLE_PARAMETERS))
        parameters.add(core.parameters())
    running = cocotb.start_soon(bench.run(samples))
    await ClockCycles(dut.clk, 70)

    async def read(prefix, names):
        first, *others = (f"{prefix}_{name}" for name in names)
        words = await read_signed(bench, [first])
        await bench.bus.write(first, 0)  # no reason for a new copy
        return words + await read_signed(bench, others)

    assert await read("est", TABLE_PARAMETERS) in estimates
    learning = await read("cal", Parameters._fields)
    now = await read("now", SAMPLE_WORDS)
    assert not running.done()
    assert now == tuple(wrap(np.array([*sample(await running, now[-1] - 1).values()]), 32))
    assert learning in parameters
    assert await read("cal", Parameters._fields) == core.parameters() != learning


@bench_test
async def captures_the_sample_that_was_entering(dut):
    bench = await start(dut)
    shaft = Shaft()
    await bench.write("event_enable", EVENTS["captured"])
    for most_gap in (0, 3):
        assert not dut.irq.value
        moment = random.randrange(2, 8)
        held = sample(await bench.run(shaft.move(1), most_gap, capture_at=moment), moment)
        assert dut.irq.value and await bench.bus.read("events") == EVENTS["captured"]
        out = await bench.run(shaft.move(-0.5), capture_at=1)
        assert await bench.read_sample("captured") == held
        assert await bench.bus.read("events") == EVENTS["captured"] | EVENTS["capture_missed"]
        await bench.write("events", WORD)
    await bench.write("command", capture=1)
    assert dut.irq.value
    assert await bench.read_sample("captured") == sample(out, -1)


@bench_test
async def gives_the_position_of_a_read_and_of_a_strobe(dut):
    """P1, judged against the shaft, whose samples come `delay` clocks late."""
    bench = await start(dut)
    bus, lines, shaft = bench.bus, bench.config.lines, Shaft()
    for name, word in calibration_writes(from_ellipse(*np.ravel(shaft.encoder.ellipse(0)))):
        await bench.write(name, word)
    for period, pace, delay, sign in ((1, 7.3, 0, 1), (23, 31.7, 90, -1)):
        await bench.write("control", invert_direction=sign < 0)
        await bench.write("input_delay", delay)
        samples = shaft.move((24 if period > 1 else 300) / pace + 400 / period / pace, pace)
        await FallingEdge(dut.clk)
        running = cocotb.start_soon(bench.drive(samples, period - 1, least_gap=period - 1))
        first = get_sim_time("ns") + (1.5 - delay) * CLOCK_NS  # when the first sample was taken
        await ClockCycles(dut.clk, 4 * (delay + axi_latency(bench.config) + period) - 2 * delay)
        await ClockCycles(dut.clk, 100)
        dut.capture.value = 1
        strobed = get_sim_time("ns") + CLOCK_NS / 2  # in the mean
        reading = cocotb.start_soon(bench.read_sample("instant"))
        await RisingEdge(dut.s_axil_arvalid)
        moments = {"instant": get_sim_time("ns") - CLOCK_NS / 2, "strobed": strobed}
        words = {"instant": await reading, "strobed": await bench.read_sample("strobed")}
        assert not running.done()
        for name, moment in moments.items():
            true = sign * (samples.position[0] + (moment - first) / CLOCK_NS / period / pace)
            found = wrap(words[name]["count_low"], 16) + words[name]["angle"] / 2**32
            assert abs(found - true) < 0.05 / 360 + 0.6 / period / pace, name
            assert revolutions(words[name]) * lines == pytest.approx(found, abs=2e-3)
        await running
        await bus.write("events", WORD)
    await ClockCycles(dut.clk, 40)
    latest = await bench.read_sample("now")  # the samples have stopped
    latest["status"] &= ~STATUS["locked"].mask
    assert await bench.read_sample("instant") == latest


@bench_test
async def interrupts_on_the_enabled_faults_until_they_are_cleared(dut):
    bench = await start(dut)
    shaft = Shaft(index=Index(line=1))
    for _ in range(20):
        if (await bench.run(shaft.move(8, 7.3)))["status"][-1] & STATUS["locked"].mask:
            break
    assert await bench.bus.read("events") == EVENTS["homed"]
    await bench.run(Stuck(sin=0, cos=0).apply(shaft.move(1)))
    assert await bench.bus.read("events") == EVENTS["homed"] | EVENTS["unlocked"]
    await bench.write("limit_gain", 1)
    await bench.write("limit_radius_high", 140)
    await bench.run(Stuck(sin=1).apply(shaft.move(1)))
    await bench.run(shaft.move(2 * bench.config.lines, 2.2))
    await bench.run(shaft.move(2 * bench.config.lines, 7.3))  # to a pulse that is heeded
    await bench.write("limit_gain", Settings().limit_gain)

    faults = await bench.bus.read("faults")
    assert faults == bench.model.core.sticky_faults() == 0xFF
    await bench.bus.write_bytes("faults", WORD, 0b1110)
    for fault in random.sample(list(Fault), len(Fault)):
        assert not dut.irq.value
        await bench.write("fault_enable", fault)
        assert dut.irq.value
        await bench.write("faults", **{fault.name.lower(): 1})
        faults &= ~fault
        assert not dut.irq.value and await bench.bus.read("faults") == faults
    await bench.run(shaft.move(1))


@bench_test
async def flags_an_abz_output_that_cannot_keep_up(dut):
    bench = await start(dut)
    await bench.write("abz_resolution", (1 << 24) - 1)
    await bench.write("abz_hysteresis", 0)
    shaft = Shaft()
    running = cocotb.start_soon(bench.run(shaft.move(1)))
    assert await clocks_from_sample_to(dut, FallingEdge(dut.abz_a)) == bench.config.latency + 13
    await running
    assert await bench.bus.fields("abz_status") == {"lagging": 1, "indexed": 0}
    assert await bench.bus.read("events") == EVENTS["abz_lag"]
    if bench.config.lines <= 8:
        await bench.run(shaft.move(33 * 8, 2.6))
        assert await bench.bus.read("events") & EVENTS["abz_lost"]


@bench_test
async def streams_a_filtered_position(dut):
    """Spikes on a shaft that turns through the count's wrap, in either direction."""
    bench = await start(dut)
    config, shaft, lead = bench.config, Shaft(), 2.5
    true = from_ellipse(*np.ravel(shaft.encoder.ellipse(0)))
    for name, word in calibration_writes(true):
        await bench.write(name, word)
    for name, word in {"freeze": 1, "position_filter": 3, "filter_window": 20}.items():
        await bench.write(name, word)
    await bench.write("filter_lead", lead_word(lead))
    await bench.write("stream_filtered", 1)
    running = cocotb.start_soon(bench.run(shaft.move(2, 80)))
    clocks = await clocks_from_sample_to(dut, RisingEdge(dut.m_axis_tvalid))
    assert clocks == axi_latency(config) + FILTER_CLOCKS
    await running

    for spikes, sign in ((1, 1), (2, -1)):
        await bench.write("control", invert_direction=sign < 0)
        edge = sign * ((1 << config.count_bits - 1) - 1)
        await bench.write("preset_count_low", edge)
        await bench.write("preset_count_high", edge >> 32)
        await bench.write("command", preset=1)
        clean = shaft.move(1.2, 80)
        hit = np.arange(len(clean)) == 30
        samples = replace(clean, sin=np.where(hit, Spike(sin=0.1).apply(clean).sin, clean.sin))
        out = await bench.run(samples, most_gap=spikes - 1)
        lines = wrap(out["filtered_count_low"] - edge, 16) + out["filtered_angle"] / 2**32
        assert peak(sign * lines - (np.arange(len(clean)) + 1 + lead) / 80) < 0.1 / 360
        assert_array_equal(out["filtered_action"], 2 + hit)
        assert out["filtered_spikes"][-1] == spikes
    assert await bench.bus.read("filtered_angle") == out["filtered_angle"][-1]
    await bench.write("filtered_angle", 0)
    await bench.run(shaft.move(0.1, 80))  # the copy stays
    for name in FILTERED_WORDS[1:]:
        assert await bench.bus.read(name) == out[name][-1]
    await bench.write("command", restart=1)
    assert not any([await bench.bus.read(name) for name in FILTERED_WORDS])


@bench_test
async def gives_an_electrical_angle_once_the_index_has_come(dut):
    bench = await start(dut)
    lines, pairs, offset = bench.config.lines, random.randint(2, 32), random.getrandbits(16)
    shaft = Shaft(index=Index(line=1))
    await bench.write("pole_pairs", pairs)
    await bench.write("electrical_offset", offset)
    await bench.write("uvw_hysteresis", 200)
    for step, known in [(0.3, 0), (1, 1), *[(0.4, 1), (-0.2, 1)] * 4]:
        samples = shaft.move(step, 20.3)
        out = await bench.run(samples)
        assert await bench.bus.read("electrical") == out["electrical"][-1]
        fields = await bench.bus.fields("electrical")
        true = (samples.position[-1] - 1) / lines * pairs + offset / 2**16
        assert fields["valid"] == known
        assert not known or abs(angle_error(fields["angle"] / 2**16, true)) < 8 * pairs / lines


@bench_test
async def takes_a_place_until_the_index_has_come(dut):
    bench = await start(dut)
    shaft = Shaft(index=Index(line=3))
    await bench.write("pole_pairs", 3)
    await bench.write("mechanical_offset", random.getrandbits(32))
    await bench.run(shaft.move(0.5))
    await bench.run(Stuck(sin=0, cos=0).apply(shaft.move(0.2)))
    for lines, is_taken in ((0.4, True), (3, True), (1, False)):
        await bench.write("preset_mechanical", wanted := random.getrandbits(32))
        await bench.write("command", place=1)
        assert ((await bench.read_sample("now"))["mechanical_angle"] == wanted) == is_taken
        out = await bench.run(shaft.move(lines))
        assert await bench.bus.read("electrical") == out["electrical"][-1] >= 1 << 19


@bench_test
async def notices_a_stopped_adc(dut):
    bench = await start(dut)
    bus, shaft, limit = bench.bus, Shaft(index=Index(line=1)), 300
    await bench.write("pole_pairs", 1)
    await bench.write("event_enable", EVENTS["stalled"])
    for _ in range(20):
        if (out := await bench.run(shaft.move(8, 7.3)))["status"][-1] & STATUS["locked"].mask:
            break
    await bench.write("watchdog_limit", limit)
    running = cocotb.start_soon(bench.run(shaft.move(1 / 7.3, 7.3)))
    waited = await clocks_from_sample_to(dut, RisingEdge(dut.irq))
    assert waited == 1 + bench.config.latency + limit + 3
    out = await running
    assert out["velocity"][-1] and out["filtered_velocity"][-1] and out["electrical"][-1] >> 19

    await bench.write("faults", WORD)  # in vain, while the samples stay away
    marked = out["status"][-1] ^ REGISTERS["now_status"].pack(
        locked=1, stalled=1, fault=Fault.COUNT_DOUBTFUL
    )
    assert await bench.read_sample("now") == sample(out, -1) | {"velocity": 0, "status": marked}
    await bus.read("filtered_angle")
    assert (await bus.read("filtered_velocity"), await bus.read("filtered_status")) == (0, marked)
    assert not (await bus.fields("electrical"))["valid"]
    assert await bus.read("events") == EVENTS["homed"] | EVENTS["unlocked"] | EVENTS["stalled"]

    samples = shaft.move(1, 7.3)
    expected = bench.predict(samples)
    await bench.drive(samples)
    assert_array_equal(bench.beats()["status"], expected["status"] | Fault.COUNT_DOUBTFUL)
    assert await bus.read("faults") == Fault.COUNT_DOUBTFUL
    await bench.write("faults", count_doubtful=1)
    await bench.write("events", WORD)
    await bench.run(shaft.move(1, 7.3))
    assert not dut.irq.value and (await bus.fields("electrical"))["valid"]


# ---- Settings and calibration


@bench_test
async def passes_every_setting_to_the_core(dut):
    bench = await start(dut)
    nudged = {
        port.name: port.default - random.randint(1, 1 + port.default // 4)
        for port in fields(Settings)
        if port.default
    }
    settings = Settings(**nudged, harmonic_enable=1, skew=-random.randint(1, 1 << 15))
    shaft = Shaft(harmonics=(Harmonic(3, 0.02, 1.0),), index=Index(line=1))
    for name, word in setting_writes(settings, bench.config):
        await bench.write(name, word)
    await bench.run(shaft.move(25))
    for name in ("per_sample", "freeze"):
        await bench.write(name, 1)
        await bench.run(shaft.move(-5))


async def save_calibration(bench):
    """As docs/axi.md tells a user to."""

    await bench.write("freeze", 1)
    parameters = Parameters(*await read_signed(bench, CAL))
    anchor = await bench.bus.fields("cal_anchor")
    if not bench.config.has_table:
        assert not any(anchor.values())
        return parameters, None
    await bench.write("table_address", 0)
    words = await read_signed(bench, ["table_data"] * 5 * bench.config.table_nodes)
    assert await bench.bus.read("table_address") == 0
    line = anchor["line"] if anchor["anchored"] else None
    return parameters, Table(np.reshape(words, (-1, 5)), line, bool(anchor["table_active"]))


@bench_test
async def saves_and_restores_a_calibration(dut):
    bench = await start(dut)
    lines = bench.config.lines
    swing = Course(1.0, swing=0.02 * bench.config.has_table)
    shaft = Shaft(amplitude_sin=swing, index=Index(line=3))
    await bench.run(shaft.move(9 * lines if bench.config.has_table else 60, 10.3))
    samples = shaft.move(lines, 10.3)
    settled = peak(angle_error(position(await bench.run(samples)), samples.position))
    parameters, table = await save_calibration(bench)
    assert parameters == bench.model.core.parameters()
    if table:
        learned = bench.model.core.table()
        assert_array_equal(table.words, learned.words)
        assert (table.anchor, table.active) == (learned.anchor, True) and table.anchor
        assert table.words.min() < 0 < table.words.max()

    await bench.write("command", load=1, load_table=1)
    assert await bench.bus.read("state") == 1 + 2 * bench.config.has_table
    await bench.write("command", restart=1)
    assert await bench.bus.read("state") == 0
    for name, word in calibration_writes(parameters, table):
        await bench.write(name, word)
    state = {"calibration_loaded": 1, "table_loaded": bench.config.has_table}
    assert await bench.bus.fields("state") == state
    shaft.position = 1.7
    await bench.run(shaft.move(2))
    samples = shaft.move(lines, 10.3)
    restored = peak(angle_error(position(await bench.run(samples)), samples.position))
    assert settled < 0.1 and restored < 0.1  # the 2 % swing alone is worth 0.6 degrees


@bench_test
async def loads_any_parameters(dut):
    bench = await start(dut)
    for sign in (1, -1):
        small = [sign * random.randrange(1 << 14) for _ in Parameters._fields]
        for name, word in calibration_writes(Parameters(*np.add(Parameters(), small))):
            await bench.write(name, word)
        assert await read_signed(bench, CAL) == bench.model.core.parameters()


@bench_test
async def loads_the_angle_tables(dut):
    bench = await start(dut)
    if not bench.config.has_angle_tables:
        return
    bus, address = bench.bus, REGISTERS["table_address"]
    words = {}
    for param in (LINE_PARAM, REVOLUTION_PARAM):
        nodes = bench.config.port_nodes.get(param, 0)
        words[param] = np.array(random.sample(range(-(1 << 16), 1 << 16), nodes), np.int64)
    for name, word in calibration_writes(Parameters(), None, AngleTables(*words.values())):
        await bench.write(name, word)
    for param, row in words.items():
        await bus.write("table_address", address.pack(node=0, param=param))
        assert_array_equal(await read_signed(bench, ["table_data"] * len(row)), row)
        assert await bus.fields("table_address") == {"node": 0, "param": param}
        await bus.write("table_address", address.pack(node=len(row), param=param))
        await bus.write("table_data", 1, AxiResp.SLVERR)
    await bus.write("table_address", 0)
    await bus.read("table_data", AxiResp.OKAY if bench.config.has_table else AxiResp.SLVERR)
    samples = Shaft(index=Index(line=1)).move(4)
    assert peak(position(await bench.run(samples)) - samples.position) > 0.04


@bench_test
async def refuses_words_outside_the_table(dut):
    bench = await start(dut)
    bus, address = bench.bus, REGISTERS["table_address"]
    if not bench.config.has_table:
        await bus.read("table_data", AxiResp.SLVERR)
        return
    bus.add_backpressure()
    last = bench.config.table_nodes - 1
    for node, param in ((last + 1, 0), (0xFFFF, 4), (0, 5), (last, 7)):
        await bus.write("table_address", address.pack(node=node, param=param))
        await bus.write("table_data", 1, AxiResp.SLVERR)
        assert await bus.read("table_data", AxiResp.SLVERR) == 0
        assert await bus.fields("table_address") == {"node": node, "param": param}

    await bus.write("table_address", address.pack(node=last, param=4))
    await bus.write_bytes("table_data", 1, 0b0111, AxiResp.SLVERR)
    for word in (0x10000, 0xFFFEFFFF):
        await bus.write("table_data", word)
    await bus.write("table_address", address.pack(node=last, param=4))
    assert [await bus.read("table_data") for _ in range(3)] == [0xFFFF0000, 0xFFFF, 0]
