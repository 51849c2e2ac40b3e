"""What a user types: the set-up script, and the command that a failure prints."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from sincos_tb.toolchain import rtl_dir

CHECKOUT = Path(__file__).parents[3]
FAILING_TEST = """
import os, pytest
@pytest.mark.slow
@pytest.mark.parametrize("word", ["a b", "a b c"])
def test_fails(sim, seed, word):
    assert (sim, seed, word, os.path.basename(os.environ["SINCOS_RTL"])) != (
        "icarus", 77, "a b", "my rtl"
    )
"""


@pytest.fixture
def make(tmp_path):
    """Runs make in a checkout whose only test is FAILING_TEST."""
    shutil.copy(CHECKOUT / "Makefile", tmp_path)
    shutil.copy(CHECKOUT / "pyproject.toml", tmp_path)
    (tmp_path / "tb/tests").mkdir(parents=True)
    (tmp_path / "tb/tests/test_it.py").write_text(FAILING_TEST)
    outer = ("MAKEFLAGS", "MFLAGS", "SINCOS_RTL", "K", "SIM", "SEED", "RTL", "SLOW", "JOBS")
    env = {k: v for k, v in os.environ.items() if k not in outer and not k.startswith("PYTEST_")}

    def run(*words, **variables):
        command = ["make", "--old-file=setup", f"PY={sys.executable}", *words]
        return subprocess.run(
            command, cwd=tmp_path, env=env | variables, capture_output=True, text=True
        ).stdout

    return run


def test_bytecode_is_cached_where_the_machine_turns_that_off(make, tmp_path):
    make("test", "JOBS=0", PYTHONDONTWRITEBYTECODE="1", PYTHONPYCACHEPREFIX="")
    assert list(tmp_path.glob("tb/tests/__pycache__/test_it.*.pyc"))


def test_the_printed_command_repeats_that_failure_alone(make, tmp_path):
    shutil.copytree(rtl_dir(), tmp_path / "my rtl")
    first = make("test", "SEED=77", "RTL=my rtl", "SLOW=1", "SIM=icarus", "JOBS=0")
    assert "1 failed, 1 passed" in first
    printed = re.findall(r"^make (test .*)", first, re.MULTILINE)[-1]
    assert printed in (tmp_path / "build/junit.xml").read_text()
    assert "= 1 failed in" in make(*shlex.split(printed))


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["K=test_fials", "JOBS=0"], "no test has a name that matches K=test_fials.*: test_fails"),
        (["K=icarus", "JOBS=0"], "K=icarus matches only slow tests, 2 of them: add SLOW=1"),
        (
            ["K=alone", "SIM=icarus", "JOBS=1"],
            r"leaves out 1 tests .* verilator:\n +1 in tb/tests/",
        ),
        (["SLOW=1", "SIM=icarus", "JOBS=0"], r"leaves out 1 tests (?s:.*) 2 passed"),
    ],
    ids=["misspelt", "slow", "other-simulator", "both-simulators"],
)
@pytest.mark.slow
def test_what_is_not_run_is_explained(make, tmp_path, words, message):
    (tmp_path / "tb/tests/test_more.py").write_text(
        'import pytest\n@pytest.mark.parametrize("sim", ["verilator"])\ndef test_alone(sim): ...'
    )
    assert re.search(message, make("test", *words, SINCOS_RTL=str(rtl_dir())))


@pytest.fixture
def set_up(tmp_path):
    """Runs the script on a machine that has only these stand-ins, each a line of shell."""

    def run(**programs):
        present = dict.fromkeys(
            ("python3", "c++", "iverilog", "ghdl", "perl", "git", "ccache"), "true"
        )
        present |= {"id": "echo 0", "env": 'shift; "$@"', "apt-get": 'echo "ran apt-get $*"'}
        for name, body in (present | {k.replace("_", "-"): v for k, v in programs.items()}).items():
            if body:
                (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
                (tmp_path / name).chmod(0o755)
        command = ["/bin/sh", CHECKOUT / "scripts/system-packages.sh"]
        done = subprocess.run(command, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    return run


def test_a_complete_machine_is_left_alone(set_up):
    assert set_up() == (0, "")


def test_the_command_is_printed_before_it_runs(set_up):
    status, output = set_up(iverilog=None)
    assert status == 0
    assert re.search(r"^env .* apt-get install .* iverilog\nran apt-get install", output, re.M)


def test_sudo_is_used_when_not_root(set_up):
    status, output = set_up(iverilog=None, id="echo 1000", sudo='echo "through sudo"; "$@"')
    assert status == 0
    assert re.search(r"^sudo .* iverilog\nthrough sudo\nran apt-get install", output, re.M)


@pytest.mark.parametrize(
    ("machine", "message"),
    [
        ({"apt_get": None}, "Please install these.*: iverilog"),
        ({"id": "echo 1000"}, "as root.*apt-get install iverilog"),
        ({"python3": 'case "$2" in *version_info*) exit 1;; esac'}, "Python 3.11 or later"),
    ],
    ids=["no-apt", "no-sudo", "old-python"],
)
def test_what_cannot_be_installed_is_named(set_up, machine, message):
    status, output = set_up(iverilog=None, **machine)
    assert status == 1 and re.search(message, output)
