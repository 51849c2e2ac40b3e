"""Targets A, C1, L, N, R and S on the RTL, beside the other methods."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context

import numpy as np
from tqdm import tqdm

from sincos_dev.benchmark.rivals import RIVALS
from sincos_models.catalogue.accuracy import CORDIC_LIMITS
from sincos_models.catalogue.known_misses import is_listed
from sincos_models.catalogue.standing import Run, standing
from sincos_models.judging import baselines, metrics
from sincos_models.judging.error_tally import ERROR_FIGURES
from sincos_models.judging.evaluate import Measurement, Verdict, evaluate, evaluate_method
from sincos_models.judging.expectations import Figure
from sincos_models.judging.scenario import Scenario
from sincos_tb.backends import open_cordic, open_core
from sincos_tb.lockstep import Lockstep
from sincos_tools.markdown import markdown_table
from sincos_tools.targets import benchmark_cases

CORE = "core"
_NEAR_FIXED = "RMS / (fixed ellipse's + 0.05°)"
_LONGEST_FOR_RIVALS = 10_000_000  # samples

Results = dict[str, Verdict]  # of one scenario, by method


@dataclass(frozen=True)
class Row:
    """The worst `figure` in the steps labelled `step`, over the scenarios that match `names`."""

    names: str
    meaning: str
    step: str
    figure: Figure

    @property
    def group(self) -> str:
        return self.names.partition("-")[0]

    def worst(self, verdicts: Sequence[Verdict]) -> Measurement | None:
        found = [
            measurement
            for verdict in verdicts
            if re.match(self.names, verdict.scenario.name)
            for measurement in verdict.measurements
            if re.fullmatch(self.step, measurement.step)
            and measurement.expectation.figure == self.figure
        ]
        return max(found, key=_badness, default=None)


def _badness(measurement: Measurement) -> float:
    value = -measurement.value if measurement.expectation.at_least else measurement.value
    return float(np.nan_to_num(value, nan=np.inf))


def _both(target: str, meaning: str, step: str, figure: Figure, case: str = "") -> Iterator[Row]:
    for core in ("hec", "ihec"):
        yield Row(f"{target}-{core}-{case}", f"{core.upper()}, {meaning}", step, figure)


ROWS = (
    Row("A1", "HEC, constant: peak once settled", "settled|at the floor", "peak"),
    Row("A1", "HEC, constant: RMS / floor", "at the floor", "rms"),
    Row("A2-hec-64", "HEC, paper: RMS at 64 samples per line", "settled", "rms"),
    Row("A2-hec-32", "HEC, paper: RMS at 32", "settled", "rms"),
    Row("A3", "IHEC, paper: RMS in revolution 5", "revolution 5", "rms"),
    Row("A3", "IHEC, paper: RMS in revolution 12", "revolution 12", "rms"),
    Row("A4", "IHEC, paper: RMS reversed / RMS before", "reversed", "rms"),
    Row("A5", "IHEC, bench: RMS / floor in revolution 5", "revolution 5", "rms"),
    Row("A5", "IHEC, bench: peak in revolution 5", "revolution 5", "peak"),
    Row("A6", "IHEC, paper: RMS at 3.3 samples per line", "top speed", "rms"),
    *_both("R1", "peak after 2 million samples that teach nothing", "next line", "peak"),
    *_both("R2", "peak after a cold start on large errors", "settled", "peak", "(?!corner)"),
    Row(r"R2-\w+-(?!corner)", "both: counts lost in that cold start", ".*", "lost_counts"),
    Row("R2-.*corner", "both: peak after a fast start in a corner", "settled", "peak"),
    Row("R2-.*corner", "both: counts lost in that start", ".*", "lost_counts"),
    Row("R3", "both: lines from a broken cable to `fault`", "outage", "lines_to_fault"),
    *_both("R3", "peak from 8 samples after the signal returns", "recovered", "peak"),
    *_both("R4", "2 % third harmonic: RMS", "settled", "rms"),
    Row("R5-.*-(jerky|short|long)", "both: counts lost in random motion", ".*", "lost_counts"),
    *_both("S1", "amplitudes that change together: RMS / floor", "settled", "rms"),
    *_both("S1b", "dirt: RMS", "settled", "rms"),
    *_both("S2", "harmonics: non-repeating part / fixed ellipse's", "settled", "non_repeating"),
    *_both("S3", "errors too fast to follow: RMS / fixed ellipse's", "settled", "rms"),
    *_both("S4", "swinging from cold: RMS / (uncorrected + 0.05°)", ".*", "rms"),
    *_both("S5", "imperfect signal: share of samples locked", "settled", "locked"),
    *_both("S5", "peak error of the estimates while locked", ".*", "misfit_while_locked"),
    *_both("S6", "skew: RMS, less a constant delay", "settled", "rms_less_delay"),
    Row(
        r"L1-\w+-9", "both, line table: RMS at about 9 samples per line", "learned", "rms_less_mean"
    ),
    Row(r"L1-\w+-(?!9)", "both, line table: RMS from 16 on", "learned", "rms_less_mean"),
    Row("L2", "both, line table: RMS in the moves that follow", "moving", "rms_less_mean"),
    Row("L3", "both, line table: RMS if never steady", "later", "rms_less_mean"),
    Row("L4", "both, line table: RMS on a simulated magnet", "learned", "rms_less_mean"),
    *_both("N1", "slow motion in noise: RMS / floor", "settled", "rms"),
    Row("N1", "both: share of samples locked in that noise", "settled", "locked"),
    Row("N2-.*(bursts|lock)", "both: share locked in bursts of noise", "settled", "locked"),
    Row("N2-.*wild", "both: counts lost to one wild sample", "afterwards", "lost_counts"),
    Row("N3", "both, broken input: lines to a fault", "onset", "lines_to_fault"),
    Row("N3", "both, broken input: counts lost with no mark", ".*", "unflagged_lost_counts"),
    Row("N3-.*sound", "both, large errors on short strokes: share flagged", "strokes", "faulty"),
    Row("N4-.*delay", "both, unequal delays: peak at rest", "at rest", "peak"),
    Row("N4-.*filters", "both, unequal filters: peak at rest", "at rest", "peak"),
    Row("N4", "both: RMS in those moves / fixed ellipse's", "moving", "rms"),
    Row("N5", "both: counts moved by false index pulses", ".*", "lost_counts"),
    Row("N5", "both: peak among false pulses, and after a repair", ".*", "peak"),
    Row("N6", "both, short strokes from reset: RMS / (uncorrected + 0.05°)", "cold", "rms"),
    Row("N6", "both, strokes of 1.2 lines, flat level: RMS / floor", "settled", "rms"),
    Row("N7", "IHEC, offsets that drift: peak", "drifting", "peak"),
    Row("N8", "both, line table: RMS on a vibrating shaft", "learned", "rms_less_mean"),
    Row("N9", "both, line table: RMS / floor in bursty noise", ".*", "rms_less_mean"),
    Row("N10", "both, line table: RMS after cogging at two speeds", ".*", "rms_less_mean"),
    Row("C1-.*(powered|reversing)", "both, comparators: RMS / floor", "settled", "rms"),
    Row("C1-.*roll_off", "both, comparators: RMS under roll-off", "settled", "rms"),
    Row("C1", "both, comparators: share locked", ".*", "locked"),
    Row("C1", "both, comparators: counts lost", ".*", "lost_counts"),
    Row("dead", "both: channel dead from power-up: share flagged", ".*", "faulty"),
    Row("dead", "both: channel dead from power-up: share homed", ".*", "homed"),
    Row("restore", "IHEC, restored: RMS / fixed ellipse's", "before the index", "rms"),
    *(
        Row(f"found-{names}", meaning, "settled|cold", "rms")
        for names, meaning in {
            r"\w+-(roll_off|dirt_4)": f"both, a steep level on short strokes: {_NEAR_FIXED}",
            r"\w+-(slight|dirt_1)": f"both, a gentle level on strokes of a line: {_NEAR_FIXED}",
            r"\w+-noisy_creep": "both, creeping in 5 % of noise: RMS / floor",
            "ihec-(step|small_step|supply)": f"IHEC, a level that could mislead it: {_NEAR_FIXED}",
            "ihec-defect": "IHEC, a defect under supply ripple: RMS / fixed ellipse's",
            r"\w+-cold_roll_off": "both, roll-off on short strokes from reset: "
            "RMS / (uncorrected + 0.05°)",
            r"\w+-first_lines": "both, perfect encoder, from reset: RMS / (uncorrected + 0.05°)",
        }.items()
    ),
)
GROUPS = {row.group for row in ROWS}


def measure_scenario(job: tuple[Scenario, str, bool]) -> Results:
    scenario, sim, with_rivals = job
    with open_core(scenario.config, scenario.settings, sim=sim) as core:
        results = {CORE: evaluate(scenario, Lockstep(core))}
    figures = {wanted.figure for step in scenario.steps for wanted in step.expect}
    for name, prepare in RIVALS.items():
        if with_rivals and figures.intersection(ERROR_FIGURES) and (method := prepare(scenario)):
            results[name] = evaluate_method(scenario, method)
    return results


def cases() -> list[tuple[int, Scenario]]:
    return [
        (seed, scenario)
        for seed, scenario in benchmark_cases()
        if scenario.group in GROUPS or is_listed(scenario.name, seed)
    ]


def measure(sim: str) -> list[tuple[int, Results]]:
    """Each with its seed. The rivals run on the stated signals."""
    chosen = sorted(cases(), key=lambda case: -case[1].length)  # so the processes end together
    jobs = [(each, sim, seed == 0 and each.length <= _LONGEST_FOR_RIVALS) for seed, each in chosen]
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        results = tqdm(pool.map(measure_scenario, jobs), "scenarios", len(jobs), disable=None)
        return [(seed, each) for (seed, _), each in zip(chosen, results, strict=True)]


def cordic_error(sim: str) -> tuple[float, float]:
    """A7: peak and RMS in LSB of the 18-bit angle, on a circle of 0.8 of 16 bits."""
    turn = np.random.default_rng(0).uniform(0, 2 * np.pi, 2_000_000)
    x, y = np.rint(0.8 * 2**15 * np.stack([np.cos(turn), np.sin(turn)])).astype(np.int64)
    with open_cordic(16, 18, sim) as cordic:
        angle = cordic.run(x, y)["out_angle"] / 2**18
    error = metrics.angle_error(angle, baselines.angle(y, x)) / 360 * 2**18
    return metrics.peak(error), metrics.rms(error)


def _cell(measurement: Measurement, value: float) -> str:
    wanted = measurement.expectation
    angle = wanted.figure in (*ERROR_FIGURES, "misfit_while_locked")
    unit = "°" if angle and not wanted.per else ""
    return (f"{value:.3g}" if value < 1000 else f"{value:.0f}") + unit


def verdict_cell(text: str, met: bool) -> str:
    return f"**{text}**" if met else f"**{text}, missed**"


def tally(run: Run, stated: bool) -> tuple[str, bool]:
    """A list item that counts them and gives every miss, and whether only known ones were."""
    known: Counter[str] = Counter()
    failures = []
    run = [(seed, verdict) for seed, verdict in run if (seed == 0) == stated]
    verdicts = [verdict for _, verdict in run]
    for seed, verdict in run:
        found = standing(verdict.scenario.name, seed, verdict.misses)
        known.update(dict.fromkeys((entry.reason for entry in found.known), 1))
        failures += [f"**{verdict.scenario.name}@{seed}**: {each}" for each in found.failures]
    met = sum(not verdict.misses for verdict in verdicts)
    millions = sum(verdict.scenario.length for verdict in verdicts) / 1e6
    lines = [
        f"- With {'the stated' if stated else 'drawn'} numbers, {met} of {len(verdicts)} scenarios "
        f"meet every expectation, over {millions:.0f} million samples that equal the model's bit "
        "for bit.",
        *(f"Known miss, in {count} of them. {reason}." for reason, count in known.items()),
        *failures,
    ]
    return "\n  - ".join(lines), not failures


def table(stated: Sequence[Results], cordic: tuple[float, float]) -> str:
    rows = []
    for row in ROWS:
        worst = {
            method: row.worst([results[method] for results in stated if method in results])
            for method in (CORE, *RIVALS)
        }
        if own := worst.pop(CORE):
            limit = (
                f"{'≥' if own.expectation.at_least else '≤'} {_cell(own, own.expectation.limit)}"
            )
            others = (_cell(each, each.value) if each else "" for each in worst.values())
            result = verdict_cell(_cell(own, own.value), own.met)
            rows.append((row.group, row.meaning, limit, result, *others))
    for name, value, most in zip(("peak", "RMS"), cordic, CORDIC_LIMITS, strict=True):
        result = verdict_cell(f"{value:.3f}", value <= most)
        rows.append(("A7", f"CORDIC: {name}, LSB", f"≤ {most}", result, *[""] * len(RIVALS)))
    rows.sort(key=lambda cells: cells[0])
    return markdown_table(("", "figure", "target", "RTL", *RIVALS), rows)
