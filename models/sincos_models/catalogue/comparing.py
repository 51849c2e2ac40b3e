"""Target C1: a sample for each PWM period, and lines counted by comparators."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from sincos_models.catalogue.variant import CORES, HEALTHY, REVOLUTION, Variant, with_headroom
from sincos_models.judging.expectations import FLOOR, always, at_least, at_most, never
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.amplitude import RollOff, Runout
from sincos_models.signal.comparators import Comparators
from sincos_models.signal.encoder import Encoder, Index
from sincos_models.signal.motion import Chain, Ramp, Steady

LINES, INDEX_LINE = 2048, 700
TOP_SPEED = 12_000 / 60 * LINES / 16_000  # lines per sample
_LOCKED = at_least("locked", 0.95)
_AT_THE_FLOOR = (at_most("rms", 1.5, per=FLOOR), _LOCKED, *HEALTHY)


def _comparators(v: Variant, top_speed: float = TOP_SPEED) -> Comparators:
    """Their errors add up to a quarter line at top speed."""
    offset, hysteresis = v.number(0.06, -0.1, 0.1), v.number(0.04, 0, 0.05)
    delay = (0.25 - abs(offset) - hysteresis) / top_speed
    return Comparators(offset, offset * v.number(-0.7, -1, 1), hysteresis, delay)


def _encoder(v: Variant, **effects: Any) -> Encoder:
    index = Index(INDEX_LINE)
    return replace(v.constant(LINES), index=index, comparators=_comparators(v), **effects)


def at_any_speed(v: Variant) -> Iterator[Scenario]:
    for core in CORES:
        for rpm, rate in ((12_000, 16_000), (12_000, 20_000), (6000, 16_000), (137, 20_000)):
            speed = v.direction * v.number(1, 0.6, 1) * rpm / 60 * LINES / rate
            yield v.scenario(
                "C1", core, f"powered_up_{rpm}_{rate}", _encoder(v),
                Step(Steady(speed, 8000), "learning", HEALTHY),
                Step(Steady(speed, 8000), "settled",
                     (*_AT_THE_FLOOR, always("homed"), never("line_errors"))),
                start=INDEX_LINE - speed * v.number(3000.3, 0, 7000),
            )  # fmt: skip
        top, ramp = v.direction * TOP_SPEED, round(v.number(3000, 800, 8000))
        cycle = Chain((Ramp(0, top, ramp), Ramp(top, -top, 2 * ramp), Ramp(-top, 0, ramp)))
        rolling_off = _encoder(v, common=(RollOff(v.number(0.3, 0.1, 0.3), TOP_SPEED),))
        for case, encoder, wanted in (
            ("reversing", _encoder(v), _AT_THE_FLOOR),
            ("roll_off", rolling_off, (at_most("rms", 0.05), _LOCKED, *HEALTHY)),
        ):
            steps = Step(cycle, "learning", HEALTHY), Step(Chain((cycle, cycle)), "settled", wanted)
            yield v.scenario("C1", core, case, encoder, *steps)


def table_at_speed(v: Variant) -> Iterator[Scenario]:
    """IHEC's table is learned slowly, and must be found again many lines a sample later."""
    top, pace = v.direction * v.number(9.7, 2, 15), v.pace(23.7, 12, 60)
    encoder = replace(v.paper(), index=Index(line=5), comparators=_comparators(v, abs(top)))
    yield v.scenario(
        "C1", "ihec", "table", encoder,
        Step(v.travel(12 * REVOLUTION, pace), "learning", HEALTHY),
        Step(Ramp(v.direction / pace, top, 5000), "accelerating",
             (at_most("rms", 0.03), _LOCKED, *HEALTHY)),
    )  # fmt: skip


def drift_at_speed(v: Variant) -> Iterator[Scenario]:
    """There IHEC's table cannot learn, so its global set must."""
    for core in CORES:
        encoder, top = _encoder(v), v.direction * (17 + v.number(0.17, 0.03, 0.23))
        yield v.scenario(
            "C1", core, "drift", encoder,
            Step(v.travel(1.3 * LINES, 12.3), "learning", HEALTHY),
            Step(Ramp(v.direction / 12.3, top, 1000), "accelerating", HEALTHY),
            Step(Steady(top, 20_000), "drifting", (at_most("peak", 0.2), _LOCKED, *HEALTHY),
                 encoder=replace(encoder, offset_drift=1e-6)),
        )  # fmt: skip


def runout_that_beats(v: Variant) -> Iterator[Scenario]:
    """The sampled angle turns once or half a time in a revolution, as the level does."""
    for case, whole, turns in (("once", 12, 1), ("half", 25, 0.5), ("opposite", 7.5, -0.5)):
        speed = v.direction * (whole + round(v.number(0, -5, 0))) * (1 + turns / LINES)
        encoder = with_headroom(_encoder(v, common=(Runout(v.number(0.05, 0.01, 0.06), LINES),)))
        yield v.scenario(
            "C1", "hec", f"runout_{case}", encoder,
            Step(Ramp(0, speed, 16_000), "learning", HEALTHY),
            Step(Steady(speed, 10_000), "steady", (at_most("rms", 0.05), _LOCKED, *HEALTHY)),
        )  # fmt: skip


FAMILIES = (at_any_speed, table_at_speed, drift_at_speed, runout_that_beats)
