"""The whole sign-off. A stage that breaks is a gap, and the others still run."""

from collections.abc import Callable
from pathlib import Path

from sincos_dev.pages import replace_section
from sincos_dev.signoff.checkout import (
    OUTPUT,
    ROOT,
    digest,
    read_cache,
    sources,
    write_json,
)
from sincos_dev.signoff.code_coverage import run_code_coverage
from sincos_dev.signoff.formal import passed_proofs, run_formal
from sincos_dev.signoff.junit import FAILED, PASSED, Result, read_results, tally
from sincos_dev.signoff.mutation.score import run_mutation
from sincos_dev.signoff.outcome import Outcome, Table
from sincos_dev.signoff.plan import judge_plan, read_plan
from sincos_dev.signoff.pytest_run import functional_coverage, local_workers, run_pytest
from sincos_dev.signoff.report import write_report
from sincos_tb.toolchain import ToolError, rtl_sources
from sincos_tools.errors import InputError
from sincos_tools.markdown import markdown_table

REPORT = OUTPUT / "report.html"
_TESTS = OUTPUT / "tests"
_INITIAL_STATE = "initial state"  # an area of the test plan
_TESTED = ("models", "tb", "scripts", "docs", "examples", "registers", "mk", ".ci", ".github")
_TESTED_FILES = ("Makefile", "README.md", "pyproject.toml", "requirements.txt")


def sign_off(jobs: int, slow: bool, page: Path | None, mutants: int | None = None) -> int:
    REPORT.unlink(missing_ok=True)  # an interrupted run must not leave the last one's verdict
    features = read_plan()
    state = [feature for feature in features if feature["area"] == _INITIAL_STATE]

    tests = _guarded("Tests", lambda: _run_tests(jobs, slow))
    proofs = _guarded("Proofs", lambda: run_formal(jobs))

    def planned(title: str, chosen: list) -> Outcome:
        return _guarded(title, lambda: judge_plan(title, chosen, _results(), passed_proofs(proofs)))

    outcomes = [
        tests,
        planned("Test plan", features),
        planned("X and initial state", state),
        _guarded(
            "Functional coverage", lambda: functional_coverage([_TESTS], _TESTS / "bins.json")
        ),
        _guarded("Code coverage", lambda: run_code_coverage(jobs)),
        _guarded("Mutation", lambda: run_mutation(jobs, mutants)),
        proofs,
    ]
    write_report(REPORT, outcomes)
    failed = max([outcome.show() for outcome in outcomes])
    if page:
        rows = [[o.title, o.summary, f"{len(o.gaps)} gaps" if o.gaps else "met"] for o in outcomes]
        replace_section(page, "figures", markdown_table(["stage", "measured", "verdict"], rows))
    print(f"sign-off {'FAILED' if failed else 'passed'}: {REPORT}")
    return failed


def _guarded(title: str, stage: Callable[[], Outcome]) -> Outcome:
    print(f"== {title}", flush=True)
    try:
        return stage()
    except (InputError, ToolError) as error:
        return Outcome(title, "could not be run", [str(error)])


def _results() -> list[Result]:
    return read_results(_TESTS / "junit.xml")


def _run_tests(jobs: int, slow: bool) -> Outcome:
    """A pass is kept until a file changes that a test could read."""
    files = [path for path in sources(*_TESTED) if path != ROOT / "docs" / "signoff.md"]
    key = digest(slow, *rtl_sources(), *files, *(ROOT / name for name in _TESTED_FILES))
    status = 0
    if read_cache(_TESTS / "passed.json").get("key") != key:
        status = run_pytest(_TESTS, *local_workers(jobs), *([] if slow else ["-m", "not slow"]))
        if status == 0:
            write_json(_TESTS / "passed.json", {"key": key})
    results = _results()
    gaps = [f"{result.test}: {result.message}" for result in results if result.status == FAILED]
    if status and not gaps:
        gaps.append(f"pytest ended with status {status}")
    rows = [list(result) for result in results if result.status != PASSED]
    summary = f"{tally(results)}, {'with' if slow else 'without'} the slow tests"
    return Outcome("Tests", summary, gaps, [Table("Not passed", ["test", "result", "why"], rows)])
