"""C1, C2 and P1 with comparators: from sincos_encoder's pins to a master's frames, at 20 MHz."""

import numpy as np
import pytest
from drive_side import ON_VERILATOR, TRUE

from sincos_models.drive.filter import lead_word
from sincos_models.judging.metrics import rms
from sincos_tools.flash import flash_image

pytestmark = ON_VERILATOR
PERIOD, LINES, POLE_PAIRS = 1250, 2048, 4  # 16 kS/s
TOP_SPEED = 25.6 / PERIOD  # 12,000 rpm, in lines a clock
COUNTED = {"COMPARATORS": 1, "LINES": LINES, "ADC_PERIOD": 0, "ADC_PIPELINED": 1}
COUNTED |= {"WITH_FILTER": 1, "WITH_COMMUTATION": 1, "WITH_UART": 1, "UART_BIT_CLOCKS": 8}
COUNTED |= {"RECORD_SAMPLES": 0, "POSITION_BITS": 40, "TIMEOUT_CLOCKS": 400}


def started(bench, speed, image=b"", build=COUNTED):
    """The comparators are a quarter line out at top speed."""
    board = bench(build)
    world = {"cmp_offset": 0.08, "cmp_lag": 0.17 / TOP_SPEED, "trigger_period": PERIOD}
    board.start(image, speed=speed, has_index=1, **world)
    board.run(6 * PERIOD)
    first = board.poll()
    return board, round(first.shaft - first.position)


def check_position(board, zero):
    polled = board.polls(40)
    miss, clock = board.miss(polled, zero), 360 * abs(board.world.speed)
    assert rms(miss) <= 0.03 + clock and abs(miss.mean()) <= 0.03 + 3 * clock
    assert not polled.error.any() and not polled.warning.any()


@pytest.mark.parametrize("share", [-0.983, pytest.param(0.44, marks=pytest.mark.slow)])
def test_powered_up_at_speed_it_locks_and_loses_no_count(bench, sim, share):
    board, zero = started(bench, share * TOP_SPEED)
    board.run(900 * PERIOD)
    check_position(board, zero)
    status = board.host().status()
    assert status["lines_per_sample"] == pytest.approx(25.6 * share, rel=0.2)
    assert {"locked", "homed"} <= {*status["flags"]} and not status["past_faults"]


def test_commutation_follows_the_shaft_at_top_speed(bench, sim):
    image = flash_image(TRUE, pole_pairs=POLE_PAIRS, filter_lead=lead_word(1.75)).data
    board, _ = started(bench, 0.97 * TOP_SPEED, image)
    board.run(400 * PERIOD)
    for _ in range(20):
        board.run(int(board.rng.integers(PERIOD)))
        turns = board.world.electrical_angle / 2**16 - POLE_PAIRS * board.world.position / LINES
        # The angle is held for a sample, and so is half a sample's travel out at the most.
        assert abs((turns + 0.5) % 1 - 0.5) < 0.55 * POLE_PAIRS * 25.6 / LINES
        assert board.world.uvw_valid


@pytest.mark.parametrize(("share", "stuck"), [(0.83, 1), (-0.002, 2)])
def test_no_frame_has_a_wrong_count_without_the_error(bench, sim, share, stuck):
    board, zero = started(bench, share * TOP_SPEED, flash_image(TRUE).data)
    board.run(60 * PERIOD)
    board.set(cmp_stuck=stuck)
    polled = board.polls(300)
    wrong = np.abs(board.miss(polled, zero)) > 90
    assert wrong.any() and polled.error[wrong].all()
