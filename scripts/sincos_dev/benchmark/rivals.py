"""The methods that the cores are compared with, each set up for one scenario."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from sincos_models.cores.formats import Ellipse
from sincos_models.judging import baselines
from sincos_models.judging.paper import PaperHec, PaperIhec
from sincos_models.judging.scenario import Scenario
from sincos_models.judging.track import paper_units
from sincos_models.signal.encoder import Samples
from sincos_models.signal.motion import Floats, Steady

# The paper's HEC integrates over time, so it is given a rate that suits each scenario's speed.
_HEC_RATE_PER_LINE = 4
_HEC_TOP_RATE = 1 / 8  # lambda * dt

Method = Callable[[Samples], Floats]


def _counting(angle: Method) -> Method:
    """Positions from angles, carried over from chunk to chunk."""
    last = np.empty(0)

    def count(samples: Samples) -> Floats:
        nonlocal last
        position = baselines.unwrap(np.concatenate([last, angle(samples)]))[len(last) :]
        last = position[-1:]
        return position

    return count


def _static(ellipse: Ellipse | None) -> Method:
    return _counting(lambda samples: baselines.angle(samples.sin, samples.cos, ellipse))


def _calibrated(scenario: Scenario, fit: Callable[[ArrayLike, ArrayLike], Ellipse]) -> Method:
    """Calibrated beforehand, on a slow and healthy revolution of the same encoder."""
    lines = max(scenario.encoder.lines, 32)
    samples = replace(scenario.encoder, index=None, common=(), skew=0).sample(
        np.arange(0, lines, 1 / 100.3)
    )
    return _static(fit(samples.sin, samples.cos))


def published(method: PaperHec | PaperIhec) -> Method:
    return _counting(lambda samples: method.run(*paper_units(samples)).angle)


def _paper_hec(scenario: Scenario) -> Method:
    leg = scenario.steps[0].leg
    suited = _HEC_RATE_PER_LINE * abs(leg.speed) if isinstance(leg, Steady) else _HEC_TOP_RATE
    return published(PaperHec(min(suited, _HEC_TOP_RATE)))


def _paper_ihec(scenario: Scenario) -> Method | None:
    """It is defined only for one steady speed, with a whole number of samples per line."""
    speeds = {step.leg.speed if isinstance(step.leg, Steady) else 0 for step in scenario.steps}
    if scenario.core != "ihec" or len(speeds) > 1 or 0 in speeds:
        return None
    pace = 1 / abs(speeds.pop())
    if not np.isclose(pace, round(pace), rtol=1e-12):
        return None
    return published(PaperIhec(scenario.encoder.lines, round(pace)))


RIVALS: dict[str, Callable[[Scenario], Method | None]] = {
    "none": lambda _: _static(None),
    "min/max": lambda scenario: _calibrated(scenario, baselines.min_max),
    "ellipse fit": lambda scenario: _calibrated(scenario, baselines.fit_ellipse),
    "paper's HEC": _paper_hec,
    "paper's IHEC": _paper_ihec,
}
