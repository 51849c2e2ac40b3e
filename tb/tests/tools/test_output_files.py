"""Outputs appear whole or not at all, and memory does not grow with the capture."""

import os
import resource
import signal
import subprocess
import sys
import time
import tracemalloc
import zipfile

import numpy as np
import pytest

from sincos_tools import InputError, replay, simulate
from sincos_tools.atomic import atomic_output, check_outputs
from sincos_tools.writers import open_table

SINCOS = [sys.executable, "-m", "sincos_tools.cli", "replay"]


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def test_npz_written_in_chunks_is_a_sound_archive(tmp_path):
    columns = {"a": np.arange(1000.0), "flag": np.arange(1000) % 3 == 0}
    with open_table(tmp_path / "out.npz", 1000) as table:
        for part in (slice(0, 1), slice(1, 700), slice(700, None)):
            table.write({name: values[part] for name, values in columns.items()})
    assert zipfile.ZipFile(tmp_path / "out.npz").testzip() is None
    np.testing.assert_equal(dict(np.load(tmp_path / "out.npz")), columns)
    with pytest.raises(ValueError, match="1001"), open_table(tmp_path / "short.npz", 1001) as table:
        table.write(columns)
    assert names_in(tmp_path) == ["out.npz"]


def test_csv_headings_are_never_formulas(tmp_path):
    with open_table(tmp_path / "out.csv", 1) as table:
        table.write({"=1+1": np.array([-1.5]), "a,b": np.array([True])})
    assert (tmp_path / "out.csv").read_text() == '\'=1+1,"a,b"\n-1.5,1\n'


def test_failure_keeps_the_previous_file(tmp_path):
    (tmp_path / "out").write_text("old")
    with pytest.raises(KeyboardInterrupt), atomic_output(tmp_path / "out") as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert names_in(tmp_path) == ["out"] and (tmp_path / "out").read_text() == "old"


@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_replaced_file_keeps_its_permissions_and_its_folder_is_synced(tmp_path, monkeypatch, mode):
    (tmp_path / "out").touch()
    (tmp_path / "out").chmod(mode)
    synced = []
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.append(os.fstat(descriptor).st_ino))
    with atomic_output(tmp_path / "out", durable=True) as file:
        file.write(b"new")
    assert (tmp_path / "out").stat().st_mode & 0o777 == mode
    assert synced == [(tmp_path / "out").stat().st_ino, tmp_path.stat().st_ino]


def test_a_reader_that_leaves_early_is_no_error():
    reading, writing = os.pipe()
    os.close(reading)
    command = [*SINCOS[:-1], "simulate", "--list"]
    result = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (result.returncode, result.stderr) == (141, b"")


def test_models_work_where_numba_can_cache_nothing():
    # This locator serves only IPython, so numba finds no folder, as in a read-only installation.
    environment = os.environ | {"NUMBA_CACHE_LOCATOR_CLASSES": "IPythonCacheLocator"}
    script = (
        "from sincos_models import cordic, core_model, paper, drive;"
        "import sincos_models.drive.velocity;"
        "print(cordic.CordicModel(16, 18).run([0], [20000])['out_angle'][0])"
    )
    result = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True)
    assert abs(int(result.stdout) - (1 << 16)) <= 1, result.stderr


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_an_input_is_recognised_under_another_name(tmp_path, link):
    (tmp_path / "in.csv").write_text("1,2")
    link(tmp_path / "in.csv", tmp_path / "out.csv")
    with pytest.raises(InputError, match="would overwrite an input"):
        check_outputs([tmp_path / "out.csv"], [tmp_path / "in.csv"])


@pytest.mark.parametrize("output", ["out.csv", "out.npz"])
def test_full_disk_leaves_no_output(tmp_path, output):
    simulate("constant", tmp_path / "in.npz")
    replay(tmp_path / "in.npz")  # so that the build is cached
    result = subprocess.run(
        [*SINCOS, "in.npz", "-o", output, "--save-cal", "cal.json"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)),
    )
    assert result.returncode == 1
    assert result.stderr == f"sincos: error: cannot write {output}: File too large\n"
    assert names_in(tmp_path) == ["in.npz"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_interruption_leaves_no_output(tmp_path, number):
    simulate("constant", tmp_path / "in.npz", travel=5000)
    with subprocess.Popen(
        [*SINCOS, "in.npz", "--sim", "icarus", "-o", "out.csv"],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        while len(names_in(tmp_path)) < 2 and process.poll() is None:
            time.sleep(0.02)
        time.sleep(0.5)
        process.send_signal(number)
        assert process.communicate()[1].splitlines()[-1] == b"sincos: interrupted"
    assert process.returncode == 130 and names_in(tmp_path) == ["in.npz"]


SIGNALLED_WHILE_WRITING = """
import pathlib, signal, sys
from sincos_tools.atomic import atomic_output
number = int(sys.argv[1])
signal.signal(number, getattr(signal, sys.argv[2]))
with atomic_output(pathlib.Path("out")):
    try:
        signal.raise_signal(number)
    finally:
        signal.raise_signal(number)
"""


@pytest.mark.parametrize("name", ["HUP", "QUIT", "TERM", "ALRM", "USR1", "USR2", "XCPU", "PROF"])
def test_a_signal_leaves_no_draft_in_any_program_unless_it_is_ignored(tmp_path, name):
    number = signal.Signals[f"SIG{name}"].value
    for action, status, left in (("SIG_DFL", 128 + number, []), ("SIG_IGN", 0, ["out"])):
        command = [sys.executable, "-c", SIGNALLED_WHILE_WRITING, str(number), action]
        assert subprocess.run(command, cwd=tmp_path).returncode == status
        assert names_in(tmp_path) == left


def test_progress_bar_is_for_terminals_only(capsys, monkeypatch):
    from sincos_tools.progress import progress

    for is_terminal in (False, True):
        monkeypatch.setattr(sys.stderr, "isatty", lambda answer=is_terminal: answer)
        with progress("reading", 10) as reach:
            time.sleep(0.6 * is_terminal)  # it keeps quiet about short work
            reach(5)
        assert ("reading:  50%" in capsys.readouterr().err) == is_terminal


@pytest.mark.slow
@pytest.mark.parametrize("suffix", [".npz", ".csv"])
def test_allocations_do_not_grow_with_the_capture(tmp_path, suffix):
    capture, peaks = tmp_path / f"in{suffix}", []
    for revolutions in (10, 200, 2000):  # the first run only imports
        simulate("paper", capture, travel=32 * revolutions)
        tracemalloc.start()
        options = {"index": "index", "ref": "ref", "lines": 32, "keep": False}
        replay(capture, core="ihec", output=tmp_path / "out.npz", **options)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < peaks[1] + 16e6  # one whole column would be 33 MB
