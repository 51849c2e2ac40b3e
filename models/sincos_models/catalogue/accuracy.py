"""Targets A1 to A7."""

from collections.abc import Iterator

from sincos_models.catalogue.variant import GOOD_PEAK, HEALTHY, REVOLUTION, Variant
from sincos_models.judging.expectations import FLOOR, at_most
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.motion import Ramp
from sincos_models.signal.presets import BENCH_SAMPLES_PER_LINE

TOP_PACE = 3.3  # samples per line
A2_RMS = 0.25  # degrees, at about 64 samples per line
A3_EARLY_RMS = 0.04  # in revolution 5
A3_RMS = 0.012  # in revolution 12
A4_RATIO = 1.3
CORDIC_LIMITS = (0.94, 0.31)  # A7: peak and RMS, in LSB

# Samples per line: the stated value, then the range that other seeds draw from.
_HEC_PACES = (
    (TOP_PACE, TOP_PACE, 3.6),
    (3.9, 3.6, 3.9),
    (3.95, 3.9, 3.98),
    (3.99, 3.98, 3.995),
    (4.01, 4.005, 4.02),
    (4.05, 4.02, 4.1),
    (4.1, 4.1, 4.9),
    (5, 5, 8),
    (6.02, 5.95, 6.05),
    (7.3, 4.9, 12),
    (16, 9, 29),
    (23.7, 12, 30),
    (30, 30, 40),
    (64, 40, 256),
    (100.5, 30, 300),
    (610.35, 300, 2000),
    (5000, 2000, 5000),
)
_IHEC_PACES = (
    (9, 9, 12),
    (9.1, 9, 9.2),
    (9.37, 9, 12),
    (11.03, 9.95, 10.05),
    (16, 12, 32),
    (23.7, 12, 40),
    (64, 32, 200),
    (100.5, 40, 300),
    (1000, 300, 1000),
)


def _lines_to_settle(pace: float) -> float:
    """Four angles cannot tell five parameters, so near 4 the samples must drift along the line."""
    if 3.9 < pace < 4.1:
        return max(100, 2 / abs(1 - pace / 4))
    return 20 if pace >= 30 else 100


def hec_on_constant_errors(v: Variant) -> Iterator[Scenario]:
    settled = (at_most("peak", GOOD_PEAK), *HEALTHY)
    for paces in _HEC_PACES:
        pace = v.pace(*paces)
        lines = _lines_to_settle(pace)
        yield v.scenario(
            "A1", "hec", f"{paces[0]}", v.constant(),
            Step(v.travel(lines, pace), "learning", HEALTHY),
            Step(v.travel(max(300 - lines, 1), pace), "settled", settled),
            Step(v.travel(max(20, 4000 / pace), pace), "at the floor",
                 (at_most("rms", 1.03, per=FLOOR), *settled)),
        )  # fmt: skip


def hec_near_four_samples_per_line(v: Variant) -> Iterator[Scenario]:
    """With more travel than A1 allows, and a looser bound on the noise."""
    settled = (at_most("peak", GOOD_PEAK), at_most("rms", 1.15, per=FLOOR), *HEALTHY)
    for stated, farthest, lines in (
        (3.95, 3.9, 400),
        (4.05, 4.1, 400),
        (3.99, 3.95, 1000),
        (4.01, 4.05, 1000),
    ):
        pace = v.pace(stated, *sorted((stated, farthest)))
        yield v.scenario(
            "beat", "hec", f"{stated}", v.constant(),
            Step(v.travel(lines, pace), "learning", HEALTHY),
            Step(v.travel(1000, pace), "settled", settled),
        )  # fmt: skip


def hec_on_varying_errors(v: Variant) -> Iterator[Scenario]:
    for stated, limit in ((64, A2_RMS), (64.3, A2_RMS), (32.3, 0.6)):
        pace = v.pace(stated, 0.9 * stated, 1.15 * stated)
        yield v.scenario(
            "A2", "hec", f"{stated}", v.paper(),
            Step(v.travel(REVOLUTION, pace), "learning", HEALTHY),
            Step(v.travel(3 * REVOLUTION, pace), "settled", (at_most("rms", limit), *HEALTHY)),
        )  # fmt: skip


def twelve_revolutions(v: Variant, pace: float) -> tuple[Step, ...]:
    return (
        Step(v.travel(11 * REVOLUTION, pace), "learning", HEALTHY),
        Step(v.travel(REVOLUTION, pace), "revolution 12", HEALTHY),
    )


def ihec_convergence(v: Variant) -> Iterator[Scenario]:
    for paces in _IHEC_PACES:
        pace = v.pace(*paces)
        revolution = v.travel(REVOLUTION, pace)
        yield v.scenario(
            "A3", "ihec", f"{paces[0]}", v.paper(),
            Step(v.travel(4 * REVOLUTION, pace), "revolutions 1 to 4", HEALTHY),
            Step(revolution, "revolution 5", (at_most("rms", A3_EARLY_RMS), *HEALTHY)),
            Step(v.travel(6 * REVOLUTION, pace), "revolutions 6 to 11", HEALTHY),
            Step(revolution, "revolution 12", (at_most("rms", A3_RMS), *HEALTHY)),
        )  # fmt: skip


def ihec_reversed(v: Variant) -> Iterator[Scenario]:
    for out, back in ((64, 37.3), (23.7, 200), (200.5, 11.3)):
        no_worse = (at_most("rms", A4_RATIO, per="revolution 12"), *HEALTHY)
        yield v.scenario(
            "A4", "ihec", f"{out}-{back}", v.paper(),
            *twelve_revolutions(v, v.pace(out, 9, 300)),
            Step(v.travel(-REVOLUTION, v.pace(back, 9, 300)), "reversed", no_worse),
        )  # fmt: skip


def ihec_on_the_bench(v: Variant) -> Iterator[Scenario]:
    encoder, pace = v.bench(), v.pace(BENCH_SAMPLES_PER_LINE, 400, 700)
    settled = (at_most("rms", 1.2, per="floor"), at_most("peak", 0.15), *HEALTHY)
    yield v.scenario(
        "A5", "ihec", "", encoder,
        Step(v.travel(4 * encoder.lines, pace), "revolutions 1 to 4", HEALTHY),
        Step(v.travel(encoder.lines, pace), "revolution 5", settled),
    )  # fmt: skip


def ihec_at_top_speed(v: Variant) -> Iterator[Scenario]:
    for case, samples in (("gently", 20_000), ("sharply", 500)):
        pace = v.pace()
        ramp = Ramp(v.direction / pace, v.direction / TOP_PACE, samples)
        fast = (at_most("rms", 0.03), *HEALTHY)
        yield v.scenario(
            "A6", "ihec", case, v.paper(),
            *twelve_revolutions(v, pace),
            Step(ramp, "accelerating", HEALTHY),
            Step(v.travel(20 * REVOLUTION, TOP_PACE), "top speed", fast),
        )  # fmt: skip


FAMILIES = (
    hec_on_constant_errors,
    hec_near_four_samples_per_line,
    hec_on_varying_errors,
    ihec_convergence,
    ihec_reversed,
    ihec_on_the_bench,
    ihec_at_top_speed,
)
