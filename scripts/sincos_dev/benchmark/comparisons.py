"""RMS errors in degrees, side by side: the README's table, and HEC over speed."""

from dataclasses import replace
from math import inf

from sincos_dev.benchmark.rivals import published
from sincos_models.catalogue import catalogue
from sincos_models.catalogue.hazards import SETTLING
from sincos_models.catalogue.resolvers import RESOLVER
from sincos_models.catalogue.variant import CORES, REVOLUTION
from sincos_models.judging.evaluate import Verdict, evaluate_method
from sincos_models.judging.expectations import FIXED_ELLIPSE, UNCORRECTED, at_most
from sincos_models.judging.paper import PaperHec
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.resolver.judging import builds, evaluate_resolver
from sincos_models.signal.motion import travel
from sincos_models.signal.presets import CONSTANT, PAPER
from sincos_models.signal.resolver import Resolver
from sincos_tb.backends import open_core
from sincos_tb.backends.resolver import open_resolver
from sincos_tools.markdown import markdown_table
from sincos_tools.targets import judge

HAZARDS = {
    "C1-hec-powered_up_12000_20000-forward": "20 lines a sample, with comparators",
    "S1-hec-runout_7_medium-forward": "both amplitudes ±6 % once in 7 lines",
    "S1-hec-supply_medium-forward": "2 % ripple of the supply",
    "S1b-hec-narrow_medium-forward": "dirt: a dip to half over 3 lines",
    "S3-hec-offsets_2_medium-forward": "offsets ±2 % once in 2 lines",
    "N1-hec-spikes_50_3000-forward": "3000 samples per line, with a spike of 10 % in every 50",
    "S4-hec-0.2_in_2-forward": "cold start, only ever swinging ±0.2 line",
    "S6-hec-late_turning-forward": "channels sampled half a sample apart, reversing",
}
_PACES = (7.3, 16, 32, 64, 256, 1000)
_PAPER_RATES = (2, 4)  # lambda per line
_PAPER_TOP_RATE = 1 / 2  # lambda * dt


def _degrees(value: float) -> str:
    return f"{value:.2f}°" if value >= 0.1 else f"{value:.3f}°"


def _steady(name: str, pace: float) -> Scenario:
    encoder = PAPER if name == "paper" else replace(CONSTANT, lines=REVOLUTION)
    judged = Step(travel(3 * REVOLUTION, pace), expect=(at_most("rms", inf),))
    return Scenario(name, encoder, (Step(travel(SETTLING, pace)), judged), start=0.3)


def _resolver() -> Scenario:
    pace = 40.3 * RESOLVER.samples_per_period
    judged = Step(travel(20, pace), expect=(at_most("rms", inf),))
    return Scenario("resolver", replace(RESOLVER, lines=4), (Step(travel(100, pace)), judged))


def _judge(scenario: Scenario, sim: str) -> Verdict:
    if not isinstance(scenario.encoder, Resolver):
        return judge(scenario, sim)
    front, config = builds(scenario)
    with open_resolver(front, sim) as demodulator, open_core(config, sim=sim) as core:
        return evaluate_resolver(scenario, demodulator, core)


def _errors(scenario: Scenario, sim: str) -> list[float]:
    """The last step's first figure: uncorrected, with the fixed ellipse, and from the core."""
    *before, last = scenario.steps
    figure = last.expect[0].figure
    expect = tuple(at_most(figure, inf, per) for per in (UNCORRECTED, FIXED_ELLIPSE, ""))
    verdict = _judge(replace(scenario, steps=(*before, replace(last, expect=expect))), sim)
    uncorrected, fixed, own = verdict.measurements[-3:]
    return [uncorrected.base, fixed.base, own.value]


def readme_table(sim: str) -> str:
    cases = {"constant errors": _steady("constant", 64.3)}
    for pace in (64, 16):
        cases[f"errors that vary over 32 lines, {pace} samples per line"] = _steady("paper", pace)
    cases["a [resolver](docs/resolver.md) with errors of 1 %"] = _resolver()
    named = {scenario.name: scenario for scenario in catalogue()}
    cases |= {meaning: named[name] for name, meaning in HAZARDS.items()}
    rows = []
    for meaning, scenario in cases.items():
        hec, ihec = (_errors(replace(scenario, core=core), sim) for core in CORES)
        rows.append((meaning, *map(_degrees, (*hec, ihec[-1]))))
    return markdown_table(("encoder", UNCORRECTED, FIXED_ELLIPSE, "HEC", "IHEC"), rows)


def hec_over_speed(sim: str) -> str:
    rows = []
    for pace in _PACES:
        scenario = _steady("paper", pace)
        cells = [_degrees(error) for error in _errors(scenario, sim)]
        for rate in _PAPER_RATES:
            if rate / pace > _PAPER_TOP_RATE:
                cells.append("")
                continue
            (error,) = evaluate_method(scenario, published(PaperHec(rate / pace))).measurements
            cells.append(_degrees(error.value))
        rows.append((pace, *cells))
    papers = (f"paper's HEC, λ = {rate} per line" for rate in _PAPER_RATES)
    header = ("samples per line", UNCORRECTED, FIXED_ELLIPSE, "`sincos_hec`", *papers)
    return markdown_table(header, rows)
