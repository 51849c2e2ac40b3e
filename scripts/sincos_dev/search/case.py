"""One mixture of effects and motions, and the limits that it is held to."""

from dataclasses import dataclass, replace

import numpy as np

from sincos_models.catalogue.hazards import NEAR_FIXED, NO_WORSE, SETTLING
from sincos_models.catalogue.variant import REVOLUTION
from sincos_models.cores.config import CoreName
from sincos_models.cores.formats import skew_word
from sincos_models.cores.settings import Settings
from sincos_models.judging import baselines, metrics
from sincos_models.judging.expectations import Expectation, Figure, never
from sincos_models.judging.scenario import Scenario, Step
from sincos_models.signal.amplitude import RollOff
from sincos_models.signal.encoder import Encoder
from sincos_models.signal.motion import Chain, Leg, easing, rest, travel


@dataclass(frozen=True)
class Case:
    """From reset: the `cold` legs, steady travel to settle, then a revolution and the `later` legs.

    A case without a `direction` ends after the cold legs.
    """

    name: str
    core: CoreName
    encoder: Encoder
    pace: float
    direction: int
    cold: tuple[Leg, ...] = ()
    later: tuple[Leg, ...] = ()
    start: float = 0.0
    seed: int = 0

    @property
    def hidden_error(self) -> float:
        """RMS degrees that the roundest ellipse adds, because it takes a harmonic for an offset.

        Only a second harmonic does that: the others ripple the radius three times per line or more.
        """
        second = tuple(each for each in self.encoder.harmonics if each.order == 2)
        if not second:
            return 0.0
        line = Encoder(amplitude=0.5, harmonics=second, adc_bits=18).sample(np.arange(256) / 256)
        roundest = baselines.angle(line.sin, line.cos, baselines.fit_ellipse(line.sin, line.cos))
        return metrics.rms(metrics.angle_error(roundest, baselines.angle(line.sin, line.cos)))

    def scenario(self) -> Scenario:
        allowance = round(self.hidden_error, 3)
        settings = Settings(skew=skew_word(self.encoder.skew))
        figure: Figure = "rms_less_delay" if settings.skew else "rms"  # correcting it takes time
        moves: list[Leg] = [rest(0)]

        def step(label: str, legs: tuple[Leg, ...], *limits: Expectation) -> Step:
            allowed = (
                replace(each, figure=figure, plus=round(each.plus + allowance, 3))
                for each in limits
            )
            first = len(moves)
            for leg in legs:
                # Only these two effects depend on speed, and would jump with it.
                if self.encoder.skew or RollOff in map(type, self.encoder.common):
                    moves.append(easing(moves[-1], leg))
                moves.append(leg)
            leg = Chain(tuple(moves[first:])) if len(moves) > first + 1 else moves[-1]
            return Step(leg, label, (*allowed, never("lost_counts")))

        steps = [step("cold", self.cold, NO_WORSE)] if self.cold else []
        if self.direction:
            settling, once = (travel(self.direction * n, self.pace) for n in (SETTLING, REVOLUTION))
            steps.append(step("settling", (settling,), NO_WORSE))
            steps.append(step("settled", (once, *self.later), NO_WORSE, NEAR_FIXED))
        return Scenario(
            self.name,
            self.encoder,
            tuple(steps),
            self.core,
            self.start,
            self.seed,
            settings=settings,
        )
