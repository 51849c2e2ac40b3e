"""The search for signals on which a core is worse than no correction, and the search itself."""

from dataclasses import replace

import numpy as np
import pytest

from sincos_dev.search.__main__ import main
from sincos_dev.search.case import Case
from sincos_dev.search.draw import draw
from sincos_dev.search.findings import search, table, worst_misses
from sincos_dev.search.shrink import as_python, shrink
from sincos_models.catalogue.known_misses import standing
from sincos_models.cores.core_model import CoreModel
from sincos_models.signal.amplitude import Dirt
from sincos_models.signal.encoder import Encoder, Harmonic
from sincos_models.signal.motion import Dither

BRIEF, LONG = 40, 2000
FEW = 0.01  # of the cases; the known miss excuses no more


def assert_nothing_new(seed, cases, stated):
    found = search(seed, range(cases))
    misses = worst_misses(found)
    listed = standing("search", [finding.measurement for finding in misses], stated)
    again = f"make search SEED={seed} CASES={cases}"
    assert not listed.failures, "\n".join([*listed.failures, table(found), again])
    missed = {finding.case.name for finding in found if not finding.measurement.met}
    assert len(missed) <= FEW * cases, f"{table(found)}\n{again}"
    if listed.known:
        pytest.xfail(listed.known[0].reason)


def test_a_brief_search():
    assert_nothing_new(0, BRIEF, stated=True)


@pytest.mark.slow
def test_a_long_search(seed):
    assert_nothing_new(seed, LONG, stated=False)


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
        return outputs | {"out_angle": outputs["out_angle"] + 2**18 // 36}

    monkeypatch.setattr(CoreModel, "run", late)
    case = replace(draw(1, 0), pace=9.37, cold=(), later=())
    monkeypatch.setattr("sincos_dev.search.findings.draw", lambda *_: case)
    assert main(["--only", "0"]) == 1
    names = {}
    exec(capsys.readouterr().out.partition("\n#")[2].partition("\n")[2], names)
    assert names["scenario"].encoder.common == () and names["scenario"].encoder.harmonics == ()
