"""The verdict, the comparison with a reference, and the page."""

import re
from dataclasses import replace
from html import unescape
from html.parser import HTMLParser
from math import tau

import numpy as np
import pytest

from sincos_models.drive.register_map import REGISTERS
from sincos_models.judging.metrics import angle_error
from sincos_models.signal.encoder import Harmonic
from sincos_models.signal.motion import positions, rest, travel
from sincos_models.signal.presets import CONSTANT, PAPER
from sincos_tb.toolchain import require, rtl_sources, run_tool
from sincos_tools import replay
from sincos_tools.replaying import survey

DISC = PAPER.sample(positions(travel(8 * 32, 30.7), start=0.3))


def summary_of(signal, reference=None, **options):
    capture = {"sin": signal.sin, "cos": signal.cos}
    if reference is not None:
        capture["ref"], options["ref"] = reference, "ref"
    return replay(capture, sim="model", codes=True, **options).summary


@pytest.fixture(scope="module")
def errors_in_lines():
    return summary_of(DISC, DISC.position, lines=32)["angle_error_deg"]


def test_errors_are_those_against_the_true_angle(errors_in_lines):
    half = slice(len(DISC) // 2, None)
    for method, core in (("uncorrected", "cordic"), ("hec", "hec"), ("ihec", "ihec")):
        result = replay(
            {"sin": DISC.sin, "cos": DISC.cos}, core=core, lines=32, codes=True, sim="model"
        )
        true = angle_error(result.columns["position"], DISC.position)[half].std()
        assert errors_in_lines[method]["rms"] == pytest.approx(true, rel=0.03)
    sizes = [errors_in_lines[name]["rms"] for name in ("uncorrected", "ellipse_fit", "hec", "ihec")]
    assert sizes == sorted(sizes, reverse=True)


@pytest.mark.parametrize("lines", [32, None])
@pytest.mark.parametrize(
    ("unit", "per_line", "wrap"),
    [
        ("lines", -1, None),
        ("lines", 1, 1),
        ("lines", 1, 32),
        ("turns", 1 / 32, None),
        ("turns", -1 / 32, 1),
        ("degrees", -360 / 32, 360),
        ("degrees", 360 / 32, None),
        ("radians", tau / 32, tau),
        ("electrical degrees", 360, 360),
        ("electrical radians", -tau, None),
    ],
)
def test_unit_zero_and_direction_are_found(errors_in_lines, lines, unit, per_line, wrap):
    reference = per_line * (DISC.position + 7.43)
    summary = summary_of(DISC, reference % wrap - wrap / 2 if wrap else reference, lines=lines)
    assert summary["reference"] == {"unit": unit, "lines_per_unit": pytest.approx(1 / per_line)}
    assert ("ihec" in summary["angle_error_deg"]) == bool(
        lines or abs(per_line) not in (1, 360, tau)
    )
    for method, error in summary["angle_error_deg"].items():
        assert error == pytest.approx(errors_in_lines[method], rel=1e-6)


def test_a_long_capture_is_judged_from_a_few_samples(monkeypatch, errors_in_lines):
    monkeypatch.setattr(survey, "MOST_PICKS", 1500)
    summary = summary_of(DISC, DISC.position % 1, lines=32)
    assert summary["judged"]["samples"] < 800
    for method, error in summary["angle_error_deg"].items():
        assert error["rms"] == pytest.approx(errors_in_lines[method]["rms"], rel=0.1)


def test_a_rest_does_not_flatter_the_figures():
    moving = CONSTANT.sample(positions(travel(80, 30.7)), rng=1)
    resting = CONSTANT.sample(positions(travel(80, 30.7), rest(50_000)), rng=1)
    figures = [
        summary_of(s, s.position)["angle_error_deg"]["uncorrected"] for s in (moving, resting)
    ]
    assert figures[1]["rms"] == pytest.approx(figures[0]["rms"], rel=0.02)


@pytest.mark.parametrize(
    ("reference", "reason"),
    [
        (DISC.position * 3.7, "does not fit lines, turns, degrees or radians at --lines 32"),
        (np.random.default_rng(0).normal(size=len(DISC)), "does not follow the position"),
    ],
)
def test_a_wrong_reference_gives_no_angle_error(reference, reason):
    summary = summary_of(DISC, reference, lines=32)
    assert summary["angle_error_deg"] is None and reason in summary["warnings"][0]
    assert "radius residual, not angle error" in summary["verdict"]["notes"][0]


@pytest.mark.parametrize(
    ("leg", "result"),
    [
        (travel(100, 30.7), "improved"),
        (travel(0.6, 900), "too_short"),
        (travel(6, 90), "improved"),
        (rest(500), "too_short"),
        (travel(500, 2.2), "too_fast"),
        (travel(500, 3), "too_fast"),
        (travel(500, 4), "too_fast"),
    ],
)
def test_verdict(leg, result):
    assert summary_of(CONSTANT.sample(positions(leg), rng=1))["verdict"]["result"] == result


def test_verdict_on_noise_and_on_what_ihec_cannot_learn_from():
    sin, cos = np.random.default_rng(0).normal(size=(2, 3000))
    noise = replay({"sin": sin, "cos": cos}, sim="model").summary
    assert noise["verdict"]["result"] == "no_signal" and "centre is a guess" in noise["warnings"][0]
    for leg, note in ((travel(50, 30.7), "Too short"), (travel(300, 5.3), "Too fast")):
        verdict = summary_of(PAPER.sample(positions(leg)), core="ihec", lines=32)["verdict"]
        assert f"{note} to judge IHEC" in " ".join(verdict["notes"])


def test_a_rounder_figure_with_a_worse_angle_is_called_worse():
    encoder = replace(PAPER, offset_sin=0.0, offset_cos=0.0, amplitude_sin=1.0, amplitude_cos=1.0)
    true = positions(travel(100, 30.7))
    # A fifth harmonic ripples the radius as a third does, but errs the other way.
    signal = replace(encoder, harmonics=(Harmonic(5, 0.02),)).sample(true)
    summary = summary_of(signal, true, harmonics=True)
    residual = summary["radius_residual_percent"]
    assert residual["after"] < residual["before"] / 2 and summary["verdict"]["result"] == "worse"


def test_spectrum_shows_each_fault_at_its_order():
    faults = {"offset_sin": 0.02, "offset_cos": 0.0, "amplitude_sin": 1.0, "amplitude_cos": 1.0}
    encoder = replace(CONSTANT, phase=0.02, harmonics=(Harmonic(3, 0.005),), **faults)
    spectrum = summary_of(encoder.sample(positions(travel(100, 30.7))))["spectrum_percent"]
    assert spectrum["before"]["orders"] == pytest.approx([2, 1, 0, 0.5, 0, 0, 0, 0], abs=0.06)
    assert spectrum["after"]["orders"] == pytest.approx([0, 0, 0, 0.5, 0, 0, 0, 0], abs=0.06)
    assert (
        spectrum["before"]["other"] < 0.05
        and summary_of(DISC)["spectrum_percent"]["before"]["other"] > 2
    )


class Tags(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.found = []
        self.feed(page)

    def handle_starttag(self, tag, attributes):
        self.found.append((tag, dict(attributes)))


MARKUP = "<b id=x>{{7*7}}$\\frac$"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    capture = folder / "<i>&amp;.csv"
    table = np.column_stack([DISC.sin, DISC.cos, DISC.position])
    np.savetxt(capture, table, delimiter=",", header=f"{MARKUP},=1+1 (<u>),ref", comments="")
    options = {"core": "ihec", "lines": 32, "ref": "ref", "sim": "model"}
    result = replay(capture, report=folder / "page.html", **options)
    return (folder / "page.html").read_text(), result


def test_page_is_self_contained_and_opens_with_the_verdict(report):
    page, result = report
    tags = Tags(page).found
    sources = [value for _, found in tags for key, value in found.items() if key in ("src", "href")]
    assert len(sources) == 6 and all(source.startswith("data:image/png") for source in sources)
    assert not {"script", "link"} & {tag for tag, _ in tags}
    assert page.index(result.summary["verdict"]["text"]) < page.index("<img")
    for error in result.summary["angle_error_deg"].values():
        assert f"{error['rms']:.3f}°" in page


def test_names_stay_text(report):
    page = report[0]
    assert not {"b", "i", "u"} & {tag for tag, _ in Tags(page).found}
    assert MARKUP in unescape(page) and "<i>&amp;.csv" in unescape(page)


def test_settings_to_paste_compile_and_hold_the_learned_words(report, tmp_path):
    page, result = report
    verilog, registers = map(unescape, re.findall(r"<pre>(.*?)</pre>", page, re.DOTALL))
    (tmp_path / "top.v").write_text(f"module top;\n{verilog}\nendmodule\n")
    sources = map(str, rtl_sources("sincos_ihec"))
    assert not run_tool([require("iverilog"), "-g2005", "-s", "top", "top.v", *sources], tmp_path)
    gain = result.calibration.parameters.gain_sin
    assert f".load_gain_sin(24'sd{gain})" in verilog
    assert f"0x{REGISTERS['load_gain_sin'].address:03x}, 0x{gain:08x}" in registers


@pytest.mark.parametrize("core", ["cordic", "hec"])
def test_page_for_a_capture_too_short_to_judge(tmp_path, core):
    capture = {"sin": DISC.sin[:3], "cos": DISC.cos[:3]}
    replay(capture, core=core, sim="model", codes=True, report=tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text()
    assert "Too short to judge" in page and "radius residual, not angle error" in page
