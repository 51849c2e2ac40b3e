"""The index, the flags, and recovery from spikes and lasting changes, for both cores."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import radians
from typing import Literal

from sincos_models.catalogue.variant import (
    CORES,
    GOOD,
    GOOD_PEAK,
    HEALTHY,
    LOCKED_PEAK,
    LOCKED_PEAK_VARYING,
    REVOLUTION,
    Variant,
)
from sincos_models.cores.formats import Fault
from sincos_models.judging.expectations import ANY_FAULT, always, at_most, flagged_within, never
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.defects import Spike
from sincos_models.signal.encoder import Encoder, Index
from sincos_models.signal.motion import Steady

_LOOP_DELAY = 45  # samples, at most, from a sample to its effect on the parameters
_HOMED = (always("homed"), never("line_errors"), *HEALTHY)


def index_from_either_side(v: Variant) -> Iterator[Scenario]:
    for core, width in product(CORES, (0.25, 0.5, 1.0)):
        encoder, pace = replace(v.typical(core), index=Index(line=16, width=width)), v.pace()
        yield v.scenario(
            "index", core, f"{width}", encoder,
            Step(v.travel(12, pace), "before", (never("homed"), *HEALTHY)),
            Step(v.travel(8, pace), "first pulse", HEALTHY),
            Step(v.travel(12 * REVOLUTION, pace), "homed", _HOMED),
            Step(v.travel(-3 * REVOLUTION, pace), "reversed", _HOMED + GOOD),
            start=v.number(0.3, -2, 2),
        )  # fmt: skip


def index_mismatch(v: Variant) -> Iterator[Scenario]:
    """A jump of whole lines between two samples shows only at the index, and takes two pulses."""
    for core, (case, jump) in product(CORES, (("slip_on", 1), ("slip_back", -3))):
        encoder, pace = replace(v.typical(core), index=Index(line=16)), v.pace()
        noticed = (flagged_within(REVOLUTION + 1, Fault.INDEX_MISMATCH),)
        yield v.scenario(
            "index", core, case, encoder,
            *v.converge(core, pace),
            Step(Steady(jump + v.direction / pace, 1), "jump"),
            Step(v.travel(REVOLUTION + 1, pace), "to the index", noticed),
            Step(v.travel(REVOLUTION, pace), "to the second pulse"),
            Step(v.travel(REVOLUTION, pace), "repaired",
                 (always("sticky", Fault.INDEX_MISMATCH), never("line_errors"),
                  never("lost_counts"))),
            start=v.number(0.3, -2, 2),
        )  # fmt: skip


def spikes(v: Variant) -> Iterator[Scenario]:
    """At a pace where every sample is one that the core would learn from."""
    for core, size in product(CORES, (0.03, 0.08, 0.3, 2.0)):
        pace = v.pace(12.3, 10, 16)
        unharmed = (at_most("peak", GOOD_PEAK),)
        steps = []
        for sin, cos in ((1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1)):
            steps += [
                Step(Steady(v.direction / pace, 1), "spike", defect=Spike(sin * size, cos * size)),
                Step(v.travel(REVOLUTION + 5.2, pace), "afterwards", unharmed),
            ]
        yield v.scenario("spike", core, f"{size}", v.constant(), *v.converge(core, pace), *steps)


def lasting_change(v: Variant) -> Iterator[Scenario]:
    for core in CORES:
        encoder = v.typical(core)
        other = Encoder(
            lines=REVOLUTION,
            amplitude=v.number(0.5, 0.4, 0.6),
            offset_sin=v.size(-0.2),
            offset_cos=v.size(0.15),
            amplitude_sin=1 + v.size(0.15),
            phase=v.size(radians(-10)),
        )
        changes = {
            "gain_down": (encoder, replace(encoder, amplitude=0.6 * encoder.amplitude)),
            "gain_up": (replace(encoder, amplitude=encoder.amplitude / 1.4), encoder),
            "small_step": (encoder, replace(encoder, amplitude=0.94 * encoder.amplitude)),
            "other_encoder": (encoder, other),
        }
        for case, (before, after) in changes.items():
            pace, lines = v.pace(), 200 if core == "hec" else 20 * REVOLUTION
            bound = LOCKED_PEAK if core == "hec" else LOCKED_PEAK_VARYING
            honest = (at_most("peak_while_locked", bound), never("lost_counts"))
            yield v.scenario(
                "change", core, case, replace(before, noise=0),
                *v.converge(core, pace),
                Step(v.travel(0.5, pace), "changed", encoder=replace(after, noise=0)),
                Step(v.travel(lines, pace), "relearning", honest),
                Step(v.travel(REVOLUTION, pace), "locked again", GOOD + HEALTHY,
                     clear_faults=ANY_FAULT),
            )  # fmt: skip


def amplitude_faults(v: Variant) -> Iterator[Scenario]:
    """Each flag for a few lines, which is too short to count as a lasting change."""
    amplitudes = {
        Fault.AMPLITUDE_LOW: (0.8, 0.25),
        Fault.AMPLITUDE_HIGH: (0.45, 0.8),
        Fault.CLIPPING: (0.8, 1.15),
        Fault.RESIDUAL: (0.8, 0.62),
    }
    for core, (fault, (healthy, faulty)) in product(CORES, amplitudes.items()):
        encoder, pace = replace(v.constant(), amplitude=healthy), v.pace()
        yield v.scenario(
            "fault", core, str(fault.name).lower(), encoder,
            *v.converge(core, pace),
            Step(v.travel(1, pace), "onset", (flagged_within(0.5, fault),),
                 encoder=replace(encoder, amplitude=faulty)),
            Step(Steady(v.direction / pace, _LOOP_DELAY), "healthy samples still in the loop"),
            Step(v.travel(3, pace), "faulty", (never("locked"), never("parameter_change"))),
            Step(v.travel(0.5, pace), "returning", encoder=encoder),
            Step(v.travel(REVOLUTION, pace), "over",
                 (never("faulty", fault), always("sticky", fault), at_most("peak", GOOD_PEAK))),
            Step(v.travel(2, pace), "cleared", (never("sticky"), *GOOD), clear_faults=ANY_FAULT),
        )  # fmt: skip


def dead_from_power_up(v: Variant) -> Iterator[Scenario]:
    """The core has never seen this encoder whole, so it has no healthy radius to compare with."""
    channels: tuple[Literal["sin", "cos"], ...] = ("sin", "cos")
    levels = ((0, -50, 50), (300, 100, 1000), (-2000, -4000, -1000), (6000, 4000, 7500))  # codes
    for core, channel, level in product(CORES, channels, levels):
        encoder = v.imperfect(v.number(0.8, 0.5, 0.85), index=Index(line=16))
        encoder, pace = encoder.with_dead(channel, v.number(*level) / 8192), v.pace(23.7)
        flagged = (always("faulty"), never("homed"), never("locked"))
        yield v.scenario(
            "dead", core, f"{channel}_{level[0]}".replace("-", "minus_"), encoder,
            Step(v.travel(2, pace), "finding out", (never("locked"), flagged_within(2))),
            Step(v.travel(8 * REVOLUTION, pace), "flagged", flagged),
            Step(v.travel(-2 * REVOLUTION, pace), "flagged, reversed", flagged),
        )  # fmt: skip


def parameter_limit(v: Variant) -> Iterator[Scenario]:
    for core in CORES:
        encoder, pace = replace(v.constant(), amplitude=v.number(0.07, 0.06, 0.07)), v.pace()
        flagged = (always("faulty", Fault.PARAMETER_LIMIT), never("locked"), never("lost_counts"))
        yield v.scenario(
            "fault", core, "parameter_limit", encoder,
            Step(v.travel(400, pace), "learning"),
            Step(v.travel(REVOLUTION, pace), "at the limit", flagged),
        )  # fmt: skip


def weak_cold_start(v: Variant) -> Iterator[Scenario]:
    """A small circle shows little of its errors, so lock must wait for the level."""
    for core, amplitude in product(CORES, (0.1, 0.15)):
        yield v.scenario(
            "weak", core, f"{amplitude}", replace(v.constant(), amplitude=amplitude, noise=0),
            Step(v.travel(100, v.pace()), "learning", (at_most("peak_while_locked", 1),)),
            Step(v.travel(REVOLUTION, v.pace()), "locked", (always("locked"),)),
        )  # fmt: skip


FAMILIES = (
    index_from_either_side,
    index_mismatch,
    spikes,
    lasting_change,
    amplitude_faults,
    dead_from_power_up,
    parameter_limit,
    weak_cold_start,
)
