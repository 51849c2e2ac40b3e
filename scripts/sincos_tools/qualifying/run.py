"""One qualification from start to finish."""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from sincos_models.signal.motion import Floats
from sincos_tools.atomic import atomic_output, check_outputs
from sincos_tools.errors import InputError
from sincos_tools.progress import progress
from sincos_tools.qualifying.design_file import check_names
from sincos_tools.qualifying.design_run import open_design
from sincos_tools.qualifying.judging import ScenarioRun
from sincos_tools.qualifying.junit import junit_text
from sincos_tools.qualifying.scenarios import Case, cases
from sincos_tools.qualifying.square import SQUARE
from sincos_tools.qualifying.trial import try_out
from sincos_tools.qualifying.wiring import about, wire_design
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
    known: dict[str, Case | None] = {**cases(file.adc_bits, file.settling_lines), SQUARE: None}
    with about(design):
        check_names(file.limits, known, "[limits] there is no scenario {}")
    names = [only] if isinstance(only, str) else list(only or known)
    check_names(names, known, "--only: there is no scenario {}")
    chosen = {name: case for name, case in known.items() if name in names}
    check_outputs([Path(path) for path in (junit, report) if path], wiring.files)
    dumps = _dump_paths(Path(waves), chosen, "vcd" if file.vhdl else "fst") if waves else {}

    outcomes, errors = {}, {}
    with open_design(wiring) as harness, progress(file.top, len(chosen), " scenarios") as reach:
        trial = try_out(harness, wiring)
        for name, case in chosen.items():
            run = ScenarioRun(harness, trial, name, dumps.get(name))
            errors[name] = run.scenario(case) if case else run.square()
            outcomes[name] = run.outcome
            reach(len(outcomes))
        printed = harness.printed()
    left_out = ", ".join(name for name in file.limits if name not in chosen)
    summary = {
        "format": SUMMARY_FORMAT,
        "passed": {each["result"] for each in outcomes.values()} - {"reported"} == {"passed"},
        "design": str(design),
        "top": file.top,
        "sim": wiring.sim,
        "adc_bits": file.adc_bits,
        "angle_bits": wiring.slices["angle"].bits,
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


def _dump_paths(folder: Path, names: Iterable[str], suffix: str) -> dict[str, Path]:
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from error
    dumps = {name: folder / f"{name}.{suffix}" for name in names}
    check_outputs(dumps.values())
    return dumps


def _write(path: Name, text: str) -> None:
    with atomic_output(Path(path)) as file:
        file.write(text.encode(errors="replace"))
