"""A scenario is data: an encoder, the steps it goes through, and what must hold in each."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from sincos_models.cores.config import CoreConfig, CoreName
from sincos_models.cores.settings import Settings
from sincos_models.judging.expectations import Expectation
from sincos_models.signal.defects import Defect
from sincos_models.signal.encoder import Encoder, Samples, join
from sincos_models.signal.motion import Floats, Leg, distance

CHUNK = 1 << 16  # samples; small enough to stay in the processor's cache


@dataclass(frozen=True)
class Step:
    leg: Leg
    label: str = ""
    expect: tuple[Expectation, ...] = ()
    encoder: Encoder | None = None  # takes over from this step on, and starts to drift here
    defect: Defect | None = None  # lasts for this step
    clear_faults: int = 0  # pulsed before this step
    restore: bool = False  # before this step: save the calibration, reset, and load it


def _moved(leg: Leg, elapsed: Floats, later: float) -> Floats:
    return leg.displacement(elapsed + later) - leg.displacement(elapsed)


@dataclass(frozen=True)
class Scenario:
    name: str
    encoder: Encoder
    steps: tuple[Step, ...]
    core: CoreName = "hec"
    start: float = 0.0  # lines
    seed: int = 0  # of the noise
    harmonics: bool = False
    nodes: int = 0
    settings: Settings = field(default_factory=Settings)
    line_table: bool = False

    @property
    def config(self) -> CoreConfig:
        """The build to run on. HEC needs the line count only to make use of an index."""
        counts_lines = self.core == "ihec" or self.encoder.index is not None
        return CoreConfig(
            self.core,
            adc_bits=self.encoder.adc_bits,
            lines=self.encoder.lines if counts_lines else 1,
            nodes=self.nodes,
            harmonics=self.harmonics,
            skew=self.settings.skew != 0,
            line_table=self.line_table,
            comparators=self.encoder.comparators is not None,
        )

    @property
    def group(self) -> str:
        """The target or topic: the name up to its first hyphen."""
        return self.name.split("-")[0]

    @property
    def length(self) -> int:
        return sum(step.leg.samples for step in self.steps)

    def chunks(self, size: int = CHUNK) -> Iterator[tuple[int, Samples]]:
        """The samples with the number of their step. They do not depend on `size`."""
        rng = np.random.default_rng(self.seed)
        encoder, start, age = self.encoder, self.start, 0
        for number, step in enumerate(self.steps):
            if step.encoder:
                encoder, age = step.encoder, 0
            for first in range(0, step.leg.samples, size):
                elapsed = np.arange(first, min(first + size, step.leg.samples), dtype=np.float64)
                position = start + step.leg.displacement(elapsed)
                moved = partial(_moved, step.leg, elapsed)
                samples = encoder.sample(position, rng, age + first, moved)
                yield number, step.defect.apply(samples) if step.defect else samples
            start += distance(step.leg)
            age += step.leg.samples

    def samples(self) -> Samples:
        return join([samples for _, samples in self.chunks()])
