"""A resolver and its ADC: an encoder whose two signals ride on a carrier."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import inf

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.signal.amplitude import ShaftState
from sincos_models.signal.encoder import Encoder, Harmonic, Samples, quantise
from sincos_models.signal.motion import Floats, speeds

_EXACT_BITS = 50
_INSTANT = 1e-4  # samples
_PHASES = np.linspace(0, 2 * np.pi, 4097)


@dataclass(frozen=True)
class Resolver(Encoder):
    """The fields of `Encoder` describe each winding's coupling m to the rotor, and the ADC.

    A winding carries the change of its flux: m c(wt + shift) + (dm/dt / w) C(wt + shift), where c
    is the carrier and C its integral. The second term is the speed voltage.
    """

    samples_per_period: float = 16  # from the excitation's rising zero; 1 or 2 from its peak
    shift_sin: float = 0.0  # radians by which the winding's carrier leads the excitation
    shift_cos: float = 0.0
    carrier_harmonics: tuple[Harmonic, ...] = ()
    carrier_limit: float = inf  # where the excitation's amplifier clips, in amplitudes
    null_voltage: float = 0.0  # in quadrature, at any angle, in amplitudes
    adc_offset_sin: float = 0.0  # of full scale
    adc_offset_cos: float = 0.0

    def carrier_phase(self, sample: Floats) -> Floats:
        start = 0.25 if self.samples_per_period <= 2 else 0.0
        return 2 * np.pi * ((start + sample / self.samples_per_period) % 1)

    def carrier(self, phase: Floats) -> Floats:
        wave = np.sin(phase)
        for each in self.carrier_harmonics:
            wave += each.size * np.sin(each.order * phase + each.phase)
        return np.clip(wave, -self.carrier_limit, self.carrier_limit)

    @cached_property
    def _flux(self) -> Floats:
        wave = self.carrier((_PHASES[1:] + _PHASES[:-1]) / 2)
        flux = np.concatenate([[0], np.cumsum(wave - wave.mean())]) * _PHASES[1]
        return flux - flux[1:].mean()

    def sample(
        self,
        position: ArrayLike,
        rng: np.random.Generator | int | None = None,
        first_sample: int = 0,
        moved: Callable[[float], Floats] | None = None,
    ) -> Samples:
        position = np.atleast_1d(np.asarray(position, dtype=np.float64))
        moved = moved or partial(np.multiply, speeds(position))
        age = first_sample + np.arange(len(position), dtype=np.float64)
        # At half the size, the couplings cannot clip before the carrier is on them.
        exact = replace(
            self, amplitude=self.amplitude / 2, noise=0, interference=(), adc_bits=_EXACT_BITS
        )
        now, soon = (
            Encoder.sample(exact, place, None, first_sample, moved)
            for place in (position, position + moved(_INSTANT))
        )
        coupling = np.array([now.sin, now.cos]) * (2 / now.full_scale)
        change = np.array([soon.sin - now.sin, soon.cos - now.cos]) * (2 / now.full_scale)
        quadrature = change / _INSTANT * self.samples_per_period / (2 * np.pi)
        quadrature += self.amplitude * self.null_voltage

        phase = self.carrier_phase(age) + np.array([[self.shift_sin], [self.shift_cos]])
        flux = np.interp(phase % (2 * np.pi), _PHASES, self._flux)
        levels = coupling * self.carrier(phase) + quadrature * flux
        levels += np.array([[self.adc_offset_sin], [self.adc_offset_cos]])
        for each in self.interference:
            shaft = ShaftState(position, speeds(position), age, self.lines)
            levels += self.amplitude * np.array(each.at(shaft))
        if self.noise:
            noise = np.random.default_rng(rng or 0).standard_normal((len(position), 2))
            levels += noise.T * (self.noise / (1 << (self.adc_bits - 1)))
        sin, cos = quantise(levels, self.adc_bits)
        true = self.ellipse(position, first_sample, moved(0.5) - moved(-0.5))
        excitation = quantise(self.amplitude * self.carrier(self.carrier_phase(age)), self.adc_bits)
        return Samples(sin, cos, now.index, position, true, self.adc_bits, excitation)
