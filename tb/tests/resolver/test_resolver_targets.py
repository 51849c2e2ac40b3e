"""V1 and V2 on the RTL of sincos_resolver and sincos_hec: against the truth, and their models."""

from functools import cache

import numpy as np
import pytest

from sincos_models.catalogue.resolvers import PEAK_AT_LOCK_CEILING, resolver_catalogue
from sincos_models.judging import baselines, metrics
from sincos_models.resolver.judging import builds, demodulated, evaluate_resolver
from sincos_models.resolver.model import ResolverModel
from sincos_tb.backends import open_core
from sincos_tb.backends.resolver import ResolverLockstep, open_resolver
from sincos_tb.lockstep import Lockstep

QUICK = {
    "V1-hec-16-at-9-forward",
    "V1-hec-16-at-11.3-backward",
    "peaks-hec-one-forward",
    "V2-hec-sin-opens-backward",
    "V2-hec-excitation-opens-forward",
    "V2-hec-at-rest-cos-shorts-to-ground-forward",
    "V2-hec-at-rest-windings-short-forward",
    "V2-hec-at-rest-excitation-overdrives-forward",
}
DRAWN = {
    "V1-hec-25-at-10-forward",
    "V1-hec-moves-backward",
    "pwm-hec-times-2-forward",
    "peaks-hec-one-backward",
    "V2-hec-windings-short-forward",
    "V2-hec-excitation-clips-backward",
}


@cache
def scenarios(seed):
    return {scenario.name: scenario for scenario in resolver_catalogue(seed)}


def cases(quick):
    return [pytest.param(n, marks=[pytest.mark.slow] * (n not in quick)) for n in scenarios(0)]


def assert_met(scenario, demodulator, core, drawn=False):
    verdict = evaluate_resolver(scenario, demodulator, core)
    assert verdict.measurements
    early = [
        miss
        for miss in verdict.misses
        if (miss.step, miss.expectation.figure) == ("learning", "peak_while_locked")
        and drawn
        and miss.within(PEAK_AT_LOCK_CEILING)
    ]
    assert [str(miss) for miss in verdict.misses if miss not in early] == []
    if early:
        pytest.xfail(f"HEC locks a few lines before it meets V1: {early[0]}")


@pytest.mark.parametrize("sim", ["verilator"])
@pytest.mark.parametrize("name", cases(QUICK))
def test_stated_signal(name, sim, seed):
    front, config = builds(scenario := scenarios(0)[name])
    with open_resolver(front, sim, seed) as rtl, open_core(config, sim=sim) as core:
        assert_met(scenario, ResolverLockstep(rtl), Lockstep(core))


@pytest.mark.parametrize("name", cases(DRAWN))
def test_drawn_signal_on_the_model(name, seed):
    front, config = builds(scenario := scenarios(seed)[name])
    with open_core(config, sim="model") as core:
        assert_met(scenario, ResolverModel(front), core, drawn=True)


def test_the_draw_that_locks_too_early():
    front, config = builds(scenario := scenarios(12)["V2-hec-excitation-clips-backward"])
    with open_core(config, sim="model") as core:
        assert_met(scenario, ResolverModel(front), core, drawn=True)
    pytest.fail("it meets V1 now: find the worst draw again, or drop the known miss")


def test_the_resolver_of_v1_is_most_of_a_degree_out_without_the_core():
    scenario = scenarios(0)["V1-hec-16-at-11.3-forward"]
    _, pairs = next(demodulated(scenario, ResolverModel(builds(scenario)[0])))
    error = metrics.angle_error(baselines.angle(pairs.sin, pairs.cos), pairs.position)
    assert 50 < 60 * np.max(np.abs(error)) < 90
