"""Every example in the docs runs as shown: see "Releases and examples" in docs/signoff.md."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from sincos_dev.examples import PAGES, examples_in
from sincos_dev.signoff.checkout import ROOT

SLOW_PAGES = {
    "calibrate.md",
    "captures.md",
    "encoder.md",
    "flash.md",
    "integration.md",
    "learning.md",
    "link.md",
    "qualify.md",
    "replay.md",
    "resolver.md",
    "testing.md",
}
# `make` only expands its recipes here, since most of them would start the tests again.
SHELL = f"""
make() {{ command make --dry-run --directory "{ROOT}" "$@"; }}
"""


def run_examples(page, folder):
    (folder / ".venv").symlink_to(sys.prefix)
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "MAKEFLAGS", "PYTEST_XDIST_WORKER")
    environment = {key: value for key, value in os.environ.items() if key not in hidden}
    environment["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{environment['PATH']}"

    def run(*command):
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, f"{page.name}:\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}"

    own = [example for example in examples_in(page) if not example.test]
    if others := {example.language for example in own} - {"sh", "python"}:
        raise AssertionError(f"{page.name}: no `<!-- tested by ... -->` above its {others}")
    shell, python = ("\n".join(e.code for e in own if e.language == k) for k in ("sh", "python"))
    if shell:
        run("sh", "-exc", SHELL + shell)
    if python:
        (folder / "test_page.py").write_text(python)
        as_tests = ["-m", "pytest", "-p", "sincos_tb.pytest_plugin", "--sim=icarus"]
        run(sys.executable, *as_tests * ("def test_" in python), "test_page.py")


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW_PAGES))
        for name, path in PAGES.items()
        if any(not example.test for example in examples_in(path))
    ],
)
def test_the_examples_of_a_page_run(page, tmp_path):
    run_examples(PAGES[page], tmp_path)


def test_an_example_is_left_only_to_a_test_that_reads_its_page():
    for name, path in PAGES.items():
        for test in {example.test for example in examples_in(path) if example.test}:
            file, _, function = test.partition("::")
            source = (ROOT / "tb" / "tests" / file).read_text()
            assert re.search(rf"^def {function}\(", source, re.MULTILINE), f"{name}: no {test}"
            assert name in source, f"{test} does not read {name}"


@pytest.mark.parametrize(
    "block",
    [
        "sh\nsincos replay --no-such-flag\ntrue",
        "sh\nmake no-such-target",
        "python\nundefined",
        "python\ndef test_it():\n    assert 0",
        "c\nint untested;",
    ],
)
def test_a_broken_example_fails(block, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"Text.\n\n```{block}\n```\n")
    with pytest.raises(AssertionError, match=r"page\.md"):
        run_examples(page, tmp_path)
