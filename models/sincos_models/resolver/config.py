"""Elaboration parameters of sincos_resolver, and the figures that follow from them."""

from dataclasses import dataclass
from enum import IntFlag
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sincos_models.cores.config import ADC_BITS_RANGE, CoreConfig
from sincos_models.cores.core import Signals, checked_inputs

PAIR_BITS = 18  # the ADC_BITS of the core that follows
SHIFT_FRACTION = 17  # shift_sin and shift_cos are in 2^-17 period
SAMPLES_RANGE = (8, 64)  # a period, unless they are at its peaks
SAMPLE_CLOCKS = 20  # samples are at least this many clocks apart
PAIR_SIGNALS = ("out_sin", "out_cos", "out_index", "out_fault", "shift_sin", "shift_cos")


class ResolverFault(IntFlag):
    """Bits of sincos_resolver's `out_fault`."""

    LOST = 1
    JUMPED = 2
    CLIPPED = 4
    SLIPPED = 8
    UNFOUND = 16


@dataclass(frozen=True)
class ResolverConfig:
    samples: int = 16  # in a carrier period; 1 and 2 are at its peaks
    adc_bits: int = 14
    carrier_clocks: int = 0  # 0 if the drive excites
    adc_pipelined: bool = False

    def __post_init__(self) -> None:
        low, high = SAMPLES_RANGE
        if self.samples not in (1, 2, *range(low, high + 1)):
            raise ValueError(f"samples must be 1, 2, or {low} to {high}, not {self.samples}")
        low, high = ADC_BITS_RANGE
        if not low <= self.adc_bits <= high:
            raise ValueError(f"adc_bits must be {low} to {high}, not {self.adc_bits}")

    @property
    def at_peaks(self) -> bool:
        return self.samples <= 2

    @property
    def window(self) -> int:
        """Samples that make a pair."""
        return self.samples if self.at_peaks else 3 * self.samples

    @property
    def stride(self) -> int:
        """Samples from one pair to the next."""
        return 1 if self.at_peaks else self.samples

    @property
    def delay(self) -> float:
        """Samples from the instant that a pair describes to the last of its window."""
        return (self.window - 1) / 2

    @property
    def latency(self) -> int:
        """Clocks from that sample's `in_valid` to `out_valid`."""
        return 14 if self.at_peaks else 12 * self.samples + 47

    @property
    def parameters(self) -> dict[str, int]:
        return {
            "ADC_BITS": self.adc_bits,
            "SAMPLES": self.samples,
            "CARRIER_CLOCKS": self.carrier_clocks,
            "ADC_PIPELINED": int(self.adc_pipelined),
        }


class Demodulator(Protocol):
    """The model or the RTL, from reset. State carries over between calls."""

    config: ResolverConfig

    def run(
        self,
        sin: ArrayLike,
        cos: ArrayLike,
        first: ArrayLike | None = None,
        index: ArrayLike | None = None,
    ) -> Signals:
        """PAIR_SIGNALS of each pair, and `last`: the last sample of its window, counted from reset.

        Without `first`, a period begins at reset and after each `config.samples`.
        """


def checked_samples(
    config: ResolverConfig,
    before: int,
    sin: ArrayLike,
    cos: ArrayLike,
    first: ArrayLike | None,
    index: ArrayLike | None,
) -> NDArray[np.int64]:
    """The arguments of `Demodulator.run` as four rows, after `before` earlier samples."""
    rows = checked_inputs(CoreConfig(adc_bits=config.adc_bits), sin, cos, index)
    if first is None:
        first = (before + np.arange(rows.shape[1])) % config.samples == 0
    return np.insert(rows, 2, np.not_equal(first, 0), axis=0)
