"""Imports run one way, and a user's command loads nothing that only a bench needs."""

import ast
import subprocess
import sys
import tomllib
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest

from sincos_dev.signoff.checkout import ROOT

LAYERS = ["sincos_models", "sincos_tb", "sincos_tools", "sincos_dev"]


def imported_packages(source):
    for node in ast.walk(ast.parse(source.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module:
            yield node.module.partition(".")[0]


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_a_package_imports_none_above_it(layer):
    above = set(LAYERS[LAYERS.index(layer) + 1 :])
    sources = list(Path(find_spec(layer).origin).parent.rglob("*.py"))
    assert sources
    assert [source for source in sources if above & set(imported_packages(source))] == []


def test_the_wheel_leaves_out_the_maintainers_tools():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    assert [Path(package).name for package in packages] == LAYERS[:-1]


def test_replay_imports_neither_pyuvm_nor_cocotb(tmp_path):
    script = """
import sys
from sincos_tools.cli import main
assert main(["simulate", "constant", "-o", "in.csv"]) == 0
assert main(["replay", "in.csv", "--codes", "--sim", "verilator", "--report", "out.html"]) == 0
loaded = [name for name in sys.modules if name.startswith(("pyuvm", "cocotb", "sincos_tb.uvm"))]
assert not loaded, loaded
"""
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr


def test_a_short_name_is_the_module_itself():
    assert import_module("sincos_models.motion") is import_module("sincos_models.signal.motion")
    assert find_spec("sincos_models.no_such_model") is None
