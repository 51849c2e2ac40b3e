"""Measure, at the picks, what a core did for the signal."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from sincos_models.cores.formats import RESIDUAL_FRACTION, Fault
from sincos_models.judging import baselines, metrics
from sincos_models.signal.motion import Floats
from sincos_tools.fitting.strays import Mask
from sincos_tools.replaying.arc import LEAST_ARC
from sincos_tools.replaying.trace import Trace
from sincos_tools.replaying.travel import Travel

ORDERS = 8  # ripples a line, in the spectrum
_ANGLE_BINS = 256
_NO_SIGNAL = int(Fault.AMPLITUDE_LOW | Fault.AMPLITUDE_HIGH | Fault.CLIPPING)


@dataclass
class Quality:
    """`sin` and `cos` are the codes that the core received, so scaling earns it no credit."""

    sin: Floats
    cos: Floats
    trace: Trace
    travel: Travel
    is_settled: bool  # from the first sample on
    bad: Mask

    @cached_property
    def position(self) -> Floats:
        return self.trace.picked("position")

    @cached_property
    def usable(self) -> Mask:
        """Picks with the shaft moving and a signal present, as far as there are any."""
        moving = self.travel.moving & ~self.bad
        present = self.trace.picked("out_fault") & _NO_SIGNAL == 0
        return _first_with_enough(moving & present, moving)

    @cached_property
    def judged(self) -> Mask:
        """The second half of the travel; the first is left to the core to learn in."""
        late = self.travel.so_far >= self.travel.so_far[-1] / 2
        return _first_with_enough(self.usable & (late | self.is_settled), self.usable)

    def angles_seen(self, picks: Mask) -> int:
        """How many sixteenths of a line hold one of them."""
        return len(np.unique(np.floor(16 * self.position[picks]) % 16))

    @cached_property
    def polar(self) -> dict[str, tuple[Floats, Floats]]:
        """Radius, about 1, and angle in lines: `before` the core and, if it corrects, `after`."""
        radius = np.hypot(self.sin, self.cos)
        radius /= radius[self.judged].mean() or 1
        polar = {"before": (radius, baselines.angle(self.sin, self.cos))}
        if "out_residual" in self.trace.last:
            residual = self.trace.picked("out_residual") / (1 << RESIDUAL_FRACTION)
            polar["after"] = (1 + residual, self.position)
        return polar

    def radius_residual(self) -> dict[str, float]:
        """RMS about the mean radius, in percent."""
        radii = {name: radius[self.judged] for name, (radius, _) in self.polar.items()}
        return {name: 100 * float(r.std() / (r.mean() or 1)) for name, r in radii.items()}

    def spectrum(self) -> dict[str, dict[str, Any]] | None:
        """Amplitude, in percent, of each ripple of the radius from once to ORDERS times a line,
        and of one as strong as all that those leave."""
        spectra = {}
        for name, (radius, angle) in self.polar.items():
            fraction = angle[self.judged] % 1
            if len(np.unique(np.floor(3 * ORDERS * fraction))) < 3 * ORDERS:
                return None
            bins = (fraction * _ANGLE_BINS).astype(np.int64)
            counts = np.bincount(bins)
            mean_angle, mean_radius = (
                np.bincount(bins, values)[counts > 0] / counts[counts > 0]
                for values in (fraction, radius[self.judged])
            )
            phases = 2 * np.pi * np.outer(mean_angle, np.arange(1, ORDERS + 1))
            basis = np.column_stack([np.ones(len(phases)), np.cos(phases), np.sin(phases)])
            terms = np.linalg.lstsq(basis, mean_radius)[0]
            fitted = np.interp(fraction, mean_angle, basis @ terms, period=1)
            spectra[name] = {
                "orders": (100 * np.hypot(*terms[1:].reshape(2, ORDERS))).tolist(),
                "other": 100 * 2**0.5 * metrics.rms(radius[self.judged] - fitted),
            }
        return spectra

    @cached_property
    def static_angles(self) -> dict[str, Floats]:
        """In lines: uncorrected, and behind one ellipse fitted to the whole capture."""
        angles = {"uncorrected": self.polar["before"][1]}
        if (ring := self.travel.survey.ring) and ring.sweep < LEAST_ARC:
            return angles
        try:
            ellipse = baselines.fit_ellipse(self.sin[self.usable], self.cos[self.usable])
        except ValueError:
            return angles
        return angles | {"ellipse_fit": baselines.angle(self.sin, self.cos, ellipse)}

    @cached_property
    def behind_the_ellipse(self) -> Floats:
        """A position whose error stays the same, which that of a learning core does not."""
        position = self.travel.position
        return position + metrics.angle_error([*self.static_angles.values()][-1], position) / 360

    def angle_error(self, angle: Floats, reference: Floats) -> Floats:
        """Electrical degrees. A reference has no known zero, so the judged mean is taken as it."""
        error = metrics.angle_error(angle, reference)
        rough_zero = np.angle(np.exp(1j * np.radians(error[self.judged])).mean(), deg=True)
        error = metrics.angle_error(error / 360, rough_zero / 360)
        return error - error[self.judged].mean()


def _first_with_enough(*masks: Mask) -> Mask:
    return next((mask for mask in masks if np.count_nonzero(mask) >= 8), np.ones_like(masks[0]))
