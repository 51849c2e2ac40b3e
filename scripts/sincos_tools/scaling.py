"""How a capture's values become ADC codes."""

from dataclasses import dataclass
from math import cos, frexp, radians, tan

import numpy as np
from numpy.typing import NDArray

from sincos_models.cores.formats import NOMINAL_AMPLITUDE, Ellipse

CODE_BITS_RANGE = (4, 32)  # of an ADC; its codes are shifted to a width that the cores have
MOST_MIX = 80  # degrees
UNBIASED = 0.7  # of the amplitude: a centre that is nearer to 0 is an offset, and no bias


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
class Mix:
    """Ahead of the core, the sine's code becomes `sin` times itself plus `cos` times the cosine's.

    That takes out a phase error too large for the core, and leaves the angle the cosine's.
    """

    sin: float
    cos: float

    @classmethod
    def removing(cls, degrees: float, amplitude_ratio: float) -> "Mix":
        phase = radians(degrees)
        return cls(round(1 / cos(phase), 4), round(-tan(phase) * float(amplitude_ratio), 4))

    def undone(self, mixed: Ellipse) -> Ellipse:
        sine = mixed.amplitude_sin * np.exp(1j * mixed.phase) - 1j * self.cos * mixed.amplitude_cos
        return mixed._replace(
            offset_sin=(mixed.offset_sin - self.cos * mixed.offset_cos) / self.sin,
            amplitude_sin=np.abs(sine) / self.sin,
            phase=np.angle(sine),
        )


@dataclass(frozen=True)
class Scaling:
    sin: Channel
    cos: Channel
    mix: Mix | None = None

    @classmethod
    def of_codes(cls, adc_bits: int, unsigned: bool = False) -> "Scaling":
        """Signed codes stay as they are; unsigned ones lose half their range."""
        top = float(1 << (adc_bits - 1))
        return cls(Channel(top * unsigned, top), Channel(top * unsigned, top))

    @property
    def code_bits(self) -> int | None:
        """The width of the ADC, if this is the scaling of its codes."""
        fraction, bits = frexp(self.sin.full_scale)
        is_centred = self.sin == self.cos and self.sin.centre in (0, self.sin.full_scale)
        return bits if is_centred and fraction == 0.5 and bits >= CODE_BITS_RANGE[0] else None

    @property
    def bias(self) -> NDArray[np.float64]:
        """What a plain atan2 would subtract: nothing, the level that the channels share, or else
        each one's own."""
        centre = np.array([self.sin.centre, self.cos.centre])
        amplitude = NOMINAL_AMPLITUDE * np.array([self.sin.full_scale, self.cos.full_scale])
        for bias, most in (0.0, UNBIASED), (centre.mean(), 0.25):
            if np.hypot(*(centre - bias) / amplitude) < most:
                return np.full(2, bias)
        return centre

    def codes(
        self, sin: NDArray[np.generic], cos: NDArray[np.generic], adc_bits: int
    ) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        sine, cosine = self.sin.codes(sin, adc_bits), self.cos.codes(cos, adc_bits)
        if self.mix:
            mixed = self.mix.sin * sine + self.mix.cos * cosine
            sine = Scaling.of_codes(adc_bits).sin.codes(mixed, adc_bits)
        return sine, cosine

    def in_capture_units(self, ellipse: Ellipse) -> dict[str, NDArray[np.float64]]:
        if self.mix:
            ellipse = self.mix.undone(ellipse)
        return {
            "offset_sin": self.sin.centre + self.sin.full_scale * ellipse.offset_sin,
            "offset_cos": self.cos.centre + self.cos.full_scale * ellipse.offset_cos,
            "amplitude_sin": self.sin.full_scale * ellipse.amplitude_sin,
            "amplitude_cos": self.cos.full_scale * ellipse.amplitude_cos,
            "phase_deg": np.degrees(ellipse.phase),
        }
