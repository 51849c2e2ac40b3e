"""Put each mutant to the tests that could see it, the likeliest first, until one catches it."""

import os
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple
from unittest.mock import patch

import pytest

from sincos_dev.signoff.checkout import (
    DATA,
    ROOT,
    bench_sources,
    digest,
    read_cache,
    read_entries,
    write_json,
)
from sincos_dev.signoff.junit import matches
from sincos_dev.signoff.mutation.copies import with_switch, write_rtl
from sincos_dev.signoff.mutation.mutants import Mutant
from sincos_dev.signoff.mutation.trial import CAUGHT, Trials, Verdict
from sincos_tb.toolchain import ToolError, rtl_sources
from sincos_tools.errors import InputError


@dataclass(frozen=True)
class Hunter:
    """Tests of the regression, as tb/signoff/mutation.toml describes them."""

    tests: Sequence[str]  # patterns, from tb/tests
    top: str
    without: Sequence[str] = ()

    def files(self) -> set[str]:
        left_out = {path for module in self.without for path in rtl_sources(module)}
        return {path.name for path in rtl_sources(self.top) if path not in left_out}


def read_hunters() -> list[Hunter]:
    entries = read_entries(DATA / "mutation.toml", "hunter", ["tests", "top"])
    return [Hunter(**entry) for entry in entries]


class Catch(NamedTuple):
    test: str
    message: str


class Campaign:
    def __init__(
        self,
        rtl: Mapping[str, str],
        mutants: Sequence[Mutant],
        hunters: Sequence[Hunter],
        folder: Path,
        jobs: int,
    ) -> None:
        self._mutants = mutants
        self._rounds = [(each, f"tb/tests/{tests}") for each in hunters for tests in each.tests]
        self._trials = Trials(rtl, write_rtl(with_switch(rtl, mutants), folder / "rtl"), jobs)
        self._cache_file = folder / "verdicts.json"
        self._cache: dict[str, dict[str, list[str]]] = read_cache(self._cache_file)
        self._catches: dict[str, Catch] = {}
        self._error: Exception | None = ToolError("pytest could not collect the mutation tests")

    def run(self) -> dict[str, Catch]:
        """By the name of each mutant that was caught."""
        files = sorted({str(ROOT / tests.partition("::")[0]) for _, tests in self._rounds})
        quick = {"SINCOS_VERILATOR_FLAGS": "-MAKEFLAGS OPT_FAST=-O1", "COCOTB_MAX_FAILURES": "1"}
        with tempfile.TemporaryDirectory() as scratch, patch.dict(os.environ, quick):
            # The run folders and coverage of these tests go under the root, and are worth nothing.
            options = [f"--rootdir={scratch}", f"--basetemp={scratch}/tmp", "--capture=sys"]
            options += ["-c", str(ROOT / "pyproject.toml"), "-p", "no:cacheprovider"]
            options += ["-o", "tmp_path_retention_policy=none", "--no-header", "--no-summary"]
            pytest.main([*options, "-qq", *files], [self, self._trials])
        if self._error:
            raise self._error
        return self._catches

    def pytest_report_teststatus(self) -> tuple[str, str, str]:
        return "", "", ""

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if not session.testsfailed:
            try:
                self._hunt(session.items)
                self._error = None
            except (InputError, ToolError) as error:
                self._error = error
        return True

    def _hunt(self, items: Sequence[pytest.Item]) -> None:
        bench, rounds = digest(*bench_sources()), []
        for hunter, tests in self._rounds:
            chosen = [item for item in items if matches(_name(item), tests)]
            if not chosen:
                raise InputError(f"mutation.toml: no test matches {tests}")
            files, key = hunter.files(), digest(bench, chosen[0].path, *rtl_sources(hunter.top))
            prey = [mutant for mutant in self._mutants if mutant.file in files]
            rounds += [(item, key, prey) for item in chosen]
        for item, key, prey in rounds:
            self._try(item, key, prey)

    def _recall(self, mutant: Mutant, item: pytest.Item) -> list[Any]:
        """The digest, result and message of the latest trial."""
        return self._cache.get(mutant.name, {}).get(_name(item), [None] * 3)

    def _try(self, item: pytest.Item, key: str, prey: Sequence[Mutant]) -> None:
        alive = [mutant for mutant in prey if mutant.name not in self._catches]
        untried = [mutant for mutant in alive if self._recall(mutant, item)[0] != key]
        if untried:
            for verdict, mutant in zip(self._trials.run(item, untried), untried, strict=True):
                self._cache.setdefault(mutant.name, {})[_name(item)] = [key, *verdict]
                write_json(self._cache_file, self._cache)
        for mutant in alive:
            verdict = Verdict(*self._recall(mutant, item)[1:])
            if verdict.result == CAUGHT:
                self._catches[mutant.name] = Catch(_name(item), verdict.message)
        if untried:
            caught = sum(mutant.name in self._catches for mutant in untried)
            print(f"{_name(item)} caught {caught} of {len(untried)}", flush=True)


def _name(item: pytest.Item) -> str:
    return f"{os.path.relpath(item.path, ROOT)}::{item.name}"
