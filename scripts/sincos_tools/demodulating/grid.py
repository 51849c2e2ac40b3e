"""The samples that sincos_resolver is given: the capture's own, or else 16 in each period."""

from dataclasses import dataclass
from math import ceil
from typing import Self

import numpy as np

from sincos_models.resolver.config import PAIR_BITS, SAMPLES_RANGE, ResolverConfig
from sincos_models.signal.motion import Floats
from sincos_tools.demodulating.carrier import Carrier
from sincos_tools.demodulating.cursor import REACH

_RESAMPLED = ResolverConfig(16, PAIR_BITS)


@dataclass(frozen=True)
class Grid:
    """Periods begin at the windings' own rising zero, so that any shift can be reported."""

    carrier: Carrier
    config: ResolverConfig
    start: float  # in the carrier's cycles
    samples: int
    averaged: int = 0  # rows in each mean that is resampled

    @classmethod
    def of(cls, carrier: Carrier, rows: int, adc_bits: int) -> Self:
        whole, (low, high) = carrier.whole_rate, SAMPLES_RANGE
        first = float(np.interp(-0.5, carrier.rows, carrier.cycles))
        start = ceil(first - 0.25) + 0.25 if carrier.at_peaks else ceil(first)
        if whole and (carrier.at_peaks or low <= whole <= high):
            skipped = round(float(carrier.rows_at(start)))
            return cls(carrier, ResolverConfig(whole, adc_bits), start, rows - skipped)
        averaged = ceil(carrier.rate / _RESAMPLED.samples)
        last = np.interp(rows - REACH * averaged, carrier.rows, carrier.cycles)
        return cls(carrier, _RESAMPLED, start, int((last - start) * _RESAMPLED.samples), averaged)

    @property
    def is_resampled(self) -> bool:
        return self.averaged > 0

    @property
    def late(self) -> float:
        """Periods from the windings' rising zero to a period's first sample."""
        first = self.rows(np.zeros(1))[0]
        return float(first - self.carrier.rows_at(self.start)) / self.carrier.rate

    def rows(self, samples: Floats) -> Floats:
        if self.is_resampled:
            return self.carrier.rows_at(self.start + samples / self.config.samples)
        return np.rint(self.carrier.rows_at(self.start)) + samples
