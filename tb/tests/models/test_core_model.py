import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import Table
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import Parameters, from_ellipse, to_ellipse
from sincos_models.cores.settings import Settings
from sincos_models.signal.motion import positions, travel
from sincos_models.signal.presets import PAPER

IHEC = CoreConfig("ihec", lines=32, harmonics=True)
SAMPLES = PAPER.sample(positions(travel(80, 17.3), travel(-20, 40)))


@settings(max_examples=20, deadline=None)
@given(st.lists(st.integers(0, len(SAMPLES)), max_size=8))
def test_chunks_do_not_change_the_result(cuts):
    harmonic = Settings(harmonic_enable=1)
    whole = CoreModel(IHEC, harmonic).run(SAMPLES.sin, SAMPLES.cos)
    model = CoreModel(IHEC, harmonic)
    pieces = np.split(np.stack([SAMPLES.sin, SAMPLES.cos]), sorted(cuts), axis=1)
    parts = [model.run(sin, cos) for sin, cos in pieces]
    assert model.table().words.any()
    for name, values in whole.items():
        np.testing.assert_array_equal(np.concatenate([part[name] for part in parts]), values)


@settings(max_examples=50, deadline=None)
@given(
    offsets=st.tuples(*[st.floats(-0.1, 0.1)] * 2),
    amplitudes=st.tuples(*[st.floats(0.15, 0.9)] * 2),
    phase=st.floats(-0.5, 0.5),
)
def test_parameter_words_and_ellipse_convert_both_ways(offsets, amplitudes, phase):
    words = from_ellipse(*offsets, *amplitudes, phase)
    assert to_ellipse(*words[:5]) == pytest.approx((*offsets, *amplitudes, phase), abs=1e-5)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: CoreConfig(adc_bits=19), "adc_bits must be 10 to 18, not 19"),
        (lambda: CoreConfig("ihec", lines=0), "lines must be 1 to 65536"),
        (lambda: CoreConfig("ihec", lines=32, nodes=7), "nodes must be even"),
        (lambda: CoreConfig("ihec", lines=32, nodes=34), "at most lines"),
        (lambda: Settings(rate_shear=16), "rate_shear must be 0 to 15"),
        (lambda: Settings(rate_shear=1.5), "rate_shear must be a whole number"),
        (lambda: CoreModel(IHEC).run([8192], [0]), "sin code .* -8192 to 8191"),
        (lambda: CoreModel(IHEC).run([0], [np.nan]), "cos code must be a whole number"),
        (lambda: CoreModel(IHEC).run([0, 1], [0]), "one length"),
        (lambda: CoreModel(IHEC).load(Parameters(shear=1 << 23)), "whole number from"),
        (lambda: CoreModel(IHEC).load_table(Table(np.zeros((30, 5)))), r"must be \(32, 5\)"),
        (lambda: CoreModel(CoreConfig()).table(), "sincos_hec has no table"),
    ],
)
def test_a_mistake_is_named(mistake, message):
    with pytest.raises(ValueError, match=message):
        mistake()
