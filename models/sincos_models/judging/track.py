"""One run of a method beside the truth, in the paper's units, and what can be read from it."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.ndimage import uniform_filter1d

from sincos_models.cores.core import Core, position
from sincos_models.cores.formats import (
    NOMINAL_AMPLITUDE,
    RESIDUAL_FRACTION,
    TABLE_PARAMETERS,
    Ellipse,
    to_ellipse,
)
from sincos_models.judging import baselines, metrics
from sincos_models.judging.paper import NOMINAL, PaperHec, PaperIhec
from sincos_models.signal.encoder import Samples
from sincos_models.signal.motion import Floats


def paper_units(samples: Samples) -> tuple[Floats, Floats]:
    """The paper's A and B, whose nominal amplitude is 1."""
    nominal = NOMINAL_AMPLITUDE * samples.full_scale
    return samples.sin / nominal, samples.cos / nominal


def _paper_parameters(ellipse: Ellipse) -> Floats:
    rows = (ellipse.offset_sin, ellipse.amplitude_sin, ellipse.offset_cos, ellipse.amplitude_cos)
    return np.stack([*(row / NOMINAL_AMPLITUDE for row in rows), np.degrees(ellipse.phase)])


@dataclass(frozen=True, eq=False)
class Track:
    """Parameters have shape (5, samples): Oa, Ua, Ob, Ub, and the phase in degrees."""

    position: Floats  # true, in lines
    error: Floats  # degrees
    estimated: Floats
    true: Floats

    @classmethod
    def _of(cls, samples: Samples, angle: Floats, estimated: Floats) -> Self:
        error = metrics.angle_error(angle, samples.position)
        return cls(samples.position, error, estimated, _paper_parameters(samples.ellipse))

    @classmethod
    def uncorrected(cls, samples: Samples) -> Self:
        nominal = np.outer((*NOMINAL, 0), np.ones(len(samples)))
        return cls._of(samples, baselines.angle(samples.sin, samples.cos), nominal)

    @classmethod
    def of_paper(cls, method: PaperHec | PaperIhec, samples: Samples) -> Self:
        angle, parameters = method.run(*paper_units(samples))
        return cls._of(samples, angle, np.vstack([parameters, np.zeros(len(samples))]))

    @classmethod
    def of_core(cls, core: Core, samples: Samples) -> Self:
        outputs = core.run(samples.sin, samples.cos, samples.index)
        ellipse = to_ellipse(*(outputs[f"est_{name}"] for name in TABLE_PARAMETERS))
        estimated = _paper_parameters(ellipse)
        # IHEC leaves a common level uncorrected, and out of its residual. It is part of both
        # amplitudes all the same.
        if core.config.has_table:
            sin, cos = samples.sin / samples.full_scale, samples.cos / samples.full_scale
            radius = np.hypot(*baselines.correct(sin, cos, ellipse))
            estimated[[1, 3]] *= radius - outputs["out_residual"] / (1 << RESIDUAL_FRACTION)
        return cls._of(samples, position(outputs, core.config), estimated)

    def __getitem__(self, part: slice) -> Self:
        return type(self)(
            *(
                values[..., part].copy()
                for values in (self.position, self.error, self.estimated, self.true)
            )
        )

    def lag(self) -> float:
        """Lines by which the four estimates are shifted toward higher positions, at steady speed.

        A small shift leaves a deviation in proportion to the slope of the true course.
        """
        slope = np.gradient(self.true[:4], self.position, axis=1)
        return float(-np.sum(self._deviation() * slope) / np.sum(slope**2))

    def ripple(self) -> float:
        """RMS of the part of their deviation that does not outlast a line, at steady speed."""
        line = round(1 / abs(self.position[1] - self.position[0]))
        deviation = self._deviation()
        return metrics.rms((deviation - uniform_filter1d(deviation, line))[:, line:-line])

    def _deviation(self) -> Floats:
        return self.estimated[:4] - self.true[:4]
