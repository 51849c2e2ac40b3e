"""Every corner of target R2's range, at the speeds where the loop's delay spans a few lines."""

from itertools import product
from math import radians

import numpy as np
import pytest

from sincos_models.catalogue.variant import GOOD_PEAK
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import position
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import Fault, from_ellipse
from sincos_models.cores.settings import Settings
from sincos_models.judging.metrics import angle_error, peak
from sincos_models.signal.encoder import Encoder
from sincos_models.signal.motion import positions, travel
from sincos_models.signal.presets import PAPER
from sincos_tb.backends import open_core

CORNERS = list(
    product((0.2, 0.35, 0.55), (-0.3, 0.3), (-0.3, 0.3), ((0.7, 1), (1, 1 / 1.4)), (-20, 20))
)


@pytest.mark.parametrize("samples_per_line", [7.3, 11.0, 17.2])
@pytest.mark.parametrize(("core", "lines"), [("hec", 200), ("ihec", 640)])
def test_no_corner_loses_a_count_or_raises_a_false_alarm(core, lines, samples_per_line, seed):
    config, rng = CoreConfig(core, lines=32 if core == "ihec" else 1), np.random.default_rng(seed)
    with open_core(config, Settings()) as rtl:
        for amplitude, offset_sin, offset_cos, (size_sin, size_cos), phase in CORNERS:
            encoder = Encoder(
                amplitude=amplitude,
                offset_sin=offset_sin,
                offset_cos=offset_cos,
                amplitude_sin=size_sin,
                amplitude_cos=size_cos,
                phase=radians(phase),
            )
            leg = travel(rng.choice([-1, 1]) * (lines + 5), samples_per_line)
            samples = encoder.sample(positions(leg, start=rng.random()))
            rtl.reset()
            measured = position(rtl.run(samples.sin, samples.cos), config)
            assert np.ptp(np.rint(measured - samples.position)) == 0, encoder
            # Uncorrected, a corner's angle takes steps three times the shaft's: rightly flagged.
            too_fast = np.abs(np.diff(measured)).max() > 0.4
            allowed = Fault.OVERSPEED | Fault.COUNT_DOUBTFUL if too_fast else 0
            assert rtl.sticky_faults() | allowed == allowed, encoder
            settled = round(lines * samples_per_line)
            assert peak(angle_error(measured, samples.position)[settled:]) <= GOOD_PEAK, encoder


def test_the_slowest_corner_settles_from_any_start():
    encoder = Encoder(
        amplitude=0.2, offset_sin=0.3, offset_cos=0.3, amplitude_sin=0.7, phase=radians(-20)
    )
    for start, direction in product(np.arange(32) / 32, (1, -1)):
        model = CoreModel(CoreConfig("hec"))
        samples = encoder.sample(positions(travel(direction * 205, 11), start=start))
        measured = position(model.run(samples.sin, samples.cos), model.config)
        assert peak(angle_error(measured, samples.position)[200 * 11 :]) <= GOOD_PEAK, start


@pytest.mark.parametrize(
    ("pace", "loaded", "learns"), [(5.7, 1, False), (5.9, 1, True), (6.0, 0, False), (7.3, 0, True)]
)
def test_the_table_learns_up_to_the_stated_speeds(pace, loaded, learns):
    model = CoreModel(CoreConfig("ihec", lines=32))
    samples = PAPER.sample(positions(travel(320, pace)), 1)
    if loaded:
        model.load(from_ellipse(*(np.mean(value) for value in samples.ellipse)))
        model.activate_table(None)
    model.run(samples.sin, samples.cos)
    assert model.table().words.any() == learns


def test_a_slightly_weak_signal_locks_without_an_alarm():
    encoder = Encoder(
        amplitude=0.706, offset_sin=0.046, offset_cos=-0.047, amplitude_sin=0.894, phase=-0.077
    )
    with open_core(CoreConfig("hec"), Settings()) as rtl:
        for start, lines in product(np.arange(64) / 64, (80, -80)):
            samples = encoder.sample(positions(travel(lines, 9.2), start=start))
            rtl.reset()
            outputs = rtl.run(samples.sin, samples.cos)
            assert rtl.sticky_faults() == 0 and outputs["out_locked"][-1], (start, lines)
