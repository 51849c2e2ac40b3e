"""Whatever was written against release 0.1.0 still works. Things may be added, never taken away."""

import json
import re
from pathlib import Path

import numpy as np
import offer
import pytest
from modules import SAMPLES_PER_LINE, Module

from sincos_models.judging.metrics import angle_error, peak
from sincos_tb.toolchain import rtl_sources

RELEASE = Path(__file__).with_name("0.1.0")
OFFERED = json.loads((RELEASE / "offer.json").read_text())


@pytest.mark.parametrize("sim", ["icarus"])
@pytest.mark.parametrize("name", offer.BUILDS)
def test_a_module_keeps_its_ports_parameters_and_latency(name, sim):
    then, now = OFFERED[name], offer.module(name)
    assert now["ports"] == then["ports"]
    assert now["latency"] == then["latency"]
    # New parameters go last, since an instance may give them by position.
    assert now["parameters"][: len(then["parameters"])] == then["parameters"]


@pytest.mark.parametrize("sim", ["icarus"])
@pytest.mark.parametrize("core", ["hec", "ihec"])
def test_a_copy_of_the_released_example_still_corrects(core, sim):
    name = f"sincos_{core}_example"
    example = Module(name, [*rtl_sources(), RELEASE / f"{name}.v"], {"LINES": 8})
    angle = np.array(example.run(105 * SAMPLES_PER_LINE).angles) / 2**18
    error = angle_error(angle, np.arange(len(angle)) / SAMPLES_PER_LINE)
    assert peak(error[:SAMPLES_PER_LINE]) > 5 and peak(error[100 * SAMPLES_PER_LINE :]) < 0.1


@pytest.mark.parametrize("part", offer.GROWING)
def test_nothing_is_taken_away(part):
    assert sorted(set(OFFERED[part.__name__]) - set(part())) == []


def serves(now, then):
    """Whether each call that fits the signature `then` fits `now`."""

    def in_order(words):
        return [word.rstrip("=") for word in re.sub(r"\*.*", "", words).split()]

    old, new = set(then.split()) - {"*"}, set(now.split()) - {"*"}
    kept = all({word, f"{word}="} & new for word in old)
    no_more_needed = all(word in old or word.endswith(("=", "**")) for word in new)
    return kept and no_more_needed and in_order(now)[: len(in_order(then))] == in_order(then)


@pytest.mark.parametrize(
    ("now", "fits"),
    [
        ("a b= d= * c= e=", True),
        ("a= b= c= **", True),
        ("a b * c=", False),
        ("a d= b= * c=", False),
        ("a * b= c=", False),
        ("a b=", False),
        ("a b= * c= d", False),
    ],
)
def test_which_signatures_serve_an_older_one(now, fits):
    assert serves(now, "a b= * c=") == fits


def test_the_python_names_of_the_docs_take_the_same_calls():
    for name, then in OFFERED["python"].items():
        now = offer.signature(name)
        assert then is None or serves(now, then), f"{name}({then}) is now ({now})"


@pytest.mark.parametrize("sim", ["verilator", "model"])
@pytest.mark.parametrize("core", offer.CALIBRATIONS)
def test_a_released_calibration_gives_the_same_positions_when_frozen(core, sim):
    with np.load(RELEASE / "frozen.npz") as stored:
        np.testing.assert_array_equal(offer.frozen_positions(RELEASE, core, sim), stored[core])
