"""`--resolver`, on captures as scopes and drives save them."""

import json
from dataclasses import replace
from math import radians, tau

import numpy as np
import pytest

from sincos_models.catalogue.resolvers import RESOLVER, V1_PEAK
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import position
from sincos_models.cores.core_model import CoreModel
from sincos_models.judging import metrics
from sincos_models.resolver.config import ResolverConfig
from sincos_models.resolver.model import ResolverModel
from sincos_models.signal.encoder import AngleError
from sincos_tools import InputError, calibrate, replay, simulate
from sincos_tools.cli import main
from sincos_tools.replaying.wording import summary_text

SLOW = pytest.mark.slow
HERTZ = 10_000
NAMED = {"resolver": True, "excitation": "excitation", "sim": "model"}


def slow(*cases):
    return [pytest.param(*case, marks=SLOW) for case in cases]


def scope(rate, lines=45, pace=15.3, shift=-40, first=1234):
    """Volts about a bias, from any point of the carrier. `pace` is in its periods a line."""
    shifts = {"shift_sin": radians(shift + 1), "shift_cos": radians(shift - 1)}
    resolver = replace(RESOLVER, samples_per_period=rate, adc_bits=16, **shifts)
    if 2 < rate < 8:
        resolver = replace(resolver, carrier_harmonics=())
    rows = np.arange(round(abs(lines) * pace * rate))
    samples = resolver.sample(0.3 + np.sign(lines) * rows / (pace * rate), 1, first)
    volts = {name: 2.5 + getattr(samples, name) / 2**14 for name in ("sin", "cos", "excitation")}
    return {"time": rows / (rate * HERTZ), **volts, "ref": samples.position}


def errors(result, capture):
    """Against the truth at the rows that the output names, with no mean removed."""
    true = np.interp(result.columns["sample"], np.arange(len(capture["ref"])), capture["ref"])
    return metrics.angle_error(result.columns["position"], true)


@pytest.mark.parametrize(
    ("rate", "lines", "shift"),
    [(23.71, -60, 75), *slow((3.3, 60, 0), (4, -60, 70), (10, 60, -75), (250, 50, -40))],
)
def test_any_sample_rate(rate, lines, shift):
    capture = scope(rate, lines, shift=shift)
    result = replay(capture, **NAMED)
    found = result.summary["resolver"]
    assert metrics.peak(errors(result, capture)[-100:]) < V1_PEAK
    assert (found["rows_per_period"], found["carrier_hz"]) == pytest.approx((rate, HERTZ), rel=1e-4)
    assert found["shift_deg"] == pytest.approx({"sin": shift + 1, "cos": shift - 1}, abs=0.3)
    assert found["resampled"] == (rate != 10)
    assert result.summary["faults"] == {}
    assert ["alias" in each for each in result.summary["warnings"]] == [True] * (rate < 8)
    assert "carrier of 10 kHz" in summary_text(result.summary)


@SLOW
def test_the_command_that_simulate_prints(tmp_path, capsys):
    path = str(tmp_path / "resolver.npz")
    assert main(["simulate", "resolver", "--shifts", "61", "59", "-o", path]) == 0
    command = capsys.readouterr().out.splitlines()[-1].split()[1:]
    assert main([*command, "--json", "-o", str(tmp_path / "out.npz")]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert (summary["sim"], summary["adc_bits"], summary["faults"]) == ("verilator", 18, {})
    assert summary["resolver"]["shift_deg"] == pytest.approx({"sin": 61, "cos": 59}, abs=0.1)
    assert summary["angle_error_deg"]["as_recorded"]["peak"] > 1
    assert summary["angle_error_deg"]["hec"]["peak"] < V1_PEAK
    assert summary["estimates"]["offset_sin"] == pytest.approx(0.008 * 8192, rel=0.01)
    assert set(np.diff(np.load(tmp_path / "out.npz")["sample"])) == {16}


def test_a_drives_own_codes_reach_the_rtl_unchanged():
    capture = simulate("resolver", travel=2, shift_sin=0, shift_cos=0)
    result = replay(capture, codes=True, **NAMED | {"sim": "verilator"})
    pairs = ResolverModel(ResolverConfig()).run(capture["sin"], capture["cos"])
    config = CoreConfig(adc_bits=18)
    expected = position(CoreModel(config).run(pairs["out_sin"], pairs["out_cos"]), config)
    assert np.array_equal(result.columns["position"], expected)
    assert np.array_equal(result.columns["sample"], pairs["last"] - 23.5)


@pytest.mark.parametrize("rate", [2, *slow([4], [37.7])])
def test_without_the_excitation_the_angle_may_be_opposite(rate):
    capture = scope(rate, 50, 30.3, shift=0 if rate == 2 else -40, first=3)
    result = replay({name: capture[name] for name in ("sin", "cos")}, resolver=True, sim="model")
    assert metrics.peak((errors(result, capture)[-100:] + 90) % 180 - 90) < 0.1
    assert "may be 180° out" in result.summary["warnings"][0]


@pytest.mark.parametrize("first", [0, 1])
def test_the_excitation_tells_the_two_peaks_apart(first):
    capture = scope(2, 50, 30.3, shift=0, first=first)
    result = replay(capture, **NAMED)
    assert metrics.peak(errors(result, capture)[-100:]) < 0.1
    assert result.summary["resolver"]["samples"] == 2


@SLOW
def test_one_peak_needs_no_demodulating():
    capture = scope(1, 50, 30.3, shift=0)
    result = replay({name: capture[name] for name in ("sin", "cos")}, resolver=True, sim="model")
    assert metrics.peak(errors(result, capture)[-100:]) < 0.1
    assert "no carrier was found" in result.summary["warnings"][0]


@SLOW
@pytest.mark.parametrize("excitation", ["excitation", None])
def test_a_carrier_that_drifts_and_drops_out(excitation):
    rows = np.arange(60_000)
    carrier = np.sin(tau * (rows / 20.3 + 3 * (rows / 60_000) ** 2))
    carrier[30_000:30_700] = 0
    true = rows / 900
    capture = {"sin": carrier * np.sin(tau * true), "cos": carrier * np.cos(tau * true)}
    capture |= {"excitation": np.sign(carrier), "ref": true}
    result = replay(capture, **NAMED | {"excitation": excitation})
    sound = result.columns["fault"] & 1 == 0
    beside_the_gap = np.abs(result.columns["sample"] - 30_350) < 500
    assert metrics.peak(errors(result, capture)[sound & ~beside_the_gap]) < 0.1
    assert 30 < result.summary["resolver"]["faults"]["lost"] < 45


@SLOW
def test_a_reference_that_wraps_is_read_at_each_pairs_instant():
    capture = scope(10.7, 60)
    capture["ref"] = 360 * (capture["ref"] % 1)
    assert replay(capture, ref="ref", **NAMED).summary["angle_error_deg"]["hec"]["peak"] < V1_PEAK


@SLOW
def test_a_calibration_takes_out_what_the_radius_cannot_show(tmp_path):
    resolver = {"angle_errors": (AngleError(4, radians(0.2)),), "index": None}
    capture = simulate("resolver", travel=30, **resolver)
    options = {"codes": True, "ref": "ref", **NAMED}
    summary = calibrate(capture, lines=1, output=tmp_path / "cal.json", **options).summary
    assert summary["ellipse"]["phase_deg"] == pytest.approx(0.5, abs=0.01)
    other = simulate("resolver", travel=-5, samples_per_line=2000, start=0.77, **resolver)
    result = replay(other, load_cal=tmp_path / "cal.json", **options)
    assert metrics.rms(errors(result, other)) < 0.02  # of 0.14, behind the ellipse alone


@pytest.mark.parametrize(
    ("rate", "lines"), [(2, 20), *slow((2.7, 20), (16, 3), (16, 0), (9000, 1.5))]
)
def test_without_the_flag_the_message_names_it(rate, lines):
    capture = scope(rate, lines or 0.001, 15.3 if lines else 1e5, shift=0)
    capture = {name: capture[name] for name in ("sin", "cos")}
    assert "--resolver" in replay(capture, sim="model").summary["verdict"]["text"]
    with pytest.raises(InputError, match="--resolver"):
        calibrate(capture, lines=1, sim="model")


def test_a_recording_at_both_peaks(shared):
    path = shared("stands/resolver-both-peaks.csv")
    assert "--resolver" in replay(path, sim="model").summary["verdict"]["text"]
    summary = replay(path, resolver=True, sim="model").summary
    assert summary["travel"]["net_lines"] == pytest.approx(47.9, abs=0.06)
    assert summary["faults"] == {}


@pytest.mark.parametrize(
    ("capture", "options", "message"),
    [
        (lambda: scope(16, 0.7), NAMED, "needs 20 periods of the carrier, and this holds about 11"),
        (lambda: scope(2, 0.07), NAMED, "and this holds 2 samples"),
        (lambda: scope(2.3), NAMED, "2.30 samples in a period of the carrier are too few"),
        (lambda: scope(16, 5), NAMED | {"resolver": False}, "--excitation needs --resolver"),
        (lambda: scope(16, 5), NAMED | {"excitation": "ref"}, "ref is not the windings' carrier"),
        (lambda: scope(16, 5), NAMED | {"skew": 0.1}, "--skew is for encoders"),
        (
            lambda: simulate("resolver", amplitude=0.03, travel=2),
            NAMED | {"codes": True},
            "them as lost",
        ),
    ],
)
def test_what_cannot_be_demodulated_is_refused(capture, options, message):
    with pytest.raises(InputError, match=message):
        replay(capture(), **options)


def test_an_analysers_buses_are_signed_alike():
    capture = simulate("resolver", travel=2, index=None)
    words = {name: capture[name] % 2**14 for name in ("sin", "cos", "excitation")}
    assert metrics.peak(errors(replay(words, bus_format="signed", **NAMED), capture)) < 2


def test_a_shift_that_the_hardware_would_refuse_is_reported():
    (warning,) = replay(scope(20.5, 5, shift=85), **NAMED).summary["warnings"]
    assert "+86° from the excitation" in warning
