"""`sincos calibrate`: targets L5 and L6, what it says, and what it refuses.

Each calibration is judged against the true position, on motion that it has not seen.
"""

import json
import re
import shlex
from dataclasses import replace
from math import radians, tau
from pathlib import Path

import numpy as np
import pytest

from sincos_models.signal.encoder import AngleError, Encoder, Harmonic, Index
from sincos_models.signal.motion import (
    Coast,
    Cogging,
    Dither,
    Ramp,
    SpeedRipple,
    Wander,
    positions,
    rest,
    travel,
)
from sincos_models.signal.presets import CONSTANT, ECCENTRIC, PAPER
from sincos_tools import InputError, calibrate, load_calibration, replay
from sincos_tools.cli import main

DISC = ECCENTRIC
MAGNET = replace(
    DISC,
    lines=1,
    index=None,
    amplitude=0.5,
    noise=21,  # 0.3 deg
    angle_errors=tuple(AngleError(k, radians(s), k) for k, s in enumerate((3.6, 2.3, 0.35), 1)),
)
RING = replace(
    DISC,
    lines=7,
    adc_bits=12,
    index=Index(2, 0.9),
    angle_errors=(),
    poles=tuple(1 + 0.04 * np.random.default_rng(1).standard_normal(14)),
)
FINE = replace(DISC, lines=2500, angle_errors=(AngleError(1, radians(200), per="revolution"),))
slow = pytest.mark.slow


def exact(position):
    return position


def recorded(encoder, *legs, start=0.3, ref=None):
    signal = encoder.sample(positions(*legs, start=start), rng=len(legs) + round(start))
    capture = {"sin": signal.sin, "cos": signal.cos, "index": signal.index}
    return capture | ({"ref": ref(signal.position)} if ref else {})


def flags_for(encoder, capture):
    has_index = encoder.lines > 1
    return {"lines": encoder.lines, "index": "index" if has_index else None} | (
        {"ref": "ref"} if "ref" in capture else {}
    )


def calibrated(encoder, capture, **flags):
    return calibrate(capture, **{"sim": "model"} | flags_for(encoder, capture) | flags)


def true_error(encoder, path, sim="model", **flags):
    """Degrees RMS about the mean, through a reversal, after a first turn to pass the index."""
    lines, pace = encoder.lines, max(17.3, 2000.3 / encoder.lines)
    first = travel(1.2 * lines + 1, 11.3)
    legs = first, Ramp(first.speed, -1 / pace, 200), travel(-2 * lines, pace)
    signal = encoder.sample(positions(*legs, start=3.7), rng=9)
    capture = {"sin": signal.sin, "cos": signal.cos, "index": signal.index}
    position = replay(capture, load_cal=path, sim=sim, **flags).columns["position"]
    error = 360 * (position - signal.position)[first.samples :]
    if encoder.skew:  # a constant delay is no error
        speed = np.gradient(signal.position)[first.samples :]
        error -= speed * np.polyfit(speed, error, 1)[0]
    return error.std()


def with_noise(position):
    return position + np.random.default_rng(3).normal(0, 0.3 / 360, len(position))


def with_glitches(position):
    return position + 0.3 * (np.arange(len(position)) % 701 == 350)


@pytest.mark.parametrize(
    ("encoder", "legs", "ref", "flags"),
    [
        pytest.param(DISC, [travel(192, 64.3)], exact, {}, id="lines"),
        pytest.param(
            DISC,
            [travel(-96, 41.7)],
            lambda p: (17 - p * 11.25) % 360,
            {"codes": True},
            id="degrees",
            marks=slow,
        ),
        pytest.param(DISC, [travel(36, 99.1)], exact, {}, id="one-turn", marks=slow),
        pytest.param(
            DISC, [travel(256, 9.3)], with_glitches, {}, id="fast-with-glitches", marks=slow
        ),
        pytest.param(
            DISC,
            [travel(320, 64.3)],
            lambda p: with_noise(p) * tau / 32 % tau,
            {},
            id="noisy",
            marks=slow,
        ),
        pytest.param(
            DISC, [travel(96, 64.3)], lambda p: p * 3125 // 1, {}, id="unknown-counts", marks=slow
        ),
        pytest.param(
            DISC, [travel(640, 164.3)], lambda p: p * 128 // 1 % 4096, {}, id="12-bit", marks=slow
        ),
        pytest.param(
            DISC,
            [rest(9000), Wander(0.05, 60_000, seed=3), rest(9000)],
            lambda p: np.r_[p[:2], p[:-2]],
            {},
            id="late-on-random-motion",
            marks=slow,
        ),
        pytest.param(
            replace(RING, noise=0.5),
            [travel(-70, 200.3)],
            lambda p: p / 7 % 1,
            {"codes": True, "adc_bits": 12},
            id="uneven-poles",
            marks=slow,
        ),
        pytest.param(
            FINE, [travel(7500, 20.3)], lambda p: p * 0.144 % 360, {}, id="fine", marks=slow
        ),
        pytest.param(
            replace(DISC, amplitude=0.5, offset_sin=0.3, phase=radians(35)),
            [travel(96, 64.3)],
            exact,
            {"codes": True},
            id="far-from-round",
            marks=slow,
        ),
    ],
)
def test_l5_against_a_reference(encoder, legs, ref, flags, tmp_path):
    path, capture = tmp_path / "cal.json", recorded(encoder, *legs, ref=ref)
    summary = calibrated(encoder, capture, sim="verilator", output=path, **flags).summary
    assert true_error(encoder, path, "verilator", freeze=True) <= 0.05
    assert (summary["basis"], summary["verdict"]["result"]) == ("measured", "improved")


def cogged(encoder, pace, degrees, order, way=1, ripple=None, start=0.3):
    """Twenty revolutions, with cogging `order` times in each."""
    leg = travel(way * 20 * encoder.lines, pace)
    leg = SpeedRipple(leg, 0.01, ripple) if ripple else leg
    return recorded(
        encoder, Cogging(leg, degrees / 360, order / encoder.lines, 1, start), start=start
    )


@pytest.mark.parametrize(
    ("encoder", "pace", "ratio", "order", "way", "ripple"),
    [
        pytest.param(DISC, 24.6, 2, 24, 1, None, id="disc"),
        pytest.param(DISC, 128.3, 2, 64, -1, None, id="twice-a-line", marks=slow),
        pytest.param(DISC, 128.3, 3, 6, -1, 6400, id="speed-ripple", marks=slow),
        pytest.param(DISC, 90.1, 1.5, 32, 1, 11_000, id="near-speeds", marks=slow),
        pytest.param(replace(DISC, skew=0.4), 128.3, 2, 24, 1, None, id="skew", marks=slow),
        pytest.param(RING, 200.3, 2, 42, 1, None, id="uneven-poles", marks=slow),
        pytest.param(replace(MAGNET, noise=2), 400.3, 2.5, 6, -1, None, id="magnet"),
    ],
)
def test_l6_from_two_speeds(encoder, pace, ratio, order, way, ripple, tmp_path):
    path, lower = tmp_path / "cal.json", cogged(encoder, pace, 3, order, ripple=ripple)
    higher = cogged(encoder, pace / ratio, 3 / ratio**2, order, way, ripple, start=9.1)
    summary = calibrated(encoder, lower, also=higher, sim="verilator", output=path).summary
    assert true_error(encoder, path, "verilator", freeze=True) <= 0.1
    assert summary["basis"] == "inferred" and "not measured" in summary["verdict"]["text"]
    assert summary["cogging_separated"]
    assert summary["skew"]["samples"] == pytest.approx(encoder.skew, abs=0.01)
    name, seen = (
        ("revolution", order) if order % encoder.lines else ("line", order // encoder.lines)
    )
    assert summary["tables"][name]["cogging_deg"][seen - 1] == pytest.approx(3, rel=0.25)


@pytest.mark.parametrize(
    ("leg", "ref"),
    [
        (travel(1.02, 1000), lambda p: (360 * p + 40) % 360),
        (travel(-5, 1000), lambda p: p * 16384 // 1 % 16384),
        (SpeedRipple(travel(-10, 1000.3), 0.01, 13_700), None),
        (Coast(1 / 500, 12_000, 14_000), None),
    ],
)
def test_a_noisy_magnet_with_no_index_is_left_with_its_noise(leg, ref, tmp_path):
    path, capture = tmp_path / "cal.json", recorded(MAGNET, leg, ref=ref)
    summary = calibrated(MAGNET, capture, output=path).summary
    assert true_error(replace(MAGNET, noise=0), path, freeze=True) < 0.06
    assert summary["angle_error_deg"]["calibrated"]["rms"] == pytest.approx(0.3, abs=0.04)
    assert "eccentricity of the magnet" in summary["causes"][0]["cause"]


@slow
@pytest.mark.parametrize(
    "legs",
    [
        [Ramp(0, -1 / 20, 2000), Coast(-1 / 20, 12_000, 20_000, friction=1e-6)],
        [travel(300, 24.3), travel(340, 23.1)],
        [SpeedRipple(travel(640, 24.3), 0.01, 50 * 24.3)],
        [travel(4.2 * 32, 64.3)],
    ],
    ids=["coasting-to-rest", "a-step-in-speed", "ripple-near-once-a-turn", "four-turns"],
)
def test_one_capture_with_no_reference(legs, tmp_path):
    calibrated(DISC, recorded(DISC, *legs), output=tmp_path / "cal.json")
    assert true_error(DISC, tmp_path / "cal.json", freeze=True) < 0.05


def test_one_speed_says_what_it_cannot_separate_and_leaves_a_lone_order_out(tmp_path):
    summary = calibrated(DISC, cogged(DISC, 24.3, 3, 24), output=tmp_path / "cal.json").summary
    notes = " ".join(summary["verdict"]["notes"])
    assert not summary["cogging_separated"] and "One speed cannot separate" in notes
    assert [each["order"] for each in summary["tables"]["revolution"]["left_out"]] == [24]
    assert true_error(DISC, tmp_path / "cal.json") < 0.3


def test_gaps_in_a_log_are_bridged_by_its_time_column(tmp_path):
    capture = recorded(MAGNET, travel(12, 500.3))
    kept = np.flatnonzero(np.arange(len(capture["sin"])) % 777 > 40)
    logged = {"time": kept * 1e-3, "sin": capture["sin"][kept], "cos": capture["cos"][kept]}
    calibrate(logged, sim="model", output=tmp_path / "cal.json")
    assert true_error(replace(MAGNET, noise=0), tmp_path / "cal.json", freeze=True) < 0.06


@pytest.mark.parametrize("ref", [pytest.param(exact, marks=slow), None])
@pytest.mark.parametrize(
    "encoder",
    [Encoder(lines=32, index=Index(), noise=8), replace(PAPER, index=Index(), noise=1)],
    ids=["nothing-to-correct", "ellipse-varies"],
)
def test_never_worse_than_the_core_without_it(encoder, ref, tmp_path):
    capture, plain, full = (
        recorded(encoder, travel(256, 30.3), ref=ref),
        *(tmp_path / n for n in "ab"),
    )
    replay(capture, sim="model", save_cal=plain)
    for nodes in (None, 0):
        calibrated(encoder, capture, output=full, revolution_nodes=nodes)
        assert true_error(encoder, full) < 1.05 * true_error(encoder, plain)


def test_an_encoder_that_moved_between_two_captures_is_warned_of():
    moved = replace(MAGNET, angle_errors=MAGNET.angle_errors[1:])
    first, second = recorded(MAGNET, travel(10, 200.3)), recorded(moved, travel(10, 100.3))
    assert (
        "encoder moved in between" in calibrated(MAGNET, first, also=second).summary["warnings"][0]
    )


def test_samples_in_step_with_the_line_are_warned_of():
    summary = calibrated(DISC, recorded(DISC, travel(256, 16))).summary
    assert "keep to about 16 places" in summary["warnings"][0]


def test_the_figures_come_from_samples_that_were_not_fitted():
    capture = recorded(MAGNET, travel(12, 200.3), ref=exact)
    honest = calibrated(MAGNET, capture)
    last = capture["ref"] > 10.3
    capture["ref"] = capture["ref"] + last * np.sin(tau * 3 * capture["ref"]) / 360
    spoilt = calibrated(MAGNET, capture)
    assert spoilt.calibration.line_table == pytest.approx(honest.calibration.line_table, abs=30)
    assert spoilt.summary["tables"]["line"]["held_out_deg"]["after"][2] > 0.5


def test_the_command_prints_reports_and_writes(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    np.savez("a <b>.npz", **recorded(DISC, travel(128, 30.3), ref=exact))
    command = shlex.split("calibrate 'a <b>.npz' --lines 32 --index index --ref ref --sim model")
    assert main([*command, "-o", "cal.json", "--report", "cal.html", "--json"]) == 0
    summary = json.loads(capsys.readouterr().out)
    orders = summary["tables"]["revolution"]["held_out_deg"]
    assert orders["before"][:2] == pytest.approx([8, 2], abs=0.05) and max(orders["after"]) < 0.01
    causes = [each["cause"] for each in summary["causes"]]
    assert causes[0] == "eccentricity"
    assert {"tilt, or an oval disc", "third and fifth harmonics in the signals"} < set(causes)
    assert len(load_calibration("cal.json").revolution_table) == 1024
    assert summary["parameters"]["REVOLUTION_NODES"] == 1024

    page = Path("cal.html").read_text(encoding="utf-8")
    assert page.index(summary["verdict"]["text"]) < page.index("<img") and "<b>" not in page
    assert page.count('src="data:image/png') == 2 and "eccentricity" in page

    assert main(command) == 0
    printed = capsys.readouterr().out
    assert printed.startswith(summary["verdict"]["text"]) and "name a file with -o" in printed
    with pytest.raises(SystemExit):
        main(["calibrate", "--help"])
    docs = Path(__file__).parents[3] / "docs"
    text = "".join((docs / f"{n}.md").read_text() for n in ("calibrate", "replay", "captures"))
    flags = re.findall(r"^  (--[a-z-]+)", capsys.readouterr().out, re.MULTILINE)
    names = [*flags, *summary, *summary["tables"]["line"]]
    assert not [name for name in names if f"`{name}" not in text]


STEADY = [travel(200, 20.3)]
SQUARE = replace(CONSTANT, amplitude=50)


@pytest.mark.parametrize(
    ("encoder", "legs", "ref", "flags", "advice"),
    [
        (MAGNET, [travel(0.4, 1000)], None, {}, "too short"),
        (MAGNET, [travel(0.62, 1000)], None, {}, "far worse than none.*--ref"),
        (DISC, [travel(20, 50)], exact, {}, r"part of a turn \(6.%\).*--revolution-nodes 0"),
        (DISC, [travel(80, 50)], None, {}, "at least 4 revolutions at a steady speed"),
        (DISC, [Wander(0.2, 20_000, 3, 500)], None, {}, "motion is unsteady.*--ref"),
        (MAGNET, [Dither(3, 2000, 20_000)], None, {}, "motion is unsteady"),
        (DISC, STEADY, None, {"index": None}, "no index.*--index"),
        (replace(DISC, index=None), STEADY, exact, {}, "index never pulses"),
        (DISC, STEADY, None, {"lines": None}, "needs --lines"),
        (DISC, STEADY, None, {"lines": 16}, "32 lines apart, not --lines 16"),
        (DISC, STEADY, None, {"lines": 30}, "32 lines apart, not --lines 30"),
        (DISC, STEADY, None, {"revolution_nodes": 100}, "--revolution-nodes must be"),
        (DISC, [travel(640, 8)], None, {}, "never sampled"),
        (DISC, STEADY, lambda p: p * 4 // 1, {}, "too coarse"),
        (DISC, STEADY, lambda p: np.sin(p / 9), {}, r"reference \(ref\) cannot be used"),
        (replace(DISC, phase=radians(55)), STEADY, None, {}, "--mix auto"),
        (replace(DISC, amplitude=0.04), STEADY, None, {"codes": True}, "too small"),
        (SQUARE, STEADY, None, {}, "square waves"),
        (Encoder(angle_errors=(AngleError(1, 0.4),)), STEADY, exact, {}, "holds 22.5"),
        (DISC, STEADY, None, {"also": "b", "cos_capture": "c"}, "--also needs two"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_capture_that_cannot_support_a_table_is_refused(
    encoder, legs, ref, flags, advice, tmp_path
):
    path = tmp_path / "cal.json"
    path.write_text("the calibration from before")
    capture = recorded(encoder, *legs, ref=ref)
    with pytest.raises(InputError, match=advice):
        calibrated(encoder, capture, output=path, report=tmp_path / "cal.html", **flags)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["the calibration from before"]


def test_a_long_capture_is_judged_on_its_end_alone(monkeypatch):
    monkeypatch.setattr("sincos_tools.calibrating.run.MOST_PICKS", 5000)
    summary = calibrated(RING, recorded(RING, travel(-700, 200.3), ref=exact)).summary
    assert summary["captures"][0]["judged"] == pytest.approx(1250, abs=20)
    assert summary["angle_error_deg"]["calibrated"]["rms"] < 0.07


def test_an_error_that_does_not_repeat_is_refused():
    early = replace(MAGNET, harmonics=(Harmonic(3, 0.02),), noise=1)
    late = replace(early, angle_errors=())
    parts = [
        recorded(e, travel(n, 200), start=s, ref=exact) for e, n, s in ((early, 9, 0), (late, 3, 9))
    ]
    capture = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    with pytest.raises(InputError, match="the tables would raise the error"):
        calibrated(MAGNET, capture, ref_unit="lines")


def test_no_output_replaces_a_capture(tmp_path):
    np.savez(tmp_path / "b.npz", **recorded(MAGNET, travel(5, 50)))
    with pytest.raises(InputError, match="would overwrite an input"):
        calibrate(
            recorded(MAGNET, travel(5, 50)), also=tmp_path / "b.npz", output=tmp_path / "b.npz"
        )
