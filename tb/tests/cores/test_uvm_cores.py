"""sincos_hec and sincos_ihec in the pyuvm bench. Every check runs on every program."""

from dataclasses import replace
from functools import partial

import pytest

from sincos_models.catalogue.accuracy import A3_EARLY_RMS, A4_RATIO
from sincos_models.catalogue.variant import GOOD_PEAK, HEALTHY
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.settings import Settings
from sincos_models.judging.expectations import at_most
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.motion import travel
from sincos_models.signal.presets import CONSTANT, PAPER
from sincos_tb.stimulus import directed, directed_table
from sincos_tb.stimulus.commands import Configure, Reset
from sincos_tb.stimulus.random_program import random_program
from sincos_tb.uvm.launch import run_bench
from sincos_tb.uvm.plan import Play

BUILDS = {
    "hec": CoreConfig("hec", lines=32, harmonics=True),
    "ihec": CoreConfig("ihec", lines=32),
}
WIDTHS = {
    "hec-10": CoreConfig("hec", adc_bits=10, angle_bits=12, count_bits=18, lines=5),
    "hec-18": CoreConfig("hec", adc_bits=18, angle_bits=22, count_bits=48, harmonics=True),
    "ihec-12": CoreConfig("ihec", adc_bits=12, angle_bits=16, count_bits=24, lines=9, nodes=4),
    "ihec-16": CoreConfig("ihec", adc_bits=16, angle_bits=20, lines=6, harmonics=True),
}
SLOW = pytest.mark.slow

each_core = pytest.mark.parametrize("core", BUILDS)
# Icarus is some ten times slower, so `make test` leaves the longer programs to Verilator.
slow_on_icarus = pytest.mark.parametrize("sim", [pytest.param("icarus", marks=SLOW), "verilator"])
# IHEC holds all of HEC's blocks, so there it is enough on Icarus.
each_core_but_hec_on_icarus = pytest.mark.parametrize(
    ("sim", "core"),
    [
        pytest.param(sim, core, marks=[SLOW] * ((sim, core) == ("icarus", "hec")))
        for sim in ("icarus", "verilator")
        for core in BUILDS
    ],
)


def run(simulate, rng, core, *programs):
    """Several programs share a simulation, with a reset and the default settings between."""
    config = BUILDS[core]
    between = [Configure(Settings()), Reset()]
    run_bench(simulate, config, [c for write in programs for c in (*write(config, rng), *between)])


def cold_start(config, seed, direction=1):
    encoder = replace(CONSTANT, lines=config.lines, adc_bits=config.adc_bits)
    settled = (at_most("peak", GOOD_PEAK * 2 ** max(0, 14 - config.adc_bits)), *HEALTHY)
    steps = (
        Step(travel(direction * 24, 20.3), "learning", HEALTHY),
        Step(travel(direction * 4, 33.3), "settled", settled),
        Step(travel(-direction * 4, 25.7), "reversed", settled),
    )
    return Scenario("cold-start", encoder, steps, config.core, start=0.3, seed=seed)


@each_core
@pytest.mark.parametrize("sim", ["icarus", pytest.param("verilator", marks=SLOW)])
def test_cold_start(simulate, seed, core):
    run_bench(simulate, BUILDS[core], [Play(cold_start(BUILDS[core], seed), idle="random")])


@pytest.mark.parametrize("sim", ["icarus", pytest.param("verilator", marks=SLOW)])
@pytest.mark.parametrize("build", WIDTHS)
def test_other_widths(simulate, seed, build):
    run_bench(simulate, WIDTHS[build], [Play(cold_start(WIDTHS[build], seed, direction=-1))])


@slow_on_icarus
def test_table_removes_errors_that_vary_over_the_disc(simulate, seed):
    steps = (
        Step(travel(6 * 32, 16.3), "learning", HEALTHY),
        Step(travel(32, 16.3), "learned", (at_most("rms", A3_EARLY_RMS), *HEALTHY)),
        Step(travel(-32, 11.1), "reversed", (at_most("rms", A4_RATIO, per="learned"), *HEALTHY)),
    )
    scenario = Scenario("paper", PAPER, steps, "ihec", start=seed % 32 + 0.3)
    run_bench(simulate, BUILDS["ihec"], [Play(scenario, idle="bursts")])


@slow_on_icarus
@each_core
def test_offsets_amplitudes_and_phases(simulate, rng, core):
    # The cores acquire with the same blocks, so they share the cross between them.
    part = slice(list(BUILDS).index(core), None, 2)
    run(simulate, rng, core, partial(directed.encoders, part=part))


@slow_on_icarus
@each_core
def test_speeds_reversals_and_modes(simulate, rng, core):
    run(simulate, rng, core, directed.speeds, directed.reversals, directed.modes)


@each_core_but_hec_on_icarus
def test_faults_and_index(simulate, rng, core):
    run(simulate, rng, core, directed.faults, directed.index)


@each_core_but_hec_on_icarus
def test_load_freeze_and_reset(simulate, rng, core):
    run(simulate, rng, core, directed.states, directed.loads)


@slow_on_icarus
@each_core
def test_controls_among_samples(simulate, rng, core):
    run(simulate, rng, core, directed.abrupt_controls)


@slow_on_icarus
def test_table_collisions_and_node_reversals(simulate, rng):
    run(simulate, rng, "ihec", directed_table.collisions, directed_table.node_reversals)


def test_table_port(simulate, rng):
    run(simulate, rng, "ihec", directed_table.port)


@slow_on_icarus
def test_table_restored_frozen_and_reset(simulate, rng):
    run(simulate, rng, "ihec", directed_table.restore, directed_table.table_states)


@slow_on_icarus
@each_core
def test_random_program(simulate, rng, core):
    run(simulate, rng, core, partial(random_program, samples=4000, longest=400))
