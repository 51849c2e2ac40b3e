"""The count under wild samples, broken inputs and false pulses, in model and RTL."""

from dataclasses import replace

import numpy as np
import pytest

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import Fault
from sincos_models.cores.settings import Settings
from sincos_models.signal.defects import FalseIndex, Shorted, Spike, Stuck, Unsigned
from sincos_models.signal.encoder import Index
from sincos_models.signal.motion import positions, rest, travel
from sincos_models.signal.presets import CONSTANT
from sincos_tb.program_check import check_program
from sincos_tb.stimulus.commands import ActivateTable, ClearFaults, Configure, Load, Reset
from sincos_tb.stimulus.directed import new_shaft
from sincos_tb.stimulus.idle import IDLE_PATTERNS

IHEC = CoreConfig("ihec", lines=32)


@pytest.mark.parametrize("pace", [9, 9.37, 13.1, 50.3])
@pytest.mark.parametrize("direction", [1, -1])
def test_no_wild_sample_moves_the_count_or_the_table(pace, direction, rng):
    samples = CONSTANT.sample(positions(travel(direction * 6000, pace), start=0.3), rng)
    wild = np.arange(round(100 * pace), len(samples) - 1, 11)
    codes, model = np.array([samples.sin, samples.cos]), CoreModel(IHEC)
    model.load(new_shaft(IHEC, rng).true_parameters())
    model.settings = Settings(freeze=1)
    codes[rng.integers(2, size=len(wild)), wild] = rng.integers(-8192, 8192, len(wild))
    outputs = model.run(*codes)
    counted = outputs["out_count"] + outputs["out_angle"] / (1 << IHEC.angle_bits)
    for place in (counted, model.table_position / 256):
        slip = np.delete(place - samples.position - (place[0] - samples.position[0]), wild)
        assert not (np.rint(slip) % IHEC.lines).any()


def test_a_wild_sample_at_rest_is_no_stuck_channel():
    samples, model = CONSTANT.sample(positions(rest(200), start=0.1)), CoreModel(CoreConfig("hec"))
    samples.cos[10::10] *= -1
    assert not (model.run(samples.sin, samples.cos)["out_fault"] & Fault.AMPLITUDE_LOW).any()


@pytest.mark.parametrize("level", [0.016, 0.025, 0.04])
def test_noise_at_rest_is_no_broken_input(level, rng):
    encoder = replace(CONSTANT, noise=level * 8192, amplitude=0.7)
    samples, model = encoder.sample(np.full(300_000, 0.2), rng), CoreModel(CoreConfig("hec"))
    model.run(samples.sin, samples.cos)
    assert model.sticky_faults() == 0


def mixture(shaft, rng):
    for start in range(40):
        phase = int(rng.integers(16))
        shaft.encoder = replace(
            shaft.encoder,
            amplitude=rng.choice([0.25, 0.7]),
            noise=rng.choice([1, 1, 20, 200]),
            index=Index(round(shaft.position) % IHEC.lines, phase / 16, rng.uniform(0.2, 1.2)),
        )
        yield from (Configure(Settings(index_phase=phase)), Reset())
        yield from [Load(shaft.true_parameters()), ActivateTable(start)][: start % 3]
        origin = shaft.position
        for _ in range(30):
            level, other = rng.uniform(-1, 1, 2)
            defects = [
                Stuck(sin=level),
                Stuck(cos=level),
                Stuck(1, -1),
                Spike(level / 2, other / 2),
            ]
            defects += [Shorted(), Unsigned(12), Unsigned(14), *[FalseIndex()] * 3, *[None] * 12]
            shaft.idle, pace = rng.choice(list(IDLE_PATTERNS)), rng.choice([2.7, 5, 9.3, 14, 30])
            lines = rng.choice([1.01 / pace, 0.7, 2.2, 4.5]) * np.sign(
                origin - shaft.position + level
            )
            yield shaft.turn(lines, pace, defect=defects[rng.integers(len(defects))])
            if rng.random() < 0.15:
                shaft.position += rng.integers(-1, 2)
                yield ClearFaults(int(Fault.COUNT_DOUBTFUL))


@pytest.mark.parametrize("sim", ["verilator"])
def test_any_mixture_follows_the_model(sim, rng, seed, waves_file):
    assert check_program(IHEC, mixture(new_shaft(IHEC, rng), rng), sim, seed, waves_file)
