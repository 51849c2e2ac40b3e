"""The SPI slave and the UART of sincos_encoder, frame by frame."""

import numpy as np
import pytest
from drive_side import ON_VERILATOR

from sincos_models.drive.link import DAMAGED, DONE, READ, REFUSED, WRITE, Frame, decode
from sincos_models.drive.register_map import REGISTERS
from sincos_tb.pins.board import DEMO

AT = REGISTERS["preset_turns"].address
ASK, CHANGE = Frame(READ, AT).encode(), Frame(WRITE, AT, 0x8BADF00D).encode()


@pytest.fixture
def board(bench):
    board = bench(DEMO)
    board.start(speed=1e-4)
    return board


def over_spi(board, sent, bits=64, mode=0):
    board.spi(sent, bits, mode)
    board.run(20)
    return decode(board.spi(bytes(8), mode=mode))


def over_uart(board, sent, rate=1.0):
    board.run(1030 * DEMO["UART_BIT_CLOCKS"])
    return decode(board.uart(sent + ASK, rate)[-8:])


def flipped(frame, bit):
    return (int.from_bytes(frame) ^ 1 << bit).to_bytes(8)


def test_the_crc_is_ccitt_false():
    assert Frame(0x3, 0x132, 0x33343536).encode() == b"123456" + bytes.fromhex("2ef4")


@ON_VERILATOR
def test_both_hosts_reach_the_same_registers(board, sim, rng):
    ways = [lambda sent, mode=mode: over_spi(board, sent, mode=mode) for mode in (0, 3)]
    ways += [lambda sent, rate=rate: over_uart(board, sent, rate) for rate in (0.98, 1, 1.02)]
    for write, read in zip(ways, np.roll(ways, 2), strict=True):
        word = int(rng.integers(1 << 32))
        assert write(Frame(WRITE, AT, word).encode()) == (DONE, AT, word)
        assert read(ASK) == (DONE, AT, word)
        assert read(Frame(READ, 0xFF0).encode()) == (REFUSED, 0xFF0, 0)
        assert write(Frame(WRITE, 0x048, 1).encode()).kind == REFUSED


@ON_VERILATOR
def test_a_damaged_or_cut_off_frame_changes_nothing(board, sim):
    odd = [Frame(kind, AT, 1).encode() for kind in range(16) if kind not in (READ, WRITE)]
    odd += [Frame(WRITE, AT + 1, 1).encode(), bytes(8), b"\xff" * 8]
    for sent in [*(flipped(CHANGE, bit) for bit in range(64)), *odd]:
        assert over_spi(board, sent).kind == over_uart(board, sent).kind == DAMAGED
    for bits in (*range(64), 65, 72, 128, 192):
        assert over_spi(board, CHANGE.rjust(bits // 8, b"\0") + bytes(9), bits).kind == DAMAGED
        assert over_spi(board, CHANGE * 3, bits).kind == DAMAGED
    for length in range(1, 8):
        board.run(1030 * DEMO["UART_BIT_CLOCKS"])
        board.uart(CHANGE[:length])
        assert over_uart(board, ASK) == (DONE, AT, 0)
    assert over_spi(board, ASK) == (DONE, AT, 0)


@ON_VERILATOR
def test_the_uart_obeys_nothing_behind_a_damaged_frame_until_a_pause(board, sim):
    assert over_uart(board, flipped(ASK, 20) + CHANGE).kind == DAMAGED
    assert over_uart(board, ASK) == (DONE, AT, 0)


@ON_VERILATOR
def test_a_frame_that_finds_the_link_busy_gets_zeros_and_is_ignored(board, sim):
    board.pulse("rst")
    board.spi(Frame(READ, 0).encode())  # this one waits for the flash to be read
    assert board.spi(CHANGE) == bytes(8)
    board.run(20_000)
    assert decode(board.spi(ASK)) == (DONE, 0, REGISTERS["id"].reset)
    board.run(20)
    assert decode(board.spi(bytes(8))) == (DONE, AT, 0)


@ON_VERILATOR
def test_two_hosts_that_ask_at_once_each_get_their_own_reply(board, sim):
    board.pulse("rst")  # both wait for the flash to be read
    board.spi(Frame(READ, REGISTERS["lines"].address).encode())
    board.uart(Frame(READ, 0).encode())
    board.run(20_000)
    assert decode(board.spi(bytes(8))).word == DEMO["LINES"]
    assert decode(board.uart(ASK)).word == REGISTERS["id"].reset


@ON_VERILATOR
def test_a_glitch_on_the_uart_is_no_byte(board, sim):
    board.uart(ASK[:3])
    board.uart(b"\xff", rate=4)
    assert decode(board.uart(ASK[3:] + ASK)[-8:]) == (DONE, AT, 0)


@pytest.mark.parametrize("skip", [pytest.param(0, marks=pytest.mark.slow), 1])
@ON_VERILATOR
def test_a_recording_has_the_codes_at_the_chosen_rate(board, sim, skip):
    board.set(noise=0, has_index=1, position=-20)
    codes = board.host().capture(skip)
    sin, cos = (codes["sin"] / 8192 - 0.04) / 0.84, (codes["cos"] / 8192 + 0.032) / 0.744
    phase = board.world.phase
    lines = np.unwrap(np.arctan2((sin - np.sin(phase) * cos) / np.cos(phase), cos)) / 2 / np.pi
    assert len(lines) == 1024
    assert np.diff(lines) == pytest.approx(200 * 1e-4 * (skip + 1), abs=1e-4)
    assert codes["index"].any() and (lines[codes["index"] == 1] % 1 < 0.26).all()
