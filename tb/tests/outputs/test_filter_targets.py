"""D1 to D3, on the RTL of a core and of sincos_filter: as stated, and on other numbers."""

from dataclasses import replace
from functools import cache

import pytest

from sincos_dev.benchmark import filtered
from sincos_dev.benchmark.filtered import MOST_LAG, MOST_NOISE, MOST_PEAK, Case

pytestmark = pytest.mark.parametrize("sim", ["verilator"])
measure = cache(filtered.measure)


def both_ways(*cases):
    every = [
        replace(case, samples_per_line=way * case.samples_per_line)
        for case in cases
        for way in (1, -1)
    ]
    return pytest.mark.parametrize("case", every, ids=lambda c: f"{c.core}{c.samples_per_line:+}")


SPIKED = (
    Case(spike=0.1),
    Case(200.01, spike=0.1, start=0.245),  # they creep through the angle at which they are radial
    Case(31.7, spike=-0.12, channel="cos", every=23),
    Case(613, noise=4, spike=0.06, channel="cos", every=77, core="ihec"),
)


@both_ways(Case(noise=10), Case(47.3, 4), Case(731, 20), Case(123.4, 12, core="ihec"))
def test_d1_less_noise_and_no_lag(case, sim):
    figures = measure(case, sim)
    assert figures.rms <= MOST_NOISE * figures.floor
    assert abs(figures.mean - figures.unfiltered_mean) < 0.001 and abs(figures.mean) < 0.01


@both_ways(Case(200, 10, 1), Case(9.7, 10, 7), Case(64, 15, 3, core="ihec"))
def test_d2_the_lead_cancels_the_delay(case, sim):
    figures = measure(case, sim)
    assert abs(figures.mean) <= MOST_LAG < 10 < abs(figures.unfiltered_mean)


@both_ways(*SPIKED)
def test_d3_spikes_are_bridged_and_counted(case, sim):
    figures = measure(case, sim)
    assert figures.peak <= MOST_PEAK < 3 < figures.unfiltered_peak
    assert figures.counted == figures.spikes > 200


@both_ways(*SPIKED)
def test_d3_the_core_stays_locked(case, sim):
    assert measure(case, sim).locked == 1


def test_the_benchmark_marks_a_miss(sim, monkeypatch):
    monkeypatch.setattr(filtered, "measure", measure)
    monkeypatch.setattr(filtered, "MOST_NOISE", 0.01)
    text, met = filtered.table(sim)
    assert not met and ["missed" in line for line in text.splitlines()[2:5]] == [True, False, False]
