"""What is measured of any method's positions, and the two methods that stand beside a design."""

from typing import Any

import numpy as np

from sincos_models.catalogue.variant import GOOD_PEAK
from sincos_models.cores.config import ADC_BITS_RANGE, CoreConfig
from sincos_models.cores.core import position
from sincos_models.cores.core_model import CoreModel
from sincos_models.judging import baselines, metrics
from sincos_models.signal.encoder import Samples
from sincos_models.signal.motion import Floats

UNMEASURED = dict.fromkeys(("rms_deg", "peak_deg", "settling_lines", "lost_counts"))
_WINDOW = 64  # samples, over which the error is taken to see whether it has settled


def comparisons(samples: Samples) -> dict[str, Floats]:
    """Positions from a plain atan2, and from the bit-true model of `sincos_hec` at its defaults."""
    config = CoreConfig("hec", adc_bits=int(np.clip(samples.adc_bits, *ADC_BITS_RANGE)))
    codes = (row << config.adc_bits >> samples.adc_bits for row in (samples.sin, samples.cos))
    return {
        "uncorrected": baselines.unwrap(baselines.angle(samples.sin, samples.cos)),
        "sincos_hec": position(CoreModel(config).run(*codes), config),
    }


def settling_band(samples: Samples, noise: float, step: float) -> float:
    """In degrees RMS. The noise, in LSB, and the angle's own steps must fit within it."""
    weakest = min(samples.ellipse.amplitude_sin.min(), samples.ellipse.amplitude_cos.min())
    floor = np.degrees(np.sqrt(noise**2 + 1 / 12) / (weakest * samples.full_scale))
    return max(GOOD_PEAK, 2 * float(floor), step)


def measure(estimate: Floats, truth: Floats, band: float) -> dict[str, Any]:
    error = metrics.angle_error(estimate, truth)
    judged = error[len(error) // 2 :]
    # Whole lines are counted from the mean error, so that one near 180 degrees loses none.
    mean = np.angle(np.exp(1j * np.radians(judged)).mean()) / (2 * np.pi)
    return {
        "rms_deg": metrics.rms(judged),
        "peak_deg": metrics.peak(judged),
        "settling_lines": _settling(error, truth, band),
        "lost_counts": int(metrics.peak(metrics.count_error(estimate - mean, truth))),
    }


def _settling(error: Floats, truth: Floats, band: float) -> float | None:
    """Travel after which the error stays in the band, if it does for the last eighth at least."""
    windows = error[len(error) % _WINDOW :].reshape(-1, _WINDOW)
    outside = np.flatnonzero(np.mean(windows**2, axis=1) > band**2)
    settled = len(error) % _WINDOW + (outside[-1] + 1) * _WINDOW if len(outside) else 0
    if settled > len(error) * 7 // 8:
        return None
    return float(np.abs(np.diff(truth[: settled + 1])).sum())
