"""Errors that a method which sees only the radius cannot remove, or makes worse."""

from dataclasses import replace
from math import pi

import numpy as np

from sincos_models.cores.config import CoreConfig
from sincos_models.cores.core import position
from sincos_models.cores.core_model import CoreModel
from sincos_models.cores.formats import RESIDUAL_FRACTION
from sincos_models.cores.settings import Settings
from sincos_models.judging import baselines, metrics
from sincos_models.signal.encoder import Encoder, Harmonic, Samples
from sincos_models.signal.motion import positions, travel

_PLACES = positions(travel(400, 64.3))
_SETTLED = slice(len(_PLACES) // 2, None)


def _distorted(order: int) -> Samples:
    return Encoder(harmonics=(Harmonic(order, 0.02, pi / 2),)).sample(_PLACES)


def _misplaced_lines() -> Samples:
    """A perfect circle, on which the angle is off by 1 degree once in 32 lines."""
    seen = _PLACES + np.sin(2 * pi * _PLACES / 32) / 360
    return replace(Encoder().sample(seen), position=_PLACES)


def _folded() -> Samples:
    """A second harmonic that turns with the signal, as a saturating or eccentric sensor gives."""
    angle = 2 * pi * _PLACES
    vector = np.exp(1j * angle) + 0.02 * np.exp(2j * angle)
    clean = Encoder().sample(_PLACES)
    nominal = Encoder().amplitude * clean.full_scale
    codes = np.rint(nominal * np.stack([vector.imag, vector.real])).astype(np.int64)
    return replace(clean, sin=codes[0], cos=codes[1])


def blind_spots() -> dict[str, tuple[float, float, float]]:
    """RMS angle error before and after HEC, and the RMS radius residual that is left."""
    cases = {
        "graduation error of 1°": (_misplaced_lines(), False),
        "2 % second harmonic": (_folded(), False),
        "2 % third harmonic": (_distorted(3), False),
        "2 % third harmonic, harmonics on": (_distorted(3), True),
        "2 % fifth harmonic": (_distorted(5), False),
        "2 % fifth harmonic, harmonics on": (_distorted(5), True),
    }
    figures = {}
    for name, (samples, harmonics) in cases.items():
        config = CoreConfig("hec", harmonics=harmonics)
        core = CoreModel(config, Settings(harmonic_enable=int(harmonics)))
        outputs = core.run(samples.sin, samples.cos)
        before, after = (
            metrics.rms(metrics.angle_error(angle, samples.position)[_SETTLED])
            for angle in (baselines.angle(samples.sin, samples.cos), position(outputs, config))
        )
        residual = metrics.rms(outputs["out_residual"][_SETTLED]) / (1 << RESIDUAL_FRACTION)
        figures[name] = (before, after, residual)
    return figures
