"""A tiny or a huge number gives the right result or one line that names it, in every command."""

import numpy as np
import pytest

from sincos_tools import replay, simulate
from sincos_tools.cli import main

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

CAPTURE = simulate("constant", travel=40, samples_per_line=20.3)
HUGE = 10**400
READERS = ["replay in.npz --report out.html", "calibrate in.npz -o out.json"]


@pytest.fixture
def refusal(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(command, **columns):
        np.savez("in.npz", **CAPTURE | columns)
        assert main(command.split()) == 2
        (line,) = capsys.readouterr().err.splitlines()
        return line

    return run


@pytest.mark.parametrize("command", READERS)
@pytest.mark.parametrize("role", ["sin", "cos", "ref"])
@pytest.mark.parametrize(("size", "cause"), [(1e-310, "swings by only"), (1e300, "not a usable")])
def test_a_column_of_an_unusable_size_is_named(refusal, command, role, size, cause):
    column = CAPTURE[role] / CAPTURE[role].max() * size
    line = refusal(f"{command} --ref ref --sim model", **{role: column})
    assert role in line and cause in line


@pytest.mark.parametrize("size", [1e-99, 1e95])
def test_a_signal_just_within_the_range_gives_the_same_position(size):
    scaled = {role: CAPTURE[role] * size for role in ("sin", "cos")}
    usual, found = (replay(each, sim="model").columns["position"] for each in (CAPTURE, scaled))
    assert found == pytest.approx(usual, abs=1e-4)


@pytest.mark.parametrize("role", ["ref", "time"])
def test_tiny_steps_beside_a_large_one_leave_the_position_right(role):
    column = np.arange(len(CAPTURE["sin"])) * 1e-310
    column[300] = 1
    position = replay(CAPTURE | {role: column}, ref="ref", sim="model").columns["position"]
    assert position[-1] == pytest.approx(CAPTURE["ref"][-1], abs=0.01)


@pytest.mark.parametrize(
    ("command", "named"),
    [
        ("simulate -o out.npz --amplitude 1e308", "amplitude"),
        ("simulate -o out.npz --noise 1e308", "noise"),
        ("simulate -o out.npz --third-harmonic 1e308", "harmonic 3"),
        ("simulate -o out.npz --samples-per-line 1e-310", "samples per line"),
        (f"simulate -o out.npz --line-error {HUGE}:1", "angle_errors"),
        (f"simulate -o out.npz --cogging {HUGE}:1", "cogging"),
        (f"replay in.npz --skip-rows {HUGE}", "--skip-rows"),
        ("replay in.npz --ref ref --ref-per-line 1e-310", "--ref-per-line"),
        ("sweep --samples-per-line 1e-310", "--samples-per-line"),
        ("sweep --sizes 1e308", "--sizes"),
        (f"flash -o out.bin --set freeze={HUGE}", "freeze"),
    ],
    ids=lambda text: text[:40],
)
def test_an_option_of_an_unusable_size_is_named(refusal, command, named):
    assert named in refusal(command)
