"""Bins of what a played scenario's encoder did, steadily or around a reversal.

Outputs cannot show these, since a good core hides them. The accuracy check has made sure that the
monitors saw this scenario's very codes.
"""

from collections.abc import Iterator

import numpy as np

from sincos_models.judging.scenario import Scenario
from sincos_models.signal.amplitude import Dirt, Fade, RollOff, Runout, ShaftState, SupplyRipple
from sincos_models.signal.encoder import Course, Encoder
from sincos_models.signal.motion import Floats, speeds
from sincos_tb.coverage import groups
from sincos_tb.coverage.motion import turning_points

_REACH = 24  # samples to either side
_VISIBLE = 0.01  # of the amplitude
_FAST = 5  # lines in a period, at most
_COMMON = {
    Runout: "runout",
    SupplyRipple: "supply ripple",
    Fade: "fade",
    RollOff: "roll-off",
    Dirt: "dirt",
}


def sample_effects(scenario: Scenario) -> None:
    """Steps that bring an encoder or a defect of their own are not counted."""
    if any(step.encoder or step.defect for step in scenario.steps):
        return
    position = scenario.samples().position
    speed, age = speeds(position), np.arange(len(position), dtype=np.float64)
    turns = dict(turning_points(position))
    for middle in (*turns, *range(_REACH, len(position) - _REACH, _REACH)):
        near = slice(max(0, middle - _REACH), middle + _REACH)
        if middle in turns:
            motion = f"reversing to {groups.DIRECTIONS[turns[middle] < 0]}"
        elif speed[near].min() * speed[near].max() > 0:
            motion = groups.DIRECTIONS[int(speed[middle] < 0)]
        else:
            continue
        shaft = ShaftState(position[near], speed[near], age[near], scenario.encoder.lines)
        for effect in _at_work(scenario.encoder, shaft):
            groups.effect(scenario.core, effect, motion)


def _at_work(encoder: Encoder, shaft: ShaftState) -> Iterator[str]:
    for change in encoder.common:
        factor: Floats = change.factor(shaft)
        if np.ptp(factor) > _VISIBLE and type(change) in _COMMON:
            sudden = isinstance(change, Fade) and change.samples == 1
            yield "step" if sudden else _COMMON[type(change)]
    courses = [each for each in vars(encoder).values() if isinstance(each, Course)]
    present = {
        "fast errors": any(
            abs(each.swing) >= _VISIBLE and encoder.lines <= _FAST * each.cycles for each in courses
        ),
        "mixed harmonics": len({each.order for each in encoder.harmonics}) > 1,
        "skew": abs(encoder.skew) * np.abs(shaft.speed).max() * 2 * np.pi > _VISIBLE,
        "dead channel": 0 in (encoder.amplitude_sin, encoder.amplitude_cos),
    }
    yield from filter(present.__getitem__, present)
