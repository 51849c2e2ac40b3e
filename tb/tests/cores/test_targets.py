"""The scenario catalogue on the RTL: bit for bit against the model, and against the true angle."""

from collections import Counter
from dataclasses import replace
from functools import cache

import pytest

from sincos_models.catalogue import catalogue
from sincos_models.catalogue.hazards import NO_WORSE
from sincos_models.catalogue.known_misses import PINS
from sincos_models.catalogue.robustness import start_in_a_corner
from sincos_models.catalogue.standing import standing
from sincos_models.catalogue.variant import Variant
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core_model import CoreModel
from sincos_models.judging.evaluate import evaluate
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.amplitude import Runout
from sincos_models.signal.motion import travel
from sincos_models.signal.presets import CONSTANT
from sincos_tb.backends import Waves, open_core
from sincos_tb.coverage.scenarios import CoveringLockstep

INDEXED_HEC = CoreConfig("hec", lines=32, harmonics=True)
QUICK_BUILDS = {
    CoreConfig("hec"),
    INDEXED_HEC,
    CoreConfig("ihec", lines=32),
    CoreConfig("ihec", lines=32, harmonics=True),
    CoreConfig("ihec", lines=2048),
    CoreConfig("hec", lines=32, skew=True),
    CoreConfig("ihec", lines=32, skew=True),
    CoreConfig("hec", line_table=True),
    CoreConfig("hec", lines=2048, comparators=True),
}
SHORT = 400_000  # samples
SHARE = 3_000_000  # samples of `make test` for one group, however many cases it has
WAVE_SAMPLES = 100_000

LONG_BUT_ALWAYS = {
    "A5-ihec-forward",
    "R1-hec-rest-forward",
    "R5-ihec-short-backward",
    "L4-hec-0.4-forward",
}

# The hardest draws found of their targets, which no known miss excuses.
HARD_DRAWS = [
    ("A2-hec-32.3-forward", 3),
    ("A3-ihec-9-forward", 123),
    ("A3-ihec-9.37-forward", 139),
    ("L1-ihec-9.37-backward", 100),
    ("L3-hec-swinging_11.3-backward", 3),
    ("N10-hec-backward", 5),
    ("N3-hec-offset_binary_in_service-forward", 7),
    ("N4-ihec-delay_short-backward", 10),
    ("N4-ihec-filters_long-forward", 3),
    ("N4-ihec-filters_short-forward", 5),
    ("N6-ihec-dip_1.05-backward", 104),
    ("N6-ihec-roll_off_1.05-forward", 3),
    ("N8-ihec-high-backward", 8),
    ("S5-ihec-harmonics_reversing-backward", 9),
]


@cache
def scenarios(seed):
    return {scenario.name: scenario for scenario in catalogue(seed)}


def build(scenario):
    """One build of HEC serves both the index and the harmonics, which saves compiling two."""
    config = scenario.config
    if config.skew or config.comparators:
        return replace(config, lines=scenario.encoder.lines)
    if config.core == "hec" and (config.lines > 1 or config.harmonics):
        return replace(config, lines=scenario.encoder.lines, harmonics=True)
    return config


def short(scenario):
    forward, backward = SHORT, SHORT // 8
    # There are many of these, so the slow speeds and the other direction are left to SLOW=1.
    if scenario.group.startswith(("S", "L")):
        forward, backward = SHORT // 12, 0
    return scenario.length <= (forward if scenario.name.endswith("forward") else backward)


@cache
def quick():
    """The names that every run has on the RTL. The shortest get a group's share first."""
    names, spent = set(LONG_BUT_ALWAYS), Counter()
    for scenario in sorted(filter(short, scenarios(0).values()), key=lambda each: each.length):
        if build(scenario) in QUICK_BUILDS:
            spent[scenario.group] += scenario.length
            if spent[scenario.group] <= SHARE:
                names.add(scenario.name)
    return names


def cases(chosen, in_every_run):
    return [
        pytest.param(name, marks=[] if in_every_run(scenario) else [pytest.mark.slow])
        for name, scenario in scenarios(0).items()
        if chosen(scenario)
    ]


def assert_met(scenario, core, seed=0):
    """A known miss is an expected failure, but only within its ceiling, and if all else holds."""
    verdict = evaluate(scenario, core)
    assert verdict.measurements
    if core.config.has_table:
        core.table()  # in lockstep, this compares it with the model's
    found = standing(scenario.name, seed, verdict.misses)
    assert not found.failures, "\n".join(found.failures)
    if found.known:
        pytest.xfail(found.known[0].reason)


@pytest.fixture
def assert_met_on_rtl(sim, waves_file, cover):
    def check(scenario, seed=0):
        waves = waves_file and Waves(waves_file, count=min(scenario.length, WAVE_SAMPLES))
        with open_core(build(scenario), scenario.settings, sim=sim, waves=waves) as core:
            assert_met(scenario, lockstep := CoveringLockstep(core), seed)
        lockstep.cover(scenario, cover)

    return check


@pytest.mark.parametrize("sim", ["verilator"])
@pytest.mark.parametrize("name", cases(lambda _: True, lambda scenario: scenario.name in quick()))
def test_stated_signal(name, assert_met_on_rtl):
    assert_met_on_rtl(scenarios(0)[name])


@pytest.mark.parametrize("sim", ["verilator"])
@pytest.mark.parametrize(
    "name",
    cases(
        lambda scenario: "long" not in scenario.name,
        lambda scenario: (
            scenario.name in quick()
            and scenario.name.endswith("forward")
            and scenario.length <= SHORT // (40 if scenario.group.startswith("S") else 20)
        ),
    ),
)
def test_drawn_signal(name, assert_met_on_rtl, seed):
    assert_met_on_rtl(scenarios(seed)[name], seed)


@pytest.mark.parametrize(("name", "pinned_seed"), PINS + HARD_DRAWS)
def test_pinned_draw_on_the_model(name, pinned_seed):
    scenario = scenarios(pinned_seed)[name]
    assert_met(scenario, CoreModel(scenario.config), pinned_seed)


@pytest.mark.parametrize("pace", [3.995, 4.003, 4.01])
@pytest.mark.parametrize("corner", [0, 7, 10, 13])
def test_too_few_angles_never_make_a_start_worse_than_atan2(pace, corner):
    start = start_in_a_corner(Variant("", 0, 1), "hec", corner, pace, "")
    steps = [Step(travel(200, pace), expect=(NO_WORSE,))] * 4
    scenario = replace(start, steps=tuple(steps))
    assert not evaluate(scenario, CoreModel(scenario.config)).misses


@pytest.mark.parametrize(
    "name",
    cases(
        lambda scenario: build(scenario) not in QUICK_BUILDS,
        lambda scenario: scenario.length <= SHORT or scenario.name.endswith("forward"),
    ),
)
def test_unusual_build_on_the_model(name):
    """Their RTL takes a build each, so it runs with the slow tests."""
    scenario = scenarios(0)[name]
    assert_met(scenario, CoreModel(scenario.config))


@pytest.mark.parametrize("sim", ["icarus"])
@pytest.mark.parametrize(
    "name", [pytest.param("A1-hec-7.3-backward", marks=pytest.mark.slow), "A3-ihec-9.37-forward"]
)
def test_target_on_icarus(name, assert_met_on_rtl):
    assert_met_on_rtl(scenarios(0)[name])


@pytest.mark.parametrize("sim", ["verilator"])
def test_a_scenario_counts_the_bins_that_it_reaches(sim):
    encoder = replace(CONSTANT, common=(Runout(0.06, 7),))
    steps = (Step(travel(40, 64.3)), Step(travel(-20, 20), encoder=encoder))
    scenario, hits = Scenario("new", CONSTANT, steps), set()
    with open_core(scenario.config, sim=sim) as core:
        evaluate(scenario, lockstep := CoveringLockstep(core))
    lockstep.cover(scenario, lambda *hit: hits.add(hit))
    assert {hit for hit in hits if hit[0] in ("speed", "effect", "fault", "rest")} == {
        ("speed", "hec, slow, forward"),
        ("speed", "hec, medium, backward"),
        ("effect", "hec, runout, backward"),
    }
    assert ("reversal", "hec, line wrap, backward") in hits


def test_the_long_cases_of_every_run_exist():
    assert scenarios(0).keys() >= LONG_BUT_ALWAYS
