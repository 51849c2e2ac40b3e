"""`--quarters`: a drive's log of sine, cosine and its counter, judged against the shaft."""

import json
import shlex
from dataclasses import replace

import numpy as np
import pytest

from sincos_models.signal.amplitude import RollOff
from sincos_models.signal.comparators import Comparators
from sincos_models.signal.encoder import AngleError, Harmonic, Index
from sincos_models.signal.presets import CONSTANT
from sincos_tools import InputError, calibrate, replay, simulate
from sincos_tools.captures.capture import CHUNK
from sincos_tools.cli import main

LINES = 2500
LATE = Comparators(0.03, -0.02, 0.02, 0.2 / 25.6)  # a quarter line out at top speed
ENCODER = replace(CONSTANT, lines=LINES, index=Index(line=700))
COUNTED = {"quarters": "count", "sim": "model"}
STEADY = np.full(3000, 17.137)
MOTIONS = {
    "from_rest": np.linspace(0, 25.6, 3000),
    "braking_backward": np.linspace(-25.6, -14, 3000),
    "reversing": 25.6 * np.cos(np.arange(3000) / 400),
}


def log(speed, encoder=ENCODER, start=0.3):
    position = start + np.cumsum(speed)
    made = encoder.sample(position, 1)
    count = LATE.quarters(position, speed)
    return {"sin": made.sin, "cos": made.cos, "index": made.index, "count": count, "ref": position}


def reset_by_the_index(count):
    """From 0 at power-up; the index is no whole number of lines away."""
    count = count - count[0]
    turn = (count + 4321) // (4 * LINES)
    return np.where(np.cumsum(turn != 0) > 0, count + 4321, count) % (4 * LINES)


COUNTERS = {
    "endless": (lambda count: count + 7, []),
    "uint16": (lambda count: (count + 40_001).astype(np.uint16), [1 << 16]),
    "int16": (lambda count: (count + 2).astype(np.int16), [1 << 16]),
    "uint32": (lambda count: (count - count[1500]).astype(np.uint32), [1 << 32]),
    "int32": (lambda count: (count - count[900] + (1 << 31)).astype(np.int32), [1 << 32]),
    "revolution": (lambda count: (count + 5) % (4 * LINES) - 2 * LINES, [4 * LINES]),
    "reset": (reset_by_the_index, [4 * LINES]),
}


def error(result, capture):
    """Degrees at most over the second half; whole lines count."""
    apart = result.columns["position"] - capture["ref"]
    assert np.ptp(apart) < 0.1
    return 360 * np.ptp(apart[len(apart) // 2 :]) / 2


@pytest.mark.parametrize("direction", [pytest.param(1, marks=pytest.mark.slow), -1])
@pytest.mark.parametrize(("kind", "motion"), [*zip(COUNTERS, [*MOTIONS] * 3, strict=False)])
def test_any_zero_direction_and_wrap(kind, motion, direction):
    capture, (logged, wraps) = log(MOTIONS[motion]), COUNTERS[kind]
    true, capture["count"] = capture["count"], logged(direction * capture["count"])
    result = replay(capture, **COUNTED)
    found = result.summary["quarters"]
    assert error(result, capture) < 0.15 and not result.summary["faults"]
    assert (found["direction"], found["wraps"]) == (direction, wraps)
    assert found["resets"] == (kind == "reset")
    assert (direction * int(capture["count"][0]) + found["zero"] - true[0]) % 4 == 0


@pytest.mark.slow
def test_a_shaft_that_trembles_on_the_wrap_and_a_wrap_between_chunks():
    speed = np.r_[np.resize([0.12, -0.12], 200), np.minimum(np.arange(CHUNK) / 100, 3.137)]
    capture = log(speed, start=-0.03)
    count = capture["count"]
    assert list(count[:4]) == [0, -1, 0, -1]
    for logged in count % (1 << 16), (count - count[CHUNK]) % (1 << 32):
        result = replay(capture | {"count": logged}, **COUNTED)
        assert error(result, capture) < 0.15 and not result.summary["faults"]


def test_the_command_that_simulate_prints_runs_the_rtl(tmp_path, capsys):
    path = tmp_path / "drive.csv"
    assert main(["simulate", "drive", "--travel", "70000", "-o", str(path)]) == 0
    command = shlex.split(capsys.readouterr().out.splitlines()[-1])[1:]
    del command[command.index("--ref") : command.index("--ref") + 2]  # which would build IHEC too
    assert main([*command, "--json", "-o", str(tmp_path / "out.npz")]) == 0
    summary, true = json.loads(capsys.readouterr().out), simulate("drive", travel=70_000)["ref"]
    assert (summary["sim"], summary["verdict"]["result"]) == ("verilator", "improved")
    assert summary["travel"]["net_lines"] == pytest.approx(true[-1] - true[0], abs=0.05)
    apart = np.load(tmp_path / "out.npz")["position"] - true
    assert np.ptp(apart) < 0.1 and 360 * apart[2000:].std() < 0.015 and not summary["faults"]


@pytest.mark.slow
def test_a_scenario_with_comparators_is_written_as_a_drive_logs_it():
    capture = simulate("C1-hec-reversing-forward")
    assert set(capture["index"]) == {0, 1}
    result = replay(capture, quarters="quarters", index="index", lines=2048, sim="model")
    assert error(result, capture) < 0.1 and not result.summary["faults"]


@pytest.mark.parametrize("reference", [{}, pytest.param({"ref": "ref"}, marks=pytest.mark.slow)])
def test_calibrate_finds_both_tables_at_speed(reference, tmp_path):
    runout = AngleError(1, np.radians(20), per="revolution")
    encoder = replace(ENCODER, harmonics=(Harmonic(3, 0.02),), angle_errors=(runout,))
    options = COUNTED | {"lines": LINES, "index": "index", "codes": True}
    capture = log(np.full(8000, 7.137), encoder, start=700.1 - 7.137 * 50)
    capture["count"] = -capture["count"] % (1 << 16)
    summary = calibrate(capture, output=tmp_path / "c", **options, **reference).summary
    assert summary["verdict"]["result"] == "improved" and not summary["warnings"]
    other = log(np.r_[np.full(100, 0.11), np.linspace(0.11, 25, 3000)], encoder, start=695)
    apart = replay(other, load_cal=tmp_path / "c", **options).columns["position"] - other["ref"]
    assert 360 * apart[100:].std() < 0.1


@pytest.mark.parametrize(
    ("speed", "codes"),
    [(12, False), (12.5, False), (25.6, True)]
    + [pytest.param(speed, True, marks=pytest.mark.slow) for speed in (12, 12.00004, -12.25)],
)
def test_a_speed_that_shows_too_few_angles_is_not_judged(speed, codes):
    capture = log(np.full(3000, speed))
    for options in {}, {"ref": "ref"}:
        options |= COUNTED | {"codes": codes}
        try:
            verdict = replay(capture, **options).summary["verdict"]
            assert verdict["result"] == "too_fast"
            reason = verdict["text"]
        except InputError as refusal:
            reason = str(refusal)
        assert "whole number of lines a sample" in reason
        with pytest.raises(InputError, match="whole number of lines a sample"):
            calibrate(capture, **options)


@pytest.mark.parametrize("speed", [pytest.param(8.002, marks=pytest.mark.slow), 8.2504])
def test_a_slow_beat_is_not_taken_for_smooth_motion(speed):
    capture = log(np.minimum(np.arange(5000) / 200, speed))
    assert replay(capture, **COUNTED).summary["verdict"]["result"] == "undecided"
    assert replay(capture, **COUNTED, ref="ref").summary["verdict"]["result"] == "improved"


def test_the_inferred_error_is_right_at_ten_places_in_the_line():
    capture = log(np.full(3000, 12.3), replace(ENCODER, harmonics=(Harmonic(3, 0.01),)))
    errors = replay(capture, **COUNTED).summary["angle_error_deg"]
    assert errors["hec"]["rms"] == pytest.approx(np.degrees(0.01) / 2**0.5, rel=0.1)


def test_a_roll_off_does_not_spoil_the_calibration():
    encoder = replace(ENCODER, common=(RollOff(0.3, 25.6),))
    summary = calibrate(log(MOTIONS["reversing"], encoder), **COUNTED, ref="ref").summary
    assert summary["angle_error_deg"]["calibrated"]["rms"] < 0.03


@pytest.mark.parametrize("slip", [2, 300])
def test_a_counter_that_slips_shows_as_doubtful(slip):
    capture = log(STEADY)
    capture["count"][2000:] += slip
    summary = replay(capture | {"count": capture["count"] % (1 << 16)}, **COUNTED).summary
    assert summary["faults"]["count_doubtful"]["first"] == pytest.approx(2000, abs=5)
    assert any("count is doubtful" in note for note in summary["verdict"]["notes"])


@pytest.mark.parametrize(
    ("column", "cause"),
    [
        (lambda c: c["count"] * 0 + 5, "count is flat: every value is 5"),
        (lambda c: c["count"] // 2, "has 2 counts a line"),
        (lambda c: c["count"] // 4, "does not follow the angle at four counts a line"),
        (lambda c: np.floor(-256 * c["ref"]) % (1 << 32), "has 256 counts a line"),
        (lambda c: c["ref"], "is no count"),
        (lambda c: np.arange(3000), "does not follow the angle"),
        (lambda c: c["sin"], "does not follow the angle"),
        (lambda c: np.floor(4.0004 * c["ref"]), "drifts from the angle by 3.8 lines"),
    ],
)
@pytest.mark.parametrize("tool", [replay, pytest.param(calibrate, marks=pytest.mark.slow)])
def test_a_column_that_is_no_such_counter_is_refused(tool, column, cause):
    capture = log(MOTIONS["from_rest"])
    with pytest.raises(InputError, match=cause):
        tool(capture | {"count": column(capture)}, **COUNTED)


@pytest.mark.parametrize("flag", [{"resolver": True}, {"skew": 0.3}, {"skew": "auto"}])
@pytest.mark.parametrize("tool", [replay, calibrate])
def test_flags_that_do_not_go_with_it(tool, flag):
    with pytest.raises(InputError, match=f"--quarters cannot go with --{next(iter(flag))}"):
        tool("never read.csv", **COUNTED, **flag)


@pytest.mark.parametrize("speed", [17.41, 17.49])
def test_too_fast_without_it_names_the_flag(speed):
    capture = log(np.full(3000, speed))
    assert "--quarters" in replay(capture, sim="model").summary["verdict"]["text"]
    with pytest.raises(InputError, match="--quarters"):
        calibrate(capture, sim="model")


def test_a_revolution_between_samples_is_too_fast():
    verdict = replay(log(STEADY), **COUNTED, lines=16).summary["verdict"]
    assert verdict["result"] == "too_fast" and "--lines" in verdict["text"]


@pytest.mark.slow
def test_the_reports_name_the_counter(tmp_path):
    for tool in replay, calibrate:
        tool(log(STEADY), **COUNTED, ref="ref", report=tmp_path / "page.html")
        assert "counts with the angle" in (tmp_path / "page.html").read_text()
