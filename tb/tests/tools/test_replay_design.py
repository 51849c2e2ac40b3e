"""`sincos replay --design`."""

import numpy as np
import pytest
import pywellen
from stranger import design

from sincos_models.judging.baselines import angle, unwrap
from sincos_tools import InputError, replay, simulate
from sincos_tools.cli import main

NO_STROBES = {"pins": {"in_valid": None, "out_valid": None}, "tie": {"vld": 1}, "latency": 14}


@pytest.fixture
def capture():
    return simulate("constant", travel=-30, adc_bits=12)


@pytest.mark.parametrize("keys", [{}, NO_STROBES], ids=["strobes", "stated-latency"])
def test_each_sample_gets_the_designs_position(tmp_path, capture, monkeypatch, keys):
    monkeypatch.setattr("sincos_tools.captures.capture.CHUNK", 500)
    signals = {name: capture[name] for name in ("sin", "cos")}
    result = replay(signals, design=design(tmp_path, **keys), sim="icarus", codes=True)
    assert list(result.columns) == ["position", "fault"]
    apart = result.columns["position"] - unwrap(angle(**signals))
    assert np.abs(apart - np.rint(apart[0])).max() < 0.06 / 360
    assert result.summary["verdict"]["result"] == "undecided"


@pytest.mark.slow
def test_a_reference_judges_it_beside_the_core(tmp_path, capture):
    """The design has more bits than the cores can take."""
    path = design(tmp_path, adc_bits=24, parameters={"BITS": 24})
    outputs = {"report": tmp_path / "out.html", "waves": tmp_path / "out.fst"}
    summary = replay(
        capture, design=path, sim="icarus", ref="ref", waves_range=(700, 900), **outputs
    ).summary
    errors = {method: error["rms"] for method, error in summary["angle_error_deg"].items()}
    assert errors["design"] == pytest.approx(errors["uncorrected"], rel=0.01)
    assert errors["hec"] < 0.1 < errors["design"]
    assert "The design makes little difference" in outputs["report"].read_text()
    variables = pywellen.Waveform(str(outputs["waves"])).all_vars()
    dumped = {
        variable.full_name.removeprefix("bench.sincos_design."): variable for variable in variables
    }
    samples = [sample for _, sample in dumped["in_sample"].signal]
    assert (samples[0], samples[-1]) == (700, 900)
    late = [error for _, error in dumped["angle_error_degrees"].signal][20:]
    assert 0.5 < np.abs(late).max() < 2


@pytest.mark.slow
def test_a_dropped_sample_writes_nothing(tmp_path, capsys):
    simulate("constant", tmp_path / "in.csv", travel=5)
    path = design(tmp_path, {"ready": "done && n != 99"})
    words = ["replay", tmp_path / "in.csv", "--design", path, "--sim", "icarus"]
    assert main([*map(str, words), "-o", str(tmp_path / "out.csv")]) == 3
    assert "missing sample" in capsys.readouterr().err and not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"freeze": True}, "--freeze is for the cores"),
        ({"sim": "model"}, "runs on --sim icarus or verilator"),
        ({"adc_bits": 14}, "--adc-bits is 14, but .* has 12"),
    ],
)
def test_what_cannot_go_with_a_design_is_refused(tmp_path, capture, options, message):
    with pytest.raises(InputError, match=message):
        replay(capture, design=design(tmp_path), **options)
