"""`out_lock_overdue` on the RTL: it rises after `limit_travel` without lock, and only then."""

from dataclasses import replace

import numpy as np
import pytest

from sincos_models.catalogue.hazards import mixed_harmonics
from sincos_models.catalogue.variant import CORES, Variant
from sincos_models.cores.config import CoreConfig
from sincos_models.cores.settings import Settings
from sincos_models.signal.amplitude import Runout
from sincos_models.signal.motion import positions, rest, travel
from sincos_models.signal.presets import CONSTANT, PAPER
from sincos_tb.backends import open_core
from sincos_tb.lockstep import Lockstep

UNIT = 16  # lines
LIMIT = Settings().limit_travel * UNIT
PACE = 12.3
CLIPPING = replace(CONSTANT, amplitude=1.1)  # a fault in every line, so it never locks


def run(core, encoder, *legs):
    samples = encoder.sample(positions(*legs, start=0.3), 1)
    return core.run(samples.sin, samples.cos)


def build(core):
    return CoreConfig(core, lines=32, skew=True)  # a sincos_core that other tests compile too


@pytest.mark.parametrize("core", CORES)
@pytest.mark.parametrize(("limit", "direction"), [(1, 1), (LIMIT // UNIT, -1), (255, 1)])
def test_it_rises_at_the_limit_and_ends_with_the_lock(core, limit, direction):
    lines = limit * UNIT
    with open_core(build(core), Settings(limit_travel=limit)) as rtl:
        both = Lockstep(rtl)
        assert not run(both, CLIPPING, rest(2000))["out_lock_overdue"].any()
        clipped = run(both, CLIPPING, travel(direction * (lines + 40), PACE))
        mended = run(both, CONSTANT, travel(direction * 300, PACE))
    overdue, travelled = clipped["out_lock_overdue"], np.arange(len(clipped["out_locked"])) / PACE
    assert not clipped["out_locked"].any()
    assert not overdue[travelled < lines - 1].any() and overdue[travelled > lines + 1].all()
    locked = np.argmax(mended["out_locked"])
    assert locked and mended["out_lock_overdue"][:locked].all()
    assert not mended["out_lock_overdue"][locked:].any()


def test_a_limit_of_zero_means_never():
    with open_core(build("hec"), Settings(limit_travel=0)) as rtl:
        out = run(Lockstep(rtl), CLIPPING, travel(256 * UNIT + 40, PACE))
    assert not out["out_locked"].any() and not out["out_lock_overdue"].any()


@pytest.mark.parametrize("core", CORES)
@pytest.mark.parametrize("pace", [3.3, 7.3, -23.7])
def test_it_never_rises_on_a_healthy_signal(core, pace, seed):
    v = Variant("overdue", seed, 1)
    encoders = {
        "constant": v.constant(),
        "noise": v.imperfect(0.7, noise=115),
        "harmonics": v.imperfect(0.7, harmonics=mixed_harmonics(v)),
        "ripple": v.imperfect(0.7, common=(Runout(0.04, 7, 1),)),
    }
    if core == "ihec" and abs(pace) > 9:
        encoders["paper"] = PAPER
    with open_core(build(core)) as rtl:
        for name, encoder in encoders.items():
            rtl.reset()
            out = run(rtl, encoder, travel(np.sign(pace) * 2 * LIMIT, abs(pace)))
            assert not out["out_lock_overdue"].any(), name
