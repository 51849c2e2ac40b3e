import pytest

from sincos_dev.ripple import CASES, measure, table
from sincos_models.catalogue.accuracy import A2_RMS, A3_RMS
from sincos_models.judging.baselines import angle
from sincos_models.judging.metrics import angle_error, rms
from sincos_models.signal.motion import positions, travel


@pytest.mark.parametrize("sim", ["verilator"])
def test_ripple_falls_as_targets_a2_and_a3_cut_the_angle_error(sim):
    case = CASES["paper"]
    samples = case.encoder.sample(positions(travel(case.encoder.lines, 64.3)))
    uncorrected = rms(angle_error(angle(samples.sin, samples.cos), samples.position))
    ripple = measure(case)
    per_degree = ripple["uncorrected"] / uncorrected
    assert ripple["floor"] < ripple["IHEC"] < A3_RMS * per_degree
    assert A3_RMS * per_degree < ripple["HEC"] < A2_RMS * per_degree
    assert f"{ripple['HEC']:.2g} %" in table({"paper": ripple})
