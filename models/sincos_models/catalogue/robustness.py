"""Targets R1 to R5, for both cores."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import pi, radians

from sincos_models.catalogue.variant import (
    CORES,
    GOOD,
    GOOD_PEAK,
    HEALTHY,
    LOCKED_PEAK,
    REVOLUTION,
    Variant,
    unclipped,
)
from sincos_models.cores.config import CoreName
from sincos_models.cores.formats import Fault
from sincos_models.judging.expectations import ANY_FAULT, always, at_most, flagged_within, never
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.defects import Stuck
from sincos_models.signal.encoder import Encoder, Harmonic, Index
from sincos_models.signal.motion import Dither, Leg, Ramp, Steady, Wander, rest

R4_RMS = 0.12  # degrees
TOP_SPEED = 0.4  # lines per sample
_IDLE_SAMPLES = {"": 2_000_000, "_brief": 100_000}
_RECOVERY_SAMPLES = 8

# Amplitude, both offsets, amplitude of the sine and of the cosine, phase in degrees.
_COLD_STARTS = {
    "small": (0.2, 0.3, -0.3, 0.7, 1.0, 20),
    "small_wide": (0.2, -0.3, -0.3, 1.0, 1 / 1.4, -20),
    "small_tall": (0.2, 0.3, 0.3, 1.4, 1.0, -20),
    "medium": (0.5, -0.3, 0.3, 1.4, 1.0, 20),
    "medium_flat": (0.55, 0.3, 0.3, 1.0, 1 / 0.7, 20),
    "large": (0.9, -0.3, 0.07, 0.7, 1.0, -20),
}
CORNERS = list(product((-0.3, 0.3), (-0.3, 0.3), ((0.7, 1), (1, 1 / 1.4)), (-20, 20)))
_CORNER_PACES = ((3.3, 3.3, 3.85), (3.97, 3.85, 4.2), (5.3, 4.2, 9))  # stated, and a range to draw
_CABLE_FAULTS = {
    "both_zero": Stuck(0, 0),
    "sin_zero": Stuck(sin=0),
    "cos_zero": Stuck(cos=0),
    "sin_high": Stuck(sin=1),
    "sin_low": Stuck(sin=-1),
    "cos_high": Stuck(cos=1),
    "cos_low": Stuck(cos=-1),
}


def nothing_to_learn_from(v: Variant) -> Iterator[Scenario]:
    for core, (length, samples) in product(CORES, _IDLE_SAMPLES.items()):
        hazards: dict[str, Leg] = {
            "rest": rest(samples),
            "dither": Dither(0.1, v.number(997.3, 40, 5000), samples),
            "3": Steady(v.direction / 3, samples),
            "4": Steady(v.direction / 4, samples),
        }
        for case, leg in hazards.items():
            encoder, pace = v.typical(core), v.pace()
            unharmed = (at_most("peak", GOOD_PEAK), *HEALTHY)
            yield v.scenario(
                "R1", core, case + length, encoder,
                *v.converge(core, pace),
                Step(leg, "hazard", HEALTHY, encoder=replace(encoder, noise=10)),
                Step(v.travel(1, pace), "next line", unharmed, encoder=replace(encoder, noise=0)),
            )  # fmt: skip


def _cold_start(
    v: Variant, core: CoreName, case: str, encoder: Encoder, pace: float, forgiven: int = 0
) -> Scenario:
    """No noise: at the smallest amplitude, 1 LSB of it alone peaks above the target."""
    lines = 200 if core == "hec" else 20 * REVOLUTION
    counted = (never("lost_counts"), never("unflagged_lost_counts"))
    honest = (*counted, at_most("peak_while_locked", LOCKED_PEAK))
    return v.scenario(
        "R2", core, case, unclipped(encoder),
        Step(v.travel(lines, pace), "learning", honest),
        Step(v.travel(REVOLUTION, pace), "settled", GOOD + HEALTHY, clear_faults=forgiven),
    )  # fmt: skip


def cold_start(v: Variant) -> Iterator[Scenario]:
    for core, (case, numbers) in product(CORES, _COLD_STARTS.items()):
        amplitude, offset_sin, offset_cos, amplitude_sin, amplitude_cos, phase = numbers
        encoder = Encoder(
            lines=REVOLUTION,
            amplitude=v.number(amplitude, 0.2, 0.9),
            offset_sin=v.number(offset_sin, -0.3, 0.3),
            offset_cos=v.number(offset_cos, -0.3, 0.3),
            amplitude_sin=v.number(amplitude_sin, 0.7, 1.4),
            amplitude_cos=v.number(amplitude_cos, 1, 1),
            phase=radians(v.number(phase, -20, 20)),
        )
        yield _cold_start(v, core, case, encoder, v.pace(64.3, 9, 300))


def start_in_a_corner(v: Variant, core: CoreName, corner: int, pace: float, case: str) -> Scenario:
    """Both offsets, the amplitude ratio and the phase at R2's limits, as `CORNERS[corner]`."""
    offset_sin, offset_cos, (amplitude_sin, amplitude_cos), phase = CORNERS[corner]
    encoder = Encoder(
        REVOLUTION, v.number(0.5, 0.2, 0.6), offset_sin, amplitude_sin, offset_cos, amplitude_cos,
        radians(phase),
    )  # fmt: skip
    # Until it is corrected, the angle can rightly be flagged as too fast.
    return _cold_start(v, core, case, encoder, pace, forgiven=ANY_FAULT)


def fast_start_in_a_corner(v: Variant) -> Iterator[Scenario]:
    """Uncorrected, such an angle can step by more than half a line."""
    for core, (stated, *paces), corner in product(CORES, _CORNER_PACES, (0, 7, 10, 13)):
        drawn = int(v.number(corner, 0, len(CORNERS)))
        yield start_in_a_corner(v, core, drawn, v.pace(stated, *paces), f"corner_{corner}_{stated}")


def _outage(leg: Leg, defect: Stuck, speed: float) -> tuple[Step, Step]:
    return (
        Step(leg, "outage", (flagged_within(0.5), always("sticky")), defect=defect),
        Step(Steady(speed, _RECOVERY_SAMPLES), "returning"),
    )


def broken_cable(v: Variant) -> Iterator[Scenario]:
    """Constant errors, because a table cannot be right while the count is wrong."""
    recovered = (at_most("peak", 0.3), always("faulty", Fault.COUNT_DOUBTFUL))
    for core, (number, (case, defect)) in product(CORES, enumerate(_CABLE_FAULTS.items())):
        for name, paces in (("", (64.3, 12, 100)), ("_slow", (400.7, 100, 600))):
            pace = v.pace(*paces)
            speed = v.direction / pace
            yield v.scenario(
                "R3", core, case + name, v.constant(),
                *v.converge(core, pace),
                Step(v.travel(1 + number / len(_CABLE_FAULTS), pace), "healthy", HEALTHY),
                *_outage(Steady(speed, round(v.number(5000, 2000, 9000))), defect, speed),
                Step(v.travel(REVOLUTION, pace), "recovered", recovered),
                Step(v.travel(4, pace), "cleared", (never("faulty"), never("sticky"), *GOOD),
                     clear_faults=ANY_FAULT),
            )  # fmt: skip


def broken_cable_then_index(v: Variant) -> Iterator[Scenario]:
    for core, case in product(CORES, ("both_zero", "sin_zero", "cos_high")):
        encoder, pace = replace(v.typical(core), index=Index(line=9)), v.pace()
        lost = v.travel(v.number(77.4, 40, 100), pace)
        repaired = (at_most("peak", 0.3), never("faulty"), never("line_errors"))
        yield v.scenario(
            "R3", core, f"{case}_indexed", encoder,
            *v.converge(core, pace),
            *_outage(lost, _CABLE_FAULTS[case], lost.speed),
            Step(v.travel(REVOLUTION + 1, pace), "to the index"),
            Step(v.travel(REVOLUTION, pace), "indexed", repaired),
        )  # fmt: skip


def broken_cable_at_rest(v: Variant) -> Iterator[Scenario]:
    for core in CORES:
        pace = v.pace()
        yield v.scenario(
            "R3", core, "both_zero_at_rest", v.typical(core),
            *v.converge(core, pace),
            *_outage(rest(5000), _CABLE_FAULTS["both_zero"], 0),
            Step(v.travel(REVOLUTION, pace), "recovered",
                 (at_most("peak", 0.3), never("lost_counts"))),
        )  # fmt: skip


def third_harmonic(v: Variant) -> Iterator[Scenario]:
    cases = ((0, 64.3), (1, 23.7), (4, 200))
    for core, (phase, stated), shifted in product(CORES, cases, (True, False)):
        harmonic = Harmonic(3, 0.02, v.number(phase, 0, 2 * pi), shifted)
        case = f"{stated}" if shifted else f"{stated}_unshifted"
        pace = v.pace(stated)
        scenario = v.scenario(
            "R4", core, case, replace(v.constant(), harmonics=(harmonic,)),
            Step(v.travel(6 * REVOLUTION, pace), "learning", HEALTHY),
            Step(v.travel(2 * REVOLUTION, pace), "settled", (at_most("rms", R4_RMS), *HEALTHY)),
            harmonics=True,
        )  # fmt: skip
        yield replace(scenario, settings=replace(scenario.settings, harmonic_enable=1))


def random_motion(v: Variant) -> Iterator[Scenario]:
    runs = {"jerky": (300_000, 100), "short": (1_000_000, 2000)}
    if v.direction > 0:  # it runs both ways by itself
        runs["long"] = (100_000_000, 2000)
    for core, (case, (samples, dwell)) in product(CORES, runs.items()):
        first, second = (int(seed) for seed in v.rng.integers(1 << 31, size=2))
        cold = 200_000
        yield v.scenario(
            "R5", core, case, replace(v.typical(core), noise=1),
            Step(Wander(TOP_SPEED, cold, first, dwell), "cold", (never("lost_counts"),)),
            Step(Wander(TOP_SPEED, samples - cold, second, dwell), "warm", HEALTHY,
                 clear_faults=ANY_FAULT),
        )  # fmt: skip


def overspeed(v: Variant) -> Iterator[Scenario]:
    for core, (case, stated) in product(CORES, (("overspeed", 0.45), ("aliased", 0.9))):
        pace = v.pace()
        top, beyond = v.direction * TOP_SPEED, v.direction * (stated + v.number(0, -0.03, 0.03))
        yield v.scenario(
            "R5", core, case, v.typical(core),
            *v.converge(core, pace),
            Step(Ramp(v.direction / pace, top, 2000), "to the limit", HEALTHY),
            Step(Ramp(top, beyond, 2000), "past it", (always("sticky", Fault.OVERSPEED),)),
            Step(Steady(beyond, 2000), "beyond", (always("faulty"),)),
        )  # fmt: skip


FAMILIES = (
    nothing_to_learn_from,
    cold_start,
    fast_start_in_a_corner,
    broken_cable,
    broken_cable_then_index,
    broken_cable_at_rest,
    third_harmonic,
    random_motion,
    overspeed,
)
