"""Calibration files: what they restore, and what they refuse."""

import hashlib
import json
from dataclasses import replace

import numpy as np
import pytest
from small_calibration import SMALL

from sincos_models.catalogue.accuracy import A3_RMS
from sincos_models.catalogue.robustness import R4_RMS
from sincos_models.cores.angle_tables import line_words, revolution_words
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.formats import Parameters
from sincos_models.drive.register_map import REGISTERS
from sincos_models.judging.metrics import angle_error, peak, rms
from sincos_models.signal.encoder import AngleError, Encoder, Harmonic, Index
from sincos_models.signal.motion import positions, travel
from sincos_models.signal.presets import CONSTANT, PAPER
from sincos_tools import Calibration, InputError, load_calibration, replay, save_calibration
from sincos_tools.calibration import calibration_text
from sincos_tools.scaling import Scaling

SMALL_TEXT = calibration_text(SMALL)
INDEXED = replace(PAPER, index=Index(line=11, centre=0.6))


def in_volts(encoder, lines, samples_per_line, start=0.3):
    signal = encoder.sample(positions(travel(lines, samples_per_line), start=start), rng=1)
    return {
        "sin": 2.5 + signal.sin / 9000,
        "cos": 2.4 + signal.cos / 9500,
        "z": signal.index,
    }, signal


@pytest.mark.parametrize("direction", [1, -1])
def test_error_is_settled_from_the_first_index_pulse(tmp_path, direction):
    path = tmp_path / "disc.json"
    capture, signal = in_volts(INDEXED, 12 * 32, 64.3)
    options = {"core": "ihec", "sim": "verilator", "index": "z"}
    learning = replay(capture, lines=32, save_cal=path, **options)
    settled = angle_error(learning.columns["position"], signal.position)[-2058:]
    assert rms(settled) < A3_RMS and not learning.summary["warnings"]

    capture, signal = in_volts(INDEXED, direction * 56, 41.7, start=21.8)
    restored = replay(capture, load_cal=path, **options)
    cold = replay(capture, lines=32, **options)
    pulse_over = np.flatnonzero(np.diff(signal.index) < 0)[0]
    error, cold_error = (
        angle_error(result.columns["position"], signal.position)[pulse_over:]
        for result in (restored, cold)
    )
    assert rms(error) < 1.3 * rms(settled) and peak(error) < 1.5 * peak(settled)
    assert rms(cold_error) > 10 * rms(error)
    assert not restored.summary["faults"] and not restored.summary["warnings"]


def test_calibration_means_the_same_on_a_capture_that_would_scale_differently(tmp_path):
    path, encoder = tmp_path / "hec.json", replace(CONSTANT, harmonics=(Harmonic(3, 0.02),))
    replay(in_volts(encoder, 200, 40.3)[0], sim="model", harmonics=True, save_cal=path)
    capture, signal = in_volts(encoder, 0.3, 900, start=0.1)
    result = replay(capture, sim="model", load_cal=path, freeze=True)
    assert rms(angle_error(result.columns["position"], signal.position)) < R4_RMS
    assert result.summary["scaling"]["source"] == "calibration"
    assert result.calibration == load_calibration(path)


@pytest.fixture
def small(tmp_path):
    save_calibration(SMALL, tmp_path / "small.json")
    return tmp_path / "small.json"


def test_a_calibration_with_no_optional_part_is_written_in_format_2_and_read_back(small):
    assert json.loads(small.read_text())["format"] == 2
    assert calibration_text(load_calibration(small)) == SMALL_TEXT


def with_angle_tables(path, **changes):
    """An encoder of 7 lines with angle errors, and a file written from their closed form."""
    errors = AngleError(2, 0.005), AngleError(1, 0.02, 1.0, per="revolution")
    line = line_words(lambda x: 0.005 / (2 * np.pi) * np.sin(4 * np.pi * x))
    config = CoreConfig(lines=7, revolution_nodes=256)
    turn = revolution_words(lambda x: 0.02 / (2 * np.pi) * np.sin(2 * np.pi * x / 7 + 1), config)
    tables = {"line_table": tuple(line.tolist()), "revolution_table": tuple(turn.tolist())}
    plain = Calibration("hec", 7, 14, Scaling.of_codes(14), Parameters(), index_phase=2)
    save_calibration(replace(plain, **tables, **changes), path)
    encoder = Encoder(lines=7, index=Index(), angle_errors=errors)
    return encoder.sample(positions(travel(-30, 40.3), start=3.3))


@pytest.mark.parametrize("sim", ["verilator"])
def test_angle_tables_are_applied_with_no_further_flag_and_saved_again(tmp_path, sim):
    path, again = tmp_path / "tables.json", tmp_path / "again.json"
    signal = with_angle_tables(path, freeze=True)
    capture = {"sin": signal.sin, "cos": signal.cos, "Z": signal.index}
    result = replay(capture, load_cal=path, save_cal=again, sim=sim)
    assert rms(angle_error(result.columns["position"], signal.position)[200:]) < 0.01
    assert again.read_text() == path.read_text()
    assert json.loads(path.read_text())["format"] == 2


def test_revolution_table_is_not_applied_without_an_index(tmp_path):
    signal = with_angle_tables(path := tmp_path / "tables.json")
    result = replay({"sin": signal.sin, "cos": signal.cos}, load_cal=path, sim="model")
    error = angle_error(result.columns["position"], signal.position)
    assert error == pytest.approx(
        np.degrees(0.02 * np.sin(signal.position * 2 * np.pi / 7 + 1)), abs=0.1
    )
    assert "revolution table waits for an index" in " ".join(result.summary["warnings"])
    with pytest.raises(InputError, match="load it without --harmonics"):
        replay({"sin": signal.sin, "cos": signal.cos}, load_cal=path, harmonics=True)


def test_the_other_cores_are_compared_without_the_tables(tmp_path):
    signal = with_angle_tables(path := tmp_path / "tables.json")
    capture = {"sin": signal.sin, "cos": signal.cos, "index": signal.index, "ref": signal.position}
    errors = replay(capture, load_cal=path, ref="ref", sim="model").summary["angle_error_deg"]
    assert errors["hec"]["rms"] < 0.02 and errors["ihec"]["rms"] > 0.5
    with pytest.raises(InputError, match="--set: sincos_hec has no setting line_learn"):
        replay(capture, settings={"line_learn": 0})


def test_register_writes_hold_the_angle_tables(tmp_path):
    with_angle_tables(tmp_path / "tables.json", freeze=True)
    saved = load_calibration(tmp_path / "tables.json")
    writes = saved.register_writes()
    assert ("freeze", 1) in writes and ("line_learn", 0) not in writes
    for param, words in (5, saved.line_table), (6, saved.revolution_table):
        first = writes.index(("table_address", REGISTERS["table_address"].pack(param=param))) + 1
        assert writes[first : first + len(words)] == [("table_data", w % 2**32) for w in words]


def test_the_file_chooses_the_core(small):
    assert replay(in_volts(PAPER, 5, 20)[0], load_cal=small, sim="model").summary["core"] == "ihec"


def scaling(centre, full_scale):
    return {name: {"centre": centre, "full_scale": full_scale} for name in ("sin", "cos")}


def resealed(**changes):
    content = json.loads(SMALL_TEXT) | changes
    del content["sha256"]
    canonical = json.dumps(content, sort_keys=True, separators=(",", ":"))
    return json.dumps(content | {"sha256": hashlib.sha256(canonical.encode()).hexdigest()})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (SMALL_TEXT.replace("26214", "26215"), "damaged: its checksum does not match"),
        (SMALL_TEXT[:300], "damaged, or no calibration"),
        ("", "damaged, or no calibration"),
        ("[1]", "damaged, or no calibration"),
        (resealed(format=3), "has format 3; this version reads formats 1 to 2"),
        (resealed(later={}), "holds 'later', which this version cannot apply"),
        (resealed(mix={"sin": 0, "cos": 1}), "its mix is not"),
        (resealed(mix={"sin": 1e-310, "cos": 1}), "its mix is not"),
        (resealed(scaling=scaling(0, 1e-310)), "its scaling is not"),
        (resealed(scaling=scaling(0, 1e308)), "its scaling is not"),
        (resealed(scaling=scaling(-1e308, 1)), "its scaling is not"),
        (resealed(line_table=[0] * 63), "line_table has 63 words, not 64"),
        (resealed(line_table=[0.5] * 64), "a word of line_table must be"),
        (resealed(revolution_table=[0] * 100), "power of two"),
        (
            resealed(core="hec", lines=None, nodes=0, revolution_table=[0] * 16),
            "needs lines and index_phase",
        ),
        (resealed(nodes=2), "table is not 2 rows"),
        (resealed(lines="5"), "lines must be a whole number"),
        (resealed(index_phase=16), "index_phase must be 0 to 15"),
        (resealed(parameters={}), "'offset_sin' is missing"),
        (
            resealed(table={"active": 1, "anchor": 5, "words": [[0] * 5] * 4}),
            "anchor must be 0 to 4",
        ),
        (resealed(table={"active": 1, "anchor": 0, "words": [[1 << 16] * 5] * 4}), "17 bits"),
        (resealed(scaling=scaling(0, 0)), "its scaling is not"),
    ],
    ids=lambda value: value[:20],
)
def test_damaged_file_is_refused_by_name(tmp_path, text, message):
    (tmp_path / "bad.json").write_text(text)
    with pytest.raises(InputError, match=rf"bad\.json .*{message}"):
        load_calibration(tmp_path / "bad.json")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lines": 64}, "is for 5 lines, not 64"),
        ({"nodes": 2}, "is for 4 nodes, not 2"),
        ({"core": "hec"}, "is for --core ihec, not hec"),
        ({"codes": True}, "load it without --codes"),
        ({"settings": {"index_phase": 1}}, "is for index_phase 9, not 1"),
    ],
)
def test_calibration_for_another_build_is_refused_by_name(small, options, message):
    with pytest.raises(InputError, match=rf"small\.json .*{message}"):
        replay(in_volts(PAPER, 5, 20)[0], load_cal=small, **{"core": "ihec"} | options)


def test_table_that_cannot_be_tied_to_the_shaft_is_warned_of(tmp_path):
    capture = in_volts(INDEXED, 96, 20.3)[0]

    def warnings(**options):
        summary = replay(capture, core="ihec", lines=32, sim="model", **options).summary
        return " ".join(summary["warnings"])

    assert "not tied to the shaft" in warnings(save_cal=tmp_path / "loose.json")
    assert "learned without an index" in warnings(load_cal=tmp_path / "loose.json")
    assert not warnings(save_cal=tmp_path / "tied.json", index="z")
    assert "waits for an index pulse" in warnings(load_cal=tmp_path / "tied.json")
    capture["z"] = np.roll(capture["z"], 6)
    assert "index_phase is 10, but" in warnings(load_cal=tmp_path / "tied.json", index="z")
    capture["sin"] = 1000 * capture["sin"]
    assert "does not fit the calibration's scaling" in warnings(load_cal=tmp_path / "tied.json")
