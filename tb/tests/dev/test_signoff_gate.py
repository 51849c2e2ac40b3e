"""The test plan, the report and the workflow, and that the sign-off fails on any gap."""

import re
import sys

import pytest
import yaml

from sincos_dev.signoff import formal, stages
from sincos_dev.signoff.checkout import DATA, ROOT, read_entries, read_toml
from sincos_dev.signoff.junit import FAILED, PASSED, SKIPPED, Result, matches
from sincos_dev.signoff.mutation.campaign import read_hunters
from sincos_dev.signoff.outcome import Outcome
from sincos_dev.signoff.plan import judge_plan, read_plan
from sincos_tb.toolchain import rtl_sources, run_tool
from sincos_tools.errors import InputError

FEATURE = {"name": "f", "area": "a", "stimulus": "s", "check": "c", "tests": ["x.py::test_a"]}


def test_the_plan_the_hunters_and_code_coverage_name_only_quick_tests_that_exist():
    named = [*(each["tests"] for each in read_plan()), *(each.tests for each in read_hunters())]
    patterns = [f"tb/tests/{pattern}" for tests in named for pattern in tests]
    patterns += read_toml(DATA / "code_coverage.toml")["tests"]
    collect = [sys.executable, "-m", "pytest", "--collect-only", "-q", "-m", "not slow"]
    tests = run_tool(collect, ROOT).splitlines()
    assert [p for p in patterns if not any(matches(test, p) for test in tests)] == []


def test_the_plan_names_each_proof():
    proofs = {proof for feature in read_plan() for proof in feature.get("proofs", ())}
    assert proofs == {path.stem for path in formal.PROOFS.glob("*.sby")}


def test_some_hunter_sees_each_rtl_file():
    seen = {file for hunter in read_hunters() for file in hunter.files()}
    assert seen == {path.name for path in rtl_sources()}


@pytest.mark.parametrize(
    ("results", "gaps"),
    [
        ({"test_a[1]": PASSED, "test_a[2]": SKIPPED, "test_b": FAILED}, []),
        ({"test_a[1]": PASSED, "test_a[2]": FAILED}, ["f: x.py::test_a failed"]),
        ({"test_a": SKIPPED}, ["f: no test x.py::test_a passed"]),
        ({"test_another": PASSED}, ["f: no test x.py::test_a passed"]),
    ],
)
def test_a_feature_needs_a_test_that_passes(results, gaps):
    results = [Result(f"tb/tests/x.py::{name}", status) for name, status in results.items()]
    assert judge_plan("", [FEATURE], results, set()).gaps == gaps


def test_a_feature_needs_its_proofs():
    feature, results = FEATURE | {"proofs": ["p"]}, [Result("tb/tests/x.py::test_a", PASSED)]
    assert judge_plan("", [feature], results, {"p"}).gaps == []
    assert judge_plan("", [feature], results, {"q"}).gaps == ["f: the proof p did not pass"]


def test_an_entry_without_its_reason_is_refused(tmp_path):
    (tmp_path / "w.toml").write_text('[[waiver]]\nfile = "a.v"\nreason = ""')
    with pytest.raises(InputError, match="waiver 1 has no reason"):
        read_entries(tmp_path / "w.toml", "waiver", ["file", "reason"])


def test_a_broken_copy_that_breaks_nothing_is_refused():
    with pytest.raises(InputError, match="does not read `no such text` exactly once"):
        formal.broken_job("count", "count_is_the_shafts", "sincos_count.v", "no such text", "0")


STAGES = ["_run_tests", "judge_plan", "functional_coverage", "run_code_coverage"]
STAGES += ["run_mutation", "run_formal"]


@pytest.mark.parametrize("failing", [None, *STAGES])
def test_any_stage_fails_the_sign_off_and_shows_in_the_report(failing, tmp_path, monkeypatch):
    def broken(*_):
        raise InputError("<b>no</b> results")

    for name in STAGES:
        monkeypatch.setattr(stages, name, lambda *_: Outcome("Stage", "all is well", []))
    if failing:
        monkeypatch.setattr(stages, failing, broken)
    monkeypatch.setattr(stages, "_results", list)
    monkeypatch.setattr(stages, "REPORT", tmp_path / "report.html")
    assert stages.sign_off(jobs=1, slow=False, page=None) == bool(failing)
    page = (tmp_path / "report.html").read_text()
    assert ("Sign-off passed" in page) != ("&lt;b&gt;no&lt;/b&gt; results" in page)
    assert ("Sign-off failed" in page) == bool(failing)
    assert not re.search(r'src=|href="[^#]|url\(', page)


def test_the_workflow_calls_targets_that_exist():
    makefiles = "".join(path.read_text() for path in [ROOT / "Makefile", *ROOT.glob("mk/*.mk")])
    jobs = yaml.safe_load((ROOT / ".github" / "workflows" / "ci.yml").read_text())["jobs"]
    commands = "\n".join(step.get("run", "") for job in jobs.values() for step in job["steps"])
    called = set(re.findall(r"\bmake ([a-z-]+)", commands))
    assert {"regress", "regress-merge", "signoff"} <= called
    assert called <= set(re.findall(r"^([a-z-]+):", makefiles, re.MULTILINE))
    assert ".ci/run" in commands
