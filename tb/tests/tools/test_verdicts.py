"""Captures that invite a confident wrong answer get the right one, or a question."""

import re
from math import tau

import numpy as np
import pytest

from sincos_models.judging.metrics import angle_error, rms
from sincos_tools import InputError, load_calibration, replay
from sincos_tools.replaying import survey
from sincos_tools.replaying.wording import summary_text


def volts(position, phase=3.0, noise=0.001, ripple=(0, 0.0), centre=(0.02, -0.01)):
    """`ripple` is the order and size of a harmonic of the pair."""
    angle = tau * np.asarray(position)
    extra = ripple[1] * np.exp(1j * ripple[0] * angle)
    hiss = np.random.default_rng(5).normal(0, noise, (2, len(angle)))
    return {
        "sin": centre[0] + 0.5 * (np.sin(angle + np.radians(phase)) + extra.imag + hiss[0]),
        "cos": centre[1] + 0.47 * (np.cos(angle) + extra.real + hiss[1]),
    }


def steady(lines, per_line, start=0.07):
    return start + np.sign(lines) * np.arange(round(abs(lines) * per_line) + 1) / per_line


def swing(lines, samples):
    return lines / 2 * np.sin(np.arange(samples) / 100)


def summary_of(capture, **options):
    return replay(capture, sim="model", keep=False, **options).summary


@pytest.mark.parametrize(
    ("lines", "per_line", "noise", "phase"),
    [
        (1.5, 4000, 0.2, 3),
        (-26, 1500, 0.1, 3),
        (26, 2000, 0.45, 3),
        (-3, 70_000, 0.3, 3),
        (26, 2000, 0.25, -53.5),
        (40, 150, 0.25, 3),
        (5, 9000, 0.02, 3),
    ],
)
def test_noise_inflates_neither_travel_nor_speed(lines, per_line, noise, phase):
    summary = summary_of(volts(steady(lines, per_line), phase, noise))
    travel = summary["travel"]
    assert travel["net_lines"] == pytest.approx(lines, abs=0.1)
    assert travel["distance_lines"] == pytest.approx(abs(lines), abs=0.2)
    assert travel["samples_per_line"] == pytest.approx(per_line, rel=0.25)
    assert summary["signal"]["ellipse"]["phase_deg"] == pytest.approx(phase, abs=1.5)
    expected = ["not_quadrature"] if phase < -45 else ["too_noisy", "undecided", "improved"]
    assert summary["verdict"]["result"] in expected[: 1 if noise > 0.4 else None]


def test_distance_counts_both_ways_and_no_rest():
    there = steady(7.3, 900)
    position = np.concatenate([there, np.full(30_000, there[-1]), there[::-1], there])
    travel = summary_of(volts(position, noise=0.05))["travel"]
    assert travel["distance_lines"] == pytest.approx(3 * 7.3, abs=0.6)
    assert travel["samples_per_line"] == pytest.approx(900, rel=0.1)


@pytest.mark.parametrize("core", ["hec", "ihec"])
@pytest.mark.parametrize(("lines", "per_line"), [(1, 500), (-1.3, 40), (2.5, 9000), (8, 11.3)])
def test_a_few_lines_show_what_the_core_would_settle_to(lines, per_line, core):
    position = steady(lines, per_line)
    capture = volts(position, phase=8) | {"ref": position}
    result = replay(capture, sim="model", ref="ref", core=core, lines=32)
    summary = result.summary
    assert summary["verdict"]["result"] == "improved"
    assert summary["verdict"]["text"].startswith("Once settled")
    assert "replayed for the core to settle on" in summary_text(summary)
    true = {"offset_sin": 0.02, "amplitude_sin": 0.5, "offset_cos": -0.01, "amplitude_cos": 0.47}
    assert summary["estimates"] == pytest.approx(true | {"phase_deg": 8}, abs=0.002, rel=0.03)
    assert summary["signal"]["ellipse"] == pytest.approx(
        true | {"phase_deg": 8}, abs=0.001, rel=0.01
    )
    errors = summary["angle_error_deg"]
    assert errors["uncorrected"]["rms"] > 2.5 and errors[core]["rms"] < 0.15
    assert result.columns["phase_deg"][0] == 0  # the output is that of a cold start


def test_with_a_reference_the_angle_decides():
    # The radius takes this second harmonic for an offset, and removing that doubles the error.
    position = steady(60, 50.3)
    capture = volts(position, phase=0, ripple=(2, 0.04), centre=(0, 0)) | {"ref": position}
    capture["cos"] *= 0.5 / 0.47
    verdict = summary_of(capture, ref="ref")["verdict"]
    assert (verdict["result"], verdict["basis"]) == ("worse", "angle")
    capture["ref"] = np.random.default_rng(0).normal(size=len(position))
    assert summary_of(capture, ref="ref")["verdict"]["result"] == "undecided"


def test_harmonics_are_pointed_out_only_where_the_radius_shows_them():
    def notes(**signal):
        verdict = summary_of(volts(swing(4, 6000), **signal))["verdict"]
        assert (verdict["result"], verdict["basis"]) == ("undecided", "radius")
        return " ".join(verdict["notes"])

    size = re.search(r"ripples 3 times per line, by (\S+) %", notes(ripple=(-2, 0.01)))[1]
    assert float(size) == pytest.approx(1, abs=0.1)
    assert "harmonic" not in notes(noise=0.04)


REFERENCES = {  # per line, what it wraps at, and whether it is whole
    "counts": (1000, None, True),
    "counts_that_wrap_with_the_line": (4096, 4096, True),
    "counts_that_overflow": (-5003.7, 65536, True),
    "counts_of_a_revolution": (10_000 / 4, 10_000, True),
    "electrical_degrees": (-360, 360, False),
    "degrees": (360 / 128, 360, False),
    "radians": (-tau / 50, tau, False),
    "millimetres": (0.02, None, False),
    "an_odd_pitch": (-0.0003164, None, False),
    "near_a_round_number": (1.004, None, False),
}


@pytest.mark.parametrize("lines", [0.7, 1.2, 2.3, -45.6])
@pytest.mark.parametrize("name", REFERENCES)
def test_any_reference_gives_the_right_figure_or_a_question(name, lines):
    per_line, wrap, is_whole = REFERENCES[name]
    position = steady(lines, 130.7, start=-0.4 * np.sign(lines))
    signals = volts(position, phase=4, ripple=(-3, 0.01))
    codes = {role: np.rint(12_000 * values) for role, values in signals.items()}
    reference = np.rint(per_line * position) if is_whole else per_line * position
    capture = codes | {"ref": reference % wrap if wrap else reference}
    options = {"ref": "ref", "codes": True, "core": "cordic"}
    summary = summary_of(capture, **options)
    if not summary["angle_error_deg"]:
        assert abs(lines) < 1.5 and "--ref-per-line" in summary["warnings"][-1]
        summary = summary_of(capture, ref_per_line=abs(per_line), **options)
    judged = slice(summary["judged"]["first"], None)
    true = angle_error(np.arctan2(codes["sin"], codes["cos"]) / tau, position)[judged].std()
    error = summary["angle_error_deg"]["uncorrected"]["rms"]
    assert error == pytest.approx(true, rel=0.2 if name == "near_a_round_number" else 0.02)
    assert summary["reference"]["lines_per_unit"] == pytest.approx(1 / per_line, rel=0.005)


def test_a_coarse_reference_is_not_taken_for_the_angle_error():
    position = steady(60, 50.3) + 0.3 * np.sin(steady(60, 50.3) / 5)

    def against(counts_per_line):
        return summary_of(volts(position) | {"n": np.floor(counts_per_line * position)}, ref="n")

    hidden, seen, fine = map(against, (16, 256, 16384))
    assert hidden["verdict"]["result"] == "undecided" and not hidden["angle_error_deg"]
    assert "steps of 22.5°" in hidden["verdict"]["text"]
    assert seen["verdict"]["result"] == "improved"
    assert "alone give 0.41° RMS" in seen["warnings"][-1]
    assert not any("steps" in warning for warning in fine["warnings"])


def test_stops_and_starts_are_not_taken_for_steps_of_the_reference():
    position = np.cumsum(np.arange(6000) % 300 < 200) / 50.3
    summary = summary_of(volts(position) | {"ref": position}, ref="ref")
    assert (summary["verdict"]["result"], summary["warnings"]) == ("improved", [])


def test_lines_lost_against_the_reference_are_told():
    position = steady(200, 40.3)
    position[7500:] += 2
    summary = summary_of(volts(position) | {"ref": position}, ref="ref")
    assert "gains or loses 2 whole lines" in summary["warnings"][-1]
    assert summary["reference"]["unit"] == "lines"


def test_a_references_unit_may_stand_in_its_name():
    position = steady(30, 40.3)
    capture = volts(position) | {"x (mm)": 0.04 * position}
    summary = summary_of(capture, ref="x", lines=32)
    assert summary["reference"] == {
        "unit": "millimetres",
        "lines_per_unit": pytest.approx(25, 1e-4),
    }
    assert "not as given" in summary_of(capture, ref="x", ref_per_line=0.02)["warnings"][-1]


@pytest.mark.parametrize("lines", [2.81, 9.78, 15.12])
def test_a_long_rest_is_neither_a_logic_level_nor_skew(lines):
    position = np.minimum(steady(4 * lines, 121), lines)
    summary = summary_of(volts(position, phase=-20, noise=0.002, ripple=(2, 0.02)))
    assert summary["signal"]["waveform"] == "analogue" and not summary["warnings"]


def test_noise_that_no_average_removes_is_not_judged():
    assert summary_of(volts(steady(300, 15.3), noise=0.3))["verdict"]["result"] == "too_noisy"


@pytest.mark.parametrize("most_picks", [survey.MOST_PICKS, 500])
@pytest.mark.parametrize(("per_line", "steepness"), [(16, 1e6), (7.3, 1e6), (900, 12)])
def test_square_waves_are_named(monkeypatch, most_picks, per_line, steepness):
    monkeypatch.setattr(survey, "MOST_PICKS", most_picks)
    signals = volts(steady(9000 / per_line, per_line), noise=0, centre=(0, 0))
    hiss = np.random.default_rng(1).normal(0, 0.05, 9001)
    levels = {role: 2.5 + hiss + 2.4 * np.tanh(steepness * v) for role, v in signals.items()}
    verdict = summary_of(levels)["verdict"]
    assert verdict["result"] == "no_signal" and "square waves" in verdict["text"]


@pytest.mark.parametrize(
    ("lines", "per_line", "period"),
    [(4, 100, 10), (3, 9000, 4.3), (0.3, 90_000, 200), (9, 20_000, 25)],
)
def test_a_resolvers_carrier_is_named(lines, per_line, period):
    signals = volts(steady(lines, per_line), noise=0.01, centre=(0, 0))
    carrier = tau * np.arange(len(signals["sin"])) / period
    capture = {
        "sin": 2 + signals["sin"] * np.sin(carrier),
        "cos": signals["cos"] * np.sin(carrier + 0.1),
    }
    text = summary_text(summary_of(capture))
    assert "modulated carrier, as from a resolver" in text and "travel" not in text


@pytest.mark.parametrize("phase", [-53.5, 70, 30, -30])
def test_signals_far_from_quadrature_are_named_and_mixed(tmp_path, phase):
    position = steady(60, 37.3)
    capture = volts(position, phase)
    summary = summary_of(capture)
    assert f"phase error is {phase:+.1f}°" in summary_text(summary)
    assert "--mix auto" in summary_text(summary)
    assert (summary["verdict"]["result"] == "not_quadrature") == (abs(phase) > 45)

    for mix in (phase - 2, "auto"):
        mixed = replay(capture, sim="model", mix=mix, save_cal=tmp_path / "cal.json")
        assert rms(angle_error(mixed.columns["position"], position)[1100:]) < 0.25
        assert mixed.summary["estimates"]["phase_deg"] == pytest.approx(phase, abs=0.2)
        assert mixed.summary["estimates"]["amplitude_sin"] == pytest.approx(0.5, abs=0.003)
        assert not mixed.summary["faults"]
    gains = mixed.summary["scaling"]["mix"]
    exact = {"sin": 1 / np.cos(np.radians(phase)), "cos": -np.tan(np.radians(phase))}
    assert gains == pytest.approx(exact, rel=0.01)
    assert f"sin' = {gains['sin']} * sin" in summary_text(mixed.summary)
    restored = replay(capture, sim="model", load_cal=tmp_path / "cal.json", freeze=True)
    assert rms(angle_error(restored.columns["position"], position)) < 0.25


@pytest.mark.parametrize("bits", [8, 10, 12, 16, 24])
def test_unsigned_codes_of_any_width(tmp_path, bits):
    position, top = steady(30, 20.3), 1 << (bits - 1)
    signed = {role: np.rint(1.5 * top * values) for role, values in volts(position).items()}
    unsigned = {role: (codes + top).astype(np.uint32) for role, codes in signed.items()}
    expected = replay(signed, sim="model", codes=True, adc_bits=bits)
    for width in (bits, None):
        found = replay(unsigned, sim="model", codes=True, adc_bits=width, save_cal=tmp_path / "c")
        np.testing.assert_array_equal(found.columns["position"], expected.columns["position"])
        assert any(f"{bits} bits wide" in one for one in found.summary["warnings"]) == (not width)
    assert found.summary["estimates"]["offset_sin"] == pytest.approx(1.03 * top, rel=0.003)
    assert load_calibration(tmp_path / "c").scaling.code_bits == bits
    arc = {role: codes[:4] for role, codes in unsigned.items()}
    restored = replay(arc, sim="model", codes=True, load_cal=tmp_path / "c")
    assert rms(angle_error(restored.columns["position"], position[:4])) < 1
    assert "does not circle" in summary_of(unsigned, codes=True, adc_bits=bits + 2)["warnings"][0]
    with pytest.raises(InputError, match=f"outside 0 to {top - 1}, the unsigned codes"):
        replay(unsigned, sim="model", codes=True, adc_bits=bits - 1)


@pytest.mark.parametrize("size", [0.9, 1.3, 40, -9.9e37])
@pytest.mark.parametrize(("lines", "per_line"), [(25, 16), (1.5, 40), (6, 5.3)])
def test_one_spike_does_not_move_the_scaling(lines, per_line, size):
    capture = volts(steady(lines, per_line))
    capture["sin"][len(capture["sin"]) // 3] = size
    scaling = summary_of(capture, core="cordic")["scaling"]["sin"]
    assert scaling == pytest.approx({"centre": 0.02, "full_scale": 0.625}, abs=0.01)
