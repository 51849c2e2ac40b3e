"""What can go wrong between the encoder and the ADC."""

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from sincos_models.signal.encoder import Samples, quantise


class Defect(Protocol):
    def apply(self, samples: Samples) -> Samples: ...


@dataclass(frozen=True)
class Stuck:
    """Channels held at a fraction of full scale: 0 is a cut wire, 1 and -1 are the rails."""

    sin: float | None = None
    cos: float | None = None

    def apply(self, samples: Samples) -> Samples:
        def hold(codes: NDArray[np.int64], level: float | None) -> NDArray[np.int64]:
            if level is None:
                return codes
            return np.full_like(codes, quantise(level, samples.adc_bits))

        return replace(samples, sin=hold(samples.sin, self.sin), cos=hold(samples.cos, self.cos))


@dataclass(frozen=True)
class Spike:
    """Interference added to the channels, in fractions of full scale."""

    sin: float = 0.0
    cos: float = 0.0

    def apply(self, samples: Samples) -> Samples:
        def add(codes: NDArray[np.int64], level: float) -> NDArray[np.int64]:
            return quantise(codes / samples.full_scale + level, samples.adc_bits)

        return replace(samples, sin=add(samples.sin, self.sin), cos=add(samples.cos, self.cos))


@dataclass(frozen=True)
class Clipped:
    """Amplifiers that saturate at these fractions of full scale."""

    sin: float = 1.0
    cos: float = 1.0

    def apply(self, samples: Samples) -> Samples:
        def limit(codes: NDArray[np.int64], level: float) -> NDArray[np.int64]:
            return np.clip(codes, *quantise([-level, level], samples.adc_bits))

        return replace(samples, sin=limit(samples.sin, self.sin), cos=limit(samples.cos, self.cos))


@dataclass(frozen=True)
class Swapped:
    """Sine and cosine exchanged: a healthy encoder whose shaft seems to turn the other way."""

    def apply(self, samples: Samples) -> Samples:
        true = samples.ellipse
        # The cosine input defines the angle, and it now carries sin(e + phase).
        position = 0.25 - samples.position - true.phase / (2 * np.pi)
        ellipse = true._replace(
            offset_sin=true.offset_cos,
            offset_cos=true.offset_sin,
            amplitude_sin=true.amplitude_cos,
            amplitude_cos=true.amplitude_sin,
        )
        return replace(
            samples, sin=samples.cos, cos=samples.sin, position=position, ellipse=ellipse
        )


@dataclass(frozen=True)
class Shorted:
    """Both inputs carry the mean of the two channels."""

    def apply(self, samples: Samples) -> Samples:
        mean = (samples.sin + samples.cos) >> 1
        return replace(samples, sin=mean, cos=mean)


@dataclass(frozen=True)
class Unsigned:
    """The converter gives unsigned codes of `bits`, on the port's low bits.

    If they fill the port, that is offset binary read as signed.
    """

    bits: int

    def apply(self, samples: Samples) -> Samples:
        def recode(codes: NDArray[np.int64]) -> NDArray[np.int64]:
            unsigned = (codes + samples.full_scale) >> (samples.adc_bits - self.bits)
            return (unsigned ^ samples.full_scale) - samples.full_scale

        return replace(samples, sin=recode(samples.sin), cos=recode(samples.cos))


@dataclass(frozen=True)
class FalseIndex:
    """The index input is high."""

    def apply(self, samples: Samples) -> Samples:
        return replace(samples, index=np.ones_like(samples.index))
