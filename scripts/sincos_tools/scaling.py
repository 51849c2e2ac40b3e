"""How a capture's values become ADC codes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sincos_models.formats import Ellipse


@dataclass(frozen=True)
class Channel:
    """In the capture's units: the value of code 0, and how far from it the ADC's range ends."""

    centre: float
    full_scale: float

    def codes(self, values: NDArray[np.generic], adc_bits: int) -> NDArray[np.int64]:
        """Values beyond the range clip, as they would in an ADC."""
        top = 1 << (adc_bits - 1)
        levels = np.subtract(values, self.centre, dtype=np.float64)
        levels *= top / self.full_scale
        return np.rint(levels.clip(-top, top - 1, out=levels), out=levels).astype(np.int64)


@dataclass(frozen=True)
class Scaling:
    sin: Channel
    cos: Channel

    @classmethod
    def of_codes(cls, adc_bits: int) -> "Scaling":
        """The one that changes nothing."""
        channel = Channel(0.0, float(1 << (adc_bits - 1)))
        return cls(channel, channel)

    def in_capture_units(self, ellipse: Ellipse) -> dict[str, NDArray[np.float64]]:
        return {
            "offset_sin": self.sin.centre + self.sin.full_scale * ellipse.offset_sin,
            "offset_cos": self.cos.centre + self.cos.full_scale * ellipse.offset_cos,
            "amplitude_sin": self.sin.full_scale * ellipse.amplitude_sin,
            "amplitude_cos": self.cos.full_scale * ellipse.amplitude_cos,
            "phase_deg": np.degrees(ellipse.phase),
        }
