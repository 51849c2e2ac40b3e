"""The C driver, compiled as strict C99, against the Verilated sincos_axi."""

import ctypes
import zlib
from ctypes import Structure, byref, c_int32, c_int64, c_size_t, c_uint32, c_void_p
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from sincos_dev.examples import code_in
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Table, load_angle_tables
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import Fault, from_ellipse
from sincos_models.cores.settings import Settings
from sincos_models.drive.axi import PARTS, AxiModel, axi_latency, axi_parameters
from sincos_models.drive.register_map import REGISTERS
from sincos_models.drive.wrap import wrap
from sincos_models.judging.metrics import angle_error, peak
from sincos_models.signal.defects import Stuck
from sincos_models.signal.encoder import Course, Index
from sincos_models.signal.motion import positions, travel
from sincos_models.signal.presets import CONSTANT
from sincos_tb.compilers import Design, compile_verilator
from sincos_tb.toolchain import require, run_tool
from sincos_tools.calibration import Calibration
from sincos_tools.scaling import Channel, Scaling

pytestmark = pytest.mark.parametrize("sim", ["verilator"])

ROOT = Path(__file__).parents[3]
FULL = CoreConfig("ihec", lines=8, harmonics=True, skew=True, line_table=True, revolution_nodes=16)
ENCODER = replace(CONSTANT, lines=8, index=Index(line=2), amplitude_sin=Course(1.0, swing=0.02))
OK, NOT_FOUND, OTHER_VERSION, NOT_BUILT, NOT_READY, TOO_SHORT, DAMAGED, OTHER_BUILD = range(8)
NOT_LOCKED, LINK_FAILED, FLASH_FAILED = range(8, 11)
EVENTS = {name: field.mask for name, field in REGISTERS["events"].fields.items()}


def struct(**members):
    return type("Struct", (Structure,), {"_fields_": list(members.items())})


Bus = struct(read=c_void_p, write=c_void_p, context=c_void_p)
Device = struct(
    bus=Bus, **dict.fromkeys(("build_info", "parts", "lines", "nodes", "angle_nodes"), c_uint32)
)
Position = struct(count=c_int64, angle=c_uint32, velocity=c_int32, status=c_uint32, serial=c_uint32)
Sample = struct(position=Position, turns=c_int32, mechanical_angle=c_uint32)
Filtered = struct(position=Position, spikes=c_uint32, action=c_uint32)


@pytest.fixture(scope="module")
def driver(tmp_path_factory):
    """With the example of axi.md."""
    folder = tmp_path_factory.mktemp("driver")
    (folder / "example.c").write_text(code_in("axi.md", "c")[1])
    strict = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Werror", "-O2"]
    paths = [f"-I{ROOT}/registers", f"-I{ROOT}/driver", ROOT / "driver/sincos_driver.c"]
    linking = ["example.c", "-DSINCOS_AXI_NO_STRUCTS", "-shared", "-fPIC", "-odriver.so"]
    run_tool([require("cc"), *strict, *paths, *linking], folder)
    library = ctypes.CDLL(str(folder / "driver.so"))
    library.sincos_mapped.restype, library.sincos_get.restype = Bus, c_uint32
    library.sincos_over_spi.restype = Bus
    library.sincos_result_text.restype = ctypes.c_char_p
    library.sincos_calibration_words.restype = c_size_t
    return library


class Board:
    """The RTL with the driver on it. `call` passes the device first."""

    def __init__(self, driver, config, without=()):
        harness = {"harness.cpp": Path(__file__).with_name("axi_device.cpp").read_text()}
        flags = ["-CFLAGS", "-fPIC -fvisibility=hidden", "-LDFLAGS", "-shared"]
        flags += ["-MAKEFLAGS", "OPT_FAST=-Og"]
        design = Design("sincos_axi", axi_parameters(config, without))
        self.rtl = ctypes.CDLL(str(compile_verilator(design, "device.so", flags, harness, False)))
        self.rtl.device_open.restype = c_void_p
        self.handle, self.driver, self.config = c_void_p(self.rtl.device_open()), driver, config
        access = (ctypes.cast(f, c_void_p) for f in (self.rtl.device_read, self.rtl.device_write))
        self.bus, self.device = Bus(*access, self.handle), Device()
        assert self.call("identify", self.bus) == OK

    def call(self, name, *arguments):
        return getattr(self.driver, f"sincos_{name}")(byref(self.device), *arguments)

    def get(self, name):
        return self.call("get", REGISTERS[name].address)

    def set(self, name, word):
        self.call("set", REGISTERS[name].address, c_uint32(word))

    def queue(self, samples):
        rows = np.column_stack([samples.sin, samples.cos, samples.index]) % 2**self.config.adc_bits
        words = np.ascontiguousarray(rows, np.uint32)
        self.rtl.device_queue(self.handle, c_void_p(words.ctypes.data), len(words))

    def run(self, samples):
        self.queue(samples)
        self.rtl.device_drain(self.handle, axi_latency(self.config) + 8)

    def read(self, name="read", kind=Sample):
        sample = kind()
        assert self.call(name, byref(sample)) == OK or name == "read"
        return sample

    def watch(self, samples):
        """The position after each sample, in lines."""
        seen = []
        for n in range(len(samples)):
            rows = {name: getattr(samples, name)[n : n + 1] for name in ("sin", "cos", "index")}
            self.run(replace(samples, **rows))
            position = self.read().position
            seen.append(position.count + position.angle / 2**32)
        return np.array(seen)

    def save(self):
        words = np.zeros(self.call("calibration_words"), np.uint32)
        assert self.call("save", c_void_p(words.ctypes.data), c_size_t(len(words))) == OK
        return words

    def restore(self, words):
        return self.call("restore", c_void_p(words.ctypes.data), c_size_t(len(words)))

    def close(self):
        refusals = self.rtl.device_refusals(self.handle)
        self.rtl.device_close(self.handle)
        assert refusals == 0, "an access ended in SLVERR, which a processor takes as a bus fault"


@pytest.fixture
def board(driver, sim):
    board = Board(driver, FULL)
    yield board
    board.close()


def turning(lines, start=0.4):
    return ENCODER.sample(positions(travel(lines, 20.3), start=start), 1)


def agrees(position, out, prefix=""):
    """Whether every word is that of the model's sample with this serial number."""
    row = {name: int(words[position.serial - 1]) for name, words in out.items()}
    count = wrap(row[f"{prefix}count_high"], 32) * 2**32 + row[f"{prefix}count_low"]
    wanted = count, row[f"{prefix}angle"], wrap(row[f"{prefix}velocity"], 32), row["status"]
    return (position.count, position.angle, position.velocity, position.status) == wanted


def test_it_identifies_the_build(board):
    device = board.device
    assert (device.lines, device.nodes, device.parts) == (8, 8, 2 ** len(PARTS) - 1)
    assert REGISTERS["angle_nodes"].unpack(device.angle_nodes) == {"line": 64, "revolution": 16}
    assert REGISTERS["build_info"].unpack(device.build_info)["adc_bits"] == 14
    assert board.rtl.device_writes(board.handle) == 0


def test_a_mapped_page_is_reached_by_words_and_a_stranger_is_refused(driver, sim):
    page, device = np.zeros(1024, np.uint32), Device()
    bus = driver.sincos_mapped(c_void_p(page.ctypes.data))
    assert driver.sincos_identify(byref(device), bus) == NOT_FOUND
    version = REGISTERS["version"]
    for field, result in (("major", OTHER_VERSION), ("minor", OTHER_VERSION), ("patch", OK)):
        page[:2] = REGISTERS["id"].reset, version.reset + version.pack(**{field: 1})
        assert driver.sincos_identify(byref(device), bus) == result
    driver.sincos_set(byref(device), 0x18, 0x12345678)
    assert page[5:8].tolist() == [0, 0x12345678, 0]
    assert len({driver.sincos_result_text(result) for result in range(12)}) == 12


def test_each_reading_is_of_one_sample_while_the_shaft_turns_backwards(board):
    samples = turning(-300)
    out = AxiModel(FULL).run(samples.sin, samples.cos, samples.index)
    board.queue(samples)
    for _ in range(20):  # while the pipeline fills
        assert board.call("read_captured", byref(Sample())) == NOT_READY
    serials = set()
    for _ in range(20):
        board.set("command", REGISTERS["command"].pack(capture=1))
        now, filtered = board.read(), board.read("read_filtered", Filtered)
        for sample in (now, board.read("read_captured")):
            number = sample.position.serial - 1
            assert agrees(sample.position, out) and sample.position.count < 0
            assert sample.turns == wrap(out["turns"][number], 32)
            assert sample.mechanical_angle == out["mechanical_angle"][number]
            serials.add(number)
        number = filtered.position.serial - 1
        assert agrees(filtered.position, out, "filtered_")
        assert filtered.spikes == out["filtered_spikes"][number]
        assert filtered.action == out["filtered_action"][number]
    assert len(serials) == 40 and board.call("read_captured", byref(Sample())) == NOT_READY


def test_faults_are_taken_once_and_a_doubtful_count_stays(board):
    board.run(turning(40, start=2.6))
    board.call("take_faults")
    board.call("take_events")
    board.run(Stuck(sin=0, cos=0).apply(turning(2)))
    board.run(turning(0.5, start=4.6))
    board.set("watchdog_limit", 5)
    board.set("command", REGISTERS["command"].pack(capture=1))
    board.set("watchdog_limit", 0)
    board.rtl.device_drain(board.handle, axi_latency(FULL))
    both = Fault.AMPLITUDE_LOW | Fault.COUNT_DOUBTFUL
    assert board.call("take_faults") & both == both
    assert board.call("take_faults") == Fault.COUNT_DOUBTFUL
    board.call("trust_count")
    assert board.call("take_faults") == 0
    assert board.call("take_events") & EVENTS["stalled"]
    assert board.call("take_events") == EVENTS["captured"]


def random_tables(rng):
    return tuple(tuple(rng.integers(-99, 100, nodes).tolist()) for nodes in (64, 16))


def test_a_saved_calibration_comes_back_after_a_reset(board, rng):
    settings = {"index_phase": 3, "harmonic_enable": 1, "skew": 0xFFF0, "line_learn": 0}
    settings |= {"pole_pairs": 7, "electrical_offset": 0xFEDC, "mechanical_offset": 0x87654321}
    for name, word in settings.items():
        board.set(name, word)
    tables = dict(zip((5, 6), random_tables(rng), strict=True))
    for param, words in tables.items():
        board.set("table_address", param << 16)
        for word in words:
            board.set("table_data", word // 8)
    board.run(turning(30 * FULL.lines))
    board.queue(turning(30 * FULL.lines, start=0.4))
    saved = board.save()  # while it turns
    assert board.get("freeze") == 0
    assert saved[-1] == zlib.crc32(saved[:-1].astype("<u4").tobytes())
    board.rtl.device_drain(board.handle, 100)

    board.rtl.device_reset(board.handle)
    samples = turning(12, start=1.4)
    assert peak(angle_error(board.watch(turning(1)), turning(1).position)) > 2
    board.rtl.device_reset(board.handle)
    assert board.restore(np.append(saved, np.uint32(0xFFFFFFFF))) == OK
    assert board.get("state") == REGISTERS["state"].pack(calibration_loaded=1, table_loaded=1)
    assert {name: board.get(name) for name in settings} == settings and board.get("freeze") == 0
    assert_array_equal(board.save(), saved)
    assert_array_equal(wrap(saved[-85:-5].astype(int), 32), np.concatenate([*tables.values()]) // 8)
    error = angle_error(board.watch(samples), samples.position - 0.5 / 20.3)  # the skew's delay
    assert peak(error[40:]) < 0.25  # without IHEC's table, the swing alone leaves 0.6 degrees


def test_nothing_is_saved_before_lock(board):
    words = np.zeros(512, np.uint32)
    board.run(turning(3))
    assert board.call("save", c_void_p(words.ctypes.data), c_size_t(len(words))) == NOT_LOCKED
    assert not words.any() and board.rtl.device_writes(board.handle) == 0


def test_the_inversions_come_back_and_the_rest_of_control_stays(board):
    control = REGISTERS["control"]
    board.run(turning(80))
    board.set("control", control.pack(invert_index=1, invert_direction=1, offset_binary=1))
    saved = board.save()
    board.rtl.device_reset(board.handle)
    assert board.restore(saved) == OK
    assert board.get("control") == control.reset | control.pack(invert_index=1, invert_direction=1)


def test_a_frozen_core_is_restored_frozen(board):
    board.run(turning(80))
    board.set("freeze", 1)
    saved = board.save()
    assert board.get("freeze") == 1
    board.rtl.device_reset(board.handle)
    assert board.restore(saved) == OK and board.get("freeze") == 1
    assert REGISTERS["state"].unpack(board.get("state"))["calibration_loaded"]


def test_a_bad_calibration_is_refused_before_any_write(board):
    board.run(turning(80))
    saved = board.save()
    assert board.call("save", c_void_p(saved.ctypes.data), c_size_t(len(saved) - 1)) == TOO_SHORT
    writes = board.rtl.device_writes(board.handle)
    for length in (0, 1, len(saved) // 2, len(saved) - 1):
        assert board.restore(saved[:length].copy()) == TOO_SHORT
    for blank in (0, 0xFFFFFFFF):
        assert board.restore(np.full_like(saved, blank)) == DAMAGED
    for place in range(len(saved)):
        damaged = saved.copy()
        damaged[place] ^= 1 << place % 32
        assert board.restore(damaged) == DAMAGED
    for member, other in (("lines", 9), ("nodes", 4), ("angle_nodes", 64), ("build_info", 0)):
        own = getattr(board.device, member)
        setattr(board.device, member, other)
        assert board.restore(saved) == OTHER_BUILD
        setattr(board.device, member, own)
    assert board.rtl.device_writes(board.handle) == writes


def test_the_writes_of_a_calibration_file_restore_every_part(board, rng):
    line, revolution = random_tables(rng)
    table = Table(rng.integers(-300, 300, (8, 5)), anchor=3)
    parameters = from_ellipse(0.04, -0.03, 0.84, 0.74, 0.03)._replace(harmonic_sin=900)
    calibration = Calibration(
        *("ihec", 8, 14, Scaling(Channel(0, 1), Channel(0, 1)), parameters, True, 3, table),
        skew=-5000,
        line_table=line,
        revolution_table=revolution,
        freeze=True,
    )
    for name, word in calibration.register_writes():
        board.set(name, word)
    core = CoreModel(FULL, Settings(**calibration.settings, harmonic_enable=1))
    core.load(parameters)
    core.load_table(table)
    load_angle_tables(core, calibration.angle_tables)
    samples = turning(12)
    out = core.run(samples.sin, samples.cos, samples.index)
    assert_array_equal(board.watch(samples), out["out_count"] + out["out_angle"] / 2**18)


def test_the_example_starts_cold_and_then_from_what_it_stored(board):
    flash, lines = np.full(512, 0xFFFFFFFF, np.uint32), ctypes.c_double()
    arguments = byref(board.device), board.bus, c_void_p(flash.ctypes.data), c_size_t(len(flash))
    assert board.driver.start(*arguments) == DAMAGED
    samples = turning(20)
    board.run(samples)
    assert board.driver.poll_encoder(byref(board.device), byref(lines)) & 0xFF
    assert lines.value == pytest.approx(samples.position[-1], abs=0.01)
    board.run(Stuck(sin=0, cos=0).apply(turning(1)))
    assert not board.driver.poll_encoder(byref(board.device), byref(lines)) & 0xFF
    board.run(turning(80))
    assert board.call("save", *arguments[2:]) == OK
    board.rtl.device_reset(board.handle)
    assert board.driver.start(*arguments) == OK


@pytest.mark.slow
def test_it_touches_no_register_that_a_bare_build_lacks(driver, sim):
    board = Board(driver, CoreConfig("hec"), PARTS)
    board.run(turning(80))
    assert board.read().position.count == 80
    assert board.call("read_instant", byref(Sample())) == NOT_BUILT
    assert board.call("preset", c_int64(1), 0) == NOT_BUILT
    assert board.call("read_filtered", byref(Filtered())) == NOT_BUILT
    assert board.call("read_captured", byref(Sample())) == NOT_BUILT
    saved = board.save()
    board.rtl.device_reset(board.handle)
    assert board.restore(saved) == OK
    assert_array_equal(board.save(), saved)
    board.close()
