"""Corners that long random programs seldom reach, found by mutants that survived them."""

from dataclasses import replace

import numpy as np
import pytest

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import Parameters
from sincos_models.cores.settings import Settings
from sincos_models.signal.defects import Spike
from sincos_tb.backends import open_cordic, open_core
from sincos_tb.program_check import check_program
from sincos_tb.stimulus.commands import ActivateTable, Configure, Feed, Load, Reset
from sincos_tb.stimulus.directed import new_shaft
from sincos_tb.stimulus.random_program import random_program

HEC, IHEC = CoreConfig("hec", lines=32, harmonics=True), CoreConfig("ihec", lines=32)

pytestmark = pytest.mark.parametrize("sim", ["verilator"])
each_core = pytest.mark.parametrize("config", [HEC, IHEC], ids=["hec", "ihec"])


@each_core
def test_controls_in_quick_succession(sim, config, rng, seed):
    """Short, so it is also the first test that each mutant meets."""
    check_program(config, random_program(config, rng, 15_000, longest=600), sim, seed)


@pytest.mark.parametrize("config", [None, HEC, IHEC], ids=["cordic", "hec", "ihec"])
def test_a_reset_in_mid_stream_zeroes_every_sample_output(sim, config, rng, seed):
    core = open_core(config, random_state=seed) if config else open_cordic(random_state=seed)
    with core as rtl:
        device, pinout = rtl.device, rtl.device.pinout
        names = [port.name for port in pinout.outputs if port.name.startswith(("out_", "est_"))]
        for _ in range(20):
            if config:  # so that the harmonic's outputs have something to lose
                rtl.settings = Settings(harmonic_enable=1)
                rtl.load(Parameters(harmonic_cos=-999, harmonic_sin=999))
            for _ in range(pinout.drain_clocks):
                codes = {p.name: rng.integers(1 << p.bits - p.signed) for p in pinout.samples}
                device.set(in_valid=1, **codes)
                device.tick()
            assert device.get("out_valid")
            device.set(rst=1)
            for _ in range(pinout.drain_clocks):
                device.tick()
                device.set(rst=0, in_valid=0)
                assert [name for name in names if device.get(name)] == []


@each_core
def test_a_wrong_calibration_is_dropped_on_the_same_sample_after_any_past(sim, config, rng, seed):
    """The quarter lines until then are counted from reset, whichever quadrant the shaft is in."""
    shaft, program = new_shaft(config, rng), []
    for _ in range(40):
        right = shaft.true_parameters()
        wrong = Load(right._replace(gain_sin=2 * right.gain_sin, gain_cos=2 * right.gain_cos))
        direction = rng.choice([-1, 1])
        program += [Reset(), wrong, shaft.turn(direction * rng.uniform(17, 19), 9.3)]
        program += [wrong, shaft.turn(direction * rng.uniform(1, 15), 9.3)]
    check_program(config, program, sim, seed)


@each_core
def test_the_per_sample_law_learns_from_a_spike(sim, config, rng, seed):
    shaft = new_shaft(config, rng)
    settings = Settings(per_sample=1, rate_offset_sin=5, rate_gain_cos=7)
    program = [Configure(settings), Load(shaft.true_parameters())]
    for _ in range(10):  # too fast for the table to take over
        program += [shaft.turn(20, 5.3), shaft.turn(1 / 5.3, 5.3, Spike(0.04, 0.04))]
    check_program(config, [*program, shaft.turn(20, 5.3)], sim, seed)


def test_converged_needs_a_whole_revolution_of_learning_in_one_run(sim, rng, seed):
    shaft = new_shaft(IHEC, rng)
    shaft.encoder = replace(shaft.encoder, noise=0)

    def turn(revolutions):
        return shaft.turn(revolutions * IHEC.lines, 12.3)

    program = [Load(shaft.true_parameters()), ActivateTable(None), turn(1.5)]
    program += [ActivateTable(None), turn(0.9), turn(-0.9), turn(-0.6)]
    program += [ActivateTable(None), Configure(Settings(rate_table=0)), turn(2)]
    program += [Configure(Settings()), turn(0.9), turn(0.6)]
    check_program(IHEC, program, sim, seed)

    model = CoreModel(IHEC)
    answers = [(command, command.apply(model)) for command in program]
    flags = [signals["out_converged"][-1] for command, signals in answers if type(command) is Feed]
    np.testing.assert_equal(flags, [1, 0, 0, 1, 0, 0, 1])
