"""The search for signals on which a core is worse than no correction, and the search itself."""

from dataclasses import replace

import numpy as np
import pytest

from sincos_dev.search import broken
from sincos_dev.search.__main__ import main
from sincos_dev.search.case import Case
from sincos_dev.search.draw import draw
from sincos_dev.search.findings import KNOWN_MISS, Finding, failures, search, table
from sincos_dev.search.shrink import as_python, shrink
from sincos_models.catalogue.standing import ceilings
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import Fault
from sincos_models.judging.evaluate import Measurement
from sincos_models.judging.expectations import at_most
from sincos_models.signal.amplitude import Dirt
from sincos_models.signal.encoder import Encoder, Harmonic
from sincos_models.signal.motion import Dither
from sincos_tools.targets import judge

BRIEF, LONG = 40, 2000


def assert_nothing_new(seed, cases):
    found = search(seed, range(cases))
    beyond = failures(seed, found)
    assert not beyond, "\n".join([*beyond, table(found), f"make search SEED={seed} CASES={cases}"])
    if not all(finding.measurement.met for finding in found):
        pytest.xfail(KNOWN_MISS.reason)


def test_a_brief_search():
    assert_nothing_new(0, BRIEF)


@pytest.mark.slow
def test_a_long_search(seed):
    assert_nothing_new(seed, LONG)


def test_a_wrong_count_is_marked_on_random_broken_inputs():
    assert broken.search_broken(0, range(5 * BRIEF))[0] == []


@pytest.mark.parametrize(("drawn", "number"), [(1, 573), (3, 132), (3, 408), (8, 598)])
def test_a_break_that_begins_like_a_sound_signal_is_marked_in_time(drawn, number):
    assert broken.search_broken(drawn, [number]) == ([], [])


def test_the_pinned_broken_input_misses_within_the_known_miss():
    failed, known = broken.search_broken(4, [577])
    assert (failed, len(known)) == ([], 1)
    pytest.xfail(broken.KNOWN_MISS)


def test_the_search_finds_a_wrong_count_that_is_not_marked(monkeypatch):
    run = CoreModel.run

    def trusting(core, *codes):
        outputs = run(core, *codes)
        return outputs | {"out_fault": outputs["out_fault"] & ~int(Fault.COUNT_DOUBTFUL)}

    monkeypatch.setattr(CoreModel, "run", trusting)
    assert any("unflagged_lost_counts" in miss for miss in broken.search_broken(0, range(10))[0])


def test_the_pinned_cases_miss_just_within_their_ceilings():
    run = [
        (seed, judge(draw(seed, int(name.rpartition("-")[2])).scenario(), "model"))
        for name, seed in KNOWN_MISS.pins
    ]
    assert [str(each) for each in ceilings(KNOWN_MISS, run) if each.status != "ok"] == []
    pytest.xfail(KNOWN_MISS.reason)


def test_the_known_miss_excuses_only_a_few_small_misses():
    def failed(*values):
        found = [Measurement("", at_most("rms", 1), value) for value in values]
        return len(failures(2, [Finding(draw(2, n), each) for n, each in enumerate(found)]))

    ceiling = KNOWN_MISS.ceilings["rms"]
    assert (failed(0, ceiling), failed(0, 1.01 * ceiling), failed(ceiling, ceiling)) == (0, 1, 1)


def test_cases_repeat_mix_every_effect_and_do_not_clip():
    cases = [draw(3, number) for number in range(200)]
    assert cases[7] == draw(3, 7) != draw(4, 7)
    kinds = "Runout SupplyRipple Fade RollOff Dirt Course Bump Harmonic Ramp Dither Wander skew="
    text = "".join(as_python(case.scenario()) for case in cases)
    assert [kind for kind in kinds.split() if text.count(kind) < 20] == []
    for case in sorted(cases, key=lambda case: case.pace)[:40]:
        samples = case.scenario().samples()
        assert np.abs([samples.sin, samples.cos]).max() < 8180, case.name


def test_a_case_prints_as_an_equal_scenario():
    for number in range(20):
        scenario, names = draw(1, number).scenario(), {}
        exec(as_python(scenario), names)
        assert names["scenario"] == scenario


def test_shrinking_keeps_only_the_cause():
    def shows(case):
        dirty = any(isinstance(each, Dirt) for each in case.encoder.common)
        return dirty and any(isinstance(leg, Dither) for leg in case.cold)

    case = next(filter(shows, (draw(1, number) for number in range(1000))))
    least = shrink(case, shows)
    (dirt,), (leg,) = least.encoder.common, least.cold
    assert least.encoder == Encoder(32, case.encoder.amplitude, common=(dirt,))
    assert leg.samples < 400 and len(least.scenario().steps) == 1


def test_only_a_second_harmonic_gets_an_allowance():
    def hidden(order):
        encoder = Encoder(harmonics=(Harmonic(order, 0.02, 1),))
        return Case("", "hec", encoder, 20, 1).hidden_error

    # It looks like an offset of 0.02 / sqrt(2), whose angle error is a sinusoid.
    assert hidden(2) == pytest.approx(np.degrees(0.02) / 2, rel=0.02)
    assert hidden(3) == hidden(5) == 0


def test_the_command_finds_and_shrinks_a_fault_that_is_planted(monkeypatch, capsys):
    run = CoreModel.run

    def late(core, *codes):
        outputs = run(core, *codes)
        return outputs | {"out_angle": outputs["out_angle"] + 2**18 // 8}

    monkeypatch.setattr(CoreModel, "run", late)
    case = replace(draw(1, 0), pace=9.37, cold=(), later=())
    monkeypatch.setattr("sincos_dev.search.findings.draw", lambda *_: case)
    assert main(["--only", "0"]) == 1
    names = {}
    exec(capsys.readouterr().out.partition("\n#")[2].partition("\n")[2], names)
    assert names["scenario"].encoder.common == () and names["scenario"].encoder.harmonics == ()
