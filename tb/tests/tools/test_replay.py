"""`sincos replay`, as its users and other tools see it."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import pywellen

from sincos_models.blocks.learning.update import LEVEL_FRACTION
from sincos_models.catalogue.robustness import R4_RMS
from sincos_models.catalogue.variant import GOOD_PEAK
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import position
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import Fault
from sincos_models.judging.metrics import angle_error, count_error, peak, rms
from sincos_models.signal.encoder import Harmonic, Index
from sincos_models.signal.motion import positions, rest, travel
from sincos_models.signal.presets import CONSTANT, PAPER
from sincos_tools import replay
from sincos_tools.cli import main
from sincos_tools.replaying.trace import Trace
from sincos_tools.scaling import Scaling

SIGNAL = CONSTANT.sample(positions(travel(60, 40.3), travel(-20, 17.1), start=0.3), rng=1)
CODES = {"sin": SIGNAL.sin, "cos": SIGNAL.cos}


@pytest.fixture(autouse=True)
def in_a_folder_with_a_capture(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savez("in.npz", **CODES)


def sincos(command):
    try:
        return main(["replay", *command.split()])
    except SystemExit as stop:
        return stop.code


@pytest.mark.parametrize("core", ["cordic", "hec", "ihec --lines 32"])
def test_the_rtl_gives_the_output_of_the_model(sim, core):
    signal = replace(PAPER, index=Index(3)).sample(positions(travel(50, 12.3), travel(-3, 9)))
    np.savez("in.npz", sin=signal.sin, cos=signal.cos, z=signal.index)
    index = "--index z" * core.startswith("ihec")
    for each in (sim, "model"):
        assert sincos(f"in.npz --core {core} {index} --sim {each} -o {each}.csv") == 0
    assert Path(f"{sim}.csv").read_text() == Path("model.csv").read_text()
    table = np.genfromtxt(f"{sim}.csv", delimiter=",", names=True)
    assert not count_error(table["position"], signal.position).any()


def test_codes_reach_the_core_untouched_across_chunks():
    signal = CONSTANT.sample(positions(travel(1500, 64.3), travel(-3000, 21.7)), rng=1)
    np.savez("in.npz", sin=signal.sin.astype(np.int16), cos=signal.cos.astype(np.float32))
    assert sincos("in.npz --codes -o out.npz") == 0
    out, expected = np.load("out.npz"), CoreModel(CoreConfig()).run(signal.sin, signal.cos)
    assert out["position"].dtype == np.float64
    np.testing.assert_array_equal(out["position"], position(expected, CoreConfig()))
    np.testing.assert_array_equal(out["fault"], expected["out_fault"])
    np.testing.assert_array_equal(out["locked"], expected["out_locked"])
    np.testing.assert_allclose(out["amplitude_cos"], 2.0**32 / expected["est_gain_cos"], rtol=1e-6)
    assert peak(angle_error(out["position"], signal.position)[2000:]) < GOOD_PEAK


def test_csv_npz_json_and_the_api_agree(capsys):
    assert sincos("in.npz --sim model -o out.csv") == 0
    capsys.readouterr()
    assert sincos("in.npz --sim model -o out.npz --json") == 0
    result = replay("in.npz", sim="model")
    assert json.loads(capsys.readouterr().out) == result.summary
    table, arrays = np.genfromtxt("out.csv", delimiter=",", names=True), np.load("out.npz")
    assert list(table.dtype.names) == list(arrays) == list(result.columns)
    for name, values in result.columns.items():
        np.testing.assert_array_equal(arrays[name], values)
        np.testing.assert_array_equal(table[name].astype(values.dtype), values)


def test_estimates_are_in_the_captures_units_and_the_papers_terms():
    volts = {"sin": 2.5 + SIGNAL.sin / 8192 / 0.8, "cos": -1 + SIGNAL.cos / 8192 / 0.8 * 0.1}
    result = replay(volts, sim="model")
    true = {"offset_sin": 2.55, "amplitude_sin": 1.05, "offset_cos": -1.004, "amplitude_cos": 0.093}
    for name, value in (true | {"phase_deg": 2}).items():
        tolerance = 0.03 if name == "phase_deg" else 5e-4
        if name.startswith("amplitude"):  # the core finds the level to one step of this size
            tolerance = value / (1 << LEVEL_FRACTION)
        assert result.summary["estimates"][name] == pytest.approx(value, abs=tolerance)
        assert result.columns[name][-1] == pytest.approx(value, abs=tolerance)


def test_the_core_is_not_credited_with_the_scaling():
    signal = replace(CONSTANT, phase=0.0).sample(SIGNAL.position, rng=1)
    capture = {"sin": signal.sin, "cos": signal.cos, "ref": signal.position}
    scaled = replay(capture, sim="model", ref="ref").summary
    assert scaled["verdict"]["result"] == "unchanged"
    assert scaled["angle_error_deg"]["uncorrected"]["rms"] < 0.02
    untouched = replay(capture, sim="model", ref="ref", codes=True).summary
    assert untouched["verdict"]["result"] == "improved"
    assert untouched["angle_error_deg"]["uncorrected"]["rms"] > 3


def test_a_real_recording_through_the_rtl(shared, capsys):
    assert sincos(f"{shared('data/servo-optical.txt')} --sin 2 --cos 3 -o out.csv --json") == 0
    lines = np.genfromtxt("out.csv", delimiter=",", names=True)["position"]
    assert len(lines) == 26168
    assert lines[-1] - lines[0] == pytest.approx(20.32, abs=0.05)
    assert np.ptp(lines) == pytest.approx(85.71, abs=0.05)
    printed = capsys.readouterr()
    fitted = 14.5  # by least squares; the figure is far from an ellipse
    assert json.loads(printed.out)["estimates"]["phase_deg"] == pytest.approx(fitted, abs=1)
    assert "gaps" in printed.err


def test_cordic_counts_lines_and_flags_the_raw_signal():
    true = positions(travel(9000, 7.7), travel(-9100, 3.3), start=0.7)
    signal = replace(PAPER, offset_sin=0.0, offset_cos=0.0).sample(true)
    sin, cos = signal.sin.copy(), signal.cos.copy()
    sin[-1], cos[-1], sin[-2] = 1, 1, -8192
    columns = replay({"sin": sin, "cos": cos}, core="cordic", sim="model", codes=True).columns
    exact = np.unwrap(np.arctan2(sin, cos)[:-2] / (2 * np.pi), period=1) + 1
    np.testing.assert_allclose(columns["position"][:-2], exact, atol=1e-4)
    assert not columns["fault"][:-2].any() and not columns["locked"].any()
    assert columns["fault"][-2] & Fault.CLIPPING and columns["fault"][-1] & Fault.AMPLITUDE_LOW


def test_position_goes_on_where_the_cores_count_wraps():
    config, true = CoreConfig(count_bits=18), np.arange(1_000_000) * 0.375
    kept = []
    trace = Trace(config, len(true), np.arange(9), Scaling.of_codes(14), kept.append)
    for part in np.array_split(true, 15):
        zeros = np.zeros(len(part), np.int64)
        count = (np.floor(part).astype(np.int64) + 2**17) % 2**18 - 2**17
        outputs = dict.fromkeys(("out_fault", "out_locked", "out_magnitude"), zeros)
        trace.record(outputs | {"out_count": count, "out_angle": (part % 1 * 2**18).astype(int)})
    np.testing.assert_array_equal(np.concatenate([part["position"] for part in kept]), true)


@pytest.mark.parametrize(("centre", "width"), [(0.0, 0.25), (0.56, 0.5), (0.81, 1.0), (0.3, 1.2)])
@pytest.mark.parametrize("shape", ["logic", "active_low", "analogue"])
def test_index_pulse_is_found(centre, width, shape):
    # Most of the capture is spent parked on the pulse.
    legs = travel(32 * 3 + 4.7 + centre, 23.7), rest(9000), travel(-70, 31.1)
    signal = replace(PAPER, index=Index(5, centre, width)).sample(positions(*legs, start=0.3))
    distance = (signal.position - 5 - centre + 16) % 32 - 16
    pulse = {
        "logic": signal.index == 1,
        "active_low": 3.3 * (1 - signal.index),
        "analogue": 2 + 0.5 ** (2 * distance / width) ** 2 + 0.01 * np.sin(np.arange(len(signal))),
    }[shape]
    capture = {"sin": signal.sin, "cos": signal.cos, "z": pulse}
    summary = replay(capture, sim="model", index="z", lines=32, codes=True).summary
    assert summary["index"]["active_high"] == (shape != "active_low")
    assert summary["settings"]["index_phase"] == round(16 * centre)
    assert summary["index"]["width_lines"] == pytest.approx(width, abs=0.06)
    assert not summary["faults"] and not summary["warnings"]
    wrong_count = replay(capture, sim="model", index="z", lines=30, codes=True).summary
    assert "index_mismatch" in wrong_count["faults"]


def test_harmonics_flag():
    signal = replace(CONSTANT, harmonics=(Harmonic(3, 0.02),)).sample(positions(travel(200, 40.3)))
    capture = {"sin": signal.sin, "cos": signal.cos}
    plain, corrected = (replay(capture, sim="model", harmonics=on) for on in (False, True))
    errors = [
        angle_error(r.columns["position"], signal.position)[-2000:] for r in (plain, corrected)
    ]
    assert rms(errors[0]) > 0.7 and rms(errors[1]) < R4_RMS
    assert corrected.summary["estimates"]["third_harmonic_percent"] == pytest.approx(2, abs=0.1)
    assert any("--harmonics" in note for note in plain.summary["verdict"]["notes"])


def test_set_and_freeze_reach_the_core():
    assert sincos("in.npz --sim model --codes --set rate_shear=0 -o set.npz") == 0
    assert not np.load("set.npz")["phase_deg"].any() and np.load("set.npz")["offset_sin"].any()
    assert sincos("in.npz --sim model --codes --freeze -o frozen.npz") == 0
    assert not np.load("frozen.npz")["offset_sin"].any()


def test_a_signal_of_a_few_counts_is_flagged_not_refused():
    np.savez("in.npz", sin=SIGNAL.sin // 2000, cos=SIGNAL.cos // 2000)
    assert sincos("in.npz --sim model --codes -o out.npz") == 0
    out = np.load("out.npz")
    assert (out["fault"] & Fault.AMPLITUDE_LOW).all() and not out["locked"].any()


def test_waves_of_a_range(capsys, monkeypatch):
    monkeypatch.setenv("DISPLAY", "")
    monkeypatch.setenv("WAYLAND_DISPLAY", "")
    monkeypatch.setattr("sys.platform", "linux")
    np.savez("in.npz", sin=SIGNAL.sin[:700], cos=SIGNAL.cos[:700], ref=5.4 - SIGNAL.position[:700])
    command = "in.npz --codes --ref ref --sim icarus -o out.csv --json"
    assert sincos(f"{command} --waves --waves-range 600:650") == 0
    printed = capsys.readouterr()
    assert json.loads(printed.out)["samples"] == 700 and "out.gtkw" in printed.err
    assert "true_angle" in Path("out.gtkw").read_text()
    dump = {v.full_name.partition("probe.")[2]: v for v in pywellen.Waveform("out.fst").all_vars()}
    samples = {value for _, value in dump["out_sample"].signal}
    assert set(range(600, 650)) <= samples and not {550, 660} & samples
    errors = [value for _, value in dump["angle_error_degrees"].signal][1:]
    assert len(errors) > 40 and np.nanmax(np.abs(errors)) < 0.5


def spoiled(values, sample, value):
    return np.where(np.arange(len(values)) == sample, value, values)


@pytest.mark.parametrize(
    ("change", "command", "message"),
    [
        ({}, "absent.csv", "absent.csv: No such file"),
        ({}, ".", "it is a folder"),
        ({}, "in.npz --sin nope", "--sin 'nope' is no column"),
        ({"sin": spoiled(SIGNAL.sin, 77, np.nan)}, "in.npz", "sample 77, sin: nan"),
        ({"cos": 0 * SIGNAL.cos + 5}, "in.npz", "cos is flat"),
        ({"cos": 0 * SIGNAL.cos}, "in.npz --codes", "cos is flat"),
        ({"sin": spoiled(SIGNAL.sin, 9, 8192)}, "in.npz --codes", "sample 9, sin: 8192 is outside"),
        ({"sin": spoiled(SIGNAL.sin, 9, 0.5)}, "in.npz --codes", "0.5 is not a whole number"),
        ({}, "in.npz --codes --adc-bits 12", "outside -2048 to 2047"),
        ({}, "in.npz --adc-bits 9", "--adc-bits must be 10 to 18"),
        ({}, "in.npz --core ihec", "--core ihec needs --lines"),
        ({}, "in.npz --lines 0", "--lines must be 1 to 65536"),
        ({}, "in.npz --core fast", "invalid choice"),
        ({}, "in.npz --set rate_sheer=3", "no setting 'rate_sheer'; there are rate_shear"),
        ({}, "in.npz --set rate_shear=16", "rate_shear must be 0 to 15"),
        ({}, "in.npz --set rate_shear", "NAME=WHOLE_NUMBER"),
        ({}, "in.npz --waves --sim model", "--waves needs the RTL"),
        ({}, "in.npz --waves-range 9000:9100", "begins after the last sample"),
        ({}, "in.npz --core cordic --save-cal c.json", "no calibration"),
        ({"z": np.random.default_rng(0).normal(size=len(SIGNAL))}, "in.npz --index z", "-level"),
        ({}, "in.npz -o in.npz", "would overwrite an input"),
        ({}, "in.npz --report ./in.npz", "would overwrite an input"),
        ({}, "in.npz --save-cal out.csv", "would overwrite another output"),
        ({}, "in.npz -o out.txt", "must end in .csv or .npz"),
        ({}, "in.npz -o absent/out.csv", "there is no folder absent"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_nothing(capsys, change, command, message):
    np.savez("in.npz", **CODES | change)
    before = Path("in.npz").read_bytes()
    assert sincos(f"-o out.csv {command}") == 2
    printed = capsys.readouterr()
    assert message in printed.err and printed.err.count("\n") == 1 and not printed.out
    assert [path.name for path in Path().iterdir()] == ["in.npz"]
    assert Path("in.npz").read_bytes() == before


def test_a_bad_code_in_a_text_file_is_reported_with_its_line(capsys):
    Path("in.csv").write_text("# note\nsin,cos\n1,2\n\n3,4\n5,99999\n")
    assert sincos("in.csv --codes") == 2
    assert "in.csv, line 6, cos: 99999 is outside" in capsys.readouterr().err


def test_a_missing_simulator_is_a_tool_failure(capsys, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert sincos("in.npz --sim icarus -o out.csv") == 1
    assert "iverilog" in capsys.readouterr().err
    assert [path.name for path in Path().iterdir()] == ["in.npz"]
