"""`make demo`, `sincos simulate` and `sincos sweep`."""

import json
import re
import shlex

import numpy as np
import pytest

from sincos_models.catalogue.accuracy import A3_RMS
from sincos_models.judging import baselines, metrics
from sincos_tools import demo
from sincos_tools.cli import main
from sincos_tools.simulation import simulate
from sincos_tools.sweep.measure import LAWS, SIZES, measure_rates


@pytest.mark.parametrize("sim", ["verilator"])
def test_the_demo_shows_each_core_removing_the_error(sim, tmp_path, capsys):
    demo.main(["--sim", sim, "-o", str(tmp_path / "demo.png")])
    printed = capsys.readouterr().out
    errors = np.array(re.findall(r"RMS +([\d.]+) +([\d.]+)", printed), dtype=float)
    assert errors[:2, 0] == pytest.approx([3.82, 2.29], abs=0.01)
    assert np.all(errors[:, 1] < [0.04, 0.04, 0.4])
    assert float(re.search(r"HEC alone +([\d.]+)", printed)[1]) > 2
    true, estimated = re.search(r"phase, degrees +(\S+) +(\S+)", printed).groups()
    assert (float(true), float(estimated)) == pytest.approx((2, 2), abs=0.02)
    assert (tmp_path / "demo.png").read_bytes().startswith(b"\x89PNG")


def test_simulate_obeys_its_flags(tmp_path):
    flags = "--travel -9 --samples-per-line 50.5 --start 2 --lines 3 --adc-bits 16 --amplitude 0.5"
    flags += " --offset-sin 0.1 --offset-cos -0.2 --amplitude-sin 1.1 --phase -7"
    assert main(["simulate", "ideal", "-o", str(tmp_path / "a.npz"), *flags.split()]) == 0
    capture = np.load(tmp_path / "a.npz")
    fitted = baselines.fit_ellipse(capture["sin"] / 2**14, capture["cos"] / 2**14)
    assert np.array(fitted) == pytest.approx([0.1, -0.2, 1.1, 1, np.radians(-7)], abs=1e-4)
    assert capture["ref"] == pytest.approx(2 - np.arange(454) / 50.5)
    assert np.count_nonzero(np.diff(capture["index"]) == 1) == 3


def test_simulate_makes_angle_errors_and_unsteady_motion(tmp_path):
    flags = "--lines 2 --travel 40 --line-error 2:0.5:90 --revolution-error 1:4 --coast 0.5"
    assert main(["simulate", "ideal", "-o", str(tmp_path / "a.npz"), *flags.split()]) == 0
    sin, cos, true = (np.load(tmp_path / "a.npz")[name] for name in ("sin", "cos", "ref"))
    expected = 0.5 * np.cos(4 * np.pi * true) + 4 * np.sin(np.pi * true)
    assert metrics.angle_error(baselines.angle(sin, cos), true) == pytest.approx(expected, abs=0.01)
    assert np.diff(true)[[0, -1]] * 64.3 == pytest.approx([1, 0.5], abs=1e-3)
    assert true[-1] == pytest.approx(40.3, abs=0.02)

    flags = "--lines 2 --travel 400 --cogging 6:3 --speed-ripple 0.01 --poles 1 1.1"
    assert main(["simulate", "ideal", "-o", str(tmp_path / "a.npz"), *flags.split()]) == 0
    speed = np.diff(np.load(tmp_path / "a.npz")["ref"]) * 64.3
    assert speed.max() == pytest.approx(1.01 * (1 + 3 * np.radians(3)), abs=2e-3)


@pytest.mark.parametrize("name", ["a.csv", "a b.npz"])
def test_the_replay_command_that_simulate_prints_works(name, tmp_path, capsys):
    assert main(["simulate", "A3-ihec-23.7-backward", "-o", str(tmp_path / name)]) == 0
    command = shlex.split(capsys.readouterr().out.splitlines()[-1])[1:]
    assert main([*command, "--sim", "model", "-o", str(tmp_path / "out.npz")]) == 0
    true = simulate("A3-ihec-23.7-backward")["ref"]
    error = metrics.angle_error(np.load(tmp_path / "out.npz")["position"], true)
    assert metrics.rms(error[-758:]) < A3_RMS


def test_the_seed_decides_the_noise():
    first, again, other = (simulate("constant", seed=seed)["sin"] for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("simulate", "-o"),
        ("simulate papr -o a.csv", "did you mean paper"),
        ("simulate A5-ihec-forward --noise 3 -o a.csv", "noise can be set only"),
        ("simulate --noise -1 -o a.csv", "noise"),
        ("simulate --amplitude nan -o a.csv", "amplitude"),
        ("simulate --third-harmonic inf -o a.csv", "harmonic 3"),
        ("simulate --adc-bits 40 -o a.csv", "adc_bits"),
        ("simulate --lines 0 -o a.csv", "lines"),
        ("simulate --phase 90 -o a.csv", "phase"),
        ("simulate --poles 1 2 3 -o a.csv", "poles must be 32 or 64"),
        ("simulate --coast 0 -o a.csv", "coast"),
        ("simulate --speed-ripple 1 -o a.csv", "speed_ripple"),
        ("simulate --cogging 2:nan -o a.csv", "cogging"),
        ("simulate --seed -1 -o a.csv", "seed"),
        ("simulate --samples-per-line 0 -o a.csv", "samples_per_line"),
        ("simulate --travel 0 -o a.csv", "0 lines"),
        ("simulate --travel 1e30 -o a.csv", "1e+30 lines"),
        ("simulate -o a.xyz", "a.xyz"),
        ("simulate -o nowhere/a.csv", "nowhere"),
        ("sweep --rates 16", "--rates"),
        ("sweep --samples-per-line nan", "--samples-per-line"),
        ("sweep --jobs 0", "--jobs"),
        ("sweep -o a.pdf", ".png"),
        ("sweep -o nowhere/a.png", "nowhere"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_nothing(command, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(command.split()) == 2
    (message,) = capsys.readouterr().err.splitlines()
    assert cause in message
    assert not list(tmp_path.iterdir())


def test_sweep_tells_slow_from_settled_from_unstable(tmp_path, capsys):
    flags = "--laws hec --rates 3 8 9 15 --samples-per-line 40.3 64.3 --sizes 1 --jobs 1 --json"
    assert main(["sweep", *flags.split(), "-o", str(tmp_path / "sweep.png")]) == 0
    points = json.loads(capsys.readouterr().out)
    assert len(points) == 8
    slow, settled, faster, unstable = points[4:]
    assert (slow["settling"], slow["stable"]) == (None, True)
    assert settled["settling"] > faster["settling"]
    assert (unstable["settling"], unstable["stable"]) == (None, False)
    assert (tmp_path / "sweep.png").exists()


@pytest.mark.parametrize("name", ["hec", "ihec"])
def test_the_default_rate_and_half_of_it_are_stable(name):
    law = LAWS[name]
    for pace in law.paces[:3]:
        for size in SIZES:
            half, default = measure_rates(
                name, pace, size, [law.default_rate - 1, law.default_rate]
            )
            assert half.stable
            assert default.settling is not None
