"""The published methods, the RTL's per_sample mode, and what the paper claims of both methods."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from sincos_dev.paper import experiments as runs
from sincos_dev.paper import plots
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.rates import paper_rate, with_rates
from sincos_models.cores.settings import Settings
from sincos_models.judging import metrics
from sincos_models.judging.paper import PaperHec, PaperIhec
from sincos_models.judging.track import Track, paper_units
from sincos_models.signal.motion import positions, travel
from sincos_models.signal.presets import CONSTANT, PAPER
from sincos_tb.backends import open_core
from sincos_tools.pictures import save_png

HECS = (runs.PAPER_HEC, runs.PER_SAMPLE, runs.CORE_HEC)
IHECS = (runs.PAPER_IHEC, runs.CORE_IHEC)
on_the_rtl = pytest.mark.parametrize("sim", ["verilator"])
both_ways = pytest.mark.parametrize("direction", [1, -1])
comparison = cache(runs.comparison)


def middle(sim, direction):
    return {name: runs.middle_revolution(each) for name, each in comparison(sim, direction).items()}


def test_one_step_of_hec_by_hand():
    # (A, B) = (0.66, 0.88) is 10 % too long, at sin = 0.6 and cos = 0.8: e = (0.06, 0.08).
    hec = PaperHec([0.1, 0.2, 0.3, 0.4])
    assert hec.run([0.66], [0.88]).angle == pytest.approx(np.arctan2(0.6, 0.8) / (2 * np.pi))
    assert hec.parameters == pytest.approx([0.006, 1.0072, 0.024, 1.0256])


def test_an_iteration_of_ihec_is_the_double_sum_of_equation_17():
    window, rates = 8, (0.9, 0.8, 0.7, 0.6)
    a, b = paper_units(replace(PAPER, lines=4).sample(positions(travel(4, window))))
    ihec = PaperIhec(4, window, rates, closed=False)
    ihec.run(a, b)
    angle = np.arctan2(a, b)
    errors = [a - np.sin(angle)] * 2 + [b - np.cos(angle)] * 2
    shapes = [np.ones(32), 2 * np.sin(angle), np.ones(32), 2 * np.cos(angle)]
    for i, nominal in enumerate((0, 1, 0, 1)):
        for n in range(32):
            places = [n + k - j for k in range(window) for j in range(window)]
            terms = [rates[i] / window * shapes[i][m] * errors[i][m] for m in places if 0 <= m < 32]
            assert ihec.table[i, n] == pytest.approx(nominal + sum(terms) / window)


def test_ihec_halves_the_error_each_pass_until_it_stops():
    samples = PAPER.sample(positions(travel(12 * 32, 16)))
    ihec = PaperIhec(32, 16, threshold=1e-3)
    errors = metrics.rms_per_revolution(Track.of_paper(ihec, samples).error, samples.position, 32)
    assert errors[1:5] / errors[:4] == pytest.approx([0.5] * 4, abs=0.02)
    assert ihec.stopped
    assert ihec.iterations == 7  # the first change is 0.035, and 0.035 / 2**6 < 0.001
    assert errors[7:] == pytest.approx([errors[7]] * 5)


@pytest.mark.parametrize("method", [lambda: PaperHec(0.1), lambda: PaperIhec(32, 16)])
def test_the_published_methods_run_in_chunks(method):
    a, b = paper_units(PAPER.sample(positions(travel(100, 16))))
    chunked = method()
    parts = [chunked.run(a[n : n + 700], b[n : n + 700]).angle for n in range(0, len(a), 700)]
    assert np.array_equal(np.concatenate(parts), method().run(a, b).angle)


@on_the_rtl
@both_ways
@pytest.mark.parametrize("code", [2, 3])
@pytest.mark.parametrize("encoder", [replace(CONSTANT, phase=0), PAPER], ids=["constant", "paper"])
def test_per_sample_mode_follows_the_published_hec(sim, direction, code, encoder):
    """Through the whole transient, and several times closer than to half or twice the rate.

    What remains comes from the pipeline's delay, and from adapting gains in place of amplitudes.
    """
    samples = encoder.sample(positions(travel(64 * direction, 256.3)))
    settings = with_rates(Settings(per_sample=1), code)
    with open_core(CoreConfig("hec"), settings, sim=sim) as core:
        rtl = Track.of_core(core, samples)

    def distance_to(rate):
        return metrics.rms(rtl.estimated - Track.of_paper(PaperHec(rate), samples).estimated)

    rate = paper_rate(code)
    assert distance_to(rate) < 0.02 * 0.05  # 2 % of the errors that it is following
    assert 3 * distance_to(rate) < min(distance_to(rate / 2), distance_to(2 * rate))


@on_the_rtl
@both_ways
def test_hec_lags_in_the_direction_of_travel_and_ihec_does_not(sim, direction):
    tracks = middle(sim, direction)
    for name in HECS:
        assert direction * tracks[name].lag() > 0.3, name
    # The core's table leaves out the level that both channels share. A filter follows that, late.
    core = tracks[runs.CORE_IHEC]
    assert 0 < direction * core.lag() < 0.25
    level = (core.estimated - core.true)[[1, 3]].mean(axis=0)
    but_level = replace(core, estimated=core.estimated - np.outer([0, 1, 0, 1, 0], level))
    assert abs(but_level.lag()) < 0.03
    assert abs(tracks[runs.PAPER_IHEC].lag()) < 0.03


@on_the_rtl
@both_ways
def test_hec_ripples_at_the_line_frequency_and_ihec_does_not(sim, direction):
    tracks = middle(sim, direction)

    def ripple(name):
        """In the offsets, at one and two cycles a line."""
        deviation = (tracks[name].estimated - tracks[name].true)[[0, 2]]
        spectrum = np.abs(np.fft.rfft(deviation)) / deviation.shape[1]
        return np.linalg.norm(spectrum[:, 24:72])

    assert min(map(ripple, HECS)) > 5 * max(map(ripple, IHECS))


@on_the_rtl
@both_ways
def test_the_error_falls_from_uncorrected_to_hec_to_ihec(sim, direction):
    error = {name: metrics.rms(track.error) for name, track in middle(sim, direction).items()}
    assert error[runs.UNCORRECTED] > 3 * max(error[name] for name in HECS)
    assert min(error[name] for name in HECS) > 3 * max(error[name] for name in IHECS)


def test_lag_measures_a_known_shift():
    track = Track.uncorrected(PAPER.sample(positions(travel(32, 100))))
    shifted = replace(track, estimated=np.roll(track.true, 25, axis=1))
    assert shifted.lag() == pytest.approx(0.25, rel=0.02)


@on_the_rtl
def test_the_comparison_is_drawn(sim, tmp_path):
    figure = plots.figure_9(comparison(sim, 1))
    assert [len(panel.lines) for panel in figure.axes] == [3, 3]
    save_png(figure, tmp_path / "9.png")
    assert (tmp_path / "9.png").read_bytes().startswith(b"\x89PNG")
