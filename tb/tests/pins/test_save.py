"""P4: sincos_encoder writes its own flash, and a power cut loses nothing."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from drive_side import FIRST_SLOT, ICE40, ON_VERILATOR, RICH, TRUE

from sincos_models.cores.core import Table
from sincos_models.drive.flash_image import END, RECORD, SAVED, crc
from sincos_models.drive.register_map import REGISTERS
from sincos_models.judging.metrics import rms
from sincos_tb.pins.board import DEMO
from sincos_tools.flash import flash_image
from sincos_tools.linking.registers import LinkError, RefusedError

pytestmark = ON_VERILATOR
SLOW = pytest.mark.slow
SLOTS = slice(FIRST_SLOT, FIRST_SLOT + 2 * 4096)
SPEED = 1 / 66 / 23.7


def save(board):
    board.pulse("save")
    while board.world.flash_saving:
        board.run(200)
    assert board.world.flash_saved != board.world.flash_not_saved and not board.world.flash_misuse
    return board.world.flash_saved


def counting_image(slots):
    """By the rule of docs/flash.md."""
    for slot in (slots[:4096], slots[4096:]):
        for number, (head, _) in enumerate(RECORD.iter_unpack(slot[:4092])):
            if head >> 12 == END and crc(image := slot[: RECORD.size * (number + 1)]) == 0:
                return image
    return None


def test_it_refuses_before_lock_and_then_saves_while_the_position_runs(bench, sim):
    board = bench(ICE40)
    assert board.start(speed=SPEED) == "blank"
    assert not save(board) and (board.flash == 0xFF).all()
    board.travel(300)
    assert board.world.out_locked
    board.pulse("save")
    polled = board.polls(4)
    assert board.world.flash_saving and not polled.error.any() and not polled.warning.any()
    assert rms(board.miss(polled, round(polled.shaft[0] - polled.position[0]))) < 0.03 + 360 * SPEED
    board.run(20_000)
    assert board.world.flash_saved and board.world.flash_restored and not board.world.flash_blank

    for _ in range(3):
        assert board.start(speed=0, position=board.rng.uniform(0.1, 0.9)) == "restored"
        polled = board.polls(5)
        assert rms(board.miss(polled)) < 0.03 and not polled.warning.any()
        assert save(board)
    assert (board.world.lowest_write, board.world.highest_write + 1) == (SLOTS.start, SLOTS.stop)


@pytest.mark.parametrize("every", [9, pytest.param(1, marks=SLOW)])
def test_p4_a_power_cut_on_any_clock_leaves_the_old_image_or_the_new(bench, sim, every):
    """Each save is of another encoder, so only that one's image gives a right position."""
    saver, other = bench(ICE40), bench(ICE40)
    offsets = [0.04, -0.02, 0.07, 0.01]
    saver.start(flash_image(TRUE).data, speed=SPEED, flash_busy_clocks=90)
    for old, new in pairwise(offsets):
        saver.set(offset_sin=new)
        saver.travel(300)
        saver.pulse("save")
        states = [saver.flash[SLOTS].tobytes()]
        while saver.world.flash_saving:
            saver.run(every)
            states += {saver.flash[SLOTS].tobytes()} - {states[-1]}
        assert saver.world.flash_saved and len(states) > 60 / every
        images, restored = [counting_image(states[n]) for n in (0, -1)], []
        for state in states:
            restored.append(images.index(counting_image(state)))
            flag = other.start(state, position=0.03, offset_sin=(old, new)[restored[-1]])
            assert flag == "restored" and abs(other.miss(other.poll())) < 0.1
        assert restored == sorted(restored) and restored[-1] == 1


@pytest.mark.parametrize("restart", ["power_up", "reset"])
def test_a_save_follows_one_that_was_cut_short(bench, sim, restart):
    """A reset leaves the flash at its work, and deaf to a read."""
    board = bench(ICE40)
    board.start(flash_image(TRUE).data, flash_busy_clocks=2500)
    for clocks in board.rng.integers(0, 18_000, 25).tolist():
        board.pulse("save")
        board.run(clocks)
        assert getattr(board, restart)() == "restored"
        board.run(1000)
        assert abs(board.miss(board.poll())) < 0.1
    assert save(board)
    assert board.world.lowest_write >= SLOTS.start and board.world.highest_write < SLOTS.stop


@pytest.mark.parametrize("trouble", ["flash_protected", "flash_absent"])
def test_a_flash_that_does_not_take_the_image_is_no_save(bench, sim, trouble):
    board = bench(ICE40)
    board.start(flash_image(TRUE).data)
    for _ in range(3):  # to either slot, over an image and not
        board.set(flash_protected=1, **{trouble: 1} if trouble != "flash_protected" else {})
        assert not save(board)
        board.set(flash_protected=0, flash_absent=0)
        assert save(board) and board.start() == "restored"


def test_a_programmers_image_counts_over_a_saved_one(bench, sim):
    board = bench(ICE40)
    board.start(flash_image(TRUE).data)
    assert save(board)
    assert board.start(flash_image(TRUE, invert_direction=1).data) == "restored"
    assert abs(board.miss(board.poll(), sign=-1)) < 0.1


@pytest.mark.parametrize("build", [DEMO, pytest.param(RICH, marks=SLOW)], ids=["hec", "ihec"])
def test_every_setting_and_table_comes_back(bench, sim, build, rng):
    board = bench(build)
    board.start()
    host = board.host()
    with pytest.raises(LinkError, match="not locked"):
        host.save()

    def words(*shape):
        return rng.integers(-40, 40, shape)

    calibration = replace(TRUE, lines=board.lines, index_phase=5, freeze=True)
    if build is RICH:
        tables = {"table": Table(words(256, 5), 77), "revolution_table": tuple(words(16).tolist())}
        calibration = replace(calibration, core="ihec", skew=-900, **tables)
    else:
        calibration = replace(calibration, line_table=tuple(words(64).tolist()))
    host.load(calibration)
    held = ("freeze", "index_phase", "skew", "harmonic_enable", "per_sample")
    settings = {name: value ^ 1 for name, value in host.settings().items() if name not in held}
    host.set(**settings)
    settings = host.settings()
    assert settings.keys() - {"invert_index", "invert_direction"} <= {*SAVED}
    board.run(20_000)

    host.registers.write("command", save=1)
    assert host.registers.fields("flash")["saving"] and host.status()["samples"]
    with pytest.raises(RefusedError, match="saving"):
        host.registers.write("command", restart=1)
    with pytest.raises(RefusedError, match="saving"):
        host.registers.read("table_data")
    while host.registers.fields("flash")["saving"]:  # the two share the bus
        assert host.registers.read_all(["id"] * 20) == [REGISTERS["id"].reset] * 20
    slot = host.status()["slot_bytes"]
    assert board.world.flash_saved and board.world.highest_write == FIRST_SLOT + slot - 1

    for _ in range(2):
        assert board.start() == "restored"
        host = board.host()
        dumped = host.dump()
        assert host.settings() == settings
        assert replace(dumped, table=None) == replace(calibration, table=None)
        if build is RICH:
            assert np.array_equal(dumped.table.words, calibration.table.words)
            assert (dumped.table.anchor, dumped.table.active) == (77, True)
        host.save()
    assert not board.world.flash_misuse and board.world.highest_write < FIRST_SLOT + 2 * slot
