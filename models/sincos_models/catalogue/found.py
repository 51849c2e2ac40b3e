"""Hazards that no target lists: mixtures that a search showed to be hard, at their simplest."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import radians

from sincos_models.catalogue.hazards import NEAR_FIXED, NO_WORSE, SETTLING
from sincos_models.catalogue.variant import CORES, GOOD, REVOLUTION, Variant, with_headroom
from sincos_models.cores.config import CoreName
from sincos_models.judging.expectations import (
    FIXED_ELLIPSE,
    FLOOR,
    always,
    at_least,
    at_most,
    never,
)
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.amplitude import Dirt, Fade, Modulation, RollOff, Runout, SupplyRipple
from sincos_models.signal.encoder import Bump, Course, Encoder
from sincos_models.signal.motion import Chain, Leg, easing, swing

_COUNTED = never("lost_counts")
_GOOD_ENOUGH = (NEAR_FIXED, NO_WORSE, _COUNTED)
_PACE = 37.1


def _settled(
    v: Variant,
    core: CoreName,
    case: str,
    encoder: Encoder,
    leg: Leg,
    *later: Step,
    pace: float = _PACE,
) -> Scenario:
    """Steady travel by whole revolutions, so that `leg` begins near line 0."""
    learning = v.travel(SETTLING, pace)
    return v.scenario(
        "found", core, case, encoder,
        Step(Chain((learning, easing(learning, leg, 20))), "learning", (_COUNTED,)),
        Step(leg, "settled", _GOOD_ENOUGH),
        *later,
        start=v.number(0.3, 0, 1),
    )  # fmt: skip


def short_strokes(v: Variant) -> Iterator[Scenario]:
    """The same change of level on every stroke passes for an error of the ellipse."""
    pace = 13.2
    cases: dict[str, tuple[float, Modulation]] = {
        "roll_off": (0.51, RollOff(0.21, 0.08)),
        "roll_off_4_lines": (2.1, RollOff(0.3, 1 / pace)),
        "slight_roll_off": (0.55, RollOff(0.07, 1 / pace)),
        "dirt_1_line": (0.6, Dirt(0.5, 3, centre=v.number(0.9, 0, 1))),
        "dirt_4_lines": (1.9, Dirt(0.5, 6, centre=v.number(0.9, 0, 1))),
    }
    for core in CORES:
        for case, (reach, change) in cases.items():
            leg = swing(v.direction * reach, pace, 200)
            yield _settled(v, core, case, v.imperfect(0.69, common=(change,)), leg)


def change_on_short_strokes(v: Variant) -> Iterator[Scenario]:
    """What holds the parameters under a changing level must not keep them from a real change."""
    leg, clean = swing(v.direction * 1.9, _PACE, 200), v.imperfect(0.69)

    def drifted(encoder: Encoder) -> Encoder:
        assert isinstance(encoder.offset_sin, float)
        return replace(encoder, offset_sin=encoder.offset_sin + 0.04)

    yield _settled(
        v, "hec", "drift", clean, leg,
        Step(leg, "relearning", encoder=drifted(clean)),
        Step(leg, "relearned", GOOD),
    )  # fmt: skip
    dirty = replace(clean, common=(Dirt(0.5, 6, centre=0.9),))
    yield _settled(
        v, "hec", "drift_under_dirt", dirty, leg,
        Step(swing(v.direction * 1.9, _PACE, 20), "drifted", encoder=drifted(dirty)),
        Step(leg, "held", (never("locked"), NO_WORSE)),
        Step(v.travel(4 * REVOLUTION, _PACE), "a long stroke"),
        Step(v.travel(REVOLUTION, _PACE), "relearned", (at_most("rms", 0.1),)),
    )  # fmt: skip


def noisy_creep(v: Variant) -> Iterator[Scenario]:
    """Noise takes the angle to and fro many times as far as the shaft goes."""
    pace = v.pace(5000.3, 3000, 6000)
    for core in CORES:
        yield v.scenario(
            "found", core, "noisy_creep", v.imperfect(0.55, noise=0.05 * 0.55 * 8192),
            Step(v.travel(13, pace), "learning", (_COUNTED,)),
            Step(v.travel(13, pace), "settled", (at_most("rms", 1.2, per=FLOOR), NO_WORSE)),
        )  # fmt: skip


def level_in_the_table(v: Variant) -> Iterator[Scenario]:
    """A node learns from one pass, so it keeps whatever the level did during that pass."""
    pace = 71.3  # slow enough for the table to have taken over by then
    after = round((SETTLING - v.number(3.7, 1, 8)) * pace)
    cases: dict[str, tuple[Modulation, ...]] = {
        "step_on_runout": (Runout(-0.04, 27.7, v.angle(5.6)), Fade(1.19, after=after)),
        "small_step_by_dirt": (Dirt(0.145, 4.7, 28.3), Fade(0.91, after=after)),
    }
    for case, changes in cases.items():
        encoder = v.imperfect(0.63, common=changes)
        yield _settled(v, "ihec", case, encoder, v.travel(REVOLUTION, pace), pace=pace)
    # At a third of the speed, the ripple comes once per line.
    supply = v.imperfect(0.63, common=(SupplyRipple(0.02, 3 * _PACE, v.angle(0)),))
    for core in CORES:
        leg = swing(v.direction * v.number(20.3, 17, 24), _PACE, 24 * REVOLUTION)
        yield _settled(v, core, "supply_at_every_speed", supply, leg)


def disc_under_a_moving_level(v: Variant) -> Iterator[Scenario]:
    """What keeps the level out of the table must still let the disc's own errors in."""
    defect = Course(0.05, bumps=(Bump(0.03, v.angle(2), sigma=0.3),))
    supply = v.imperfect(0.63, common=(SupplyRipple(0.02, 3.3 * _PACE, v.angle(0)),))
    yield v.scenario(
        "found", "ihec", "defect_under_supply", replace(supply, offset_sin=defect),
        Step(v.travel(40 * REVOLUTION, _PACE), "learning", (_COUNTED,)),
        Step(v.travel(REVOLUTION, _PACE), "settled", (at_most("rms", 0.5, per=FIXED_ELLIPSE),)),
    )  # fmt: skip
    runout = replace(v.paper(), amplitude=0.65, common=(Runout(0.1, REVOLUTION, v.angle(0)),))
    yield _settled(
        v, "ihec", "runout_on_a_disc", with_headroom(runout), v.travel(REVOLUTION, 11.3),
        Step(v.travel(REVOLUTION, 11.3), "later", (always("locked"),)),
        pace=11.3,
    )  # fmt: skip


def cold_on_short_strokes(v: Variant) -> Iterator[Scenario]:
    """No longer stroke has shown the ellipse, so there is nothing better to hold."""
    good = Encoder(REVOLUTION, 0.8, noise=1, common=(RollOff(0.28, 1 / _PACE),))
    for core in CORES:
        step = Step(swing(v.direction * 0.6, _PACE, 60), "cold", (NO_WORSE, _COUNTED))
        yield v.scenario("found", core, "cold_roll_off", good, step, start=v.number(0.3, 0, 1))


def change_behind_a_wide_gate(v: Variant) -> Iterator[Scenario]:
    """Runout has widened the gate, and a sweep's verdict comes lines later."""
    encoder, pace = v.imperfect(0.69, common=(Runout(0.04, 7, v.angle(0)),)), v.pace(9.1, 9, 12)
    far = replace(encoder, offset_sin=-0.07, amplitude_cos=0.8, phase=radians(-10))
    for core, quarter in product(CORES, range(4)):
        yield v.scenario(
            "found", core, f"change_in_{quarter + 1}", encoder,
            Step(v.travel(SETTLING + quarter / 4, pace), "learning", (at_least("locked", 0.5),)),
            Step(v.travel(3, pace), "another encoder", encoder=far),
            Step(v.travel(4, pace), "far off", (never("locked"),)),
        )  # fmt: skip


def first_lines(v: Variant) -> Iterator[Scenario]:
    """A perfect encoder, but far from the nominal amplitude."""
    cases: dict[str, tuple[float, Leg]] = {
        "first_lines": (0.54, swing(v.direction * 0.52, 44.1, 5)),
        "first_lines_weak": (v.number(0.25, 0.2, 0.7), v.travel(8, v.pace(500.3, 9, 1000))),
        "first_lines_strong": (v.number(0.95, 0.85, 0.97), v.travel(5, v.pace(200.3, 9, 1000))),
    }
    for core, (case, (amplitude, leg)) in product(CORES, cases.items()):
        step = Step(leg, "cold", (NO_WORSE, _COUNTED))
        encoder = Encoder(REVOLUTION, amplitude)
        yield v.scenario("found", core, case, encoder, step, start=v.number(0, 0, 1))


FAMILIES = (
    short_strokes,
    change_on_short_strokes,
    noisy_creep,
    level_in_the_table,
    disc_under_a_moving_level,
    cold_on_short_strokes,
    change_behind_a_wide_gate,
    first_lines,
)
