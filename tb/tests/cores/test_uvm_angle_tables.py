"""The angle tables in `sincos_core`: bit for bit, and against the true angle."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from sincos_models.cores.angle_tables import line_words, revolution_words
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import AngleTables, angle_tables, load_angle_tables, position
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import LINE_PARAM, REVOLUTION_PARAM, from_ellipse
from sincos_models.cores.settings import Settings
from sincos_models.judging.metrics import angle_error, peak, rms
from sincos_models.signal.encoder import Index
from sincos_models.signal.motion import positions, travel
from sincos_models.signal.presets import CONSTANT
from sincos_tb.backends import open_core
from sincos_tb.lockstep import Lockstep
from sincos_tb.program_check import check_program
from sincos_tb.stimulus.commands import Access, Configure, Feed, Load, Reset, UseTable
from sincos_tb.stimulus.idle import idle_gaps
from sincos_tb.stimulus.random_program import random_program
from sincos_tb.uvm.launch import run_bench

HEC = CoreConfig("hec", lines=32, skew=True, line_table=True, revolution_nodes=256)
IHEC = CoreConfig("ihec", lines=6, harmonics=True, line_table=True, revolution_nodes=128)
FROZEN = Settings(freeze=1)
both_cores = pytest.mark.parametrize("config", [HEC, IHEC], ids=lambda config: config.core)


def within_line(place):
    return (1.5 * np.sin(4 * np.pi * place + 1) + 0.8 * np.cos(2 * np.pi * place)) / 360


def eccentricity(config, sign=1):
    return lambda place: sign * 20 / 360 * np.cos(2 * np.pi * place / config.lines + 0.3)


def shaft(config, pace, sign=1):
    """The samples of a shaft that goes to and fro, and the tables that straighten its encoder."""
    over_turn, lines = eccentricity(config, sign), config.lines
    legs = travel(2.2 * lines, pace), travel(-1.6 * lines, pace * 1.3)
    read = positions(*legs, start=-0.6 * lines)
    samples = replace(CONSTANT, lines=lines, index=Index(line=0)).sample(read, 1)
    samples = replace(samples, position=read - within_line(read) - over_turn(read))
    return samples, AngleTables(line_words(within_line), revolution_words(over_turn, config))


def ellipse(samples):
    return from_ellipse(*(np.mean(value) for value in samples.ellipse))


@both_cores
def test_the_tables_leave_only_the_noise_once_homed(config):
    samples, tables = shaft(config, 150.3)
    with open_core(config, FROZEN) as rtl:
        core = Lockstep(rtl)
        core.load(ellipse(samples))
        load_angle_tables(core, tables)
        out = core.run(samples.sin, samples.cos, samples.index)
        assert_array_equal(angle_tables(core).revolution, tables.revolution)
    homed, read = out["out_homed"] == 1, position(out, config)
    assert rms(angle_error(read, samples.position)[homed]) < 0.02  # 1 LSB is 0.009
    on_disc = out["out_line"] + read % 1
    assert np.abs((on_disc - samples.position + 1)[homed] % config.lines - 1).max() < 1e-3
    early = read[~homed] - eccentricity(config)(read[~homed] + np.floor(samples.position[0]))
    assert peak(angle_error(early, samples.position[~homed])) < 1 < np.count_nonzero(~homed)


def test_one_line_needs_no_index():
    config = CoreConfig(revolution_nodes=64)
    samples, tables = shaft(config, 500)
    with open_core(config, FROZEN, "icarus") as core:
        core.load(ellipse(samples))
        core.write_words(REVOLUTION_PARAM, tables.revolution + tables.line // 16)
        out = core.run(samples.sin, samples.cos)
    assert rms(angle_error(position(out, config), samples.position)) < 0.02


@both_cores
def test_empty_tables_that_do_not_learn_change_nothing(config):
    samples, _ = shaft(config, 40.3)
    codes = samples.sin, samples.cos, samples.index
    plain = CoreModel(replace(config, line_table=False, revolution_nodes=0)).run(*codes)
    with open_core(config, Settings(line_learn=0)) as core:
        for name, row in core.run(*codes).items():
            assert_array_equal(row, plain[name], name)


@both_cores
def test_random_programs_match_the_model(config, sim, rng, seed, waves_file):
    samples = 200_000 if sim == "verilator" else 600
    program = random_program(config, rng, samples, longest=min(4000, samples // 4))
    assert check_program(config, program, sim, seed, waves_file) >= samples


@pytest.mark.parametrize(
    ("sim", "core"),
    [
        ("icarus", "hec"),
        ("icarus", "ihec"),
        pytest.param("verilator", "hec", marks=pytest.mark.slow),
        pytest.param("verilator", "ihec", marks=pytest.mark.slow),
    ],
)
def test_loading_carries_and_reset(simulate, rng, core):
    config = CoreConfig(core, lines=3, line_table=True, revolution_nodes=64)
    program = [Configure(FROZEN)]
    for sign in (1, -1):
        samples, tables = shaft(config, 41.3, sign)
        feed = Feed.of(samples, idle_gaps("random", len(samples), rng) if sign < 0 else 0)
        columns = {LINE_PARAM: sign * 4 * tables.line, REVOLUTION_PARAM: tables.revolution}
        writes = [Access(n, p, int(w)) for p in columns for n, w in enumerate([*columns[p], 77])]
        reads = [replace(access, word=None) for access in writes]
        before = Feed.of(replace(CONSTANT, lines=3).sample(np.linspace(-0.03, 0.03, 16), 1))
        program += [Reset(), UseTable(reads[:4], during=before), Load(ellipse(samples))]
        program += [UseTable(writes), UseTable([], during=before), UseTable(reads, during=feed)]
    run_bench(simulate, config, program)
