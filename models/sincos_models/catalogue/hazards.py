"""Targets S1 to S6: what real encoders do beside the errors that the cores correct."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import radians
from typing import Any, NamedTuple

from sincos_models.catalogue.variant import CORES, HEALTHY, REVOLUTION, Variant, with_headroom
from sincos_models.cores.config import CoreName
from sincos_models.cores.formats import skew_word
from sincos_models.cores.settings import Settings
from sincos_models.judging.expectations import (
    FIXED_ELLIPSE,
    FLOOR,
    UNCORRECTED,
    Expectation,
    at_least,
    at_most,
    never,
)
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.amplitude import Dirt, Fade, Modulation, RollOff, Runout, SupplyRipple
from sincos_models.signal.encoder import Course, Encoder, Harmonic
from sincos_models.signal.motion import Chain, Dither, Leg, Ramp, Wander, easing, swing

S6_RMS = 0.1  # degrees
SETTLING = 12 * REVOLUTION  # lines
_JUDGED = 4 * REVOLUTION
NO_WORSE = at_most("rms", 1.1, per=UNCORRECTED, plus=0.05)
# No target covers every mixture. This is S1's factor, with S4's margin for a base at the floor.
NEAR_FIXED = at_most("rms", 1.5, per=FIXED_ELLIPSE, plus=NO_WORSE.plus)
_FAR_OFF = 3.0  # degrees: twice what mixed harmonics can make the estimates miss by
_COUNTED = (never("lost_counts"),)

# Amplitude, then samples per line with the range that other seeds draw from.
_CONDITIONS = {
    "fast": (0.5, (9.37, 9, 16)),
    "medium": (0.85, (64.3, 16, 120)),
    "slow": (0.65, (400.7, 120, 1000)),
    "reversing": (0.75, (23.7, 9, 120)),
}


class _Run(NamedTuple):
    """One core under one of the conditions."""

    v: Variant
    core: CoreName
    condition: str
    amplitude: float
    pace: float

    def encoder(self, **effects: Any) -> Encoder:
        return self.v.imperfect(self.amplitude, **effects)

    def leg(self, reach: tuple[float, float, float] = (5.3, 1.5, 20)) -> Leg:
        if self.condition == "reversing":
            return swing(self.v.direction * self.v.number(*reach), self.pace, _JUDGED)
        return self.v.travel(_JUDGED, self.pace)

    def scenario(
        self,
        target: str,
        case: str,
        encoder: Encoder,
        *expect: Expectation,
        leg: Leg | None = None,
    ) -> Scenario:
        return self.v.scenario(
            target, self.core, f"{case}_{self.condition}", encoder,
            Step(self.v.travel(SETTLING, self.pace), "learning", _COUNTED),
            Step(leg or self.leg(), "settled", expect),
        )  # fmt: skip


def _runs(v: Variant) -> Iterator[_Run]:
    for core, (condition, (amplitude, paces)) in product(CORES, _CONDITIONS.items()):
        yield _Run(v, core, condition, v.number(amplitude, 0.5, 0.85), v.pace(*paces))


def mixed_harmonics(v: Variant, sizes: tuple[float, ...] = (0.02,) * 3) -> tuple[Harmonic, ...]:
    return tuple(
        Harmonic(order, v.number(size, 0.01, 0.02), v.angle(phase))
        for order, size, phase in zip((2, 3, 5), sizes, (0.7, 2.1, 4.4), strict=True)
    )


def varying(encoder: Encoder, period: float, size: float, **phases: float) -> Encoder:
    """The named parameters swing by `size` about their values, once in `period` lines."""
    courses: dict[str, Any] = {
        name: Course(getattr(encoder, name), size, phase, cycles=encoder.lines / period)
        for name, phase in phases.items()
    }
    return with_headroom(replace(encoder, **courses))


def common_amplitude(v: Variant) -> Iterator[Scenario]:
    at_the_floor = at_most("rms", 1.5, per=FLOOR)
    for run in _runs(v):
        settled = round(SETTLING * run.pace)
        later = settled + round(v.number(3.4, 1, 5) * run.pace)
        swings: dict[str, Modulation] = {
            "runout_32": Runout(0.15, REVOLUTION, v.angle(0)),
            "runout_45": Runout(0.15, v.number(45.3, 32, 128), v.angle(1)),
            "runout_7": Runout(0.06, v.number(7, 7, 10), v.angle(2)),
            "supply": SupplyRipple(0.02, v.number(3, 3, 4) * run.pace, v.angle(3)),
        }
        for case, change in swings.items():
            yield run.scenario("S1", case, run.encoder(common=(change,)), at_the_floor, *HEALTHY)
        # A flag is no false alarm on these.
        for case, change in {
            "step_down": Fade(0.8, after=later),
            "step_up": Fade(1.2, after=later),
            "fade": Fade(0.25, round(v.number(100, 64, 120) * run.pace), later),
        }.items():
            yield run.scenario("S1", case, run.encoder(common=(change,)), at_the_floor, *_COUNTED)

        speed, top = v.direction / run.pace, v.direction * min(4 / run.pace, 0.22)
        samples = round(_JUDGED / abs(speed + top))
        then = Ramp(top, -top, 2 * samples) if run.condition == "reversing" else None
        leg = Chain((Ramp(speed, top, samples), then or Ramp(top, speed, samples)))
        encoder = run.encoder(common=(RollOff(0.3, top),))
        yield run.scenario("S1", "roll_off", encoder, at_the_floor, *HEALTHY, leg=leg)


def dirt(v: Variant) -> Iterator[Scenario]:
    """Three lines from end to end, or three lines at half the depth."""
    for run, (case, width) in product(_runs(v), (("narrow", 3), ("wide", 6))):
        encoder = run.encoder(common=(Dirt(0.5, width, v.number(13.4, 0, REVOLUTION)),))
        across = run.leg(reach=(18.3, 17, 24))
        yield run.scenario("S1b", case, encoder, at_most("rms", 0.1), *_COUNTED, leg=across)


def harmonics_leak_into_nothing(v: Variant) -> Iterator[Scenario]:
    steady = (at_most("non_repeating", 2, per=FIXED_ELLIPSE), *HEALTHY)
    ends = [
        _Run(v, core, f"{pace}", v.number(0.8, 0.5, 0.85), v.pace(pace, *paces))
        for core, (pace, *paces) in product(CORES, ((9, 9, 16), (16, 16, 64), (1000, 500, 1000)))
    ]
    for run in (*_runs(v), *ends):
        for case, sizes in (("strong", (0.02, 0.02, 0.02)), ("uneven", (0.01, 0.02, 0.015))):
            encoder = run.encoder(harmonics=mixed_harmonics(v, sizes))
            yield run.scenario("S2", case, encoder, *steady)


def too_fast_to_follow(v: Variant) -> Iterator[Scenario]:
    averaged = (at_most("rms", 1.15, per=FIXED_ELLIPSE), *HEALTHY)

    def scenario(run: _Run, case: str, period: float, amplitudes: bool) -> Scenario:
        phases = {"offset_sin": v.angle(0), "offset_cos": v.angle(1.9)}
        if amplitudes:
            phases |= {"amplitude_sin": v.angle(0.8), "amplitude_cos": v.angle(3.1)}
        return run.scenario("S3", case, varying(run.encoder(), period, 0.02, **phases), *averaged)

    for run in _runs(v):
        yield scenario(run, "offsets_2", v.number(2, 2, 3), amplitudes=False)
        yield scenario(run, "all_3", v.number(3.3, 2, 5), amplitudes=True)
        yield scenario(run, "offsets_5", v.number(5, 3, 5), amplitudes=False)
    paces = {"7": 7, "7.3": 7.3, "11.3": 11.3, "15": 15, "reversing": 9.37}
    for core, (condition, pace) in product(CORES, paces.items()):
        run = _Run(v, core, condition, v.number(0.8, 0.5, 0.85), v.pace(pace, 7, 15))
        yield scenario(run, "all_32", REVOLUTION, amplitudes=True)


def swinging_from_cold(v: Variant) -> Iterator[Scenario]:
    """An arc cannot tell an ellipse. Each direction takes every other eighth of the line."""
    places = product(enumerate((0.1, 0.2, 0.3)), range(4))
    for core, ((size, reach), quarter) in product(CORES, places):
        amplitude = v.number((0.5, 0.6, 0.7, 0.85)[(size + quarter) % 4], 0.5, 0.85)
        period = v.number((53.3, 211.7, 97.1, 997.3)[quarter], 40, 1000)
        leg = Dither(v.direction * v.number(reach, 0.1, 0.3), period, round(period) * 40)
        yield v.scenario(
            "S4", core, f"{reach}_in_{quarter + 1}", v.imperfect(amplitude),
            *(Step(leg, label, (NO_WORSE, *HEALTHY)) for label in ("at first", "later", "last")),
            start=v.number((2 * quarter + (v.direction < 0)) / 8 + 0.02, 0, 1),
        )  # fmt: skip


def lock_on_imperfect_signals(v: Variant) -> Iterator[Scenario]:
    honest = at_most("misfit_while_locked", _FAR_OFF)
    locked = (at_least("locked", 0.95), honest, *HEALTHY)
    for run in _runs(v):
        effects: dict[str, dict[str, Any]] = {
            "noise": {"noise": 0.02 * run.amplitude * 8192},
            "harmonics": {"harmonics": mixed_harmonics(v)},
            "runout": {"common": (Runout(0.04, v.number(7, 3, 32), v.angle(0)),)},
            "supply": {"common": (SupplyRipple(0.04, v.number(3, 3, 10) * run.pace),)},
        }
        for case, effect in effects.items():
            encoder = run.encoder(**effect)
            far = replace(encoder, offset_sin=v.size(-0.2), amplitude_cos=0.8, phase=radians(-10))
            far = with_headroom(far)
            yield v.scenario(
                "S5", run.core, f"{case}_{run.condition}", encoder,
                Step(v.travel(SETTLING, run.pace), "learning", (honest,)),
                Step(run.leg(), "settled", locked),
                Step(v.travel(4, run.pace), "another encoder", encoder=far),
                Step(v.travel(2 * REVOLUTION, run.pace), "relearning", (honest,)),
            )  # fmt: skip


def skewed_channels(v: Variant) -> Iterator[Scenario]:
    top, pace = v.direction * 0.05, 20
    accurate = (at_most("rms_less_delay", S6_RMS), *HEALTHY)
    skews = {"late": (0.5, 0.85), "early": (-0.5, 0.5), "slightly": (0.23, 0.7)}
    for core, (case, (skew, amplitude)) in product(CORES, skews.items()):
        there = v.travel(v.number(40.3, 20, 60), pace)
        back = replace(there, speed=-top)
        motions: dict[str, Leg] = {
            "swinging": swing(v.direction * v.number(18.3, 2, 40), pace, 2 * _JUDGED),
            "turning": Chain((there, Ramp(top, -top, 200), back, Ramp(-top, top, 200)) * 3),
            "wandering": Wander(abs(top), 20_000, int(v.rng.integers(1 << 31)), dwell=500),
        }
        for motion, leg in motions.items():
            encoder = v.imperfect(v.number(amplitude, 0.5, 0.85), skew=v.number(skew, -0.5, 0.5))
            learning = v.travel(SETTLING, pace * v.number(1.01, 1, 3))
            yield v.scenario(
                "S6", core, f"{case}_{motion}", encoder,
                Step(Chain((learning, easing(learning, leg))), "learning", HEALTHY),
                Step(leg, "settled", accurate),
                settings=Settings(skew=skew_word(encoder.skew)),
            )  # fmt: skip


def cold_on_too_few_angles(v: Variant) -> Iterator[Scenario]:
    """Three or four angles cannot tell an ellipse either."""
    for core, pace, start in product(CORES, (3, 4), (0.03, 0.12, 0.21)):
        step = Step(v.travel(300, pace), "at first", (NO_WORSE, *_COUNTED))
        yield v.scenario("few", core, f"{pace}_from_{start}", v.constant(), step, start=start)


FAMILIES = (
    common_amplitude,
    dirt,
    harmonics_leak_into_nothing,
    too_fast_to_follow,
    swinging_from_cold,
    cold_on_too_few_angles,
    lock_on_imperfect_signals,
    skewed_channels,
)
