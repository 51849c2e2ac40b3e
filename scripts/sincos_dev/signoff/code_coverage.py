"""Verilator's line, branch and toggle coverage, merged over every instance and build."""

import re
import shutil
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from sincos_dev.signoff.checkout import (
    DATA,
    OUTPUT,
    ROOT,
    bench_sources,
    digest,
    read_cache,
    read_entries,
    read_toml,
    write_json,
)
from sincos_dev.signoff.outcome import Outcome, Table, share
from sincos_dev.signoff.pytest_run import local_workers, run_pytest
from sincos_tb.toolchain import rtl_sources
from sincos_tools.errors import InputError

LEAST_PERCENT = {"line": 100, "branch": 100, "toggle": 95}

_FLAGS = "--coverage-line --coverage-toggle --coverage-max-width 4096 -MAKEFLAGS OPT_FAST=-O1"
_RECORD = re.compile(r"^C '(.*)' (\d+)$", re.MULTILINE)
_FIELD = re.compile("\x01([^\x02]+)\x02([^\x01]*)")
_PORT = re.compile(r"\b(input|output) ")  # a module with none only checks parameters
_FUNCTION = re.compile(r"^ *function\b[^(;]*?(\w+) *[(;].*?endfunction", re.MULTILINE | re.DOTALL)


class Point(NamedTuple):
    kind: str
    file: str
    line: int
    column: int
    name: str  # the arm of a branch, or a signal's bit and the way it changes

    @property
    def signal(self) -> str:
        return re.sub(r"\[\d+\]|:.*", "", self.name).rpartition(".")[2]


def read_points(files: Iterable[Path]) -> Counter[Point]:
    """The hits of each point of the RTL. A bench's own modules are left out."""
    records: Counter[str] = Counter()
    for path in files:
        for record, hits in _RECORD.findall(path.read_text()):
            records[record] += int(hits)
    points: Counter[Point] = Counter()
    for record, hits in records.items():
        field = dict(_FIELD.findall(record))
        folder, _, file = field["f"].rpartition("/")
        if folder == "rtl":
            points[Point(field["t"], file, int(field["l"]), int(field["n"]), field["o"])] += hits
    return points


def run_code_coverage(jobs: int) -> Outcome:
    settings = DATA / "code_coverage.toml"
    waivers = read_entries(settings, "waiver", ["file", "reason"])
    gaps = []
    counts: list[Path] = []
    for tests in read_toml(settings)["tests"]:
        folder = OUTPUT / "code-coverage" / re.sub(r"\W+", "-", tests.rpartition("/")[2])
        if not _collect(tests, folder, jobs):
            gaps.append(f"{tests} did not pass while its coverage was measured")
        counts += folder.glob("*.dat")
    rtl = {path.name: path.read_text() for path in rtl_sources()}
    outcome = judge(read_points(counts), waivers, rtl)
    outcome.gaps[:0] = gaps
    return outcome


def _collect(tests: str, folder: Path, jobs: int) -> bool:
    """Whether they passed. If so, their counts are kept until a source changes."""
    file = ROOT / tests.partition("::")[0]
    if not file.is_file():
        raise InputError(f"code_coverage.toml: there is no {file}")
    key = digest(_FLAGS, tests, file, *rtl_sources(), *bench_sources())
    if read_cache(folder / "passed.json").get("key") == key:
        return True
    shutil.rmtree(folder, ignore_errors=True)
    environment = {"SINCOS_VERILATOR_FLAGS": _FLAGS, "SINCOS_CODE_COVERAGE": str(folder)}
    options = [*local_workers(jobs), "-k", "verilator", "-m", "not slow"]
    if run_pytest(folder / "results", tests, *options, environment=environment):
        return False
    write_json(folder / "passed.json", {"key": key})
    return True


def judge(
    points: Mapping[Point, int], waivers: Sequence[Mapping[str, Any]], rtl: Mapping[str, str]
) -> Outcome:
    """A waiver removes the points that it names and that were not hit."""
    holes = {point for point, hits in points.items() if not hits}
    countable = {file for file, source in rtl.items() if _PORT.search(source)}
    gaps = [f"no test builds {file}" for file in sorted(countable - {p.file for p in points})]
    waived: set[Point] = set()
    waiver_rows = []
    for waiver in waivers:
        excused = _excused(waiver, holes, rtl.get(waiver["file"], ""))
        gaps += [
            f"stale waiver: {waiver['file']}, {what}" for what, of in excused.items() if not of
        ]
        waived |= (covered := set().union(*excused.values()))
        waiver_rows.append(
            [waiver["file"], ", ".join(excused), str(len(covered)), waiver["reason"]]
        )
    holes -= waived

    def count(kind: str, file: str | None = None) -> tuple[int, int]:
        chosen = [
            p for p in points if p.kind == kind and file in (None, p.file) and p not in waived
        ]
        return sum(p not in holes for p in chosen), len(chosen)

    figures = []
    for kind, least in LEAST_PERCENT.items():
        hit, all_points = count(kind)
        figures.append(
            f"{kind} {share(hit, all_points)}, {sum(p.kind == kind for p in waived)} waived"
        )
        if 100 * hit < least * all_points:
            gaps.append(f"{kind} coverage is under {least} %")
    gaps += [f"not run: {p.file}:{p.line} ({p.name})" for p in sorted(holes) if p.kind != "toggle"]

    by_file = [[file, *(share(*count(kind, file)) for kind in LEAST_PERCENT)] for file in rtl]
    tables = [
        Table("Waivers", ["file", "what", "points", "reason"], waiver_rows),
        Table("By file", ["file", *LEAST_PERCENT], by_file, folded=True),
        Table("Toggles not seen", ["file", "signal", "points"], _still_signals(holes), folded=True),
    ]
    return Outcome("Code coverage", "; ".join(figures), gaps, tables)


def _excused(waiver: Mapping[str, Any], holes: set[Point], source: str) -> dict[str, set[Point]]:
    """The holes that each name in the waiver stands for."""
    own = [point for point in holes if point.file == waiver["file"]]
    bodies = {
        found[1]: range(*(source.count("\n", 0, at) + n for n, at in enumerate(found.span(), 1)))
        for found in _FUNCTION.finditer(source)
    }
    lines = dict(enumerate(source.splitlines(), 1))
    excused = {}
    for name in waiver.get("functions", ()):
        excused[f"{name}()"] = {p for p in own if p.line in bodies.get(name, ())}
    for name in waiver.get("signals", ()):
        excused[name] = {p for p in own if p.kind == "toggle" and p.signal == name}
    for code in waiver.get("lines", ()):
        excused[code] = {p for p in own if p.kind != "toggle" and code in lines.get(p.line, "")}
    if not excused:
        raise InputError(f"a waiver for {waiver['file']} names no functions, signals or lines")
    return excused


def _still_signals(holes: Iterable[Point]) -> list[list[str]]:
    counts: dict[tuple[str, str], int] = defaultdict(int)
    for point in holes:
        if point.kind == "toggle":
            counts[point.file, point.signal] += 1
    return [[*where, str(count)] for where, count in sorted(counts.items())]
