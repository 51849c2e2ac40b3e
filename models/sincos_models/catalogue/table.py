"""IHEC's table: its size, its seam, reversals, drift and the `converged` flag."""

from collections.abc import Iterator
from dataclasses import replace

from sincos_models.catalogue.accuracy import twelve_revolutions
from sincos_models.catalogue.variant import HEALTHY, REVOLUTION, Variant
from sincos_models.judging.expectations import FIXED_ELLIPSE, always, at_most, never
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.encoder import Index
from sincos_models.signal.motion import Dither, Steady, distance

# Lines and nodes; 0 nodes is the default table.
_SIZES = (
    *((lines, 0) for lines in (1, 2, 3, 33, 500, 1000, 2500, 3600, 65536)),
    (100, 50),
    (1000, 64),
    (2500, 300),
)


def line_counts(v: Variant) -> Iterator[Scenario]:
    for lines, nodes in _SIZES:
        # Over a few lines, a course is a harmonic of the signal and no longer a slow change.
        encoder = v.paper(lines) if lines >= REVOLUTION else v.constant(lines)
        pace = v.pace(23.7, 12, 40) if lines < 10_000 else v.pace(9.37, 9, 11)
        revolution = max(lines, REVOLUTION)
        yield v.scenario(
            "lines", "ihec", f"{lines}_on_{nodes}" if nodes else f"{lines}", encoder,
            Step(v.travel(4 * revolution, pace), "learning", HEALTHY),
            Step(v.travel(revolution, pace), "settled", (at_most("rms", 0.04), *HEALTHY)),
            Step(v.travel(-revolution, pace), "reversed", (at_most("rms", 0.04), *HEALTHY)),
            nodes=nodes,
        )  # fmt: skip


def seam(v: Variant) -> Iterator[Scenario]:
    """The table wraps where the core was reset: put that on the flank of a bump."""
    pace = v.pace()
    no_worse = (at_most("rms", 0.012), at_most("peak", 1.5, per="elsewhere"))
    yield v.scenario(
        "seam", "ihec", "", v.paper(),
        Step(v.travel(11 * REVOLUTION + 2, pace), "learning", HEALTHY),
        Step(v.travel(REVOLUTION - 4, pace), "elsewhere", HEALTHY),
        Step(v.travel(4, pace), "seam", no_worse),
        start=v.number(9.3, 0, REVOLUTION),
    )  # fmt: skip


def reversals(v: Variant) -> Iterator[Scenario]:
    for swing in (0.3, 0.5, 1.0, 1.7):
        pace = v.pace()
        period = round(v.number(200, 100, 400) * swing)
        rocking = Dither(swing * v.number(1, 0.8, 1.2), period, 50 * period)
        intact = (at_most("rms", 1.3, per="revolution 12"), *HEALTHY)
        yield v.scenario(
            "reversal", "ihec", f"{swing}", v.paper(),
            *twelve_revolutions(v, pace),
            Step(rocking, "rocking", (at_most("rms", 0.03), *HEALTHY)),
            Step(v.travel(REVOLUTION, pace), "afterwards", intact),
            start=v.number(0, 0, REVOLUTION),
        )  # fmt: skip


def drift(v: Variant) -> Iterator[Scenario]:
    for case, change in (("fading", -0.1), ("growing", 0.1)):
        encoder, pace = v.paper(), v.pace(64.3, 12, 100)
        leg = v.travel(100 * REVOLUTION, pace)
        drifting = replace(encoder, amplitude_drift=change / leg.samples)
        yield v.scenario(
            "drift", "ihec", case, encoder,
            Step(v.travel(29 * REVOLUTION, pace), "learning", HEALTHY),
            Step(v.travel(REVOLUTION, pace), "settled", HEALTHY),
            Step(leg, "drifting", (at_most("rms", 2, per="settled"), *HEALTHY), encoder=drifting),
        )  # fmt: skip


def converged_flag(v: Variant) -> Iterator[Scenario]:
    encoder, pace = v.paper(), v.pace()
    changed = replace(encoder, offset_sin=encoder.offset_cos, offset_cos=encoder.offset_sin)
    revolution = v.travel(REVOLUTION, pace)
    settled = (always("converged"), at_most("rms", 0.012))
    yield v.scenario(
        "converged", "ihec", "", encoder,
        Step(v.travel(2 * REVOLUTION, pace), "new", (never("converged"),)),
        Step(v.travel(13 * REVOLUTION, pace), "learning"),
        Step(revolution, "settled", settled),
        Step(revolution, "changed", encoder=changed),
        Step(revolution, "relearning", (never("converged"),)),
        Step(v.travel(18 * REVOLUTION, pace), "learning again"),
        Step(revolution, "settled again", settled),
    )  # fmt: skip


def restored(v: Variant) -> Iterator[Scenario]:
    """Learned from several starts; powered up again just past the index, which is in line 0."""
    for stated in (0.3, 12.7, 19.4, 26.1):
        encoder, pace = replace(v.paper(), index=Index()), v.pace()
        start, learning = v.number(stated, 0, REVOLUTION), v.travel(13 * REVOLUTION, pace)
        unseen = Steady(v.direction - start - distance(learning), 1)
        yield v.scenario(
            "restore", "ihec", f"{stated}", encoder,
            Step(learning, "learning", HEALTHY),
            Step(unseen, "moved while off"),
            Step(v.travel(REVOLUTION - 2, pace), "before the index",
                 (at_most("rms", 1.1, per=FIXED_ELLIPSE), never("homed")), restore=True),
            Step(v.travel(2, pace), "the index"),
            Step(v.travel(REVOLUTION, pace), "homed", (at_most("rms", 0.02), always("homed"))),
            start=start,
        )  # fmt: skip


FAMILIES = (line_counts, seam, reversals, drift, converged_flag, restored)
