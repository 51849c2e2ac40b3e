"""Inputs that are known to break sin/cos interpolators and CORDICs, for both cores."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import radians

from sincos_models.catalogue.variant import CORES, GOOD, GOOD_PEAK, HEALTHY, REVOLUTION, Variant
from sincos_models.cores.formats import Fault
from sincos_models.judging.expectations import ANY_FAULT, Expectation, always, at_most, never
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.defects import Stuck, Swapped
from sincos_models.signal.encoder import Encoder
from sincos_models.signal.motion import rest

# The codes, and the angle in lines that they point at.
_EXTREMES = {
    "most_negative_sin": (Stuck(-1, 0), 6 / 8),
    "most_negative_cos": (Stuck(0, -1), 4 / 8),
    "corner_1": (Stuck(1, 1), 1 / 8),
    "corner_2": (Stuck(1, -1), 3 / 8),
    "corner_3": (Stuck(-1, -1), 5 / 8),
    "corner_4": (Stuck(-1, 1), 7 / 8),
    "origin": (Stuck(0, 0), 0),
}


def extreme_codes(v: Variant) -> Iterator[Scenario]:
    """Held from reset: flagged, nothing learned, and a normal start afterwards."""
    for core, (case, (codes, angle)) in product(CORES, _EXTREMES.items()):
        held = (never("locked"), never("parameter_change"))
        flagged: tuple[Expectation, ...]
        if case == "origin":
            flagged = (always("faulty", Fault.AMPLITUDE_LOW), *held)
        else:
            flagged = (always("faulty", Fault.CLIPPING), at_most("peak", 0.01), *held)
        pace = v.pace()
        yield v.scenario(
            "awkward", core, case, v.constant(),
            Step(rest(500), "held", flagged, defect=codes),
            Step(v.travel(4 * REVOLUTION, pace), "learning", (never("lost_counts"),)),
            Step(v.travel(8, pace), "settled", GOOD + HEALTHY, clear_faults=ANY_FAULT),
            start=angle,
        )  # fmt: skip


def parked_on_an_axis(v: Variant) -> Iterator[Scenario]:
    """Angle 0 is also the wrap of the line, and here of the revolution."""
    for core, degrees in product(CORES, (0, 90, 180, 270)):
        encoder, pace = v.constant(), v.pace(64)
        quiet = (at_most("rms", 1.15, per="floor"), *HEALTHY)
        yield v.scenario(
            "awkward", core, f"parked_{degrees}", encoder,
            Step(v.travel(6 * REVOLUTION, pace), "learning", HEALTHY),
            Step(rest(1000), "stopping", HEALTHY, encoder=replace(encoder, noise=10)),
            Step(rest(20_000), "parked", (never("parameter_change"), *quiet)),
            Step(v.travel(2, pace), "moving on", (at_most("peak", GOOD_PEAK), *HEALTHY),
                 encoder=encoder),
            start=degrees / 360,
        )  # fmt: skip


def unusual_signals(v: Variant) -> Iterator[Scenario]:
    for core in CORES:
        # 10 % of the ADC's range is 0.2 of full scale.
        off_centre = Encoder(REVOLUTION, 0.7, 0.2 / 0.7, 1, 0.2 / 0.7, 1, adc_bits=12)
        cases = {
            "phase_plus_8": (replace(v.constant(), phase=radians(8)), None),
            "phase_minus_8": (replace(v.constant(), phase=radians(-8)), None),
            "off_centre_12_bit": (off_centre, None),
            "swapped": (v.typical(core), Swapped()),
        }
        for case, (encoder, defect) in cases.items():
            steps = v.converge(core, v.pace())
            yield v.scenario(
                "awkward", core, case, encoder, *(replace(step, defect=defect) for step in steps)
            )


def too_little_signal(v: Variant) -> Iterator[Scenario]:
    for core in CORES:
        faint = replace(v.constant(), amplitude=v.number(5, 2, 20) / 8192)
        flagged = (always("faulty", Fault.AMPLITUDE_LOW), never("locked"))
        yield v.scenario(
            "awkward", core, "few_counts", faint,
            Step(v.travel(200, v.pace()), "faint", (*flagged, never("parameter_change"))),
        )  # fmt: skip


def too_little_travel(v: Variant) -> Iterator[Scenario]:
    """A perfect encoder, so that only the lack of travel stands between the core and `locked`."""
    for core in CORES:
        lines, pace = v.number(0.9, 0.3, 0.95), v.pace(200, 100, 400)
        strokes = [
            Step(v.travel(sign * lines, pace), "stroke", (never("locked"), *HEALTHY))
            for sign in (1, -1) * 10
        ]
        yield v.scenario("awkward", core, "under_a_line", Encoder(REVOLUTION, noise=1), *strokes)


FAMILIES = (
    extreme_codes,
    parked_on_an_axis,
    unusual_signals,
    too_little_signal,
    too_little_travel,
)
