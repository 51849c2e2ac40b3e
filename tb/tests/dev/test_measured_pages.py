"""The parts of `make bench` and `make sweep`."""

import re

import pytest

from sincos_dev.benchmark import accuracy, cold_starts, comparisons, headline
from sincos_dev.examples import PAGES
from sincos_dev.pages import replace_section
from sincos_dev.tuning.blind_spots import blind_spots
from sincos_models.catalogue import catalogue
from sincos_models.catalogue.known_misses import KNOWN_MISSES
from sincos_models.judging.evaluate import Measurement, Verdict
from sincos_models.judging.expectations import at_most
from sincos_models.judging.scenario import Scenario
from sincos_models.signal.encoder import Encoder
from sincos_tools.errors import InputError
from sincos_tools.targets import audit


def test_what_a_radial_method_cannot_see():
    figures = blind_spots()
    before, after, residual = figures["graduation error of 1°"]
    assert (before, after) == pytest.approx((0.5**0.5,) * 2, abs=0.01)
    assert residual < 1e-3
    for case in ("2 % second harmonic", "2 % fifth harmonic, harmonics on"):
        before, after, residual = figures[case]
        assert after > 1.5 * before
        assert residual < 2e-3


def test_the_benchmark_ranks_the_methods_and_marks_a_miss():
    (scenario,) = (each for each in catalogue() if each.name == "A3-ihec-16-forward")
    results = accuracy.measure_scenario((scenario, "model", True))
    rms = [row for row in accuracy.ROWS if row.step == "revolution 12"]
    error = {name: rms[0].worst([verdict]).value for name, verdict in results.items()}
    assert error["none"] > error["ellipse fit"] > error["paper's HEC"] > error["paper's IHEC"]
    assert "missed" not in accuracy.table([results], (0.9, 0.3))
    uncorrected = {accuracy.CORE: results["none"]}
    assert accuracy.table([uncorrected], (0.95, 0.3)).count("missed") == 3


def test_every_row_of_the_benchmark_has_a_scenario():
    scenarios = [scenario for scenario in catalogue() if scenario.group in accuracy.GROUPS]
    for row in accuracy.ROWS:
        assert any(
            re.fullmatch(row.step, step.label) and wanted.figure == row.figure
            for scenario in scenarios
            if re.match(row.names, scenario.name)
            for step in scenario.steps
            for wanted in step.expect
        ), row


def test_the_benchmark_reports_known_misses_and_fails_on_others():
    entry = next(each for each in KNOWN_MISSES if each.pins and "rms" in each.ceilings)
    (name, seed), ceiling = entry.pins[0], entry.ceilings["rms"]

    def tally(value):
        miss = Measurement("settled", at_most("rms", 0), value)
        return accuracy.tally([(seed, Verdict(Scenario(name, Encoder(), ()), (miss,)))], False)

    text, as_listed = tally(ceiling)
    assert as_listed and "0 of 1 scenarios" in text and f"in 1 of them. {entry.reason}." in text
    text, as_listed = tally(2 * ceiling)
    assert not as_listed and f"**{name}@{seed}**: settled: rms" in text


def test_the_benchmark_runs_all_that_it_needs_to_judge_every_known_miss():
    lines, failures = audit([(seed, Verdict(scenario, ())) for seed, scenario in accuracy.cases()])
    assert len(failures) == sum(len(entry.ceilings) for entry in KNOWN_MISSES), lines


def test_the_small_tables_of_the_benchmark():
    def cells(table):
        return [line.strip("| ").split(" | ") for line in table.splitlines()[2:]]

    _, paper, *others = cells(comparisons.readme_table("model"))
    assert paper[1:3] == ["2.29°", "1.03°"] and len(others) == 2 + len(comparisons.HAZARDS)
    assert float(paper[4][:-1]) < 0.02 < float(paper[3][:-1]) < 0.5
    assert cells(cold_starts.table(16))[-1] == ["4.2 to 30", "16", "none", "none", "none"]


def test_the_headline_figures_are_those_of_the_full_table():
    full = PAGES["benchmarks.md"].read_text().partition("<!-- end accuracy -->")[0]
    assert headline.table(full) in PAGES["results.md"].read_text()
    assert all(any(row.meaning == figure for row in accuracy.ROWS) for figure in headline.WORDS)


def test_a_section_is_replaced_and_the_rest_kept(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("a\n<!-- begin x -->\nold\n<!-- end x -->\nb\n")
    replace_section(page, "x", "new")
    assert page.read_text() == "a\n<!-- begin x -->\nnew\n<!-- end x -->\nb\n"
    with pytest.raises(InputError, match="begin y"):
        replace_section(page, "y", "new")
