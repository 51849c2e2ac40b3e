"""sincos_core with COMPARATORS, from the counter's words: bit for bit, and against the shaft."""

from dataclasses import replace

import numpy as np
import pytest

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import position
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import Fault, counter_words
from sincos_models.cores.settings import Settings
from sincos_models.signal.comparators import Comparators
from sincos_models.signal.encoder import Index
from sincos_models.signal.motion import Ramp, Steady, Wander, positions
from sincos_models.signal.presets import CONSTANT, PAPER
from sincos_tb.backends import open_core
from sincos_tb.lockstep import Lockstep
from sincos_tb.program_check import check_program
from sincos_tb.stimulus.commands import ActivateTable, ClearFaults, Configure, Feed, Reset

HEC = CoreConfig(lines=2048, comparators=True)
IHEC = CoreConfig("ihec", lines=50, line_table=True, revolution_nodes=16, comparators=True)
COMPARATORS = Comparators(0.06, -0.04, 0.03, 0.004)
ENCODER = replace(CONSTANT, lines=HEC.lines, index=Index(line=700), comparators=COMPARATORS)
INDEXED = counter_words(0, indexed=1)


def rough_program(config, rng, samples):
    """Any speed, with slips, skips, false indices, lost signals, and commands in between."""
    encoder = replace(PAPER, lines=config.lines, index=Index(line=1), comparators=COMPARATORS)
    encoder = replace(encoder, adc_bits=config.adc_bits)
    start, slip = rng.uniform(0, config.lines), 0
    for _ in range(12):
        top = rng.choice([0.1, 0.1, 0.6, 0.4 * config.lines, 140])
        steady = Steady(rng.choice([0.05, -0.07, 2.49, -0.52]), samples // 12)
        wander = Wander(top, samples // 12, rng.integers(99), max(samples // 60, 10))
        path = positions(rng.choice([steady, wander]), start=start)
        made, start = encoder.sample(path, rng), path[-1]
        odds = rng.choice([0, 0, 0.003, 0.03], (4, 1))
        slipping, false, skipped, dead = rng.random((4, len(path))) < odds
        slips = slip + 4 * np.cumsum(slipping * rng.integers(-3, 4, len(path)))
        quarters, slip = made.index + slips, slips[-1]
        at_index = np.where(false, quarters, (made.index >> 16) + slips)
        words = counter_words(quarters, at_index, false | (made.index & INDEXED > 0), skipped)
        yield Feed((made.sin * ~dead, made.cos * ~dead, words), rng.integers(3, size=len(path)))
        commands = [ClearFaults(0xFF)] * 5 + [Reset()]
        commands += [Configure(Settings(index_phase=rng.integers(16)))]
        commands += [ActivateTable(3), ActivateTable(None)] * config.has_table
        yield rng.choice(commands)


@pytest.mark.parametrize(
    ("config", "sim", "samples"),
    [
        (HEC, "verilator", 60_000),
        (IHEC, "verilator", 30_000),
        (CoreConfig(adc_bits=10, angle_bits=12, count_bits=18, comparators=True), "icarus", 120),
        pytest.param(IHEC, "icarus", 600, marks=pytest.mark.slow),
    ],
    ids=["verilator-hec", "verilator-ihec", "icarus-narrow", "icarus-ihec"],
)
def test_any_counter_matches_the_model(config, sim, samples, rng, seed, waves_file):
    assert check_program(config, rough_program(config, rng, samples), sim, seed, waves_file)


@pytest.fixture
def core(sim):
    with open_core(HEC, sim=sim) as rtl:
        yield Lockstep(rtl)


def run(core, made, words):
    """Each sample's error in whole lines, and the outputs."""
    out = core.run(made.sin, made.cos, words)
    error = np.rint(position(out, core.config) - made.position)
    return error - error[0], out


@pytest.mark.parametrize("sim", ["verilator"])
@pytest.mark.parametrize("speed", [25.37, -12.81])
def test_a_slip_is_flagged_at_once_and_the_index_repairs_it(core, speed):
    made = ENCODER.sample(positions(Steady(speed, 1000)), 1)
    passes = np.flatnonzero(made.index & INDEXED)
    slips = 4 * (np.arange(len(made)) >= passes[2] + 5)
    words = counter_words(made.index + slips, (made.index >> 16) + slips, made.index >> 33)
    error, out = run(core, made, words)
    wrong, doubtful = error != 0, out["out_fault"] & Fault.COUNT_DOUBTFUL != 0
    assert list(np.flatnonzero(wrong)) == list(range(passes[2] + 5, passes[3]))
    assert list(np.flatnonzero(doubtful)) == list(range(passes[2] + 5, passes[4]))
    assert list(np.flatnonzero(out["out_fault"] & Fault.INDEX_MISMATCH)) == [passes[3]]


@pytest.mark.parametrize("sim", ["verilator"])
def test_false_indices_are_flagged_and_move_nothing(core):
    made = ENCODER.sample(positions(Steady(7.31, 2000)), 1)
    false = np.flatnonzero(made.index & INDEXED)[2] + [20, 90]
    words = made.index.copy()
    words[false] = counter_words(words[false], words[false], 1)
    error, out = run(core, made, words)
    assert not error.any() and list(np.flatnonzero(out["out_fault"])) == list(false)
    assert not np.ptp((out["out_count"] - out["out_line"])[out["out_homed"] == 1] % HEC.lines)


@pytest.mark.parametrize("sim", ["verilator"])
def test_overspeed_begins_at_128_lines_a_sample(core):
    made = replace(ENCODER, comparators=Comparators()).sample(positions(Ramp(120, 135, 500)), 1)
    error, out = run(core, made, made.index)
    flagged, speed = out["out_fault"][1:] & Fault.OVERSPEED != 0, np.diff(made.position)
    assert not flagged[speed < 127].any() and flagged[speed > 128].all()
    assert not error[1:][speed < 127].any()


@pytest.mark.parametrize("fraction", np.arange(0.01, 1, 0.0317).round(4))
def test_it_learns_at_any_fraction_of_a_line_a_sample(fraction):
    made = ENCODER.sample(positions(Steady(9 + fraction, 8000)), 1)
    out = CoreModel(HEC).run(made.sin, made.cos, made.index)
    error = (position(out, HEC) - made.position + 0.5) % 1 - 0.5
    assert not out["out_fault"].any() and 360 * np.abs(error).max() < 8.5  # as uncorrected
    assert out["out_locked"][-2000:].all() and 360 * np.abs(error[-2000:]).max() < 0.05
