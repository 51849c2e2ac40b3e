"""A known miss excuses what was measured, and no more."""

from dataclasses import replace
from fnmatch import fnmatchcase
from functools import cache
from math import nan
from typing import get_args

import pytest

from sincos_models.catalogue import catalogue
from sincos_models.catalogue.known_misses import KNOWN_MISSES, KnownMiss
from sincos_models.catalogue.standing import ceilings, standing
from sincos_models.judging.evaluate import Measurement, Verdict
from sincos_models.judging.expectations import Figure, always, at_most
from sincos_models.judging.scenario import Scenario
from sincos_models.signal.encoder import Encoder
from sincos_tools import targets

ENTRY = KnownMiss("why", {"rms": 3, "locked": 0.5}, stated="X-a", drawn="X-*", pinned="X-b@7")
DRAWN = sorted({pattern for entry in KNOWN_MISSES for pattern in entry.drawn.split()})
scenarios = cache(catalogue)


def miss(figure, value):
    return Measurement("", always(figure) if figure == "locked" else at_most(figure, 1), value)


@pytest.mark.parametrize(
    ("name", "seed", "misses", "known", "stale", "unexpected"),
    [
        ("X-a", 0, {"rms": 3, "locked": 0.5}, 1, 0, 0),
        ("X-a", 0, {"rms": 3.1}, 0, 0, 1),
        ("X-a", 0, {"rms": nan}, 0, 0, 1),
        ("X-a", 0, {"rms": 2, "locked": 0.4}, 1, 0, 1),
        ("X-a", 0, {"rms": 2, "peak": 2}, 1, 0, 1),
        ("X-a", 0, {}, 0, 1, 0),
        ("X-b", 0, {"rms": 2}, 0, 0, 1),
        ("X-b", 1, {"rms": 2}, 1, 0, 0),
        ("X-b", 1, {"rms": 3.1}, 0, 0, 1),
        ("X-b", 1, {}, 0, 0, 0),
        ("X-b", 7, {}, 0, 1, 0),
        ("Y-a", 1, {"rms": 2}, 0, 0, 1),
    ],
)
def test_the_standing_of_one_scenario(name, seed, misses, known, stale, unexpected):
    found = standing(name, seed, [miss(*each) for each in misses.items()], [ENTRY])
    assert (len(found.known), len(found.stale), len(found.unexpected)) == (known, stale, unexpected)
    assert len(found.failures) == stale + unexpected


@pytest.mark.parametrize(
    ("figure", "values", "status"),
    [
        ("rms", [1.1, 2.9], "ok"),
        ("rms", [3.1, 2.9], "OVER"),
        ("rms", [1.9], "LOOSE"),
        ("rms", [0.9], "STALE"),
        ("locked", [0.6, 0.9], "ok"),
        ("locked", [0.6, 0.4], "OVER"),
        ("locked", [0.8], "LOOSE"),
    ],
)
def test_a_ceiling_is_held_against_the_worst_of_a_run(figure, values, status):
    scenario = Scenario("X-a", Encoder(), ())
    run = [(seed, Verdict(scenario, (miss(figure, value),))) for seed, value in enumerate(values)]
    found = {ceiling.figure: ceiling.status for ceiling in ceilings(ENTRY, run)}
    assert found == {"rms": "STALE", "locked": "STALE", figure: status}


def test_the_command_fails_on_an_entry_that_no_longer_occurs(monkeypatch, capsys):
    entry = KnownMiss("Long gone", {"rms": 2}, drawn="A1-hec-64-forward")
    unjudged = replace(entry, reason="Not run", drawn="A1-*")
    monkeypatch.setattr(targets, "KNOWN_MISSES", (entry, unjudged))
    assert targets.main(["--known-misses", "-k", entry.drawn]) == 1
    printed = capsys.readouterr().out
    assert "Long gone\n  STALE rms" in printed and "Not run" not in printed


def test_each_entry_names_scenarios_and_figures_that_exist():
    names = [each.name for each in scenarios(0)]
    for entry in KNOWN_MISSES:
        assert set(entry.ceilings) <= set(get_args(Figure))
        for pattern in f"{entry.stated} {entry.drawn}".split():
            assert any(fnmatchcase(name, pattern) for name in names), pattern
        assert all(name in names and entry.covers(name, seed) for name, seed in entry.pins)


@pytest.mark.parametrize("pattern", DRAWN)
def test_a_core_that_does_not_learn_fails_where_a_drawn_miss_is_known(pattern):
    def fails(scenario):
        frozen = replace(scenario, settings=replace(scenario.settings, freeze=1))
        return standing(scenario.name, 1, targets.judge(frozen, "model").misses).unexpected

    family = [each for each in scenarios(1) if fnmatchcase(each.name, pattern)]
    assert any(map(fails, sorted(family, key=lambda each: each.length)))
