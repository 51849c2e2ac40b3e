"""Skew is measured, removed, kept in a calibration, and warned of only where there is some."""

import json
from dataclasses import replace
from html import unescape

import numpy as np
import pytest

from sincos_models.drive.register_map import REGISTERS
from sincos_models.judging.metrics import angle_error, rms
from sincos_models.signal.encoder import Harmonic
from sincos_models.signal.presets import CONSTANT, PAPER
from sincos_tools import InputError, load_calibration, replay
from sincos_tools.cli import main

HARMONICS = (Harmonic(2, 0.02, 1.0), Harmonic(3, 0.02, 0.4), Harmonic(5, 0.01, 2.0))


def swinging(time):
    return 0.05 * 600 * np.sin(time / 600)


def two_speeds(time):
    return 0.012 * time + 0.03 * np.logaddexp(0, (time - 7000) / 50) * 50


def mostly_at_rest(time):
    return swinging(np.clip(time - 500_000, 0, 15_000))


def constant(time):
    return time / 31.7


def record(motion, skew, encoder=CONSTANT, samples=12_000, swell=0.0):
    """In volts. The reference is sampled with the cosine."""
    time = np.arange(float(samples))
    position = motion(time)
    gain = 1 + swell * np.sin(2 * np.pi * position / 7.1)
    sin, cos = encoder.sample(motion(time + skew), rng=1).sin, encoder.sample(position, rng=2).cos
    return {"sin": 2 + gain * sin / 9000, "cos": 2 + gain * cos / 9000, "ref": position}


@pytest.mark.parametrize("skew", [0.5, -0.23, 1.0, 0.0])
@pytest.mark.parametrize(
    ("motion", "signal", "tolerance"),
    [
        (swinging, {}, 0.004),
        (two_speeds, {}, 0.005),
        (swinging, {"encoder": PAPER}, 0.005),
        (
            swinging,
            {"encoder": replace(CONSTANT, noise=130, harmonics=HARMONICS), "swell": 0.1},
            0.015,
        ),
        (
            two_speeds,
            {"encoder": replace(CONSTANT, noise=20, harmonics=HARMONICS), "swell": 0.1},
            0.03,
        ),
        (mostly_at_rest, {"samples": 600_000}, 0.003),
    ],
    ids=["swinging", "two_speeds", "disc", "rough", "rough_two_speeds", "mostly_at_rest"],
)
def test_skew_is_measured_and_otherwise_warned_of(motion, signal, tolerance, skew):
    capture = record(motion, skew, **signal)
    found = replay(capture, sim="model", skew="auto", keep=False).summary["skew"]
    assert found["source"] == "measured" and found["samples"] == pytest.approx(skew, abs=tolerance)
    warnings = replay(capture, sim="model", keep=False).summary["warnings"]
    assert any("--skew auto" in warning for warning in warnings) == bool(skew)


@pytest.mark.parametrize("core", ["hec", "ihec"])
@pytest.mark.parametrize("skew", [0.5, "auto"])
@pytest.mark.parametrize("instant", [0, 0.25, 0.5])
def test_errors_allow_for_the_constant_delay(core, skew, instant):
    capture = record(swinging, 0.5, samples=30_000)
    capture["ref"] = swinging(np.arange(30_000) + instant)
    result = replay(capture, sim="model", skew=skew, ref="ref", core=core, lines=32)
    errors = result.summary["angle_error_deg"]
    late, time = result.columns["position"][15_000:], np.arange(15_000, 30_000)
    true = min(
        rms(angle_error(late, swinging(time - delay))) for delay in np.linspace(0.24, 0.26, 101)
    )
    assert errors[core]["rms"] == pytest.approx(true, abs=0.005) and true < 0.1
    assert errors["uncorrected"]["rms"] > 2
    assert "constant half sample" in " ".join(result.summary["verdict"]["notes"])


def test_a_short_capture_settles_without_its_skew():
    capture = record(lambda time: 2 * np.sin(time / 40), 0.5, samples=500)
    summary = replay(capture, sim="model", skew="auto", ref="ref").summary
    assert summary["settled"] and summary["skew"]["samples"] == pytest.approx(0.5, abs=0.01)
    assert summary["angle_error_deg"]["hec"]["rms"] < 0.6  # the first sample has none before it
    assert summary["estimates"]["phase_deg"] == pytest.approx(2, abs=0.15)


def test_one_constant_speed_cannot_tell_skew_from_phase():
    capture = record(constant, 0.5, replace(CONSTANT, noise=20, harmonics=HARMONICS))
    summary = replay(capture, sim="model", skew="auto").summary
    assert "constant speed, skew cannot be told from phase" in summary["warnings"][0]
    assert (summary["skew"]["source"], summary["skew"]["register"]) == ("undetermined", 0)
    assert not replay(capture, sim="model").summary["warnings"]


def test_the_calibration_keeps_the_skew(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    np.savez("in.npz", **record(swinging, -0.5))
    command = "replay in.npz --sim model --skew -0.5 --save-cal cal.json --report page.html"
    assert main(command.split()) == 0
    assert "skew register = -16384 (0xc000)" in capsys.readouterr().out
    page = unescape((tmp_path / "page.html").read_text())
    assert ".SKEW(1)" in page and ".skew(-16'sd16384)" in page and "/* skew */" in page
    content = json.loads((tmp_path / "cal.json").read_text())
    assert (content["format"], content["skew"]) == (2, -16384)
    writes = dict(load_calibration("cal.json").register_writes())
    assert writes["skew"] == REGISTERS["skew"].pack(value=-16384) and "load_shear" in writes

    def other(time):
        return -time / 23.1

    for flags in ({}, {"skew": "auto"}):
        result = replay(record(other, -0.5), sim="model", load_cal="cal.json", freeze=True, **flags)
        error = angle_error(result.columns["position"], other(np.arange(12_000) - 0.75))
        assert rms(error[1:]) < 0.1 and result.summary["skew"]["source"] == "calibration"
    with pytest.raises(InputError, match="is for a skew setting of -16384, not 8192"):
        replay("in.npz", load_cal="cal.json", skew=0.25)


def test_the_rtl_removes_skew_as_the_model_does():
    capture = record(swinging, 0.5, samples=600)
    rtl, model = (replay(capture, sim=sim, skew=0.5).columns for sim in ("icarus", "model"))
    np.testing.assert_equal(rtl, model)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"skew": 1.5}, "--skew must be auto, or -1 to 1"),
        ({"skew": float("nan")}, "--skew must be auto"),
        ({"skew": "find"}, "--skew must be auto"),
        ({"skew": 0.5, "core": "cordic"}, "cannot remove skew"),
    ],
)
def test_wrong_skew(options, message):
    with pytest.raises(InputError, match=message):
        replay("absent.npz", **options)
