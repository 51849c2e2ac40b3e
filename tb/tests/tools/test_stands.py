"""Captures as rotary tables, joints and motors give them, judged against the true angle."""

import re
from math import tau

import numpy as np
import pytest

from sincos_dev.examples import code_in
from sincos_tb.toolchain import require, run_tool
from sincos_tools import InputError, calibrate, read_capture, replay
from sincos_tools.cli import main

HARMONICS = {-3: 0.01, 2: 0.005, 5: 0.004}
OFF_CENTRE = {"offset": (0, -0.02), "gain": 1, "phase": 0, "harmonics": {2: 0.045}, "noise": 0.005}
REFERENCED = {"ref": "angle_deg", "lines": 1, "sim": "model"}


def sensor(
    position, offset=(0.015, -0.02), gain=0.93, phase=2, harmonics=HARMONICS, noise=5e-4, bias=0
):
    angle = tau * position
    extra = sum(size * np.exp(1j * order * (angle + 0.4)) for order, size in harmonics.items()) + 0j
    hiss = np.random.default_rng(1).normal(0, noise, (2, len(angle)))
    return {
        "sin": bias + 1000 * (offset[0] + np.sin(angle + np.radians(phase)) + extra.imag + hiss[0]),
        "cos": bias + 1000 * (offset[1] + gain * np.cos(angle) + extra.real + hiss[1]),
        "angle_deg": 360 * position,
    }


def swing(lines, middle=0.0, samples=1200):
    return middle + lines / 2 * np.sin(np.arange(samples) / 48)


def to_and_fro(samples, per_line, lines=1.02):
    jitter = np.random.default_rng(2).normal(0, 5e-4, samples)
    return lines * np.abs((np.arange(samples) / per_line / lines + 1) % 2 - 1) + jitter


def error_of(position, true):
    return 360 * np.std((position - true - position[0] + true[0] + 0.5) % 1)


def as_recorded(capture):
    return error_of(np.arctan2(capture["sin"], capture["cos"]) / tau, capture["angle_deg"] / 360)


def loaded(path, position, sim="model", **signal):
    """The true error of a core that starts from the file, and the replay's summary."""
    result = replay(
        sensor(position, **signal | {"noise": 0}), load_cal=path, ref="angle_deg", sim=sim
    )
    return error_of(result.columns["position"], position), result.summary


@pytest.mark.parametrize(
    ("position", "options"),
    [
        (np.arange(9000) / 300.7, {}),
        (np.arange(-500, 0)[::-1] / 12.3, {}),
        (np.arange(9000) / 300.7, {"ref": "angle_deg"}),
    ],
    ids=["slow", "fast-backwards", "reference"],
)
def test_harm_to_an_off_centre_magnet_is_called_worse(position, options):
    capture = sensor(position, **OFF_CENTRE)
    result = replay(capture, sim="model", **options)
    summary, late = result.summary, slice(len(position) // 2, None)
    errors = {method: error["rms"] for method, error in summary["angle_error_deg"].items()}
    assert summary["verdict"]["result"] == "worse"
    assert errors["as_recorded"] == pytest.approx(as_recorded(capture), rel=0.05)
    assert errors["hec"] == pytest.approx(
        error_of(result.columns["position"][late], position[late]), rel=0.05
    )
    assert summary["line_fit"]["table_deg"] == pytest.approx(np.degrees(0.005), rel=0.2)
    assert f"leaves {summary['line_fit']['table_deg']:.2g}°" in summary["verdict"]["text"]


def test_uneven_motion_hides_no_change(tmp_path):
    position = np.arange(12_000) / 100.3 + np.random.default_rng(3).normal(0, 7 / 360, 12_000)
    capture = sensor(position, **OFF_CENTRE)
    assert replay(capture, sim="model").summary["verdict"]["result"] == "worse"
    verdict = calibrate(capture, lines=1, sim="model").summary["verdict"]
    assert verdict["result"] == "improved" and "° that does not repeat" in verdict["text"]


@pytest.mark.parametrize(
    ("per_line", "apart", "third"), [(12, 53, 0.12), (10, 110, -0.08), (12, 90, 0.15)]
)
def test_harmonics_at_a_few_samples_a_line_are_no_noise(per_line, apart, third):
    steps = np.arange(7 * per_line)
    angles = tau * (0.03 + steps / per_line) - np.radians([[apart], [0]])
    sin, cos = np.rint(2000 + 400 * (np.cos(angles) + third * np.cos(3 * angles)))
    for options in {}, {"ref": "step"}:
        summary = replay({"sin": sin, "cos": cos, "step": steps}, sim="model", **options).summary
        assert summary["signal"]["harmonics_percent"] == {
            "3": pytest.approx(100 * abs(third), abs=0.3)
        }
        assert summary["signal"]["ellipse"]["phase_deg"] == pytest.approx(90 - apart, abs=0.5)
        assert summary["verdict"]["basis"] and "nois" not in summary["verdict"]["text"]
    assert summary["reference"] == {
        "unit": "counts",
        "lines_per_unit": pytest.approx(1 / per_line, rel=0.01),
    }


@pytest.mark.parametrize("names", [("I", "Q"), ("adc_i", "adc_q"), ("I (V)", "Q (V)")])
def test_i_is_the_cosine(names):
    capture = sensor(np.arange(100) / 20)
    columns = read_capture(
        {names[0]: capture["cos"], names[1]: capture["sin"], "temp": capture["cos"] ** 2}
    )
    np.testing.assert_array_equal(
        [columns["sin"], columns["cos"]], [capture["sin"], capture["cos"]]
    )


@pytest.mark.parametrize(
    ("first", "end", "role", "shift"),
    [
        (1401, 1520, "sin", -400),
        (2700, 2730, "cos", 250),
        (2500, 2600, "sin", 50),
        (0, 400, "cos", 900),
        (2500, 2530, "angle_deg", 20),
    ],
)
def test_a_bad_stretch_is_named_and_changes_nothing(first, end, role, shift):
    capture = sensor(to_and_fro(3000, 50), gain=1)
    before = as_recorded(capture)
    capture[role][first:end] += shift
    summary, named = calibrate(capture, **REFERENCED).summary, [{"first": first, "last": end - 1}]
    assert summary["captures"][0]["left_out"] == named
    assert f"samples {first} to {end - 1}" in summary["warnings"][0]
    assert summary["angle_error_deg"]["as_recorded"]["rms"] == pytest.approx(before, rel=0.03)
    assert summary["angle_error_deg"]["calibrated"]["rms"] < 0.035
    assert [summary["scaling"][role]["full_scale"] for role in ("sin", "cos")] == pytest.approx(
        [1250] * 2, rel=0.01
    )
    assert "unequal amplitudes" not in [each["cause"] for each in summary["causes"]]
    assert replay(capture, **REFERENCED, core="cordic").summary["left_out"] == named


@pytest.mark.parametrize("kind", ["dirt", "a-defect-each-turn", "skew-in-a-fast-move"])
def test_what_belongs_to_the_encoder_is_not_left_out(kind):
    steps = np.where(np.arange(8000) // 200 == 30, 1 / 11.3 if "skew" in kind else 0.02, 0.02)
    position = np.cumsum(steps * 0.993)
    capture, bump = sensor(position, harmonics={}), np.exp(-((position % 32 - 16) ** 2))
    if kind == "dirt":
        capture = sensor(position, harmonics={}, offset=(0, 0))
        capture |= {role: capture[role] * (1 - 0.4 * bump**0.5) for role in ("sin", "cos")}
    elif "skew" in kind:
        capture["sin"] = sensor(position + 0.4 * steps, harmonics={})["sin"]
    else:
        capture["sin"] += 80 * bump
    lines = 32 if "turn" in kind else None
    assert (
        replay(capture, ref="angle_deg", lines=lines, core="cordic", sim="model").summary[
            "left_out"
        ]
        == []
    )


@pytest.mark.parametrize(("per_line", "lines"), [(50, 1.02), (200, 2.3), (35, 0.98)])
def test_motion_to_and_fro_is_split_three_to_one(per_line, lines):
    (seen,) = calibrate(sensor(to_and_fro(4000, per_line, lines)), **REFERENCED).summary["captures"]
    assert seen["fitted"] == pytest.approx(3000, rel=0.05)
    assert seen["samples_per_line"] == pytest.approx(per_line, rel=0.05)


@pytest.mark.parametrize(("step", "dwell"), [(5, 1), (-15, 1), (10, 30)])
def test_one_turn_in_steps(step, dwell, tmp_path):
    position = np.repeat(np.arange(0, 360, abs(step)), dwell) * np.sign(step) / 360
    summary = calibrate(sensor(position), output=tmp_path / "c", **REFERENCED).summary
    assert summary["arc"] is None and loaded(tmp_path / "c", swing(1.1))[0] < 0.05


@pytest.mark.parametrize(
    ("lines", "middle", "bias"), [(0.05, 0.3, 0), (0.25, 0.6, 2048), (0.5, 0, 0), (0.8, 0.4, 2048)]
)
def test_a_joint_is_calibrated_on_its_arc(lines, middle, bias, tmp_path):
    capture = sensor(swing(lines, middle), bias=bias)
    summary = calibrate(capture, output=tmp_path / "c", **REFERENCED).summary
    ends = 360 * (middle + np.array([-lines, lines]) / 2)
    assert summary["arc"]["reference"] == pytest.approx(ends, abs=0.5)
    assert summary["arc"]["last_deg"] - summary["arc"]["first_deg"] == pytest.approx(
        360 * lines, abs=2
    )
    error, later = loaded(tmp_path / "c", swing(lines, middle, 5000), bias=bias)
    assert error < 0.02 and later["verdict"]["result"] == "improved" and not later["faults"]


@pytest.mark.parametrize(("noise", "middle"), [(0.003, 0.62), (0.005, 0.4)])
def test_noise_on_a_short_arc_is_not_taken_for_its_ring(noise, middle, tmp_path):
    position = middle + 7 / 360 * np.sin(np.arange(6000) / 200)
    calibrate(sensor(position, noise=noise, bias=2048), output=tmp_path / "c", **REFERENCED)
    assert loaded(tmp_path / "c", position, bias=2048)[0] < 0.05


def test_noise_where_a_joint_dwells_is_not_taken_for_its_error(tmp_path):
    capture = sensor(0.5 * np.sin(np.arange(4000) / 450).clip(-0.5, 0.5), noise=0.01)
    calibrate(capture, output=tmp_path / "c", **REFERENCED)
    assert loaded(tmp_path / "c", swing(0.5))[0] < 0.1


@pytest.mark.parametrize(("lines", "bias"), [(0.74, 0), (0.9, 2048), (2.5, 0)])
def test_a_joint_with_no_reference_gets_the_ellipse(lines, bias, tmp_path):
    signal = {"harmonics": {}, "bias": bias, "noise": 0.003}
    capture = sensor(swing(lines, 0.2), **signal)
    summary = calibrate(capture, sim="model", output=tmp_path / "c").summary
    assert (summary["verdict"]["result"], summary["angle_error_deg"]) == ("undecided", None)
    error = loaded(tmp_path / "c", swing(lines, 0.2), **signal)[0]
    assert error < 2 * summary["ellipse_uncertainty_deg"] < 0.2


@pytest.mark.slow
def test_the_rtl_holds_a_joints_calibration(tmp_path):
    for options, harmonics in (REFERENCED, HARMONICS), ({"sim": "model"}, {}):
        calibrate(sensor(swing(0.8), harmonics=harmonics), output=tmp_path / "c", **options)
        error = loaded(tmp_path / "c", swing(0.8, 0, 30_000), "verilator", harmonics=harmonics)[0]
        assert error < 0.02


def test_centring_does_a_joint_no_harm():
    errors = replay(sensor(swing(0.6)), **REFERENCED).summary["angle_error_deg"]
    assert errors["hec"]["rms"] < 1.01 * errors["as_recorded"]["rms"]


@pytest.mark.slow
def test_the_pages_of_an_ellipse_alone_and_of_inferred_errors(tmp_path):
    calibrate(sensor(swing(0.8)), sim="model", report=tmp_path / "a.html")
    replay(sensor(np.arange(2000) / 50.3), sim="model", report=tmp_path / "b.html")
    assert "the ellipse alone, with" in (tmp_path / "a.html").read_text()
    assert "Inferred angle error" in (tmp_path / "b.html").read_text()


def halls(position):
    angles = tau * (position - np.arange(3)[:, None] / 3)
    codes = np.rint(2048 + 800 * (np.cos(angles) - 0.12 * np.cos(3 * angles))).astype(np.uint16)
    return dict(zip("uvw", codes, strict=True)) | {"angle_deg": 360 * position}


@pytest.mark.parametrize("codes", [False, True])
def test_three_phases_cancel_their_third_harmonic(codes):
    position = np.arange(2000) / 41.7
    options = REFERENCED | {"phases": ["u", "v", "w"], "codes": codes}
    result = replay(halls(position), **options)
    assert np.abs(result.columns["position"] - position)[-500:].max() < 0.1 / 360
    summary = calibrate(halls(position), **options).summary
    assert summary["angle_error_deg"]["as_recorded"]["rms"] < 0.03
    assert "unequal amplitudes" not in [each["cause"] for each in summary["causes"]]
    pair = read_capture(halls(position), phases=[1, 2, 3])
    assert error_of(np.arctan2(pair["sin"], pair["cos"]) / tau, position) < 0.03


def test_the_documented_adders_form_the_sums_of_the_tools(tmp_path):
    capture = halls(np.arange(200) / 41.7)
    (adders,) = code_in("captures.md", "verilog")
    steps = "".join(
        f'a = {a}; b = {b}; c = {c}; #1 $display("%d %d", sin, cos);\n'
        for a, b, c in zip(*map(capture.get, "uvw"), strict=True)
    )
    (tmp_path / "tb.v").write_text(
        f"module tb;\nreg [11:0] a, b, c;\n{adders}\ninitial begin\n{steps}end\nendmodule\n"
    )
    run_tool([require("iverilog"), "-o", "tb", "tb.v"], tmp_path)
    sin, cos = np.loadtxt(run_tool([require("vvp"), "tb"], tmp_path).splitlines(), unpack=True)
    ours = replay(capture, phases=["u", "v", "w"], codes=True, sim="model")
    theirs = replay({"sin": sin, "cos": cos}, codes=True, sim="model")
    assert np.array_equal(ours.columns["position"], theirs.columns["position"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "--phases takes three signals"),
        ({"phases": "uvw"}, "--phases takes three columns"),
        ({"phases": ["u", "v", "x"]}, "--phases 'x' is no column"),
        ({"phases": ["u", "v", "v"]}, "are both v"),
        ({"phases": ["u", "v", "w"], "sin": "u"}, "leave out --sin"),
    ],
)
def test_wrong_phases_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        read_capture(halls(np.arange(100) / 20), **options)


@pytest.mark.parametrize(
    ("command", "answer"),
    [
        ("calibrate loose-wire --ref angle_deg --lines 1", r"from 0.73\d° to 0.02\d+°"),
        ("calibrate creeping-stops --ref angle_deg --lines 1", r"to 0.02\d+°.* 50.\d samples"),
        ("calibrate one-turn --ref angle_deg --lines 1", r"° to 0.0\d+°"),
        ("calibrate joint --ref angle_deg --lines 1", r"to 0.0\d+°.*from -120° to 120°"),
        ("calibrate joint-no-reference --lines 1", r"ellipse alone, with a phase error of \+1.7"),
        ("replay stepped-halls", "a third harmonic of 12 %"),
        ("replay three-halls --phases hall_a hall_b hall_c --ref angle_deg", r"HEC: 0.06"),
        ("replay iq", r"net \+47.9"),
    ],
    ids=lambda text: text.split()[1] if text.startswith(("calibrate", "replay")) else "",
)
def test_the_public_captures(shared, capsys, command, answer):
    tool, name, *flags = command.split()
    assert main([tool, str(shared(f"stands/{name}.csv")), *flags, "--sim", "model"]) == 0
    assert re.search(answer, capsys.readouterr().out, re.DOTALL)
