"""What only `sincos_core` reports, and inputs broken from power-up, in the pyuvm bench."""

from dataclasses import replace
from math import radians

import pytest

from sincos_models.catalogue.counting import broken_from_power_up
from sincos_models.catalogue.variant import HEALTHY
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.formats import LINE_PARAM, Fault
from sincos_models.cores.settings import Settings
from sincos_models.judging.expectations import always, at_most, never
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.defects import Unsigned
from sincos_models.signal.encoder import AngleError
from sincos_models.signal.motion import rest, travel
from sincos_models.signal.presets import CONSTANT
from sincos_tb.stimulus.commands import Access, Load, UseTable
from sincos_tb.stimulus.directed import new_shaft
from sincos_tb.uvm.launch import run_bench
from sincos_tb.uvm.plan import Play

BUILD = CoreConfig("hec", line_table=True)
PACE = 24.7
DISTORTED = replace(CONSTANT, angle_errors=(AngleError(2, radians(0.7), 0.9),))


def overdue(seed):
    """At this speed a cold start takes longer than the least limit, 16 lines."""
    steps = (
        Step(travel(15, 9.3), "in time", (never("lock_overdue"), never("locked"))),
        Step(travel(2, 9.3)),
        Step(travel(3, 9.3), "late", (always("lock_overdue"), never("locked"))),
        Step(travel(16, PACE)),
        Step(travel(1, PACE), "locked", (never("lock_overdue"), always("locked"))),
    )
    return Scenario("overdue", CONSTANT, steps, seed=seed, settings=Settings(limit_travel=1))


def dead(channel, direction, seed):
    flagged = (always("faulty", Fault.AMPLITUDE_LOW), never("locked"))
    steps = (
        Step(travel(direction * 2, PACE), "finding out", (never("locked"),)),
        Step(travel(direction * 2, PACE), "flagged", flagged),
        Step(travel(direction * 26, PACE), "mended", encoder=CONSTANT),
        Step(travel(direction * 2, PACE), "learning", (always("locked"), always("line_learning"))),
        Step(travel(-direction * 2, PACE), "turning back"),
        Step(rest(20), "unsteady", (never("line_learning"), never("line_settled"))),
    )
    return Scenario("dead", CONSTANT.with_dead(channel, 0.04), steps, start=0.3, seed=seed)


def miscoded(seed):
    steps = (
        *broken_from_power_up(Unsigned(12), 1 / PACE, travel(2, PACE)),
        Step(travel(28, PACE), "mended"),
        Step(travel(1, PACE), "locked", (always("locked"),)),
    )
    return Scenario("miscoded", CONSTANT, steps, start=0.3, seed=seed)


def test_overdue_lock_and_dead_channels(simulate, seed):
    scenarios = overdue(seed), dead("sin", 1, seed), dead("cos", -1, seed), miscoded(seed)
    run_bench(simulate, BUILD, map(Play, scenarios))


@pytest.mark.parametrize("sim", [pytest.param("icarus", marks=pytest.mark.slow), "verilator"])
def test_a_written_line_table_settles_and_a_write_unsettles_it(simulate, rng):
    """A table of zeros is learned anew."""
    shaft, write = new_shaft(BUILD, rng), UseTable([Access(0, LINE_PARAM, 0)])
    shaft.encoder = DISTORTED
    program = [Load(shaft.true_parameters()), write, shaft.turn(90, 70.3)]
    program += [shaft.turn(2, 70.3, peak_degrees=0.35), write, shaft.turn(1, 70.3)]
    run_bench(simulate, BUILD, program)


@pytest.mark.slow
def test_the_line_table_settles_from_cold(simulate, seed):
    learned = (always("line_settled"), at_most("rms_less_mean", 0.05), *HEALTHY)
    steps = (
        Step(travel(-4, 70.3), "new", (never("line_learning"), never("line_settled"))),
        Step(travel(-130, 70.3), "learning", HEALTHY),
        Step(travel(-4, 70.3), "learned", learned),
    )
    run_bench(simulate, BUILD, [Play(Scenario("learning", DISTORTED, steps, seed=seed))])
