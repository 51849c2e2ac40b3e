"""Channels that are sampled at different instants: bit for bit, and against the true angle."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from sincos_models.catalogue.hazards import S6_RMS
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import position
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import Fault, from_ellipse, skew_word
from sincos_models.cores.settings import Settings
from sincos_models.judging.metrics import angle_error, rms
from sincos_models.signal.encoder import Index
from sincos_models.signal.presets import CONSTANT
from sincos_tb.backends import open_core
from sincos_tb.drive.script import Script
from sincos_tb.lockstep import Lockstep
from sincos_tb.program_check import check_program
from sincos_tb.stimulus.commands import Configure
from sincos_tb.stimulus.random_program import random_program
from sincos_tb.uvm.launch import run_bench

HEC = CoreConfig("hec", lines=32, skew=True)
IHEC = CoreConfig("ihec", lines=32, skew=True)
ENCODER = replace(CONSTANT, lines=32, index=Index(line=5))
TOP_SPEED = 0.05  # lines per sample
SAMPLES = 40_000

both_cores = pytest.mark.parametrize("config", [HEC, IHEC], ids=lambda config: config.core)


def shaft(time):
    """Lines at each time in samples: to and fro over three revolutions, at up to TOP_SPEED."""
    return 0.3 + 48 * (1 - np.cos(time * TOP_SPEED / 48))


def codes(skew, samples=SAMPLES):
    time = np.arange(samples)
    early, late = ENCODER.sample(shaft(time), 1), ENCODER.sample(shaft(time + skew), 2)
    return late.sin, early.cos, early.index


def run(config, setting, inputs):
    with open_core(config, Settings(skew=skew_word(setting))) as core:
        return Lockstep(core).run(*inputs)


def settled_error(config, outputs, delay):
    truth = shaft(np.arange(SAMPLES) - delay)
    return rms(angle_error(position(outputs, config), truth)[SAMPLES // 2 :])


@both_cores
@pytest.mark.parametrize("skew", [-1, -0.5, -0.13, 0.02, 0.25, 0.5, 1])
def test_a_reversing_shaft_is_within_a_tenth_of_a_degree(config, skew):
    outputs = run(config, skew, codes(skew))
    assert settled_error(config, outputs, delay=(1 - skew) / 2) < S6_RMS
    assert outputs["out_homed"][-1] and not outputs["out_fault"][SAMPLES // 2 :].any()


@both_cores
def test_it_may_be_set_in_motion(config):
    inputs, late = np.array(codes(0.5)), 1500  # at top speed
    with open_core(config) as core:
        before = core.run(*inputs[:, :late])
        core.settings = Settings(skew=skew_word(0.5))
        after = core.run(*inputs[:, late:])
    outputs = {name: np.concatenate([before[name], after[name]]) for name in after}
    assert not after["out_fault"].any()
    assert np.abs(np.diff(position(outputs, config))).max() < 1.2 * TOP_SPEED
    assert settled_error(config, outputs, delay=0.25) < S6_RMS


def test_the_same_signal_misses_that_without_the_setting():
    assert settled_error(HEC, run(HEC, 0, codes(0.5)), delay=0) > 0.3


@both_cores
def test_a_skew_of_zero_changes_nothing(config):
    inputs = codes(0.3, 8000)
    plain = CoreModel(CoreConfig(config.core, lines=config.lines, top="core")).run(*inputs)
    for name, row in run(config, 0, inputs).items():
        assert_array_equal(row, plain[name], name)


def test_faults_are_judged_on_the_raw_codes_and_cover_both_results():
    sin, cos, _ = codes(0.5, 1200)
    sin[1000] = cos[1000] = 0
    sin[1100] = 8191  # no interpolated code reaches the rail
    with open_core(HEC, Settings(skew=skew_word(0.5))) as core:
        fault = core.run(sin, cos)["out_fault"]
    assert np.flatnonzero(fault & Fault.AMPLITUDE_LOW).tolist() == [1000, 1001]
    assert np.flatnonzero(fault & Fault.CLIPPING).tolist() == [1100, 1101]


def test_the_first_sample_is_not_mixed_with_one_from_before_the_reset():
    samples = ENCODER.sample(np.array([0.2, 0.6]), 1)
    with open_core(HEC, Settings(skew=skew_word(0.5))) as core:
        for sin, cos, true in zip(samples.sin, samples.cos, samples.position, strict=True):
            core.reset()
            core.load(from_ellipse(*(np.mean(value) for value in samples.ellipse)))
            outputs = core.run(sin, cos)
            assert position(outputs, HEC) == pytest.approx(true, abs=1e-3)
            assert not outputs["out_fault"].any()


@pytest.mark.parametrize("sim", ["verilator"])  # alone, its data outputs start as X on Icarus
def test_each_result_is_the_nearest_code_even_between_the_rails(play, rng):
    bits = 18
    half, count = 1 << bits - 1, 2000

    def draw(top):
        ends = rng.choice([-top, top - 1, 1], count)
        return np.where(rng.random(count) < 0.5, ends, rng.integers(-top, top, count))

    rows = {"in_sin": draw(half), "in_cos": draw(half), "skew": draw(1 << 15)}
    rows["skew"][rows["skew"] == 0] = 1
    script = Script()
    clocks = script.samples(in_valid=1, **rows)
    script.idle(3)
    out = play("sincos_skew", {"ADC_BITS": bits}, script)
    for name, sign in (("sin", 1), ("cos", -1)):
        time = np.arange(count) - (1 + sign * rows["skew"] / (1 << 15)) / 2
        exact = np.interp(time, np.arange(count), rows[f"in_{name}"])
        result = (out[f"out_{name}"][clocks + 3] + half) % (2 * half) - half
        assert np.max(np.abs(result - exact)) <= 0.5 + 1e-6


def skewed_program(config, rng, samples):
    program = [Configure(Settings(skew=skew_word(rng.uniform(-1, 1))))]
    for command in random_program(config, rng, samples, longest=min(4000, samples // 4)):
        if isinstance(command, Configure) and rng.random() < 0.8:
            command = Configure(replace(command.settings, skew=skew_word(rng.uniform(-1, 1))))
        program.append(command)
    return program


@pytest.mark.parametrize(
    ("sim", "config"),
    [
        pytest.param("verilator", HEC, id="verilator-hec"),
        pytest.param("verilator", IHEC, id="verilator-ihec"),
        pytest.param("icarus", HEC, id="icarus-hec"),
        pytest.param("icarus", IHEC, id="icarus-ihec", marks=pytest.mark.slow),
    ],
)
def test_random_programs_match_the_model(config, sim, rng, seed, waves_file):
    samples = 200_000 if sim == "verilator" else 1200
    program = skewed_program(config, rng, samples)
    assert check_program(config, program, sim, seed, waves_file) >= samples


@pytest.mark.parametrize("sim", ["icarus"])
@pytest.mark.parametrize("config", [HEC, pytest.param(IHEC, marks=pytest.mark.slow)])
def test_latency_and_commands_in_flight(simulate, rng, config):
    run_bench(simulate, config, skewed_program(config, rng, 1200))


def test_a_skew_that_cannot_be_applied_is_refused():
    with pytest.raises(ValueError, match=r"skew must be -1 to 1 sample, not 1\.5"):
        skew_word(1.5)
    with pytest.raises(ValueError, match="sincos_hec has no setting skew"):
        CoreModel(CoreConfig(), Settings(skew=1)).run([0], [0])
