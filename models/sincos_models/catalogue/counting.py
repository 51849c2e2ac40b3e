"""Targets N3 and N5, and the count of N2: a count is right, or it is marked as doubtful."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import radians

from sincos_models.catalogue.robustness import CORNERS
from sincos_models.catalogue.variant import (
    CORES,
    GOOD_PEAK,
    HEALTHY,
    REVOLUTION,
    Variant,
    with_headroom,
)
from sincos_models.cores.formats import Fault
from sincos_models.judging.expectations import (
    Expectation,
    always,
    at_most,
    flagged_within,
    never,
)
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.defects import Defect, FalseIndex, Shorted, Spike, Stuck, Unsigned
from sincos_models.signal.encoder import Encoder, Index
from sincos_models.signal.motion import Dither, Leg, Steady, distance, rest, swing, travel

NOTICE = 2  # lines of travel on a broken input, until a fault
MARKED = never("unflagged_lost_counts")
_DOUBTFUL = always("faulty", Fault.COUNT_DOUBTFUL)
_INDEX = Index(line=16)
_IN_PLACE = (never("lost_counts"), never("line_errors"), at_most("peak", GOOD_PEAK))
_TRUSTED = (*_IN_PLACE, never("faulty", Fault.COUNT_DOUBTFUL))
_FLAGGED = flagged_within(1, Fault.INDEX_MISMATCH)


def broken_from_power_up(defect: Defect, speed: float, later: Leg) -> tuple[Step, ...]:
    """The core has no sound radius to compare with, so it needs some travel to find out."""
    found = flagged_within(NOTICE, Fault.COUNT_DOUBTFUL)
    return (
        Step(rest(1), "power-up", (MARKED,), defect=defect),
        Step(Steady(speed, round(NOTICE / abs(speed))), "onset", (found,), defect=defect),
        Step(later, "broken", (MARKED, _DOUBTFUL), defect=defect),
    )


def broken_in_service(defect: Defect, leg: Steady) -> tuple[Step, ...]:
    found = (flagged_within(NOTICE),) if abs(distance(leg)) >= NOTICE else ()
    return (
        Step(leg, "onset", (MARKED, *found), defect=defect),
        Step(Steady(leg.speed, round(1 / abs(leg.speed))), "mended", (MARKED,)),
    )


def _broken_inputs(v: Variant) -> Iterator[tuple[str, float, Defect]]:
    """Each with an amplitude that leaves it room."""
    amplitude = v.number(0.8, 0.5, 0.85)
    yield "sin_at_its_peak", amplitude, Stuck(sin=amplitude * v.number(0.95, 0.85, 1.05))
    yield "cos_anywhere", amplitude, Stuck(cos=v.number(-0.55, -0.95, 0.95))
    yield "rail", amplitude, Stuck(sin=-1)
    yield "both_rails", amplitude, Stuck(1, 1)
    yield "shorted", amplitude, Shorted()
    yield "unsigned_12", amplitude, Unsigned(12)
    yield "offset_binary", amplitude, Unsigned(14)
    weak = v.number(0.3, 0.2, 0.35)
    yield "one_bias", weak, Spike(cos=weak * v.number(1.5, 1.2, 1.7))
    yield "two_biases", weak, Spike(*(weak * v.number(bias, 0.85, 1.7) for bias in (0.9, 1.2)))


def broken_input(v: Variant) -> Iterator[Scenario]:
    for core, (case, amplitude, defect) in product(CORES, _broken_inputs(v)):
        encoder, pace = v.imperfect(amplitude, index=_INDEX), v.pace()
        yield v.scenario(
            "N3", core, f"{case}_from_power_up", encoder,
            *broken_from_power_up(defect, v.direction / pace, v.travel(2 * REVOLUTION, pace)),
            Step(v.travel(1, pace), "mended", (MARKED,)),
            Step(v.travel(2 * REVOLUTION + 2, pace), "to the index"),
            Step(v.travel(2, pace), "indexed", (always("homed"), never("line_errors"))),
            start=v.number(0.3, 0, 8),
        )  # fmt: skip
        yield v.scenario(
            "N3", core, f"{case}_in_service", replace(encoder, index=None),
            Step(v.travel(100 + v.number(0, 0, 1), pace), "learning", HEALTHY),
            *broken_in_service(defect, v.travel(v.number(20, 2, 40), pace)),
        )  # fmt: skip


def sound_on_strokes(v: Variant) -> Iterator[Scenario]:
    """What looks most like a broken input: large errors that a short stroke never lets it learn."""
    for core, corner, noise in product(CORES, (1, 6, 11, 12), (0.0, 0.05)):
        offset_sin, offset_cos, (size_sin, size_cos), phase = CORNERS[int(v.number(corner, 0, 16))]
        amplitude, pace = v.number(0.5, 0.2, 0.9), v.pace(64.3, 30, 300)
        encoder = Encoder(
            REVOLUTION, amplitude, offset_sin, size_sin, offset_cos, size_cos, radians(phase)
        )
        # Of the radius where the path comes nearest to the origin.
        encoder = with_headroom(replace(encoder, noise=noise * 0.25 * amplitude * 8192))
        steps = [
            Step(leg, "strokes", HEALTHY)
            for reach, _ in product((0.03, 0.06, 0.12, 0.2), range(3))
            for leg in (v.travel(0.02, pace), swing(reach, pace, 12 * reach))
        ]
        yield v.scenario("N3", core, f"sound_{corner}_{noise}", encoder, *steps)


def wild_samples(v: Variant) -> Iterator[Scenario]:
    """Each comes at another angle. Its own angle means nothing, so it is not judged."""
    levels = (-1.0, -0.7, -0.2, 0.0, 0.2, 0.7, 1.0)
    for core, (stated, *paces) in product(CORES, ((9.1, 9, 12), (40.3, 12, 200))):
        pace, counted = v.pace(stated, *paces), (never("lost_counts"),)
        steps = []
        for level, _ in product(levels, range(12)):
            wild = v.number(level, -1, 1)
            for defect in (Stuck(sin=wild), Stuck(cos=wild)):
                steps += [
                    Step(Steady(v.direction / pace, 1), "wild", defect=defect),
                    Step(v.travel(1.45, pace), "afterwards", counted),
                ]
        yield v.scenario(
            "N2", core, f"wild_{stated}", v.typical(core),
            Step(v.travel(4 * REVOLUTION, pace), "learning", HEALTHY),
            *steps,
        )  # fmt: skip


class _Route:
    """Steps to places on the disc, which are in lines past the index in the way of travel."""

    def __init__(self, v: Variant, pace: float) -> None:
        self.v, self.pace, self.place = v, pace, -3.0
        self.start = _INDEX.line + _INDEX.centre + v.direction * self.place
        self.steps: list[Step] = []

    def add(self, step: Step) -> None:
        self.steps.append(step)
        self.place += self.v.direction * distance(step.leg)

    def to(
        self, place: float, label: str, *expect: Expectation, defect: Defect | None = None
    ) -> None:
        leg = travel(self.v.direction * (place - self.place), self.pace)
        self.add(Step(leg, label, expect, defect=defect))

    def settle(self) -> int:
        self.to(12 * REVOLUTION - 2, "learning", *HEALTHY)
        return 12 * REVOLUTION

    def false_pulse(self, place: int, *expect: Expectation) -> None:
        self.to(place - 0.2, "between", *expect)
        self.to(place + 0.2, "false pulse", _FLAGGED, *expect, defect=FalseIndex())


def _false_pulses(route: _Route) -> None:
    home, v = route.settle(), route.v
    first, second = round(v.number(5, 1, 14)), round(v.number(23, 16, 31))
    for place in (first, REVOLUTION + first, REVOLUTION + second, 2 * REVOLUTION + second):
        route.false_pulse(home + place, *_TRUSTED)
    route.to(home + 4 * REVOLUTION, "between", *_TRUSTED)


def _chatter(route: _Route) -> None:
    """One false pulse comes and goes, while the shaft turns back and leaves its window."""
    place = route.settle() + round(route.v.number(7, 1, 31))
    route.false_pulse(place, *_TRUSTED)
    route.to(place, "between", *_TRUSTED)
    for defect in (FalseIndex(), None) * 3:
        route.add(Step(Dither(0.45, 40, 40), "false pulse", _TRUSTED, defect=defect))
    route.to(place + REVOLUTION, "between", *_TRUSTED)


def _false_first(route: _Route) -> None:
    route.to(-2.2, "before", *HEALTHY)
    route.to(-1.8, "homed wrongly", *HEALTHY, defect=FalseIndex())
    route.to(-0.5, "between", *HEALTHY)
    route.to(REVOLUTION + 1, "two true pulses", _FLAGGED, never("lost_counts"))
    route.to(13 * REVOLUTION, "learning", never("line_errors"), *HEALTHY)
    route.to(14 * REVOLUTION, "repaired", *_TRUSTED)


def _doubtful_slip(route: _Route) -> None:
    home = route.settle()
    route.to(home + 4, "between", *_TRUSTED)
    route.to(home + route.v.number(9.3, 6, 18), "outage", MARKED, defect=Stuck(0, 0))
    route.to(home + REVOLUTION - 0.3, "to the index", _DOUBTFUL)
    route.to(home + REVOLUTION + 0.3, "one pulse", _FLAGGED)
    route.to(home + 2 * REVOLUTION, "repaired", *_TRUSTED)


def false_index(v: Variant) -> Iterator[Scenario]:
    for core, plan in product(CORES, (_false_pulses, _chatter, _false_first, _doubtful_slip)):
        route, encoder = _Route(v, v.pace()), replace(v.typical(core), index=_INDEX)
        plan(route)
        case = plan.__name__.removeprefix("_")
        yield v.scenario("N5", core, case, encoder, *route.steps, start=route.start)


FAMILIES = (broken_input, sound_on_strokes, wild_samples, false_index)
