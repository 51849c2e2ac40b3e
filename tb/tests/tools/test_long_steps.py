"""A long first build says what it is doing, also where stderr is not a terminal."""

import os
import subprocess
import sys

# With no patience, a step is long however quick the machine. This build ends once it is told of.
FIRST_BUILD = """
import threading
from sincos_tb import long_steps
from sincos_tb.build_cache import cached_build
long_steps.PATIENCE_SECONDS = 0

def build(folder):
    for timer in threading.enumerate():
        if isinstance(timer, threading.Timer):
            timer.join()
    (folder / "product").touch()

def test_build():
    cached_build("top", "product", {}, [], build)
"""
COMMAND = """
from numba import njit
from sincos_tools.cli import main
assert main(["flash", "--set", "freeze=1", "-o", "out.bin"]) == 0
test_build()
njit(lambda: 1)()
"""
BUILDING = "compiling a simulation of top; the result is kept for later runs"
COMPILING = "compiling the models with numba; the result is kept for later runs"


def told(folder, *arguments):
    environment = os.environ | {"SINCOS_CACHE": str(folder)}
    command = [sys.executable, *arguments]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stderr.splitlines()


def test_a_command_tells_of_each_compile_but_not_of_a_cached_build(tmp_path):
    assert told(tmp_path, "-c", FIRST_BUILD + COMMAND) == [BUILDING, COMPILING]
    assert told(tmp_path, "-c", FIRST_BUILD + COMMAND) == [COMPILING]


def test_pytest_does_not_capture_it_even_in_a_worker(tmp_path):
    (tmp_path / "test_first.py").write_text(FIRST_BUILD)
    assert told(tmp_path, "-m", "pytest", "-n1", "-p", "sincos_tb.long_steps") == [BUILDING]
