"""P1 to P3, and the preset: what a drive reads from sincos_encoder, against the true shaft."""

from dataclasses import replace

import pytest
from drive_side import ICE40, ON_VERILATOR, ONE_TURN, RICH, TRUE

from sincos_models.cores.formats import from_ellipse, skew_word
from sincos_models.drive.filter import lead_word
from sincos_models.judging.metrics import rms
from sincos_tb.pins.board import DEMO
from sincos_tools.flash import flash_image

pytestmark = ON_VERILATOR
SLOW = pytest.mark.slow
CLOCK = 1e-8  # seconds
IMAGE = flash_image(TRUE).data


def check_p1(board, polls=60, more=0.0, sign=1, zero=None):
    """Whole lines from power-up are left out, but they must stay the same."""
    polled = board.polls(polls)
    zero = round(polled.shaft[0] - sign * polled.position[0]) if zero is None else zero
    miss, clock = board.miss(polled, zero, sign), 360 * abs(board.world.speed)
    print(f"{board.world.speed / CLOCK:9.0f} lines/s: RMS {rms(miss):.4f}, mean {miss.mean():.4f}")
    assert rms(miss) <= 0.03 + clock + more and abs(miss.mean()) <= 0.03 + 3 * clock + more
    assert not polled.error.any() and not polled.warning.any()


@pytest.mark.parametrize("lines_per_second", [0, -300, 2_000, 10_240, -40_000, 100_000, -100_000])
def test_p1_a_frame_has_the_position_of_its_latching_edge(bench, sim, lines_per_second):
    board = bench(DEMO)
    board.start(IMAGE, speed=lines_per_second * CLOCK)
    check_p1(board)


@pytest.mark.parametrize("sign", [1, pytest.param(-1, marks=SLOW)])
def test_p1_from_cold_and_through_a_reversal_at_ten_million_lines_a_second_squared(
    bench, sim, sign
):
    board = bench(DEMO)
    board.start(speed=-sign * 11_000 * CLOCK)
    board.travel(120)
    check_p1(board, 20)
    board.set(speed=-sign * 11_000 * CLOCK, acceleration=sign * 1e7 * CLOCK**2)
    for _ in range(4):
        check_p1(board, 20, more=0.15)


@pytest.mark.parametrize("invert", [0, 1])
@pytest.mark.parametrize("samples_per_line", [5.1, -300])
def test_p1_holds_in_the_build_for_an_ice40(bench, sim, samples_per_line, invert):
    board = bench(ICE40)
    board.start(flash_image(TRUE, invert_direction=invert).data, speed=1 / samples_per_line / 66)
    check_p1(board, sign=1 - 2 * invert)


@SLOW
@pytest.mark.parametrize(("skew", "lead", "period"), [(0, 0, 200), (0.1, 0, 200), (0, 2.5, 331)])
def test_p1_on_ssi_allows_for_a_pipelined_adc_the_skew_and_the_filter(
    bench, sim, skew, lead, period
):
    board = bench(RICH)
    settings = {"skew": skew_word(skew), "filter_lead": lead_word(lead), "position_filter": 3}
    world = {"speed": -5_000 * CLOCK, "sine_delay": skew * period, "trigger_period": period}
    board.start(flash_image(TRUE, **settings).data, **world)
    board.run(300 * period)
    board.poll()
    check_p1(board)


@SLOW
@pytest.mark.parametrize("lines_per_second", [3_000, -90_000])
def test_p1_holds_for_a_single_turn(bench, sim, lines_per_second):
    board = bench(ONE_TURN)
    board.start(IMAGE, speed=lines_per_second * CLOCK, has_index=1)
    board.travel(30)
    assert board.poll().error, "the step at the first index"
    check_p1(board, zero=0)


@SLOW
@pytest.mark.parametrize(("period", "samples_per_line"), [(2, 5.3), (7, -400), (6250, 40)])
def test_p1_holds_behind_a_parallel_adc(bench, sim, period, samples_per_line):
    board = bench({"PARALLEL_ADC": 1, "LINES": 2048})
    board.start(IMAGE, parallel_period=period, speed=1 / period / samples_per_line)
    board.run(5 * period)
    check_p1(board)


def test_input_delay_carries_the_position_further(bench, sim):
    board = bench(DEMO)
    board.start(flash_image(TRUE, input_delay=150).data, speed=10_000 * CLOCK)
    polled = board.polls(30)
    miss = board.miss(polled, round(polled.shaft[0] - polled.position[0]))
    assert miss.mean() / 360 / board.world.speed == pytest.approx(150, abs=1.5)


def test_a_strobe_takes_the_position_of_its_edge(bench, sim):
    board = bench(DEMO)
    board.start(IMAGE, speed=50_000 * CLOCK)
    registers, clocks = board.host().registers, []
    for _ in range(20):
        board.run(int(board.rng.integers(200)))
        shaft = board.pulse("capture")
        miss = registers.read("strobed_angle") / 2**32 - shaft
        clocks.append(((miss + 0.5) % 1 - 0.5) / board.world.speed)
        registers.write("events", captured=1)
    assert rms(clocks) < 1


def test_p2_lines_that_are_lost_and_repaired_between_two_polls_come_with_the_error(bench, sim):
    board = bench(DEMO)
    board.start(IMAGE, position=-20.7, speed=50_000 * CLOCK, has_index=1)
    board.travel(40)
    before = board.poll()
    assert board.world.out_homed and not before.error
    board.set(position=board.world.position - 100)  # the signals do not show whole lines
    board.dropout(600)
    board.travel(100)
    assert not board.world.out_error
    polled = board.polls(3)
    assert abs(board.miss(polled, round(before.shaft - before.position))).max() < 1
    assert polled.error.tolist() == [1, 0, 0]


@pytest.mark.parametrize("build", [ICE40, pytest.param(RICH, marks=SLOW)], ids=["biss", "ssi"])
def test_p2_an_error_waits_for_a_whole_frame_whenever_it_comes(bench, sim, build):
    board = bench(build)
    board.start(IMAGE)
    whole = board.bits + (1 if build is RICH else 12)
    for periods in (1, 2, 5, whole - 7, whole - 1):
        board.dropout(500)
        board.run(2000)
        board.pulse("clear")
        board.run(2000)
        board.clock_ma(periods)
        board.end_frame()
        assert board.polls(2).error.tolist() == [1, 0]
    # While a frame is on its way.
    board.clock_ma(3)
    board.dropout(300)
    board.clock_ma(whole - 3, 25)
    board.pulse("clear")
    board.end_frame()
    assert board.polls(2).error.tolist() == [1, 0]


def test_p2_a_step_that_a_host_makes_comes_with_the_error(bench, sim):
    board = bench(DEMO)
    board.start(IMAGE)
    host = board.host()
    for step in (
        lambda: host.preset(60),
        lambda: host.set(invert_direction=1),
        lambda: host.load(TRUE),
        lambda: host.registers.write("command", restart=1),
    ):
        host.set(pole_pairs=3, mechanical_offset=5)
        assert not board.poll().error
        step()
        board.run(1000)
        assert board.polls(2).error.tolist() == [1, 0]


def test_p3_one_line_comes_back_from_a_dropout_and_only_warns_of_its_turns(bench, sim):
    board = bench(ICE40)
    board.start(IMAGE, speed=1e-6)
    board.dropout(120)
    board.run(6000)
    polled = board.polls(3)
    assert polled.error.tolist() == [1, 0, 0] and abs(board.miss(polled)).max() < 0.05
    assert polled.warning.all()
    board.pulse("clear")
    board.run(200)
    assert not board.poll().warning


@SLOW
def test_p3_an_absolute_sensor_needs_no_clear(bench, sim):
    board = bench(ICE40 | {"SINGLE_TURN": 1, "POSITION_BITS": 16})
    board.start(IMAGE)
    board.dropout(120)
    board.run(6000)
    polled = board.polls(3)
    assert polled.error.tolist() == [1, 0, 0] and not polled.warning.any()
    assert abs(board.miss(polled)).max() < 0.05


@pytest.mark.parametrize("build", [DEMO, ICE40], ids=["many lines", "one line"])
def test_p3_at_rest_only_a_calibration_that_fits_ends_the_warning(bench, sim, build):
    board = bench(build)
    other = replace(TRUE, parameters=from_ellipse(0.0, -0.032, 0.84, 0.744, 0.035))
    for image, warns in ((b"", True), (IMAGE, False), (flash_image(other).data, True)):
        board.start(image)
        polled = board.polls(4)
        assert not polled.error.any() and (polled.warning == warns).all()
        assert not board.world.out_locked


def electrical_miss(board, pole_pairs, zero):
    turns = (board.world.position - zero) / board.lines * pole_pairs
    return abs((board.world.electrical_angle / 2**16 - turns + 0.5) % 1 - 0.5) * 360


def test_a_preset_gives_the_position_and_uvw_until_the_index_takes_over(bench, sim):
    board = bench(DEMO)
    board.start(flash_image(TRUE, pole_pairs=4).data, position=-9.7, has_index=1)
    host = board.host()
    board.dropout(500)
    assert not board.world.uvw_valid
    host.preset(-12.25)  # from a coarse sensor
    board.poll()
    zero, polled = -9.7 + 12.25, board.poll()
    assert abs(board.miss(polled, zero)) < 0.05 and not polled.error
    assert board.world.uvw_valid and electrical_miss(board, 4, zero) < 0.05
    board.set(speed=5_000 * CLOCK)
    while board.world.position < 3:
        board.run(100)
        assert board.world.uvw_valid
    assert electrical_miss(board, 4, 0) < 0.05 and abs(board.miss(board.poll(), zero)) < 0.1

    board.set(speed=0)
    host.preset(700)
    assert electrical_miss(board, 4, 0) < 0.05, "UVW stays with the rotor"
    assert board.poll().position == pytest.approx(700, abs=1e-3)


@SLOW
def test_a_preset_sets_a_single_turn_before_the_index_and_after_it(bench, sim):
    board = bench(ONE_TURN)
    board.start(flash_image(TRUE, pole_pairs=2).data, position=-2.6, has_index=1)
    host = board.host()
    assert board.poll().warning
    host.preset(-3)
    assert board.poll().position == pytest.approx(22, abs=1e-3) and not board.poll().warning
    board.set(speed=5_000 * CLOCK)
    board.travel(5)
    board.set(speed=0)
    board.run(3000)
    assert abs(board.miss(board.poll())) < 0.05
    host.preset(11.5)
    polled = board.poll()
    assert polled.position == pytest.approx(11.5, abs=1e-3) and polled.error
    assert electrical_miss(board, 2, 0) < 0.05


@SLOW
@pytest.mark.parametrize(("way", "invert"), [(1, 0), (-1, 0), (-1, 1)])
def test_the_first_index_can_zero_the_position(bench, sim, way, invert):
    board = bench(RICH)
    board.start(flash_image(TRUE, invert_direction=invert).data, position=-way * 7.4, has_index=1)
    board.host().preset(1234.5)
    board.polls(2)
    board.set(speed=way * 5_000 * CLOCK)
    board.travel(12)
    assert board.poll().error
    check_p1(board, 10, zero=0, sign=1 - 2 * invert)
