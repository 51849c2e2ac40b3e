"""One qualification from start to finish."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from sincos_models.judging.metrics import angle_error
from sincos_models.signal.encoder import Samples
from sincos_models.signal.motion import Floats
from sincos_tb.backends.isolated import IsolatedHarness
from sincos_tb.stimulus.idle import idle_gaps
from sincos_tools.atomic import atomic_output, check_outputs
from sincos_tools.errors import InputError
from sincos_tools.progress import progress
from sincos_tools.qualifying import figures
from sincos_tools.qualifying.design_file import check_names
from sincos_tools.qualifying.design_run import DesignRun, join, open_design
from sincos_tools.qualifying.junit import junit_text
from sincos_tools.qualifying.pairing import Misbehaviour
from sincos_tools.qualifying.scenarios import Case, cases
from sincos_tools.qualifying.trial import Trial, try_out
from sincos_tools.qualifying.wiring import Wiring, about, wire_design
from sincos_tools.qualifying.wording import Summary, verdict

SUMMARY_FORMAT = 1

Name = str | PathLike[str]


@dataclass(frozen=True)
class Qualification:
    summary: Summary  # what --json prints
    errors: dict[str, dict[str, Floats]]  # degrees at each sample, by scenario and method

    @property
    def passed(self) -> bool:
        return self.summary["passed"]


def qualify(
    design: Name,
    *,
    sim: str = "verilator",
    only: Iterable[str] | str | None = None,
    junit: Name | None = None,
    report: Name | None = None,
    waves: Name | None = None,
) -> Qualification:
    """Run the RTL that a design file names through the scenarios. `waves` is a folder."""
    wiring = wire_design(design, sim)
    file = wiring.file
    known = cases(file.adc_bits, file.settling_lines)
    with about(design):
        check_names(file.limits, known, "[limits] there is no scenario {}")
    names = [only] if isinstance(only, str) else list(only or known)
    check_names(names, known, "--only: there is no scenario {}")
    chosen = {name: case for name, case in known.items() if name in names}
    check_outputs([Path(path) for path in (junit, report) if path], wiring.files)
    dumps = _dump_paths(Path(waves), chosen) if waves else {}

    outcomes, errors = {}, {}
    with open_design(wiring) as harness, progress(file.top, len(chosen), " scenarios") as reach:
        trial = try_out(harness, wiring)
        for name, case in chosen.items():
            outcomes[name], errors[name] = _run(harness, wiring, trial, case, dumps.get(name))
            reach(len(outcomes))
        printed = harness.printed()
    left_out = ", ".join(name for name in file.limits if name not in chosen)
    summary = {
        "format": SUMMARY_FORMAT,
        "passed": not any(outcome["failures"] for outcome in outcomes.values()),
        "design": str(design),
        "top": file.top,
        "sim": sim,
        "adc_bits": file.adc_bits,
        "angle_bits": wiring.outputs["angle"].bits,
        "scenarios": outcomes,
        "notes": trial.notes + [f"limits that were not checked: {left_out}"] * bool(left_out),
        "printed": printed,
    }
    result = Qualification({"verdict": verdict(summary)} | summary, errors)
    if junit:
        _write(junit, junit_text(result.summary))
    if report:
        from sincos_tools.qualifying.page import render_page  # matplotlib is slow to import

        _write(report, render_page(result.summary, errors))
    return result


def _dump_paths(folder: Path, names: Iterable[str]) -> dict[str, Path]:
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from error
    dumps = {name: folder / f"{name}.fst" for name in names}
    check_outputs(dumps.values())
    return dumps


def _run(
    harness: IsolatedHarness, wiring: Wiring, trial: Trial, case: Case, waves: Path | None
) -> tuple[dict[str, Any], dict[str, Floats]]:
    file, scenario, samples = wiring.file, case.scenario, case.scenario.samples()
    estimates = figures.comparisons(samples)
    problem, latency = trial.silence, None
    if waves or not problem:
        run = DesignRun(harness, wiring, waves)
        run.start_waves()
        try:
            estimates["design"] = _positions(
                run, samples, case.idle if "in_valid" in file.pins else "none"
            )
        except Misbehaviour as found:
            problem = problem or found
            run.end(found.clock)
    if problem:
        estimates.pop("design", None)
    else:
        seen = run.pairing.latencies if trial.response is None else {trial.response}
        latency = {"min": min(seen), "max": max(seen)}

    band = figures.settling_band(samples, scenario.encoder.noise, wiring.outputs["angle"].bits)
    measured = {
        name: figures.measure(row, samples.position, band) for name, row in estimates.items()
    }
    own = measured.pop("design", dict.fromkeys(measured["uncorrected"]))
    limit = file.limits.get(scenario.name)
    failures = {problem.kind: str(problem)} if problem else _misses(own, limit, case)
    outcome = {
        "result": "failed" if failures else "reported" if limit is None else "passed",
        "failures": [{"kind": kind, "message": text} for kind, text in failures.items()],
        "about": case.about,
        "samples": len(samples),
        "limit_deg": limit,
        **own,
        "settling_band_deg": band,
        "latency_clocks": latency,
        **measured,
        "waves": waves and str(waves),
    }
    return outcome, {name: angle_error(row, samples.position) for name, row in estimates.items()}


def _positions(run: DesignRun, samples: Samples, idle: str) -> Floats:
    gaps = idle_gaps(idle, len(samples), np.random.default_rng(0))
    results = join(run.feed(samples.sin, samples.cos, samples.position, gaps), run.finish())
    size, half = np.abs(angle_error(results.position, samples.position)), len(samples) // 2
    run.end(int(results.clocks[half + np.argmax(size[half:])]))
    return results.position


def _misses(own: dict[str, Any], limit: float | None, case: Case) -> dict[str, str]:
    misses = {}
    if limit is not None and own["rms_deg"] > limit:
        misses["limit"] = f"RMS error {own['rms_deg']:.4g} deg is over the limit of {limit:g} deg"
    if limit is not None and own["lost_counts"] and case.countable:
        misses["lost_counts"] = f"lost counts: whole lines are off by up to {own['lost_counts']}"
    return misses


def _write(path: Name, text: str) -> None:
    with atomic_output(Path(path)) as file:
        file.write(text.encode(errors="replace"))
