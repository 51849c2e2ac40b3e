"""An encoder on a shaft that remembers where it is, for writing programs move by move."""

from dataclasses import dataclass, replace

import numpy as np

from sincos_models.cores.formats import PARAMETER_BITS, Parameters, from_ellipse
from sincos_models.signal.defects import Defect
from sincos_models.signal.encoder import Encoder
from sincos_models.signal.motion import Leg, Ramp, distance, positions, travel
from sincos_tb.stimulus.commands import Feed
from sincos_tb.stimulus.idle import idle_gaps


@dataclass
class Shaft:
    encoder: Encoder
    rng: np.random.Generator
    position: float = 0.3  # in lines
    idle: str = "none"

    def move(
        self, *legs: Leg, defect: Defect | None = None, peak_degrees: float | None = None
    ) -> Feed:
        samples = self.encoder.sample(positions(*legs, start=self.position), self.rng)
        self.position += sum(map(distance, legs))
        gaps = idle_gaps(self.idle, len(samples), self.rng)
        return Feed.of(defect.apply(samples) if defect else samples, gaps, peak_degrees)

    def turn(
        self,
        lines: float,
        pace: float = 17.3,
        defect: Defect | None = None,
        peak_degrees: float | None = None,
    ) -> Feed:
        """Move by `lines`, backward if negative, at `pace` samples per line."""
        return self.move(travel(lines, pace), defect=defect, peak_degrees=peak_degrees)

    def turn_back_at(self, position: float, pace: float = 17.3, braking: int = 8) -> Feed:
        """Go to `position`, slowing to rest exactly there, and speed up again the other way."""
        speed = np.sign(position - self.position) / pace
        cruise = position - self.position - speed * braking / 2
        samples = max(1, round(abs(cruise) * pace))
        approach = replace(travel(cruise, pace), speed=cruise / samples, samples=samples)
        return self.move(approach, Ramp(speed, -speed, 2 * braking))

    def scale(self, factor: float) -> None:
        """Change the amplitude of both signals."""
        self.encoder = replace(self.encoder, amplitude=self.encoder.amplitude * factor)

    def true_parameters(self) -> Parameters:
        """The words that correct the encoder where the shaft is now, as far as the ports reach."""
        words = from_ellipse(*(float(value[0]) for value in self.encoder.ellipse(self.position)))
        limit = 1 << PARAMETER_BITS - 1
        return Parameters(*np.clip(words, -limit, limit - 1).tolist())
