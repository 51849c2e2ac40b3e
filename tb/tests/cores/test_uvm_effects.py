"""What real encoders add to the ellipse, through reversals, in the pyuvm bench.

These runs are too short to settle: their accuracy is judged by the catalogue's scenarios.
"""

from dataclasses import replace

import pytest

from sincos_models.catalogue.hazards import mixed_harmonics, varying
from sincos_models.catalogue.variant import Variant
from sincos_models.cores.config import CoreConfig
from sincos_models.judging.expectations import never
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.amplitude import Dirt, Fade, RollOff, Runout, SupplyRipple
from sincos_models.signal.motion import Dither, travel
from sincos_tb.coverage import groups
from sincos_tb.coverage.effects import sample_effects
from sincos_tb.uvm.launch import run_bench
from sincos_tb.uvm.plan import Play

RUN_UP, SWINGS = travel(16, 20), Dither(2, 240, 480)  # turns at 60, 180, 300 and 420 samples


def scenarios(core, seed):
    v, begun = Variant("effects", seed, 1), RUN_UP.samples
    plain = v.imperfect(0.6)
    steps = [Fade(to, after=begun + n) for to, n in ((0.8, 55), (1.2, 120), (0.9, 185), (1.1, 240))]
    encoders = [
        replace(plain, common=(Runout(0.15, 7, 1), Runout(0.06, 7, 2.5), SupplyRipple(0.02, 61))),
        replace(plain, common=(*steps, RollOff(0.3, 0.05))),
        replace(plain, common=(Dirt(0.5, 3, 14.7), Dirt(0.5, 3, 17.3), Fade(0.25, 1200))),
        varying(replace(plain, harmonics=mixed_harmonics(v), skew=0.5), 3, 0.02, offset_sin=0),
    ]
    judged = (
        Step(RUN_UP, expect=(never("lost_counts"),)),
        Step(SWINGS, expect=(never("lost_counts"),)),
    )
    yield from (Scenario("effects", each, judged, core, seed=seed) for each in encoders)
    unlocked = tuple(replace(step, expect=(never("locked"),)) for step in judged)
    yield Scenario("dead", plain.with_dead("cos", 0.04), unlocked, core, seed=seed)


@pytest.mark.parametrize("sim", [pytest.param("icarus", marks=pytest.mark.slow), "verilator"])
@pytest.mark.parametrize("core", groups.CORES)
def test_effects_through_reversals(simulate, seed, core):
    config = CoreConfig(core, lines=32, harmonics=core == "hec")
    run_bench(simulate, config, [Play(scenario) for scenario in scenarios(core, seed)])


def test_an_effect_counts_only_where_it_is_at_work(monkeypatch):
    hits = set()
    monkeypatch.setattr(
        "sincos_tb.coverage.effects.effect_bins", lambda *labels: hits.add(labels[1:])
    )
    scenario = next(scenarios("hec", 0))
    early = replace(scenario.encoder, common=(Dirt(0.5, 3, 5), Fade(0.8, after=380)))
    sample_effects(replace(scenario, encoder=early))
    assert hits == {("dirt", "forward"), ("step", "reversing to backward")}
