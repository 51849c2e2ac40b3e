"""The C driver on the SPI slave of the simulated sincos_encoder."""

import ctypes
from ctypes import byref, c_bool, c_int64, c_size_t, c_void_p

import drive_side
import numpy as np
import pytest
import test_driver
from test_driver import (
    DAMAGED,
    FLASH_FAILED,
    LINK_FAILED,
    NOT_FOUND,
    NOT_LOCKED,
    NOT_READY,
    OK,
    Device,
    Sample,
    struct,
)

from sincos_models.drive.register_map import REGISTERS
from sincos_tb.pins.board import DEMO
from sincos_tools.flash import flash_image

pytestmark = drive_side.ON_VERILATOR
driver, bench = test_driver.driver, drive_side.bench
Exchange = ctypes.CFUNCTYPE(None, c_void_p, c_void_p)
Spi = struct(exchange=Exchange, context=c_void_p, failed=c_bool)
IMAGE = flash_image(drive_side.TRUE, pole_pairs=5).data


class Microcontroller:
    """`noise` has, by the number of an exchange, the bits to flip in request and reply."""

    def __init__(self, driver, board):
        self.driver, self.board, self.device = driver, board, Device()
        self.noise, self.exchanges = {}, 0
        self.spi = Spi(Exchange(self.exchange))
        self.bus = driver.sincos_over_spi(byref(self.spi))

    def exchange(self, _, frame):
        out, back = self.noise.get(self.exchanges, (0, 0))
        self.exchanges += 1
        sent = int.from_bytes(ctypes.string_at(frame, 8)) ^ out
        heard = int.from_bytes(self.board.spi(sent.to_bytes(8))) ^ back
        ctypes.memmove(frame, heard.to_bytes(8), 8)

    def call(self, name, *arguments):
        return getattr(self.driver, f"sincos_{name}")(byref(self.device), *arguments)

    def lines(self, name):
        sample = Sample()
        assert self.call(name, byref(sample)) == OK
        return sample.position.count + sample.position.angle / 2**32

    def with_buffer(self, name, words):
        return self.call(name, c_void_p(words.ctypes.data), c_size_t(len(words)))

    def save_to_flash(self):
        assert self.call("start_flash_save") == OK
        while (result := self.call("flash_save_result")) == NOT_READY:
            self.board.run(1000)
        return result


@pytest.fixture
def host(driver, bench, sim):
    board = bench(DEMO)
    board.start(IMAGE)
    host = Microcontroller(driver, board)
    assert host.call("identify", host.bus) == OK and host.device.lines == 2048
    return host


def test_it_reads_presets_and_takes_a_strobe(host):
    assert host.call("preset", c_int64(-5), 1 << 30) == OK
    assert host.lines("read_instant") == pytest.approx(-4.75, abs=1e-3)
    sample = Sample()
    host.call("read", byref(sample))
    assert sample.mechanical_angle / 2**32 * 2048 == pytest.approx(2048 - 4.75, abs=1e-3)
    assert host.board.world.uvw_valid and host.call("read_strobed", byref(sample)) == NOT_READY
    host.board.set(speed=4e-4)
    host.board.run(3000)
    shaft = host.board.pulse("capture")
    assert host.lines("read_strobed") == pytest.approx(shaft - 0.3 - 4.75, abs=1e-3)


def test_a_calibration_goes_through_a_buffer_and_then_to_the_flash(host):
    words, board = np.zeros(host.call("calibration_words"), np.uint32), host.board
    assert host.with_buffer("save", words) == OK
    board.flash[:] = 0xFF
    board.pulse("rst")
    assert host.call("identify", host.bus) == OK, "it waits while the flash is read"
    assert host.with_buffer("save", words) == host.save_to_flash() == NOT_LOCKED
    assert host.with_buffer("restore", words) == OK
    board.run(20_000)
    board.set(flash_absent=1)
    assert host.save_to_flash() == FLASH_FAILED
    board.set(flash_absent=0)
    assert host.save_to_flash() == OK and board.start() == "restored"
    assert host.call("get", REGISTERS["pole_pairs"].address) == 5
    assert abs(board.miss(board.poll())) < 0.05


def test_a_damaged_request_is_sent_again_and_a_damaged_reply_is_never_believed(host):
    words, again = (np.zeros(host.call("calibration_words"), np.uint32) for _ in range(2))
    host.call("set", REGISTERS["freeze"].address, 1)
    assert host.with_buffer("save", words) == OK
    host.noise = {host.exchanges + n: (1 << n % 64, 0) for n in range(0, 200, 7)}
    assert host.with_buffer("save", again) == OK and np.array_equal(words, again)

    host.noise = {host.exchanges + n: (0, 1 << 20) for n in range(40, 44)}
    assert host.with_buffer("save", again) == LINK_FAILED
    sample = Sample()
    host.call("read", byref(sample))
    assert sample.position.status & 0xFF == host.call("take_faults") & 0xFF == 0xFF
    host.noise = {}
    assert host.call("identify", host.bus) == OK and host.with_buffer("restore", again) == DAMAGED


@pytest.mark.parametrize("level", [0x00, 0xFF])
def test_nothing_on_the_bus_is_not_found(driver, sim, level):
    spi = Spi(Exchange(lambda _, frame: ctypes.memset(frame, level, 8) and None))
    assert driver.sincos_identify(byref(Device()), driver.sincos_over_spi(byref(spi))) == NOT_FOUND
