"""pytest options and fixtures for simulations, and the command that repeats a failure."""

import hashlib
import json
import os
import re
import shlex
from collections import Counter, defaultdict
from collections.abc import Callable, Generator, Mapping, Sequence
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

from sincos_tb.compilers import SIMULATORS, Design
from sincos_tb.mismatch import BenchFailure
from sincos_tb.runner import (
    FUNCTIONAL_COVERAGE_FILE,
    OTHER_SIMULATORS,
    WAVES_FILE,
    collect_garbage_seldom,
    run_cocotb,
)
from sincos_tb.selection import Selection
from sincos_tb.toolchain import ToolError, rtl_dir

_RUN_FOLDERS = pytest.StashKey[list[Path]]()
_HITS = pytest.StashKey[dict[str, Counter[str]]]()


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("sincos").addoption
    add("--sim", choices=SIMULATORS + OTHER_SIMULATORS, help="leave out the tests on the others")
    add("--seed", type=int, default=1, help="seed of all random stimulus (default 1)")
    add("--waves", action="store_true", help="dump FST waves from each simulation")
    add("--show-waves", action="store_true", help="open those of the first failure in GTKWave")
    add("--rtl", metavar="FOLDER", help="test this copy of the RTL")
    add("--coverage-dir", default="build/coverage", help="where functional coverage is collected")


def pytest_configure(config: pytest.Config) -> None:
    collect_garbage_seldom()
    # For the workers and simulators. Its idle threads spin, on cores that other tests need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    config.addinivalue_line("markers", "slow: too long for `make test`; run with SLOW=1")
    config.addinivalue_line("markers", "covers: may count functional coverage; set by its fixtures")
    config.pluginmanager.register(Selection())
    settings.register_profile("repeatable", derandomize=True, deadline=None, database=None)
    settings.load_profile("repeatable")
    if config.option.seed < 0:
        raise pytest.UsageError(f"the seed must not be negative, as {config.option.seed} is")
    # Kept among the options, because a test may change the environment.
    config.option.rtl = config.option.rtl or os.environ.get("SINCOS_RTL")
    if config.option.rtl:
        os.environ["SINCOS_RTL"] = str(Path(config.option.rtl).resolve())
    try:
        rtl_dir()
    except ToolError as error:
        raise pytest.UsageError(str(error)) from None
    if not hasattr(config, "workerinput"):
        config.pluginmanager.register(_CoverageCollector(config))


def pytest_report_header(config: pytest.Config) -> str:
    return f"seed: {config.option.seed}, RTL: {rtl_dir()}"


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    """A test that takes `sim` runs on both simulators, unless it lists its own.

    Only a test that takes `simulate` can run on another one.
    """
    marks = metafunc.definition.iter_markers("parametrize")
    listed = {name for mark in marks for name in re.findall(r"\w+", str(mark.args[0]))}
    if "sim" in metafunc.fixturenames and "sim" not in listed:
        chosen = metafunc.config.option.sim
        foreign = chosen in OTHER_SIMULATORS and "simulate" in metafunc.fixturenames
        metafunc.parametrize("sim", [chosen] if foreign else SIMULATORS)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    for item in items:
        if {"cover", "simulate"} & set(getattr(item, "fixturenames", ())):
            item.add_marker("covers")


@pytest.fixture(scope="session")
def seed(request: pytest.FixtureRequest) -> int:
    return request.config.option.seed


@pytest.fixture
def cover(request: pytest.FixtureRequest) -> Callable[..., None]:
    """`cover(group, *labels)` counts a bin of a coverage group, from outside a simulator."""
    hits = request.node.stash.setdefault(_HITS, defaultdict(Counter))
    return lambda group, *labels: hits[group].update([", ".join(labels)])


def _new_run_folder(request: pytest.FixtureRequest) -> Path:
    folders = request.node.stash.setdefault(_RUN_FOLDERS, [])
    name = _slug(request.node.nodeid, request.config)
    name += f"-{len(folders) + 1}" if folders else ""
    folders.append(request.config.rootpath / "build" / "sim" / name)
    return folders[-1]


@pytest.fixture
def rng(request: pytest.FixtureRequest, seed: int) -> np.random.Generator:
    """Random numbers that follow from the seed and the test's name alone."""
    return np.random.default_rng([seed, *request.node.name.encode()])


@pytest.fixture
def waves_file(request: pytest.FixtureRequest) -> Path | None:
    """Where a test without cocotb should dump its waves, if they were asked for."""
    if not request.config.option.waves:
        return None
    folder = _new_run_folder(request)
    folder.mkdir(parents=True, exist_ok=True)
    return folder / WAVES_FILE


class Simulate:
    """Runs cocotb tests for one pytest test, with the simulator, seed and waves it asks for."""

    def __init__(self, request: pytest.FixtureRequest, sim: str) -> None:
        self.sim = sim
        self.seed: int = request.config.option.seed
        self.waves: bool = request.config.option.waves
        self.folder: Path | None = None  # of the latest run, even if it failed
        self._request = request

    def __call__(
        self,
        top: str,
        parameters: Mapping[str, int] | None = None,
        *,
        test: str | Sequence[str] | None = None,
        module: str | None = None,
        arguments: object = None,
        extra_sources: Mapping[str, str] | None = None,
    ) -> Path:
        """Run the cocotb tests of `module` (default: the test's file); return the run's folder."""
        __tracebackhide__ = True
        folder = self.folder = _new_run_folder(self._request)
        run_cocotb(
            Design(top, parameters or {}, extra_sources or {}),
            self.sim,
            module or self._request.module.__name__,
            folder,
            test=test,
            arguments=arguments,
            seed=self.seed,
            waves=self.waves,
        )
        return folder


@pytest.fixture
def simulate(request: pytest.FixtureRequest, sim: str) -> Simulate:
    return Simulate(request, sim)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(
    item: pytest.Item, call: pytest.CallInfo[None]
) -> Generator[None, pytest.TestReport, pytest.TestReport]:
    """What is added to a report reaches the controller from any worker, local or remote."""
    report = yield
    folders = item.stash.get(_RUN_FOLDERS, []) if report.when == "call" else []
    extra = vars(report)
    extra["waves"] = [str(path) for folder in folders for path in folder.glob("*.fst")]
    if report.failed:
        extra["rerun"] = _rerun_commands(item)
        if call.excinfo and call.excinfo.errisinstance(BenchFailure):
            _shorten(report, item, f"{call.excinfo.value}", extra["rerun"])
        elif hasattr(report.longrepr, "addsection"):
            report.longrepr.addsection("to reproduce", extra["rerun"])  # type: ignore[union-attr]
    elif report.passed:
        files = (folder / FUNCTIONAL_COVERAGE_FILE for folder in folders)
        extra["functional_coverage"] = [path.read_text() for path in files if path.is_file()]
        if report.when == "call" and _HITS in item.stash:
            extra["functional_coverage"].append(json.dumps(item.stash[_HITS]))
    return report


def _shorten(report: pytest.TestReport, item: pytest.Item, message: str, rerun: str) -> None:
    """The first mismatch, the test and the seed. All else goes to a file."""
    path = item.config.rootpath / "build" / "sim" / f"{_slug(item.nodeid, item.config)}.txt"
    path.parent.mkdir(parents=True, exist_ok=True)
    captured = (f"---- {title}\n{text}" for title, text in report.sections)
    path.write_text("\n".join([report.longreprtext, *captured]), encoding="utf-8")
    report.sections.clear()
    context = f"test {item.name}, seed {item.config.option.seed}"
    first, _, log = message.partition("\nlog: ")
    files = [f"log: {log}"] * bool(log) + [f"traceback: {path}"]
    report.longrepr = "\n".join(
        [first, context, *files, "to reproduce, and to see the waves:", rerun]
    )


def pytest_terminal_summary(terminalreporter: pytest.TerminalReporter) -> None:
    reports = [
        r for kind in ("failed", "error", "passed") for r in terminalreporter.getreports(kind)
    ]
    waves = [path for report in reports for path in getattr(report, "waves", ())]
    reruns = [report.rerun for report in reports if hasattr(report, "rerun")]
    for title, lines in (
        ("waves", waves if terminalreporter.config.option.waves else []),
        ("to reproduce, and to see the waves", reruns),
    ):
        if lines:
            terminalreporter.section(title)
            terminalreporter.write_line("\n".join(lines))
    for report in reports:
        # Each failure is printed by now. In CI, pytest's short summary would repeat all of it.
        if hasattr(report, "rerun") and isinstance(report.longrepr, str):
            report.longrepr = report.longrepr.partition("\n")[0]
    if terminalreporter.config.option.show_waves:
        from sincos_tb.viewer import show

        if waves:
            show(Path(waves[0]))
        else:
            terminalreporter.write_line("none of these tests dumps waves")


def _rerun_commands(item: pytest.Item) -> str:
    option = item.config.option
    words = f"K={shlex.quote(item.nodeid)} SEED={option.seed}"
    words += f" RTL={shlex.quote(option.rtl)}" if option.rtl else ""
    words += f" SIM={option.sim}" if option.sim in OTHER_SIMULATORS else ""
    return f"make test {words}\nmake waves {words}"


def _slug(nodeid: str, config: pytest.Config) -> str:
    """A readable file name that no other test, seed or copy of the RTL shares."""
    name = re.sub(r"\W+", "-", nodeid.partition("::")[2]).strip("-")[:80]
    digest = hashlib.sha256(f"{nodeid} {config.option.rtl}".encode()).hexdigest()
    return f"{name}-seed{config.option.seed}-{digest[:6]}"


class _CoverageCollector:
    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._folder = config.rootpath / config.option.coverage_dir

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        for run, counts in enumerate(getattr(report, "functional_coverage", ())):
            self._folder.mkdir(parents=True, exist_ok=True)
            (self._folder / f"{_slug(report.nodeid, self._config)}-{run}.json").write_text(counts)
