"""The judge of the targets must itself see each kind of failure."""

from dataclasses import replace

import numpy as np
import pytest

from sincos_models.catalogue import catalogue
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import Fault
from sincos_models.judging import metrics
from sincos_models.judging.evaluate import evaluate, evaluate_method
from sincos_models.judging.expectations import always, at_most, flagged_within, never
from sincos_models.judging.scenario import CHUNK, Scenario, Step
from sincos_models.signal.encoder import Index
from sincos_models.signal.motion import travel
from sincos_models.signal.presets import CONSTANT
from sincos_tb.lockstep import Lockstep, MismatchError
from sincos_tools import targets

PACE = 1000
SETTLE = Step(travel(30, PACE), "first")
JUDGED = travel(100, PACE)  # two chunks
ENCODER = replace(CONSTANT, lines=8, index=Index(line=3))


class Tampered(CoreModel):
    """Adds `amount` to one signal of one sample."""

    def __init__(self, config, signal, amount, sample):
        super().__init__(config)
        self.signal, self.amount, self.countdown = signal, amount, sample

    def run(self, sin, cos, index=None):
        outputs = super().run(sin, cos, index)
        if 0 <= self.countdown < len(sin):
            outputs[self.signal][self.countdown] += self.amount
        self.countdown -= len(sin)
        return outputs


def scenario_with(*expectations):
    return Scenario("", ENCODER, (SETTLE, Step(JUDGED, "second", expectations)))


@pytest.mark.parametrize(
    ("expectation", "signal", "amount", "value"),
    [
        (at_most("peak", 0.1), "out_angle", 2**18 // 4, 90),
        (at_most("rms", 0.1), "out_angle", 2**18 // 4, 90 / JUDGED.samples**0.5),
        (at_most("peak_while_locked", 0.1), "out_angle", 2**18 // 4, 90),
        (never("lost_counts"), "out_count", -3, 3),
        (never("unflagged_lost_counts"), "out_count", -3, 3),
        (at_most("misfit_while_locked", 1), "est_offset_sin", 2**19 // 2, None),
        (never("line_errors"), "out_line", 1, 1),
        (never("faulty", Fault.CLIPPING), "out_fault", 4, 1 / JUDGED.samples),
        (always("locked"), "out_locked", -1, 1 - 1 / JUDGED.samples),
    ],
)
def test_one_wrong_sample_is_a_miss(expectation, signal, amount, value):
    scenario = scenario_with(expectation)
    assert not evaluate(scenario, CoreModel(scenario.config)).misses
    core = Tampered(scenario.config, signal, amount, SETTLE.leg.samples + CHUNK + 5)
    (miss,) = evaluate(scenario, core).misses
    assert value is None or miss.value == pytest.approx(value, rel=0.01)


def test_travel_to_a_fault_runs_across_chunks_and_heeds_the_mask():
    scenario = scenario_with(flagged_within(99, Fault.CLIPPING), flagged_within(99, Fault.RESIDUAL))
    core = Tampered(scenario.config, "out_fault", 4, SETTLE.leg.samples + 70 * PACE)
    clipping, residual = evaluate(scenario, core).measurements
    assert (clipping.value, clipping.met) == (pytest.approx(70), True)
    assert (residual.value, residual.met) == (np.inf, False)


def test_ratios_to_the_floor_and_to_an_earlier_step():
    scenario = scenario_with(at_most("rms", 1, per="floor"), at_most("peak", 1, per="first"))
    ideal = evaluate_method(scenario, metrics.ideal_angle)
    assert ideal.measurements[0].value == pytest.approx(1)
    late = evaluate_method(scenario, lambda s: s.position + np.where(s.position < 30, 0.01, 0.03))
    assert late.measurements[1].value == pytest.approx(3)


def test_a_method_that_gives_nan_misses():
    scenario = scenario_with(at_most("rms", 1), at_most("peak", 1), never("lost_counts"))
    verdict = evaluate_method(scenario, lambda s: np.where(s.position > 50, np.nan, s.position))
    assert len(verdict.misses) == 3


def test_lockstep_notices_one_bit():
    scenario = scenario_with()
    with pytest.raises(MismatchError, match="out_residual"):
        evaluate(scenario, Lockstep(Tampered(scenario.config, "out_residual", 1, 40_000)))


def test_every_seed_has_the_same_distinct_names_and_other_numbers():
    stated, drawn = catalogue(0), catalogue(7)
    assert [each.name for each in stated] == [each.name for each in drawn]
    assert len({each.name for each in stated}) == len(stated)
    assert all(one != other for one, other in zip(stated, drawn, strict=True))
    assert drawn == catalogue(7)
    assert {"A1", "A2", "A3", "A4", "A5", "A6", "R1", "R2", "R3", "R4", "R5"} <= {
        each.group for each in stated
    }


def test_the_command_fails_when_a_target_is_missed(capsys):
    case = ["-k", "A1-hec-64-forward"]
    assert targets.main(case) == 0
    assert targets.main([*case, "--set", "freeze=1"]) == 1
    assert "MISS A1-hec-64-forward" in capsys.readouterr().out
