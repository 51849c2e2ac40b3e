"""V1 and V2. These go through `resolver.judging`, so they are no part of `catalogue()`."""

from collections.abc import Iterator
from dataclasses import replace
from math import radians
from typing import Any

from sincos_models.catalogue.variant import HEALTHY, Variant
from sincos_models.cores.formats import Fault
from sincos_models.judging.expectations import always, at_least, at_most, flagged_within, never
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.defects import Clipped, Shorted, Stuck
from sincos_models.signal.encoder import Harmonic
from sincos_models.signal.motion import Ramp, Steady
from sincos_models.signal.noise import Ripple
from sincos_models.signal.resolver import Resolver

V1_PEAK = 1.5 / 60  # degrees
# A known miss: HEC's lock allows for 34', and on some draws comes up to three lines too early.
PEAK_AT_LOCK_CEILING = 2.2 / 60
TOP_PACE = 9  # carrier periods a line
RESOLVER = Resolver(
    offset_sin=0.01,
    offset_cos=-0.01,
    amplitude_sin=1.005,
    amplitude_cos=0.995,
    phase=radians(0.5),
    noise=1,
    shift_sin=radians(-39),
    shift_cos=radians(-41),
    carrier_harmonics=(Harmonic(3, 0.1, 0.7),),
    adc_offset_sin=0.03,
    adc_offset_cos=-0.03,
)

_V1 = (at_most("peak_while_locked", V1_PEAK), *HEALTHY)
_EXACT = (at_most("peak", V1_PEAK), always("locked"), *HEALTHY)
_ALL_BUT_DOUBT = ~Fault.COUNT_DOUBTFUL
_NO_FAULT = never("faulty", _ALL_BUT_DOUBT)


def _resolver(v: Variant, samples: int, shift: float) -> Resolver:
    shift, apart = v.number(shift, -74, 74), v.number(1, -1, 1)
    return replace(
        RESOLVER,
        samples_per_period=samples,
        offset_sin=v.size(0.01),
        offset_cos=v.size(-0.01),
        amplitude_sin=1 + v.size(0.005),
        amplitude_cos=1 + v.size(-0.005),
        phase=v.size(radians(0.5)),
        shift_sin=radians(shift + apart),
        shift_cos=radians(shift - apart),
        carrier_harmonics=(Harmonic(3, 0.1, v.angle(0.7)),),
        adc_offset_sin=v.size(0.03),
        adc_offset_cos=v.size(-0.03),
    )


def _turn(v: Variant, resolver: Resolver, periods: float, pace: float) -> Steady:
    """For whole carrier periods, at `pace` of them a line."""
    samples = round(resolver.samples_per_period)
    return Steady(v.direction / (pace * samples), round(periods) * samples)


def v1_steady(v: Variant) -> Iterator[Scenario]:
    """Powered up at speed."""
    for samples, shift, stated, low, high in (
        (16, -74, TOP_PACE, TOP_PACE, TOP_PACE),
        (16, 74, 11.3, TOP_PACE, 20),
        (16, 20, 100.7, 20, 200),
        (25, -45, 10, TOP_PACE, 16),
        (64, 45, 9.2, TOP_PACE, 30),
    ):
        resolver, pace = _resolver(v, samples, shift), v.pace(stated, low, high)
        lines = 30 + 700 / pace
        yield v.scenario(
            "V1", "hec", f"{samples}-at-{stated}", resolver,
            Step(_turn(v, resolver, lines * pace, pace), "learning", _V1),
            Step(_turn(v, resolver, 500, pace), "locked", _EXACT),
        )  # fmt: skip


def v1_moves(v: Variant) -> Iterator[Scenario]:
    """From rest at a winding's null to top speed, through a reversal, and to rest again."""
    resolver = replace(_resolver(v, 16, 60), null_voltage=0.001)
    top, ramp = v.direction / (TOP_PACE * 16), 2000 * 16
    yield v.scenario(
        "V1", "hec", "moves", resolver,
        Step(Steady(0, 300 * 16), "powered up", (at_most("peak", 1.5), *HEALTHY)),
        Step(Ramp(0, top, ramp), "accelerating", _V1),
        Step(Ramp(top, -top, 2 * ramp), "reversing", _EXACT),
        Step(Ramp(-top, 0, ramp), "braking", _EXACT),
        Step(Steady(0, 300 * 16), "stopped", _EXACT),
        start=round(v.number(0, 0, 4)) / 4,
    )  # fmt: skip


def switching(v: Variant) -> Iterator[Scenario]:
    """A PWM that the carrier is locked to: at twice its frequency it is gone, and at the same one
    it is an offset, which the core learns."""
    for multiple in (1, 2):
        ripple = Ripple(v.size(0.02), v.size(0.015), 16 / multiple)
        resolver = replace(_resolver(v, 16, -30), interference=(ripple,))
        pace = v.pace(40.3, 30, 60)
        yield v.scenario(
            "pwm", "hec", f"times-{multiple}", resolver,
            Step(_turn(v, resolver, 50 * pace, pace), "learning", HEALTHY),
            Step(_turn(v, resolver, 500, pace), "locked", _EXACT),
        )  # fmt: skip


def peaks(v: Variant) -> Iterator[Scenario]:
    """The drive excites, and samples where there is no speed voltage. Nothing averages noise."""
    for samples, case in ((1, "one"), (2, "both")):
        resolver = replace(_resolver(v, samples, 0), shift_sin=0, shift_cos=0)
        resolver = replace(resolver, carrier_harmonics=(Harmonic(3, -0.1),))
        pace = v.pace(40.3, 30, 100)
        good = (at_most("rms", 0.011), at_most("peak", 0.05), always("locked"), *HEALTHY)
        yield v.scenario(
            "peaks", "hec", case, resolver,
            Step(_turn(v, resolver, 80 * pace, pace), "learning", HEALTHY),
            Step(_turn(v, resolver, 1000, pace), "locked", good),
        )  # fmt: skip


def _breaks(sound: Resolver) -> dict[str, tuple[bool, dict[str, Any]]]:
    """Whether each shows at any angle, and the fields of a step that has it."""
    no_excitation = replace(sound, amplitude=0)
    return {
        "sin-opens": (False, {"defect": Stuck(sin=sound.adc_offset_sin)}),
        "cos-shorts-to-ground": (False, {"defect": Stuck(cos=0)}),
        "sin-shorts-to-supply": (True, {"defect": Stuck(sin=1)}),
        "windings-short": (False, {"defect": Shorted()}),
        "cos-clips": (False, {"defect": Clipped(cos=0.4)}),
        "excitation-opens": (True, {"encoder": no_excitation}),
        "excitation-clips": (True, {"encoder": replace(sound, carrier_limit=0.5)}),
        "excitation-overdrives": (True, {"encoder": replace(sound, amplitude=1.3)}),
    }


def v2_turning(v: Variant) -> Iterator[Scenario]:
    """Travel is counted from a step's first pair, which comes a period after the break."""
    for name in _breaks(RESOLVER):
        sound, pace = _resolver(v, 16, 74), v.pace(20.3, TOP_PACE, 40)
        shows, fields = _breaks(sound)[name]
        flagged = flagged_within(3 / pace if shows else 0.5 - 1 / pace, _ALL_BUT_DOUBT)
        yield v.scenario(
            "V2", "hec", name, sound,
            Step(_turn(v, sound, 30 * pace + 500 + v.number(0, 0, pace), pace), "learning", _V1),
            Step(_turn(v, sound, v.number(2.3, 1, 4) * pace, pace), "broken", (flagged,), **fields),
            Step(_turn(v, sound, 20, pace), "returning", (at_most("peak_while_locked", 1),), sound),
            Step(
                _turn(v, sound, 30 * pace + 500, pace), "mended",
                (at_most("peak", 1), _NO_FAULT, at_least("locked", 0.3)),
            ),
            Step(_turn(v, sound, 100, pace), "locked again", _EXACT[:2]),
        )  # fmt: skip


def v2_at_rest(v: Variant) -> Iterator[Scenario]:
    """The core has never turned, so it knows no level. Each break is where the signal shows it."""
    for name in _breaks(RESOLVER):
        sound = _resolver(v, 16, -74)
        _, fields = _breaks(sound)[name]
        angle = {"sin": 0.25, "cos": 0.5, "win": 0.375}.get(name[:3], v.number(0.1, 0.03, 0.1))
        # Clipping short of the ADC's rails is a new level, once it has been flagged.
        broken = (always("faulty", _ALL_BUT_DOUBT),) * ("clips" not in name)
        yield v.scenario(
            "V2", "hec", f"at-rest-{name}", sound,
            Step(Steady(0, 100 * 16), "sound", HEALTHY),
            Step(Steady(0, 4 * 16), "breaking", (always("sticky", _ALL_BUT_DOUBT),), **fields),
            Step(Steady(0, 200 * 16), "broken", broken, **fields),
            Step(Steady(0, 20 * 16), "returning", (), sound),
            Step(Steady(0, 50 * 16), "mended", (at_most("peak", 1.5), _NO_FAULT)),
            start=angle + v.number(0, -0.005, 0.005),
        )  # fmt: skip


def resolver_catalogue(seed: int = 0) -> list[Scenario]:
    """As `catalogue`."""
    return [
        scenario
        for family in (v1_steady, v1_moves, switching, peaks, v2_turning, v2_at_rest)
        for direction in (1, -1)
        for scenario in family(Variant(family.__name__, seed, direction))
    ]
