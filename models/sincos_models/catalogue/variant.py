"""The numbers of one member of a scenario's family, and steps that many scenarios share."""

from dataclasses import replace
from math import exp, log, pi, prod, radians
from typing import Any
from zlib import crc32

import numpy as np

from sincos_models.cores.config import CoreName
from sincos_models.judging.expectations import always, at_most, never
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.encoder import Course, Encoder
from sincos_models.signal.motion import Steady, travel
from sincos_models.signal.presets import BENCH, CONSTANT, PAPER

CORES: tuple[CoreName, ...] = ("hec", "ihec")
REVOLUTION = PAPER.lines
HEALTHY = (never("faulty"), never("lost_counts"))
GOOD_PEAK = 0.1  # degrees: what the targets call a corrected angle
# The most that `locked` may vouch for, in degrees. Its limit is 0.56 degrees of radial error, and
# an error that grows along the disc can stay tangential, so unseen, for a quarter of a line.
LOCKED_PEAK = 0.5
LOCKED_PEAK_VARYING = 1.0
GOOD = (at_most("peak", GOOD_PEAK), always("locked"))

_HEADROOM = 0.97  # of full scale; a drawn encoder must not clip


class Variant:
    """Gives the stated number for seed 0, and one drawn from its range for any other seed."""

    def __init__(self, family: str, seed: int, direction: int) -> None:
        self.seed, self.direction = seed, direction
        # A stream for each family, so that a new family leaves the others as they were.
        self.rng = np.random.default_rng([seed, direction + 1, crc32(family.encode())])

    def number(self, stated: float, low: float, high: float) -> float:
        return float(self.rng.uniform(low, high)) if self.seed else stated

    def size(self, stated: float) -> float:
        """An error of either sign and about the stated size."""
        if not self.seed:
            return stated
        return float(stated * self.rng.uniform(0.5, 1.2) * self.rng.choice([-1, 1]))

    def pace(self, stated: float = 64.3, low: float = 12, high: float = 300) -> float:
        """Samples per line. A drawn one is whole if the stated one is."""
        drawn = exp(self.number(log(stated), log(low), log(high))) if self.seed else stated
        return round(drawn) if stated == round(stated) else drawn

    def travel(self, lines: float, pace: float) -> Steady:
        return travel(self.direction * lines, pace)

    def constant(self, lines: int = REVOLUTION) -> Encoder:
        if not self.seed:
            return replace(CONSTANT, lines=lines)
        return unclipped(
            replace(
                CONSTANT,
                lines=lines,
                offset_sin=self.size(0.05),
                offset_cos=self.size(0.04),
                amplitude_sin=1 + self.size(0.05),
                amplitude_cos=1 + self.size(0.07),
                phase=self.size(radians(2)),
            )
        )

    def imperfect(self, amplitude: float, **effects: Any) -> Encoder:
        """The constant signal with more effects, and less than `amplitude` if it would clip."""
        return with_headroom(replace(self.constant(), amplitude=amplitude, **effects))

    def angle(self, stated: float) -> float:
        return self.number(stated, 0, 2 * pi)

    def paper(self, lines: int = REVOLUTION) -> Encoder:
        return replace(self._redrawn(PAPER), lines=lines)

    def bench(self) -> Encoder:
        return replace(self._redrawn(BENCH), phase=self.size(radians(1)))

    def typical(self, core: CoreName) -> Encoder:
        """The kind of encoder that this core is meant for."""
        return self.constant() if core == "hec" else self.paper()

    def converge(self, core: CoreName, pace: float) -> tuple[Step, Step]:
        """From a cold start to a good, locked angle."""
        lines = 100 if core == "hec" else 11 * REVOLUTION
        return (
            Step(self.travel(lines + self.number(0, 0, 1), pace), "learning", HEALTHY),
            Step(self.travel(REVOLUTION, pace), "settled", GOOD + HEALTHY),
        )

    def scenario(
        self, group: str, core: CoreName, case: str, encoder: Encoder, *steps: Step, **fields: Any
    ) -> Scenario:
        words = (group, core, case, "forward" if self.direction > 0 else "backward")
        fields = {"start": self.number(0.3, 0, encoder.lines)} | fields
        name = "-".join(filter(None, words))
        return Scenario(name, encoder, steps, core, seed=int(self.rng.integers(1 << 31)), **fields)

    def _redrawn(self, encoder: Encoder) -> Encoder:
        """The same shapes and spreads, elsewhere on the disc and about other means."""

        def redraw(course: float | Course, nominal: float) -> Course:
            assert isinstance(course, Course)
            turn, sign = self.rng.uniform(0, 2 * pi), self.rng.choice([-1, 1])
            bumps = tuple(
                replace(bump, height=sign * bump.height, centre=bump.centre + turn)
                for bump in course.bumps
            )
            return Course(nominal + self.size(course.mean - nominal), course.swing, turn, bumps)

        if not self.seed:
            return encoder
        return replace(
            encoder,
            offset_sin=redraw(encoder.offset_sin, 0),
            offset_cos=redraw(encoder.offset_cos, 0),
            amplitude_sin=redraw(encoder.amplitude_sin, 1),
            amplitude_cos=redraw(encoder.amplitude_cos, 1),
        )


def unclipped(encoder: Encoder) -> Encoder:
    """The encoder, with its amplitude lowered if it would reach a rail."""
    true = encoder.ellipse(np.linspace(0, encoder.lines, 256))
    reach = max(
        np.max(np.abs(true.offset_sin) + true.amplitude_sin),
        np.max(np.abs(true.offset_cos) + true.amplitude_cos),
    )
    return replace(encoder, amplitude=encoder.amplitude * min(1, _HEADROOM / float(reach)))


def with_headroom(encoder: Encoder) -> Encoder:
    """As `unclipped`, with room for the peaks of common changes, harmonics and noise as well."""
    growth = prod(each.highest for each in encoder.common)
    growth *= 1 + sum(abs(each.size) for each in encoder.harmonics)
    growth *= 1 + sum(each.highest for each in encoder.interference)
    growth /= 1 - 5 * encoder.noise / (1 << encoder.adc_bits - 1)
    largest = unclipped(replace(encoder, common=(), amplitude=encoder.amplitude * growth))
    return replace(encoder, amplitude=largest.amplitude / growth)
